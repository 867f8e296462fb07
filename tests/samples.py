"""Protocols that the tests of the command line share."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELAY = ROOT / "tests/cases/cli/relay.hlpsl"
RELAY_ANB = ROOT / "tests/cases/cli/relay.AnB"
RELAY_ROLES = ROOT / "tests/cases/cli/relay-roles.hlpsl"
ATTACKED = [RELAY, RELAY_ANB, RELAY_ROLES]

REPAIRED = RELAY.read_text().replace("{Na, Nb}Ka", "{Na, Nb, B}Ka")
REPAIRED_ANB = RELAY_ANB.read_text().replace("{NA, NB}pk(A)", "{NA, NB, B}pk(A)")

# The callee waits for a message that nobody can send, so it never claims its secret.
STUCK = RELAY_ROLES.read_text().replace("Rcv({Na'.A}_Kb)", "Rcv({Na'.A}_inv(Kb))")

# With these options, no search of a safe protocol ends.
ENDLESS = ["--no-reduce", "all", "--sessions", "12"]
