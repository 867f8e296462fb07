"""Runs the commands that the manual shows, and compares what they print.

Each page gets a scratch folder. In a `console` block, a line that starts with `$ ` is a command,
the lines below it are its output, and a line `...` stands for any lines. Two comments take part:

    <!-- file: NAME -->      the next block is written to NAME
    <!-- run: COMMAND -->    a command that the page does not show, and that must succeed

With UPDATE_DOCS=1, an output that differs is written into the page.
"""

import os
import re
import subprocess

import pytest

from samples import ROOT

PAGES = ["README.md", "docs/tutorial.md", "docs/cli.md", "docs/diagnostics.md"]
PART = re.compile(
    r"^<!-- run: (?P<hidden>.*?) -->$"
    r"|^(?:<!-- file: (?P<name>\S+) -->\n+)?```(?P<language>\w*)\n(?P<body>.*?)^```$",
    re.M | re.S,
)


def shell(command, folder):
    environment = {**os.environ, "PATH": f"{folder / 'build'}:{os.environ['PATH']}"}
    return subprocess.run(
        ["bash", "-c", f"exec 2>&1; {command}"],
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
        timeout=300,
    )


def compare(page, command, shown, folder):
    printed = shell(command, folder).stdout
    pattern = "".join(
        r"(?:.*\n)*?" if line == "...\n" else re.escape(line) for line in shown.splitlines(True)
    )
    if re.fullmatch(pattern, printed):
        return
    if "UPDATE_DOCS" not in os.environ:
        assert printed == shown, command
    page.write_text(page.read_text().replace(f"$ {command}\n{shown}", f"$ {command}\n{printed}"))


@pytest.mark.parametrize("page", PAGES)
def test_commands_print_what_the_page_shows(hlpsl, tmp_path, page):
    (tmp_path / "build").mkdir()
    (tmp_path / "build/hlpsl").symlink_to(hlpsl.path)
    for folder in ("stdlib", "docs"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    commands = 0
    for part in PART.finditer((ROOT / page).read_text()):
        if part["hidden"]:
            done = shell(part["hidden"], tmp_path)
            assert done.returncode == 0, part["hidden"] + "\n" + done.stdout
        elif part["name"]:
            (tmp_path / part["name"]).write_text(part["body"])
        elif part["language"] == "console":
            for entry in re.split(r"^\$ ", part["body"], flags=re.M)[1:]:
                command, _, shown = entry.partition("\n")
                compare(ROOT / page, command, shown, tmp_path)
                commands += 1
    assert commands, "the page shows no command"


def codes_in_the_source():
    """Each string after a severity, or first in a call of a function that takes a `code`."""
    folders = ("base", "grammars", "hlpsl", "ifgen", "checker", "cli")
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.[chy]")]
    source = "\n".join(path.read_text() for path in paths)
    reporters = set(re.findall(r"(\w+)\([^();]*const char \*code\b", source))
    call = rf'\b(?:{"|".join(reporters)})\([^;"]*'
    return set(re.findall(rf'(?:{call}|(?:ERROR|WARNING|NOTE),\s*)"([a-z]+(?:-[a-z]+)*)"', source))


def test_every_diagnostic_code_has_a_row_in_the_manual():
    manual = "\n".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    codes = codes_in_the_source()
    assert {"syntax", "not-text", "cannot-build", "stuck-step"} <= codes
    assert codes - set(re.findall(r"^\| `([a-z-]+)` ", manual, re.M)) == set()


def test_links_between_pages_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
        for target in re.findall(r"\]\(([^):#]+)[)#]", prose):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
