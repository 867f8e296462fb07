"""The program among others: terminals, signals, pipes, full disks and scarce memory."""

import json
import os
import pty
import resource
import signal
import subprocess

import pytest

from samples import ENDLESS, RELAY, REPAIRED_ANB


def limited(kind, most):
    return lambda: resource.setrlimit(kind, (most, most))


class Terminal:
    """The program, with standard error on a pseudo-terminal; standard output too by default."""

    def __init__(self, hlpsl, *words, stdout=None, **variables):
        self.reader, writer = pty.openpty()
        self.shown = b""
        self.process = subprocess.Popen(
            [hlpsl.path, *words],
            stdout=stdout or writer,
            stderr=writer,
            env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        os.close(writer)

    def read(self, until=None):
        try:
            while not (until and until in self.shown):
                self.shown += os.read(self.reader, 4096)
        except OSError:  # the program has closed its end
            os.close(self.reader)
            self.process.wait()
        return self.shown.decode()


@pytest.fixture
def endless(tmp_path):
    (tmp_path / "p.AnB").write_text(REPAIRED_ANB)
    return ["check", *ENDLESS, "--timeout=100", tmp_path / "p.AnB"]


def test_colour_only_on_a_terminal_and_not_against_no_color(hlpsl):
    assert "\x1b[1;31m" in Terminal(hlpsl, "check", RELAY).read()
    assert "\x1b" not in Terminal(hlpsl, "check", RELAY, NO_COLOR="1").read()
    assert "\x1b" not in hlpsl.run("check", RELAY).stdout


@pytest.mark.parametrize(
    "words",
    [
        ["check"],
        ["check", "--format=json"],
        ["check", "--format=html"],
        ["compile"],
        ["fmt", "--output=-"],
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("slip", ["", "\x1b[2J\x07"], ids=["valid", "invalid"])
def test_control_characters_never_reach_the_terminal(hlpsl, tmp_path, words, slip):
    controls = "\x1b]0;title\x07\x08\x7f\x9b\u202e"
    path = tmp_path / f"{controls}.hlpsl"
    path.write_text(
        RELAY.read_text().replace("3. A -> B: {Nb}Kb", f"3. A → B: {{Nb}}Kb {slip}% {controls}")
    )
    shown = Terminal(hlpsl, *words, path, NO_COLOR="1").read()
    assert "title" in shown
    assert set(shown) & set("\x1b\x07\x08\x7f\x9b\u202e") == set()


def test_progress_shows_and_ctrl_c_reports_what_is_known(hlpsl, endless):
    terminal = Terminal(hlpsl, *endless, RELAY, "--format=json", stdout=subprocess.PIPE)
    shown = terminal.read(until=b" goals")
    assert "12 symbolic sessions, typed: depth " in shown
    assert " states, 0/1 goals" in shown
    terminal.process.send_signal(signal.SIGINT)
    output, _ = terminal.process.communicate()
    assert terminal.read().endswith("\r\x1b[K")
    assert terminal.process.returncode == 3
    reasons = [json.loads(line)["goals"][0]["reason"] for line in output.splitlines()]
    assert reasons == ["the search was interrupted"] * 2


def test_a_killed_run_leaves_no_file(hlpsl, endless, tmp_path):
    terminal = Terminal(hlpsl, *endless, "-o", tmp_path / "report")
    terminal.read(until=b" goals")
    terminal.process.terminate()
    terminal.read()
    assert [path.name for path in tmp_path.iterdir()] == ["p.AnB"]


def test_output_replaces_the_file_behind_a_link_and_keeps_its_mode(hlpsl, tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    done = hlpsl.run("compile", "-o", link, RELAY)
    assert (done.returncode, done.stdout) == (0, "")
    assert real.read_text() == hlpsl.run("compile", RELAY).stdout
    assert (link.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o640)


@pytest.mark.parametrize(
    ("text", "limit", "words"),
    [("Protocol", None, "error: "), (RELAY.read_text(), 100, "cannot write to")],
    ids=["bad input", "no room"],
)
@pytest.mark.parametrize("command", ["compile", "check"])
def test_a_failure_leaves_the_old_output(hlpsl, tmp_path, command, text, limit, words):
    path = tmp_path / "out"
    path.write_text("old")
    setup = limited(resource.RLIMIT_FSIZE, limit) if limit else None
    done = hlpsl.run(command, "-o", path, "-", stdin=text, preexec_fn=setup)
    assert done.returncode == 2
    assert words in done.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out", "old")]


def test_output_never_replaces_the_input(hlpsl, tmp_path):
    path = tmp_path / "p.if"
    path.write_text(RELAY.read_text())
    assert hlpsl.run("compile", path, "-o", path).returncode == 2
    assert hlpsl.run("hlpsl2if", path).returncode == 2
    assert path.read_text() == RELAY.read_text()


@pytest.mark.parametrize("words", [["check", RELAY], ["compile", RELAY], ["library"], ["--help"]])
def test_a_full_disk_or_a_closed_pipe(hlpsl, words):
    reader, closed_pipe = os.pipe()
    os.close(reader)
    full_disk = os.open("/dev/full", os.O_WRONLY)
    for descriptor, cause in ((closed_pipe, b"Broken pipe"), (full_disk, b"No space left")):
        done = subprocess.run([hlpsl.path, *words], stdout=descriptor, stderr=subprocess.PIPE)
        os.close(descriptor)
        assert done.returncode == 2
        assert b"cannot write to standard output: " + cause in done.stderr


def test_a_failed_allocation(hlpsl, tmp_path):
    if hlpsl.sanitized:
        pytest.skip("sanitizers need a large address space")
    path = tmp_path / "out"
    path.write_text("old")
    text, setup = RELAY.read_text().ljust(16 << 20), limited(resource.RLIMIT_AS, 32 << 20)
    done = hlpsl.run("compile", "-o", path, "-", stdin=text, preexec_fn=setup)
    assert done.returncode == 4
    assert "out of memory" in done.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out", "old")]
