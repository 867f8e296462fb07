// Undoes what fit.c does, so that the checker sees the problem as its front end made it.
#include "ifgen/text/fit.h"

#include <string.h>

typedef struct Restorer {
  Terms *terms;
  const IfFit *fit;
  Symbol contains;
  Map relations;  // set -> index in fit->relations
  Map singletons; // their sets
  Map values;     // a singleton's variable -> its value
  Map scaffold;
} Restorer;

// The set of a `contains` fact, if it is a key of `sets`.
static Term set_among(const Restorer *restorer, const Map *sets, Term fact) {
  const TermNode *node = term_node(restorer->terms, fact);
  bool is_membership = node->name == restorer->contains && node->arity == 2;
  return is_membership && map_has(sets, node->args[1]) ? node->args[1] : NO_TERM;
}

static bool is_scaffold(const Restorer *restorer, Term term) {
  const TermNode *node = term_node(restorer->terms, term);
  return map_has(&restorer->scaffold, node->arity ? node->args[0] : term);
}

static Term from_relation(const Restorer *restorer, const IfFitRelation *relation, Term fact) {
  Terms *terms = restorer->terms;
  TermVec args = {0};
  Term rest = term_arg(terms, fact, 0);
  for (; args.count + 1 < relation->arity; rest = term_arg(terms, rest, 1)) {
    if (term_kind(terms, rest) != TERM_PAIR)
      return fact;
    VEC_PUSH(terms->arena, args, term_arg(terms, rest, 0));
  }
  VEC_PUSH(terms->arena, args, rest);
  return term_fact(terms, relation->predicate, args.items, relation->arity);
}

static Term restore_fact(const Restorer *restorer, Term fact) {
  const IfFit *fit = restorer->fit;
  Term set = set_among(restorer, &restorer->relations, fact);
  if (set)
    return from_relation(restorer, &fit->relations.items[map_get(&restorer->relations, set)], fact);
  const TermNode *node = term_node(restorer->terms, fact);
  if (strncmp(node->name, "state", strlen("state")) != 0 || node->arity <= fit->front + fit->back)
    return fact;
  size_t arity = node->arity - fit->front - fit->back;
  Term *args = arena_copy(restorer->terms->arena, node->args + fit->front, arity, sizeof(Term));
  args[0] = node->args[0];
  return term_fact(restorer->terms, node->name, args, arity);
}

static void restore_facts(const Restorer *restorer, TermVec *facts) {
  size_t kept = 0;
  VEC_EACH (fact, *facts)
    if (!is_scaffold(restorer, *fact) && !set_among(restorer, &restorer->singletons, *fact))
      facts->items[kept++] = restore_fact(restorer, *fact);
  facts->count = kept;
}

static void restore_pattern(const Restorer *restorer, IfPattern *pattern) {
  size_t kept = 0;
  VEC_EACH (condition, pattern->conditions)
    if (!map_has(&restorer->scaffold, condition->left))
      pattern->conditions.items[kept++] = (IfCondition){
          condition->relation, term_substitute(restorer->terms, condition->left, &restorer->values),
          term_substitute(restorer->terms, condition->right, &restorer->values)};
  pattern->conditions.count = kept;
  restore_facts(restorer, &pattern->facts);
  restore_facts(restorer, &pattern->absent);
}

void if_unfit(IfProblem *problem, const IfFit *fit) {
  Unit *unit = problem->unit;
  Restorer restorer = {
      .terms = unit->terms, .fit = fit, .contains = symbol_of(unit->symbols, "contains")};
  for (size_t i = 0; i < fit->relations.count; i++)
    map_put(unit->arena, &restorer.relations, fit->relations.items[i].set, i);
  VEC_EACH (singleton, fit->singletons) {
    map_put(unit->arena, &restorer.singletons, singleton->set, 1);
    map_put(unit->arena, &restorer.values, singleton->variable, singleton->value);
  }
  VEC_EACH (atom, fit->scaffold)
    map_put(unit->arena, &restorer.scaffold, *atom, 1);

  restore_facts(&restorer, &problem->initial.facts);
  size_t kept = 0;
  VEC_EACH (known, problem->initial.knowledge)
    if (!is_scaffold(&restorer, *known))
      problem->initial.knowledge.items[kept++] = *known;
  problem->initial.knowledge.count = kept;
  VEC_EACH (rule, problem->rules) {
    restore_pattern(&restorer, &rule->left);
    restore_facts(&restorer, &rule->produces);
  }
  VEC_EACH (goal, problem->goals)
    VEC_EACH (attack, goal->attacks)
      restore_pattern(&restorer, &attack->pattern);
}
