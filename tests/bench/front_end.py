"""Reading alone: `lint`, the language server, and growth with the size of a file."""

from collections.abc import Callable
from pathlib import Path

from bench.editor import measure_editor
from bench.runner import Runner
from bench.search import NO_CASES
from bench.table import RUN_COLUMNS, cost, milliseconds, row, skipped, target
from peers import corpus
from peers.corpus import Case


def real_files() -> list[Path]:
    return corpus.corpus_files() or [case.path for case in corpus.library()]


def lint(runner: Runner) -> None:
    """`lint` on every real file; the ten slowest."""
    cases = runner.select(map(Case, real_files()))
    if not cases:
        skipped(NO_CASES)
        return
    runs = {case: runner.ours("lint", case.path) for case in cases}
    cases.sort(key=lambda case: -runner.seconds(runs[case]))
    row("", *RUN_COLUMNS[2:])
    for case in cases[:10]:
        row(case, *cost(runs[case]))
    slowest = runner.seconds(runs[cases[0]])
    figure = f"the slowest of {len(cases)} takes {milliseconds(slowest)} ms"
    target("under 50 ms each", figure, slowest < 0.05)


def editor(runner: Runner) -> None:
    """The language server, while the largest real file is edited."""
    measure_editor(runner.hlpsl, max(real_files(), key=lambda path: path.stat().st_size))


def role_based(size: int) -> str:
    role = """
role {name}(A, B: agent, K: symmetric_key, Snd, Rcv: channel(dy)) played_by {player} def=
  local State: nat, N: text
  init State := 0
  transition
    1. State = 0 /\\ {step}
end role
"""
    sends = "Rcv(start) =|> State' := 1 /\\ N' := new() /\\ Snd({{N'.tag{0}}}_K)"
    sends += " /\\ witness(A, B, id{0}, N')"
    accepts = "Rcv({{N'.tag{0}}}_K) =|> State' := 1 /\\ wrequest(B, A, id{0}, N')"
    parts = range(size)
    roles = "".join(
        role.format(name=f"sender{n}", player="A", step=sends.format(n))
        + role.format(name=f"receiver{n}", player="B", step=accepts.format(n))
        for n in parts
    )
    calls = " /\\ ".join(f"sender{n}(a,b,k,S,R) /\\ receiver{n}(a,b,k,S,R)" for n in parts)
    tags, goals = (", ".join(f"{stem}{n}" for n in parts) for stem in ("tag", "id"))
    return f"""{roles}
role environment() def=
  local S, R: channel(dy)
  const a, b: agent, k: symmetric_key, {tags}: text, {goals}: protocol_id
  intruder_knowledge = {{a, b}}
  composition {calls}
end role
goal weak_authentication_on {goals} end goal
environment()
"""


def narration(size: int, message: str) -> tuple[str, str]:
    """The nonces and the messages of a chain, in which each message answers the one before."""
    ends = ("A -> B", "B -> A")
    lines = (message.format(n=n, last=n - 1, ends=ends[(n - 1) % 2]) for n in range(2, size + 2))
    return ", ".join(f"N{n}" for n in range(1, size + 2)), "\n".join(lines)


def alice_and_bob(size: int) -> str:
    nonces, messages = narration(size, "  {n}. {ends}: A, B, {{N{last}, N{n}, A, B}}K")
    return f"""Protocol Chain;
Identifiers A, B: role; {nonces}: nonce; K: symmetric_key;
Knowledge A: B, K; B: A, K;
Messages
  1. A -> B: {{N1}}K
{messages}
Session_instances [A: a; B: b; K: k];
Goal Secrecy_of N1;
"""


def anb(size: int) -> str:
    nonces, messages = narration(size, "  {ends}: A, B, {{|N{last}, N{n}, A, B|}}sk(A,B)")
    return f"""Protocol: Chain
Types: Agent A, B; Number {nonces}; Function sk
Knowledge: A: A, B, sk(A,B); B: A, B, sk(A,B)
Actions:
  A -> B: {{|N1|}}sk(A,B)
{messages}
Goals: N1 secret between A, B
"""


# Size 1 gives about as many bytes as the largest real file of the notation has.
GENERATORS: dict[str, tuple[Callable[[int], str], int]] = {
    "role-based": (role_based, 36),
    "Alice&Bob": (alice_and_bob, 28),
    "AnB": (anb, 85),
}


def scaling(runner: Runner) -> None:
    """`lint` on generated protocols: the size of the largest real file, and ten times that."""
    row("", "verdict", "kB", *RUN_COLUMNS[2:])
    for name, (generate, size) in GENERATORS.items():
        runs = []
        for label, parts in {"smallest": 1, "1 times": size, "10 times": 10 * size}.items():
            file = runner.folder / "generated"
            file.write_text(generate(parts))
            runs.append(runner.ours("lint", file))
            kilobytes = file.stat().st_size // 1000
            row(f"{name}, {label}", runs[-1].verdict, kilobytes, *cost(runs[-1]))
        start, small, large = map(runner.seconds, runs)
        memory = runs[2].megabytes / runs[1].megabytes
        figure = f"time {large / small:.1f} times, memory {memory:.1f} times"
        if small > start:
            figure += f"; time above the smallest's, {(large - start) / (small - start):.1f} times"
        holds = max(large / small, memory) < 12 and runs[2].verdict == "ok"
        target("about tenfold", figure, holds)
