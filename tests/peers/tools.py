"""How to run each of the other checkers, and how to read its answer."""

import json
import os
import re
import resource
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from peers.corpus import Case

# The others cannot tell `safe` from `vacuous`.
AS_A_PEER_SAYS = {"attack": "attack", "safe": "none", "vacuous": "none"}


@dataclass(frozen=True)
class Peer:
    name: str
    variable: str  # of the environment: holds the path of the program
    flavour: str  # for `compile --to`
    options: tuple[str, ...] = ()  # `{firings}` is how often a rule may fire in one instance

    @property
    def path(self) -> str:
        return os.environ.get(self.variable, "")

    @property
    def absence(self) -> str:
        return f"skipped: set {self.variable} to the path of {self.name}"

    def command(self, file: Path, firings: int) -> list[str]:
        return [self.path, str(file), *(word.format(firings=firings) for word in self.options)]


OFMC = Peer("OFMC 2024", "OFMC", "ofmc")
CL_ATSE = Peer("CL-AtSe", "CL_ATSE", "if", ("--if", "--nb", "{firings}"))
OFMC_2006 = Peer("OFMC 2006", "OFMC_2006", "if")
PEERS = (OFMC, CL_ATSE, OFMC_2006)


def peer_verdict(output: str) -> str:
    # CL-AtSe drops a goal that it has proved while simplifying, and may be left with none.
    if re.search(r"NO_ATTACK_FOUND|SUMMARY\s+SAFE|No goal were found", output):
        return "none"
    return "attack" if "ATTACK_FOUND" in output else "refused"


def peer_states(output: str) -> int | None:
    found = re.search(r"(?:visitedNodes:|REACHED) (\d+)", output)
    return int(found[1]) if found else None


def our_verdict(hlpsl: Path, case: Case, timeout: int) -> str:
    options = ["--first", "--format", "json", "--timeout", str(timeout), *case.options]
    done = subprocess.run([str(hlpsl), "check", *options, str(case.path)], capture_output=True)
    return str(json.loads(done.stdout)["verdict"])


def ask_peer(hlpsl: Path, peer: Peer, case: Case, timeout: int) -> str:
    """The peer's verdict on our IF for the case: attack, none, refused, warned or timeout.

    The time limit is on processor time, so that a busy machine hides no difference.
    """
    command = [str(hlpsl), "compile", "--to", peer.flavour, *case.options, str(case.path)]
    compiled = subprocess.run(command, capture_output=True, check=True, text=True)
    text = compiled.stdout
    firings = re.findall(r"\bfirings\((\d+)\)", text)[0]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "problem.if")
        file.write_text(text)
        done = subprocess.run(
            peer.command(file, int(firings)),
            capture_output=True,
            cwd=folder,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (timeout, timeout)),
        )
    if done.returncode == -signal.SIGKILL:
        return "timeout"
    verdict = peer_verdict((done.stdout + done.stderr).decode(errors="replace"))
    foretold = re.search(rf"may differ: .*{peer.name}.* refuses? ", compiled.stderr)
    return "warned" if verdict == "refused" and foretold else verdict
