"""The explicit engine on the library. Its small cases are in tests/cases/explicit."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
with (ROOT / "tests/published/satmc.tsv").open() as table:
    FLAWED = [(row["name"], row["options"]) for row in csv.DictReader(table, delimiter="\t")]
REPAIRED = [
    "nsl",
    "andrew-lowe",
    "ccitt-x509-fix",
    "denning-sacco-pk-an",
    "iso-ccf-2-unilateral",
    "iso-ccf-3-mutual",
    "iso-pk-2-unilateral",
    "iso-pk-3-mutual",
    "iso-sym-2-unilateral",
    "iso-sym-3-mutual",
    "nsck-amended",
]


def check(hlpsl, name, *options):
    return hlpsl.check("--engine", "explicit", *options, ROOT / f"stdlib/{name}.hlpsl")


@pytest.mark.parametrize(("name", "options"), [*FLAWED, ("woo-lam-brutus", "")])
def test_finds_the_published_attack(hlpsl, name, options):
    assert check(hlpsl, name, "--typed", "--first", *options.split())["verdict"] == "attack"


@pytest.mark.parametrize("name", REPAIRED)
def test_says_safe_of_a_repair(hlpsl, name):
    assert check(hlpsl, name, "--typed")["verdict"] == "safe"


def test_covers_a_symbolic_session(hlpsl):
    assert check(hlpsl, "nsl", "--typed", "--sessions", "1")["verdict"] == "safe"


def test_names_the_untyped_model_as_the_cause_of_unknown(hlpsl):
    for goal in check(hlpsl, "nsl", "--untyped")["goals"]:
        assert goal["verdict"] == "unknown"
        assert "untyped" in goal["reason"]


def test_a_depth_limit_gives_unknown_only_where_it_cuts(hlpsl):
    assert check(hlpsl, "nsl", "--typed", "--depth", "3")["verdict"] == "unknown"
    assert check(hlpsl, "nsl", "--typed", "--depth", "50")["verdict"] == "safe"
