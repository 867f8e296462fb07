"""Drives headless Neovim with the configuration that docs/editors.md shows."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

TESTS = Path(__file__).parent

# Each has the undeclared name `Nx` where `Na` belongs, and is laid out well but for its `\t`s.
FILES = {
    "p.hlpsl": """\
Protocol P;
Identifiers
  A, B: role;
  Na: nonce;
  K: symmetric_key;
Knowledge
  A: B, K;
  B: A, K;
Messages
  1. A -> B: \t{Na}K
  2. B -> A: \t{Nx, B}K  % 🔑
Goal Secrecy_of Na;
""",
    "p.AnB": """\
Protocol: P
Types:
  Agent A, B;
  Number Na;
  Symmetric_key K
Knowledge:
  A: A, B;
  B: A, B
Actions:
  A *->* B: \tK, Na
  B ->   A: \t{|Na|}K
Goals:
  Nx secret between A, B
""",
    "roles.hlpsl": """\
role alice(A: agent, K: symmetric_key, Snd, Rcv: channel(dy))
played_by A
def=
  local Na: text
  transition
    1. Rcv(start) \t=|>
       Na' := new()
       /\\ Snd({Nx'}_K)
       /\\ secret(Na', na, {A})
end role

role environment()
def=
  local Snd, Rcv: channel(dy)
  const a: agent,
        k: symmetric_key,
        na: protocol_id
  composition
    alice(a, k, Snd, Rcv)
end role

goal
  secrecy_of na
end goal

environment()
""",
}


@pytest.fixture
def home(hlpsl, tmp_path):
    if not shutil.which("nvim"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Neovim is not installed")
    page = (TESTS.parent / "docs/editors.md").read_text()
    (tmp_path / ".config/nvim").mkdir(parents=True)
    (tmp_path / ".config/nvim/init.lua").write_text(re.search("```lua\n(.*?)```", page, re.S)[1])
    (tmp_path / "src/hlpsl").mkdir(parents=True)
    (tmp_path / "src/hlpsl/build").symlink_to(hlpsl.path.parent)
    return tmp_path


@pytest.mark.parametrize("name", FILES)
def test_editing(hlpsl, home, name):
    text = FILES[name]
    (home / name).write_text(text)
    done = subprocess.run(
        ["nvim", "--headless", name, "-c", f"luafile {TESTS / 'editors/neovim.lua'}"],
        cwd=home,
        env={"HOME": str(home), "PATH": f"{hlpsl.path.parent}:{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.stderr == ""
    seen = json.loads(done.stdout)
    assert "failure" not in seen, seen["failure"]

    captures = {tuple(capture) for capture in seen["captures"]}
    assert {("A", "type"), ("K", "constant"), ("Na", "string.special")} <= captures
    assert any(word.lower().startswith("secre") for word, kind in captures if kind == "attribute")
    assert (("Na", "property") in captures) == (name == "roles.hlpsl")

    [(row, line)] = [(row, line) for row, line in enumerate(text.splitlines()) if "Nx" in line]
    assert seen["error"] == [row, line.index("Nx"), line.index("Nx") + 2]
    assert seen["renamed"] == re.sub(r"\bN[ax]\b", "Fresh", text)
    assert seen["formatted"] == seen["renamed"].replace("\t", "")
