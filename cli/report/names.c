#include "cli/report/names.h"

#include <ctype.h>
#include <string.h>

static bool is_agent(const Namer *namer, const TermNode *node) {
  Terms *terms = namer->problem->unit->terms;
  return node->type == term_type(terms, "agent");
}

static void take(Namer *namer, const char *name) {
  Unit *unit = namer->problem->unit;
  map_put(unit->arena, &namer->taken, symbol_key(symbol_of(unit->symbols, name)), 1);
}

static bool is_taken(const Namer *namer, const char *name) {
  return map_has(&namer->taken, symbol_key(symbol_of(namer->problem->unit->symbols, name)));
}

static void take_constants(Namer *namer, Map *seen, Term term) {
  Unit *unit = namer->problem->unit;
  if (!term || map_has(seen, term))
    return;
  map_put(unit->arena, seen, term, 1);
  const TermNode *node = term_node(unit->terms, term);
  if (node->kind == TERM_CONSTANT)
    take(namer, node->name);
  for (uint32_t i = 0; i < node->arity; i++)
    take_constants(namer, seen, node->args[i]);
}

static void take_all(Namer *namer, Map *seen, const TermVec *terms) {
  VEC_EACH (term, *terms)
    take_constants(namer, seen, *term);
}

// The constants that the story can show, and those of a scenario that the user wrote.
static void reserve_names(Namer *namer, const Trace *trace) {
  const IfProblem *problem = namer->problem;
  Map seen = {0};
  take(namer, "i");
  take_all(namer, &seen, &problem->initial.facts);
  if (!problem->symbolic)
    take_all(namer, &seen, &problem->initial.knowledge);
  take_all(namer, &seen, &trace->final.values);
  VEC_EACH (step, trace->steps) {
    const IfRule *rule = &problem->rules.items[step->rule];
    take_all(namer, &seen, &step->assignment.values);
    take_all(namer, &seen, &rule->left.facts);
    VEC_EACH (message, rule->left.receives)
      take_constants(namer, &seen, message->term);
    VEC_EACH (message, rule->sends)
      take_constants(namer, &seen, message->term);
  }
}

static void offer_stem(Namer *namer, Term value, const char *stem, bool of_agent) {
  Unit *unit = namer->problem->unit;
  TermKind kind = term_kind(unit->terms, value);
  if ((kind != TERM_INVENTED && kind != TERM_FRESH) || map_has(&namer->stems, value))
    return;
  char *copy = arena_string(unit->arena, stem, strlen(stem));
  for (char *letter = copy; of_agent && *letter; letter++)
    *letter = (char)tolower((unsigned char)*letter);
  Term type = of_agent ? term_type(unit->terms, "agent") : TYPE_ANY;
  map_put(unit->arena, &namer->stems, value, term_variable(unit->terms, copy, type));
}

static void offer_variables(Namer *namer, const Assignment *assignment) {
  const Terms *terms = namer->problem->unit->terms;
  for (size_t i = 0; i < assignment->variables.count; i++) {
    const TermNode *variable = term_node(terms, assignment->variables.items[i]);
    offer_stem(namer, assignment->values.items[i], variable->name, is_agent(namer, variable));
  }
}

static void offer_fresh(Namer *namer, const TraceStep *step) {
  Terms *terms = namer->problem->unit->terms;
  VEC_EACH (fresh, namer->problem->rules.items[step->rule].fresh)
    offer_stem(namer, assignment_apply(terms, &step->assignment, *fresh),
               term_node(terms, *fresh)->name, false);
}

// A role that an agent plays comes before one that others only take it to play.
static void offer_roles(Namer *namer, const Trace *trace) {
  Terms *terms = namer->problem->unit->terms;
  const IfRule *rules = namer->problem->rules.items;
  VEC_EACH (step, trace->steps) {
    const IfRule *rule = &rules[step->rule];
    if (rule->role && rule->actor)
      offer_stem(namer, assignment_apply(terms, &step->assignment, rule->actor), rule->role, true);
  }
  VEC_EACH (step, trace->steps)
    VEC_EACH (cast, rules[step->rule].cast)
      offer_stem(namer, assignment_apply(terms, &step->assignment, cast->agent), cast->role, true);
}

Namer namer_start(const IfProblem *problem, const Trace *trace) {
  Namer namer = {.problem = problem};
  reserve_names(&namer, trace);
  VEC_EACH (step, trace->steps)
    offer_fresh(&namer, step);
  offer_roles(&namer, trace);
  VEC_EACH (step, trace->steps)
    offer_variables(&namer, &step->assignment);
  offer_variables(&namer, &trace->initial);
  offer_variables(&namer, &trace->final);
  return namer;
}

// With `bare_first`, the series is b, b2, b3; without, Na1, Na2.
static const char *next_name(Namer *namer, const char *stem, bool bare_first) {
  Unit *unit = namer->problem->unit;
  uint64_t key = symbol_key(symbol_of(unit->symbols, stem));
  const char *joint = *stem && isdigit((unsigned char)stem[strlen(stem) - 1]) ? "_" : "";
  for (uint32_t number = (uint32_t)map_get(&namer->counts, key) + 1;; number++) {
    const char *name =
        bare_first && number == 1 ? stem : arena_printf(unit->arena, "%s%s%u", stem, joint, number);
    if (!is_taken(namer, name)) {
      map_put(unit->arena, &namer->counts, key, number);
      take(namer, name);
      return name;
    }
  }
}

static void name_value(Namer *namer, Term value) {
  Unit *unit = namer->problem->unit;
  const TermNode *node = term_node(unit->terms, value);
  // The engine's own name for the value is no use: a saved report has another.
  offer_stem(namer, value, "X", is_agent(namer, node));
  bool invented = node->kind == TERM_INVENTED;
  const TermNode *stem = term_node(unit->terms, (Term)map_get(&namer->stems, value));
  bool own = invented && !is_agent(namer, stem);
  const char *name =
      next_name(namer, own ? arena_printf(unit->arena, "%s_i", stem->name) : stem->name, invented);
  Term shown = term_variable(unit->terms, name, TYPE_ANY);
  map_put(unit->arena, &namer->shown, value, shown);
  if (own)
    VEC_PUSH(unit->arena, namer->inventions, shown);
}

void namer_visit(Namer *namer, Term term) {
  Unit *unit = namer->problem->unit;
  if (!term || map_has(&namer->visited, term))
    return;
  map_put(unit->arena, &namer->visited, term, 1);
  const TermNode *node = term_node(unit->terms, term);
  if (node->kind == TERM_FRESH || node->kind == TERM_INVENTED)
    name_value(namer, term);
  bool key_last = node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT;
  for (uint32_t i = 0; i < node->arity; i++)
    namer_visit(namer, node->args[key_last ? 1 - i : i]);
}

static void visit_values(Namer *namer, const Assignment *assignment) {
  VEC_EACH (value, assignment->values)
    namer_visit(namer, *value);
}

void namer_finish(Namer *namer, const Trace *trace) {
  visit_values(namer, &trace->initial);
  VEC_EACH (step, trace->steps)
    visit_values(namer, &step->assignment);
  visit_values(namer, &trace->final);
}
