"""Files as people really save them, and files that are no protocols."""

import gzip
import json

import pytest

from samples import ATTACKED, RELAY, RELAY_ANB, RELAY_ROLES

LIMIT = 16 << 20

SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with a mark": lambda text: text.encode("utf-16"),
    "utf-16 big-endian with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 little-endian": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1", "replace"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "windows-1252 spaces": lambda text: text.replace(", ", ",\xa0").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "zero-width spaces": lambda text: text.replace("N", "N\u200b").encode(),
    "colours": lambda text: text.replace("\n", "\n\x1b[0;1m").encode(),
    "NUL in a comment": lambda text: text.replace("ö", "\0").encode(),
    "form feed": lambda text: (text + "\f\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "end mark of DOS": lambda text: (text + "\x1a").encode(),
}


@pytest.fixture(scope="module", params=["alicebob", "anb", "roles", "if"])
def sample(request, hlpsl):
    texts = {"alicebob": RELAY, "anb": RELAY_ANB, "roles": RELAY_ROLES}
    text = texts[request.param].read_text() if request.param in texts else None
    text = text or hlpsl.run("compile", RELAY).stdout
    comment = "#" if request.param == "anb" else "%"
    return request.param, f"{comment} Mödersheim – “role section”\n{text}"


def check(hlpsl, tmp_path, content, command="check"):
    (tmp_path / "p.txt").write_bytes(content)
    report = hlpsl.report(command, tmp_path / "p.txt")
    return {key: report[key] for key in ("notation", "verdict", "goals", "diagnostics")}


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_changes_nothing(hlpsl, tmp_path, sample, way):
    notation, text = sample
    clean = check(hlpsl, tmp_path, text.encode())
    assert (clean["notation"], clean["verdict"]) == (notation, "attack")
    assert check(hlpsl, tmp_path, SAVED[way](text)) == clean


@pytest.mark.parametrize(
    ("path", "plain", "typeset"),
    [
        (RELAY, "->", "→"),
        (RELAY, "->", "–>"),
        (RELAY, "'", "’"),
        (RELAY, "fi", "ﬁ"),
        (RELAY, ";", "；"),
        (RELAY_ANB, "->", "⟶"),
        (RELAY_ANB, "->", "−>"),
        (RELAY_ROLES, "'", "′"),
        (RELAY_ROLES, "/\\", "∧"),
        (RELAY_ROLES, "=|>", "⇒"),
    ],
)
def test_typeset_symbols_are_read_with_one_warning(hlpsl, tmp_path, path, plain, typeset):
    report = check(hlpsl, tmp_path, path.read_text().replace(plain, typeset).encode())
    assert report["goals"] == hlpsl.check(path)["goals"]
    (warning,) = [d for d in report["diagnostics"] if d["severity"] != "note"]
    assert (warning["code"], warning["fix"]["text"]) == (
        "typeset-character",
        plain[: len(plain) + 1 - len(typeset)],
    )
    line = path.read_text().replace(plain, typeset).splitlines()[warning["line"] - 1]
    assert line[warning["column"] - 1 : warning["end_column"] - 1] == typeset[0]
    assert line[0] not in "%#"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_columns_count_the_characters_that_the_user_sees(hlpsl, tmp_path, encoding):
    line = "\u200b3.\xa0A → B: {Nb}Ka’, Nbb % é"
    text = RELAY.read_text().replace("  3. A -> B: {Nb}Kb", line)
    report = check(hlpsl, tmp_path, text.encode(encoding))
    (error,) = [d for d in report["diagnostics"] if d["severity"] == "error"]
    assert (error["line"], error["column"]) == (20, line.index("Nbb") + 1)
    assert f"| {line}\n" in hlpsl.run("lint", tmp_path / "p.txt").stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n\n", "empty"),
        (b"%PDF-1.7\n%\xe2\xe3\n", "PDF"),
        (b"PK\x03\x04\x14\x00word/document.xml", "Word"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Word"),
        (b"{\\rtf1\\ansi Protocol P;}", "RTF"),
        (b"<!DOCTYPE html>", "web page"),
        (gzip.compress(b"Protocol P;", mtime=0), "gzip"),
        (bytes(range(256)), "binary"),
        (json.dumps({"format": 1}).encode(), "JSON report"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_protocol_is_named(hlpsl, tmp_path, content, words):
    report = check(hlpsl, tmp_path, content)
    (error,) = report["diagnostics"]
    assert (report["verdict"], error["line"]) == ("error", 1)
    assert words in error["message"]
    assert error["help"]


@pytest.mark.parametrize("command", ["check", "lint", "compile", "draw", "fmt"])
def test_a_folder_or_a_missing_file(hlpsl, tmp_path, command):
    for path, words in ((tmp_path, "a folder"), (tmp_path / "absent", "No such file")):
        done = hlpsl.run(command, path)
        assert (done.returncode, done.stdout) == (2, "")
        assert words in done.stderr


@pytest.mark.parametrize("path", ATTACKED, ids=lambda path: path.name)
def test_the_size_limit_from_both_sides(hlpsl, tmp_path, path):
    content = path.read_bytes().ljust(LIMIT)
    assert check(hlpsl, tmp_path, content, "lint")["verdict"] == "ok"
    (error,) = check(hlpsl, tmp_path, content + b" ", "lint")["diagnostics"]
    assert "16 MiB" in error["message"]


def test_a_stray_nul_is_located(hlpsl, tmp_path):
    report = check(hlpsl, tmp_path, RELAY.read_bytes().replace(b"3. A", b"3.\0A"))
    assert [(d["code"], d["line"], d["column"]) for d in report["diagnostics"]] == [
        ("syntax", 20, 5)
    ]


def test_endless_input_is_cut_off(hlpsl):
    assert "16 MiB" in hlpsl.run("check", "/dev/zero").stderr


def test_a_file_name_that_is_not_utf_8_stays_valid_json(hlpsl, tmp_path):
    path = tmp_path / 'caf\udce9 "\x1b.hlpsl'
    path.write_text(RELAY.read_text())
    assert hlpsl.check(path)["file"].endswith('caf\ufffd "\x1b.hlpsl')
