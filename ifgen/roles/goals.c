// The attack states of the three kinds of goal, as AVISPA defines them.
#include "ifgen/roles/lowering.h"

typedef struct GoalLowering {
  Lowering *lowering;
  IfGoal goal;
  Symbol name;
  Term identifier, value, victim, partner;
} GoalLowering;

static Term variable(Lowering *lowering, const char *name, Term type) {
  return term_variable(lowering->terms, lowering_name(lowering, name), type);
}

static Term instance(Lowering *lowering, const char *name) {
  return variable(lowering, name, term_type(lowering->terms, "nat"));
}

static IfPattern *add_attack(GoalLowering *goal, const char *prefix, IfViolation violation) {
  Lowering *lowering = goal->lowering;
  const char *name = arena_printf(lowering->arena, "%s_%s", prefix, goal->name);
  IfAttackState attack = {.name = symbol_of(lowering->terms->symbols, name),
                          .violation = violation,
                          .value = goal->value};
  if (violation != IF_VIOLATES_SECRECY) {
    attack.victim = goal->victim;
    attack.partner = goal->partner;
    VEC_PUSH(lowering->arena, attack.pattern.conditions,
             (IfCondition){IF_UNEQUAL, goal->partner, term_intruder(lowering->terms)});
  }
  VEC_PUSH(lowering->arena, goal->goal.attacks, attack);
  return &VEC_LAST(goal->goal.attacks).pattern;
}

static void add_secrecy(GoalLowering *goal) {
  Lowering *lowering = goal->lowering;
  Term agents = variable(lowering, "ASGoal", lowering->set_type);
  IfPattern *leak = add_attack(goal, goal_keyword(GOAL_SECRECY), IF_VIOLATES_SECRECY);
  VEC_PUSH(
      lowering->arena, leak->facts,
      term_fact(lowering->terms, "secret", (Term[]){goal->value, goal->identifier, agents}, 3));
  VEC_PUSH(lowering->arena, leak->absent,
           lowering_contains(lowering, term_intruder(lowering->terms), agents));
  VEC_PUSH(lowering->arena, leak->receives,
           (IfMessage){.term = goal->value, .transfer = IF_SILENT});
}

static void add_request(const GoalLowering *goal, IfPattern *pattern, GoalKind kind, Term number) {
  Term arguments[] = {goal->victim, goal->partner, goal->identifier, goal->value, number};
  VEC_PUSH(goal->lowering->arena, pattern->facts,
           term_fact(goal->lowering->terms, kind == GOAL_WEAK ? "wrequest" : "request", arguments,
                     COUNT_OF(arguments)));
}

static void add_authentication(GoalLowering *goal, GoalKind kind) {
  Lowering *lowering = goal->lowering;
  IfPattern *forged = add_attack(goal, goal_keyword(kind), IF_VIOLATES_AGREEMENT);
  add_request(goal, forged, kind, instance(lowering, "SID"));
  Term arguments[] = {goal->partner, goal->victim, goal->identifier, goal->value};
  VEC_PUSH(lowering->arena, forged->absent,
           term_fact(lowering->terms, "witness", arguments, COUNT_OF(arguments)));
  if (kind == GOAL_WEAK)
    return;
  IfPattern *replayed = add_attack(goal, "replay_protection_on", IF_VIOLATES_FRESHNESS);
  Term first = instance(lowering, "SID1"), second = instance(lowering, "SID2");
  add_request(goal, replayed, kind, first);
  add_request(goal, replayed, kind, second);
  VEC_PUSH(lowering->arena, replayed->conditions, (IfCondition){IF_UNEQUAL, first, second});
}

static const char *title_of(const Lowering *lowering, const Goal *goal) {
  static const char *const titles[] = {"secrecy of", "authentication on", "weak authentication on",
                                       "always"};
  const char *subject = goal->kind == GOAL_TEMPORAL
                            ? roles_quote(lowering->spec, goal->subject->span)
                            : goal->subject->name;
  return arena_printf(lowering->arena, "%s %s", titles[goal->kind], subject);
}

static IfGoal lower_goal(Lowering *lowering, const Goal *source) {
  Terms *terms = lowering->terms;
  IfGoal head = {
      .name = title_of(lowering, source),
      .unsupported =
          source->kind == GOAL_TEMPORAL ? "LTL goals are not checked" : lowering->unsupported,
      .span = source->span,
      .line = source_position(&lowering->spec->unit->source, source->subject->span.start).line};
  if (head.unsupported)
    return head;
  Term agent = term_type(terms, "agent");
  const Declaration *identifier = source->subject->declaration;
  GoalLowering goal = {.lowering = lowering,
                       .goal = head,
                       .name = identifier->name,
                       .identifier = term_constant(terms, identifier->name,
                                                   lowering_type(lowering, identifier->type)),
                       .value = variable(lowering, "MGoal", TYPE_ANY),
                       .victim = variable(lowering, "A1Goal", agent),
                       .partner = variable(lowering, "A2Goal", agent)};
  if (source->kind == GOAL_SECRECY)
    add_secrecy(&goal);
  else
    add_authentication(&goal, source->kind);
  if_derive_tests(lowering->problem, &goal.goal);
  return goal.goal;
}

void roles_lower_goals(Lowering *lowering) {
  Map listed = {0}; // symbol_key of an identifier -> a bit for each kind of goal
  VEC_EACH (goal, lowering->spec->goals) {
    if (!lowering_spend(lowering, 100, goal->span))
      return;
    if (goal->kind != GOAL_TEMPORAL) {
      uint64_t key = symbol_key(goal->subject->name), kinds = map_get(&listed, key);
      if (kinds >> goal->kind & 1)
        continue;
      map_put(lowering->arena, &listed, key, kinds | 1U << goal->kind);
    }
    VEC_PUSH(lowering->arena, lowering->problem->goals, lower_goal(lowering, goal));
  }
}
