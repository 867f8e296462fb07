"""Reads the headers of stdlib/*.hlpsl. Run as a program, it prints docs/library.md."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

STDLIB = Path(__file__).resolve().parent.parent / "stdlib"

# What tests/test_library.py demands of each kind of attack.
KINDS = {
    "type flaw": "The attack is gone under `--typed`, or an agent accepts a term of another shape"
    " for a part that it cannot open.",
    "replay": "The attack stands under `--typed`, and is gone under `weak_authenticates`.",
    "short-term secret": "The attack stands under `--typed`, and is gone when the key never leaks.",
    "key compromise": "The attack stands under `--typed`, and is gone under plain `Secrecy_of`.",
    "parallel session": "One honest agent takes part twice, and no session alone has the attack.",
    "man in the middle": "The intruder relays between two honest agents, and the attack is gone"
    " when he has no session of his own.",
    "stale message": "A message of one run is accepted in another, and no session alone has the"
    " attack.",
    "impersonation": "The attack stands under `--typed`, and is gone when the intruder only"
    " listens.",
    "unread data": "Only the `confirms` goal fails: secrecy and authentication hold.",
}

INTRODUCTION = """\
# The protocol library

<!-- Made from the headers in stdlib/ by `make library-docs`. Edit those, not this page. -->

{count} protocols are built into the program: {flawed} with an attack, and {sound} that are safe.

```sh
hlpsl library                          # name, year, verdict and summary of each
hlpsl library nspk                     # the source
hlpsl library nspk | hlpsl check -     # Lowe's attack
```

A file states its own typing and bounds, so a plain `check` gives the result in its header. Each
repair is also safe, typed, at 2 symbolic sessions. `safe` speaks of the model and its bounds only.

The references credit each protocol and attack. Three were read for this library: *the OFMC report*
(Basin, Mödersheim and Viganò), *the SAT paper* (Armando and Compagna) and *the Brutus paper*
(Clarke, Jha and Marrero). The other references, and the message lists that those three do not
print, were written by a language model from its knowledge of the literature and not checked against
the originals. *Clark and Jacob, 1997* is their survey of authentication protocol literature.

## Headers

The header of a file is its test. A new file in `stdlib/` needs only a header and
`make library-docs`.

| Line | Meaning |
|---|---|
| The first | The summary that `hlpsl library` lists |
| `Year`, `Reference` | When and where the protocol and its attack were published |
| `Expect: attack (KIND)`, `Expect: safe` | The result of a plain `check` |
| `Expect OPTIONS: ...` | The result under other options |
| `Key step` | A message that the attack must contain, with no serial numbers on its values |
| `Repairs` | The flawed protocols that this one mends |

| Kind of attack | What the test demands |
|---|---|
"""


@dataclass(frozen=True)
class Expectation:
    options: tuple[str, ...]
    verdict: str
    kind: str | None

    def __str__(self) -> str:
        under = f" under `{' '.join(self.options)}`" if self.options else ""
        return (self.kind or self.verdict) + under


@dataclass(frozen=True)
class Protocol:
    name: str
    source: str
    summary: str
    fields: dict[str, str]
    paragraphs: list[str]

    @property
    def repairs(self) -> list[str]:
        return self.fields.get("Repairs", "").replace(",", " ").split()

    @property
    def expectations(self) -> list[Expectation]:
        found = []
        for label, value in self.fields.items():
            word, *options = label.split()
            if word == "Expect":
                verdict, _, kind = value.removesuffix(")").partition(" (")
                found.append(Expectation(tuple(options), verdict, kind or None))
        return found


def read_protocol(path: Path) -> Protocol:
    source = path.read_text()
    header = re.sub(r"(?m)^% ?", "", source.partition("\n\n")[0])
    summary, fields, *paragraphs = header.split("\n\n")
    pairs = (line.partition(": ") for line in re.sub(r"\n +", " ", fields).splitlines())
    return Protocol(
        path.stem,
        source,
        summary,
        {label: value for label, _, value in pairs},
        [" ".join(paragraph.split()) for paragraph in paragraphs],
    )


def read_library() -> list[Protocol]:
    return sorted(map(read_protocol, STDLIB.glob("*.hlpsl")), key=lambda protocol: protocol.name)


def links(names: list[str]) -> str:
    return ", ".join(f"[{name}](#{name})" for name in names)


def overview_row(protocol: Protocol, library: list[Protocol]) -> str:
    results = "; ".join(map(str, protocol.expectations))
    repairs = links([other.name for other in library if protocol.name in other.repairs])
    return f"| {links([protocol.name])} | {protocol.fields['Year']} | {results} | {repairs} |\n"


def entry(protocol: Protocol) -> str:
    opening = f"{protocol.summary} ([source](../stdlib/{protocol.name}.hlpsl))."
    closing = f"Reference: {protocol.fields['Reference']}."
    paragraphs = [f"{opening} {closing}", *protocol.paragraphs]
    filled = (textwrap.fill(paragraph, 100, break_on_hyphens=False) for paragraph in paragraphs)
    return f"\n### {protocol.name}\n\n" + "\n\n".join(filled) + "\n"


def manual_page(library: list[Protocol]) -> str:
    flawed = sum(protocol.expectations[0].verdict == "attack" for protocol in library)
    return "".join(
        [
            INTRODUCTION.format(count=len(library), flawed=flawed, sound=len(library) - flawed),
            *(f"| {kind} | {demand} |\n" for kind, demand in KINDS.items()),
            "\n## Results\n\n| Protocol | Year | Attack, or safe | Repair |\n|---|---|---|---|\n",
            *(overview_row(protocol, library) for protocol in library),
            "\n## The protocols\n",
            *map(entry, library),
        ]
    )


if __name__ == "__main__":
    print(manual_page(read_library()), end="")
