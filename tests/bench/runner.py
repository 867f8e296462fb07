"""Runs whole processes on a fixed number of cores, and measures them."""

import json
import os
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from peers.corpus import Case
from peers.tools import AS_A_PEER_SAYS, peer_states, peer_verdict

SHORT_RUN = 0.1  # seconds; such a run is repeated, and the median taken
REPEATS = 5
GRACE = 10  # seconds past our own --timeout


@dataclass(frozen=True)
class Run:
    wall: float
    cpu: float
    megabytes: float
    timed_out: bool
    output: str
    verdict: str = ""
    states: int | None = None
    report: dict[str, Any] = field(default_factory=dict)

    @property
    def decided(self) -> bool:
        return self.verdict in AS_A_PEER_SAYS


@dataclass
class Runner:
    build: Path
    folder: Path  # for scratch files
    timeout: int
    match: str
    clock: str  # the one that ratios and targets go by: wall or cpu
    checked: dict[tuple[Case, tuple[str, ...]], Run] = field(default_factory=dict)

    @property
    def hlpsl(self) -> Path:
        return self.build / "hlpsl"

    def select(self, cases: Iterable[Case]) -> list[Case]:
        return [case for case in cases if self.match in str(case)]

    def seconds(self, run: Run) -> float:
        return run.cpu if self.clock == "cpu" else run.wall

    def once(self, command: Sequence[object], timeout: int, cores: int) -> Run:
        available = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(available)[-cores:])
        try:
            done = subprocess.run(
                [str(word) for word in (self.build / "tests/bench/measure", timeout, *command)],
                capture_output=True,
                check=True,
                cwd=self.folder,
            )
        finally:
            os.sched_setaffinity(0, available)
        wall, cpu, kilobytes, timed_out = map(float, done.stderr.split())
        output = done.stdout.decode(errors="replace")
        return Run(wall, cpu, kilobytes / 1024, bool(timed_out), output)

    def measure(self, command: Sequence[object], timeout: int, cores: int = 1) -> Run:
        runs = [self.once(command, timeout, cores)]
        if runs[0].cpu < SHORT_RUN:
            runs += [self.once(command, timeout, cores) for _ in range(REPEATS - 1)]
        return sorted(runs, key=self.seconds)[len(runs) // 2]

    def ours(self, *arguments: object, cores: int = 1) -> Run:
        run = self.measure(
            [self.hlpsl, *arguments, "--format", "json"], self.timeout + GRACE, cores
        )
        lines = [line for line in run.output.splitlines() if line.startswith("{")]
        if not lines:
            return replace(run, verdict="hung" if run.timed_out else "crashed")
        report = json.loads(lines[0])
        states = report.get("stats", {}).get("states")
        return replace(run, verdict=report.get("verdict", ""), states=states, report=report)

    def check(self, case: Case, *options: str) -> Run:
        """Sections that need the same search share one run of it."""
        key = (case, options)
        if key not in self.checked:
            limits = ("--jobs", 1, "--timeout", self.timeout)
            self.checked[key] = self.ours("check", *limits, *case.options, *options, case.path)
        return self.checked[key]

    def theirs(self, command: Sequence[object]) -> Run:
        run = self.measure(command, self.timeout)
        verdict = "timeout" if run.timed_out else peer_verdict(run.output)
        return replace(run, verdict=verdict, states=peer_states(run.output))
