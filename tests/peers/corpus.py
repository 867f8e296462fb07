"""The protocol files that the comparisons and the benchmarks run on."""

import csv
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORPUS = ROOT.parent / "shared/corpus"
STDLIB = ROOT / "stdlib"


@dataclass(frozen=True)
class Case:
    path: Path
    options: tuple[str, ...] = ()

    @property
    def file(self) -> str:
        base = CORPUS if self.path.is_relative_to(CORPUS) else ROOT
        return str(self.path.relative_to(base))

    def __str__(self) -> str:
        return " ".join([self.file, *self.options])


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def suite(*names: str) -> list[Case]:
    """The corpus's rows of these suites; none where there is no corpus."""
    if not CORPUS.is_dir():
        return []
    rows = read_table(CORPUS / "expected.tsv")
    return [
        Case(CORPUS / row["file"], tuple(row["options"].split()))
        for row in rows
        if row["suite"] in names
    ]


def corpus_files(pattern: str = "*/**/*") -> list[Path]:
    return sorted(path for path in CORPUS.glob(pattern) if path.is_file())


def ofmc_examples(sessions: int) -> list[Case]:
    return [Case(path, ("--sessions", str(sessions))) for path in corpus_files("anb/ofmc/*")]


def library() -> list[Case]:
    return [Case(path) for path in sorted(STDLIB.glob("*.hlpsl"))]
