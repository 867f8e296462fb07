#include "ifgen/load.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static const char MODEL[] =
    "role node(A : agent, K : symmetric_key, Snd, Rcv : channel(dy)) played_by A def=\n"
    "  local State : nat, N : text, Box : message, Mood : {calm, 1}\n"
    "  const sec : protocol_id\n"
    "  init State := 0\n"
    "  accept State = 1\n"
    "  transition\n"
    "    go. State = 0 /\\ Rcv({A.N'}_K.Box') =|> State' := 1 /\\ secret(N', sec, {A})\n"
    "end role\n"
    "role environment() def=\n"
    "  local K : symmetric_key, Snd, Rcv : channel(dy)\n"
    "  const a, i : agent, k : symmetric_key, sec : protocol_id, calm : text\n"
    "  init K := k\n"
    "  composition node(a, K, Snd, Rcv) /\\ node(i, K, Snd, Rcv)\n"
    "end role\n"
    "goal secrecy_of sec end goal\n"
    "environment()\n";

static Outline outline_of(Unit *unit, size_t length) {
  source_init(&unit->source, unit->arena, "model", MODEL, length);
  Outline outline = {0};
  IfProblem problem;
  load_roles(unit, &(ModelOptions){0}, &problem, &outline);
  return outline;
}

// The uses of the first name that is spelt so, or -1.
static int uses_of(const Outline *outline, const char *spelling) {
  VEC_EACH (name, outline->names)
    if (strcmp(name->name, spelling) == 0)
      return (int)name->uses.count;
  return -1;
}

static void assert_spelt(Span span, const char *name) {
  assert_int_equal(span.end - span.start, strlen(name));
  assert_memory_equal(MODEL + span.start, name, strlen(name));
}

static void every_occurrence_is_listed_once(void **state) {
  (void)state;
  Unit *unit = unit_new();
  Outline outline = outline_of(unit, strlen(MODEL));
  assert_int_equal(uses_of(&outline, "node"), 2);
  assert_int_equal(uses_of(&outline, "State"), 4);
  assert_int_equal(uses_of(&outline, "K"), 1);   // the environment has its own
  assert_int_equal(uses_of(&outline, "sec"), 3); // one is its second declaration
  assert_int_equal(uses_of(&outline, "calm"), 1);
  assert_int_equal(uses_of(&outline, "i"), -1);
  unit_free(unit);
}

static void a_transition_says_what_it_does(void **state) {
  (void)state;
  Unit *unit = unit_new();
  Outline outline = outline_of(unit, strlen(MODEL));
  assert_string_equal(outline.items.items[1].title, "transition go");
  assert_string_equal(outline.items.items[1].hover, "- **checks**: `State = 0`, `A`, `K`\n"
                                                    "- **learns**: `N`\n"
                                                    "- **keeps unopened**: `Box`\n"
                                                    "- **events**: `secret(N', sec, {A})`");
  unit_free(unit);
}

static void half_a_file_has_its_names(void **state) {
  (void)state;
  size_t declared = (size_t)(strstr(MODEL, "played_by") - MODEL);
  for (size_t length = declared; length <= strlen(MODEL); length++) {
    Unit *unit = unit_new();
    Outline outline = outline_of(unit, length);
    assert_true(uses_of(&outline, "A") >= 0);
    VEC_EACH (name, outline.names) {
      assert_spelt(name->declaration, name->name);
      VEC_EACH (use, name->uses)
        assert_spelt(*use, name->name);
    }
    unit_free(unit);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_occurrence_is_listed_once),
      cmocka_unit_test(a_transition_says_what_it_does),
      cmocka_unit_test(half_a_file_has_its_names),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
