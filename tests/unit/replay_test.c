// Replay must refuse each kind of false trace. A trace is written as facts: `open(N,V)` fires the
// rule `open` with those values for its variables, in the order of if_rule_variables.
#include "checker/ground/replay.h"
#include "tests/unit/written_terms.h"

typedef struct RuleText {
  const char *name, *facts, *absent, *receives, *unequal, *fresh, *produces, *sends;
} RuleText;

static const RuleText RULES[] = {
    {"issue", "state_a(S)", .fresh = "N:text", .produces = "state_a(S) valid(N:text)",
     .sends = "N:text"},
    {"open", "state_b(S) valid(N:text)", .absent = "banned(N:text,Any)", .receives = "N:text",
     .produces = "state_b(S)", .sends = "s"},
    {"ban", .receives = "N:text W", .unequal = "W pair(Any,Any)", .produces = "banned(N:text,W)"},
    {"merge", "state_a(S)", .produces = "state_a(one)"},
};

static TermVec list_of(Unit *unit, const char *text) {
  return written_list(unit, text ? text : "");
}

static IfMessages messages_of(Unit *unit, const char *text) {
  IfMessages messages = {0};
  TermVec terms = list_of(unit, text);
  VEC_EACH (term, terms)
    VEC_PUSH(unit->arena, messages, (IfMessage){.term = *term});
  return messages;
}

// Its one goal is the secrecy of `s`.
static IfProblem sample(Unit *unit) {
  IfProblem problem = {.unit = unit, .style = NOTATION_IF, .typed = true, .firings = 1};
  problem.initial.facts = list_of(unit, "state_a(one) state_a(two) state_b(three)");
  for (const RuleText *text = RULES; text < RULES + COUNT_OF(RULES); text++) {
    IfRule rule = {symbol_of(unit->symbols, text->name),
                   {list_of(unit, text->facts), list_of(unit, text->absent),
                    .receives = messages_of(unit, text->receives)},
                   list_of(unit, text->fresh),
                   list_of(unit, text->produces),
                   .sends = messages_of(unit, text->sends)};
    TermVec sides = list_of(unit, text->unequal);
    if (sides.count == 2)
      VEC_PUSH(unit->arena, rule.left.conditions,
               (IfCondition){IF_UNEQUAL, sides.items[0], sides.items[1]});
    VEC_PUSH(unit->arena, problem.rules, rule);
  }
  IfGoal goal = {0};
  VEC_PUSH(unit->arena, goal.attacks, (IfAttackState){.pattern.receives = messages_of(unit, "s")});
  VEC_PUSH(unit->arena, problem.goals, goal);
  return problem;
}

// The constants n and m stand for fresh values.
static Trace trace_of(const IfProblem *problem, const char *text) {
  Unit *unit = problem->unit;
  Map fresh = {0};
  for (const char *const *name = (const char *[]){"n", "m", NULL}; *name; name++)
    map_put(unit->arena, &fresh, written(unit, *name),
            term_atom(unit->terms, TERM_FRESH, *name, written(unit, "text"), 0));
  Trace trace = {0};
  TermVec firings = list_of(unit, text);
  VEC_EACH (firing, firings) {
    const TermNode *node = term_node(unit->terms, term_substitute(unit->terms, *firing, &fresh));
    TraceStep step = {0};
    while (step.rule < problem->rules.count && problem->rules.items[step.rule].name != node->name)
      step.rule++;
    if (step.rule < problem->rules.count)
      if_rule_variables(problem, &problem->rules.items[step.rule], &step.assignment.variables);
    for (uint32_t i = 0; i < node->arity; i++)
      VEC_PUSH(unit->arena, step.assignment.values, node->args[i]);
    VEC_PUSH(unit->arena, trace.steps, step);
  }
  return trace;
}

static void expect_failure(const IfProblem *problem, Trace trace, size_t step, const char *why) {
  Replay replay = replay_trace(problem, 0, &trace);
  assert_string_equal(replay.failure ? replay.failure : "confirmed", why);
  assert_int_equal(replay.failed_step, step);
}

static void refuses(Unit *unit, const char *trace, size_t step, const char *why) {
  IfProblem problem = sample(unit);
  expect_failure(&problem, trace_of(&problem, trace), step, why);
}

static void a_true_attack_is_confirmed_and_explained(void **state) {
  IfProblem problem = sample(*state);
  Trace trace = trace_of(&problem, "ban(_x:text,_y) issue(two,n) open(three,n)");
  Replay replay = replay_trace(&problem, 0, &trace);
  assert_null(replay.failure);
  assert_int_equal(replay.steps.items[0].instance, UINT32_MAX);
  assert_int_equal(replay.steps.items[1].instance, 1);
  assert_int_equal(replay.steps.items[2].receives.items[0]->rule, DERIVED_HEARD);
  assert_int_equal(replay.steps.items[2].receives.items[0]->step, 1);
  assert_int_equal(replay.secrets.items[0]->step, 2);
}

static void malformed_steps_are_refused(void **state) {
  refuses(*state, "jump(one)", 0, "the protocol has no rule number 4");
  refuses(*state, "issue(one)", 0, "N has no value");
  refuses(*state, "issue(X,n)", 0, "the value of S holds a variable");
  refuses(*state, "ban(_x,_y)", 0, "_x is no value for N, whose type is text");
}

static void facts_must_hold_and_are_used_up(void **state) {
  refuses(*state, "issue(four,n)", 0, "the fact state_a(four) does not hold");
  refuses(*state, "issue(one,n) open(three,n) open(three,n)", 2, "the fact valid(n) does not hold");
}

static void messages_must_be_derivable_at_that_point(void **state) {
  refuses(*state, "ban(n,_y) issue(one,n)", 0, "the intruder cannot derive n");
  refuses(*state, "issue(one,n)", 1,
          "the goal is not violated at the end: the intruder cannot derive s");
}

static void fresh_values_must_be_new(void **state) {
  refuses(*state, "issue(one,n) issue(two,n)", 1, "n is no fresh value for N");
  refuses(*state, "issue(one,_x:text)", 0, "_x is no fresh value for N");
}

static void negations_are_universal(void **state) {
  refuses(*state, "ban(_x:text,pair(_y,_y))", 0,
          "the condition pair(_y,_y) /= pair(Any,Any) does not hold");
  IfProblem problem = sample(*state);
  Trace trace = trace_of(&problem, "issue(one,n) ban(n,_y) open(three,n,other)");
  VEC_PUSH(problem.unit->arena, VEC_LAST(trace.steps).assignment.variables, written(*state, "Any"));
  expect_failure(&problem, trace, 2, "the fact banned(n,_y) holds, and must not");
}

static void an_instance_keeps_to_its_limit(void **state) {
  refuses(*state, "issue(one,n) issue(one,m) open(three,n)", 1,
          "issue fires more often than its limit of 1 (--runs)");
  refuses(*state, "ban(_x:text,_y) ban(_x:text,_z)", 1,
          "ban fires more often than its limit of 1 (--runs)");
}

static void instances_in_the_same_state_count_separately(void **state) {
  IfProblem problem = sample(*state);
  Trace trace = trace_of(&problem, "merge(two) issue(one,n) issue(one,m) open(three,n)");
  Replay replay = replay_trace(&problem, 0, &trace);
  assert_null(replay.failure);
  assert_int_not_equal(replay.steps.items[1].instance, replay.steps.items[2].instance);
}

static void chosen_agents_keep_their_type_in_the_untyped_model(void **state) {
  IfProblem problem = sample(*state);
  problem.typed = false;
  Trace trace = trace_of(&problem, "ban(_x,_y) issue(one,n) open(three,n)");
  assert_null(replay_trace(&problem, 0, &trace).failure);
  problem.rules.items[2].always_typed = list_of(*state, "N:text");
  expect_failure(&problem, trace, 0, "_x is no value for N, whose type is text");
}

static void an_initial_variable_cannot_justify_itself(void **state) {
  IfProblem problem = sample(*state);
  problem.initial.knowledge = list_of(*state, "X");
  Trace trace = {.initial = {list_of(*state, "X"), list_of(*state, "s")}};
  expect_failure(&problem, trace, 0,
                 "in the initial state, the intruder cannot derive s at the start");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_true_attack_is_confirmed_and_explained),
      UNIT_TEST(malformed_steps_are_refused),
      UNIT_TEST(facts_must_hold_and_are_used_up),
      UNIT_TEST(messages_must_be_derivable_at_that_point),
      UNIT_TEST(fresh_values_must_be_new),
      UNIT_TEST(negations_are_universal),
      UNIT_TEST(an_instance_keeps_to_its_limit),
      UNIT_TEST(instances_in_the_same_state_count_separately),
      UNIT_TEST(chosen_agents_keep_their_type_in_the_untyped_model),
      UNIT_TEST(an_initial_variable_cannot_justify_itself),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
