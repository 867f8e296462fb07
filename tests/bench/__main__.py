"""Whole processes on one core each, with the median of five runs where a run is short.

The other checkers are found through the variables OFMC and CL_ATSE.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from bench import front_end, reductions, search, versus
from bench.runner import Runner

SECTIONS: dict[str, Callable[[Runner], None]] = {
    "library": search.library,
    "clark-jacob": search.clark_jacob,
    "sat": search.sat,
    "rate": search.rate,
    "reductions": reductions.reductions,
    "lint": front_end.lint,
    "editor": front_end.editor,
    "scaling": front_end.scaling,
    "corpus": search.real_files,
    "ofmc": versus.ofmc,
    "cl-atse": versus.cl_atse,
    "three": search.three_sessions,
    "four": search.four_sessions,
    "hard": search.hard,
    "threads": search.threads,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench",
        description=__doc__,
        epilog="sections:\n" + "\n".join(f"  {n:12} {s.__doc__}" for n, s in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", help="default: all")
    parser.add_argument("--match", default="", help="a piece of the paths to measure")
    parser.add_argument("--timeout", type=int, default=60, help="seconds a run (default 60)")
    parser.add_argument(
        "--clock",
        choices=("wall", "cpu"),
        default="wall",
        help="what ratios and targets go by; cpu is steadier on a busy machine",
    )
    parser.add_argument("--build", type=Path, default=Path("build"))
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section `{name}`; there are {', '.join(SECTIONS)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory() as folder:
        build = arguments.build.resolve()
        runner = Runner(build, Path(folder), arguments.timeout, arguments.match, arguments.clock)
        for name in arguments.sections or SECTIONS:
            print(f"\n{name}: {SECTIONS[name].__doc__}", flush=True)
            SECTIONS[name](runner)


main()
