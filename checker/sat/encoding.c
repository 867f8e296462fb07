#include "checker/sat/encoding.h"

static Fluent demand(Encoding *encoding, Topic topic, uint32_t subject, Join join,
                     const char *name) {
  Fluent fluent = fluent_new(&encoding->fluents, join, name);
  map_put(encoding->work->arena, &encoding->demanded, key_of_two(topic, subject), fluent);
  VEC_PUSH(encoding->work->arena, encoding->demands, (Demand){topic, subject, fluent});
  return fluent;
}

Fluent encoding_fluent(Encoding *encoding, Topic topic, Term term) {
  static const struct {
    Join join;
    const char *words;
  } topics[] = {
#define X(topic, join, words) {join, words},
      TOPICS(X)
#undef X
  };
  Fluent known = (Fluent)map_get(&encoding->demanded, key_of_two(topic, term));
  if (known)
    return known;
  const char *name = values_show(&encoding->values, term);
  if (name)
    name = arena_printf(encoding->work->arena, "%s %s", topics[topic].words, name);
  return demand(encoding, topic, term, topics[topic].join, name);
}

static const char *action_name(const Encoding *encoding, const Action *action) {
  Arena *arena = encoding->work->arena;
  if (encoding->formula->solver || action->kind == ACTION_START)
    return "the initial state is chosen";
  const char *name = action->kind == ACTION_RULE
                         ? encoding->work->problem->rules.items[action->origin].name
                         : "a goal's pattern";
  if (!action->inherited)
    return arena_printf(arena, "%s fires (action %u)", name, action->index);
  return arena_printf(arena, "%s fires on %s", name,
                      values_show(&encoding->values, action->inherited));
}

Fluent encoding_action(Encoding *encoding, const Action *action) {
  if (action->kind == ACTION_START && !action->variables.count && !action->conditions.count)
    return GIVEN;
  Fluent fluent = (Fluent)map_get(&encoding->demanded, key_of_two(TOPIC_ACTION, action->index));
  if (fluent)
    return fluent;
  fluent =
      demand(encoding, TOPIC_ACTION, action->index,
             action->kind == ACTION_GOAL ? JOIN_ALL : JOIN_ACTION, action_name(encoding, action));
  map_put(encoding->work->arena, &encoding->actions, fluent, action->index + 1);
  return fluent;
}

// A value must not hold its own variable. That is the same demand as for any other support: no
// circle. Only opaque variables have compound values.
static void need_finite(Encoding *encoding, Fluent fluent, Literal when, Term term) {
  const TermNode *node = term_node(encoding->work->terms, term);
  if (!node->ground && node->type == TYPE_ANY)
    fluent_needs(&encoding->fluents, fluent, when, encoding_fluent(encoding, TOPIC_FINITE, term));
}

static void encode_finite(Encoding *encoding, Fluent fluent, Term term) {
  const TermNode *node = term_node(encoding->work->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    need_finite(encoding, fluent, ALWAYS, node->args[i]);
  if (node->kind != TERM_VARIABLE)
    return;
  const TermVec *sort = &variable_of(&encoding->planning.sorts, term)->values;
  for (size_t i = 0; i < sort->count; i++)
    need_finite(encoding, fluent, values_choice(&encoding->values, term, i), sort->items[i]);
}

static void encode_action(Encoding *encoding, Fluent fluent, const Action *action) {
  Fluents *fluents = &encoding->fluents;
  if (action->parent)
    fluent_needs(fluents, fluent, ALWAYS, encoding_action(encoding, action->parent));
  VEC_EACH (term, action->receives)
    fluent_needs(fluents, fluent, ALWAYS, intruder_derives(encoding, *term));
  VEC_EACH (variable, action->variables)
    need_finite(encoding, fluent, ALWAYS, *variable);
  VEC_EACH (condition, action->conditions) {
    Literal holds = values_condition(&encoding->values, condition);
    CLAUSE(encoding->formula, -fluent_ever(fluents, fluent), holds);
  }
  facts_encode(encoding, action);
}

static void meet_demands(Encoding *encoding) {
  while (encoding->demands.count && !work_tick(encoding->work)) {
    Demand next = encoding->demands.items[--encoding->demands.count];
    if (next.topic == TOPIC_ACTION)
      encode_action(encoding, next.fluent, encoding->planning.actions.items[next.subject]);
    else if (next.topic == TOPIC_FINITE)
      encode_finite(encoding, next.fluent, next.subject);
    else
      intruder_encode(encoding, next);
  }
}

static Fluent any_ending(Encoding *encoding, const Actions *endings, size_t goal,
                         const char *outcome) {
  const char *name = arena_printf(encoding->work->arena, "goal %zu is %s", goal + 1, outcome);
  Fluent fluent = fluent_new(&encoding->fluents, JOIN_ANY, name);
  VEC_EACH (ending, *endings)
    fluent_needs(&encoding->fluents, fluent, ALWAYS, encoding_action(encoding, *ending));
  return fluent;
}

static void limit_firings(Encoding *encoding, uint32_t depth) {
  Literals fired = {0};
  VEC_EACH (action, encoding->planning.actions) {
    uint64_t fluent = map_get(&encoding->demanded, key_of_two(TOPIC_ACTION, (*action)->index));
    if (fluent && (*action)->kind == ACTION_RULE)
      VEC_PUSH(encoding->work->arena, fired, fluent_ever(&encoding->fluents, (Fluent)fluent));
  }
  uint32_t firings = encoding->planning.most_firings;
  if (fired.count < firings)
    firings = (uint32_t)fired.count;
  encoding->limited = ALWAYS;
  if (depth && depth < firings) {
    firings = depth;
    encoding->limited = formula_variable(encoding->formula);
    FORMULA_NAME(encoding->formula, encoding->limited, "at most %u rules fire", depth);
    formula_at_most(encoding->formula, encoding->limited, &fired, depth);
  }
  // One step holds the choice of the initial state, and one what that choice needs.
  encoding->most_steps = firings + encoding->fluents.delays + 2;
}

void encoding_build(Encoding *encoding, Formula *formula, const SearchOptions *options) {
  Work *work = formula->work;
  size_t goals = work->problem->goals.count;
  *encoding = (Encoding){
      .work = work, .formula = formula, .goals = ARENA_ARRAY(work->arena, GoalFluents, goals)};
  planning_build(&encoding->planning, work, options);
  values_init(&encoding->values, formula, &encoding->planning.sorts);
  fluents_init(&encoding->fluents, formula);
  for (size_t goal = 0; goal < goals; goal++) {
    const Endings *endings = &encoding->planning.endings[goal];
    encoding->goals[goal].attacked = any_ending(encoding, &endings->attacks, goal, "attacked");
    encoding->goals[goal].tested = any_ending(encoding, &endings->tests, goal, "put to the test");
  }
  meet_demands(encoding);
  facts_exclude_branches(encoding);
  values_seal(&encoding->values);
  fluents_seal(&encoding->fluents);
  limit_firings(encoding, options->depth);
}
