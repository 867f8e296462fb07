"""IF text: it reads back as it was printed, and a pipe loses nothing."""

import re
from pathlib import Path

import pytest

from peers.corpus import STDLIB
from peers.features import FEATURES, Feature, step

FLAVOURS = ["if", "ofmc"]
NSPK = STDLIB / "nspk.hlpsl"
LOOP = Path(__file__).parent / "cases/if/loop.if"


def compiled(hlpsl, *arguments, stdin=""):
    done = hlpsl.run("compile", *arguments, stdin=stdin)
    assert done.returncode == 0, done.stderr
    return done.stdout


def codes(report):
    return [diagnostic["code"] for diagnostic in report["diagnostics"]]


def assert_fixed_point(hlpsl, flavour, *arguments, stdin=""):
    text = compiled(hlpsl, "--to", flavour, *arguments, stdin=stdin)
    assert compiled(hlpsl, "--to", flavour, "-", stdin=text) == text
    return text


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_library_reads_back(hlpsl, flavour):
    for path in STDLIB.glob("*.hlpsl"):
        assert_fixed_point(hlpsl, flavour, path)


def test_corpus_reads_back(hlpsl, corpus):
    texts = [hlpsl.run("compile", path).stdout for path in corpus.glob("*/**/*.*")]
    assert sum(map(bool, texts)) > len(texts) / 2
    for text in filter(None, texts):
        assert compiled(hlpsl, "-", stdin=text) == text


@pytest.mark.parametrize("flavour", FLAVOURS)
@pytest.mark.parametrize("name", FEATURES)
def test_fitted_form_reads_back(hlpsl, name, flavour):
    text = assert_fixed_point(hlpsl, flavour, "-", stdin=str(FEATURES[name]))
    assert (hlpsl.check("-", stdin=text)["verdict"] == "attack") == FEATURES[name].attacked


@pytest.mark.parametrize("flavour", FLAVOURS)
@pytest.mark.parametrize("name", ["nspk", "yahalom", "nsck", "diffie-hellman", "nspk-ks"])
def test_report_survives_a_pipe(hlpsl, name, flavour):
    path = STDLIB / f"{name}.hlpsl"
    direct = hlpsl.check(path)
    piped = hlpsl.check("-", stdin=compiled(hlpsl, "--to", flavour, path))
    assert direct["verdict"] == "attack"
    for key in ("protocol", "bounds", "goals"):
        assert piped[key] == direct[key]


def test_intended_run_survives_a_pipe(hlpsl):
    draw = ("draw", "--format", "mermaid")
    chart = hlpsl.run(*draw, NSPK).stdout
    assert "Nb" in chart
    assert hlpsl.run(*draw, "-", stdin=compiled(hlpsl, NSPK)).stdout == chart


def test_types_survive_an_untyped_compilation(hlpsl):
    flaw = Feature(
        True, step("iknows(k)", "iknows(scrypt(k,N))"), initial=".iknows(scrypt(k,pair(a,a)))"
    )
    text = compiled(hlpsl, "--untyped", "-", stdin=str(flaw))
    assert re.search(r"^[^%\n]*\bN\b.*: message$", text, re.M)
    assert hlpsl.check("-", stdin=text)["verdict"] == "attack"
    assert hlpsl.check("--typed", "-", stdin=text)["verdict"] == "safe"


def test_names_that_if_cannot_spell_come_back(hlpsl):
    source = """Protocol Names;
    Identifiers step, pair: role; na, SID: nonce; inits: symmetric_key;
    Knowledge step: pair, inits; pair: step, inits;
    Messages 1. step -> pair: na, {SID}inits
    Session_instances [step: Alice; pair: crypt; inits: Key];
    Goal Secrecy_of na;"""
    text = assert_fixed_point(hlpsl, "if", "-", stdin=source)
    trace = hlpsl.check("-", stdin=text)["goals"][0]["trace"]
    assert trace == hlpsl.check("-", stdin=source)["goals"][0]["trace"]
    assert trace[0]["from"] == "Alice"


def test_runs_can_be_raised_only_where_loops_carry_them(hlpsl):
    assert hlpsl.check("--runs", 3, "-", stdin=compiled(hlpsl, LOOP))["verdict"] == "attack"
    report = hlpsl.check("--runs", 3, "-", stdin=compiled(hlpsl, "--runs", 1, NSPK))
    assert codes(report) == ["fixed-bound"]
    assert report["bounds"]["runs"] == 1


@pytest.mark.parametrize(
    "old, new",
    [
        ("version(1)", "version(2)"),
        ("firings(2)", "firings(0)"),
        ("runs(2)", "runs(99999999999)"),
        ("%@ rule ", "%@ send at(7), "),
        ("%@ goal ", "%@ remark "),
        ("%@ fit ", "%@ relation "),
    ],
)
def test_damaged_annotation_is_an_error(hlpsl, old, new):
    text = compiled(hlpsl, LOOP)
    assert old in text
    assert set(codes(hlpsl.check("-", stdin=text.replace(old, new)))) == {"annotation"}


def test_goal_added_by_hand_is_checked(hlpsl):
    text = compiled(hlpsl, LOOP) + "attack_state mine := iknows(scrypt(k,s))\n"
    goals = hlpsl.check("-", stdin=text)["goals"]
    assert [(goal["name"], goal["verdict"]) for goal in goals] == [
        ("leak", "safe"),
        ("mine", "attack"),
    ]


def more_instances(count):
    return "".join(f".state_r(a,{number},0,{number})" for number in range(3, 3 + count))


def test_eight_instances_get_numbers_that_ofmc_2006_runs(hlpsl):
    feature = Feature(True, step("iknows(k)"), initial=more_instances(6))
    done = hlpsl.run("compile", "-", stdin=str(feature))
    numbers = re.findall(r"state_r\(a,.*,(\d+)\)", done.stdout)
    assert (list(map(int, numbers)), done.stderr) == (list(range(2, 17, 2)), "")


@pytest.mark.parametrize(
    "feature, why",
    [
        (Feature(True, step("iknows(k)", "iknows(a) & leq(C,1)")), "`leq`"),
        (Feature(True, step("iknows(k)", "iknows(B) & equal(B,a)")), "equations"),
        (Feature(True, "step again := state_r(A,C,0,SID) => state_q(A,C,0,SID)"), "loop"),
        (Feature(True, step("iknows(k)", "iknows(a) & not(f(a)) & not(g(a))")), "negative"),
        (Feature(True, step("iknows(xor(k,a))")), "XOR"),
        (Feature(True, step("iknows(k)", "iknows(T)"), types="T: pair(text,text)"), "compound"),
        (Feature(True, step("iknows(k)"), "state_r(A,C,1,SID)"), "state fact"),
        (Feature(True, step("iknows(k)"), initial=".state_r(B,3,0,3)"), "initial state"),
        (Feature(True, step("iknows(k)"), initial=more_instances(7)), "first 8 instances"),
    ],
)
def test_compile_says_why_a_peer_may_differ(hlpsl, feature, why):
    warnings = re.findall(r"may differ: .*", hlpsl.run("compile", "-", stdin=str(feature)).stderr)
    assert len(warnings) == 1
    assert why in warnings[0]


def test_compile_is_quiet_on_a_plain_protocol(hlpsl):
    assert hlpsl.run("compile", NSPK).stderr == ""


@pytest.mark.parametrize("depth, errors", [(1000, []), (1001, ["limit"]), (100_000, ["limit"])])
def test_depth_limit(hlpsl, depth, errors):
    term = "pair(a," * depth + "a" + ")" * depth
    text = f"section inits: initial_state start := deep(a,a,{term})"
    assert codes(hlpsl.report("lint", "-", stdin=text)) == errors
    if not errors:
        assert_fixed_point(hlpsl, "if", "-", stdin=text)


@pytest.mark.parametrize("instances, errors", [(10_000, []), (10_001, ["limit"])])
def test_instance_limit(hlpsl, instances, errors):
    facts = ".".join(f"state_r(a,0,{number})" for number in range(instances))
    text = f"section inits: initial_state start := {facts}"
    assert codes(hlpsl.report("lint", "-", stdin=text)) == errors
