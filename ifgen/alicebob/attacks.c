// The attack states of each goal, over the events of ifgen/alicebob/events.c, and the rules that
// belong to a goal and to no role.
#include "hlpsl/alicebob/knowledge.h"
#include "ifgen/alicebob/lowering.h"

typedef struct Builder {
  AbLowering *lowering;
  Arena *arena;
  const AbGoalPlan *plan;
  IfGoal goal;
  Term intruder, compromised;
  Term victim, partner, value, proof, set; // variables
  TermVec owners;                          // variables for the agents behind pseudonyms
} Builder;

static void differ(const Builder *builder, IfPattern *pattern, Term left, Term right) {
  VEC_PUSH(builder->arena, pattern->conditions, (IfCondition){IF_UNEQUAL, left, right});
}

static void require_honest(const Builder *builder, IfPattern *pattern, Term set) {
  VEC_PUSH(builder->arena, pattern->absent,
           AB_FACT(builder->lowering, "contains", builder->intruder, set));
}

static void require_bound_honest(const Builder *builder, IfPattern *pattern, Term id, Term run) {
  if (builder->plan->guarded)
    require_honest(builder, pattern, ab_pair(builder->lowering, id, run));
}

static const char *name_after(const Builder *builder, Term id, const char *suffix) {
  const char *base = term_node(builder->lowering->terms, id)->name;
  return ab_unused_name(builder->lowering->protocol,
                        arena_printf(builder->arena, "%s_%s", base, suffix));
}

// The first attack state of a goal also says what puts the goal to the test.
static void add_attack(Builder *builder, IfAttackState attack) {
  VEC_PUSH(builder->arena, builder->goal.attacks, attack);
  if (!builder->goal.tests.count)
    if_derive_tests(builder->lowering->problem, &builder->goal);
}

static Term as_party(const Builder *builder, AbParty party, Term agent) {
  const AbLowering *lowering = builder->lowering;
  if (!party.pseudonymous)
    return agent;
  return term_binary(lowering->terms, TERM_APPLY, lowering->protocol->pseudonym, agent);
}

// The intruder can make up pseudonyms, so one is honest only if it is an honest agent's.
static void require_honest_pseudonyms(Builder *builder, IfPattern *pattern, Term set) {
  AbLowering *lowering = builder->lowering;
  size_t used = 0;
  for (uint32_t i = 0; i < builder->plan->goal->parties.count; i++) {
    AbParty party = builder->plan->goal->parties.items[i];
    if (!party.pseudonymous)
      continue;
    if (used == builder->owners.count)
      VEC_PUSH(builder->arena, builder->owners, ab_new_variable(lowering, "Owner", "agent"));
    Term owner = builder->owners.items[used++];
    Term member =
        ab_pair(lowering, term_number(lowering->terms, i), as_party(builder, party, owner));
    VEC_PUSH(builder->arena, pattern->facts, AB_FACT(lowering, "contains", member, set));
    differ(builder, pattern, owner, builder->intruder);
  }
}

static IfAttackState disclosure(Builder *builder, IfViolation violation) {
  Term id = builder->plan->secret_id, claimed = builder->value, derived = builder->value;
  if (violation == IF_VIOLATES_GUESSING) {
    derived = builder->proof;
    claimed = ab_pair(builder->lowering, builder->value, derived);
  }
  IfAttackState attack = {
      .name = name_after(builder, id, "broken"), .violation = violation, .value = builder->value};
  Term set = builder->set;
  if (builder->plan->names_claimant) {
    attack.victim = builder->victim;
    set = ab_pair(builder->lowering, attack.victim, set);
  }
  VEC_PUSH(builder->arena, attack.pattern.facts,
           AB_FACT(builder->lowering, "secret", claimed, id, set));
  VEC_PUSH(builder->arena, attack.pattern.receives, ab_silent(derived));
  require_honest(builder, &attack.pattern, set);
  require_honest_pseudonyms(builder, &attack.pattern, set);
  return attack;
}

static void add_short_term(Builder *builder) {
  AbLowering *lowering = builder->lowering;
  const AbGoal *goal = builder->plan->goal;
  Term id = builder->plan->secret_id;
  IfRule leak = {.name = name_after(builder, id, "expires"), .span = goal->syntax->span};
  VEC_EACH (role, lowering->protocol->roles) {
    if (!ab_first_step_knowing(*role, goal->value))
      continue;
    Term done = AB_FACT(lowering, "done_with", builder->value, id,
                        term_number(lowering->terms, (*role)->index));
    IfAttackState attack = disclosure(builder, IF_VIOLATES_SECRECY);
    VEC_PUSH(builder->arena, attack.pattern.absent, done);
    add_attack(builder, attack);
    VEC_PUSH(builder->arena, leak.left.facts, done);
    VEC_PUSH(builder->arena, leak.produces, done);
  }
  VEC_PUSH(builder->arena, leak.sends, (IfMessage){.term = builder->value, .transfer = IF_LEAK});
  if (leak.produces.count)
    VEC_PUSH(builder->arena, lowering->problem->rules, leak);
}

// The keys leak once, after the one run whose secret is then at stake.
static void add_forward_secrecy(Builder *builder) {
  AbLowering *lowering = builder->lowering;
  Term id = builder->plan->secret_id;
  IfRule leak = {.name = name_after(builder, id, "compromise"),
                 .span = builder->plan->goal->syntax->span};
  VEC_PUSH(builder->arena, leak.left.facts,
           AB_FACT(lowering, "settled", builder->value, id, builder->set));
  VEC_PUSH(builder->arena, leak.left.absent, builder->compromised);
  VEC_PUSH(builder->arena, leak.produces,
           AB_FACT(lowering, "secret", builder->value, id, builder->set));
  VEC_PUSH(builder->arena, leak.produces, builder->compromised);
  (lowering->problem->symbolic ? ab_leak_symbolic_keys : ab_leak_instance_keys)(lowering, &leak);
  VEC_PUSH(builder->arena, lowering->problem->rules, leak);
  add_attack(builder, disclosure(builder, IF_VIOLATES_FORWARD_SECRECY));
}

static Term request(const Builder *builder, const char *predicate, Term partner, Term run) {
  const AbParty *parties = builder->plan->goal->parties.items;
  return AB_FACT(builder->lowering, predicate, as_party(builder, parties[1], builder->victim),
                 as_party(builder, parties[0], partner), builder->plan->ids[0], builder->value,
                 run);
}

static IfAttackState between_two(const Builder *builder, const char *name, IfViolation violation) {
  return (IfAttackState){.name = name,
                         .violation = violation,
                         .victim = builder->victim,
                         .partner = builder->partner,
                         .value = builder->value};
}

static IfAttackState acceptance(const Builder *builder, const char *predicate, const char *suffix,
                                IfViolation violation) {
  const AbLowering *lowering = builder->lowering;
  Term id = builder->plan->ids[0];
  IfAttackState attack = between_two(builder, name_after(builder, id, suffix), violation);
  VEC_PUSH(builder->arena, attack.pattern.facts,
           request(builder, predicate, builder->partner, lowering->run));
  require_bound_honest(builder, &attack.pattern, id, lowering->run);
  differ(builder, &attack.pattern, builder->partner, builder->intruder);
  if (lowering->protocol->notation == NOTATION_ANB)
    differ(builder, &attack.pattern, builder->victim, builder->partner);
  return attack;
}

static void add_agreement(Builder *builder, bool strong) {
  AbLowering *lowering = builder->lowering;
  const AbParty *parties = builder->plan->goal->parties.items;
  Term id = builder->plan->ids[0];
  IfAttackState forged =
      acceptance(builder, strong ? "request" : "wrequest", "forged", IF_VIOLATES_AGREEMENT);
  VEC_PUSH(builder->arena, forged.pattern.absent,
           AB_FACT(lowering, "witness", as_party(builder, parties[0], builder->partner),
                   as_party(builder, parties[1], builder->victim), id, builder->value));
  add_attack(builder, forged);
  if (!strong)
    return;
  IfAttackState replayed = acceptance(builder, "request", "replayed", IF_VIOLATES_FRESHNESS);
  VEC_PUSH(builder->arena, replayed.pattern.facts,
           request(builder, "request", builder->partner, lowering->other_run));
  require_bound_honest(builder, &replayed.pattern, id, lowering->other_run);
  differ(builder, &replayed.pattern, lowering->run, lowering->other_run);
  add_attack(builder, replayed);
}

static void add_awareness(Builder *builder) {
  AbLowering *lowering = builder->lowering;
  IfAttackState unaware = acceptance(builder, "wrequest", "unaware", IF_VIOLATES_AWARENESS);
  VEC_PUSH(builder->arena, unaware.pattern.absent,
           AB_FACT(lowering, "witness", builder->partner, builder->partner, builder->plan->ids[0],
                   builder->value));
  add_attack(builder, unaware);
  if (!builder->plan->secret_id)
    return;
  IfAttackState stolen = between_two(builder, name_after(builder, builder->plan->ids[0], "stolen"),
                                     IF_VIOLATES_AWARENESS);
  stolen.partner = builder->intruder;
  VEC_PUSH(builder->arena, stolen.pattern.facts,
           request(builder, "wrequest", builder->intruder, lowering->run));
  VEC_PUSH(builder->arena, stolen.pattern.facts,
           AB_FACT(lowering, "secret", builder->value, builder->plan->secret_id, builder->set));
  require_honest(builder, &stolen.pattern, builder->set);
  add_attack(builder, stolen);
}

// Each end uses up one beginning, so an end that finds none left is one too many.
static void add_correspondence(Builder *builder, Term id) {
  AbLowering *lowering = builder->lowering;
  Term ended = AB_FACT(lowering, "ended", builder->victim, builder->partner, id, lowering->run);
  Term began =
      AB_FACT(lowering, "began", builder->partner, builder->victim, id, lowering->other_run);
  IfRule match = {.name = name_after(builder, id, "matches"),
                  .span = builder->plan->goal->syntax->span};
  VEC_PUSH(builder->arena, match.left.facts, ended);
  VEC_PUSH(builder->arena, match.left.facts, began);
  require_bound_honest(builder, &match.left, id, lowering->run);
  VEC_PUSH(builder->arena, match.produces, AB_FACT(lowering, "matched", id, lowering->run));
  if (lowering->problem->sessions > 1 || lowering->problem->runs > 1)
    VEC_PUSH(builder->arena, lowering->problem->rules, match);

  IfAttackState attack =
      between_two(builder, name_after(builder, id, "unmatched"), IF_VIOLATES_CORRESPONDENCE);
  attack.value = NO_TERM;
  VEC_PUSH(builder->arena, attack.pattern.facts, ended);
  VEC_PUSH(builder->arena, attack.pattern.absent, began);
  require_bound_honest(builder, &attack.pattern, id, lowering->run);
  differ(builder, &attack.pattern, builder->partner, builder->intruder);
  builder->goal.tests.count = 0;
  add_attack(builder, attack);
}

static void add_attacks(Builder *builder) {
  const AbGoalPlan *plan = builder->plan;
  switch (plan->goal->kind) {
  case AB_GOAL_SHORT_TERM:
    add_short_term(builder);
    break;
  case AB_GOAL_FORWARD_SECRECY:
    add_forward_secrecy(builder);
    break;
  case AB_GOAL_GUESSING:
    add_attack(builder, disclosure(builder, IF_VIOLATES_GUESSING));
    break;
  case AB_GOAL_AWARENESS:
    add_awareness(builder);
    break;
  case AB_GOAL_CORRESPONDENCE:
    for (size_t i = 0; i < COUNT_OF(plan->ids); i++)
      if (plan->ids[i])
        add_correspondence(builder, plan->ids[i]);
    break;
  default:
    if (plan->ids[0])
      add_agreement(builder, plan->goal->kind != AB_GOAL_WEAK_AUTHENTICATION);
    if (plan->secret_id)
      add_attack(builder, disclosure(builder, IF_VIOLATES_SECRECY));
  }
}

static void stop_at_compromise(Builder *builder) {
  VEC_EACH (attack, builder->goal.attacks)
    VEC_PUSH(builder->arena, attack->pattern.absent, builder->compromised);
  VEC_EACH (test, builder->goal.tests)
    VEC_PUSH(builder->arena, test->absent, builder->compromised);
}

void ab_add_goals(AbLowering *lowering) {
  const AbProtocol *protocol = lowering->protocol;
  Builder builder = {
      .lowering = lowering, .arena = lowering->arena, .intruder = term_intruder(lowering->terms)};
  builder.compromised = AB_FACT(lowering, "compromised", builder.intruder);
  builder.victim = ab_new_variable(lowering, "Victim", "agent");
  builder.partner = ab_new_variable(lowering, "Partner", "agent");
  builder.value = ab_new_variable(lowering, "Value", "message");
  builder.proof = ab_new_variable(lowering, "Proof", "message");
  builder.set = ab_new_variable(lowering, "Audience", "message");
  const Source *source = &protocol->unit->source;
  uint32_t line = 1;
  bool keys_leak = false;
  VEC_EACH (goal, protocol->goals)
    keys_leak |= goal->kind == AB_GOAL_FORWARD_SECRECY;
  for (size_t i = 0; i < protocol->goals.count; i++) {
    const AbGoal *goal = &protocol->goals.items[i];
    Span span = goal->syntax->span;
    while (line < source->line_starts.count && source->line_starts.items[line] <= span.start)
      line++;
    builder.plan = &lowering->goals[i];
    builder.goal = (IfGoal){.name = goal->name, .span = span, .line = line};
    add_attacks(&builder);
    if (keys_leak && goal->kind != AB_GOAL_FORWARD_SECRECY)
      stop_at_compromise(&builder);
    VEC_PUSH(lowering->arena, lowering->problem->goals, builder.goal);
  }
}
