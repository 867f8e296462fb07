"""Holds each protocol in stdlib/ to its header. docs/library.md says what each kind demands."""

import csv
import re
from pathlib import Path

import pytest

from library_headers import KINDS, STDLIB, manual_page, read_library

LIBRARY = {protocol.name: protocol for protocol in read_library()}
EXPECTATIONS = [(p, expected) for p in LIBRARY.values() for expected in p.expectations]
REPAIRS = [protocol for protocol in LIBRARY.values() if protocol.repairs]
PUBLISHED = Path(__file__).parent / "published"


class Attack:
    """An attack of the library, and variants of its model."""

    def __init__(self, hlpsl, protocol, options):
        self.hlpsl, self.protocol, self.options = hlpsl, protocol, options
        self.goals = [goal for goal in self.check()["goals"] if goal["verdict"] == "attack"]

    def check(self, *options, edit=None):
        source = self.protocol.source
        if edit:
            source, edits = re.subn(*edit, source)
            assert edits, f"nothing matches {edit[0]}"
        return self.hlpsl.check(*self.options, *options, "-", stdin=source)

    def verdicts(self, *options, edit=None):
        """What becomes of the attacked goals in a variant."""
        goals = self.check(*options, edit=edit)["goals"]
        return {goals[goal["number"] - 1]["verdict"] for goal in self.goals}

    def stands_typed(self):
        return self.verdicts("--typed") == {"attack"}

    def needs_two_sessions(self):
        section = r"Session_instances(\s*\[[^]]*\])+"
        instances = re.findall(r"\[[^]]*\]", re.search(section, self.protocol.source)[0])
        return all(
            self.verdicts("--runs", 1, edit=(section, f"Session_instances {alone}"))
            <= {"safe", "vacuous"}
            for alone in instances
        )


def plain(message):
    """Without spaces, and without the serial numbers and marks on values."""
    return re.sub(r"(?<=[A-Za-z])\d*(_i?\d*)?\b| ", "", message)


def steps(goal):
    return [plain(f"{e['number']}.{e['from']}->{e['to']}:{e['message']}") for e in goal["trace"]]


def shape(message):
    return len(re.findall(r"\{|xor", message, re.IGNORECASE))


def is_type_flaw(attack):
    step = attack.protocol.fields.get("Key step", "")
    if attack.stands_typed():
        number, _, accepted = step.partition(". ")
        meant = re.search(rf"(?m)^ +{number}\. .*", attack.protocol.source)[0]
        return shape(accepted) != shape(meant)
    other_kinds = [e for e in attack.protocol.expectations if "--typed" in e.options and e.kind]
    return attack.verdicts("--typed") == ({"safe", "attack"} if other_kinds else {"safe"})


def is_replay(attack):
    weakened = (r" authenticates ", " weak_authenticates ")
    return attack.stands_typed() and attack.verdicts(edit=weakened) == {"safe"}


def needs_leak(goal_keyword):
    def pinned(attack):
        leaks = all(any(e["kind"] == "leaked" for e in goal["trace"]) for goal in attack.goals)
        kept = attack.verdicts(edit=(goal_keyword, "Secrecy_of")) == {"safe"}
        return leaks and kept and attack.stands_typed()

    return pinned


def agents(goal):
    """One for each honest run."""
    return [run["agent"] for run in goal["runs"]]


def is_parallel_session(attack):
    twice = all(len(set(agents(goal))) < len(agents(goal)) for goal in attack.goals)
    return twice and attack.stands_typed() and attack.needs_two_sessions()


def is_man_in_the_middle(attack):
    between = all(len(set(agents(goal))) >= 2 for goal in attack.goals)
    own_session = (r"\s*\[[^]]*: i;[^]]*\]|\s*/\\ initiator\(a, i, .*", "")
    return between and attack.stands_typed() and attack.verdicts(edit=own_session) == {"safe"}


def is_stale_message(attack):
    trace = attack.goals[0]["trace"]
    runs = attack.goals[0]["runs"]
    sent = {event["message"] for event in trace if event["kind"] == "sent"}
    victim = trace[-1]["run"]
    reused = any(e["run"] == victim and e["kind"] != "sent" and e["message"] in sent for e in trace)
    twice = [run["role"] for run in runs].count(runs[victim - 1]["role"]) == 2
    return reused and twice and attack.stands_typed() and attack.needs_two_sessions()


def is_impersonation(attack):
    listening = (r"(?m)^Intruder_knowledge", "Intruder divert;\nIntruder_knowledge")
    return attack.stands_typed() and attack.verdicts(edit=listening) == {"safe"}


def is_unread_data(attack):
    verdicts = [goal["verdict"] for goal in attack.check()["goals"]]
    return verdicts == ["attack", "safe", "safe"] and "knows" in attack.goals[0]["name"]


PINS = {
    "type flaw": is_type_flaw,
    "replay": is_replay,
    "short-term secret": needs_leak("Short_term_secret"),
    "key compromise": needs_leak("Forward_secrecy_of"),
    "parallel session": is_parallel_session,
    "man in the middle": is_man_in_the_middle,
    "stale message": is_stale_message,
    "impersonation": is_impersonation,
    "unread data": is_unread_data,
}


@pytest.mark.parametrize(
    ("protocol", "expected"), EXPECTATIONS, ids=[f"{p.name}: {e}" for p, e in EXPECTATIONS]
)
def test_header(hlpsl, protocol, expected):
    report = hlpsl.check(*expected.options, STDLIB / f"{protocol.name}.hlpsl")
    assert report["verdict"] == expected.verdict
    assert {goal["verdict"] for goal in report["goals"]} <= {"attack", "safe"}
    assert [d for d in report["diagnostics"] if d["severity"] != "note"] == []
    if expected.verdict == "attack":
        attack = Attack(hlpsl, protocol, expected.options)
        if "Key step" in protocol.fields and not expected.options:
            assert any(plain(protocol.fields["Key step"]) in steps(goal) for goal in attack.goals)
        assert PINS[expected.kind](attack)


@pytest.mark.parametrize("protocol", REPAIRS, ids=lambda protocol: protocol.name)
def test_repair_is_safe_at_two_symbolic_sessions(hlpsl, protocol):
    assert all(LIBRARY[name].expectations[0].verdict == "attack" for name in protocol.repairs)
    assert protocol.expectations[0].verdict == "safe"
    # With these options, test_header has made the very same search.
    if "Options typed, sessions 2;" not in protocol.source:
        report = hlpsl.check("--typed", "--sessions", 2, "-", stdin=protocol.source)
        assert report["verdict"] == "safe"


@pytest.mark.parametrize(("table", "count"), [("ofmc.tsv", 40), ("satmc.tsv", 24)])
def test_published_rows_have_their_kind_of_attack(hlpsl, table, count):
    rows = list(csv.DictReader((PUBLISHED / table).read_text().splitlines(), delimiter="\t"))
    assert len(rows) == count
    for row in rows:
        protocol = LIBRARY[row["name"]]
        assert row["kind"] in [expected.kind for expected in protocol.expectations]
        options = row["options"].split() + (["--typed"] if table == "satmc.tsv" else [])
        assert hlpsl.check(*options, "-", stdin=protocol.source)["verdict"] == "attack", row


def test_every_kind_is_documented():
    assert PINS.keys() == KINDS.keys()


def test_manual_page_is_current():
    page = (STDLIB.parent / "docs/library.md").read_text()
    assert page == manual_page(list(LIBRARY.values())), "run `make library-docs`"


def test_list_shows_each_header(hlpsl):
    listed = [line.split(None, 3) for line in hlpsl.run("library").stdout.splitlines()]
    assert len(listed) >= 60
    assert listed == [
        [p.name, p.fields["Year"], p.expectations[0].verdict, p.summary] for p in LIBRARY.values()
    ]


def test_sources_are_built_in(hlpsl, tmp_path):
    for name, protocol in LIBRARY.items():
        assert hlpsl.run("library", name, cwd=tmp_path).stdout == protocol.source
    assert hlpsl.run("library", "NSPK.hlpsl").stdout == LIBRARY["nspk"].source


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("yahallom", "did you mean `yahalom`?"),
        ("kerberos", "did you mean `kerberos5`?"),
        ("tls", "did you mean `tls13` or `tls13-server-only`?"),
        ("zzzzzz", "help: `hlpsl library` lists them all"),
    ],
)
def test_unknown_name(hlpsl, name, advice):
    done = hlpsl.run("library", name)
    assert (done.returncode, done.stdout) == (2, "")
    assert advice in done.stderr


# A model could be safe only because it says too little. Each of these removes one safeguard.
@pytest.mark.parametrize(
    ("name", "safeguard", "weakened", "broken_goal"),
    [
        ("noise-nk", r"Kdf\(G\^X\^Priv\(B\), G\^X\^Y", "Kdf(G^X^Priv(B)", "forward secrecy"),
        ("noise-xx", r", G\^Y\^Priv\(A\)", "", "B authenticates A"),
        ("noise-ik", r", G\^X\^Y", "", "forward secrecy"),
        ("tls13", r"\}Kc'", "}Kc", "S authenticates C"),
        ("tls13-server-only", r"\}Ks'", "}Ks", "forward secrecy"),
        ("ikev2", r"\{\|A, B,", "{|A,", "B authenticates A"),
        ("kerberos5", r"Ls, S\}", "Ls}", "C authenticates S"),
        ("h530-fix", r"G\^Y\), G\^X\)", "G^Y))", "VGK authenticates MT"),
        ("signed-dh", r"G\^X, A\}", "G^X}", "A authenticates B"),
        ("nsck-amended", r"Kab, Nt, A", "Kab, A", "B authenticates A"),
        ("wide-mouthed-frog-lowe", r"\{(To|From), ", "{", "B authenticates A"),
    ],
)
def test_safe_model_breaks_without_its_safeguard(hlpsl, name, safeguard, weakened, broken_goal):
    source = re.sub(safeguard, weakened, LIBRARY[name].source)
    goals = hlpsl.check("-", stdin=source)["goals"]
    assert any(g["verdict"] == "attack" and g["name"].startswith(broken_goal) for g in goals)
