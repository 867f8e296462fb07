"""`hlpsl fmt`: the layout, and that it changes nothing else."""

import re
from pathlib import Path

import pytest

TESTS = Path(__file__).parent
SAMPLES = [path for path in sorted((TESTS / "editors/samples").iterdir()) if path.suffix != ".if"]
HEAD = "Protocol P;\nMessages\n"


def formatted(hlpsl, text):
    done = hlpsl.run("fmt", "-", stdin=text)
    assert done.returncode == 0, done.stderr
    return done.stdout


def comments(text, mark):
    return [comment.strip() for comment in re.findall(f"{mark}.*", text)]


def mark_of(path):
    return "#" if path.suffix.lower() == ".anb" else "%"


def rules(compiled):
    return re.sub("%.*\n", "", compiled.stdout)


def check_files(hlpsl, paths, folder):
    """Returns how many of them are sources that compile."""
    compiled = {}
    for number, path in enumerate(path for path in paths if path.suffix != ".if"):
        copy = folder / f"{number}-{path.name}"
        copy.write_bytes(path.read_bytes())
        before = hlpsl.run("compile", copy, errors="replace")
        if before.returncode == 0:
            compiled[copy] = path, rules(before)
    done = hlpsl.run("fmt", *compiled)
    assert done.returncode == 0, done.stderr
    again = hlpsl.run("fmt", "--check", *compiled)
    assert (again.stdout, again.returncode) == ("", 0)
    for copy, (path, before) in compiled.items():
        assert rules(hlpsl.run("compile", copy, errors="replace")) == before, path
        kept = [comments(ascii_text(file), mark_of(path)) for file in (path, copy)]
        assert kept[0] == kept[1], path
    return len(compiled)


def ascii_text(path):
    """Other characters may come back in another encoding."""
    return path.read_text(encoding="ascii", errors="ignore")


def test_corpus_keeps_its_rules_and_comments(hlpsl, corpus, tmp_path):
    paths = sorted(path for path in corpus.glob("*/**/*") if path.is_file())
    assert check_files(hlpsl, paths, tmp_path) > 400


def test_cases_keep_their_rules_and_comments(hlpsl, tmp_path):
    paths = sorted(path for path in (TESTS / "cases").rglob("*") if path.is_file())
    assert check_files(hlpsl, paths + SAMPLES, tmp_path) > len(SAMPLES)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_layout_does_not_depend_on_the_authors(hlpsl, path):
    text = path.read_text()
    assert formatted(hlpsl, text) == text
    bare = re.sub(f"\n? *{mark_of(path)}.*", "", text).strip()
    spread = re.sub(r" *(,|->\*?|/\\|\() *", r" \1\t", re.sub(r"\n +", "\n", bare))
    spread = spread.replace("* ->", "*->").replace("< ->", "<->").replace("\t_", "_")
    assert formatted(hlpsl, spread) == formatted(hlpsl, bare)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize("before", ["", "\n", "\n\n"])
def test_comments_anywhere(hlpsl, path, before):
    mark = mark_of(path)
    bare = re.sub(f" *{mark}.*", "", path.read_text())
    places = [match.end() for match in re.finditer(r"[,;(]|\{\|?|/\\|\w(?=[,;)\n])|=\|>", bare)]
    for stride in (1, 2, 7):
        text = bare
        for place in reversed(places[::stride]):
            text = f"{text[:place]}{before} {mark} {place}\n{before}{text[place:]}"
        once = formatted(hlpsl, text)
        assert comments(once, mark) == comments(text, mark)
        assert formatted(hlpsl, once) == once


def test_long_message_breaks_at_its_outermost_commas(hlpsl):
    part = "{Aaaaaaaaaaaaaaaaaaaa, Bbbbbbbbbbbbbbbbbbbb, Cccccccc}K"
    expected = f"{HEAD}  1. A -> B: {part},\n             {part}, N\n"
    assert formatted(hlpsl, f"{HEAD}1.A->B:{part},{part},N") == expected


def test_long_encryption_breaks_before_its_composed_key(hlpsl):
    body = f"  1. A -> B: {{{'N' * 75}}}"
    assert formatted(hlpsl, f"{HEAD}{body}H(Na,Nb,Nc)") == f"{HEAD}{body}\n{'':15}H(Na, Nb, Nc)\n"


def test_break_never_makes_a_keyword(hlpsl):
    text = f"{HEAD}  1. A -> B: {'N' * 85}, Knowledge\n"
    assert formatted(hlpsl, text) == text


def test_comment_after_a_conjunction_stays_with_its_action(hlpsl):
    text = "role r(A: agent) played_by A def= transition 1. a(A) =|> b(A) /\\ % b\nc(A) end role"
    assert "b(A)  % b\n       /\\ c(A)\n" in formatted(hlpsl, text)


def test_deepest_term_stays_small(hlpsl):
    text = f"{HEAD}1. A -> B: {'H(A,' * 490}A{')' * 490}"
    assert len(formatted(hlpsl, text)) < 25 * len(text)


def test_check_reports_without_writing(hlpsl, tmp_path):
    path = tmp_path / "p.hlpsl"
    path.write_text(HEAD + "1.A->B:N")
    assert hlpsl.run("fmt", "--check", path).returncode == 1
    assert path.read_text() == HEAD + "1.A->B:N"
    assert hlpsl.run("fmt", path).returncode == 0
    assert path.read_text() == HEAD + "  1. A -> B: N\n"
    assert hlpsl.run("fmt", "--check", path).returncode == 0


@pytest.mark.parametrize(
    ("text", "told"), [(HEAD + "1.A->B:{N", "expected"), ("section  rules:", "generated code")]
)
def test_what_cannot_be_formatted_is_untouched(hlpsl, tmp_path, text, told):
    path = tmp_path / "p"
    path.write_text(text)
    done = hlpsl.run("fmt", path)
    assert (done.returncode, path.read_text()) == (2, text)
    assert told in done.stderr
