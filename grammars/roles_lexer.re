// The tokens of role-based HLPSL. Words such as `inv`, `secret` and `agent` are plain names here:
// where they stand decides what they mean.
/*!include:re2c "lexer.inc" */
#include "grammars/roles.h"
#include "hlpsl/roles/parse.h"

Token roles_lex(Cursor *cursor) {
  const unsigned char *YYCURSOR = cursor_text(cursor), *YYMARKER;
  for (;;) {
    const unsigned char *start = YYCURSOR;
    /*!re2c
      !use:common;
      tail = [A-Za-z0-9_]*;

      "%" [^\n\x00]*           { YIELD(TOKEN_COMMENT); }

      "role"                   { YIELD(ROLES_ROLE); }
      "played_by"              { YIELD(ROLES_PLAYED_BY); }
      "def" [ \t]* "="         { YIELD(ROLES_DEF); }
      "local"                  { YIELD(ROLES_LOCAL); }
      "const"                  { YIELD(ROLES_CONST); }
      "owns"                   { YIELD(ROLES_OWNS); }
      "init"                   { YIELD(ROLES_INIT); }
      "accept"                 { YIELD(ROLES_ACCEPT); }
      "intruder_knowledge"     { YIELD(ROLES_KNOWLEDGE); }
      "transition"             { YIELD(ROLES_TRANSITION); }
      "composition"            { YIELD(ROLES_COMPOSITION); }
      "end"                    { YIELD(ROLES_END); }
      "goal"                   { YIELD(ROLES_GOAL); }
      "secrecy_of"             { YIELD(ROLES_SECRECY); }
      "authentication_on"      { YIELD(ROLES_AUTHENTICATION); }
      "weak_authentication_on" { YIELD(ROLES_WEAK_AUTHENTICATION); }
      "set"                    { YIELD(ROLES_SET); }

      [A-Z] tail               { YIELD(ROLES_VARIABLE); }
      [0-9]+                   { YIELD(ROLES_NUMBER); }
      [a-z0-9] tail            { YIELD(ROLES_NAME); }

      "=|>" | "--|>"           { YIELD(ROLES_FIRES); }
      "/\\"                    { YIELD(ROLES_AND); }
      ":="                     { YIELD(ROLES_ASSIGN); }
      "="                      { YIELD(ROLES_EQUAL); }
      "/="                     { YIELD(ROLES_UNEQUAL); }
      "<="                     { YIELD(ROLES_AT_MOST); }
      "->"                     { YIELD(ROLES_MAPS_TO); }
      "'"                      { YIELD(ROLES_PRIME); }
      "."                      { YIELD(ROLES_DOT); }
      ","                      { YIELD(ROLES_COMMA); }
      ":"                      { YIELD(ROLES_COLON); }
      ";"                      { YIELD(ROLES_SEMICOLON); }
      "_"                      { YIELD(ROLES_UNDERSCORE); }
      "("                      { YIELD(ROLES_LPAREN); }
      ")"                      { YIELD(ROLES_RPAREN); }
      "{"                      { YIELD(ROLES_LBRACE); }
      "}"                      { YIELD(ROLES_RBRACE); }

      "[]"                     { YIELD(ROLES_ALWAYS); }
      "\\/"                    { YIELD(ROLES_OR); }
      "=>"                     { YIELD(ROLES_IMPLIES); }
      "<->" | "(-)" | "[-]" | "~" { YIELD(ROLES_MODALITY); }
    */
  }
}
