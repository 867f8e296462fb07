"""Holds stdlib/prelude.if to the checker: what it lists is built in, and nothing more is."""

import re
from pathlib import Path

import pytest

PRELUDE = (Path(__file__).parent.parent / "stdlib/prelude.if").read_text()
TEXT = re.sub(r"%.*", "", PRELUDE)
OPERATORS = {
    name: arguments.count("*") + 1
    for name, arguments in re.findall(r"^(\w+): (.*) -> message", TEXT, re.M)
}
# In lower case, the variables become constants.
EQUATIONS = re.findall(r"^(\S+) = (\S+)$", TEXT.lower(), re.M)
RULES = {
    name: (left.split("."), right)
    for name, left, right in re.findall(r"^step (\w+) \S+ := (\S+) => (\S+)$", TEXT.lower(), re.M)
}


def reaches(hlpsl, facts, pattern, preface=""):
    text = f"""{preface}
    section inits: initial_state start := {".".join(["iknows(i)", *facts])}
    section attack_states: attack_state reached := {pattern}"""
    report = hlpsl.check("-", stdin=text)
    assert report["diagnostics"] == []
    assert report["verdict"] in ("attack", "safe", "vacuous")
    return report["verdict"] == "attack"


def test_every_item_is_put_to_a_test():
    assert len(EQUATIONS) == TEXT.count(" = ") > 0
    assert len(RULES) + 1 == TEXT.count("step ")  # and `invent`
    assert set(OPERATORS) == {"pair", "crypt", "scrypt", "apply", "exp", "xor", "inv"}


def test_the_prelude_adds_nothing_to_a_problem(hlpsl):
    assert not reaches(hlpsl, ["iknows(scrypt(k,s))"], "iknows(s)", preface=PRELUDE)


@pytest.mark.parametrize("left, right", EQUATIONS)
def test_equation_holds(hlpsl, left, right):
    assert reaches(hlpsl, [f"holds({left})"], f"holds({right})")
    assert reaches(hlpsl, [f"holds({right})"], f"holds({left})")


@pytest.mark.parametrize(
    "left, right",
    [
        ("pair(pair(x,y),z)", "pair(x,pair(y,z))"),
        ("exp(exp(g,x),inv(x))", "g"),
        ("exp(g,x)", "exp(x,g)"),
        ("crypt(k,crypt(inv(k),x))", "x"),
        ("crypt(k,x)", "scrypt(k,x)"),
    ],
)
def test_unlisted_equation_fails(hlpsl, left, right):
    assert not reaches(hlpsl, [f"holds({left})"], f"holds({right})")


@pytest.mark.parametrize("name", RULES)
def test_intruder_rule_holds_and_needs_each_premise(hlpsl, name):
    premises, conclusion = RULES[name]
    assert reaches(hlpsl, premises, conclusion)
    for dropped in premises:
        assert not reaches(hlpsl, [p for p in premises if p != dropped], conclusion)


@pytest.mark.parametrize("kind", ["text", "agent", "public_key", "symmetric_key", "function"])
def test_intruder_invents_values(hlpsl, kind):
    pattern = "iknows(X).iknows(inv(X)) & not(equal(X,i))"
    assert reaches(hlpsl, [], pattern, preface=f"section types: X: {kind}")


@pytest.mark.parametrize("operator", [name for name, arity in OPERATORS.items() if arity == 2])
def test_only_the_listed_operators_come_apart(hlpsl, operator):
    opens = any(left[0].startswith(f"iknows({operator}(") for left, _ in RULES.values())
    known = [f"iknows({operator}(k,s))", "iknows(k)", "iknows(inv(k))"]
    assert reaches(hlpsl, known, "iknows(s)") == (opens or operator == "xor")


def test_nobody_computes_an_inverse(hlpsl):
    assert not reaches(hlpsl, ["iknows(k)"], "iknows(inv(k))")
    assert not reaches(hlpsl, ["iknows(inv(k))"], "iknows(k)")
