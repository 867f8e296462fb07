#include "ifgen/problem.h"

#include <string.h>

static void add_all(const IfProblem *problem, const TermVec *terms, TermVec *variables) {
  VEC_EACH (term, *terms)
    term_variables(problem->unit->terms, *term, variables);
}

static void add_messages(const IfProblem *problem, const IfMessages *messages, TermVec *variables) {
  VEC_EACH (message, *messages)
    term_variables(problem->unit->terms, message->term, variables);
}

static void add_equated(const IfProblem *problem, const IfConditions *conditions,
                        TermVec *variables) {
  VEC_EACH (condition, *conditions) {
    if (condition->relation == IF_UNEQUAL)
      continue;
    term_variables(problem->unit->terms, condition->left, variables);
    term_variables(problem->unit->terms, condition->right, variables);
  }
}

void if_pattern_variables(const IfProblem *problem, const IfPattern *pattern, TermVec *variables) {
  add_all(problem, &pattern->facts, variables);
  add_messages(problem, &pattern->receives, variables);
  add_equated(problem, &pattern->conditions, variables);
}

void if_rule_variables(const IfProblem *problem, const IfRule *rule, TermVec *variables) {
  if_pattern_variables(problem, &rule->left, variables);
  add_all(problem, &rule->fresh, variables);
  add_all(problem, &rule->produces, variables);
  add_messages(problem, &rule->sends, variables);
}

void if_initial_variables(const IfProblem *problem, TermVec *variables) {
  add_all(problem, &problem->initial.facts, variables);
  add_all(problem, &problem->initial.knowledge, variables);
  VEC_EACH (condition, problem->initial.conditions) {
    term_variables(problem->unit->terms, condition->left, variables);
    term_variables(problem->unit->terms, condition->right, variables);
  }
}

static bool all_bound(const IfProblem *problem, const IfCondition *condition,
                      const IfPattern *attack, const IfPattern *test) {
  TermVec bound = {0}, kept = {0};
  if_pattern_variables(problem, attack, &bound);
  add_all(problem, &test->facts, &kept);
  const Terms *terms = problem->unit->terms;
  VEC_EACH (variable, bound) {
    bool is_kept = false;
    VEC_EACH (other, kept)
      is_kept |= *other == *variable;
    if (!is_kept && (term_contains(terms, condition->left, *variable) ||
                     term_contains(terms, condition->right, *variable)))
      return false;
  }
  return true;
}

static IfPattern test_of(const IfProblem *problem, const IfPattern *attack) {
  Arena *arena = problem->unit->arena;
  IfPattern test = {0};
  VEC_EACH (fact, attack->facts)
    VEC_PUSH(arena, test.facts, *fact);
  VEC_EACH (fact, attack->absent)
    if (strcmp(term_node(problem->unit->terms, *fact)->name, "contains") == 0)
      VEC_PUSH(arena, test.absent, *fact);
  VEC_EACH (condition, attack->conditions)
    if (condition->relation == IF_EQUAL || all_bound(problem, condition, attack, &test))
      VEC_PUSH(arena, test.conditions, *condition);
  return test;
}

void if_derive_tests(const IfProblem *problem, IfGoal *goal) {
  size_t fewest = SIZE_MAX;
  VEC_EACH (attack, goal->attacks)
    if (attack->pattern.facts.count < fewest)
      fewest = attack->pattern.facts.count;
  goal->tests.count = 0;
  VEC_EACH (attack, goal->attacks)
    if (attack->pattern.facts.count == fewest)
      VEC_PUSH(problem->unit->arena, goal->tests, test_of(problem, &attack->pattern));
}
