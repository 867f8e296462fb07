// The tokens of Alice&Bob HLPSL and CAS+. Real files call their nonces `Secret` or `On`, so most
// words are keywords only in their own section, which the cursor's mode remembers.
/*!include:re2c "lexer.inc" */
#include "grammars/alicebob.h"
#include "hlpsl/alicebob/tree.h"

#include <string.h>

// The character in front of `start` on its line, blanks aside.
static char before(const Cursor *cursor, const unsigned char *start) {
  const char *text = cursor->source->text, *at = (const char *)start;
  while (at > text && (at[-1] == ' ' || at[-1] == '\t'))
    at--;
  return at > text ? at[-1] : '\n';
}

static bool inside_term(const Cursor *cursor, const unsigned char *start) {
  return strchr(",:({[^#>", before(cursor, start));
}

static int section(Cursor *cursor, const unsigned char *start, int kind) {
  if (inside_term(cursor, start))
    return ALICEBOB_NAME;
  cursor->mode = kind;
  return kind;
}

static int keyword(const Cursor *cursor, const unsigned char *start, int mode, int kind) {
  return cursor->mode == mode && !inside_term(cursor, start) ? kind : ALICEBOB_NAME;
}

static int modifier(const Cursor *cursor, const unsigned char *start, int kind) {
  bool fits = cursor->mode == ALICEBOB_IDENTIFIERS && before(cursor, start) == ':';
  return fits ? kind : ALICEBOB_NAME;
}

// In a goal, `K [A]` lists who may know K, while `T[A]` is a key.
static int bracket(const Cursor *cursor, const unsigned char *start, bool holds_one_name) {
  bool lists = cursor->mode == ALICEBOB_GOAL && (!holds_one_name || start[-1] <= ' ');
  return lists ? ALICEBOB_AUDIENCE : ALICEBOB_LBRACKET;
}

#define SECTION(kind) YIELD(section(cursor, start, kind))
#define GOAL_WORD(kind) YIELD(keyword(cursor, start, ALICEBOB_GOAL, kind))

// A protocol's name may hold dots and dashes, as in `X.509` or `Needham-Schroeder`.
static bool lex_title(Cursor *cursor, Token *title) {
  const unsigned char *start = cursor_text(cursor);
  start += strspn((const char *)start, " \t");
  size_t length = strcspn((const char *)start, " \t\n;:%");
  if (length) {
    cursor->mode = 0;
    *title = cursor_take(cursor, ALICEBOB_NAME, start, start + length);
  }
  return length;
}

Token alicebob_lex(Cursor *cursor) {
  Token title;
  if (cursor->mode == ALICEBOB_PROTOCOL && lex_title(cursor, &title))
    return title;
  const unsigned char *YYCURSOR = cursor_text(cursor), *YYMARKER, *YYCTXMARKER;
  for (;;) {
    const unsigned char *start = YYCURSOR;
    if (cursor->mode == ALICEBOB_PROTOCOL && *start > ' ' && !strchr(":%", *start))
      cursor->mode = 0;
    /*!re2c
      !use:common;
      name  = [A-Za-z0-9_]+;
      gap   = [ \t\n]*;
      arrow = "*"? "->" "*"? | "~>" | "=>";

      "%" [^\n\x00]*                       { YIELD(TOKEN_COMMENT); }

      'protocol'                           { SECTION(ALICEBOB_PROTOCOL); }
      'identifiers'                        { SECTION(ALICEBOB_IDENTIFIERS); }
      'knowledge'                          { SECTION(ALICEBOB_KNOWLEDGE); }
      'messages'                           { SECTION(ALICEBOB_MESSAGES); }
      'session_instance' 's'?              { SECTION(ALICEBOB_INSTANCES); }
      'intruder_knowledge'                 { SECTION(ALICEBOB_INTRUDER_KNOWLEDGE); }
      'intruder'                           { SECTION(ALICEBOB_INTRUDER); }
      'goal' 's'?                          { SECTION(ALICEBOB_GOAL); }
      'options' / [ \t\n]+ [A-Za-z%]       { SECTION(ALICEBOB_OPTIONS); }
      'parallel' / gap ":" gap name gap "[" { SECTION(ALICEBOB_PARALLEL); }
      'secret' / gap ":" { YIELD(keyword(cursor, start, ALICEBOB_PARALLEL, ALICEBOB_SECRET)); }
      'where'            { YIELD(keyword(cursor, start, ALICEBOB_KNOWLEDGE, ALICEBOB_WHERE)); }
      'trusted' / [ \t]+ [A-Za-z]          { YIELD(modifier(cursor, start, ALICEBOB_TRUSTED)); }
      'constant' / [ \t]+ [A-Za-z]         { YIELD(modifier(cursor, start, ALICEBOB_CONSTANT)); }

      'secrecy_of'                         { YIELD(ALICEBOB_SECRECY_OF); }
      'forward_secrecy_of'                 { YIELD(ALICEBOB_FORWARD_SECRECY_OF); }
      'guessable_secrecy_of'               { YIELD(ALICEBOB_GUESSABLE_SECRECY_OF); }
      'short_term_secret'                  { YIELD(ALICEBOB_SHORT_TERM_SECRET); }
      'correspondence_between'             { YIELD(ALICEBOB_CORRESPONDENCE_BETWEEN); }
      'weak' 'ly'? '_authenticate' 's'?    { YIELD(ALICEBOB_WEAK_AUTHENTICATES); }
      'authenticate' 's'?                  { GOAL_WORD(ALICEBOB_AUTHENTICATES); }
      'weakly'                             { GOAL_WORD(ALICEBOB_WEAKLY); }
      'confirms'                           { GOAL_WORD(ALICEBOB_CONFIRMS); }
      'knows'                              { GOAL_WORD(ALICEBOB_KNOWS); }
      'between'                            { GOAL_WORD(ALICEBOB_BETWEEN); }
      'on' / [ \t\n]+ [A-Za-z0-9_({]       { GOAL_WORD(ALICEBOB_ON); }
      'xor' | "#"                          { YIELD(ALICEBOB_XOR); }

      [0-9]+ [a-z']? [ \t]* "."            { YIELD(ALICEBOB_LABEL); }
      name                                 { YIELD(ALICEBOB_NAME); }
      arrow                                { YIELD(ALICEBOB_ARROW); }
      "[" / gap name gap "]" gap (arrow | 'authenticate' | 'weak' | 'confirms')
                                           { YIELD(ALICEBOB_PSEUDONYM); }
      "[" / gap name gap "]"               { YIELD(bracket(cursor, start, true)); }
      "["                                  { YIELD(bracket(cursor, start, false)); }
      "]"                                  { YIELD(ALICEBOB_RBRACKET); }
      "("                                  { YIELD(ALICEBOB_LPAREN); }
      ")"                                  { YIELD(ALICEBOB_RPAREN); }
      "{|"                                 { YIELD(ALICEBOB_LBRACE_BAR); }
      "|}"                                 { YIELD(ALICEBOB_BAR_RBRACE); }
      "{"                                  { YIELD(ALICEBOB_LBRACE); }
      "}"                                  { YIELD(ALICEBOB_RBRACE); }
      ","                                  { YIELD(ALICEBOB_COMMA); }
      ";"                                  { YIELD(ALICEBOB_SEMICOLON); }
      ":"                                  { YIELD(ALICEBOB_COLON); }
      "'"                                  { YIELD(ALICEBOB_PRIME); }
      "^"                                  { YIELD(ALICEBOB_CARET); }
      "!=" | "/="                          { YIELD(ALICEBOB_UNEQUAL); }
      "&"                                  { YIELD(ALICEBOB_AND); }
    */
  }
}
