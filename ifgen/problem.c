#include "ifgen/problem.h"

#include <string.h>

static void add_all(const IfProblem *problem, const TermVec *terms, VariableSet *set) {
  VEC_EACH (term, *terms)
    variable_set_add(problem->unit->terms, *term, set);
}

static void add_messages(const IfProblem *problem, const IfMessages *messages, VariableSet *set) {
  VEC_EACH (message, *messages)
    variable_set_add(problem->unit->terms, message->term, set);
}

static void add_sides(const IfProblem *problem, const IfCondition *condition, VariableSet *set) {
  variable_set_add(problem->unit->terms, condition->left, set);
  variable_set_add(problem->unit->terms, condition->right, set);
}

static void add_pattern(const IfProblem *problem, const IfPattern *pattern, VariableSet *set) {
  add_all(problem, &pattern->facts, set);
  add_messages(problem, &pattern->receives, set);
  VEC_EACH (condition, pattern->conditions)
    if (condition->relation != IF_UNEQUAL)
      add_sides(problem, condition, set);
}

void if_pattern_variables(const IfProblem *problem, const IfPattern *pattern, TermVec *variables) {
  VariableSet set = variable_set_open(variables);
  add_pattern(problem, pattern, &set);
  variable_set_close(&set);
}

void if_rule_variables(const IfProblem *problem, const IfRule *rule, TermVec *variables) {
  VariableSet set = variable_set_open(variables);
  add_pattern(problem, &rule->left, &set);
  add_all(problem, &rule->fresh, &set);
  add_all(problem, &rule->produces, &set);
  add_messages(problem, &rule->sends, &set);
  variable_set_close(&set);
}

void if_initial_variables(const IfProblem *problem, TermVec *variables) {
  VariableSet set = variable_set_open(variables);
  add_all(problem, &problem->initial.facts, &set);
  add_all(problem, &problem->initial.knowledge, &set);
  VEC_EACH (condition, problem->initial.conditions)
    add_sides(problem, condition, &set);
  variable_set_close(&set);
}

// Whether the condition speaks of a variable that the attack state binds and its test does not.
static bool loses_a_variable(const IfProblem *problem, const IfCondition *condition,
                             const VariableSet *of_attack, const VariableSet *of_test) {
  TermVec variables = {0};
  term_variables(problem->unit->terms, condition->left, &variables);
  term_variables(problem->unit->terms, condition->right, &variables);
  VEC_EACH (variable, variables)
    if (map_has(&of_attack->seen, *variable) && !map_has(&of_test->seen, *variable))
      return true;
  return false;
}

static IfPattern test_of(const IfProblem *problem, const IfPattern *attack) {
  Arena *arena = problem->unit->arena;
  IfPattern test = {0};
  TermVec bound = {0}, kept = {0};
  VariableSet of_attack = variable_set_open(&bound), of_test = variable_set_open(&kept);
  add_pattern(problem, attack, &of_attack);
  add_all(problem, &attack->facts, &of_test);
  VEC_EACH (fact, attack->facts)
    VEC_PUSH(arena, test.facts, *fact);
  VEC_EACH (fact, attack->absent)
    if (strcmp(term_node(problem->unit->terms, *fact)->name, "contains") == 0)
      VEC_PUSH(arena, test.absent, *fact);
  VEC_EACH (condition, attack->conditions)
    if (condition->relation == IF_EQUAL ||
        !loses_a_variable(problem, condition, &of_attack, &of_test))
      VEC_PUSH(arena, test.conditions, *condition);
  variable_set_close(&of_attack);
  variable_set_close(&of_test);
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
