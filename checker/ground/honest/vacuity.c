// For each goal, the likeliest reason why no run would put it to the test.
#include "checker/ground/honest/stuck.h"

enum { MAX_COMPARISONS = 2000000 }; // of a goal's event with a rule

static bool offers(const Network *network, const TermVec *facts, Term event) {
  VEC_EACH (fact, *facts)
    if (could_be_equal(network->terms, *fact, event))
      return true;
  return false;
}

// The first rule that produces the event, one that an honest instance fired if there is any.
static uint32_t producer_of(Network *network, Term event) {
  uint32_t first = NO_RULE;
  for (uint32_t rule = 0; rule < network->problem->rules.count; rule++) {
    if (!offers(network, &network_rule(network, rule)->produces, event))
      continue;
    if (network_step(network, rule)->fired_honestly)
      return rule;
    if (first == NO_RULE)
      first = rule;
  }
  return first;
}

// The step that stands between the start and the test, or NO_RULE if an event has no step.
static uint32_t event_step(Network *network, const IfPattern *test) {
  uint32_t step = NO_RULE;
  VEC_EACH (event, test->facts) {
    if (offers(network, &network->problem->initial.facts, *event))
      continue;
    uint32_t producer = producer_of(network, *event);
    if (producer == NO_RULE || !network_step(network, producer)->fired_honestly)
      return producer;
    if (step == NO_RULE)
      step = producer;
  }
  return step;
}

static uint32_t goal_step(Network *network, const IfGoal *goal) {
  uint32_t best = NO_RULE;
  VEC_EACH (test, goal->tests) {
    uint32_t step = event_step(network, test);
    if (step != NO_RULE && (best == NO_RULE || network_step(network, step)->fired_honestly))
      best = step;
  }
  return best;
}

static bool is_too_large(const IfProblem *problem) {
  return problem->goals.count * (problem->rules.count + problem->initial.facts.count) >
         MAX_COMPARISONS;
}

uint32_t unreached_event(Network *network, const IfGoal *goal) {
  uint32_t step = is_too_large(network->problem) ? NO_RULE : goal_step(network, goal);
  return step != NO_RULE && !network_step(network, step)->fired_honestly ? step : NO_RULE;
}

// Whether an instance holds the rule's kind of state fact: an honest one, or any.
static bool has_instance(const Network *network, uint32_t rule, bool honest) {
  int consumed = network->instances.rules[rule].consumed;
  if (consumed == NO_STATE_FACT)
    return true;
  Term state = network_rule(network, rule)->left.facts.items[consumed];
  VEC_EACH (event, network->events)
    if ((*event)->state && ((*event)->honest || !honest) &&
        term_node(network->terms, (*event)->state)->name == term_node(network->terms, state)->name)
      return true;
  return false;
}

static bool starts_nowhere(const Network *network, uint32_t rule) {
  int consumed = network->instances.rules[rule].consumed;
  if (consumed == NO_STATE_FACT)
    return false;
  Term state = network_rule(network, rule)->left.facts.items[consumed];
  VEC_EACH (other, network->problem->rules)
    if (offers(network, &other->produces, state))
      return false;
  return !offers(network, &network->problem->initial.facts, state);
}

// A cause before a step that merely waits; of either kind, one of the same role first.
static const StuckStep *culprit_for(const Network *network, const StuckSteps *stuck,
                                    uint32_t rule) {
  const StuckStep *culprit = NULL;
  int best = 0;
  VEC_EACH (step, *stuck) {
    bool same_role = network_rule(network, step->rule)->role == network_rule(network, rule)->role;
    int rank = 2 * step->is_cause + same_role;
    if (rank > best)
      culprit = step, best = rank;
  }
  return culprit;
}

static const char *explain_goal(Network *network, const StuckSteps *stuck, const IfGoal *goal) {
  Arena *arena = network->terms->arena;
  uint32_t rule = goal_step(network, goal);
  if (rule == NO_RULE)
    return "no step of an honest agent has an event for it";
  const char *step = step_name(network, rule), *role = network_rule(network, rule)->role;
  if (network_step(network, rule)->fired_honestly)
    return arena_printf(arena, "no run reaches %s with honest partners", step);
  if (role && !has_instance(network, rule, false))
    return arena_printf(arena, "its event is in %s, and no honest agent plays %s", step, role);
  if (role && !has_instance(network, rule, true))
    return arena_printf(arena, "its event is in %s, and each session of %s includes the intruder",
                        step, role);
  if (starts_nowhere(network, rule))
    return arena_printf(arena, "its event is in %s, which waits in a state that no step sets",
                        step);
  StuckStep itself;
  const StuckStep *culprit = culprit_for(network, stuck, rule);
  if (!culprit && find_obstacle(network, rule, &itself))
    culprit = &itself;
  if (!culprit)
    return arena_printf(arena, "its event is in %s, which no run with honest partners reaches",
                        step);
  const char *clause = stuck_clause(network, culprit);
  if (network_step(network, culprit->rule) == network_step(network, rule))
    return arena_printf(arena, "its event is in %s, which cannot fire: %s", step, clause);
  return arena_printf(arena, "its event is in %s, which is never reached, since %s cannot fire: %s",
                      step, step_name(network, culprit->rule), clause);
}

const char **explain_vacuity(Network *network, const StuckSteps *stuck) {
  const IfProblem *problem = network->problem;
  const char **clauses = ARENA_ARRAY(network->terms->arena, const char *, problem->goals.count);
  for (size_t i = 0; i < problem->goals.count; i++)
    clauses[i] = is_too_large(problem) ? "no run with honest partners reaches its event"
                                       : explain_goal(network, stuck, &problem->goals.items[i]);
  return clauses;
}
