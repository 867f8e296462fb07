#include "base/unit.h"
#include "checker/lazy/equations.h"
#include "checker/lazy/unify.h"

#include <setjmp.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct Fixture {
  Unit *unit;
  Budget budget;
  Store store;
  Term text, agent;
} Fixture;

static int set_up(void **state) {
  Fixture *fixture = memory_zeroed(1, sizeof *fixture);
  fixture->unit = unit_new();
  fixture->text = term_type(fixture->unit->terms, "text");
  fixture->agent = term_type(fixture->unit->terms, "agent");
  store_init(&fixture->store, fixture->unit->terms, &fixture->budget);
  *state = fixture;
  return 0;
}

static int tear_down(void **state) {
  Fixture *fixture = *state;
  store_free(&fixture->store);
  unit_free(fixture->unit);
  free(fixture);
  return 0;
}

static Ref atom(Fixture *fixture, Term type) {
  Ref made = new_cell(&fixture->store, CELL_ATOM, 0, 0);
  cell(&fixture->store, made)->type = type;
  cell(&fixture->store, made)->flags = CELL_GROUND | CELL_UNIQUE;
  return made;
}

// Counts the unifiers of all the equations from `next` on, and checks each against `goal`.
static unsigned count_unifiers(Store *store, uint32_t next, Equation goal) {
  if (next == store->deferred.count) {
    assert_true(same(store, goal.left, goal.right));
    return 1;
  }
  Options options = {0};
  Equation equation = store->deferred.items[next];
  offer_equation_options(store, equation.left, equation.right, &options);
  unsigned found = 0;
  for (uint32_t i = 0; i < options.count; i++) {
    uint32_t bound = store->bound.count, deferred = store->deferred.count;
    if (unify(store, options.items[i].term, options.items[i].other))
      found += count_unifiers(store, next + 1, goal);
    unbind_to(store, bound);
    store->deferred.count = deferred;
  }
  free(options.items);
  return found;
}

static unsigned unifiers(Store *store, Ref a, Ref b) {
  unsigned found = unify(store, a, b) ? count_unifiers(store, 0, (Equation){a, b}) : 0;
  unbind_to(store, 0);
  store->deferred.count = 0;
  assert_null(store->gap);
  return found;
}

static void pairs_are_not_associative(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref a = atom(fixture, fixture->text), x = new_variable(store, TYPE_ANY);
  Ref two = new_cell(store, CELL_PAIR, a, a), right = new_cell(store, CELL_PAIR, a, two);
  assert_int_equal(unifiers(store, right, new_cell(store, CELL_PAIR, two, a)), 0);
  assert_true(unify(store, right, new_cell(store, CELL_PAIR, a, x)));
  assert_int_equal(head(store, x), two);
}

static void a_variable_cannot_hold_itself(void **state) {
  Store *store = &((Fixture *)*state)->store;
  Ref x = new_variable(store, TYPE_ANY);
  assert_int_equal(unifiers(store, x, new_cell(store, CELL_PAIR, x, x)), 0);
  assert_int_equal(unifiers(store, x, new_cell(store, CELL_INV, x, NO_REF)), 0);
}

static void types_restrict_values(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref nonce = atom(fixture, fixture->text), name = atom(fixture, fixture->agent);
  Ref x = new_variable(store, fixture->text), both = new_cell(store, CELL_PAIR, nonce, name);
  Term shape = term_binary(fixture->unit->terms, TERM_PAIR, fixture->text, fixture->agent);
  assert_int_equal(unifiers(store, x, nonce), 1);
  assert_int_equal(unifiers(store, x, name), 0);
  assert_int_equal(unifiers(store, x, both), 0);
  assert_int_equal(unifiers(store, new_variable(store, shape), both), 1);
  Ref swapped = new_cell(store, CELL_PAIR, name, nonce);
  assert_int_equal(unifiers(store, new_variable(store, shape), swapped), 0);
}

static void two_inverses_cancel(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref key = atom(fixture, fixture->text), x = new_variable(store, TYPE_ANY);
  assert_true(unify(store, new_cell(store, CELL_INV, x, NO_REF), key));
  assert_true(same(store, x, new_cell(store, CELL_INV, key, NO_REF)));
}

static Ref power(Store *store, Ref base, Ref first, Ref second) {
  return new_cell(store, CELL_EXP, new_cell(store, CELL_EXP, base, first), second);
}

static void exponents_commute(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref g = atom(fixture, fixture->text), a = atom(fixture, fixture->text);
  Ref b = atom(fixture, fixture->text), key = power(store, g, a, b);
  Ref x = new_variable(store, TYPE_ANY), y = new_variable(store, TYPE_ANY);
  assert_true(same(store, key, power(store, g, b, a)));
  assert_false(same(store, key, power(store, a, g, b)));
  assert_int_equal(unifiers(store, key, power(store, g, x, y)), 2);
  assert_int_equal(unifiers(store, key, new_cell(store, CELL_EXP, x, a)), 1);
  assert_int_equal(unifiers(store, key, new_cell(store, CELL_EXP, g, x)), 0);
  Ref x_to_a = new_cell(store, CELL_EXP, x, a);
  assert_int_equal(unifiers(store, x_to_a, new_cell(store, CELL_EXP, y, b)), 1);
  assert_int_equal(unifiers(store, x_to_a, new_cell(store, CELL_EXP, x, b)), 0);
}

static void summands_cancel(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref a = atom(fixture, fixture->text), b = atom(fixture, fixture->text);
  Ref sum = new_cell(store, CELL_XOR, a, b), any = new_variable(store, TYPE_ANY);
  Ref x = new_variable(store, fixture->text), y = new_variable(store, fixture->text);
  assert_int_equal(head(store, new_cell(store, CELL_XOR, sum, a)), b);
  assert_int_equal(head(store, new_cell(store, CELL_XOR, sum, sum)), ZERO_REF);
  assert_int_equal(unifiers(store, new_cell(store, CELL_XOR, any, a), b), 1);
  assert_int_equal(unifiers(store, new_cell(store, CELL_XOR, x, a), b), 0);
  assert_int_equal(unifiers(store, new_cell(store, CELL_XOR, x, y), sum), 2);
}

static void only_universal_variables_match(void **state) {
  Fixture *fixture = *state;
  Store *store = &fixture->store;
  Ref a = atom(fixture, fixture->text), open = new_variable(store, TYPE_ANY);
  Ref every = new_variable(store, TYPE_ANY), twice = new_cell(store, CELL_PAIR, every, every);
  cell(store, every)->flags |= CELL_UNIVERSAL;
  assert_false(must_match(store, open, a));
  assert_true(must_match(store, twice, new_cell(store, CELL_PAIR, open, open)));
  assert_false(must_match(store, twice, new_cell(store, CELL_PAIR, open, a)));
  assert_int_equal(store->bound.count, 0);
}

#define WITH_STORE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
  const struct CMUnitTest tests[] = {WITH_STORE(pairs_are_not_associative),
                                     WITH_STORE(a_variable_cannot_hold_itself),
                                     WITH_STORE(types_restrict_values),
                                     WITH_STORE(two_inverses_cancel),
                                     WITH_STORE(exponents_commute),
                                     WITH_STORE(summands_cancel),
                                     WITH_STORE(only_universal_variables_match)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
