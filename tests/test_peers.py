"""The other checkers reach our verdict on our IF. `make peers` does this for a whole corpus."""

import pytest

from peers.corpus import STDLIB, Case
from peers.features import FEATURES
from peers.tools import PEERS, ask_peer

PATIENCE = 120


@pytest.fixture(params=PEERS, ids=lambda peer: peer.variable)
def peer(request):
    if not request.param.path:
        pytest.skip(request.param.absence)
    return request.param


@pytest.mark.parametrize("name", FEATURES)
def test_feature(hlpsl, peer, name, tmp_path):
    file = tmp_path / "feature.if"
    file.write_text(str(FEATURES[name]))
    expected = "attack" if FEATURES[name].attacked else "none"
    assert ask_peer(hlpsl.path, peer, Case(file), PATIENCE) == expected


@pytest.mark.parametrize(
    "name, options, expected",
    [
        ("nspk", "--runs 1", "attack"),
        ("nsl", "--typed --sessions 1", "none"),
        ("iso-sym-1", "--runs 2", "attack"),
        ("otway-rees", "--untyped --runs 1", "attack"),
    ],
)
def test_library_protocol(hlpsl, peer, name, options, expected):
    case = Case(STDLIB / f"{name}.hlpsl", tuple(options.split()))
    assert ask_peer(hlpsl.path, peer, case, PATIENCE) == expected
