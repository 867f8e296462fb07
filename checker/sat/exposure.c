#include "checker/sat/exposure.h"

bool is_free_knowledge(const Terms *terms, Term term) {
  TermKind kind = term_kind(terms, term);
  return kind == TERM_INVENTED || kind == TERM_ZERO ||
         (kind == TERM_INV && term_kind(terms, term_arg(terms, term, 0)) == TERM_INVENTED);
}

bool is_composable(const Terms *terms, Term term) {
  return term_node(terms, term)->arity && term_kind(terms, term) != TERM_INV;
}

Term opening_key(Terms *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  if (node->kind == TERM_CRYPT)
    return inverse_of(terms, node->args[0]);
  return node->kind == TERM_SCRYPT ? node->args[0] : NO_TERM;
}

const Heard *exposure_heard(const Exposure *exposure, Term term) {
  uint64_t index = map_get(&exposure->heard_index, term);
  return index ? exposure->heard.items[index - 1] : NULL;
}

static void note_inverse(Exposure *exposure, Term term) {
  const Terms *terms = exposure->sorts->work->terms;
  if (term_kind(terms, term) == TERM_INV && is_flexible(terms, term))
    variable_of(exposure->sorts, term)->inverts = true;
}

void exposure_hear(Exposure *exposure, Term term, Clue clue) {
  Work *work = exposure->sorts->work;
  bool is_echo = term_kind(work->terms, term) == TERM_VARIABLE &&
                 variable_of(exposure->sorts, term)->is_public;
  if (is_echo || is_free_knowledge(work->terms, term))
    return;
  note_inverse(exposure, term);
  if (!map_has(&exposure->heard_index, term)) {
    VEC_PUSH(work->arena, exposure->heard, ARENA_NEW(work->arena, Heard));
    VEC_LAST(exposure->heard)->term = term;
    map_put(work->arena, &exposure->heard_index, term, exposure->heard.count);
  }
  Heard *heard = exposure->heard.items[map_get(&exposure->heard_index, term) - 1];
  VEC_PUSH(work->arena, heard->clues, clue);
}

static void want(Exposure *exposure, Term term) {
  Work *work = exposure->sorts->work;
  const TermNode *node = term_node(work->terms, term);
  bool flexible = is_flexible(work->terms, term);
  if ((!flexible && !node->arity) || map_has(&exposure->wanted_set, term))
    return;
  map_put(work->arena, &exposure->wanted_set, term, 1);
  if (node->kind != TERM_PAIR)
    VEC_PUSH(work->arena, exposure->wanted, (Wanted){.term = term});
  if (is_composable(work->terms, term))
    for (uint32_t i = 0; i < node->arity; i++)
      exposure_want(exposure, node->args[i]);
}

void exposure_want(Exposure *exposure, Term term) {
  note_inverse(exposure, term);
  want(exposure, term);
}

bool exposure_may_replay(Exposure *exposure, Term heard, Term term) {
  const Terms *terms = exposure->sorts->work->terms;
  TermKind kind = term_kind(terms, term);
  return kind == term_kind(terms, heard) && kind != TERM_PAIR && !is_flexible(terms, heard) &&
         sorts_compatible(exposure->sorts, heard, term);
}

bool exposure_may_derive(Exposure *exposure, Term term) {
  Work *work = exposure->sorts->work;
  const TermNode *node = term_node(work->terms, term);
  if (is_flexible(work->terms, term) || is_free_knowledge(work->terms, term) ||
      map_has(&exposure->heard_index, term) || map_has(&exposure->derivable, term))
    return true;
  if (node->kind == TERM_INV)
    VEC_EACH (inverter, exposure->inverters)
      if (sorts_compatible(exposure->sorts, *inverter, term))
        return true;
  if (!node->arity || map_get(&exposure->underivable, term) == exposure->heard.count + 1)
    return false;
  bool derivable = is_composable(work->terms, term);
  for (uint32_t i = 0; i < node->arity && derivable; i++)
    derivable = exposure_may_derive(exposure, node->args[i]);
  for (size_t i = 0; i < exposure->heard.count && !derivable && !work_tick(work); i++)
    derivable = exposure_may_replay(exposure, exposure->heard.items[i]->term, term);
  map_put(work->arena, derivable ? &exposure->derivable : &exposure->underivable, term,
          exposure->heard.count + 1);
  return derivable;
}

static bool take_apart(Exposure *exposure, Heard *heard) {
  Terms *terms = exposure->sorts->work->terms;
  Term whole = heard->term;
  size_t before = heard->followed;
  if (is_flexible(terms, whole)) {
    const TermVec *values = &variable_of(exposure->sorts, whole)->values;
    for (; heard->followed < values->count; heard->followed++)
      exposure_hear(exposure, flexible_with(terms, whole, values->items[heard->followed]),
                    (Clue){CLUE_VALUE, .whole = whole, .choice = heard->followed});
  } else if (term_kind(terms, whole) == TERM_PAIR) {
    for (; heard->followed < 2; heard->followed++)
      exposure_hear(exposure, term_arg(terms, whole, heard->followed),
                    (Clue){CLUE_PART, .whole = whole});
  } else if (!heard->followed) {
    Term key = opening_key(terms, whole);
    if (key && exposure_may_derive(exposure, key)) {
      want(exposure, key);
      exposure_hear(exposure, term_arg(terms, whole, 1), (Clue){CLUE_PLAIN, .whole = whole});
      heard->followed++;
    }
  }
  return heard->followed > before;
}

static bool supply(Exposure *exposure, size_t index) {
  Work *work = exposure->sorts->work;
  Wanted wanted = exposure->wanted.items[index];
  size_t next = wanted.followed;
  if (is_flexible(work->terms, wanted.term)) {
    const TermVec *values = &variable_of(exposure->sorts, wanted.term)->values;
    for (; next < values->count; next++)
      exposure_want(exposure, flexible_with(work->terms, wanted.term, values->items[next]));
  } else {
    for (; next < exposure->heard.count && !work_tick(work); next++)
      if (exposure_may_replay(exposure, exposure->heard.items[next]->term, wanted.term))
        sorts_equate(exposure->sorts, exposure->heard.items[next]->term, wanted.term);
  }
  exposure->wanted.items[index].followed = next;
  return next > wanted.followed;
}

static bool is_rigid_inverse(const Terms *terms, Term term) {
  return term_kind(terms, term) == TERM_INV && !is_flexible(terms, term);
}

// To hear a value that he chose tells the intruder nothing, unless a rule has inverted it. He may
// then choose it so as to learn a private key, or what a known inverse hides.
static void exploit_inversion(Exposure *exposure, Term flexible) {
  Sorts *sorts = exposure->sorts;
  Terms *terms = sorts->work->terms;
  VEC_EACH (wanted, exposure->wanted)
    if (is_rigid_inverse(terms, wanted->term))
      sorts_equate(sorts, flexible, wanted->term);
  VEC_EACH (heard, exposure->heard)
    if (is_rigid_inverse(terms, (*heard)->term))
      sorts_equate(sorts, flexible, inverse_of(terms, (*heard)->term));
}

static bool exploit_inversions(Exposure *exposure) {
  Sorts *sorts = exposure->sorts;
  size_t before = sorts->equated.count, inverters = exposure->inverters.count;
  bool spread = sorts_spread_inversion(sorts);
  exposure->inverters.count = 0;
  VEC_EACH (heard, exposure->heard)
    if (is_flexible(sorts->work->terms, (*heard)->term) &&
        variable_of(sorts, (*heard)->term)->inverts)
      VEC_PUSH(sorts->work->arena, exposure->inverters, (*heard)->term);
  for (size_t i = 0; i < exposure->inverters.count && !work_tick(sorts->work); i++)
    exploit_inversion(exposure, exposure->inverters.items[i]);
  if (exposure->inverters.count > inverters)
    exposure->underivable = (Map){0};
  return spread || exposure->inverters.count > inverters || sorts->equated.count > before;
}

bool exposure_advance(Exposure *exposure) {
  Work *work = exposure->sorts->work;
  bool advanced = false;
  for (size_t i = 0; i < exposure->heard.count && !work_tick(work); i++)
    advanced |= take_apart(exposure, exposure->heard.items[i]);
  for (size_t i = 0; i < exposure->wanted.count && !work_tick(work); i++)
    advanced |= supply(exposure, i);
  return advanced || exploit_inversions(exposure);
}
