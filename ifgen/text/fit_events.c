// CL-AtSe checks every `secret`, `request` and `wrequest` fact in AVISPA's sense, with or without a
// goal. So an event keeps its predicate only if its attack states are exactly AVISPA's.
#include "ifgen/text/fit.h"

#include <string.h>

typedef enum Use {
  USE_SECRECY = 1,
  USE_WEAK = 2,
  USE_AGREEMENT = 4,
  USE_FRESHNESS = 8,
  USE_OTHER = 16,
} Use;

typedef struct Event {
  const char *predicate;
  uint32_t arity, identifier; // which argument names the goal
  unsigned needs, allows;
} Event;

enum { USE_STRONG = USE_AGREEMENT | USE_FRESHNESS };

static const Event known_events[] = {
    {"secret", 3, 1, USE_SECRECY, USE_SECRECY},
    {"request", 5, 2, USE_STRONG, USE_STRONG | USE_WEAK},
    {"wrequest", 5, 2, USE_WEAK, USE_STRONG | USE_WEAK},
    {"witness", 4, 2, 0, USE_STRONG | USE_WEAK},
};

// Variables are numbered in the order of their first use, and 0 is the goal's identifier.
static const struct {
  Use use;
  const char *prefix, *shape;
} standard_attacks[] = {
    {USE_SECRECY, "secrecy_of", "secret(1,0,2) knows 1 not contains(i,2)"},
    {USE_WEAK, "weak_authentication_on", "wrequest(1,2,0,3,4) not witness(2,1,0,3) 2/=i"},
    {USE_AGREEMENT, "authentication_on", "request(1,2,0,3,4) not witness(2,1,0,3) 2/=i"},
    {USE_FRESHNESS, "replay_protection_on", "request(1,2,0,3,4)request(1,2,0,3,5) 4/=5 2/=i"},
    {USE_FRESHNESS, "replay_protection_on", "request(1,2,0,3,4)request(1,2,0,3,5) 2/=i 4/=5"},
};

static const Event *event_of(const TermNode *fact) {
  for (const Event *it = known_events; it < known_events + COUNT_OF(known_events); it++)
    if (it->arity == fact->arity && strcmp(it->predicate, fact->name) == 0)
      return it;
  return NULL;
}

// Secrets and requests do not share identifiers.
static uint64_t use_key(const Event *event, const TermNode *fact) {
  return (uint64_t)fact->args[event->identifier] << 1 | (event->needs == USE_SECRECY);
}

static const char *shape_of(const IfProblem *problem, const IfPattern *pattern, Term identifier) {
  Terms *terms = problem->unit->terms;
  TermVec variables = {0};
  if_pattern_variables(problem, pattern, &variables);
  Map numbers = {0};
  map_put(terms->arena, &numbers, identifier, term_number(terms, 0));
  for (uint32_t i = 0; i < variables.count; i++)
    map_put(terms->arena, &numbers, variables.items[i], term_number(terms, i + 1));
#define NUMBERED(term) term_string(terms, term_substitute(terms, term, &numbers), NOTATION_IF)
  Text shape = {.arena = terms->arena};
  VEC_EACH (fact, pattern->facts)
    text_add(&shape, NUMBERED(*fact));
  VEC_EACH (message, pattern->receives)
    text_printf(&shape, " knows %s", NUMBERED(message->term));
  VEC_EACH (fact, pattern->absent)
    text_printf(&shape, " not %s", NUMBERED(*fact));
  VEC_EACH (condition, pattern->conditions)
    text_printf(&shape, " %s%s%s", NUMBERED(condition->left),
                condition->relation == IF_UNEQUAL ? "/=" : "?", NUMBERED(condition->right));
#undef NUMBERED
  return text_string(&shape);
}

// The index in standard_attacks, or its length.
static size_t classify(const IfProblem *problem, const IfPattern *pattern) {
  size_t index = COUNT_OF(standard_attacks);
  if (!pattern->facts.count || pattern->facts.count + pattern->receives.count > 2)
    return index;
  const TermNode *fact = term_node(problem->unit->terms, pattern->facts.items[0]);
  const Event *event = event_of(fact);
  if (!event || fact->depth != 2)
    return index;
  const char *shape = shape_of(problem, pattern, fact->args[event->identifier]);
  for (index = 0; index < COUNT_OF(standard_attacks); index++)
    if (strcmp(standard_attacks[index].shape, shape) == 0)
      break;
  return index;
}

static void record(const IfProblem *problem, IfStandardEvents *events, const TermVec *facts,
                   unsigned use) {
  const Terms *terms = problem->unit->terms;
  VEC_EACH (term, *facts) {
    const TermNode *fact = term_node(terms, *term);
    const Event *event = event_of(fact);
    if (!event)
      continue;
    uint64_t key = use_key(event, fact);
    events->none |= term_kind(terms, fact->args[event->identifier]) != TERM_CONSTANT;
    map_put(terms->arena, &events->uses, key, map_get(&events->uses, key) | use);
  }
}

static void record_pattern(const IfProblem *problem, IfStandardEvents *events,
                           const IfPattern *pattern, unsigned use) {
  record(problem, events, &pattern->facts, use);
  record(problem, events, &pattern->absent, use);
}

IfStandardEvents if_standard_events(const IfProblem *problem) {
  IfStandardEvents events = {0};
  record(problem, &events, &problem->initial.facts, USE_OTHER);
  VEC_EACH (rule, problem->rules) {
    record_pattern(problem, &events, &rule->left, USE_OTHER);
    record(problem, &events, &rule->produces, 0);
  }
  VEC_EACH (goal, problem->goals)
    VEC_EACH (attack, goal->attacks) {
      size_t index = classify(problem, &attack->pattern);
      record_pattern(problem, &events, &attack->pattern,
                     index < COUNT_OF(standard_attacks) ? standard_attacks[index].use : USE_OTHER);
    }
  return events;
}

bool if_is_standard_fact(const IfProblem *problem, const IfStandardEvents *events, Term term) {
  const TermNode *fact = term_node(problem->unit->terms, term);
  const Event *event = event_of(fact);
  if (!event)
    return fact->arity == 2 && strcmp(fact->name, "contains") == 0;
  if (!events)
    return true;
  uint64_t uses = map_get(&events->uses, use_key(event, fact));
  bool half_strong = uses & USE_STRONG && (uses & USE_STRONG) != USE_STRONG;
  return !events->none && !half_strong && (uses & event->needs) == event->needs &&
         !(uses & ~(uint64_t)event->allows);
}

bool if_is_standard_predicate(const char *name) {
  for (size_t i = 0; i < COUNT_OF(known_events); i++)
    if (strcmp(known_events[i].predicate, name) == 0)
      return true;
  return strcmp(name, "contains") == 0;
}

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

Symbol if_fit_attack_name(const IfProblem *problem, const IfStandardEvents *events,
                          const IfAttackState *attack) {
  Unit *unit = problem->unit;
  const char *name = attack->name ? attack->name : "attack";
  size_t index = classify(problem, &attack->pattern);
  if (index < COUNT_OF(standard_attacks) &&
      if_is_standard_fact(problem, events, attack->pattern.facts.items[0])) {
    if (!starts_with(name, standard_attacks[index].prefix))
      name = arena_printf(unit->arena, "%s_%s", standard_attacks[index].prefix, name);
  } else {
    for (index = 0; index < COUNT_OF(standard_attacks); index++)
      if (starts_with(name, standard_attacks[index].prefix))
        name = arena_printf(unit->arena, "goal_%s", name);
  }
  return symbol_of(unit->symbols, name);
}
