"""Role-based HLPSL: syntax errors, fixes and limits. Its meaning is tested in cases/roles."""

import json

import pytest

MODEL = r"""role client(C, S : agent, K : symmetric_key, Snd, Rcv : channel(dy))
played_by C def=
  local State : nat, Nc : text
  init State := 0
  transition
    1. State = 0 /\ Rcv(start) =|> State' := 1 /\ Nc' := new() /\ Snd(C.Nc')
    2. State = 1 /\ Rcv({Nc.S}_K) =|> State' := 2 /\ request(C, S, alive, Nc)
end role
role server(C, S : agent, K : symmetric_key, Snd, Rcv : channel(dy))
played_by S def=
  local State : nat, Nc : text
  init State := 0
  transition
    1. State = 0 /\ Rcv(C.Nc') =|> State' := 1 /\ Snd({Nc'.S}_K) /\ witness(S, C, alive, Nc')
end role
role environment() def=
  local Snd, Rcv : channel(dy)
  const c, s : agent, k : symmetric_key, alive : protocol_id
  intruder_knowledge = {c, s}
  composition client(c, s, k, Snd, Rcv) /\ server(c, s, k, Snd, Rcv)
end role
goal authentication_on alive end goal
environment()
"""


def edited(old, new):
    assert old in MODEL
    return MODEL.replace(old, new, 1)


def diagnostics(hlpsl, text, *options):
    return hlpsl.report("lint", *options, "-", stdin=text)["diagnostics"]


def errors(hlpsl, text):
    return [d for d in diagnostics(hlpsl, text) if d["severity"] == "error"]


def test_the_model_is_safe_and_quiet(hlpsl):
    report = hlpsl.check("-", stdin=MODEL)
    assert (report["verdict"], report["diagnostics"]) == ("safe", [])


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        (r"1 /\ Nc'", "1 Nc'", 6, r"`/\` is missing before `Nc`"),
        (r"2 /\ request", "2 request", 7, r"`/\` is missing before `request`"),
        ("Rcv(start) =|>", "Rcv(start)", 6, "`=|>` is missing before `State`"),
        ("Rcv(start) =|>", "Rcv(start) =>", 6, "a guard ends with `=|>`"),
        ("{Nc.S}_K", "{Nc.S}K", 7, "`_` is missing before `K`"),
        ("played_by C def=", "played_by C", 3, "`def=` is missing before `local`"),
        ("nat, Nc", "nat Nc", 3, "`,` is missing before `Nc`"),
        ("Nc : text", "Nc : text,", 3, "nothing follows this `,`"),
        ("alive, Nc)", "alive, Nc) /\\", 7, r"nothing follows this `/\`"),
        ("2. State", "State", 7, "starts with a label"),
        ("Snd(C.Nc')", "Snd(C.Nc)'", 6, "only a variable can be primed"),
        ("Snd(C.Nc')", "Snd(C.Nc'", 7, "expected `)`"),
        ("end role", "", 9, "is still open"),
        ("Snd(C.Nc')", "Snd(C + Nc')", 6, "found `+`"),
    ],
)
def test_syntax_errors_say_what_to_write(hlpsl, old, new, line, words):
    (error,) = errors(hlpsl, edited(old, new))
    assert (error["code"], error["line"]) == ("syntax", line)
    assert words in error["message"]
    assert error["help"]


def test_parsing_goes_on_after_a_missing_sign(hlpsl):
    text = MODEL.replace(r"State' := 1 /\ ", "State' := 1 ")
    assert [error["line"] for error in errors(hlpsl, text)] == [6, 14]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("played_by C", "", "no-player"),
        ("\nenvironment()\n", "\n", "no-main-role"),
        ("goal authentication_on alive end goal", "", "no-goal"),
        (r" /\ server(c, s, k, Snd, Rcv)", "", "unused-role"),
        ("Nc : text", "Nc : symmetric_key", "types-disagree"),
        ("alive : protocol_id", "alive : protocol_id, k : text", "duplicate-declaration"),
    ],
)
def test_slips_in_the_structure(hlpsl, old, new, code):
    assert code in [d["code"] for d in diagnostics(hlpsl, edited(old, new))]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Snd(C.Nc')", "Snd(C.Nc)"),
        ("Rcv(C.Nc')", "Rcv(C.Nc)"),
        ("Rcv({Nc.S}_K)", "Rcv({Nc'.S}_K)"),
        ("alive, Nc)", "alive, Nc')"),
        ("State' := 2", "State := 2"),
        ("State = 1", "State := 1"),
        ("request(C, S,", "request(S, C,"),
        ("Snd(C.Nc')", "Snd(C, Nc')"),
        ("Nc : text", "Nc : nonce"),
        ("{Nc.S}_K", "{Nc.S}K"),
        ("Rcv(start) =|>", "Rcv(start) =>"),
        ("Nc : text", "Nc : text,"),
        (r"2 /\ request", "2 request"),
    ],
)
def test_the_one_fix_undoes_the_slip(hlpsl, old, new):
    lines = edited(old, new).split("\n")
    (fix,) = [d["fix"] for d in diagnostics(hlpsl, "\n".join(lines)) if d.get("fix")]
    line = lines[fix["line"] - 1]
    lines[fix["line"] - 1] = line[: fix["column"] - 1] + fix["text"] + line[fix["end_column"] - 1 :]
    assert "\n".join(lines) == MODEL


def test_sessions_come_from_the_file(hlpsl):
    assert [d["code"] for d in diagnostics(hlpsl, MODEL, "--sessions", 3)] == ["sessions-ignored"]


def test_every_prefix_gets_an_answer(hlpsl, tmp_path):
    cuts = range(len("role "), MODEL.index("goal"), 3)
    paths = [tmp_path / f"{cut}.hlpsl" for cut in cuts]
    for cut, path in zip(cuts, paths, strict=True):
        path.write_text(MODEL[:cut])
    done = hlpsl.run("lint", "--format", "json", *paths)
    assert done.returncode == 2
    assert [json.loads(line)["verdict"] for line in done.stdout.splitlines()] == ["error"] * len(
        paths
    )


def sending(message):
    return edited("Snd(C.Nc')", f"Snd(C.Nc') /\\ Snd({message})")


@pytest.mark.parametrize(
    "nest",
    [
        lambda depth: ".".join(["C"] * depth),
        lambda depth: "{" * (depth - 1) + "C" + "}_K" * (depth - 1),
        lambda depth: "inv(" * (depth - 1) + "K" + ")" * (depth - 1),
        lambda depth: "xor(" + ",".join(["C"] * depth) + ")",
    ],
    ids=["pairs", "encryptions", "calls", "operands"],
)
def test_terms_nest_a_thousand_deep(hlpsl, nest):
    assert errors(hlpsl, sending(nest(1000))) == []
    for depth in (1001, 200_000):
        assert [error["code"] for error in errors(hlpsl, sending(nest(depth)))] == ["limit"]


def chained(count, value):
    names = ", ".join(f"X{n}" for n in range(count + 1))
    chain = "".join(f" /\\ X{n + 1}' := {value(n)}" for n in reversed(range(count)))
    text = edited("Snd(C.Nc')", f"Snd(C.Nc'){chain} /\\ X0' := C")
    return text.replace("Nc : text", f"Nc : text, {names} : message", 1)


@pytest.mark.parametrize(
    ("count", "value"),
    [(1000, "C.X{0}'"), (60, "X{0}'.X{0}'"), (50_000, "X{0}'")],
    ids=["deep", "exponential", "long"],
)
def test_assignments_cannot_get_round_the_limits(hlpsl, count, value):
    assert errors(hlpsl, chained(10, value.format)) == []
    assert [error["code"] for error in errors(hlpsl, chained(count, value.format))] == ["limit"]


def test_ten_thousand_instances(hlpsl):
    def scenario(count):
        return edited(
            "composition ", "composition " + r"server(c, s, k, Snd, Rcv) /\ " * (count - 2)
        )

    assert hlpsl.run("compile", "-", stdin=scenario(10_000)).returncode == 0
    (error,) = errors(hlpsl, scenario(10_001))
    assert "10,000 role instances" in error["message"]


def test_a_composition_that_doubles_is_cut_short(hlpsl):
    roles = "role r0() def= composition end role\n" + "".join(
        f"role r{n + 1}() def= composition r{n}() /\\ r{n}() end role\n" for n in range(60)
    )
    text = roles + edited("composition ", r"composition r60() /\ ")
    assert [error["code"] for error in errors(hlpsl, text)] == ["limit"]
