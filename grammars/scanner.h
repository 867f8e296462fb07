// The loop that feeds a lemon parser, and the syntax errors of every notation.
//
// Each token is tried against the parser's tables before it is fed. So the parser never sees a
// wrong token, needs no %syntax_error or %stack_overflow, and an error can list exactly what would
// have fitted. A grammar is wired up like this:
//
//   %name Roles
//   %token_type {Token}
//   %extra_context {RolesBuilder *builder}
//   %stack_size 0
//   %code {
//     #define PARSER Roles
//     #include "grammars/automaton.inc"
//     bool roles_parse(Unit *unit, RolesBuilder *builder) {
//       return run_parser(unit, &(Syntax){roles_lex, names, COUNT_OF(names), NULL}, builder);
//     }
//   }
//
// Lists must be left-recursive: the parser's stack is bounded, like the nesting of brackets.
#pragma once

#include "base/unit.h"
#include "hlpsl/token.h"

#include <stdlib.h> // for the parsers, whose stacks grow

// A lemon parser in the middle of its work.
typedef struct Automaton {
  void *parser;
  int terminals;
  bool (*accepts)(const void *parser, int kind);
  void (*feed)(void *parser, Token token);
  size_t (*depth)(const void *parser);
} Automaton;

typedef struct SyntaxError {
  Unit *unit;
  const Automaton *automaton;
  Token previous, found;  // `previous.kind` is TOKEN_END at the start of the text
  Diagnostic *diagnostic; // has a message and a general help line already
} SyntaxError;

typedef struct Syntax {
  Lexer *lex;
  // What an error calls each terminal, such as "`;`" or "a name": one entry for every kind. Equal
  // names are listed once, and NULL leaves a kind out. Only names that fit are listed.
  const char *const *token_names;
  size_t token_name_count;
  // Optional: rewords the diagnostic for a mistake that the notation's users often make. It may
  // return a kind that fits, to be fed in front of `found`, so that later errors are found too.
  // Otherwise it returns TOKEN_END, and the parse ends.
  int (*explain)(const SyntaxError *error);
} Syntax;

// Returns whether the whole text was parsed without a syntax error.
bool scan(Unit *unit, const Syntax *syntax, const Automaton *automaton);

bool syntax_expects(const SyntaxError *error, int kind);

// Reports, with the code `limit`, that a term is nested deeper than MAX_TERM_DEPTH. The loop only
// sees brackets, with room to spare: whoever builds terms must measure them and call this.
void report_too_deep(Unit *unit, Span span);
