#include "ifgen/alicebob/guessing.h"

#include "hlpsl/alicebob/algebra.h"

typedef struct Guessing {
  AbLowering *lowering;
  Term password;
  Map guessed;
  TermVec *proofs;
} Guessing;

// The intruder has each `visible` part already, so its proof need not ask for it.
static void find_proofs(Guessing *guessing, Term part, bool visible) {
  AbLowering *lowering = guessing->lowering;
  const TermNode *node = term_node(lowering->terms, part);
  if (part == guessing->password) {
    VEC_PUSH(lowering->arena, *guessing->proofs, part);
    return;
  }
  if (node->kind == TERM_PAIR) {
    find_proofs(guessing, node->args[0], visible);
    find_proofs(guessing, node->args[1], visible);
    return;
  }
  if (!term_contains(lowering->terms, part, guessing->password))
    return;
  bool keyed = node->kind == TERM_SCRYPT &&
               term_contains(lowering->terms, node->args[0], guessing->password);
  Term copy = term_substitute(lowering->terms, keyed ? node->args[0] : part, &guessing->guessed);
  VEC_PUSH(lowering->arena, *guessing->proofs, visible ? copy : ab_pair(lowering, part, copy));
  if (ab_opening_key(lowering->terms, part))
    find_proofs(guessing, node->args[1], false);
  if (node->kind == TERM_XOR)
    lowering->problem->incomplete =
        "a guessable secret occurs under XOR, where a guess may unmask the other operands";
}

void ab_find_guess_proofs(AbLowering *lowering, Term sent, Term password, TermVec *proofs) {
  if (!lowering->guess) {
    lowering->guess = ab_new_constant(lowering, "guess", "message");
    ab_tell_intruder(lowering, lowering->guess);
  }
  Guessing guessing = {.lowering = lowering, .password = password, .proofs = proofs};
  map_put(lowering->arena, &guessing.guessed, password, lowering->guess);
  find_proofs(&guessing, sent, true);
}
