"""The benchmarks' arithmetic and inputs. Nothing here measures anything."""

import pytest

from bench.front_end import GENERATORS
from bench.runner import Run
from bench.versus import Race, summarise
from peers.corpus import STDLIB, Case


def race(ours, theirs, their_seconds, ratio):
    runs = [Run(0, 0, 0, verdict == "timeout", "", verdict) for verdict in (ours, theirs)]
    return Race(Case(STDLIB / "nsl.hlpsl"), *runs, their_seconds, ratio)


def test_means_take_only_slow_races_with_one_verdict(capsys):
    races = [
        race("attack", "attack", 2, 10),
        race("safe", "none", 2, 100),
        race("safe", "timeout", 60, 1000),
        race("safe", "none", 0.5, 7),
        race("safe", "attack", 2, 7),
        race("unknown", "timeout", 60, 7),
    ]
    assert summarise(races, 1, 300) == races[:3]
    printed = capsys.readouterr().out
    assert printed.count("left out") == 2
    assert "attacks: geometric mean 10.0 on 1 files" in printed
    assert "whole searches: geometric mean 316.2 on 2 files" in printed
    assert "MISSED 300 times faster: geometric mean 100.0 on 3 files" in printed


@pytest.mark.parametrize("name", GENERATORS)
def test_generated_protocol_is_sound(hlpsl, name):
    generate, _ = GENERATORS[name]
    report = hlpsl.check("-", stdin=generate(3))
    assert report["diagnostics"] == []
    assert report["verdict"] == "safe"
