"""Gives our IF to the other checkers, and lists each verdict that differs from ours.

Exits 0 when every difference is one that differences.tsv explains.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

from peers.corpus import CORPUS, ROOT, Case, library, ofmc_examples, read_table, suite
from peers.tools import AS_A_PEER_SAYS, OFMC, PEERS, Peer, ask_peer, our_verdict

DIFFERENCES = Path(__file__).with_name("differences.tsv")
UNEXPLAINED = "differ unexplained"


def cases_for(peer: Peer, arguments: argparse.Namespace) -> list[Case]:
    if arguments.suite:
        cases = suite(*arguments.suite) + (library() if "stdlib" in arguments.suite else [])
    elif not CORPUS.is_dir():
        cases = library()
    else:
        cases = ofmc_examples(1) if peer is OFMC else suite("roles", "alicebob")
    return [case for case in cases if arguments.match in str(case)]


def judge(peer: Peer, case: Case, arguments: argparse.Namespace) -> str:
    ours = our_verdict(arguments.hlpsl, case, arguments.timeout)
    if ours not in AS_A_PEER_SAYS:
        return f"are `{ours}` for us"
    theirs = ask_peer(arguments.hlpsl, peer, case, arguments.timeout)
    if theirs == "timeout":
        return f"take it over {arguments.timeout} s"
    if theirs == "warned":
        return "it refuses, as `compile` warned"
    if theirs == AS_A_PEER_SAYS[ours]:
        return "agree"
    key = {"peer": peer.variable, "case": str(case), "ours": ours, "theirs": theirs}
    if any(key.items() <= row.items() for row in read_table(DIFFERENCES)):
        return "differ as recorded"
    print(f"{peer.name}: {case}: we say {ours}, it says {theirs}", flush=True)
    return UNEXPLAINED


def compare(peer: Peer, arguments: argparse.Namespace) -> bool:
    if not peer.path:
        print(f"{peer.name}: {peer.absence}")
        return True
    outcomes = Counter(judge(peer, case, arguments) for case in cases_for(peer, arguments))
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    print(f"{peer.name}: of {outcomes.total()} cases, {counts or 'none was selected'}", flush=True)
    return bool(outcomes) and not outcomes[UNEXPLAINED]


def main() -> int:
    parser = argparse.ArgumentParser(prog="peers", description=__doc__)
    parser.add_argument("--suite", action="append", help="a suite of the corpus, or `stdlib`")
    parser.add_argument("--match", default="", help="only cases that contain this")
    parser.add_argument("--timeout", type=int, default=30, help="seconds a run (default 30)")
    parser.add_argument("--hlpsl", type=Path, default=ROOT / "build/hlpsl")
    arguments = parser.parse_args()
    results = [compare(peer, arguments) for peer in PEERS]
    return 0 if all(results) else 1


sys.exit(main())
