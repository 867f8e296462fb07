// The tokens of AnB. The words that OFMC does not reserve are keywords only inside their goals.
/*!include:re2c "lexer.inc" */
#include "grammars/anb.h"
#include "hlpsl/alicebob/tree.h"

#include <string.h>

enum { ANYWHERE, BEFORE_TITLE, AFTER_CONFIRMS };

// A protocol's name may hold dots and dashes, as in `X.509` or `Needham-Schroeder`.
static bool lex_title(Cursor *cursor, Token *title) {
  const unsigned char *start = cursor_text(cursor);
  start += strspn((const char *)start, " \t");
  size_t length = strcspn((const char *)start, " \t\n;:#");
  if (length || *start != ':')
    cursor->mode = ANYWHERE;
  if (length)
    *title = cursor_take(cursor, ANB_NAME, start, start + length);
  return length;
}

static int knows(Cursor *cursor) {
  int kind = cursor->mode == AFTER_CONFIRMS ? ANB_KNOWS : ANB_NAME;
  cursor->mode = ANYWHERE;
  return kind;
}

// A constant called `forward` may itself be the secret, and then opens its line.
static int forward(const Cursor *cursor, const unsigned char *start) {
  const char *text = cursor->source->text, *at = (const char *)start;
  while (at > text && (at[-1] == ' ' || at[-1] == '\t'))
    at--;
  return at == text || strchr("\n,:;", at[-1]) ? ANB_NAME : ANB_FORWARD;
}

Token anb_lex(Cursor *cursor) {
  Token title;
  if (cursor->mode == BEFORE_TITLE && lex_title(cursor, &title))
    return title;
  const unsigned char *YYCURSOR = cursor_text(cursor), *YYMARKER, *YYCTXMARKER;
  for (;;) {
    const unsigned char *start = YYCURSOR;
    /*!re2c
      !use:common;
      name  = [A-Za-z0-9_]+;
      space = [ \t\n]+;

      "#" [^\n\x00]*             { YIELD(TOKEN_COMMENT); }

      "Protocol"                 { cursor->mode = BEFORE_TITLE; YIELD(ANB_PROTOCOL); }
      "Types"                    { YIELD(ANB_TYPES); }
      "Knowledge"                { YIELD(ANB_KNOWLEDGE); }
      "Actions"                  { YIELD(ANB_ACTIONS); }
      "Goals"                    { YIELD(ANB_GOALS); }
      "Abstraction"              { YIELD(ANB_ABSTRACTION); }
      "where"                    { YIELD(ANB_WHERE); }
      "authenticates"            { YIELD(ANB_AUTHENTICATES); }
      "weakly"                   { YIELD(ANB_WEAKLY); }
      "on"                       { YIELD(ANB_ON); }
      "secret"                   { YIELD(ANB_SECRET); }
      "between"                  { YIELD(ANB_BETWEEN); }
      "guessable"                { YIELD(ANB_GUESSABLE); }
      "forward" / space "secret" { YIELD(forward(cursor, start)); }
      "confirms" / space name space "knows"
                                 { cursor->mode = AFTER_CONFIRMS; YIELD(ANB_CONFIRMS); }
      "knows"                    { YIELD(knows(cursor)); }

      [0-9]+ "."                 { YIELD(ANB_LABEL); }
      name                       { YIELD(ANB_NAME); }
      "*"? "->" "*"?             { YIELD(ANB_ARROW); }
      "["                        { YIELD(ANB_LBRACKET); }
      "]"                        { YIELD(ANB_RBRACKET); }
      "("                        { YIELD(ANB_LPAREN); }
      ")"                        { YIELD(ANB_RPAREN); }
      "{|"                       { YIELD(ANB_LBRACE_BAR); }
      "|}"                       { YIELD(ANB_BAR_RBRACE); }
      "{"                        { YIELD(ANB_LBRACE); }
      "}"                        { YIELD(ANB_RBRACE); }
      ","                        { YIELD(ANB_COMMA); }
      ";"                        { YIELD(ANB_SEMICOLON); }
      ":"                        { YIELD(ANB_COLON); }
      "!="                       { YIELD(ANB_UNEQUAL); }
    */
  }
}
