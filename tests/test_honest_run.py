"""The run without an attacker: its warnings, and the reasons that it gives for `vacuous`."""

import pytest

MODEL = """\
role alice(A, B: agent, K: symmetric_key, H: hash_func, Snd, Rcv: channel(dy)) played_by A def=
  local State: nat, Na, Nb: text, Key: message
  init State := 0
  transition
  1. State = 0 /\\ Rcv(start) =|> State' := 2 /\\ Na' := new() /\\ Snd({A.Na'}_K)
  2. State = 2 /\\ Rcv({Na.Nb'.B}_K) =|>
     State' := 4 /\\ Snd(H(Nb')) /\\ witness(A, B, nb, Nb')
end role
role bob(A, B: agent, K: symmetric_key, H: hash_func, Snd, Rcv: channel(dy)) played_by B def=
  local State: nat, Na, Nb: text, Seen: text set, Proof: message
  init State := 1 /\\ Seen := {}
  transition
  1. State = 1 /\\ Rcv({A.Na'}_K) =|>
     State' := 3 /\\ Nb' := new() /\\ Proof' := H(Nb') /\\ Snd({Na'.Nb'.B}_K)
  2. State = 3 /\\ Rcv(Proof) =|> State' := 5 /\\ request(B, A, nb, Nb)
end role
role session(A, B: agent, K: symmetric_key, H: hash_func) def=
  local S, R: channel(dy)
  composition alice(A, B, K, H, S, R) /\\ bob(A, B, K, H, S, R)
end role
role environment() def=
  const a, b: agent, k, ki: symmetric_key, h: hash_func, nb: protocol_id, timeout, error: text
  intruder_knowledge = {a, b, h, ki, timeout}
  composition session(a, b, k, h) /\\ session(a, i, ki, h)
end role
goal authentication_on nb end goal
environment()
"""
LAST_STEP = "request(B, A, nb, Nb)"


def changed(*edits):
    text = MODEL
    for old, new in edits:
        assert text.count(old) == 1
        text = text.replace(old, new)
    return text


def stuck_steps(hlpsl, text):
    diagnostics = hlpsl.report("lint", "-", stdin=text)["diagnostics"]
    assert not [d for d in diagnostics if d["severity"] == "error"]
    return [(d["line"], d["message"]) for d in diagnostics if d["code"] == "stuck-step"]


QUIET = {
    "correct": [],
    "error branch": [(LAST_STEP, LAST_STEP + " 3. State = 3 /\\ Rcv({error}_K) =|> State' := 7")],
    "optional last step": [
        (LAST_STEP, LAST_STEP + " 3. State = 5 /\\ Rcv({error}_K) =|> State' := 7")
    ],
    "signal": [("Rcv(start)", "Rcv(timeout)")],
    "only sessions with the intruder": [("session(a, b, k, h)", "session(i, b, ki, h)")],
    "masked nonce": [
        ("Snd({Na'.Nb'.B}_K)", "Snd({xor(Nb',Na').B}_K)"),
        ("Rcv({Na.Nb'.B}_K)", "Rcv({xor(Na,Nb').B}_K)"),
    ],
    "commuting exponents": [
        ("Snd({Na'.Nb'.B}_K)", "Snd({Nb'.exp(exp(B,Na'),Nb')}_K)"),
        ("Rcv({Na.Nb'.B}_K)", "Rcv({Nb'.exp(exp(B,Nb'),Na)}_K)"),
    ],
}


@pytest.mark.parametrize("kind", QUIET)
def test_a_model_that_runs_draws_no_warning(hlpsl, kind):
    assert stuck_steps(hlpsl, changed(*QUIET[kind])) == []


STUCK = {
    "swapped fields": (
        ("Rcv({Na.Nb'.B}_K)", "Rcv({Nb'.Na.B}_K)"),
        6,
        "it expects Na1 where transition 1 of bob sends Nb1",
    ),
    "wrong type": (
        ("Na, Nb: text, Key", "Na: text, Nb: agent, Key"),
        6,
        "it expects Nb' of type agent where transition 1 of bob sends Nb1",
    ),
    "grouping": (
        ("Snd({Na'.Nb'.B}_K)", "Snd({(Na'.Nb').B}_K)"),
        6,
        "it expects Na1 where transition 1 of bob sends (Na1.Nb1)",
    ),
    "false condition": (
        ("Rcv(Proof)", "Rcv(Proof) /\\ Proof /= H(Nb)"),
        15,
        "it tests h(Nb1) /= h(Nb1), which is false",
    ),
    "empty set": (
        ("Rcv(Proof)", "Rcv(Proof) /\\ in(Na, Seen)"),
        15,
        "the set that it looks in never holds Na1",
    ),
    "stored value of another type": (
        ("Proof: message", "Proof: text"),
        15,
        "Proof is declared as text, but holds h(Nb1)",
    ),
}


@pytest.mark.parametrize("kind", STUCK)
def test_only_the_step_that_causes_the_wait_is_named(hlpsl, kind):
    edit, line, reason = STUCK[kind]
    [(found, message)] = stuck_steps(hlpsl, changed(edit))
    assert found == line
    assert message.endswith(reason)
    [goal] = hlpsl.check("-", stdin=changed(edit))["goals"]
    assert goal["verdict"] == "vacuous"
    assert reason in goal["reason"]


def test_the_first_difference_is_marked_in_both_terms(hlpsl):
    shown = hlpsl.run("lint", "-", stdin=changed(STUCK["swapped fields"][0])).stderr
    lines = shown.splitlines()
    at = next(number for number, line in enumerate(lines) if "expected:" in line)
    indent = lines[at].index("expected:")
    assert [line[indent:] for line in lines[at : at + 4]] == [
        "expected: {Nb'.Na1.b}_k",
        "               ^^^",
        "    sent: {Na1.Nb1.b}_k",
        "               ^^^",
    ]
    assert "sent at line 14" in shown


def test_a_stuck_step_that_the_intruder_can_fire_is_not_vacuous(hlpsl):
    text = changed(("Snd({A.Na'}_K)", "Snd(A.{A.Na'}_K)"))
    assert [line for line, _ in stuck_steps(hlpsl, text)] == [13]
    assert hlpsl.check("-", stdin=text)["verdict"] == "safe"


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (
            ("State' := 5 /\\ " + LAST_STEP, "State' := 5"),
            "no step of an honest agent has an event for it",
        ),
        (("2. State = 3", "2. State = 9"), "waits in a state that no step sets"),
        (QUIET["only sessions with the intruder"][0], "each session of bob includes the intruder"),
        (("session(a, b, k, h) /\\ ", ""), "no step of an honest agent has an event for it"),
    ],
)
def test_a_vacuous_goal_says_why(hlpsl, edit, reason):
    [goal] = hlpsl.check("-", stdin=changed(edit))["goals"]
    assert goal["verdict"] == "vacuous"
    assert reason in goal["reason"]
