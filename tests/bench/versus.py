"""Side by side with OFMC 2024 and CL-AtSe, at the same bounds and up to the first attack."""

import os
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from bench.runner import Run, Runner
from bench.search import NO_CASES
from bench.table import RUN_COLUMNS, cells, row, skipped, target
from peers import corpus
from peers.corpus import Case
from peers.tools import AS_A_PEER_SAYS, CL_ATSE, OFMC, Peer

RUNS = 2


@dataclass(frozen=True)
class Race:
    case: Case
    ours: Run
    theirs: Run
    their_seconds: float
    ratio: float

    @property
    def counts(self) -> bool:
        """Where the peer ran out of time, the ratio is a lower bound."""
        return self.ours.decided and self.theirs.verdict in (
            "timeout",
            AS_A_PEER_SAYS[self.ours.verdict],
        )


def race(
    runner: Runner, peer: Peer, cases: list[Case], command: Callable[[Case], Sequence[object]]
) -> list[Race]:
    cases = runner.select(cases)
    if not peer.path:
        print(f"  {peer.absence}")
        return []
    if not cases:
        skipped(NO_CASES)
        return []
    row(f"hlpsl, then {peer.name}", *RUN_COLUMNS, *RUN_COLUMNS, "ratio")
    races = []
    for case in cases:
        ours, theirs = runner.check(case, "--first"), runner.theirs(command(case))
        seconds = runner.seconds(theirs)
        races.append(Race(case, ours, theirs, seconds, seconds / runner.seconds(ours)))
        ratio = f"{'>' if theirs.timed_out else ''}{races[-1].ratio:,.1f}"
        row(case, *cells(ours), *cells(theirs), ratio if races[-1].counts else "-")
    return races


def summarise(races: list[Race], threshold: float, wanted_mean: int) -> list[Race]:
    """Prints the means over the races that take the peer longer than `threshold`."""
    for left_out in (race for race in races if not race.counts):
        print(f"  left out: {left_out.case}: {left_out.ours.verdict}, {left_out.theirs.verdict}")
    slow = [
        race
        for race in races
        if race.counts and (race.their_seconds > threshold or race.theirs.timed_out)
    ]
    groups = {
        "attacks": [race for race in slow if race.ours.verdict == "attack"],
        "whole searches": [race for race in slow if race.ours.verdict != "attack"],
        "finished by both": [race for race in slow if not race.theirs.timed_out],
    }
    for name, group in groups.items():
        if group:
            mean = geometric_mean(race.ratio for race in group)
            print(f"  over {threshold} s, {name}: geometric mean {mean:,.1f} on {len(group)} files")
    if slow:
        mean = geometric_mean(race.ratio for race in slow)
        figure = f"geometric mean {mean:,.1f} on {len(slow)} files"
        target(f"{wanted_mean} times faster", figure, mean >= wanted_mean)
    return slow


def lowest_ratio(races: list[Race], wanted: int, what: str) -> None:
    if races:
        worst = min(races, key=lambda race: race.ratio)
        below = sum(race.ratio < wanted for race in races)
        target(what, f"{below} below; the lowest is {worst.ratio:.1f}, {worst.case}", not below)


def ofmc(runner: Runner) -> None:
    """OFMC 2024 on its own examples at 2 sessions, typed."""
    cases = corpus.ofmc_examples(2)
    races = race(runner, OFMC, cases, lambda case: [OFMC.path, case.path, "--numSess", 2])
    lowest_ratio(summarise(races, 1, 300), 50, "none under 50 times")


def translate(runner: Runner, case: Case) -> Path:
    """By hlpsl2if ($HLPSL2IF, or beside CL-AtSe) if it takes the file, else by us."""
    translator = Path(os.environ.get("HLPSL2IF", Path(CL_ATSE.path).with_name("hlpsl2if")))
    text = b""
    if translator.is_file():
        command = [str(translator), "--stdout", "--nowarnings", str(case.path)]
        text = subprocess.run(command, capture_output=True, cwd=runner.folder).stdout
    if b"section attack_states" not in text:
        command = [str(runner.hlpsl), "compile", str(case.path)]
        text = subprocess.run(command, capture_output=True).stdout
    file = runner.folder / "problem.if"
    file.write_bytes(text)
    return file


def cl_atse(runner: Runner) -> None:
    """CL-AtSe on the AVISPA library, typed. Our time includes translation; its time does not."""
    cases = [Case(path, ("--runs", str(RUNS))) for path in corpus.corpus_files("roles/library/*")]
    races = race(runner, CL_ATSE, cases, lambda c: CL_ATSE.command(translate(runner, c), RUNS))
    summarise(races, 0.2, 10)
    finished = [race for race in races if race.counts or race.theirs.verdict in ("attack", "none")]
    lowest_ratio(finished, 1, "no file slower")
