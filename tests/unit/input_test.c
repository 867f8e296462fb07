#include "base/input.h"
#include "base/utf8.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

static Unit *read_text(Input *input, const char *text, Notation notation) {
  Unit *unit = unit_new();
  assert_true(input_decode(input, unit, "test", text, strlen(text)));
  input_simplify(input, unit, notation);
  return unit;
}

static void expect_text(const char *text, Notation notation, const char *simple) {
  Input input;
  Unit *unit = read_text(&input, text, notation);
  assert_string_equal(unit->source.text, simple);
  unit_free(unit);
}

static void comments_depend_on_the_notation(void **state) {
  (void)state;
  expect_text("A # B’ % C’", NOTATION_ALICEBOB, "A # B' % C’");
  expect_text("A % B’ # C’\nD’", NOTATION_ANB, "A % B' # C’\nD'");
}

static void a_dash_may_stand_for_two_hyphens(void **state) {
  (void)state;
  expect_text("X –|> Y –> Z ––|> W", NOTATION_ROLES, "X --|> Y -> Z --|> W");
}

static void encodings_may_be_mixed(void **state) {
  (void)state;
  expect_text("% ö \xF6 \x80 \x81\r\n\r", NOTATION_ROLES, "% ö ö € " UTF8_REPLACEMENT "\n\n");
}

static void offsets_lead_both_ways(void **state) {
  (void)state;
  const char *text = "\u200BA\u00A0→\u200B\u200BB⊕C’é\nD";
  Input input;
  Unit *unit = read_text(&input, text, NOTATION_ALICEBOB);
  const char *simple = unit->source.text;
  assert_string_equal(simple, "A ->B XOR C'é\nD");
  for (const char *letter = "ABCD"; *letter; letter++) {
    uint32_t original = (uint32_t)(strchr(text, *letter) - text);
    uint32_t offset = (uint32_t)(strchr(simple, *letter) - simple);
    assert_int_equal(input_original_offset(&input, offset), original);
    assert_int_equal(input_simple_offset(&input, original), offset);
  }
  for (uint32_t inside = 0; inside < strlen(" XOR "); inside++)
    assert_int_equal(input_position(&input, (uint32_t)strlen("A ->B") + inside).column, 8);
  assert_int_equal(input_original_offset(&input, unit->source.length), strlen(text));
  unit_free(unit);
}

static void malformed_utf8_is_no_character(void **state) {
  (void)state;
  static const char *const malformed[] = {"\x80",         "\xC0\x80",         "\xE0\x80\x80",
                                          "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x86"};
  for (size_t i = 0; i < COUNT_OF(malformed); i++) {
    const char *at = malformed[i];
    assert_int_equal(utf8_next(&at, at + strlen(at)), NOT_A_CHARACTER);
    assert_ptr_equal(at, malformed[i] + 1);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(comments_depend_on_the_notation),
      cmocka_unit_test(a_dash_may_stand_for_two_hyphens),
      cmocka_unit_test(encodings_may_be_mixed),
      cmocka_unit_test(offsets_lead_both_ways),
      cmocka_unit_test(malformed_utf8_is_no_character),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
