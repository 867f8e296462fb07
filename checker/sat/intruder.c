// The intruder first takes apart what he hears, then builds on it. He derives a term by building it
// from its arguments, or by replaying a heard term that equals it.
#include "checker/sat/encoding.h"

static bool is_heard_at_start(const Encoding *encoding, Term term) {
  const Heard *heard = exposure_heard(&encoding->planning.exposure, term);
  return heard && heard->clues.items[0].kind == CLUE_SENT &&
         heard->clues.items[0].action->kind == ACTION_START;
}

// Whether he can derive the term from the start, whatever the plan.
static bool is_obvious(Encoding *encoding, Term term) {
  const Terms *terms = encoding->work->terms;
  const TermNode *node = term_node(terms, term);
  if (is_free_knowledge(terms, term) || is_heard_at_start(encoding, term))
    return true;
  if (!node->ground || !is_composable(terms, term))
    return false;
  if (!map_has(&encoding->obvious, term)) {
    bool obvious = is_obvious(encoding, node->args[0]) && is_obvious(encoding, node->args[1]);
    map_put(encoding->work->arena, &encoding->obvious, term, obvious);
  }
  return map_get(&encoding->obvious, term);
}

static Fluent hears(Encoding *encoding, Term term) {
  return is_heard_at_start(encoding, term) ? GIVEN : encoding_fluent(encoding, TOPIC_HEARS, term);
}

Fluent intruder_derives(Encoding *encoding, Term term) {
  const Terms *terms = encoding->work->terms;
  if (is_obvious(encoding, term))
    return GIVEN;
  if (is_flexible(terms, term))
    return encoding_fluent(encoding, TOPIC_FILLS, term);
  if (term_kind(terms, term) == TERM_PAIR)
    return encoding_fluent(encoding, TOPIC_BUILDS, term);
  return encoding_fluent(encoding, term_node(terms, term)->arity ? TOPIC_DERIVES : TOPIC_HEARS,
                         term);
}

static void encode_derives(Encoding *encoding, Fluent fluent, Term term) {
  Exposure *exposure = &encoding->planning.exposure;
  const TermNode *node = term_node(encoding->work->terms, term);
  if (is_composable(encoding->work->terms, term) && exposure_may_derive(exposure, node->args[0]) &&
      exposure_may_derive(exposure, node->args[1]))
    fluent_needs(&encoding->fluents, fluent, ALWAYS, encoding_fluent(encoding, TOPIC_BUILDS, term));
  VEC_EACH (heard, exposure->heard) {
    if (!exposure_may_replay(exposure, (*heard)->term, term))
      continue;
    Literal equal = values_equal(&encoding->values, (*heard)->term, term);
    if (equal != NEVER)
      fluent_needs(&encoding->fluents, fluent, equal, hears(encoding, (*heard)->term));
  }
}

static void encode_fills(Encoding *encoding, Fluent fluent, Term flexible) {
  const TermVec *sort = &variable_of(&encoding->planning.sorts, flexible)->values;
  for (size_t i = 0; i < sort->count; i++) {
    Term value = flexible_with(encoding->work->terms, flexible, sort->items[i]);
    Literal chosen = values_choice(&encoding->values, flexible, i);
    if (exposure_may_derive(&encoding->planning.exposure, value))
      fluent_needs(&encoding->fluents, fluent, chosen, intruder_derives(encoding, value));
    else
      CLAUSE(encoding->formula, -fluent_ever(&encoding->fluents, fluent), -chosen);
  }
}

static void follow_clue(Encoding *encoding, Fluent fluent, const Clue *clue) {
  Fluent source = clue->kind == CLUE_SENT    ? encoding_action(encoding, clue->action)
                  : clue->kind == CLUE_PLAIN ? encoding_fluent(encoding, TOPIC_OPENS, clue->whole)
                                             : hears(encoding, clue->whole);
  Literal when = clue->kind == CLUE_VALUE
                     ? values_choice(&encoding->values, clue->whole, clue->choice)
                     : ALWAYS;
  fluent_needs(&encoding->fluents, fluent, when, source);
}

static void encode_hears(Encoding *encoding, Fluent fluent, Term term) {
  const Heard *heard = exposure_heard(&encoding->planning.exposure, term);
  if (heard)
    VEC_EACH (clue, heard->clues)
      follow_clue(encoding, fluent, clue);
}

void intruder_encode(Encoding *encoding, Demand demand) {
  Terms *terms = encoding->work->terms;
  Fluents *fluents = &encoding->fluents;
  Term term = demand.subject;
  if (demand.topic == TOPIC_DERIVES) {
    encode_derives(encoding, demand.fluent, term);
  } else if (demand.topic == TOPIC_FILLS) {
    encode_fills(encoding, demand.fluent, term);
  } else if (demand.topic == TOPIC_HEARS) {
    encode_hears(encoding, demand.fluent, term);
  } else if (demand.topic == TOPIC_OPENS) {
    fluent_needs(fluents, demand.fluent, ALWAYS, hears(encoding, term));
    fluent_needs(fluents, demand.fluent, ALWAYS,
                 intruder_derives(encoding, opening_key(terms, term)));
  } else {
    for (size_t i = 0; i < 2; i++)
      fluent_needs(fluents, demand.fluent, ALWAYS,
                   intruder_derives(encoding, term_arg(terms, term, i)));
  }
}
