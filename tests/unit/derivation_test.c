#include "checker/ground/knowledge.h"
#include "tests/differential/random.h"
#include "tests/unit/written_terms.h"

static Knowledge *no_knowledge(Unit *unit) {
  Knowledge *knowledge = ARENA_NEW(unit->arena, Knowledge);
  knowledge->algebra = ARENA_NEW(unit->arena, Algebra);
  *knowledge->algebra = (Algebra){.terms = unit->terms, .arena = unit->arena};
  return knowledge;
}

static void hear(Knowledge *knowledge, TermVec terms) {
  for (uint32_t i = 0; i < terms.count; i++)
    knowledge_add(knowledge, algebra_normal(knowledge->algebra, terms.items[i]), DERIVED_HEARD, i);
  knowledge_close(knowledge);
}

// What the premises give by the derivation's rule.
static Term conclusion(Algebra *algebra, const Derivation *derivation) {
  Term parts[2] = {0}, sum = term_zero(algebra->terms);
  for (size_t i = 0; i < derivation->premises.count; i++) {
    parts[i > 0] = derivation->premises.items[i]->term;
    sum = algebra_xor(algebra, sum, parts[i > 0]);
  }
  const TermNode *whole = term_node(algebra->terms, parts[0]);
  switch (derivation->rule) {
  case DERIVED_SPLIT:
    assert_int_equal(whole->kind, TERM_PAIR);
    return whole->args[whole->args[0] != derivation->term];
  case DERIVED_OPENED:
    assert_int_equal(whole->args[0],
                     whole->kind == TERM_CRYPT ? algebra_inverse(algebra, parts[1]) : parts[1]);
    return whole->args[1];
  case DERIVED_BUILT:
    return algebra_rebuild(algebra, derivation->term, parts);
  default:
    return derivation->rule == DERIVED_XORED ? sum : derivation->term;
  }
}

static void check_derivation(Algebra *algebra, const Derivation *derivation) {
  assert_int_equal(conclusion(algebra, derivation), derivation->term);
  VEC_EACH (premise, derivation->premises)
    check_derivation(algebra, *premise);
}

static const Derivation *derive(Knowledge *knowledge, Term term) {
  term = algebra_normal(knowledge->algebra, term);
  Entry entry = knowledge_derive(knowledge, term);
  if (!entry)
    return NULL;
  const Derivation *derivation = knowledge_explain(knowledge, entry);
  assert_int_equal(derivation->term, term);
  check_derivation(knowledge->algebra, derivation);
  return derivation;
}

static const Derivation *derives(Unit *unit, const char *heard, const char *wanted) {
  Knowledge *knowledge = no_knowledge(unit);
  hear(knowledge, written_list(unit, heard));
  return derive(knowledge, written(unit, wanted));
}

static void encryptions_open_with_the_right_key(void **state) {
  assert_non_null(derives(*state, "scrypt(k,pair(a,s)) k", "s"));
  assert_non_null(derives(*state, "crypt(k,s) inv(k)", "s"));
  assert_non_null(derives(*state, "crypt(inv(k),s) k", "s"));
  assert_null(derives(*state, "crypt(k,s) k", "s"));
  assert_null(derives(*state, "scrypt(k,s) inv(k)", "s"));
  assert_null(derives(*state, "scrypt(k,k)", "k"));
}

static void inverses_and_functions_are_one_way(void **state) {
  assert_null(derives(*state, "k", "inv(k)"));
  assert_null(derives(*state, "inv(k)", "k"));
  assert_null(derives(*state, "apply(h,s) h", "s"));
  assert_null(derives(*state, "s", "apply(h,s)"));
  assert_non_null(derives(*state, "h s", "apply(h,pair(s,s))"));
}

static void he_has_his_own_values_and_their_inverses(void **state) {
  assert_non_null(derives(*state, "", "pair(0,crypt(inv(_k),_n))"));
  assert_non_null(derives(*state, "crypt(_k,s)", "s"));
  assert_null(derives(*state, "pk", "inv(apply(pk,_a))"));
}

static void composed_keys_reach_a_fixed_point(void **state) {
  const char *chain = "scrypt(apply(h,pair(b,c)),s) scrypt(pair(a,b),c) scrypt(scrypt(a,a),b) a h";
  assert_non_null(derives(*state, chain, "s"));
  assert_null(derives(*state, "scrypt(pair(a,b),c) scrypt(pair(a,c),b) a", "b"));
}

static void exponents_commute(void **state) {
  assert_non_null(derives(*state, "exp(g,x) y", "exp(exp(g,y),x)"));
  assert_non_null(derives(*state, "exp(g,y) x", "exp(exp(g,y),x)"));
  assert_non_null(derives(*state, "scrypt(exp(exp(exp(g,x),y),z),s) exp(g,y) x z", "s"));
  assert_null(derives(*state, "g exp(g,x) exp(g,y)", "exp(exp(g,x),y)"));
  assert_null(derives(*state, "exp(exp(g,x),y) y", "exp(g,x)"));
  assert_null(derives(*state, "exp(g,x)", "exp(exp(g,x),x)"));
}

static void sums_cancel_across_messages(void **state) {
  assert_non_null(derives(*state, "xor(a,b) xor(b,c) xor(c,d)", "xor(a,d)"));
  assert_null(derives(*state, "xor(a,b) xor(b,c) xor(c,a)", "a"));
  assert_non_null(derives(*state, "xor(s,apply(h,a)) h a", "s"));
  assert_non_null(derives(*state, "xor(pair(s,t),k) xor(k,n) n", "t"));
  assert_non_null(derives(*state, "xor(s,apply(h,xor(a,c))) xor(a,b) xor(b,c) h", "s"));
  assert_non_null(derives(*state, "xor(a,b)", "xor(xor(a,_n),b)"));
}

static void sums_and_powers_mix(void **state) {
  assert_non_null(derives(*state, "xor(exp(g,x),n) n y xor(s,exp(exp(g,y),x))", "s"));
  assert_non_null(derives(*state, "exp(g,x) xor(a,b) xor(b,c)", "exp(exp(g,xor(a,c)),x)"));
  assert_null(derives(*state, "exp(g,a) exp(g,b)", "exp(g,xor(a,b))"));
}

static void a_sum_is_explained_by_the_messages_that_it_needs(void **state) {
  const Derivation *sum = derives(*state, "xor(a,b) xor(c,e) xor(b,c) xor(c,d)", "xor(a,d)");
  assert_int_equal(sum->rule, DERIVED_XORED);
  assert_int_equal(sum->premises.count, 3);
  VEC_EACH (premise, sum->premises) {
    assert_int_equal((*premise)->rule, DERIVED_HEARD);
    assert_int_not_equal((*premise)->step, 1);
  }
}

static void undo_forgets_what_followed(void **state) {
  Knowledge *knowledge = no_knowledge(*state);
  hear(knowledge, written_list(*state, "scrypt(k,xor(s,n)) n"));
  KnowledgeMark mark = knowledge_mark(knowledge);
  for (int round = 0; round < 2; round++) {
    assert_null(derive(knowledge, written(*state, "pair(n,s)")));
    hear(knowledge, written_list(*state, "k"));
    assert_non_null(derive(knowledge, written(*state, "pair(n,s)")));
    knowledge_undo(knowledge, mark);
  }
}

static Term sum_of_bits(Unit *unit, uint32_t bits) {
  Term sum = term_zero(unit->terms);
  for (uint32_t i = 0; bits >> i; i++)
    if (bits >> i & 1)
      sum = term_binary(unit->terms, TERM_XOR, sum, term_number(unit->terms, i));
  return sum;
}

static void elimination_agrees_with_trying_every_subset(void **state) {
  enum { SUMS = 1 << 6 };
  Random random = {1};
  for (int round = 0; round < 200; round++) {
    Knowledge *knowledge = no_knowledge(*state);
    bool spanned[SUMS] = {true};
    for (uint32_t count = 1 + random_below(&random, 5); count > 0; count--) {
      uint32_t bits = random_below(&random, SUMS);
      hear(knowledge, (TermVec){&(Term){sum_of_bits(*state, bits)}, 1, 1});
      for (uint32_t sum = 0; sum < SUMS; sum++)
        spanned[sum ^ bits] |= spanned[sum];
    }
    for (uint32_t sum = 0; sum < SUMS; sum++)
      assert_int_equal(derive(knowledge, sum_of_bits(*state, sum)) != NULL, spanned[sum]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(encryptions_open_with_the_right_key),
      UNIT_TEST(inverses_and_functions_are_one_way),
      UNIT_TEST(he_has_his_own_values_and_their_inverses),
      UNIT_TEST(composed_keys_reach_a_fixed_point),
      UNIT_TEST(exponents_commute),
      UNIT_TEST(sums_cancel_across_messages),
      UNIT_TEST(sums_and_powers_mix),
      UNIT_TEST(a_sum_is_explained_by_the_messages_that_it_needs),
      UNIT_TEST(undo_forgets_what_followed),
      UNIT_TEST(elimination_agrees_with_trying_every_subset),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
