// The tokens of IF. Annotations are comments to `if_lex`; `if_lex_notes` sees nothing else.
/*!include:re2c "lexer.inc" */
#include "grammars/if.h"
#include "ifgen/text/syntax.h"

enum { OUTSIDE_NOTE, INSIDE_NOTE };

Token if_lex(Cursor *cursor) {
  const unsigned char *YYCURSOR = cursor_text(cursor), *YYMARKER, *YYCTXMARKER;
  for (;;) {
    const unsigned char *start = YYCURSOR;
    /*!re2c
      !use:common;
      "%" [^\n\x00]*          { YIELD(TOKEN_COMMENT); }

      // A word that opens an item is a keyword only in front of a name.
      then_name = [ \t\n]+ [A-Za-z0-9_%];

      "section" / then_name   { YIELD(IFT_SECTION); }
      "typeSymbols"           { YIELD(IFT_TYPE_SYMBOLS); }
      "signature"             { YIELD(IFT_SIGNATURE); }
      "types"                 { YIELD(IFT_TYPES); }
      "equations"             { YIELD(IFT_EQUATIONS); }
      "intruder"              { YIELD(IFT_INTRUDER); }
      "inits"                 { YIELD(IFT_INITS); }
      "rules"                 { YIELD(IFT_RULES); }
      "properties"            { YIELD(IFT_PROPERTIES); }
      "attack_states"|"goals" { YIELD(IFT_ATTACK_STATES); }
      "initial_state" / then_name { YIELD(IFT_INITIAL_STATE); }
      "step" / then_name      { YIELD(IFT_STEP); }
      "property" / then_name  { YIELD(IFT_PROPERTY); }
      ("attack_state"|"goal") / then_name { YIELD(IFT_ATTACK_STATE); }
      [A-Za-z0-9_]+           { YIELD(IFT_NAME); }
      ["] ([^"\\\n\x00] | [\\][^\n\x00])* ["] { YIELD(IFT_STRING); }

      "=" [ \t\n]* "[" [ \t\n]* "exists" { YIELD(IFT_EXISTS); }
      "]"                     { YIELD(IFT_RBRACKET); }
      "("                     { YIELD(IFT_LPAREN); }
      ")"                     { YIELD(IFT_RPAREN); }
      "{"                     { YIELD(IFT_LBRACE); }
      "}"                     { YIELD(IFT_RBRACE); }
      ","                     { YIELD(IFT_COMMA); }
      "."                     { YIELD(IFT_DOT); }
      "&"                     { YIELD(IFT_AMPERSAND); }
      ":"                     { YIELD(IFT_COLON); }
      ":="                    { YIELD(IFT_DEFINES); }
      "=>"                    { YIELD(IFT_IMPLIES); }
      "="                     { YIELD(IFT_EQUALS); }
      "/="                    { YIELD(IFT_DIFFERS); }
      "*"                     { YIELD(IFT_STAR); }
      "->"                    { YIELD(IFT_ARROW); }
      ">"                     { YIELD(IFT_INCLUDES); }
      "~"                     { YIELD(IFT_TILDE); }
      "/\\" | "\\/"           { YIELD(IFT_CONNECTIVE); }
      "[]" | "<->" | "(-)" | "[-]" { YIELD(IFT_TEMPORAL); }
    */
  }
}

Token if_lex_notes(Cursor *cursor) {
  const unsigned char *YYCURSOR = cursor_text(cursor);
  while (cursor->mode == OUTSIDE_NOTE) {
    const unsigned char *start = YYCURSOR;
    /*!re2c
      [\x00]                      { return cursor_take(cursor, TOKEN_END, start, start); }
      "%@"                        { cursor->mode = INSIDE_NOTE; YIELD(IFT_NOTE); }
      "%" ([^@\n\x00] [^\n\x00]*)? { continue; }
      [^%\x00]+                   { continue; }
    */
  }
  while (*YYCURSOR == ' ' || *YYCURSOR == '\t')
    YYCURSOR++;
  if (*YYCURSOR && *YYCURSOR != '\n')
    return if_lex(cursor);
  cursor->mode = OUTSIDE_NOTE;
  return cursor_take(cursor, IFT_NOTE_END, YYCURSOR, YYCURSOR);
}
