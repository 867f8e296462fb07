#include "base/notation.h"
#include "checker/ground/algebra.h"
#include "checker/ground/excerpt.h"
#include "checker/ground/replay.h"
#include "tests/unit/written_terms.h"

static void terms_are_equal_when_written_alike(void **state) {
  Unit *unit = *state;
  assert_int_equal(written(unit, "crypt(k,pair(a,b))"), written(unit, "crypt(k,pair(a,b))"));
  assert_int_not_equal(written(unit, "crypt(k,a)"), written(unit, "scrypt(k,a)"));
  assert_int_not_equal(written(unit, "a:text"), written(unit, "a:agent"));
  assert_int_not_equal(written(unit, "inv(inv(k))"), written(unit, "k"));
  assert_int_not_equal(term_atom(unit->terms, TERM_FRESH, "N", TYPE_ANY, 1),
                       term_atom(unit->terms, TERM_FRESH, "N", TYPE_ANY, 2));
}

static void nodes_know_their_depth_and_whether_they_are_ground(void **state) {
  Unit *unit = *state;
  const TermNode *node = term_node(unit->terms, written(unit, "pair(a,inv(K))"));
  assert_int_equal(node->depth, 3);
  assert_false(node->ground);
  assert_true(term_node(unit->terms, written(unit, "f(a,inv(k))"))->ground);
}

static void tuples_nest_to_the_right(void **state) {
  Unit *unit = *state;
  TermVec items = written_list(unit, "a b c");
  assert_int_equal(term_tuple(unit->terms, items.items, 3), written(unit, "pair(a,pair(b,c))"));
  assert_int_equal(term_tuple(unit->terms, items.items, 1), written(unit, "a"));
}

static void substitution_is_simultaneous(void **state) {
  Unit *unit = *state;
  Map swap = {0};
  map_put(unit->arena, &swap, written(unit, "X"), written(unit, "inv(Y)"));
  map_put(unit->arena, &swap, written(unit, "Y"), written(unit, "X"));
  assert_int_equal(term_substitute(unit->terms, written(unit, "f(X,Y,Z)"), &swap),
                   written(unit, "f(inv(Y),X,Z)"));
}

static void variables_are_listed_once_from_the_left(void **state) {
  Unit *unit = *state;
  TermVec found = written_list(unit, "Z"), expected = written_list(unit, "Z Y X");
  term_variables(unit->terms, written(unit, "f(Y,pair(X,Y),Z)"), &found);
  assert_int_equal(found.count, 3);
  assert_memory_equal(found.items, expected.items, 3 * sizeof(Term));
}

static Term doubled(Unit *unit, const char *leaf) {
  Term term = written(unit, leaf);
  for (int i = 0; i < 200; i++)
    term = term_binary(unit->terms, TERM_PAIR, term, term);
  return term;
}

static void walks_end_on_terms_that_share_their_parts(void **state) {
  Unit *unit = *state;
  Map values = {0};
  map_put(unit->arena, &values, written(unit, "X"), written(unit, "inv(inv(a))"));
  Term ground = term_substitute(unit->terms, doubled(unit, "X"), &values);
  assert_int_equal(normal_form(unit->terms, ground), doubled(unit, "a"));
  assert_false(term_contains(unit->terms, ground, written(unit, "b")));
  assert_in_range(strlen(term_excerpt(unit->terms, ground, NOTATION_ROLES)), 100, 1000);
}

static void each_notation_writes_terms_its_own_way(void **state) {
  Unit *unit = *state;
  const char *text = "pair(pair(a,b),scrypt(k,crypt(inv(p),apply(h,c))))";
  Term term = written(unit, text);
  assert_string_equal(term_string(unit->terms, term, NOTATION_IF), text);
  assert_string_equal(term_string(unit->terms, term, NOTATION_ALICEBOB), "(a,b),{{h(c)}p'}k");
  assert_string_equal(term_string(unit->terms, term, NOTATION_ANB), "(a,b),{|{h(c)}inv(p)|}k");
  assert_string_equal(term_string(unit->terms, term, NOTATION_ROLES), "(a.b).{{h(c)}_inv(p)}_k");
}

static bool equal(Unit *unit, const char *left, const char *right) {
  return normal_form(unit->terms, written(unit, left)) ==
         normal_form(unit->terms, written(unit, right));
}

static void normal_forms_follow_the_equations(void **state) {
  assert_true(equal(*state, "inv(inv(inv(k)))", "inv(k)"));
  assert_true(equal(*state, "exp(exp(exp(g,x),y),z)", "exp(exp(exp(g,z),x),y)"));
  assert_true(equal(*state, "xor(xor(a,b),xor(c,a))", "xor(c,b)"));
  assert_true(equal(*state, "xor(xor(a,a),0)", "0"));
  assert_true(equal(*state, "xor(exp(exp(g,x),y),xor(a,exp(exp(g,y),x)))", "a"));
  assert_true(equal(*state, "exp(xor(n,xor(exp(g,y),n)),x)", "exp(exp(g,x),y)"));
  assert_true(equal(*state, "f(inv(xor(0,inv(k))))", "f(k)"));
}

static void normal_forms_follow_no_other_equation(void **state) {
  assert_false(equal(*state, "pair(pair(a,b),c)", "pair(a,pair(b,c))"));
  assert_false(equal(*state, "exp(g,x)", "exp(x,g)"));
  assert_false(equal(*state, "exp(exp(g,x),x)", "exp(g,x)"));
  assert_false(equal(*state, "exp(exp(g,x),inv(x))", "g"));
  assert_false(equal(*state, "xor(inv(a),inv(b))", "inv(xor(a,b))"));
}

static bool fits(Unit *unit, const char *term, const char *type) {
  Algebra algebra = {.terms = unit->terms, .arena = unit->arena};
  return algebra_has_type(&algebra, algebra_normal(&algebra, written(unit, term)),
                          written(unit, type));
}

static void types_are_checked_modulo_the_equations(void **state) {
  assert_true(fits(*state, "xor(a:text,xor(k:key,k:key))", "text"));
  assert_false(fits(*state, "xor(a:text,b:text)", "text"));
  assert_false(fits(*state, "0", "text"));
  assert_false(fits(*state, "inv(k:key)", "key"));
  assert_true(fits(*state, "inv(k:key)", "inv(key)"));
  assert_true(fits(*state, "exp(exp(g:text,x:nat),y:key)", "exp(exp(text,key),nat)"));
  assert_false(fits(*state, "pair(a:agent,n:text)", "pair(text,agent)"));
  assert_true(fits(*state, "s:set", "set(agent)"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(terms_are_equal_when_written_alike),
      UNIT_TEST(nodes_know_their_depth_and_whether_they_are_ground),
      UNIT_TEST(tuples_nest_to_the_right),
      UNIT_TEST(substitution_is_simultaneous),
      UNIT_TEST(variables_are_listed_once_from_the_left),
      UNIT_TEST(walks_end_on_terms_that_share_their_parts),
      UNIT_TEST(each_notation_writes_terms_its_own_way),
      UNIT_TEST(normal_forms_follow_the_equations),
      UNIT_TEST(normal_forms_follow_no_other_equation),
      UNIT_TEST(types_are_checked_modulo_the_equations),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
