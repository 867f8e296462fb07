// A fact holds for an action when an earlier one adds it and none deletes it in between. It is
// absent when each action that adds it comes later, or is undone in between. The clauses against
// deletions are the conflict exclusion axioms: the solver gets one only when a plan violates it.
#include "checker/sat/encoding.h"

static Literal fires(Encoding *encoding, const Action *action) {
  return fluent_ever(&encoding->fluents, encoding_action(encoding, action));
}

// If `second` fires, then `first` has fired before. Nothing fires after a goal.
static Literal precedes(Encoding *encoding, const Action *first, const Action *second) {
  if (first->kind == ACTION_GOAL || action_descends_from(first, second))
    return NEVER;
  if (action_descends_from(second, first))
    return ALWAYS;
  uint64_t key = key_of_two(first->index, second->index);
  if (!map_has(&encoding->orderings, key)) {
    Fluent earlier = encoding_action(encoding, first), later = encoding_action(encoding, second);
    Literal ordered = formula_variable(encoding->formula);
    FORMULA_NAME(encoding->formula, ordered, "%d comes before %d", fires(encoding, first),
                 fires(encoding, second));
    fluent_needs(&encoding->fluents, later, ordered, earlier);
    map_put(encoding->work->arena, &encoding->orderings, key, (uint64_t)ordered);
  }
  return (Literal)map_get(&encoding->orderings, key);
}

// Instances hold their state facts apart, even equal ones.
static Literal removes(Encoding *encoding, Effect removal, Effect supply) {
  if (removal.fact != removal.action->inherited)
    return values_equal(&encoding->values, removal.fact, supply.fact);
  return removal.action->parent == supply.action && removal.fact == supply.fact ? ALWAYS : NEVER;
}

static void protect(Encoding *encoding, Literal link, Effect supply, const Action *user) {
  const Effects *deleted = &planning_predicate(&encoding->planning, supply.fact)->deleted;
  VEC_EACH (threat, *deleted) {
    const Action *other = threat->action;
    if (other == user || other == supply.action || work_tick(encoding->work))
      continue;
    Literal same = removes(encoding, *threat, supply);
    if (same == NEVER)
      continue;
    Literal fired = fires(encoding, other);
    Literal before = precedes(encoding, other, supply.action);
    Literal after = precedes(encoding, user, other);
    formula_defer(encoding->formula, LITERALS(-link, -same, -fired, before, after));
  }
}

static Fluent new_fluent(Encoding *encoding, Join join, const char *words, Term fact) {
  const char *name = values_show(&encoding->values, fact);
  return fluent_new(&encoding->fluents, join,
                    name ? arena_printf(encoding->work->arena, "%s %s", words, name) : NULL);
}

static void require(Encoding *encoding, const Action *action, Term fact) {
  Fluents *fluents = &encoding->fluents;
  Fluent holds = new_fluent(encoding, JOIN_ANY, "an action finds", fact);
  fluent_needs(fluents, encoding_action(encoding, action), ALWAYS, holds);
  const Predicate *predicate = planning_predicate(&encoding->planning, fact);
  VEC_EACH (supply, predicate->added) {
    if (action_descends_from(supply->action, action))
      continue;
    Literal same = values_equal(&encoding->values, fact, supply->fact);
    if (same == NEVER)
      continue;
    Fluent source = encoding_action(encoding, supply->action);
    if (predicate->deleted.count) {
      Fluent link = new_fluent(encoding, JOIN_ALL, "it lasts until then:", supply->fact);
      fluent_needs(fluents, link, ALWAYS, source);
      protect(encoding, fluent_ever(fluents, link), *supply, action);
      source = link;
    }
    fluent_needs(fluents, holds, same, source);
  }
}

static Literal is_undone(Encoding *encoding, Effect supply, const Action *user) {
  Formula *formula = encoding->formula;
  Literal undone = NEVER;
  const Effects *deleted = &planning_predicate(&encoding->planning, supply.fact)->deleted;
  VEC_EACH (removal, *deleted) {
    Literal then = removes(encoding, *removal, supply);
    if (then != NEVER)
      then = formula_and(formula, then, precedes(encoding, supply.action, removal->action));
    if (then != NEVER)
      then = formula_and(formula, then, precedes(encoding, removal->action, user));
    undone = formula_or(formula, undone, then);
  }
  return undone;
}

static void forbid(Encoding *encoding, const Action *action, Term fact) {
  const Effects *added = &planning_predicate(&encoding->planning, fact)->added;
  VEC_EACH (supply, *added) {
    if (action_descends_from(supply->action, action))
      continue;
    Literal same = values_equal(&encoding->values, fact, supply->fact);
    if (same == NEVER)
      continue;
    Literal fired = fires(encoding, supply->action);
    Literal later = precedes(encoding, action, supply->action);
    Literal undone = is_undone(encoding, *supply, action);
    CLAUSE(encoding->formula, -fires(encoding, action), -fired, -same, later, undone);
  }
}

void facts_encode(Encoding *encoding, const Action *action) {
  if (action->kind == ACTION_GOAL && action->inherited)
    protect(encoding, fires(encoding, action), (Effect){action->parent, action->inherited}, action);
  VEC_EACH (fact, action->facts)
    require(encoding, action, *fact);
  VEC_EACH (fact, action->absent)
    forbid(encoding, action, *fact);
}

// Two actions that go on from one state of one instance exclude each other.
void facts_exclude_branches(Encoding *encoding) {
  const Actions *actions = &encoding->planning.actions;
  Arena *arena = encoding->work->arena;
  const Action **siblings = ARENA_ARRAY(arena, const Action *, actions->count);
  Map youngest = {0};
  VEC_EACH (entry, *actions) {
    const Action *action = *entry;
    if (action->kind != ACTION_RULE || !action->inherited ||
        !map_has(&encoding->demanded, key_of_two(TOPIC_ACTION, action->index)))
      continue;
    uint64_t state = key_of_two(action->parent->index, action->instance);
    if (map_has(&youngest, state))
      siblings[action->index] = actions->items[map_get(&youngest, state)];
    map_put(arena, &youngest, state, action->index);
    for (const Action *other = siblings[action->index]; other && !work_tick(encoding->work);
         other = siblings[other->index])
      formula_defer(encoding->formula, LITERALS(-fires(encoding, action), -fires(encoding, other)));
  }
}
