#include "ifgen/instances.h"

#include <string.h>

static Symbol predicate(const IfProblem *problem, Term fact) {
  return term_node(problem->unit->terms, fact)->name;
}

bool if_is_state_fact(const IfProblem *problem, const IfInstances *instances, Term fact) {
  return map_get(&instances->state_predicates, symbol_key(predicate(problem, fact)));
}

static void set_state(const IfProblem *problem, IfInstances *instances, const TermVec *facts,
                      bool is_state) {
  VEC_EACH (fact, *facts) {
    Symbol name = predicate(problem, *fact);
    if (strncmp(name, "state", strlen("state")) == 0)
      map_put(problem->unit->arena, &instances->state_predicates, symbol_key(name), is_state);
  }
}

static size_t find_state_facts(const IfProblem *problem, const IfInstances *instances,
                               const TermVec *facts, int *last) {
  size_t found = 0;
  *last = NO_STATE_FACT;
  for (size_t i = 0; i < facts->count; i++)
    if (if_is_state_fact(problem, instances, facts->items[i])) {
      *last = (int)i;
      found++;
    }
  return found;
}

// Returns whether the rule fits the state predicates as they stand; if not, it loses them.
static bool classify(const IfProblem *problem, IfInstances *instances, size_t index) {
  const IfRule *rule = &problem->rules.items[index];
  IfRuleRole *role = &instances->rules[index];
  size_t consumed = find_state_facts(problem, instances, &rule->left.facts, &role->consumed);
  size_t produced = find_state_facts(problem, instances, &rule->produces, &role->produced);
  if (consumed <= 1 && produced <= consumed)
    return true;
  set_state(problem, instances, &rule->left.facts, false);
  set_state(problem, instances, &rule->produces, false);
  return false;
}

// A free rule may serve each run of each instance, and any initial fact may stand for an instance.
static uint32_t free_rule_limit(const IfProblem *problem, const IfRule *rule) {
  size_t served = rule->left.facts.count ? problem->initial.facts.count : 0;
  uint64_t limit = (uint64_t)problem->firings * (served ? served : 1);
  return limit < UINT32_MAX ? (uint32_t)limit : UINT32_MAX;
}

IfInstances if_instances(const IfProblem *problem) {
  Arena *arena = problem->unit->arena;
  IfInstances instances = {.rules = ARENA_ARRAY(arena, IfRuleRole, problem->rules.count)};
  set_state(problem, &instances, &problem->initial.facts, true);
  VEC_EACH (rule, problem->rules) {
    set_state(problem, &instances, &rule->left.facts, true);
    set_state(problem, &instances, &rule->produces, true);
  }
  for (bool settled = false; !settled;) {
    settled = true;
    for (size_t i = 0; i < problem->rules.count; i++)
      settled &= classify(problem, &instances, i);
  }
  Map seen = {0};
  VEC_EACH (fact, problem->initial.facts)
    if (if_is_state_fact(problem, &instances, *fact) && !map_has(&seen, *fact)) {
      map_put(arena, &seen, *fact, 1);
      VEC_PUSH(arena, instances.starts, *fact);
    }
  for (size_t i = 0; i < problem->rules.count; i++)
    instances.rules[i].limit = instances.rules[i].consumed == NO_STATE_FACT
                                   ? free_rule_limit(problem, &problem->rules.items[i])
                                   : problem->firings;
  return instances;
}
