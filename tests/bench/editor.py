"""How soon the language server answers an edit, and whether its memory grows."""

import re
import statistics
import time
from pathlib import Path

from lsp_client import Client

EDITS = 10_000
WARM_UP = 1_000


def resident_kilobytes(process: int) -> int:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0])


def measure_editor(hlpsl: Path, file: Path) -> None:
    """Types a space and takes it back, line by line: each version passes the whole front end."""
    client = Client(hlpsl)
    client.initialize()
    client.open(file.read_text(errors="replace"))
    places = [match.start() for match in re.finditer("\n", client.text)]
    milliseconds, early = [], 0
    for count in range(EDITS):
        place = places[count // 2 % len(places)]
        start = time.perf_counter()
        client.edit(place, place + count % 2, "" if count % 2 else " ")
        milliseconds.append(1000 * (time.perf_counter() - start))
        if count + 1 == WARM_UP:
            early = resident_kilobytes(client.process.pid)
    late = resident_kilobytes(client.process.pid)
    client.finish()
    print(f"{file.name}, {file.stat().st_size:,} bytes, {EDITS:,} edits")
    print(
        f"edit to diagnostics: median {statistics.median(milliseconds):.1f} ms, "
        f"99th percentile {statistics.quantiles(milliseconds, n=100)[98]:.1f} ms, "
        f"slowest {max(milliseconds):.1f} ms"
    )
    print(f"memory: {early:,} kB after {WARM_UP:,} edits, {late:,} kB after {EDITS:,}")
