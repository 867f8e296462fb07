"""What the small cases cannot show of the Alice&Bob front end."""

import random

import pytest

ROLES = ("A", "B", "C")
HEAD = """Protocol Random;
Identifiers
  A, B, C: role;
  G: constant number;
  H: constant function;
  Kab, Kbc: symmetric_key;
  PK: table;
  {nonces}: nonce;
Knowledge
  A: B, C, PK, Kab;
  B: A, C, PK, Kab, Kbc;
  C: A, B, PK, Kbc;
Messages
"""
SHAPES = (
    "({0}, {1})",
    "{{|{0}|}}({1})",
    "{{{0}}}PK[{receiver}]",
    "{{{0}}}PK[{sender}]'",
    "H({0})",
    "(({0})^({1}))",
    "(({0}) XOR ({1}))",
)


def random_protocol(seed):
    """Each sender uses only what it made or was sent whole, so it can build every message."""
    chance = random.Random(seed)
    held = {"A": ["G", "Kab"], "B": ["G", "Kab", "Kbc"], "C": ["G", "Kbc"]}
    nonces, lines, sender = [], [], "A"
    for _ in range(5):
        receiver = chance.choice([role for role in ROLES if role != sender])
        nonces.append(f"N{len(nonces)}")
        held[sender].append(nonces[-1])
        for _ in range(chance.randint(1, 3)):
            parts = chance.choices(held[sender], k=2)
            shape = chance.choice(SHAPES)
            held[sender].append(shape.format(*parts, sender=sender, receiver=receiver))
        sent = [held[sender][-1], f"H({nonces[-1]})", chance.choice(held[sender])]
        held[receiver] += sent
        lines.append(f"  {sender} -> {receiver}: {', '.join(sent)}\n")
        sender = receiver
    instance = "Session_instances [A: a; B: b; C: c; Kab: kab; Kbc: kbc];\n"
    goal = "Goal Secrecy_of N0;\n"
    return HEAD.format(nonces=", ".join(nonces)) + "".join(lines) + instance + goal


@pytest.mark.parametrize("options", [("--runs", 1), ("--typed", "--sessions", 1)])
def test_roles_accept_the_messages_of_the_intended_run(hlpsl, tmp_path, options):
    paths = [tmp_path / f"{seed}.hlpsl" for seed in range(200)]
    for seed, path in enumerate(paths):
        path.write_text(random_protocol(seed))
    done = hlpsl.run("lint", *options, *paths)
    assert done.returncode == 0, done.stderr
    assert "[stuck-step]" not in done.stderr


def test_yahalom_has_the_type_flaw_of_the_report(hlpsl, corpus):
    path = corpus / "alicebob/yahalom-report.hlpsl"
    last = hlpsl.check(path)["goals"][0]["trace"][-1]
    assert (last["from"], last["to"]) == ("i", "b")
    assert last["message"] == "{i,NA_i,NB1}kbs,{NB1}(NA_i,NB1)"
    assert hlpsl.check("--typed", "--runs", 1, path)["verdict"] == "safe"


def test_the_misprint_in_the_report_names_the_missing_key(hlpsl, corpus):
    done = hlpsl.run("lint", corpus / "alicebob/yahalom-report-as-printed.hlpsl")
    assert done.returncode == 2
    assert "cannot open that without `KAS`" in done.stderr


@pytest.mark.parametrize(
    ("name", "sessions", "verdict"),
    [("h530", 1, "safe"), ("h530", 2, "attack"), ("h530-fix", 2, "safe")],
)
def test_h530_falls_to_a_replay_and_its_fix_does_not(hlpsl, corpus, name, sessions, verdict):
    path = corpus / f"anb/ofmc/{name}.AnB"
    assert hlpsl.check("--sessions", sessions, path)["verdict"] == verdict


def test_a_long_protocol_keeps_its_states_small(hlpsl):
    def widest_state(length):
        arrows = ("A->B", "B->A")
        actions = "".join(f"{arrows[n % 2]}: N{n},N{n + 1}\n" for n in range(length))
        nonces = ",".join(f"N{n}" for n in range(length + 1))
        source = f"Protocol: P Types: Agent A,B; Number {nonces} Actions:\n{actions}"
        lines = hlpsl.run("compile", "-", stdin=source).stdout.splitlines()
        return max(line.count(",") for line in lines if line.lstrip().startswith("state_A("))

    assert widest_state(200) == widest_state(6)
