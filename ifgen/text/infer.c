// Works out, from the habits of hlpsl2if and OFMC, what annotations would have said.
#include "ifgen/text/reader.h"

#include <string.h>

typedef struct KnownAttack {
  const char *name; // a prefix when it ends in `_`; the rest of the name then ends the goal's
  const char *goal;
  IfViolation violation;
} KnownAttack;

static const KnownAttack known_attacks[] = {
    {"secrecy_of_", "secrecy of ", IF_VIOLATES_SECRECY},
    {"authentication_on_", "authentication on ", IF_VIOLATES_AGREEMENT},
    {"replay_protection_on_", "authentication on ", IF_VIOLATES_FRESHNESS},
    {"weak_authentication_on_", "weak authentication on ", IF_VIOLATES_AGREEMENT},
    // OFMC writes these into every file, whatever its goals.
    {"secrecy", "secrecy", IF_VIOLATES_SECRECY},
    {"secrets", "secrets", IF_VIOLATES_SECRECY},
    {"weak_auth", "authentication", IF_VIOLATES_AGREEMENT},
    {"strong_auth", "authentication", IF_VIOLATES_FRESHNESS},
    {"guesswhat", "guessable secrecy", IF_VIOLATES_GUESSING},
};

static const char *after_prefix(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool is_boilerplate(const KnownAttack *known) {
  return known && known->name[strlen(known->name) - 1] != '_';
}

static const KnownAttack *known_attack(Symbol name) {
  for (const KnownAttack *it = known_attacks; it < known_attacks + COUNT_OF(known_attacks); it++) {
    const char *rest = after_prefix(name, it->name);
    if (rest && is_boilerplate(it) == !*rest)
      return it;
  }
  return NULL;
}

static const TermNode *state_fact(const Terms *terms, const TermVec *facts) {
  VEC_EACH (fact, *facts) {
    const TermNode *node = term_node(terms, *fact);
    if (after_prefix(node->name, "state_") && node->arity)
      return node;
  }
  return NULL;
}

// OFMC calls the state of role A `state_rA`, and leaves the initial agents open.
static Symbol role_of(const IfReader *reader, const TermNode *state) {
  const char *name = reader->problem->symbolic ? after_prefix(state->name, "state_r") : NULL;
  return symbol_of(reader->unit->symbols,
                   name && *name ? name : after_prefix(state->name, "state_"));
}

void if_infer_rule(const IfReader *reader, IfRule *rule) {
  Terms *terms = reader->unit->terms;
  rule->label = arena_printf(reader->unit->arena, "rule %s", rule->name);
  VEC_EACH (message, rule->left.receives)
    if (term_node(terms, message->term)->name == symbol_of(terms->symbols, "start"))
      message->transfer = IF_SILENT;
  const TermNode *state = state_fact(terms, &rule->produces);
  if (!state && !(state = state_fact(terms, &rule->left.facts)))
    return;
  rule->role = role_of(reader, state);
  rule->actor = state->args[0];
  VEC_PUSH(terms->arena, rule->cast, {rule->role, rule->actor});
  for (uint32_t i = 1; i < state->arity; i++) {
    const TermNode *arg = term_node(terms, state->args[i]);
    if (arg->kind == TERM_VARIABLE && arg->type == term_type(terms, "agent") &&
        state->args[i] != rule->actor && !after_prefix(arg->name, "Dummy_"))
      VEC_PUSH(terms->arena, rule->cast, {arg->name, state->args[i]});
  }
}

static void infer_parties(const Terms *terms, IfAttackState *attack) {
  enum { VICTIM, PARTNER, PURPOSE, VALUE };
  VEC_EACH (message, attack->pattern.receives) {
    message->transfer = IF_SILENT;
    attack->value = message->term;
  }
  VEC_EACH (fact, attack->pattern.facts) {
    const TermNode *node = term_node(terms, *fact);
    if (node->arity > VALUE &&
        (strcmp(node->name, "request") == 0 || strcmp(node->name, "wrequest") == 0)) {
      attack->victim = node->args[VICTIM];
      attack->partner = node->args[PARTNER];
      attack->value = node->args[VALUE];
    }
  }
  if (!attack->value)
    attack->violation = IF_VIOLATES_OTHER;
}

static bool has_predicate(const Terms *terms, const TermVec *facts, Symbol name) {
  VEC_EACH (fact, *facts)
    if (term_node(terms, *fact)->name == name)
      return true;
  return false;
}

static bool can_be_fed(const IfReader *reader, const IfPattern *pattern) {
  VEC_EACH (fact, pattern->facts)
    if (!map_has(&reader->produced, symbol_key(term_node(reader->unit->terms, *fact)->name)))
      return false;
  return true;
}

static Symbol goal_name(const IfReader *reader, const IfAttackState *attack,
                        const KnownAttack *known) {
  Unit *unit = reader->unit;
  if (!known)
    return attack->name;
  bool weak = is_boilerplate(known) && has_predicate(unit->terms, &attack->pattern.facts,
                                                     symbol_of(unit->symbols, "wrequest"));
  return symbol_of(unit->symbols, arena_printf(unit->arena, "%s%s%s", weak ? "weak " : "",
                                               known->goal, attack->name + strlen(known->name)));
}

void if_infer_attack(IfReader *reader, IfAttackState attack, const IfItem *item) {
  Unit *unit = reader->unit;
  const KnownAttack *known = known_attack(attack.name);
  if (is_boilerplate(known) && !can_be_fed(reader, &attack.pattern))
    return;
  attack.violation = known ? known->violation : IF_VIOLATES_OTHER;
  infer_parties(unit->terms, &attack);
  Symbol name = goal_name(reader, &attack, known);
  if (!map_has(&reader->goal_by_name, symbol_key(name))) {
    map_put(unit->arena, &reader->goal_by_name, symbol_key(name), reader->inferred_goals.count);
    VEC_PUSH(unit->arena, reader->inferred_goals,
             {.name = name, .span = item->span, .line = item->line});
  }
  IfGoal *goal = &reader->inferred_goals.items[map_get(&reader->goal_by_name, symbol_key(name))];
  VEC_PUSH(unit->arena, goal->attacks, attack);
}

// As many as the role with the most instances has.
static uint32_t count_sessions(const IfProblem *problem) {
  Map instances = {0};
  uint64_t most = 0;
  VEC_EACH (fact, problem->initial.facts) {
    Symbol name = term_node(problem->unit->terms, *fact)->name;
    if (!after_prefix(name, "state"))
      continue;
    uint64_t count = map_get(&instances, symbol_key(name)) + 1;
    map_put(problem->unit->arena, &instances, symbol_key(name), count);
    most = count > most ? count : most;
  }
  return most ? (uint32_t)most : 1;
}

static const char *file_stem(const Unit *unit) {
  const char *name = unit->source.name ? unit->source.name : "-";
  const char *slash = strrchr(name, '/');
  name = slash ? slash + 1 : name;
  const char *dot = strrchr(name, '.');
  return arena_string(unit->arena, name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

void if_infer_problem(IfReader *reader) {
  IfProblem *problem = reader->problem;
  VEC_EACH (goal, reader->inferred_goals) {
    if_derive_tests(problem, goal);
    VEC_PUSH(reader->unit->arena, problem->goals, *goal);
  }
  if (!problem->protocol)
    problem->protocol = file_stem(reader->unit);
  if (!reader->annotated)
    problem->sessions = count_sessions(problem);
}
