"""A small client for `hlpsl lsp`, for the tests and the benchmark."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = Any
URI = "file:///protocol"


def position(text: str, offset: int) -> Json:
    """Columns count UTF-16 code units."""
    before = text[:offset].rsplit("\n", 1)[-1]
    return {"line": text.count("\n", 0, offset), "character": len(before.encode("utf-16-le")) // 2}


def offset_of(text: str, place: Json) -> int:
    lines = text.split("\n")
    units = lines[place["line"]].encode("utf-16-le")[: 2 * place["character"]]
    return sum(len(line) + 1 for line in lines[: place["line"]]) + len(units.decode("utf-16-le"))


def covered(text: str, span: Json) -> str:
    return text[offset_of(text, span["start"]) : offset_of(text, span["end"])]


def apply_edits(text: str, edits: list[Json]) -> str:
    spans = [
        (offset_of(text, e["range"]["start"]), offset_of(text, e["range"]["end"])) for e in edits
    ]
    for (start, end), edit in sorted(
        zip(spans, edits, strict=True), key=lambda p: p[0], reverse=True
    ):
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Client:
    """Edits one document, and keeps its own copy of the text."""

    def __init__(self, hlpsl: Path) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([hlpsl, "lsp"], stdin=pipe, stdout=pipe)
        self.text = ""
        self.version = 0
        self.last_id = 0
        self.notifications: list[Json] = []

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def write_frame(self, body: bytes) -> None:
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def read(self) -> Json:
        assert self.process.stdout
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: "), "the server has ended"
        assert self.process.stdout.readline() == b"\r\n"
        return json.loads(self.process.stdout.read(int(header.split()[1])))

    def wait_for(self, wanted: Callable[[Json], bool]) -> Json:
        while not wanted(message := self.read()):
            self.notifications.append(message)
        return message

    def notify(self, method: str, params: Json = None, **more: Json) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.write_frame(json.dumps(message).encode())

    def request(self, method: str, params: Json = None) -> Json:
        """Returns the whole reply."""
        self.last_id += 1
        self.notify(method, params, id=self.last_id)
        return self.wait_for(lambda message: message.get("id") == self.last_id)

    def ask(self, method: str, offset: int = 0, **params: Json) -> Json:
        """Returns the result of a request about the document, or else its error."""
        place = {"textDocument": {"uri": URI}, "position": position(self.text, offset)}
        reply = self.request(f"textDocument/{method}", place | params)
        return reply.get("result", reply.get("error"))

    def initialize(self, **options: Json) -> Json:
        reply = self.request("initialize", {"capabilities": {}, "initializationOptions": options})
        self.notify("initialized", {})
        return reply["result"]

    def diagnostics(self) -> Json:
        """Waits for the next diagnostics of the present version."""
        published = self.wait_for(lambda m: m.get("params", {}).get("version") == self.version)
        return published["params"]["diagnostics"]

    def open(self, text: str) -> Json:
        self.text = text
        self.version += 1
        document = {"uri": URI, "languageId": "hlpsl", "version": self.version, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})
        return self.diagnostics()

    def edit(self, start: int, end: int, text: str) -> Json:
        span = {"start": position(self.text, start), "end": position(self.text, end)}
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        document = {"uri": URI, "version": self.version}
        changes = [{"range": span, "text": text}]
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        return self.diagnostics()

    def save(self) -> None:
        self.notify("textDocument/didSave", {"textDocument": {"uri": URI}})

    def finish(self) -> int:
        """Returns the server's exit code."""
        self.request("shutdown")
        self.notify("exit")
        self.process.communicate()
        return self.process.returncode
