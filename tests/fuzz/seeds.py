"""Usage: seeds.py HLPSL FOLDER [PROTOCOLS...]

Writes first inputs for each fuzz target into FOLDER/TARGET, from the protocols under the given
folders.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

LARGEST_SEED = 12_000
NSPK = Path("stdlib/nspk.hlpsl")
REQUESTS = (
    "hover definition references prepareRename rename completion codeAction formatting "
    "documentSymbol documentHighlight semanticTokens/full"
).split()


def run(*command: str | Path) -> bytes:
    return subprocess.run(command, capture_output=True, check=False).stdout


def reports(hlpsl: str) -> Iterator[bytes]:
    check = (hlpsl, "check", "--format", "json", str(NSPK))
    yield run(*check)
    yield run(*check, "--sessions", "2", "--typed", "--first")
    yield run(*check, "--shard", "1/2") + run(*check, "--shard", "2/2")


def session(text: str) -> list[bytes]:
    document = {"uri": "file:///seed", "version": 1}
    position = {"line": text.count("\n") // 2, "character": 5}
    span = {"start": position, "end": position}
    place = {"textDocument": document, "position": position, "range": span, "newName": "Z"}
    change = {"textDocument": document, "contentChanges": [{"range": span, "text": "x"}]}
    messages: list[dict[str, object]] = [
        {"id": 0, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "textDocument/didOpen", "params": {"textDocument": {**document, "text": text}}},
        *({"id": 1, "method": f"textDocument/{name}", "params": place} for name in REQUESTS),
        {"method": "textDocument/didChange", "params": change},
        {"method": "textDocument/didClose", "params": {"textDocument": document}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    return [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages]


def seeds(hlpsl: str, paths: list[Path]) -> Iterator[tuple[str, bytes]]:
    opened = set()
    for path in paths:
        notation = json.loads(run(hlpsl, "lint", "--format", "json", path)).get("notation")
        content = path.read_bytes()
        if not notation:
            continue
        yield notation, content
        yield "engines", content
        if notation != "if":
            yield "if", run(hlpsl, "compile", "--sessions", "1", path)
        if notation not in opened:
            opened.add(notation)
            messages = session(content.decode(errors="replace"))
            yield "lsp", b"\n".join(messages)
            yield "lsp", b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(m), m) for m in messages)
    for report in reports(hlpsl):
        yield "report", report


def main() -> None:
    hlpsl, folder, *sources = sys.argv[1:]
    paths = sorted(path for source in sources for path in Path(source).rglob("*") if path.is_file())
    for number, (target, content) in enumerate(seeds(hlpsl, paths)):
        Path(folder, target).mkdir(parents=True, exist_ok=True)
        if len(content) <= LARGEST_SEED:
            Path(folder, target, f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    main()
