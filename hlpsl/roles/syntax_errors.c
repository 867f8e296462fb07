// The words of syntax errors, with advice for the slips that are common in this notation.
#include "grammars/roles.h"
#include "grammars/scanner.h"
#include "hlpsl/roles/build.h"
#include "hlpsl/roles/parse.h"

// Tokens that only LTL goals use, or that merely could continue a term, go unmentioned.
static const char *const TOKEN_NAMES[] = {
    [ROLES_NAME] = "a name",
    [ROLES_VARIABLE] = "a name",
    [ROLES_RPAREN] = "`)`",
    [ROLES_RBRACE] = "`}`",
    [ROLES_AND] = "`/\\`",
    [ROLES_FIRES] = "`=|>`",
    [ROLES_COMMA] = "`,`",
    [ROLES_COLON] = "`:`",
    [ROLES_DOT] = "`.`",
    [ROLES_ROLE] = "`role`",
    [ROLES_PLAYED_BY] = "`played_by`",
    [ROLES_DEF] = "`def=`",
    [ROLES_LOCAL] = "`local`",
    [ROLES_CONST] = "`const`",
    [ROLES_INIT] = "`init`",
    [ROLES_TRANSITION] = "`transition`",
    [ROLES_COMPOSITION] = "`composition`",
    [ROLES_END] = "`end`",
    [ROLES_GOAL] = "`goal`",
    [ROLES_SECRECY] = "`secrecy_of`",
    [ROLES_AUTHENTICATION] = "`authentication_on`",
    [ROLES_WEAK_AUTHENTICATION] = "`weak_authentication_on`",
    [ROLES_EQUAL] = "`=`",
    [ROLES_LPAREN] = "`(`",
    [ROLES_LBRACE] = "`{`",
};

static const char *text_of(const SyntaxError *error, Span span) {
  return roles_quote(&(Spec){.unit = error->unit}, span);
}

static int kind_after(const SyntaxError *error) {
  Cursor cursor = {.source = &error->unit->source, .offset = error->found.span.end};
  Token token = roles_lex(&cursor);
  while (token.kind == TOKEN_COMMENT)
    token = roles_lex(&cursor);
  return token.kind;
}

static int reword(const SyntaxError *error, const char *message, const char *help) {
  error->diagnostic->message = message;
  error->diagnostic->help = help;
  return TOKEN_END;
}

static int replace(const SyntaxError *error, Span span, const char *message, const char *fix) {
  Arena *arena = error->unit->arena;
  error->diagnostic->span = error->diagnostic->fix_span = span;
  error->diagnostic->fix = fix;
  if (!*fix)
    return reword(error, message, "remove it");
  return reword(error, message, arena_printf(arena, "write `%s`", fix));
}

// Reports a missing `sign` in front of `token`.
static void insert(const SyntaxError *error, Token token, const char *sign, const char *why) {
  Arena *arena = error->unit->arena;
  const char *text = text_of(error, token.span);
  reword(error, arena_printf(arena, "`%s` is missing before `%s`", sign, text),
         arena_printf(arena, "write `%s` %s", sign, why));
  error->diagnostic->span = token.span;
  error->diagnostic->fix = arena_printf(arena, "%s%s", sign, *sign == '_' ? "" : " ");
  error->diagnostic->fix_span = (Span){token.span.start, token.span.start};
}

static bool is_name(int kind) {
  return kind == ROLES_NAME || kind == ROLES_VARIABLE;
}

static int explain_name(const SyntaxError *error) {
  int next = kind_after(error);
  bool in_statement = syntax_expects(error, ROLES_AND) && !syntax_expects(error, ROLES_COMMA);
  if (error->previous.kind == ROLES_RBRACE && syntax_expects(error, ROLES_UNDERSCORE) &&
      error->previous.span.end == error->found.span.start) {
    insert(error, error->found, "_", "between a message and its key, as in `{M}_K`");
    return ROLES_UNDERSCORE;
  }
  if (syntax_expects(error, ROLES_NUMBER) && syntax_expects(error, ROLES_END) &&
      (next == ROLES_DOT || next == ROLES_EQUAL || !in_statement))
    return reword(error, "a transition starts with a label and a dot",
                  "write a number or a lower-case name first, as in `1. State = 0 /\\ ...`; "
                  "if this is one more action, write `/\\` before it");
  if (in_statement && syntax_expects(error, ROLES_FIRES) && next == ROLES_PRIME) {
    insert(error, error->found, "=|>", "between the guard and the actions");
    return ROLES_FIRES;
  }
  if (in_statement && !syntax_expects(error, ROLES_RPAREN)) {
    insert(error, error->found, "/\\", "between the parts of a conjunction");
    return ROLES_AND;
  }
  if (syntax_expects(error, ROLES_SET) && syntax_expects(error, ROLES_MAPS_TO) &&
      syntax_expects(error, ROLES_COMMA) && (next == ROLES_COLON || next == ROLES_COMMA)) {
    insert(error, error->found, ",", "between declarations");
    return ROLES_COMMA;
  }
  return TOKEN_END;
}

static bool starts_section(int kind) {
  return kind == ROLES_LOCAL || kind == ROLES_CONST || kind == ROLES_INIT ||
         kind == ROLES_KNOWLEDGE || kind == ROLES_TRANSITION || kind == ROLES_COMPOSITION;
}

static int explain(const SyntaxError *error) {
  int found = error->found.kind, previous = error->previous.kind;
  if (is_name(found))
    return explain_name(error);
  // A lower-case action without its `/\` has been taken for the label of the next transition.
  if (found == ROLES_LPAREN && previous == ROLES_NAME && syntax_expects(error, ROLES_DOT)) {
    insert(error, error->previous, "/\\", "between the parts of a conjunction");
    return TOKEN_END;
  }
  if ((found == ROLES_IMPLIES || found == ROLES_MAPS_TO) && syntax_expects(error, ROLES_FIRES))
    return replace(error, error->found.span, "a guard ends with `=|>`", "=|>");
  if (starts_section(found) && syntax_expects(error, ROLES_DEF)) {
    insert(error, error->found, "def=", "after the head of a role");
    return ROLES_DEF;
  }
  if (previous == ROLES_COMMA && (starts_section(found) || found == ROLES_RPAREN ||
                                  found == ROLES_RBRACE || found == ROLES_END))
    return replace(error, error->previous.span, "nothing follows this `,`", "");
  if (previous == ROLES_AND &&
      (starts_section(found) || found == ROLES_FIRES || found == ROLES_END || found == ROLES_AND))
    return replace(error, error->previous.span, "nothing follows this `/\\`", "");
  if (found == ROLES_PRIME)
    return reword(error, "only a variable can be primed, and only once",
                  "put the prime on the variable itself, as in `H(Na')`");
  if ((found == ROLES_ROLE || found == ROLES_GOAL) && syntax_expects(error, ROLES_END))
    return reword(error, "the role or goal section above is still open",
                  "close it with `end role` or `end goal`");
  return TOKEN_END;
}

Syntax roles_syntax(void) {
  return (Syntax){roles_lex, TOKEN_NAMES, COUNT_OF(TOKEN_NAMES), explain};
}
