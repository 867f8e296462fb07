"""Runs each protocol in tests/cases against the expectations in its comments.

    % expect: attack                  the file's verdict
    % expect --typed --runs 1: safe   the same, under options
    % expect: attack, safe, vacuous   one verdict a goal
    % expect warning: unused-name     a diagnostic (error, warning or note) on this very line
    % expect quiet                    no error and no warning
    % expect text: i(a) -> b          part of what `check` prints

Verdicts must also survive `compile | check -`.
"""

import re
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"
CASES = sorted(path for path in FOLDER.rglob("*") if path.is_file())
EXPECTATION = re.compile(r"[%#] expect\b *([^:\n]*)(?:: *(.*))?")


def verdicts(report, expected):
    if "," in expected:
        return ", ".join(goal["verdict"] for goal in report["goals"])
    return report["verdict"]


def check_verdicts(hlpsl, path, options, expected):
    assert verdicts(hlpsl.check(*options, path), expected) == expected
    if expected != "error":
        compiled = hlpsl.run("compile", *model_options(options), path)
        assert compiled.returncode == 0, compiled.stderr
        search = [word for word in options if word not in ("--typed", "--untyped")]
        search = without(search, ("--sessions", "--runs"))
        assert verdicts(hlpsl.check(*search, "-", stdin=compiled.stdout), expected) == expected


def without(words, valued):
    before = ["", *words]
    return [w for w, b in zip(words, before, strict=False) if w not in valued and b not in valued]


def model_options(options):
    valued = ("--goal", "--engine", "--depth", "--no-reduce", "--jobs", "--memory", "--timeout")
    return [word for word in without(options, valued) if word != "--first"]


@pytest.mark.parametrize("path", CASES, ids=lambda path: str(path.relative_to(FOLDER)))
def test_case(hlpsl, path):
    lines = enumerate(path.read_text().splitlines(), 1)
    found = [(number, match) for number, line in lines if (match := EXPECTATION.search(line))]
    assert found, "the file expects nothing"
    for number, match in found:
        subject, expected = match[1].strip(), (match[2] or "").strip()
        if subject in ("error", "warning", "note"):
            diagnostics = hlpsl.report("lint", path)["diagnostics"]
            seen = [(d["severity"], d["code"], d["line"]) for d in diagnostics]
            assert (subject, expected, number) in seen
        elif subject == "quiet":
            diagnostics = hlpsl.report("lint", path)["diagnostics"]
            assert [d for d in diagnostics if d["severity"] != "note"] == []
        elif subject == "text":
            done = hlpsl.run("check", path)
            assert expected in done.stdout + done.stderr
        else:
            check_verdicts(hlpsl, path, subject.split(), expected)
