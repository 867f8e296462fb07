"""Searches long enough to be shared out must print the same for any number of threads."""

import pytest

from samples import ROOT

FORWARD = ("--no-reduce", "backward")
SEARCHES = [
    ("nsl", "safe", *FORWARD, "--runs", "1", "--typed", "--sessions", "2"),
    ("nspk", "attack", *FORWARD, "--typed", "--sessions", "2"),
    ("nsl-server", "safe", "--no-reduce", "symmetry", "--typed", "--sessions", "3"),
    ("noise-xx", "safe", "--sessions", "3"),
    ("nspk-ks", "attack", *FORWARD, "--first"),
]


def findings(report):
    """An undecided goal's explanation counts states, and threads run on a little past an attack."""
    return [
        goal | {"explanation": None} if goal["verdict"] == "unknown" else goal
        for goal in report["goals"]
    ]


@pytest.mark.parametrize("search", SEARCHES, ids=lambda search: search[0])
def test_threads_change_nothing_but_the_time(hlpsl, search):
    name, verdict, *options = search
    path = ROOT / f"stdlib/{name}.hlpsl"
    alone = hlpsl.check("--jobs", 1, *options, path)
    assert alone["verdict"] == verdict
    assert alone["stats"]["states"] > 3000, "too short for threads to start"
    for jobs in (2, 3, 8):
        shared = hlpsl.check("--jobs", jobs, *options, path)
        assert findings(shared) == findings(alone)
        if verdict == "safe":
            assert shared["stats"]["states"] == alone["stats"]["states"]
