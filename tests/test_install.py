"""Each way to install gives a program that finds the NSPK attack from another folder."""

import json
import os
import re
import shutil
import subprocess

import pytest

from conftest import ROOT, Program

pytestmark = pytest.mark.skipif(Program.sanitized, reason="builds its own binaries")
MANUAL = Program.path.parent / "manual"
INSTALLED = {
    "bin/hlpsl",
    "bin/hlpsl2if",
    "share/man/man1/hlpsl.1",
    "share/man/man1/hlpsl2if.1",
    "share/bash-completion/completions/hlpsl",
    "share/bash-completion/completions/hlpsl2if",
    "share/zsh/site-functions/_hlpsl",
    "share/fish/vendor_completions.d/hlpsl.fish",
    "share/fish/vendor_completions.d/hlpsl2if.fish",
}


def need(tool):
    if not shutil.which(tool):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")


def run(*command, cwd=None, path=None, stdin=""):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}
    if path:
        environment["PATH"] = f"{path}:{environment['PATH']}"
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment,
        input=stdin,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def make(folder, *arguments, path=None):
    quick = ("OPTIMISE=-O0", "BUILD=build", f"-j{os.cpu_count()}")
    run("make", "-s", *quick, *arguments, cwd=folder, path=path)


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def assert_finds_attack(prefix, elsewhere):
    program = prefix / "bin/hlpsl"
    (elsewhere / "p.hlpsl").write_text(run(program, "library", "nspk", cwd=elsewhere))
    done = subprocess.run(
        [program, "check", "--format", "json", "p.hlpsl"], cwd=elsewhere, capture_output=True
    )
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (1, "attack")
    assert "section rules" in run(prefix / "bin/hlpsl2if", "--stdout", "p.hlpsl", cwd=elsewhere)


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """The tarball, unpacked and built where git only fails."""
    folder = tmp_path_factory.mktemp("dist")
    run("make", "-s", "dist", f"BUILD={folder}", cwd=ROOT)
    (tarball,) = folder.glob("hlpsl-*.tar.gz")
    run("tar", "xf", tarball, cwd=folder)
    source = folder / tarball.name.removesuffix(".tar.gz")
    assert not (source / ".git").exists() and not (source / "build").exists()
    (folder / "git").symlink_to(shutil.which("false"))
    make(source, path=folder)
    return source


def test_tarball(unpacked, tmp_path):
    stage = tmp_path / "a stage"
    where = (f"DESTDIR={stage}", "PREFIX=/opt/hlpsl")
    make(unpacked, "install", *where)
    assert files_under(stage) == {f"opt/hlpsl/{name}" for name in INSTALLED}
    assert_finds_attack(stage / "opt/hlpsl", tmp_path)
    make(unpacked, "uninstall", *where)
    assert files_under(stage) == set()


def test_debian_package(unpacked, tmp_path):
    need("dpkg-shlibdeps")
    make(unpacked, "deb")
    (package,) = (unpacked / "build").glob("hlpsl_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert "libc6" in depends and "libjansson" in depends
    root = tmp_path / "root"
    for folder in ("updates", "info"):
        (root / "var/lib/dpkg" / folder).mkdir(parents=True)
    (root / "var/lib/dpkg/status").touch()
    # The new root is empty; the libraries come from this system.
    dpkg = ("dpkg", f"--root={root}", "--log=/dev/null", "--force-not-root,bad-path,depends")
    run(*dpkg, "--install", package)
    assert_finds_attack(root / "usr", tmp_path)
    assert (root / "usr/share/man/man1/hlpsl2if.1.gz").is_file()
    run(*dpkg, "--remove", "hlpsl")
    assert not (root / "usr/bin/hlpsl").exists()


def test_git_clone(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this tree is no git repository")
    run("git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), tmp_path / "clone")
    make(tmp_path / "clone", "install", f"PREFIX={tmp_path / 'prefix'}")
    shutil.rmtree(tmp_path / "clone")
    assert_finds_attack(tmp_path / "prefix", tmp_path)


def test_manual_page_has_all_that_help_has(hlpsl):
    page = (MANUAL / "hlpsl.man").read_text().replace("\\-", "-")
    commands = re.findall(r'^\.SS "(\w+)', page, re.MULTILINE)
    promised = {"check", "compile", "lint", "replay", "merge", "draw", "fmt", "library", "lsp"}
    assert promised <= set(commands)
    for command, section in zip(commands, page.split("\n.SS ")[1:], strict=True):
        options = re.findall(r"^ +(?:-\w, )?(--?[\w-]+)", hlpsl.run(command, "-h").stdout, re.M)
        assert "--help" in options
        for option in set(options) - {"--help", "--version"}:
            assert f"\\fB{option}\\fR" in section


def test_manual_page_is_clean_roff():
    need("groff")
    done = subprocess.run(["groff", "-man", "-ww", "-z", MANUAL / "hlpsl.man"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def bash_completions(line, **where):
    script = """source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2))
        _hlpsl "$2" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    return run("bash", "-c", script, "bash", MANUAL / "hlpsl.bash", *line.split(" "), **where)


def fish_completions(line, **where):
    script = "source $argv[1]; complete -C $argv[2] | cut -f1"
    return run("fish", "--no-config", "-c", script, MANUAL / "hlpsl.fish", line, **where)


def zsh_completions(line, **where):
    """Completion needs a terminal: this types the line and a tab, and shows the last word."""
    script = r"""zmodload zsh/zpty; zpty shell zsh -f -i
        zpty -w shell "mkdir f; cp $1 f/_hlpsl; fpath+=\$PWD/f; autoload compinit; compinit -uD"
        zpty -w shell 'last() { print "<<${@[-1]}>>" }; back() { BUFFER="last $BUFFER" }'
        zpty -w shell 'zle -N back; bindkey ^G back'
        zpty -w shell "$2"$'\t\a'
        zpty -r shell text '*<<[-a-z]*>>*'; print -r -- ${${text##*<<}%%>>*}"""
    return run("timeout", "60", "zsh", "-fc", script, "zsh", MANUAL / "hlpsl.zsh", line, **where)


@pytest.mark.parametrize("shell", ["bash", "fish", "zsh"])
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("hlpsl che", "check"),
        ("hlpsl check --fir", "--first"),
        ("hlpsl check --engine s", "sat"),
        ("hlpsl draw --format m", "mermaid"),
        ("hlpsl check prot", "protocol.hlpsl"),
        ("hlpsl library otway-ree", "otway-rees"),
        ("hlpsl2if --spl", "--split"),
    ],
)
def test_completion(shell, line, expected, tmp_path):
    need(shell)
    (tmp_path / "protocol.hlpsl").touch()
    complete = {"bash": bash_completions, "fish": fish_completions, "zsh": zsh_completions}[shell]
    assert complete(line, cwd=tmp_path, path=Program.path.parent).split()[0] == expected
