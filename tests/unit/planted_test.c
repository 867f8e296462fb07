// Builds a random concrete run with the ground engine's algebra, writes rules and an attack state
// that this run fits, and expects the lazy engine to find an attack. No second search is involved,
// so this checks completeness where only the lazy engine can go: untyped, with exponents and XOR.
//
// PLANTED_SEED and PLANTED_CASES choose other cases.
#include "checker/check.h"
#include "checker/ground/knowledge.h"
#include "ifgen/text/print.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

enum { ATOMS = 7, MOST_INSTANCES = 3, DEFAULT_CASES = 2000, MOST_STATES = 5000 };

typedef struct Planter {
  uint64_t random;
  Arena *arena;
  Terms *terms;
  Algebra algebra;
  Knowledge knowledge;
  IfProblem problem;
  TermVec atoms;
  bool sums, powers;
  uint32_t names;
} Planter;

static uint32_t below(Planter *planter, size_t bound) {
  planter->random = planter->random * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t)((planter->random >> 33) % bound);
}

static Term one_of(Planter *planter, const TermVec *terms) {
  return terms->count ? terms->items[below(planter, terms->count)] : term_zero(planter->terms);
}

static Term random_term(Planter *planter, const TermVec *leaves, uint32_t depth, bool inverses) {
  static const TermKind kinds[] = {TERM_PAIR, TERM_SCRYPT, TERM_SCRYPT, TERM_CRYPT, TERM_APPLY,
                                   TERM_XOR,  TERM_XOR,    TERM_EXP,    TERM_EXP,   TERM_INV};
  TermKind kind = kinds[below(planter, COUNT_OF(kinds))];
  if (!depth || !below(planter, 4) || (kind == TERM_INV && !inverses))
    return one_of(planter, leaves);
  if (kind == TERM_INV)
    return term_inv(planter->terms, one_of(planter, leaves));
  if ((kind == TERM_XOR && !planter->sums) || (kind == TERM_EXP && !planter->powers))
    kind = below(planter, 2) ? TERM_PAIR : TERM_SCRYPT;
  Term left = random_term(planter, leaves, kind == TERM_SCRYPT ? depth / 2 : depth - 1, inverses);
  return term_binary(planter->terms, kind, left, random_term(planter, leaves, depth - 1, inverses));
}

// Leans towards what the intruder learnt last.
static Term derivable_term(Planter *planter, uint32_t depth) {
  TermVec known = {0};
  size_t count = planter->knowledge.log.count;
  for (size_t i = 0; i < count; i++)
    for (size_t copies = i + 4 >= count ? 4 : 1; copies--;)
      VEC_PUSH(planter->arena, known, planter->knowledge.log.items[i].term);
  return algebra_normal(&planter->algebra, random_term(planter, &known, depth, false));
}

static Term new_name(Planter *planter, Assignment *scope, Term type, Term value) {
  Term variable =
      term_variable(planter->terms, arena_printf(planter->arena, "V%u", ++planter->names), type);
  VEC_PUSH(planter->arena, scope->variables, variable);
  VEC_PUSH(planter->arena, scope->values, value);
  return variable;
}

static Term name_for(Planter *planter, Assignment *scope, Term value) {
  for (size_t i = 0; i < scope->values.count; i++)
    if (scope->values.items[i] == value && below(planter, 8))
      return scope->variables.items[i];
  const TermNode *node = term_node(planter->terms, value);
  return new_name(planter, scope, !node->arity && below(planter, 2) ? node->type : TYPE_ANY, value);
}

// A pattern that `value` matches modulo the equations.
static Term pattern_for(Planter *planter, Assignment *scope, Term value, uint32_t rarity) {
  const TermNode *node = term_node(planter->terms, value);
  if (node->kind == TERM_FRESH || !below(planter, rarity))
    return name_for(planter, scope, value);
  if (planter->sums && !below(planter, 3 * (size_t)rarity)) {
    Term mask = one_of(planter, &planter->atoms);
    Term masked = name_for(planter, scope, algebra_xor(&planter->algebra, value, mask));
    return term_binary(planter->terms, TERM_XOR, masked, mask);
  }
  if (!node->arity)
    return value;
  Term args[2] = {node->args[0], node->args[node->arity - 1]};
  if (node->kind == TERM_EXP) {
    TermVec exponents = {0};
    power_exponents(planter->terms, value, planter->arena, &exponents);
    args[1] = one_of(planter, &exponents);
    args[0] = algebra_root(&planter->algebra, value, args[1]);
  }
  for (uint32_t i = 0; i < node->arity && i < COUNT_OF(args); i++)
    args[i] = pattern_for(planter, scope, args[i], rarity);
  return term_rebuild(planter->terms, value, args);
}

static Term state_fact(Planter *planter, uint32_t instance, uint32_t point, const TermVec *values) {
  const char *name = arena_printf(planter->arena, "state_%u_%u", instance, point);
  TermVec args = {0};
  VEC_PUSH(planter->arena, args, term_number(planter->terms, instance));
  VEC_EACH (value, *values)
    VEC_PUSH(planter->arena, args, *value);
  return term_fact(planter->terms, name, args.items, args.count);
}

static void tell(Planter *planter, Term message) {
  knowledge_add(&planter->knowledge, algebra_normal(&planter->algebra, message), DERIVED_HEARD, 0);
  knowledge_close(&planter->knowledge);
}

static void plant_step(Planter *planter, uint32_t instance, uint32_t point, Assignment *scope) {
  Arena *arena = planter->arena;
  IfRule rule = {.name = arena_printf(arena, "step_%u_%u", instance, point)};
  VEC_PUSH(arena, rule.left.facts, state_fact(planter, instance, point, &scope->variables));
  Term pattern = pattern_for(planter, scope, derivable_term(planter, 1), 3);
  VEC_PUSH(arena, rule.left.receives, (IfMessage){.term = pattern});
  if (!below(planter, 2)) {
    Term text = term_type(planter->terms, "text");
    Term nonce = term_atom(planter->terms, TERM_FRESH, "N", text, planter->names + 1);
    VEC_PUSH(arena, rule.fresh, new_name(planter, scope, text, nonce));
  }
  TermVec leaves = {0};
  VEC_EACH (variable, scope->variables) {
    VEC_PUSH(arena, leaves, *variable);
    VEC_PUSH(arena, leaves, one_of(planter, &planter->atoms));
  }
  Term message =
      random_term(planter, leaves.count ? &leaves : &planter->atoms, 3, !below(planter, 8));
  VEC_PUSH(arena, rule.sends, (IfMessage){.term = message});
  VEC_PUSH(arena, rule.produces, state_fact(planter, instance, point + 1, &scope->variables));
  VEC_PUSH(arena, planter->problem.rules, rule);
  tell(planter, assignment_apply(planter->terms, scope, message));
}

static void plant_goal(Planter *planter, const Assignment *scopes, const uint32_t *points) {
  Arena *arena = planter->arena;
  IfAttackState attack = {.name = "planted"};
  Assignment scope = {0};
  for (uint32_t instance = 0; instance < MOST_INSTANCES; instance++) {
    TermVec patterns = {0};
    VEC_EACH (value, scopes[instance].values)
      VEC_PUSH(arena, patterns, pattern_for(planter, &scope, *value, below(planter, 2) ? 1 : 6));
    if (below(planter, 4))
      VEC_PUSH(arena, attack.pattern.facts,
               state_fact(planter, instance, points[instance], &patterns));
  }
  for (uint32_t i = 0; i < 2; i++) {
    Term secret = pattern_for(planter, &scope, derivable_term(planter, i), 20);
    VEC_PUSH(arena, attack.pattern.receives, (IfMessage){.term = secret});
  }
  TermVec bound = {0};
  if_pattern_variables(&planter->problem, &attack.pattern, &bound);
  VEC_EACH (variable, bound) {
    Term other = one_of(planter, below(planter, 2) ? &bound : &planter->atoms);
    if (assignment_apply(planter->terms, &scope, other) !=
        assignment_apply(planter->terms, &scope, *variable))
      VEC_PUSH(arena, attack.pattern.conditions, (IfCondition){IF_UNEQUAL, *variable, other});
  }
  IfGoal goal = {.name = "planted"};
  VEC_PUSH(arena, goal.attacks, attack);
  VEC_PUSH(arena, planter->problem.goals, goal);
}

static void plant(Planter *planter) {
  Arena *arena = planter->arena;
  IfInitialState *initial = &planter->problem.initial;
  planter->sums = below(planter, 2);
  planter->powers = below(planter, 2);
  for (uint32_t i = 0; i < ATOMS; i++) {
    Term type = term_type(planter->terms, i < 2 ? "public_key" : "text");
    VEC_PUSH(arena, planter->atoms,
             term_constant(planter->terms, arena_printf(arena, "c%u", i), type));
  }
  for (uint32_t i = 0; i < 4; i++) {
    VEC_PUSH(arena, initial->knowledge, random_term(planter, &planter->atoms, i < 2 ? i : 2, true));
    tell(planter, VEC_LAST(initial->knowledge));
  }
  Assignment scopes[MOST_INSTANCES] = {0};
  uint32_t points[MOST_INSTANCES] = {0};
  for (uint32_t instance = 0; instance < MOST_INSTANCES; instance++)
    VEC_PUSH(arena, initial->facts, state_fact(planter, instance, 0, &scopes[instance].values));
  for (uint32_t steps = 1 + below(planter, 4); steps--;) {
    uint32_t instance = below(planter, MOST_INSTANCES);
    plant_step(planter, instance, points[instance]++, &scopes[instance]);
  }
  plant_goal(planter, scopes, points);
}

static void show(const IfProblem *problem, uint64_t seed, uint32_t off, const GoalResult *result) {
  Text text = {.arena = problem->unit->arena};
  if_print(&text, problem, IF_FLAVOUR_AVISPA);
  printf("%% seed %lu, reductions off %u: %s %s\n%s\n", (unsigned long)seed, off,
         verdict_name(result->verdict), result->reason ? result->reason : "", text_string(&text));
}

static Verdict check_case(uint64_t seed) {
  Unit *unit = unit_new();
  Planter planter = {.random = seed * 0x9E3779B97F4A7C15U,
                     .arena = unit->arena,
                     .terms = unit->terms,
                     .algebra = {.terms = unit->terms, .arena = unit->arena},
                     .problem = {.unit = unit, .protocol = "planted", .typed = true, .firings = 1}};
  planter.knowledge.algebra = &planter.algebra;
  plant(&planter);
  uint32_t off = seed % 4 ? 0 : below(&planter, 1U << REDUCTION_COUNT);
  Budget budget = {.max_states = MOST_STATES};
  CheckResult result = check_problem(&planter.problem, ENGINE_LAZY,
                                     &(SearchOptions){.reductions_off = off}, &budget);
  if (result.verdict != VERDICT_ATTACK &&
      (result.verdict != VERDICT_UNKNOWN || getenv("PLANTED_VERBOSE")))
    show(&planter.problem, seed, off, result.results.items);
  unit_free(unit);
  return result.verdict;
}

static uint64_t setting(const char *name, uint64_t otherwise) {
  const char *value = getenv(name);
  return value ? strtoull(value, NULL, 10) : otherwise;
}

static void planted_attacks_are_found(void **state) {
  (void)state;
  setvbuf(stdout, NULL, _IOLBF, 0);
  uint64_t first = setting("PLANTED_SEED", 1), cases = setting("PLANTED_CASES", DEFAULT_CASES);
  uint64_t found = 0, undecided = 0;
  for (uint64_t seed = first; seed < first + cases; seed++) {
    Verdict verdict = check_case(seed);
    found += verdict == VERDICT_ATTACK;
    undecided += verdict == VERDICT_UNKNOWN;
  }
  printf("%lu planted attacks: %lu found, %lu unknown\n", (unsigned long)cases,
         (unsigned long)found, (unsigned long)undecided);
  assert_int_equal(found + undecided, cases);
  assert_true(undecided * 100 <= cases);
}

static void a_mask_that_gets_its_value_late_hides_no_attack(void **state) {
  (void)state;
  assert_int_equal(check_case(84728), VERDICT_ATTACK);
  assert_int_equal(check_case(104523), VERDICT_ATTACK);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(planted_attacks_are_found),
      cmocka_unit_test(a_mask_that_gets_its_value_late_hides_no_attack)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
