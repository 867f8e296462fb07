"""The formats for programs, and the commands that read reports back."""

import json
import os
import shutil
import subprocess

import pytest

from samples import ATTACKED, RELAY, RELAY_ANB, REPAIRED, REPAIRED_ANB, STUCK


def lines(goal):
    return [(event["from"], event["to"], event["message"]) for event in goal["trace"]]


def test_json_has_the_promised_members(hlpsl):
    report = hlpsl.check(RELAY)
    head = {key: report[key] for key in ("format", "file", "protocol", "notation", "verdict")}
    assert list(head.values()) == [1, str(RELAY), "Relay", "alicebob", "attack"]
    assert report["bounds"] == {"sessions": 2, "runs": 2, "typed": False, "symbolic": False}
    assert report["stats"]["states"] > 0
    goal = report["goals"][1]
    assert (goal["name"], goal["line"], goal["verdict"]) == ("secrecy of Nb", 26, "attack")
    assert lines(goal)[:5] == [
        ("a", "i", "{Na1,a}ki"),
        ("i(a)", "b", "{Na1,a}kb"),
        ("b", "i(a)", "{Na1,Nb1}ka"),
        ("i", "a", "{Na1,Nb1}ka"),
        ("a", "i", "{Nb1}ki"),
    ]


@pytest.mark.parametrize("path", ATTACKED, ids=lambda path: path.name)
def test_a_pipe_through_if_tells_the_same_story(hlpsl, path):
    direct = hlpsl.run("check", path).stdout
    piped = hlpsl.run("check", "-", stdin=hlpsl.run("compile", path).stdout).stdout
    assert piped == direct.replace(str(path), "-")


@pytest.mark.parametrize(
    ("text", "words", "summary", "detail"),
    [
        (RELAY.read_text(), [], "UNSAFE", "ATTACK_FOUND"),
        (REPAIRED, [], "SAFE", "BOUNDED_NUMBER_OF_SESSIONS"),
        (REPAIRED_ANB, [], "SAFE", "BOUNDED_NUMBER_OF_SYMBOLIC_SESSIONS"),
        (REPAIRED, ["--depth=1"], "INCONCLUSIVE", "UNDER_APPROXIMATION"),
        (STUCK, [], "INCONCLUSIVE", "UNDER_APPROXIMATION"),
    ],
    ids=["attack", "safe", "symbolic", "unknown", "vacuous"],
)
def test_avispa_format(hlpsl, text, words, summary, detail):
    output = hlpsl.run("check", "--format=avispa", *words, "-", stdin=text).stdout
    assert output.startswith(f"SUMMARY\n  {summary}\n\nDETAILS\n  {detail}\n")
    titles = [line for line in output.splitlines() if line[:1].isupper()]
    assert titles[2:7] == ["PROTOCOL", "GOAL", "BACKEND", "COMMENTS", "STATISTICS"]
    trace = "ATTACK TRACE\n  (a,1) -> i: {Na1,a}ki\n  i -> (b,2): {Na1,a}kb\n"
    assert (trace in output) == (summary == "UNSAFE")


@pytest.fixture
def sarif(hlpsl, tmp_path):
    (tmp_path / "a b#é.hlpsl").write_text(RELAY.read_text().replace("3. A ->", "3. A →"))
    (tmp_path / "stuck").write_text(STUCK)
    names = ["a b#é.hlpsl", "stuck", "absent"]
    return json.loads(hlpsl.run("check", "--format=sarif", *names, cwd=tmp_path).stdout)


def test_sarif_holds_diagnostics_and_goals_of_all_files(sarif):
    (run,) = sarif["runs"]
    results = {result["ruleId"]: result for result in run["results"]}
    assert {"safe", "attack", "vacuous", "stuck-step", "unreadable-file"} <= set(results)
    for name, result in results.items():
        assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == name
    assert results["typeset-character"]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b%23%C3%A9.hlpsl"},
        "region": {"startLine": 20, "startColumn": 8, "endLine": 20, "endColumn": 9},
    }
    steps = results["attack"]["codeFlows"][0]["threadFlows"][0]["locations"]
    assert steps[1]["location"]["message"]["text"] == "i(a) -> b : {Na1,a}kb"


def test_sarif_fits_the_schema(sarif):
    if "SARIF_SCHEMA" not in os.environ:
        pytest.skip("SARIF_SCHEMA does not name OASIS's sarif-schema-2.1.0.json")
    jsonschema = pytest.importorskip("jsonschema")
    with open(os.environ["SARIF_SCHEMA"]) as schema:
        jsonschema.validate(sarif, json.load(schema), format_checker=jsonschema.FormatChecker())


def replay(hlpsl, path, report):
    return hlpsl.run("replay", path, "-", stdin=json.dumps(report, indent=1))


@pytest.mark.parametrize("path", ATTACKED, ids=lambda path: path.name)
@pytest.mark.parametrize("options", ["", "--untyped --runs=1", "--typed --engine=explicit"])
def test_replay_confirms_a_saved_attack(hlpsl, path, options):
    done = replay(hlpsl, path, hlpsl.check(*options.split(), path))
    assert done.returncode == 0, done.stdout
    assert "confirmed: the attack on " in done.stdout


def test_replay_takes_each_attack_at_its_own_number_of_sessions(hlpsl, tmp_path):
    path = tmp_path / "p.AnB"
    path.write_text(
        "Protocol: P Types: Agent A, B; Number N; Function k\n"
        "Knowledge: A: A, B, k(A,B); B: A, B, k(A,B) where A != B\n"
        "Actions: A -> B: N, {|A, N|}k(A,B)\n"
        "Goals:\nN secret between A, B\nB authenticates A on N\n"
    )
    report = hlpsl.check("--sessions=max", path)
    assert [(g["verdict"], g["sessions"]) for g in report["goals"]] == [
        ("attack", 1),
        ("attack", 2),
    ]
    assert "2 of 2 attacks confirmed" in replay(hlpsl, path, report).stdout


def test_replay_names_a_value_that_no_variable_holds_alone(hlpsl, tmp_path):
    path = tmp_path / "p.if"
    path.write_text(
        "section types: P: message section inits: initial_state init := state_A(0)\n"
        "section rules: step s (P) := state_A(0).iknows(P) => state_A(1).done(P)\n"
        "section attack_states: attack_state reached (P) := done(P)\n"
    )
    report = hlpsl.check(path)
    goal = report["goals"][0]
    terms = goal["evidence"]["terms"]
    terms += [["invented", "anything", 0], ["scrypt", len(terms) + 1, len(terms) + 1]]
    for part in (goal["evidence"]["steps"][0], goal["evidence"]["final"]):
        part["values"] = [["P", len(terms)]]
    goal["trace"][0]["message"] = "{|X_i|}X_i"
    assert replay(hlpsl, path, report).returncode == 0


def test_replay_picks_its_report_from_several(hlpsl):
    reports = hlpsl.run("check", "--format=json", *ATTACKED).stdout
    assert "1 of 1 attack confirmed\n" in hlpsl.run("replay", RELAY_ANB, "-", stdin=reports).stdout


def rename_constant(goal):
    next(row for row in goal["evidence"]["terms"] if row[1] == "kb")[1] = "ka"


TAMPERINGS = {
    "message": (lambda g: g["trace"][1].update(message="{Na1,i}kb"), "Step 2 "),
    "sender": (lambda g: g["trace"][1].update({"from": "a"}), "line 2 of the trace"),
    "line removed": (lambda g: g["trace"].pop(2), "line 3 of the trace"),
    "line added": (lambda g: g["trace"].append(g["trace"][0]), "where the run has nothing"),
    "first step removed": (lambda g: g["evidence"]["steps"].pop(0), "Step 1 "),
    "last steps removed": (
        lambda g: g["evidence"].update(steps=g["evidence"]["steps"][:2]),
        "not violated",
    ),
    "rule": (lambda g: g["evidence"]["steps"][2].update(rule="other"), "Step 3 "),
    "values": (lambda g: g["evidence"]["steps"][1].update(values=[]), "Step 2 "),
    "final values": (lambda g: g["evidence"]["final"].update(values=7), "not violated"),
    "constant": (rename_constant, "Step 2 "),
    "cyclic term": (lambda g: g["evidence"]["terms"].insert(0, ["inv", 1]), "row 1 "),
    "no evidence": (lambda g: g.pop("evidence"), "no evidence"),
    "goal": (lambda g: g.update(name="secrecy of Na"), "no such goal"),
}


@pytest.mark.parametrize("kind", TAMPERINGS)
def test_replay_rejects_tampering_at_the_first_step_that_fails(hlpsl, kind):
    tamper, complaint = TAMPERINGS[kind]
    report = hlpsl.check("--goal=2", RELAY)
    tamper(report["goals"][0])
    done = replay(hlpsl, RELAY, report)
    assert done.returncode == 2
    assert complaint in " ".join(done.stdout.split())


def test_replay_follows_the_protocol_not_its_layout(hlpsl, tmp_path):
    report, path = hlpsl.check(RELAY), tmp_path / "p.hlpsl"
    path.write_text("% a new comment\n" + RELAY.read_text())
    assert replay(hlpsl, path, report).returncode == 0
    path.write_text(REPAIRED)
    done = replay(hlpsl, path, report)
    assert done.returncode == 2
    assert "Step 3 (message 2 of A) fails" in done.stdout
    assert "{Na1,Nb1,i}ka" in done.stdout


@pytest.mark.parametrize("command", [["replay", RELAY], ["merge"]], ids=lambda words: words[0])
@pytest.mark.parametrize(
    "text", ["", "Protocol", "[1]", '{"format": 1, "goals": [', '{"format": 2, "goals": []}']
)
def test_what_is_no_report_is_refused(hlpsl, command, text):
    done = hlpsl.run(*command, "-", stdin=text)
    assert (done.returncode, done.stdout) == (2, "")
    assert "help: " in done.stderr


def shards(hlpsl, text, *words, parts=3):
    return [hlpsl.check(f"--shard={k + 1}/{parts}", *words, "-", stdin=text) for k in range(parts)]


def merge(hlpsl, reports, *words):
    return hlpsl.run("merge", *words, "-", stdin="\n".join(map(json.dumps, reports)))


@pytest.mark.parametrize(
    ("text", "code"),
    [(RELAY.read_text(), 1), (REPAIRED, 0), (REPAIRED_ANB, 0), (STUCK, 3)],
    ids=["attack", "safe", "symbolic", "vacuous"],
)
def test_merged_shards_say_what_one_search_says(hlpsl, text, code):
    parts, whole = shards(hlpsl, text), hlpsl.check("-", stdin=text)
    assert {goal["verdict"] for part in parts for goal in part["goals"]} <= {"attack", "unknown"}
    for order in (parts, parts[::-1], parts + parts):
        done = merge(hlpsl, order)
        assert done.returncode == code
        merged = json.loads(done.stdout)
        for key in ("verdict", "reason"):
            assert [g.get(key) for g in merged["goals"]] == [g.get(key) for g in whole["goals"]]
    last_line = hlpsl.run("check", "-", stdin=text).stdout.splitlines()[-1]
    assert merge(hlpsl, parts, "--format=text").stdout.splitlines()[-1] == last_line


def test_a_missing_or_unfinished_shard_gives_unknown(hlpsl):
    first, second, third = shards(hlpsl, REPAIRED)
    done = merge(hlpsl, [first, third, third])
    assert done.returncode == 3
    assert "shard 2/3 is missing" in done.stdout
    second["goals"][0]["reason"] = "the search was interrupted"
    merged = json.loads(merge(hlpsl, [first, second, third]).stdout)
    assert [goal["verdict"] for goal in merged["goals"]] == ["unknown", "safe", "safe"]


@pytest.mark.parametrize(
    ("text", "words", "complaint"),
    [
        (RELAY.read_text(), ["--shard=2/2"], "different inputs"),
        (REPAIRED, ["--shard=2/3"], "numbers of parts"),
        (REPAIRED, ["--shard=2/2", "--typed"], "different options"),
        (REPAIRED, ["--shard=2/2", "--no-reduce=symmetry"], "different options"),
        (REPAIRED, ["--shard=2/2", "--goal=1"], "different options"),
        (REPAIRED, [], "--shard"),
    ],
    ids=["input", "parts", "typing", "reductions", "goals", "whole"],
)
def test_merge_refuses_parts_of_different_searches(hlpsl, text, words, complaint):
    first = hlpsl.check("--shard=1/2", "-", stdin=REPAIRED)
    done = merge(hlpsl, [first, hlpsl.check(*words, "-", stdin=text)])
    assert (done.returncode, done.stdout) == (2, "")
    assert complaint in done.stderr


def test_shards_under_gnu_parallel(hlpsl, tmp_path):
    if not shutil.which("parallel") and os.environ.get("CI") != "true":
        pytest.skip("GNU parallel is not installed")
    check = [hlpsl.path, "check", "--shard", "{}/4", "--format", "json", "-o", "{}.json", RELAY]
    environment = {**os.environ, "PARALLEL_HOME": str(tmp_path)}
    subprocess.run(["parallel", "-q", *check, ":::", *"1234"], cwd=tmp_path, env=environment)
    done = hlpsl.run("merge", *tmp_path.glob("?.json"))
    verdicts = [goal["verdict"] for goal in json.loads(done.stdout)["goals"]]
    assert verdicts == ["safe", "attack", "attack"]
    assert hlpsl.run("replay", RELAY, "-", stdin=done.stdout).returncode == 0
