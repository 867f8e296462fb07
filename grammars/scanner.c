#include "grammars/scanner.h"

#include "base/text.h"

#include <string.h>

enum {
  // A term of the greatest depth may sit in a fact, in a condition, in a rule.
  MOST_OPEN_BRACKETS = MAX_TERM_DEPTH + 16,
  MOST_STACK_ENTRIES = 16 * MAX_TERM_DEPTH,
  MOST_SYNTAX_ERRORS = 10,
  MOST_NAMES_LISTED = 6,
  LONGEST_QUOTE = 40,
};

typedef struct Scanner {
  Unit *unit;
  const Syntax *syntax;
  const Automaton *automaton;
  Token previous;
  VEC(Span) open_brackets;
  size_t errors;
} Scanner;

static const char OPENERS[] = "([{", CLOSERS[] = ")]}";

void report_too_deep(Unit *unit, Span span) {
  Diagnostic *error = diagnose(unit->diagnostics, SEVERITY_ERROR, "limit", span,
                               "terms may be nested at most 1,000 deep");
  error->help = "split the term: each bracket and each part of a concatenation is one level";
}

bool syntax_expects(const SyntaxError *error, int kind) {
  return kind >= 0 && error->automaton->accepts(error->automaton->parser, kind);
}

static const char *quote(Unit *unit, Span span) {
  const char *text = unit->source.text + span.start;
  size_t whole = span.end - span.start, length = 0;
  while (length < whole && text[length] != '\n')
    length++;
  if (length > LONGEST_QUOTE)
    for (length = LONGEST_QUOTE; (text[length] & 0xC0) == 0x80;)
      length--;
  if (length == 1 && ((unsigned char)*text < ' ' || *text == '\x7F'))
    return arena_printf(unit->arena, "the control character U+%04X", (unsigned)*text);
  return arena_printf(unit->arena, "`%.*s%s`", (int)length, text, length < whole ? "..." : "");
}

static const char *list_expected(const Scanner *scanner, const SyntaxError *error) {
  VEC(const char *) names = {0};
  for (size_t kind = 1; kind < scanner->syntax->token_name_count; kind++) {
    const char *name = scanner->syntax->token_names[kind];
    bool wanted = name && (int)kind < scanner->automaton->terminals;
    VEC_EACH (listed, names)
      wanted = wanted && strcmp(*listed, name) != 0;
    if (wanted && syntax_expects(error, (int)kind))
      VEC_PUSH(scanner->unit->arena, names, name);
  }
  Text list = {.arena = scanner->unit->arena};
  for (size_t i = 0; i < names.count && i < MOST_NAMES_LISTED; i++)
    text_printf(&list, "%s%s", i == 0 ? "" : i + 1 == names.count ? " or " : ", ", names.items[i]);
  if (names.count > MOST_NAMES_LISTED)
    text_add(&list, " or the like");
  return names.count ? text_string(&list) : "the end of the file";
}

// The bracket that would close the innermost open one, if it fits here.
static char missing_closer(const Scanner *scanner, const SyntaxError *error) {
  if (!scanner->open_brackets.count)
    return 0;
  char opener = scanner->unit->source.text[VEC_LAST(scanner->open_brackets).start];
  char text[] = {CLOSERS[strchr(OPENERS, opener) - OPENERS], 0};
  Cursor cursor = {.source = &(Source){.text = text, .length = 1}};
  if (!syntax_expects(error, scanner->syntax->lex(&cursor).kind))
    return 0;
  return text[0];
}

static const char *general_help(const Scanner *scanner, const SyntaxError *error,
                                const char *expected) {
  Unit *unit = scanner->unit;
  if (error->found.kind == TOKEN_INVALID)
    return arena_printf(unit->arena, "remove it, or write %s in its place", expected);
  char closer = missing_closer(scanner, error);
  if (closer) {
    Span opener = VEC_LAST(scanner->open_brackets);
    Position at = source_position(&unit->source, opener.start);
    return arena_printf(unit->arena,
                        "the `%c` at line %u, column %u is still open: close it with `%c`, or "
                        "add the separator that is missing",
                        unit->source.text[opener.start], at.line, at.column, closer);
  }
  if (error->previous.kind == TOKEN_END)
    return arena_printf(unit->arena, "start the file with %s", expected);
  return arena_printf(unit->arena, "write %s after %s", expected,
                      quote(unit, error->previous.span));
}

// Returns the kind to feed in front of `found`, or TOKEN_END.
static int report_unexpected(Scanner *scanner, Token found) {
  Unit *unit = scanner->unit;
  SyntaxError error = {unit, scanner->automaton, scanner->previous, found, NULL};
  const char *expected = list_expected(scanner, &error);
  if (found.kind == TOKEN_END)
    error.diagnostic = diagnose(unit->diagnostics, SEVERITY_ERROR, "syntax", error.previous.span,
                                "expected %s, but the file ends here", expected);
  else
    error.diagnostic = diagnose(unit->diagnostics, SEVERITY_ERROR, "syntax", found.span,
                                "expected %s, found %s", expected, quote(unit, found.span));
  error.diagnostic->help = general_help(scanner, &error, expected);
  int repair = scanner->syntax->explain ? scanner->syntax->explain(&error) : TOKEN_END;
  return ++scanner->errors < MOST_SYNTAX_ERRORS && syntax_expects(&error, repair) ? repair
                                                                                  : TOKEN_END;
}

static bool make_room_for(Scanner *scanner, Token token) {
  const Automaton *automaton = scanner->automaton;
  if (token.kind >= 0 && automaton->accepts(automaton->parser, token.kind))
    return true;
  int repair = report_unexpected(scanner, token);
  if (repair == TOKEN_END || token.kind < 0)
    return false;
  uint32_t gap = scanner->previous.span.end;
  automaton->feed(automaton->parser, (Token){repair, {gap, gap}});
  return automaton->accepts(automaton->parser, token.kind);
}

static bool within_limits(Scanner *scanner, Token token) {
  const char *text = scanner->unit->source.text;
  if (token.span.start < token.span.end) {
    if (strchr(OPENERS, text[token.span.start]))
      VEC_PUSH(scanner->unit->arena, scanner->open_brackets, token.span);
    if (strchr(CLOSERS, text[token.span.end - 1]) && scanner->open_brackets.count)
      scanner->open_brackets.count--;
  }
  if (scanner->open_brackets.count <= MOST_OPEN_BRACKETS &&
      scanner->automaton->depth(scanner->automaton->parser) <= MOST_STACK_ENTRIES)
    return true;
  report_too_deep(scanner->unit, token.span);
  return false;
}

bool scan(Unit *unit, const Syntax *syntax, const Automaton *automaton) {
  Scanner scanner = {.unit = unit, .syntax = syntax, .automaton = automaton};
  Cursor cursor = {.source = &unit->source};
  for (;;) {
    Token token = syntax->lex(&cursor);
    if (token.kind == TOKEN_COMMENT)
      continue;
    if (!make_room_for(&scanner, token) || !within_limits(&scanner, token))
      return false;
    automaton->feed(automaton->parser, token);
    if (token.kind == TOKEN_END)
      return scanner.errors == 0;
    scanner.previous = token;
  }
}
