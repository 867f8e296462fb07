"""What each reduction buys: the same searches with it and without it."""

from bench.runner import Run, Runner
from bench.table import count, row
from peers import corpus
from peers.corpus import ROOT, Case

SECONDS = 1  # for one search
# Each reduction, and those that must be off for it to have work to do.
REDUCTIONS = {
    "backward": (),
    "differentiation": ("backward",),
    "symmetry": (),
    "subsumption": (),
    "lookahead": (),
    "span": (),
    "foresight": (),
}


def search_without(runner: Runner, cases: list[Case], names: tuple[str, ...]) -> list[Run]:
    switches = [word for name in names for word in ("--no-reduce", name)]
    options = ("--jobs", "1", "--timeout", SECONDS, *switches)
    return [runner.ours("check", *options, case.path) for case in cases]


def is_finished(run: Run) -> bool:
    return run.decided and all(goal["verdict"] != "unknown" for goal in run.report["goals"])


def reductions(runner: Runner) -> None:
    """The library and twenty sums, a second each. States count where both searches finish."""
    cases = runner.select([*corpus.library(), Case(ROOT / "tests/cases/engine/many-sums.if")])
    runs = {names: search_without(runner, cases, names) for names in set(REDUCTIONS.values())}
    row("without", "now cut", "states", "before", "ratio", "most", "in")
    for name, others in REDUCTIONS.items():
        before = runs[others]
        after = runs.get((*others, name)) or search_without(runner, cases, (*others, name))
        finished = [
            (on.states or 1, off.states or 1, case)
            for on, off, case in zip(before, after, cases, strict=True)
            if is_finished(on) and is_finished(off)
        ]
        if not finished:
            continue
        cut = sum(map(is_finished, before)) - len(finished)
        few, many = sum(on for on, _, _ in finished), sum(off for _, off, _ in finished)
        on, off, case = max(finished, key=lambda search: search[1] / search[0])
        ratios = f"{many / few:,.1f}", f"{off / on:,.1f}"
        row(name, cut, count(many), count(few), *ratios, case.path.stem)
