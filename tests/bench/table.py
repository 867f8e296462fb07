"""Tables that print a row as soon as it is measured."""

from bench.runner import Run

NAME_WIDTH = 54
RUN_COLUMNS = ("verdict", "states", "wall ms", "cpu ms", "peak MB")


def row(name: object, *cells: object) -> None:
    text = str(name)
    if len(text) > NAME_WIDTH:
        text = "..." + text[3 - NAME_WIDTH :]
    print(f"{text:{NAME_WIDTH}}" + "".join(f" {cell!s:>10}" for cell in cells), flush=True)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.1f}"


def count(number: int | None) -> str:
    return "-" if number is None else f"{number:,}"


def cost(run: Run) -> tuple[str, ...]:
    return milliseconds(run.wall), milliseconds(run.cpu), f"{run.megabytes:.1f}"


def cells(run: Run) -> tuple[str, ...]:
    return run.verdict, count(run.states), *cost(run)


def target(what: str, figure: str, holds: bool) -> None:
    print(f"  {'held  ' if holds else 'MISSED'} {what}: {figure}", flush=True)


def skipped(why: str) -> None:
    print(f"  skipped: {why}")
