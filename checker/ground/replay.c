#include "checker/ground/replay.h"

#include "checker/ground/excerpt.h"
#include "checker/ground/guard.h"
#include "checker/ground/knowledge.h"
#include "checker/ground/schedule.h"

typedef struct Replayer {
  const IfProblem *problem;
  Terms *terms;
  IfInstances instances;
  Arena scratch;
  Algebra algebra;
  Matcher matcher;
  Knowledge knowledge;
  Map copies;     // fact -> how many instances hold it; at most 1 for other facts
  TermVec listed; // the keys of `copies`
  Map mentioned;  // every part of every value so far
  Term *starts;   // the ground initial fact of each instance
  VEC(Firing) firings;
  Replay replay;
} Replayer;

__attribute__((format(printf, 2, 3))) static bool fail(Replayer *replayer, const char *format,
                                                       ...) {
  va_list arguments;
  va_start(arguments, format);
  replayer->replay.failure = arena_vprintf(replayer->terms->arena, format, arguments);
  va_end(arguments);
  return false;
}

static const char *show(const Replayer *replayer, Term term) {
  return term_excerpt(replayer->terms, term, replayer->problem->style);
}

static Term apply(Replayer *replayer, Match match, Term pattern) {
  return match_apply(&replayer->matcher, match, pattern);
}

static void mention(Replayer *replayer, Term value) {
  if (map_has(&replayer->mentioned, value))
    return;
  map_put(&replayer->scratch, &replayer->mentioned, value, 1);
  const TermNode *node = term_node(replayer->terms, value);
  for (uint32_t i = 0; i < node->arity; i++)
    mention(replayer, node->args[i]);
}

static bool check_type(Replayer *replayer, Match match, Term variable) {
  Term value = match_value(match, variable), type = term_node(replayer->terms, variable)->type;
  return !value || algebra_has_type(&replayer->algebra, value, type) ||
         fail(replayer, "%s is no value for %s, whose type is %s", show(replayer, value),
              show(replayer, variable), term_excerpt(replayer->terms, type, NOTATION_IF));
}

// Takes the values of `variables` only: a value for a quantified variable would weaken its test.
static bool read_assignment(Replayer *replayer, const Assignment *assignment, TermVec variables,
                            Match *match) {
  Map values = {0};
  for (size_t i = 0; i < assignment->variables.count && i < assignment->values.count; i++)
    if (assignment->variables.items[i])
      map_put(&replayer->scratch, &values, assignment->variables.items[i],
              assignment->values.items[i]);
  VEC_EACH (variable, variables) {
    Term value = (Term)map_get(&values, *variable);
    if (!value || value >= replayer->terms->nodes.count)
      return fail(replayer, "%s has no value", show(replayer, *variable));
    if (!term_node(replayer->terms, value)->ground)
      return fail(replayer, "the value of %s holds a variable", show(replayer, *variable));
    value = algebra_normal(&replayer->algebra, value);
    *match = match_bind(&replayer->matcher, *match, *variable, value);
    if (replayer->problem->typed && !check_type(replayer, *match, *variable))
      return false;
  }
  return true;
}

static void add_fact(Replayer *replayer, Term fact) {
  if (!map_has(&replayer->copies, fact))
    VEC_PUSH(&replayer->scratch, replayer->listed, fact);
  bool counted = if_is_state_fact(replayer->problem, &replayer->instances, fact);
  uint64_t others = counted ? map_get(&replayer->copies, fact) : 0;
  map_put(&replayer->scratch, &replayer->copies, fact, others + 1);
}

static void remove_fact(Replayer *replayer, Term fact) {
  uint64_t copies = map_get(&replayer->copies, fact);
  map_put(&replayer->scratch, &replayer->copies, fact, copies ? copies - 1 : 0);
}

static bool check_conditions(Replayer *replayer, Match match, const IfConditions *conditions) {
  const IfCondition *failed = failed_condition(&replayer->matcher, match, conditions);
  return !failed ||
         fail(replayer, "the condition %s does not hold",
              condition_string(&replayer->matcher, match, failed, replayer->problem->style));
}

static bool check_absent(Replayer *replayer, Match match, const TermVec *absent) {
  if (!absent->count)
    return true;
  TermVec facts = {0};
  VEC_EACH (fact, replayer->listed)
    if (map_get(&replayer->copies, *fact))
      VEC_PUSH(&replayer->scratch, facts, *fact);
  Term forbidden = forbidden_fact(&replayer->matcher, match, absent, &facts);
  return !forbidden || fail(replayer, "the fact %s holds, and must not", show(replayer, forbidden));
}

// The part of an underivable message that is to blame.
static Term missing_part(Replayer *replayer, Term message) {
  while (term_kind(replayer->terms, message) == TERM_PAIR) {
    bool has_left = knowledge_derive(&replayer->knowledge, term_arg(replayer->terms, message, 0));
    message = term_arg(replayer->terms, message, has_left);
  }
  return message;
}

static bool check_pattern(Replayer *replayer, Match match, const IfPattern *pattern,
                          Derivations *derivations) {
  VEC_EACH (fact, pattern->facts) {
    Term needed = apply(replayer, match, *fact);
    if (!map_get(&replayer->copies, needed))
      return fail(replayer, "the fact %s does not hold", show(replayer, needed));
  }
  VEC_EACH (receive, pattern->receives) {
    Term message = apply(replayer, match, receive->term);
    Entry entry = knowledge_derive(&replayer->knowledge, message);
    if (!entry)
      return fail(replayer, "the intruder cannot derive %s",
                  show(replayer, missing_part(replayer, message)));
    VEC_PUSH(replayer->terms->arena, *derivations, knowledge_explain(&replayer->knowledge, entry));
  }
  return check_conditions(replayer, match, &pattern->conditions) &&
         check_absent(replayer, match, &pattern->absent);
}

// A term of the initial knowledge counts once the values of its own variables are derived.
// Otherwise `iknows(X)` would justify any value of X.
static bool learn_initial_knowledge(Replayer *replayer, Match match) {
  Match derived = {0};
  Term underived;
  for (;;) {
    VEC_EACH (term, replayer->problem->initial.knowledge) {
      Term known = apply(replayer, derived, *term);
      if (term_node(replayer->terms, known)->ground)
        knowledge_add(&replayer->knowledge, known, DERIVED_INITIAL, 0);
    }
    knowledge_close(&replayer->knowledge);
    const Link *before = derived.bindings;
    underived = NO_TERM;
    for (const Link *link = match.bindings; link; link = link->next)
      if (!knowledge_derive(&replayer->knowledge, link->right))
        underived = link->right;
      else if (!match_value(derived, link->left))
        derived = match_bind(&replayer->matcher, derived, link->left, link->right);
    if (derived.bindings == before)
      break;
  }
  return !underived ||
         fail(replayer, "the intruder cannot derive %s at the start", show(replayer, underived));
}

static bool replay_start(Replayer *replayer, const Assignment *assignment) {
  const IfProblem *problem = replayer->problem;
  TermVec variables = {0};
  Match match = {0};
  if_initial_variables(problem, &variables);
  if (!read_assignment(replayer, assignment, variables, &match) ||
      !check_conditions(replayer, match, &problem->initial.conditions) ||
      !learn_initial_knowledge(replayer, match))
    return false;
  const TermVec *starts = &replayer->instances.starts;
  replayer->starts = ARENA_ARRAY(&replayer->scratch, Term, starts->count);
  for (size_t i = 0; i < starts->count; i++)
    add_fact(replayer, replayer->starts[i] = apply(replayer, match, starts->items[i]));
  VEC_EACH (fact, problem->initial.facts)
    if (!if_is_state_fact(problem, &replayer->instances, *fact))
      add_fact(replayer, apply(replayer, match, *fact));
  return true;
}

static bool check_fresh(Replayer *replayer, Match match, const IfRule *rule) {
  VEC_EACH (variable, rule->fresh) {
    Term value = match_value(match, *variable);
    if (term_kind(replayer->terms, value) != TERM_FRESH || map_has(&replayer->mentioned, value))
      return fail(replayer, "%s is no fresh value for %s", show(replayer, value),
                  show(replayer, *variable));
    mention(replayer, value);
  }
  for (const Link *link = match.bindings; link; link = link->next)
    mention(replayer, link->right);
  return true;
}

static void fire(Replayer *replayer, Match match, uint32_t index) {
  const IfRule *rule = &replayer->problem->rules.items[index];
  const IfRuleRole *role = &replayer->instances.rules[index];
  VEC_EACH (fact, rule->left.facts)
    remove_fact(replayer, apply(replayer, match, *fact));
  VEC_EACH (fact, rule->produces)
    add_fact(replayer, apply(replayer, match, *fact));
  VEC_EACH (send, rule->sends)
    knowledge_add(&replayer->knowledge, apply(replayer, match, send->term), DERIVED_HEARD,
                  (uint32_t)replayer->firings.count);
  knowledge_close(&replayer->knowledge);
  Firing firing = {.rule = index};
  if (role->consumed != NO_STATE_FACT)
    firing.consumed = apply(replayer, match, rule->left.facts.items[role->consumed]);
  if (role->produced != NO_STATE_FACT)
    firing.produced = apply(replayer, match, rule->produces.items[role->produced]);
  VEC_PUSH(&replayer->scratch, replayer->firings, firing);
}

static bool replay_step(Replayer *replayer, const TraceStep *step) {
  if (step->rule >= replayer->problem->rules.count)
    return fail(replayer, "the protocol has no rule number %u", step->rule);
  const IfRule *rule = &replayer->problem->rules.items[step->rule];
  TermVec variables = {0};
  Match match = {0};
  if_rule_variables(replayer->problem, rule, &variables);
  if (!read_assignment(replayer, &step->assignment, variables, &match))
    return false;
  VEC_EACH (variable, rule->always_typed)
    if (!check_type(replayer, match, *variable))
      return false;
  ReplayedStep replayed = {0};
  if (!check_pattern(replayer, match, &rule->left, &replayed.receives) ||
      !check_fresh(replayer, match, rule))
    return false;
  fire(replayer, match, step->rule);
  VEC_PUSH(replayer->terms->arena, replayer->replay.steps, replayed);
  return true;
}

static bool check_limits(Replayer *replayer) {
  Firing *firings = replayer->firings.items;
  size_t count = replayer->firings.count;
  size_t scheduled = schedule_firings(&replayer->instances, replayer->starts, firings, count);
  if (scheduled < count) {
    uint32_t rule = firings[scheduled].rule;
    replayer->replay.failed_step = scheduled;
    return fail(replayer, "%s fires more often than its limit of %u (--runs)",
                replayer->problem->rules.items[rule].name, replayer->instances.rules[rule].limit);
  }
  for (size_t i = 0; i < count; i++)
    replayer->replay.steps.items[i].instance = firings[i].instance;
  return true;
}

static bool check_attack(Replayer *replayer, size_t goal, const Trace *trace) {
  const IfProblem *problem = replayer->problem;
  if (goal >= problem->goals.count || trace->attack >= problem->goals.items[goal].attacks.count)
    return fail(replayer, "the goal has no attack state number %u", trace->attack);
  const IfPattern *pattern = &problem->goals.items[goal].attacks.items[trace->attack].pattern;
  TermVec variables = {0};
  Match match = {0};
  if_pattern_variables(problem, pattern, &variables);
  return (read_assignment(replayer, &trace->final, variables, &match) &&
          check_pattern(replayer, match, pattern, &replayer->replay.secrets)) ||
         fail(replayer, "the goal is not violated at the end: %s", replayer->replay.failure);
}

static bool replay_all(Replayer *replayer, size_t goal, const Trace *trace) {
  if (!replay_start(replayer, &trace->initial))
    return fail(replayer, "in the initial state, %s", replayer->replay.failure);
  VEC_EACH (step, trace->steps) {
    if (!replay_step(replayer, step))
      return false;
    replayer->replay.failed_step++;
  }
  return check_limits(replayer) && check_attack(replayer, goal, trace);
}

Replay replay_trace(const IfProblem *problem, size_t goal, const Trace *trace) {
  Replayer replayer = {
      .problem = problem, .terms = problem->unit->terms, .instances = if_instances(problem)};
  replayer.algebra = (Algebra){.terms = replayer.terms, .arena = &replayer.scratch};
  replayer.matcher =
      (Matcher){.algebra = &replayer.algebra, .arena = &replayer.scratch, .typed = problem->typed};
  replayer.knowledge = (Knowledge){.algebra = &replayer.algebra};
  replay_all(&replayer, goal, trace);
  arena_free(&replayer.scratch);
  return replayer.replay;
}
