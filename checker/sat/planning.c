#include "checker/sat/planning.h"

enum { MOST_CANDIDATES = 20000 };

Predicate *planning_predicate(Planning *planning, Term fact) {
  Arena *arena = planning->work->arena;
  uint64_t key = symbol_key(term_node(planning->work->terms, fact)->name);
  if (!map_has(&planning->predicate_index, key)) {
    map_put(arena, &planning->predicate_index, key, planning->predicates.count);
    VEC_PUSH(arena, planning->predicates, ARENA_NEW(arena, Predicate));
  }
  return planning->predicates.items[map_get(&planning->predicate_index, key)];
}

// A quick look that spares most attempts to instantiate a pattern.
static bool constants_agree(const Terms *terms, Term pattern, Term fact) {
  const TermNode *left = term_node(terms, pattern), *right = term_node(terms, fact);
  bool agree = same_head(left, right);
  for (uint32_t i = 0; i < left->arity && agree; i++)
    agree = left->args[i] == right->args[i] || term_kind(terms, left->args[i]) != TERM_CONSTANT ||
            term_kind(terms, right->args[i]) != TERM_CONSTANT;
  return agree;
}

static uint32_t firings_before(const Action *parent, uint32_t rule) {
  uint32_t firings = 0;
  for (; parent->kind == ACTION_RULE; parent = parent->parent)
    firings += parent->origin == rule;
  return firings;
}

static void propose(Planning *planning, uint32_t rule, Anchor anchor, uint32_t instance) {
  const IfRuleRole *role = &planning->instances.rules[rule];
  if (firings_before(anchor.parent, rule) >= role->limit)
    return;
  if (planning->candidates >= MOST_CANDIDATES) {
    planning->work->incomplete = "the roles unroll into too many steps for the SAT engine";
    return;
  }
  Action *action = action_of_rule(&planning->sorts, &planning->work->problem->rules.items[rule],
                                  anchor, planning->candidates + 1);
  if (!action)
    return;
  planning->candidates++;
  action->origin = rule;
  action->instance = instance;
  action->state = role->produced == NO_STATE_FACT ? NO_TERM : action->adds.items[role->produced];
  VEC_PUSH(planning->work->arena, planning->waiting, action);
}

static void continue_instance(Planning *planning, const Action *parent, Term state,
                              uint32_t instance) {
  const IfProblem *problem = planning->work->problem;
  for (uint32_t rule = 0; rule < problem->rules.count && !work_tick(planning->work); rule++) {
    int position = planning->instances.rules[rule].consumed;
    if (position != NO_STATE_FACT &&
        constants_agree(planning->work->terms,
                        problem->rules.items[rule].left.facts.items[position], state))
      propose(planning, rule, (Anchor){parent, state, (size_t)position}, instance);
  }
}

static void propose_first_steps(Planning *planning, const Action *start) {
  const IfProblem *problem = planning->work->problem;
  Map seen = {0};
  VEC_EACH (fact, start->adds)
    if (if_is_state_fact(problem, &planning->instances, *fact) && !map_has(&seen, *fact)) {
      continue_instance(planning, start, *fact, (uint32_t)seen.count);
      map_put(planning->work->arena, &seen, *fact, 1);
    }
  for (uint32_t rule = 0; rule < problem->rules.count; rule++)
    if (planning->instances.rules[rule].consumed == NO_STATE_FACT)
      propose(planning, rule, (Anchor){.parent = start}, 0);
}

// The firings of a free rule form a chain, so that no plan is found in several orders.
static void propose_successors(Planning *planning, const Action *action) {
  if (action->kind == ACTION_START)
    propose_first_steps(planning, action);
  else if (action->kind == ACTION_RULE && !action->inherited)
    propose(planning, action->origin, (Anchor){.parent = action}, 0);
  else if (action->state)
    continue_instance(planning, action, action->state, action->instance);
}

// A variable that is compared may have to be any numeral.
static void offer_numerals(Planning *planning, Term term) {
  Terms *terms = planning->work->terms;
  uint64_t number = 0;
  if (is_flexible(terms, term))
    for (Term other = 1; other < terms->nodes.count && !work_tick(planning->work); other++)
      if (term_as_number(terms, other, &number))
        sorts_equate(&planning->sorts, term, other);
}

static void record_effects(Planning *planning, const Action *action) {
  Arena *arena = planning->work->arena;
  VEC_EACH (fact, action->adds)
    if (*fact) {
      Predicate *predicate = planning_predicate(planning, *fact);
      VEC_PUSH(arena, predicate->added, (Effect){action, *fact});
    }
  VEC_EACH (fact, action->deletes) {
    Predicate *predicate = planning_predicate(planning, *fact);
    VEC_PUSH(arena, predicate->deleted, (Effect){action, *fact});
  }
  VEC_EACH (term, action->sends)
    exposure_hear(&planning->exposure, *term, (Clue){CLUE_SENT, .action = action});
}

static void admit(Planning *planning, Action *action) {
  action->index = (uint32_t)planning->actions.count;
  VEC_PUSH(planning->work->arena, planning->actions, action);
  VEC_EACH (term, action->receives)
    exposure_want(&planning->exposure, *term);
  VEC_EACH (condition, action->conditions) {
    if (condition->relation == IF_EQUAL) {
      sorts_equate(&planning->sorts, condition->left, condition->right);
    } else if (condition->relation != IF_UNEQUAL) {
      offer_numerals(planning, condition->left);
      offer_numerals(planning, condition->right);
    }
  }
  record_effects(planning, action);
  propose_successors(planning, action);
}

static bool may_exist(Planning *planning, Term fact) {
  const Effects *added = &planning_predicate(planning, fact)->added;
  VEC_EACH (effect, *added)
    if (sorts_compatible(&planning->sorts, fact, effect->fact))
      return true;
  return false;
}

static bool may_fire(Planning *planning, const Action *action) {
  VEC_EACH (fact, action->facts)
    if (!may_exist(planning, *fact))
      return false;
  VEC_EACH (term, action->receives)
    if (!exposure_may_derive(&planning->exposure, *term))
      return false;
  return true;
}

static bool admit_waiting(Planning *planning) {
  Actions waiting = planning->waiting;
  size_t before = planning->actions.count;
  planning->waiting = (Actions){0};
  VEC_EACH (action, waiting) {
    if (!work_tick(planning->work) && may_fire(planning, *action))
      admit(planning, *action);
    else
      VEC_PUSH(planning->work->arena, planning->waiting, *action);
  }
  return planning->actions.count > before;
}

static bool match_facts(Planning *planning) {
  size_t before = planning->sorts.equated.count;
  VEC_EACH (action, planning->actions)
    VEC_EACH (fact, (*action)->facts) {
      const Effects *added = &planning_predicate(planning, *fact)->added;
      for (size_t i = 0; i < added->count && !work_tick(planning->work); i++)
        sorts_equate(&planning->sorts, *fact, added->items[i].fact);
    }
  return planning->sorts.equated.count > before;
}

static void reach_fixed_point(Planning *planning) {
  while (!work_is_over(planning->work) && (exposure_advance(&planning->exposure) ||
                                           admit_waiting(planning) || match_facts(planning)))
    continue;
}

static void add_ending(Planning *planning, const IfPattern *pattern, uint32_t origin, Anchor anchor,
                       Actions *endings) {
  Action *action = action_of_goal(&planning->sorts, pattern, anchor);
  if (!action || !may_fire(planning, action))
    return;
  action->origin = origin;
  admit(planning, action);
  VEC_PUSH(planning->work->arena, *endings, action);
}

// One ending for each source of the first fact, whose terms then stand for the goal's variables.
// Variables of its own would join the sorts of all the sources.
static void add_endings(Planning *planning, const IfPattern *pattern, uint32_t origin,
                        Actions *endings) {
  if (!pattern->facts.count) {
    add_ending(planning, pattern, origin, (Anchor){.parent = planning->actions.items[0]}, endings);
    return;
  }
  Term first = pattern->facts.items[0];
  const Effects *added = &planning_predicate(planning, first)->added;
  VEC_EACH (effect, *added)
    if (!work_tick(planning->work) && constants_agree(planning->work->terms, first, effect->fact))
      add_ending(planning, pattern, origin, (Anchor){effect->action, effect->fact, 0}, endings);
}

static void add_goal(Planning *planning, size_t index) {
  const IfGoal *goal = &planning->work->problem->goals.items[index];
  for (uint32_t i = 0; i < goal->attacks.count; i++)
    add_endings(planning, &goal->attacks.items[i].pattern, i, &planning->endings[index].attacks);
  for (uint32_t i = 0; i < goal->tests.count; i++)
    add_endings(planning, &goal->tests.items[i], i, &planning->endings[index].tests);
}

// An instance follows one branch of its tree.
static uint32_t count_most_firings(const Planning *planning) {
  Arena *arena = planning->work->arena;
  uint32_t *depths = ARENA_ARRAY(arena, uint32_t, planning->actions.count);
  uint32_t *heights = ARENA_ARRAY(arena, uint32_t, planning->instances.starts.count);
  uint32_t firings = 0;
  VEC_EACH (entry, planning->actions) {
    const Action *action = *entry;
    if (action->kind != ACTION_RULE)
      continue;
    depths[action->index] = depths[action->parent->index] + 1;
    if (!action->inherited) {
      firings++;
    } else if (depths[action->index] > heights[action->instance]) {
      heights[action->instance]++;
      firings++;
    }
  }
  return firings;
}

void planning_build(Planning *planning, Work *work, const SearchOptions *options) {
  const IfProblem *problem = work->problem;
  *planning = (Planning){.work = work,
                         .instances = if_instances(problem),
                         .sorts.work = work,
                         .exposure.sorts = &planning->sorts,
                         .endings = ARENA_ARRAY(work->arena, Endings, problem->goals.count)};
  Action *start = action_of_start(&planning->sorts);
  if (!start)
    return;
  admit(planning, start);
  reach_fixed_point(planning);
  for (size_t goal = 0; goal < problem->goals.count; goal++)
    if (goal_is_wanted(problem, options, goal))
      add_goal(planning, goal);
  planning->waiting.count = 0; // a goal enables nothing
  reach_fixed_point(planning);
  planning->most_firings = count_most_firings(planning);
}
