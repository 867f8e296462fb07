#include "checker/ground/guard.h"
#include "tests/unit/written_terms.h"

static Matcher *new_matcher(Unit *unit) {
  Algebra *algebra = ARENA_NEW(unit->arena, Algebra);
  *algebra = (Algebra){.terms = unit->terms, .arena = unit->arena};
  Matcher *matcher = ARENA_NEW(unit->arena, Matcher);
  *matcher = (Matcher){.algebra = algebra, .arena = unit->arena, .typed = true};
  return matcher;
}

// Each match must make the two terms equal.
static size_t count_matches(Unit *unit, const char *pattern, const char *value) {
  Matcher *matcher = new_matcher(unit);
  Term target = algebra_normal(matcher->algebra, written(unit, value));
  Matches partial = {0}, complete = {0};
  match_term(matcher, (Match){0}, written(unit, pattern), target, &partial);
  VEC_EACH (match, partial)
    match_finish(matcher, *match, &complete);
  VEC_EACH (match, complete)
    assert_int_equal(match_apply(matcher, *match, written(unit, pattern)), target);
  return complete.count;
}

static void a_variable_has_one_value_of_its_type(void **state) {
  assert_int_equal(count_matches(*state, "pair(X,X)", "pair(a,a)"), 1);
  assert_int_equal(count_matches(*state, "pair(X,X)", "pair(a,b)"), 0);
  assert_int_equal(count_matches(*state, "pair(X,Y)", "pair(a,pair(b,c))"), 1);
  assert_int_equal(count_matches(*state, "pair(X,Y:text)", "pair(a,pair(b:text,c:text))"), 0);
}

static void an_inverse_matches_any_key(void **state) {
  assert_int_equal(count_matches(*state, "crypt(inv(K),M)", "crypt(k,a)"), 1);
  assert_int_equal(count_matches(*state, "crypt(inv(K:key),M)", "crypt(k:key,a)"), 0);
}

static void exponents_match_in_every_order(void **state) {
  assert_int_equal(count_matches(*state, "exp(exp(g,X),Y)", "exp(exp(g,a),b)"), 2);
  assert_int_equal(count_matches(*state, "exp(exp(g,X),Y)", "exp(exp(g,a),a)"), 1);
  assert_int_equal(count_matches(*state, "exp(B,a)", "exp(exp(exp(g,a),b),c)"), 1);
  assert_int_equal(count_matches(*state, "exp(exp(g,X),Y)", "exp(g,a)"), 0);
}

static void a_sum_waits_for_later_bindings(void **state) {
  assert_int_equal(count_matches(*state, "xor(X,k)", "a"), 1);
  assert_int_equal(count_matches(*state, "xor(X:text,k)", "a:text"), 0);
  assert_int_equal(count_matches(*state, "pair(xor(X,apply(h,Y)),Y)", "pair(xor(a,b),c)"), 1);
  assert_int_equal(count_matches(*state, "xor(X:text,Y:text)", "xor(a:text,b:text)"), 2);
}

static bool differ(Unit *unit, const char *left, const char *right) {
  IfCondition condition = {IF_UNEQUAL, written(unit, left), written(unit, right)};
  return condition_holds(new_matcher(unit), (Match){0}, &condition);
}

static void an_inequality_holds_for_all_values_of_its_own_variables(void **state) {
  assert_true(differ(*state, "pair(a,b)", "pair(b,Any)"));
  assert_false(differ(*state, "pair(a,b)", "pair(a,Any)"));
  assert_true(differ(*state, "pair(a,b)", "pair(a,Any:text)"));
  assert_false(differ(*state, "a", "xor(b,Any)"));
  assert_false(differ(*state, "pair(a,One)", "pair(Other,b)"));
  assert_false(differ(*state, "exp(exp(g,x),y)", "exp(exp(g,y),x)"));
}

static bool at_most(Unit *unit, const char *left, const char *right) {
  IfCondition condition = {IF_AT_MOST, written(unit, left), written(unit, right)};
  return condition_holds(new_matcher(unit), (Match){0}, &condition);
}

static void only_numbers_compare(void **state) {
  assert_true(at_most(*state, "9", "10"));
  assert_true(at_most(*state, "007", "7"));
  assert_false(at_most(*state, "100000000000000000001", "100000000000000000000"));
  assert_false(at_most(*state, "a", "a"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_variable_has_one_value_of_its_type),
      UNIT_TEST(an_inverse_matches_any_key),
      UNIT_TEST(exponents_match_in_every_order),
      UNIT_TEST(a_sum_waits_for_later_bindings),
      UNIT_TEST(an_inequality_holds_for_all_values_of_its_own_variables),
      UNIT_TEST(only_numbers_compare),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
