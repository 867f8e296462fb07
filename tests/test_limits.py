"""The limits on nesting and on role instances, from both sides, in every notation."""

import json
import resource

import pytest

DEPTH, INSTANCES = 1000, 10000


def alicebob(message="N", instances=2):
    return f"""Protocol P;
Identifiers A, B: role; N: nonce; K: symmetric_key; F: function;
Knowledge A: B, K, F; B: A, K, F;
Messages 1. A -> B: {message}
Session_instances {"[A: a; B: b; K: k; F: f]" * ((instances + 1) // 2)};
Goal Secrecy_of N;
"""


def anb(message="N"):
    return f"""Protocol: P
Types: Agent A, B; Number N; Function f, k
Knowledge: A: A, B, f, k(A,B); B: A, B, f, k(A,B)
Actions: A -> B: {message}
Goals: N secret between A, B
"""


def roles(message="N'", instances=1):
    calls = " /\\ ".join(["sender(a, k, f, C)"] * instances)
    return f"""role sender(A: agent, K: symmetric_key, F: hash_func, C: channel(dy))
played_by A def=
  local S: nat, N: text
  init S := 0
  transition 1. S = 0 /\\ C(start) =|>
    S' := 1 /\\ N' := new() /\\ C({message}) /\\ secret(N', n, {{A}})
end role
role environment() def=
  local C: channel(dy)
  const a: agent, k: symmetric_key, f: hash_func, n: protocol_id
  composition {calls}
end role
goal secrecy_of n end goal
environment()
"""


def intermediate(message="N", instances=1):
    states = ".".join(f"state_A(a,0,{number})" for number in range(instances))
    return f"""section signature:
  state_A: agent * nat * nat -> fact
section types:
  A, a: agent
  N: text
  k: symmetric_key
  S: nat
section inits:
  initial_state init := iknows(start).{states}
section rules:
  step s (A,S,N) := state_A(A,0,S).iknows(start) =[exists N]=>
    state_A(A,1,S).iknows({message}).made(N)
section attack_states:
  attack_state leak (N) := made(N).iknows(N)
"""


# The writer of the protocol, then what stands before and after the nonce at each level.
SHAPES = {
    "alicebob encryptions": (alicebob, "{", "N", "}K"),
    "alicebob functions": (alicebob, "F(", "N", ")"),
    "alicebob pairs": (alicebob, "A,", "N", ""),
    "anb encryptions": (anb, "{|", "N", "|}A"),
    "anb functions": (anb, "f(", "N", ")"),
    "anb pairs": (anb, "A,", "N", ""),
    "roles encryptions": (roles, "{", "N'", "}_K"),
    "roles functions": (roles, "F(", "N'", ")"),
    "roles pairs": (roles, "A.", "N'", ""),
    "if encryptions": (intermediate, "scrypt(k,", "N", ")"),
    "if pairs": (intermediate, "pair(a,", "N", ")"),
}


def nested(shape, depth):
    write, before, nonce, after = SHAPES[shape]
    return write(before * (depth - 1) + nonce + after * (depth - 1))


def capped(hlpsl, command, text, *words):
    """Runs with 1 GB of address space and 10 s of processor time."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    setup = None if hlpsl.sanitized else cap
    done = hlpsl.run(command, "--format=json", *words, "-", stdin=text, preexec_fn=setup)
    assert done.returncode in (0, 1, 2, 3), done.stderr
    return json.loads(done.stdout)


def errors(report):
    found = [d["message"] for d in report["diagnostics"] if d["severity"] == "error"]
    return " ".join(found).replace(",", "")


@pytest.mark.parametrize("shape", SHAPES)
def test_the_deepest_term_is_checked(hlpsl, shape):
    shallow = hlpsl.check("-", stdin=nested(shape, 3))["verdict"]
    assert shallow in ("safe", "attack")
    assert capped(hlpsl, "check", nested(shape, DEPTH))["verdict"] == shallow


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("depth", [DEPTH + 2, 500_000])
def test_a_deeper_term_is_refused(hlpsl, shape, depth):
    assert str(DEPTH) in errors(capped(hlpsl, "check", nested(shape, depth)))


@pytest.mark.parametrize("write", [alicebob, roles, intermediate])
def test_listed_instances_from_both_sides(hlpsl, write):
    assert capped(hlpsl, "check", write(instances=INSTANCES))["verdict"] == "attack"
    assert str(INSTANCES) in errors(capped(hlpsl, "check", write(instances=INSTANCES + 1)))


@pytest.mark.parametrize("write", [alicebob, anb])
def test_symbolic_instances_from_both_sides(hlpsl, write):
    assert capped(hlpsl, "check", write(), f"--sessions={INSTANCES // 2}")["verdict"] == "attack"
    for sessions in (INSTANCES // 2 + 1, 10**9):
        assert str(INSTANCES) in errors(capped(hlpsl, "check", write(), f"--sessions={sessions}"))
