// OFMC does not bound loops, so the bound on firings goes into the state facts: one more argument
// holds a counter, succ(succ(0)), for each rule that could otherwise fire too often.
#include "ifgen/text/fit.h"

#include <stdlib.h>

enum { MOST_COUNTERS = 32, MOST_FIRINGS = 64, MOST_CONTROL_PLACES = 64 };

typedef struct Step {
  const TermNode *before, *after;
} Step;

// The control flow of all roles. A point is a predicate and its control number.
typedef struct Flow {
  const Terms *terms;
  Map numeral_places; // predicate -> a bit for each argument that is a number in all its facts
  Map entries;        // point -> the ways to get there
  Map lowest_return;  // predicate -> 1 + the lowest point that a rule goes back to
  Map highest_return; // predicate -> 1 + the highest point that a rule goes back from
} Flow;

static void note_numerals(Flow *flow, const TermNode *fact) {
  uint64_t key = symbol_key(fact->name), places = 0;
  for (uint32_t i = 0; i < fact->arity && i < MOST_CONTROL_PLACES; i++)
    places |= (uint64_t)if_is_numeral(term_node(flow->terms, fact->args[i])) << i;
  if (map_has(&flow->numeral_places, key))
    places &= map_get(&flow->numeral_places, key);
  map_put(flow->terms->arena, &flow->numeral_places, key, places);
}

// 1 + the control number; a role without one is always at the same point.
static uint64_t control(const Flow *flow, const TermNode *fact) {
  uint64_t places = map_get(&flow->numeral_places, symbol_key(fact->name));
  if (!places)
    return 1;
  return 1 + strtoull(term_node(flow->terms, fact->args[__builtin_ctzll(places)])->name, NULL, 10);
}

static uint64_t point(Terms *terms, const Flow *flow, const TermNode *fact) {
  Term number = term_number(terms, (uint32_t)control(flow, fact));
  return term_fact(terms, fact->name, &number, 1);
}

static void note_step(Terms *terms, Flow *flow, Step step) {
  uint64_t target = point(terms, flow, step.after), key = symbol_key(step.after->name);
  map_put(terms->arena, &flow->entries, target, map_get(&flow->entries, target) + 1);
  uint64_t from = control(flow, step.before), to = control(flow, step.after);
  if (to > from)
    return;
  if (!map_has(&flow->lowest_return, key) || to < map_get(&flow->lowest_return, key))
    map_put(terms->arena, &flow->lowest_return, key, to);
  if (from > map_get(&flow->highest_return, key))
    map_put(terms->arena, &flow->highest_return, key, from);
}

// After a point with one way in, a rule fires no more often than the rule before it.
static bool needs_counter(Terms *terms, const Flow *flow, Step step) {
  uint64_t key = symbol_key(step.before->name), from = control(flow, step.before);
  return map_get(&flow->lowest_return, key) <= from &&
         from <= map_get(&flow->highest_return, key) &&
         map_get(&flow->entries, point(terms, flow, step.before)) > 1;
}

// Those of the rules that continue an instance, at the rules' indices.
static Step *steps_of(const IfProblem *problem, const IfInstances *instances) {
  const Terms *terms = problem->unit->terms;
  Step *steps = ARENA_ARRAY(terms->arena, Step, problem->rules.count);
  for (size_t i = 0; i < problem->rules.count; i++) {
    const IfRule *rule = &problem->rules.items[i];
    const IfRuleRole *role = &instances->rules[i];
    if (role->consumed != NO_STATE_FACT && role->produced != NO_STATE_FACT)
      steps[i] = (Step){term_node(terms, rule->left.facts.items[role->consumed]),
                        term_node(terms, rule->produces.items[role->produced])};
  }
  return steps;
}

static Flow flow_of(const IfProblem *problem, const IfInstances *instances, const Step *steps) {
  Terms *terms = problem->unit->terms;
  Flow flow = {.terms = terms};
  VEC_EACH (start, instances->starts)
    note_numerals(&flow, term_node(terms, *start));
  for (const Step *step = steps; step < steps + problem->rules.count; step++)
    if (step->before) {
      note_numerals(&flow, step->before);
      note_numerals(&flow, step->after);
    }
  VEC_EACH (start, instances->starts)
    map_put(terms->arena, &flow.entries, point(terms, &flow, term_node(terms, *start)), 1);
  for (const Step *step = steps; step < steps + problem->rules.count; step++)
    if (step->before)
      note_step(terms, &flow, *step);
  return flow;
}

IfLoops if_loops(const IfProblem *problem, const IfInstances *instances) {
  Terms *terms = problem->unit->terms;
  const Step *steps = steps_of(problem, instances);
  Flow flow = flow_of(problem, instances, steps);
  IfLoops loops = {.counter = ARENA_ARRAY(terms->arena, uint32_t, problem->rules.count)};
  bool countable = problem->firings <= MOST_FIRINGS;
  for (size_t i = 0; i < problem->rules.count; i++) {
    if (!steps[i].before)
      continue;
    bool changes_role = steps[i].before->name != steps[i].after->name;
    if (!changes_role && !needs_counter(terms, &flow, steps[i]))
      continue;
    uint64_t key = symbol_key(steps[i].before->name);
    loops.counter[i] = (uint32_t)map_get(&loops.counters, key) + 1;
    map_put(terms->arena, &loops.counters, key, loops.counter[i]);
    countable &= !changes_role && loops.counter[i] <= MOST_COUNTERS;
    if (!loops.first)
      loops.first = &problem->rules.items[i];
  }
  loops.counted = loops.first && countable;
  return loops;
}

static Term successor(Terms *terms, Term count) {
  return term_binary(terms, TERM_APPLY, if_fit_atom(terms, TERM_CONSTANT, "succ", "message", 0),
                     count);
}

Term if_initial_counters(const IfProblem *problem, const IfLoops *loops, Symbol predicate) {
  Terms *terms = problem->unit->terms;
  Term none = if_fit_atom(terms, TERM_CONSTANT, "zero", "message", 0), full = none;
  size_t count = map_get(&loops->counters, symbol_key(predicate));
  for (uint32_t i = 0; count && i < problem->firings; i++)
    full = successor(terms, full);
  Term counters = full;
  for (size_t i = 1; i < count; i++)
    counters = term_binary(terms, TERM_PAIR, full, counters);
  return counters;
}

Term if_rule_counters(Terms *terms, const IfLoops *loops, Symbol predicate, uint32_t counter,
                      bool before) {
  Term items[MOST_COUNTERS];
  size_t count = counter ? map_get(&loops->counters, symbol_key(predicate)) : 1;
  for (size_t i = 0; i < count; i++) {
    items[i] = if_fit_atom(terms, TERM_VARIABLE, "Rounds", "message", i);
    if (before && i + 1 == counter)
      items[i] = successor(terms, items[i]);
  }
  return term_tuple(terms, items, count);
}
