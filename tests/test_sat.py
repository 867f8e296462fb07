"""The SAT engine on the published protocols, and its formula under another solver."""

import csv
import re
import subprocess

import pytest

from conftest import ROOT

with (ROOT / "tests/published/satmc.tsv").open() as table:
    PUBLISHED = list(csv.DictReader(table, delimiter="\t"))
SAT = ("--engine", "sat", "--typed")
SATISFIABLE, UNSATISFIABLE = 10, 20


def library(name):
    return ROOT / f"stdlib/{name}.hlpsl"


def formula(hlpsl, path, *options):
    done = hlpsl.run("compile", "--to", "dimacs", "--typed", *options, path)
    assert done.returncode == 0, done.stderr
    return done.stdout


def cadical(text):
    command = ["cadical", "-q", "--strict"]
    return subprocess.run(command, input=text, capture_output=True, text=True).returncode


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: row["name"])
def test_published_attack_with_a_smaller_formula(hlpsl, row):
    report = hlpsl.check(*SAT, *row["options"].split(), library(row["name"]))
    assert report["verdict"] == "attack"
    limit = int(row["clauses"]) if row["clauses"].isdigit() else 1_000_000
    assert 0 < report["stats"]["clauses"] < limit


@pytest.mark.parametrize("name", ["nsl", "iso-sym-3-mutual", "andrew-lowe", "otway-rees-an"])
def test_repair_is_safe(hlpsl, name):
    assert hlpsl.check(*SAT, library(name))["verdict"] == "safe"


@pytest.mark.parametrize(("name", "answer"), [("nspk", SATISFIABLE), ("nsl", UNSATISFIABLE)])
def test_cadical_decides_the_formula(hlpsl, name, answer):
    assert cadical(formula(hlpsl, library(name), "--depth", 10)) == answer


@pytest.mark.parametrize(
    ("case", "options", "answer"),
    [
        ("loop-limit", "--runs 3 --depth 2", UNSATISFIABLE),
        ("loop-limit", "--runs 3 --depth 3", SATISFIABLE),
        ("key-circle", "--depth 9", UNSATISFIABLE),
        ("key-circle-broken", "--depth 1", SATISFIABLE),
        ("opaque-circle", "--depth 9", UNSATISFIABLE),
        ("branches", "--depth 9 --goal 1", UNSATISFIABLE),
        ("one-token", "--depth 9 --goal 1", UNSATISFIABLE),
        ("one-token", "--depth 2 --goal 2", UNSATISFIABLE),
        ("one-token", "--depth 3 --goal 2", SATISFIABLE),
    ],
)
def test_formula_needs_no_refinement_and_counts_firings(hlpsl, case, options, answer):
    path = ROOT / f"tests/cases/sat/{case}.if"
    assert cadical(formula(hlpsl, path, *options.split())) == answer


def test_comments_name_the_variables(hlpsl):
    text = formula(hlpsl, library("nspk"), "--depth", 4)
    assert re.search(r"^c \d+ by step 2: the intruder derives crypt\(", text, re.MULTILINE)
    assert re.search(r"^c \d+ N\w+\?\d+ = Na#\d+$", text, re.MULTILINE)


def test_an_equation_has_no_formula_and_no_safe(hlpsl):
    path = ROOT / "tests/cases/sat/equation.if"
    done = hlpsl.run("compile", "--to", "dimacs", "--depth", 3, path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "equations of exp" in done.stderr
    assert "equations of exp" in hlpsl.run("check", *SAT, path).stdout


def test_memory_limit_gives_unknown(hlpsl):
    done = hlpsl.run("check", *SAT, "--memory", 1, "--sessions", 6, library("nsl"))
    assert done.returncode == 3
    assert "--memory" in done.stdout


def test_first_leaves_later_goals_unknown(hlpsl):
    report = hlpsl.check(*SAT, "--first", ROOT / "tests/cases/sat/compound-atom.if")
    assert [goal["verdict"] for goal in report["goals"][:2]] == ["attack", "unknown"]
