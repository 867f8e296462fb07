"""`hlpsl lsp`, as an editor sees it."""

import threading
from pathlib import Path

import pytest

from lsp_client import URI, Client, apply_edits, covered, position

SAMPLES = Path(__file__).parent / "editors/samples"
ROLES = (SAMPLES / "roles.hlpsl").read_text()
NSPK = """\
Protocol NSPK;
Identifiers
  A, B: role;
  Na, Nb: nonce;
  Ka, Kb: public_key;
Knowledge
  A: B, Ka, Ka', Kb;
  B: A, Kb, Kb', Ka;
Messages
  1. A -> B: {Na, A}Kb
  2. B -> A: {Na, Nb}Ka
  3. A -> B: {Nb}Kb
Session_instances
  [A: a; B: b; Ka: ka; Kb: kb]
  [A: a; B: i; Ka: ka; Kb: ki];
Intruder_knowledge a, b, ka, kb;
Goal Secrecy_of Nb;
Goal A authenticates B on Nb;
"""
# No search of this ends within the life of a test.
ENDLESS = (
    NSPK.replace("{Na, Nb}Ka", "{Na, Nb, B}Ka, Na XOR Nb XOR A, (A^Na)^Nb")
    .replace("Identifiers", "Options sessions 40, runs 9;\nIdentifiers")
    .replace("Goal Secrecy_of Nb;", "Goal Correspondence_between A B;")
)


@pytest.fixture
def fresh(hlpsl):
    client = Client(hlpsl.path)
    watchdog = threading.Timer(120, client.process.kill)
    watchdog.start()
    yield client
    try:
        if client.process.returncode is None:
            assert client.finish() == 0
    finally:
        watchdog.cancel()
        client.process.kill()


@pytest.fixture
def client(fresh):
    fresh.initialize(checkSeconds=3600)
    return fresh


def replace(client, old, new):
    start = client.text.index(old)
    return client.edit(start, start + len(old), new)


def errors(diagnostics):
    return [diagnostic for diagnostic in diagnostics if diagnostic["severity"] == 1]


def renamed(client, word, name):
    answer = client.ask("rename", client.text.index(word), newName=name)
    return apply_edits(client.text, answer["changes"][URI])


def colours(client, legend):
    data = client.ask("semanticTokens/full")["data"]
    line = column = 0
    for at in range(0, len(data), 5):
        down, right, length, kind, _ = data[at : at + 5]
        line, column = line + down, right if down else column + right
        ends = [{"line": line, "character": column + step} for step in (0, length)]
        yield covered(client.text, {"start": ends[0], "end": ends[1]}), legend[kind]


def test_diagnostics_follow_the_edits(client):
    assert client.open(NSPK) == []
    [error] = errors(replace(client, "{Nb}Kb", "{Nb}Kb, Nc"))
    assert covered(client.text, error["range"]) == "Nc"
    assert "\nhelp: " in error["message"]
    assert replace(client, ", Nc", "") == []


@pytest.mark.parametrize("path", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_diagnostics_are_those_of_lint(hlpsl, client, path):
    shown = [(d["code"], d["range"]["start"]["line"] + 1) for d in client.open(path.read_text())]
    linted = [(d["code"], d["line"]) for d in hlpsl.report("lint", path)["diagnostics"]]
    assert sorted(shown) == sorted(linted)


def test_columns_count_utf16_units(client):
    client.open(NSPK.replace("{Nb}Kb", "{Nb}Kb % é🔑 x"))
    assert replace(client, "% é🔑 x", "") == []
    [error] = errors(replace(client, "3. A -> B: {Nb}Kb", "3.\u00a0A → B: 🔑"))
    assert error["range"]["start"] == {"line": 11, "character": 12}
    assert error["range"]["end"] == {"line": 11, "character": 14}
    assert errors(replace(client, "🔑", "{Nb}Kb")) == []
    assert renamed(client, "Nb}Kb", "N") == client.text.replace("Nb", "N")


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_other_line_ends(client, end):
    client.open(NSPK.replace("\n", end))
    place = position(NSPK, NSPK.index("Nb}Kb"))
    change = {"range": {"start": place, "end": place}, "text": "X"}
    document = {"uri": URI, "version": client.version}
    client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
    assert errors(client.diagnostics())[0]["range"]["start"] == place


def test_closing_clears_the_diagnostics(client):
    assert errors(client.open("Protocol P; Messages 1. A ->"))
    client.notify("textDocument/didClose", {"textDocument": {"uri": URI}})
    assert client.read()["params"] == {"uri": URI, "diagnostics": []}
    assert "not open" in client.ask("hover")["message"]


def test_definition_and_references(client):
    client.open(NSPK)
    use = NSPK.index("Na, A}")
    assert client.ask("definition", use)["range"]["start"] == position(NSPK, NSPK.index("Na"))
    for declaration, count in ((True, 3), (False, 2)):
        found = client.ask("references", use, context={"includeDeclaration": declaration})
        assert [covered(NSPK, place["range"]) for place in found] == ["Na"] * count
    assert client.ask("definition", NSPK.index("Messages")) is None


def test_rename_keeps_primes_and_scopes(client):
    client.open(ROLES)
    assert renamed(client, "Nb'", "Reply") == ROLES.replace("Nb", "Reply")
    basic, composed = ROLES.split("role environment")
    expected = basic.replace("Snd", "Out") + "role environment" + composed
    assert renamed(client, "Snd", "Out") == expected
    assert renamed(client, "client", "user") == ROLES.replace("client", "user")


def test_rename_in_anb(client):
    text = (SAMPLES / "anb.AnB").read_text()
    client.open(text)
    expected = text.replace("srv", "s").replace("# s is", "# srv is")
    assert renamed(client, "srv", "s") == expected


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        (NSPK, "Nb", "is taken"),
        (NSPK, "GOALS", "word of the notation"),
        (NSPK, "I", "word of the notation"),
        (NSPK, "two words", "a name is"),
        (NSPK, "", "a name is"),
        (ROLES, "small", "capital"),
        ((SAMPLES / "rules.if").read_text(), "Fine", "generated"),
        (NSPK + "{", "Fine", "syntax error"),
    ],
    ids=lambda value: value[:12],
)
def test_rename_refuses_to_change_the_meaning(client, text, name, reason):
    client.open(text)
    assert reason in client.ask("rename", text.index("Na"), newName=name)["message"]


def test_hover_tells_what_the_receiver_does(client):
    client.open(NSPK.replace("{Na, Nb}Ka", "{Na, Nb}Ka, {Kb'}Kb"))
    told = client.ask("hover", client.text.index("-> A"))["contents"]["value"]
    for part in ("checks: `Na`", "learns: `Nb`", "cannot open: `{Kb'}Kb`"):
        assert part in told
    assert "`Ka: public_key`" in client.ask("hover", NSPK.index("Ka'"))["contents"]["value"]


def test_symbols_nest_in_their_role(client):
    client.open(ROLES)
    [role] = [symbol for symbol in client.ask("documentSymbol") if "client" in symbol["name"]]
    names = [child["name"] for child in role["children"]]
    assert "Ticket" in names
    assert any("reply" in name for name in names)


def test_completion_in_a_half_typed_message(client):
    client.open(ROLES)
    replace(client, "Snd(A.{Na'.H(A)}_Kab)", "Snd(A.{")
    offers = {o["label"]: o for o in client.ask("completion", client.text.index("A.{") + 3)}
    assert offers["Kab"]["detail"] == "symmetric_key"
    assert {"kab", "witness", "inv"} <= offers.keys()
    assert "Pairs" not in offers
    assert client.ask("completion", client.text.index("fresh")) == []


def test_quick_fix_adds_the_missing_prime(client):
    broken = ROLES.replace("Snd(A.{Na'", "Snd(A.{Na")
    client.open(broken)
    place = position(broken, broken.index("Snd(A"))
    actions = client.ask("codeAction", range={"start": place, "end": place})
    assert ROLES in [apply_edits(broken, action["edit"]["changes"][URI]) for action in actions]


def test_formatting(client):
    for untidy in (NSPK.replace("2. B -> A: ", "2.B→A:"), "\n" + NSPK, NSPK.rstrip(), NSPK + "\n"):
        client.open(untidy)
        assert apply_edits(untidy, client.ask("formatting")) == NSPK
    client.open(NSPK)
    assert client.ask("formatting") == []
    replace(client, "{Nb}Kb", "{  Nb")
    assert client.ask("formatting") is None


def test_semantic_tokens(fresh):
    legend = fresh.initialize()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
    fresh.open(NSPK + "% 🔑\n")
    expected = {
        ("A", "class"),
        ("Kb", "enumMember"),
        ("Nb", "string"),
        ("Secrecy_of", "macro"),
        ("Messages", "keyword"),
        ("nonce", "type"),
        ("->", "operator"),
        ("% 🔑", "comment"),
    }
    whole = list(colours(fresh, legend))
    assert expected <= set(whole)
    replace(fresh, "{Na, A}Kb", "{Na, A Kb")
    assert list(colours(fresh, legend)) == whole
    fresh.open(ROLES)
    assert {("Na", "regexp"), ("Na", "string")} <= set(colours(fresh, legend))


def test_saving_shows_each_verdict_on_its_goal(client):
    client.open(NSPK)
    client.save()
    attack, safe = client.diagnostics()
    assert (attack["code"], attack["severity"], attack["range"]["start"]["line"]) == (
        "attack",
        1,
        16,
    )
    assert "i(a) -> b" in attack["message"]
    assert (safe["code"], safe["range"]["start"]["line"]) == ("safe", 17)
    assert replace(client, "{Na, Nb}Ka", "{Na, Nb, B}Ka") == []
    client.save()
    assert [verdict["code"] for verdict in client.diagnostics()] == ["safe", "safe"]


def test_an_edit_cancels_the_check(client):
    assert errors(client.open(ENDLESS)) == []
    client.save()
    for _ in range(50):
        assert client.ask("definition", ENDLESS.index("Nb}Kb"))
    client.edit(0, len(ENDLESS), NSPK)
    client.save()
    assert client.diagnostics()[0]["code"] == "attack"
    assert client.notifications == []


def test_a_check_out_of_time_is_unknown(fresh):
    fresh.initialize(checkSeconds=0.001)
    fresh.open(ENDLESS)
    fresh.save()
    assert "unknown" in [verdict["code"] for verdict in fresh.diagnostics()]


def test_leaving_ends_the_check(client):
    client.open(ENDLESS)
    client.save()
    client.process.communicate()
    assert client.process.returncode == 1


@pytest.mark.parametrize(
    ("body", "code"),
    [
        (b"{", -32700),
        (b"", -32700),
        (b'"\xff"', -32700),
        (b"[" * 100_000, -32700),
        (b"[]", -32600),
        (b'{"id": 1}', -32600),
        (b'{"id": [], "method": "shutdown"}', -32600),
        (b'{"id": 1, "method": "initialize"}', -32600),
        (b'{"id": 1, "method": "dance"}', -32601),
        (b'{"id": 1, "method": "textDocument/hover", "params": 7}', -32602),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_malformed_request_gets_an_error(client, body, code):
    client.write_frame(body)
    assert client.read()["error"]["code"] == code
    assert client.open(NSPK) == []


@pytest.mark.parametrize("header", [b"-1", b"many", b"9" * 30, b"200000000"])
def test_server_finds_the_next_frame(client, header):
    client.write(b"Content-Length: " + header + b"\r\n\r\n" + b'{"junk": "' + b"x" * 1000 + b'"}')
    assert client.read()["error"]["code"] == -32700
    assert client.open(NSPK) == []


@pytest.mark.parametrize("text", ["", "\0", "%", "role", "section", "🔑", NSPK[:150], ROLES[:600]])
def test_every_request_copes_with_a_broken_document(client, text):
    assert errors(client.open(text))
    far = {"line": 10**12, "character": 10**12}
    methods = "hover definition references documentHighlight completion documentSymbol formatting"
    for method in [*methods.split(), "semanticTokens/full", "codeAction"]:
        params = {
            "textDocument": {"uri": URI},
            "position": far,
            "range": {"start": far, "end": far},
        }
        assert "result" in client.request(f"textDocument/{method}", params)
    assert client.ask("hover", position={"line": -1, "character": 0})["code"] == -32602


def test_lifecycle(fresh):
    assert fresh.request("shutdown")["error"]["code"] == -32002
    fresh.initialize()
    assert fresh.request("shutdown")["result"] is None
    assert fresh.ask("hover")["code"] == -32600
