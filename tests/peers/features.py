"""Small IF problems, one for each form that the printer must fit to the other checkers."""

from dataclasses import dataclass

TYPES = "a, b, A, B: agent  k, id, N: text  C, SID, SID2: nat  P: public_key  s, S: set"
TWO_INSTANCES = "iknows(i).iknows(a).state_r(a,1,0,1).state_r(a,2,0,2)"
SECRET = "secret(X,id,S).iknows(X) & not(contains(i,S))"
AGREEMENT = "request(A,B,id,X,SID) & not(witness(B,A,id,X)) & not(equal(B,i))"
REPLAY = "request(A,B,id,X,SID).request(A,B,id,X,SID2) & not(equal(SID,SID2))"


@dataclass(frozen=True)
class Feature:
    attacked: bool
    rules: str
    attack: str = "iknows(k)"
    initial: str = ""
    types: str = ""

    def __str__(self) -> str:
        return f"""section types: {TYPES} {self.types}
section inits: initial_state start := {TWO_INSTANCES}{self.initial}
section rules: {self.rules}
section attack_states: attack_state secrecy_of_id := {self.attack}
"""


def step(right: str, left: str = "iknows(a)") -> str:
    return f"step move := state_r(A,C,0,SID).{left} => state_r(A,C,1,SID).{right}\n"


FEATURES = {
    "number before the control point": Feature(True, step("iknows(k)")),
    "own predicate": Feature(True, step("done(A,k)"), "done(a,N) & not(begun(a,N))"),
    "own negative fact": Feature(False, step("done(A).begun(A,k)"), "done(A) & not(begun(A,N))"),
    "fact without arguments": Feature(True, step("done"), "done"),
    "consumed fact": Feature(False, step("done(C)", "token(N)"), "done(1).done(2)", ".token(k)"),
    "instance that ends": Feature(True, "step end := state_r(A,C,0,SID) => iknows(k)"),
    "free rule": Feature(True, step("token(k)") + "step free := token(N) => iknows(N)"),
    "own key pair": Feature(True, step("iknows(crypt(P,k))", "iknows(P)")),
    "neutral element": Feature(True, step("iknows(k)", "iknows(xor(i,i))")),
    "untyped inequality": Feature(False, step("done(X)", "iknows(X) & X/=i"), "done(i)"),
    "long type name": Feature(True, step("iknows(k)", "iknows(T)"), types="T: sequence_number"),
    "reserved names": Feature(
        False, step("iknows(pair(I,dummy))", "iknows(I)"), "iknows(etc)", types="I: agent"
    ),
    "bounded loop": Feature(
        False,
        "step peel := state_r(A,1,0,SID).iknows(scrypt(k,X)) => state_r(A,1,0,SID).iknows(X)",
        "iknows(id)",
        ".iknows(scrypt(k,scrypt(k,scrypt(k,id))))",
    ),
    "loop within its bound": Feature(
        True,
        "step peel := state_r(A,1,0,SID).iknows(scrypt(k,X)) => state_r(A,1,0,SID).iknows(X)",
        "iknows(id)",
        ".iknows(scrypt(k,scrypt(k,id)))",
    ),
    "open member": Feature(
        True, step("secret(k,id,s).contains(B,s).iknows(k)", "iknows(B)"), SECRET
    ),
    "witness for another value": Feature(
        True, step("request(b,a,id,k,SID).witness(a,b,id,id)"), AGREEMENT
    ),
    "standard secret": Feature(True, step("secret(k,id,s).contains(a,s).iknows(k)"), SECRET),
    "secret without a goal": Feature(False, step("secret(a,other,s).secret(k,id,s)"), SECRET),
    "secret with a condition": Feature(
        True,
        step("secret(k,id,s).contains(a,s).iknows(k).contains(i,t)"),
        SECRET + " & not(equal(X,a))",
        types="t: set",
    ),
    "request to oneself": Feature(False, step("request(a,a,id,k,SID)"), AGREEMENT + " & A/=B"),
    "replay without a goal": Feature(
        False, step("request(a,b,id,k,SID).witness(b,a,id,k)"), AGREEMENT
    ),
    "replay by neighbours": Feature(True, step("request(a,b,id,k,SID)"), REPLAY),
}
