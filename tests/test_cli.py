"""Commands, options, exit codes and the text report."""

import json
import re
import subprocess

import pytest

from samples import ENDLESS, RELAY, RELAY_ANB, RELAY_ROLES, REPAIRED, REPAIRED_ANB, ROOT, STUCK

COMMANDS = ["check", "compile", "lint", "replay", "merge", "draw", "fmt", "library", "lsp"]


def verdicts(report):
    return [goal["verdict"] for goal in report["goals"]]


@pytest.mark.parametrize("command", [*COMMANDS, "hlpsl2if"])
def test_help_and_manual_cover_every_option(hlpsl, command):
    done = hlpsl.run(command, "--help")
    assert (done.returncode, done.stderr) == (0, "")
    assert command in hlpsl.run("--help").stdout
    assert hlpsl.run("help", command).stdout == done.stdout
    assert hlpsl.run(command, "--version").stdout == hlpsl.run("--version").stdout
    manual = (ROOT / "docs/cli.md").read_text()
    options = re.findall(r"^  (?:-\w, )?(-[-\w]+)", done.stdout, re.M)
    assert "--help" in options
    assert [option for option in options if f"`{option}" not in manual] == []
    overview = hlpsl.run("--help").stdout
    assert {option for option in options if option not in overview} <= {"--all", "--stdio"}


def test_no_command_prints_the_help_as_an_error(hlpsl):
    done = hlpsl.run()
    assert (done.returncode, done.stdout) == (2, "")
    assert "Usage: hlpsl COMMAND" in done.stderr


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["chekc", RELAY], "did you mean `check`?"),
        ([RELAY], "the command comes first"),
        (["--verison"], "did you mean `--version`?"),
        (["check", "--sesions", "2", RELAY], "did you mean `--sessions`?"),
        (["check", "--time", "2", RELAY], "did you mean `--timeout`?"),
        (["check", "--format", "jsno", RELAY], "did you mean `json`?"),
        (["check", "--no-reduce", "symetry", RELAY], "did you mean `symmetry`?"),
        (["check", "--to", "if", RELAY], "an option of `compile`"),
        (["lint", "--format", "svg", RELAY], "text|json|sarif"),
        (["check"], "hlpsl check FILE..."),
        (["check", RELAY, "--depth"], "write `--depth N`"),
        (["check", "--first=yes", RELAY], "write `--first`"),
        (["check", "--typed", "--untyped", RELAY], "keep one"),
        (["check", "--format", "html", RELAY, RELAY], "once for each file"),
        (["check", "--sessions", "max", "--shard", "1/2", RELAY], "a number of sessions"),
        (["compile", RELAY, RELAY], "hlpsl compile FILE"),
        (["compile", "--to", "dimacs", RELAY], "--depth"),
        (["compile", "--sessions", "max", RELAY], "--sessions 2"),
        *[(["check", "--runs", bad, RELAY], "--runs 2") for bad in ("0", "-1", "2x", "9" * 30)],
        *[(["check", "--timeout", bad, RELAY], "--timeout 30") for bad in ("0", "nan", "inf")],
        *[(["check", "--shard", bad, RELAY], "`1/4`") for bad in ("0/2", "3/2", "2", "1/", "1/2x")],
    ],
)
def test_bad_usage_says_what_to_write(hlpsl, words, advice):
    done = hlpsl.run(*words)
    assert (done.returncode, done.stdout) == (2, "")
    error, help_line = done.stderr.splitlines()
    assert error.startswith("hlpsl: error: ")
    assert help_line.startswith("help: ")
    assert advice in help_line


@pytest.mark.parametrize(
    ("path", "words", "bound", "value"),
    [
        (RELAY_ANB, ["--numSess", "1"], "sessions", 1),
        (RELAY_ANB, ["-numSess", "3"], "sessions", 3),
        (RELAY_ANB, ["--sessions=1", "-j2"], "sessions", 1),
        (RELAY_ANB, ["--typed_model=no"], "typed", False),
        (RELAY, ["--typed_model=yes"], "typed", True),
        (RELAY_ROLES, ["-notype"], "typed", False),
        (RELAY_ROLES, ["-nb", "3"], "runs", 3),
        (RELAY_ROLES, ["--nb", "1"], "runs", 1),
    ],
)
def test_spellings_of_bounds(hlpsl, path, words, bound, value):
    assert hlpsl.check(path, *words)["bounds"][bound] == value


def test_exit_code_of_several_files_is_the_gravest(hlpsl, tmp_path):
    texts = {"error": "Protocol", "attack": RELAY.read_text(), "vacuous": STUCK, "safe": REPAIRED}
    for verdict, text in texts.items():
        (tmp_path / verdict).write_text(text)
    for start, code in enumerate((2, 1, 3, 0)):
        for names in (list(texts)[start:], list(texts)[start:][::-1]):
            done = hlpsl.run("check", "--format", "json", *names, cwd=tmp_path)
            reports = [json.loads(line) for line in done.stdout.splitlines()]
            assert [(r["file"], r["verdict"]) for r in reports] == list(
                zip(names, names, strict=True)
            )
            assert (done.returncode, done.stderr) == (code, "")


@pytest.mark.parametrize(
    ("words", "numbers"),
    [
        (["2"], [2]),
        (["secrecy of Nb"], [2]),
        (["Secrecy_of nb"], [2]),
        (["authenticates"], [1, 3]),
        (["3", "1"], [1, 3]),
    ],
)
def test_goals_by_number_or_name(hlpsl, words, numbers):
    report = hlpsl.check(*[f"--goal={word}" for word in words], RELAY)
    assert [goal["number"] for goal in report["goals"]] == numbers


@pytest.mark.parametrize("name", ["0", "4", "secrecy of Nc"])
def test_a_goal_that_is_not_there_lists_those_that_are(hlpsl, name):
    done = hlpsl.run("check", "--goal", name, RELAY)
    assert (done.returncode, done.stdout) == (2, "")
    assert "2. secrecy of Nb" in done.stderr


def test_compile_keeps_only_the_chosen_goal(hlpsl):
    compiled = hlpsl.run("compile", "--goal", "1", RELAY).stdout
    assert verdicts(hlpsl.check("-", stdin=compiled)) == ["safe"]


def test_safe_comes_with_its_bounds_and_typing(hlpsl):
    done = hlpsl.run("check", "--runs", "1", "-", stdin=REPAIRED)
    assert done.stdout.endswith("-: safe (the file's 2 sessions, 1 run, untyped)\n")
    done = hlpsl.run("check", "-", stdin=REPAIRED_ANB)
    assert done.stdout.endswith("-: safe (2 symbolic sessions, typed)\n")


@pytest.mark.parametrize(
    "words",
    [
        ["--depth", "2"],
        ["--timeout", "0.05", *ENDLESS],
        ["--memory", "1", "--engine", "explicit", *ENDLESS],
    ],
)
def test_unknown_names_its_cause(hlpsl, words):
    done = hlpsl.run("check", *words, "-", stdin=REPAIRED_ANB)
    assert done.returncode == 3
    assert "unknown  NB secret between A,B" in done.stdout
    assert f"({words[0]})" in done.stdout


def test_vacuous_names_the_step_that_cannot_fire(hlpsl):
    report = hlpsl.check("-", stdin=STUCK)
    assert report["verdict"] == "vacuous"
    assert "callee" in report["goals"][0]["reason"]
    linted = hlpsl.run("lint", "-", stdin=STUCK)
    assert (linted.returncode, linted.stdout) == (0, "")
    assert "[stuck-step]" in linted.stderr
    assert hlpsl.run("lint", "--quiet", "-", stdin=STUCK).stderr == ""


def test_sessions_max_stops_at_the_smallest_attack(hlpsl):
    report = hlpsl.check("--sessions", "max", "--timeout", "200", RELAY_ANB)
    assert (report["verdict"], report["bounds"]["sessions"]) == ("attack", 1)


def test_sessions_max_reports_the_largest_bound_completed(hlpsl):
    report = hlpsl.check("--sessions", "max", "--timeout", "1", "-", stdin=REPAIRED_ANB)
    assert report["verdict"] == "safe"
    assert report["bounds"]["sessions"] == report["goals"][0]["sessions"] >= 2


def test_sessions_max_with_no_bound_completed_is_unknown(hlpsl):
    assert (
        hlpsl.check("--sessions=max", "--depth=1", "-", stdin=REPAIRED_ANB)["verdict"] == "unknown"
    )


def test_a_diagnostic_shows_the_line_a_caret_and_help(hlpsl):
    text = RELAY.read_text().replace("  3. A -> B: {Nb}Kb", "\t3. A -> B: {Nbb}Kb")
    done = hlpsl.run("check", "-", stdin=text)
    assert (done.returncode, done.stdout) == (2, "")
    heading, line, caret, help_line = done.stderr.splitlines()
    assert heading.startswith("-:20:14: error: ")
    assert line == "  20 | \t3. A -> B: {Nbb}Kb"
    assert caret == "     | \t            ^~~"
    assert help_line.startswith("help: ")


def test_only_part_of_a_long_line_is_shown(hlpsl):
    text = RELAY.read_text().replace("{Nb}Kb", " " * 5000 + "{Nbb}Kb" + " " * 5000)
    line, caret = hlpsl.run("lint", "-", stdin=text).stderr.splitlines()[1:3]
    assert len(line) < 300
    assert line.index("Nbb") == caret.index("^")


def test_fmt_rewrites_in_place_and_check_only_tells(hlpsl, tmp_path):
    canonical = hlpsl.run("fmt", "-", stdin=RELAY.read_text()).stdout
    path = tmp_path / "p.hlpsl"
    path.write_text(canonical.replace("3. A -> B", "3.A→B"))
    done = hlpsl.run("fmt", "--check", path)
    assert (done.returncode, done.stdout) == (1, f"{path}\n")
    assert "→" in path.read_text()
    assert hlpsl.run("fmt", path).returncode == 0
    assert path.read_text() == canonical
    assert hlpsl.run("fmt", "--check", path).returncode == 0


def test_under_the_name_hlpsl2if(hlpsl, tmp_path):
    (tmp_path / "hlpsl2if").symlink_to(hlpsl.path)
    (tmp_path / "p.hlpsl").write_text(RELAY.read_text())
    (tmp_path / "out").mkdir()
    expected = hlpsl.run("compile", RELAY).stdout

    def translate(*words):
        return subprocess.check_output(["./hlpsl2if", *words, "p.hlpsl"], cwd=tmp_path, text=True)

    assert translate("--stdout", "--all", "--nowarnings") == expected
    assert translate() == "%% IF output in p.if\n"
    assert (tmp_path / "p.if").read_text() == expected
    translate("--split", "--output", "out")
    parts = [hlpsl.check(part) for part in (tmp_path / "out").glob("p-*.if")]
    assert {len(part["goals"]) for part in parts} == {1}
    attacked = {part["goals"][0]["name"] for part in parts if part["verdict"] == "attack"}
    assert attacked == {"secrecy of Nb", "B authenticates A on Na"}
    (tmp_path / "p.hlpsl").write_text(RELAY_ROLES.read_text())
    assert translate("--split") == "%% IF output in p-secrecy-nb.if\n"
