#include "cli/picture/proof.h"

#include <string.h>

typedef struct Prover {
  const Story *story;
  Arena *arena;
  Terms *terms;
  Proof proof;
  Map lines; // term -> the number of its line
} Prover;

static bool builds_pair(const Prover *prover, const Derivation *derivation) {
  return derivation->rule == DERIVED_BUILT &&
         term_kind(prover->terms, derivation->term) == TERM_PAIR;
}

static Derivations shown_premises(const Prover *prover, const Derivation *derivation) {
  Derivations premises = {0};
  while (derivation->rule == DERIVED_SPLIT && derivation->premises.items[0]->rule == DERIVED_SPLIT)
    derivation = derivation->premises.items[0];
  while (builds_pair(prover, derivation) && builds_pair(prover, derivation->premises.items[1])) {
    VEC_PUSH(prover->arena, premises, derivation->premises.items[0]);
    derivation = derivation->premises.items[1];
  }
  VEC_EACH (premise, derivation->premises)
    VEC_PUSH(prover->arena, premises, *premise);
  return premises;
}

static const char *cite(const Prover *prover, const Derivation *premise) {
  return arena_printf(prover->arena, "(%u)", (unsigned)map_get(&prover->lines, premise->term));
}

static const char *cite_all(const Prover *prover, Derivations premises) {
  Text list = {.arena = prover->arena};
  for (size_t i = 0; i < premises.count; i++) {
    const char *joint = i + 1 == premises.count ? " and " : ", ";
    text_printf(&list, "%s%s", i ? joint : "", cite(prover, premises.items[i]));
  }
  return text_string(&list);
}

// The event in which the intruder heard the term; one that the same step sent, failing that.
static const char *hearing(const Prover *prover, const Derivation *derivation) {
  const Story *story = prover->story;
  const StoryEvent *heard = NULL;
  const char *term = story_term(story, derivation->term);
  VEC_EACH (event, story->events)
    if (event->step == derivation->step && !story_is_received(event) &&
        (!heard || strcmp(event->message, term) == 0))
      heard = event;
  if (!heard)
    return "is given it by the model, outside any message";
  ptrdiff_t step = heard - story->events.items + 1;
  if (heard->kind == STORY_LEAKED)
    return arena_printf(prover->arena, "gets it when it leaks, in step %td", step);
  return arena_printf(prover->arena, "hears it from %s in step %td", heard->from, step);
}

static const char *building(const Prover *prover, Term term, Derivations premises) {
  Arena *arena = prover->arena;
  TermKind kind = term_kind(prover->terms, term);
  if (kind == TERM_PAIR)
    return arena_printf(arena, "joins %s", cite_all(prover, premises));
  if (premises.count != 2 || kind == TERM_XOR)
    return arena_printf(arena, "builds it from %s", cite_all(prover, premises));
  const char *first = cite(prover, premises.items[0]), *second = cite(prover, premises.items[1]);
  if (kind == TERM_EXP)
    return arena_printf(arena, "raises %s to the power %s", first, second);
  if (kind == TERM_APPLY)
    return arena_printf(arena, "applies %s to %s", first, second);
  bool signs = kind == TERM_CRYPT && term_kind(prover->terms, premises.items[0]->term) == TERM_INV;
  return arena_printf(arena, "%s %s with %s", signs ? "signs" : "encrypts", second, first);
}

static const char *opening(const Prover *prover, const Derivation *derivation) {
  const Derivation *cipher = derivation->premises.items[0], *key = derivation->premises.items[1];
  const TermNode *sealed = term_node(prover->terms, cipher->term);
  bool signature =
      sealed->kind == TERM_CRYPT && term_kind(prover->terms, sealed->args[0]) == TERM_INV;
  return arena_printf(prover->arena, "%s %s with %s", signature ? "reads the signed" : "decrypts",
                      cite(prover, cipher), cite(prover, key));
}

// In symbolic sessions the intruder chooses the agents, so they count as his inventions.
static bool is_agent(const Prover *prover, Term term) {
  return term_node(prover->terms, term)->type == term_type(prover->terms, "agent");
}

static const char *reason_for(const Prover *prover, const Derivation *derivation,
                              Derivations premises) {
  switch (derivation->rule) {
  case DERIVED_INITIAL:
    return "knows it from the start";
  case DERIVED_INVENTED:
    return is_agent(prover, derivation->term) ? "knows every agent's name" : "makes it up";
  case DERIVED_HEARD:
    return hearing(prover, derivation);
  case DERIVED_SPLIT:
    return arena_printf(prover->arena, "takes it out of %s", cite_all(prover, premises));
  case DERIVED_OPENED:
    return opening(prover, derivation);
  case DERIVED_XORED:
    return arena_printf(prover->arena, "takes the XOR of %s", cite_all(prover, premises));
  default:
    return building(prover, derivation->term, premises);
  }
}

// A chain of keys makes a derivation deeper than any term, so the walk keeps its own stack.
Proof proof_of(const Story *story, const Derivation *derivation) {
  const Unit *unit = story->problem->unit;
  Prover prover = {.story = story, .arena = unit->arena, .terms = unit->terms};
  Derivations pending = {0};
  VEC_PUSH(unit->arena, pending, derivation);
  while (pending.count) {
    const Derivation *top = VEC_LAST(pending);
    if (map_has(&prover.lines, top->term)) {
      pending.count--;
      continue;
    }
    size_t before = pending.count;
    Derivations premises = shown_premises(&prover, top);
    for (size_t i = premises.count; i-- > 0;)
      if (!map_has(&prover.lines, premises.items[i]->term))
        VEC_PUSH(unit->arena, pending, premises.items[i]);
    if (pending.count == before) {
      VEC_PUSH(unit->arena, prover.proof,
               (ProofLine){story_term(story, top->term), reason_for(&prover, top, premises)});
      map_put(unit->arena, &prover.lines, top->term, prover.proof.count);
    }
  }
  return prover.proof;
}
