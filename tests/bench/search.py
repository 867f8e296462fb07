"""Our own searches: the library, the corpus, the papers' tables, more sessions, more threads."""

import os
from statistics import geometric_mean

from bench.runner import REPEATS, Run, Runner
from bench.table import RUN_COLUMNS, cells, count, milliseconds, row, skipped, target
from peers import corpus
from peers.corpus import ROOT, STDLIB, Case

NO_CASES = "no file is selected, or there is no corpus beside the project"


def check_all(runner: Runner, cases: list[Case], *options: str) -> dict[Case, Run]:
    selected = runner.select(cases)
    if not selected:
        skipped(NO_CASES)
        return {}
    row("", *RUN_COLUMNS)
    for case in selected:
        row(case, *cells(runner.check(case, *options)))
    runs = {case: runner.check(case, *options) for case in selected}
    total = sum(map(runner.seconds, runs.values()))
    decided = sum(run.decided for run in runs.values())
    print(f"  {decided} of {len(runs)} decided, in {milliseconds(total)} ms together")
    peak = max(run.megabytes for run in runs.values())
    target("under 200 MB", f"at most {peak:.1f} MB", peak < 200)
    return runs


def library(runner: Runner) -> None:
    """The bundled protocols, every goal decided."""
    check_all(runner, corpus.library())


def real_files(runner: Runner) -> None:
    """The corpus, up to the first attack."""
    suites = ("alicebob", "casplus", "anb", "roles", "if")
    runs = check_all(runner, corpus.suite(*suites), "--first")
    alicebob = [runs[case] for case in corpus.suite("alicebob") if case in runs]
    attacks = [runner.seconds(run) for run in alicebob if run.verdict == "attack"]
    if attacks:
        figure = f"the slowest of {len(attacks)} takes {milliseconds(max(attacks))} ms"
        target("each Alice&Bob attack under 20 ms", figure, max(attacks) < 0.02)


def rate(runner: Runner) -> None:
    """States a second in a long search, which is cut off after a few seconds."""
    search = (STDLIB / "nsl-server.hlpsl", "--untyped", "--sessions", "8", "--jobs", "1")
    row("", *RUN_COLUMNS, "states/s")
    for options in ((), ("--no-reduce", "backward"), ("--no-reduce", "all")):
        run = runner.ours("check", *search, *options, "--timeout", min(runner.timeout, 5))
        speed = round((run.states or 0) / runner.seconds(run))
        row(f"nsl-server, 8 sessions {' '.join(options)}", *cells(run), count(speed))
        figure = f"{speed:,} in {run.megabytes:.1f} MB"
        target("200,000 states a second in 50 MB", figure, speed >= 200_000 and run.megabytes < 50)


def published(runner: Runner, table: str) -> list[tuple[Case, dict[str, str]]]:
    rows = [
        (Case(STDLIB / f"{paper['name']}.hlpsl", tuple(paper["options"].split())), paper)
        for paper in corpus.read_table(ROOT / "tests/published" / table)
    ]
    return [(case, paper) for case, paper in rows if runner.select([case])]


def clark_jacob(runner: Runner) -> None:
    """Table 1 of the OFMC report, whose times are from a 1.4 GHz Pentium III."""
    row("", *RUN_COLUMNS, "report, s")
    runs = []
    for case, paper in published(runner, "ofmc.tsv"):
        runs.append(runner.check(case, "--first"))
        row(f"{paper['protocol']}: {paper['kind']}", *cells(runs[-1]), paper["seconds"])
    h530 = runner.check(Case(STDLIB / "h530.hlpsl"), "--first")
    row("H.530", *cells(h530), "1.6")
    total, found = sum(map(runner.seconds, runs)), sum(run.verdict == "attack" for run in runs)
    figure = f"{found} of {len(runs)} in {milliseconds(total)} ms"
    if runs:
        target("all attacks in under a second", figure, found == len(runs) and total < 1)
    quick = h530.verdict == "attack" and runner.seconds(h530) < 0.05
    target("H.530's in under 50 ms", f"{milliseconds(runner.seconds(h530))} ms", quick)


def sat(runner: Runner) -> None:
    """The SAT engine, and on the right Table 1 of the SAT paper (1.4 GHz)."""
    theirs = ("variables", "clauses", "encoding_seconds", "solving_seconds")
    ours = ("verdict", "variables", "clauses", *RUN_COLUMNS[2:])
    row("", *ours, "variables", "clauses", "encode, s", "solve, s")
    rows, found = published(runner, "satmc.tsv"), 0
    for case, paper in rows:
        run = runner.check(case, "--first", "--engine", "sat", "--typed")
        size = [count(run.report.get("stats", {}).get(key)) for key in theirs[:2]]
        row(paper["protocol"], run.verdict, *size, *cells(run)[2:], *(paper[key] for key in theirs))
        found += run.verdict == "attack" and runner.seconds(run) < 5 and run.megabytes < 1024
    if rows:
        target("each attack in 5 s and 1 GB", f"{found} of {len(rows)}", found == len(rows))


def decide_enough(runner: Runner, cases: list[Case], wanted: int) -> None:
    runs = check_all(runner, cases, "--first")
    decided = sum(run.decided for run in runs.values())
    if len(runs) == len(cases) > 0:
        figure = f"{decided} within {runner.timeout} s"
        target(f"{wanted} of {len(cases)} decided in 60 s each", figure, decided >= wanted)


def three_sessions(runner: Runner) -> None:
    """OFMC's examples at 3 sessions."""
    decide_enough(runner, corpus.ofmc_examples(3), 58)


def four_sessions(runner: Runner) -> None:
    """OFMC's examples at 4 sessions."""
    decide_enough(runner, corpus.ofmc_examples(4), 50)


def hard(runner: Runner) -> None:
    """The files that no other checker finishes quickly."""
    decide_enough(runner, corpus.suite("hard"), 18)


def long_searches() -> list[Case]:
    """Nearly every typed search ends in milliseconds, so these are untyped."""
    four = ("--untyped", "--sessions", "4")
    anbx = corpus.corpus_files("anb/anbx/*")
    names = ("Amended_NSCK", "Rev_3KP", "SET_Rev_v2")
    files = [STDLIB / "nsl-server.hlpsl", *(path for path in anbx if path.stem in names)]
    return [Case(file, four) for file in files]


def on_one_and_two_cores(runner: Runner, case: Case) -> tuple[Run, Run]:
    """The medians of runs that take turns, as a shared machine may lack a core for a while."""
    command = ("check", "--first", "--timeout", runner.timeout, *case.options, case.path)
    runs = [runner.ours(*command, "--jobs", n, cores=n) for _ in range(REPEATS) for n in (1, 2)]
    one, two = (sorted(runs[first::2], key=lambda run: run.wall) for first in (0, 1))
    return one[REPEATS // 2], two[REPEATS // 2]


def threads(runner: Runner) -> None:
    """Two threads against one, on long searches. By wall time."""
    if len(os.sched_getaffinity(0)) < 2:
        skipped("there is only one core")
        return
    row("", *RUN_COLUMNS, "2: wall ms", "2: cpu ms", "2: peak MB", "speed-up")
    gains = []
    for case in runner.select(long_searches()):
        one, two = on_one_and_two_cores(runner, case)
        row(case, *cells(one), *cells(two)[2:], f"{one.wall / two.wall:.2f}")
        if two.verdict != one.verdict:
            target("the same verdict", f"two threads say {two.verdict}", False)
        elif one.decided and one.wall > 1:
            gains.append(one.wall / two.wall)
    if gains:
        mean = geometric_mean(gains)
        figure = f"geometric mean {mean:.2f} on {len(gains)} searches of over a second"
        target("1.7 times one thread", figure, mean >= 1.7)
    else:
        skipped("no search that ends takes over a second")
