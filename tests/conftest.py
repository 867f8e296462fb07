import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Program:
    """The binary under test."""

    path = Path(os.environ.get("HLPSL", ROOT / "build/hlpsl"))
    sanitized = "HLPSL_SANITIZED" in os.environ

    def run(self, *arguments, stdin="", **options):
        command = [str(self.path), *map(str, arguments)]
        return subprocess.run(
            command, input=stdin, capture_output=True, text=True, timeout=300, **options
        )

    def report(self, command, *arguments, stdin=""):
        done = self.run(command, "--format", "json", *arguments, stdin=stdin)
        assert done.returncode in (0, 1, 2, 3), done.stdout + done.stderr
        return json.loads(done.stdout)

    def check(self, *arguments, stdin=""):
        return self.report("check", *arguments, stdin=stdin)


@pytest.fixture(scope="session")
def hlpsl():
    return Program()


@pytest.fixture(scope="session")
def corpus():
    folder = ROOT.parent / "shared/corpus"
    if not folder.is_dir():
        pytest.skip("no corpus beside the project")
    return folder
