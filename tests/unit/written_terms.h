// A fixture that reads terms such as "crypt(inv(k),pair(X,a))".
//
// A capital starts a variable, `_` an invented value, and `0` is the neutral element. `name:type`
// gives an atom or a variable a type.
#pragma once

#include "base/unit.h"

#include <ctype.h>
#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

static inline int unit_set_up(void **state) {
  *state = unit_new();
  return 0;
}

static inline int unit_tear_down(void **state) {
  unit_free(*state);
  return 0;
}

#define UNIT_TEST(test) cmocka_unit_test_setup_teardown(test, unit_set_up, unit_tear_down)

static inline Term read_call(Terms *terms, const char *name, const TermVec *args) {
  for (TermKind kind = TERM_PAIR; kind < TERM_INV; kind++)
    if (args->count == 2 && strcmp(name, term_operator_name(kind)) == 0)
      return term_binary(terms, kind, args->items[0], args->items[1]);
  return args->count == 1 && strcmp(name, "inv") == 0
             ? term_inv(terms, args->items[0])
             : term_fact(terms, name, args->items, args->count);
}

static inline Term read_term(Terms *terms, const char **text) {
  size_t length = strcspn(*text, "(),: ");
  const char *name = arena_string(terms->arena, *text, length);
  *text += length;
  if (**text == '(') {
    TermVec args = {0};
    while (*(*text)++ != ')')
      VEC_PUSH(terms->arena, args, read_term(terms, text));
    return read_call(terms, name, &args);
  }
  Term type = TYPE_ANY;
  if (**text == ':') {
    ++*text;
    type = read_term(terms, text);
  }
  if (strcmp(name, "0") == 0)
    return term_zero(terms);
  TermKind kind = isupper((unsigned char)*name) ? TERM_VARIABLE : TERM_CONSTANT;
  return term_atom(terms, *name == '_' ? TERM_INVENTED : kind, name, type, 0);
}

static inline Term written(Unit *unit, const char *text) {
  return read_term(unit->terms, &text);
}

// Terms with a space between them.
static inline TermVec written_list(Unit *unit, const char *text) {
  TermVec list = {0};
  for (; *text; text += *text == ' ')
    VEC_PUSH(unit->arena, list, read_term(unit->terms, &text));
  return list;
}
