// What every re2c lexer includes first: the YIELD macro, and the rules for white space, the end of
// the text and stray characters. A lexer keeps YYCURSOR, YYMARKER and `start`, and loops.
#include "hlpsl/token.h"

#define YIELD(kind) return cursor_take(cursor, kind, start, YYCURSOR)

/*!rules:re2c:common
  re2c:define:YYCTYPE = "unsigned char";
  re2c:yyfill:enable = 0;

  [ \t\n\r\f\v]+             { continue; }
  "\x00"                     { YYCURSOR = start; YIELD(TOKEN_END); }
  [\xC0-\xFF] [\x80-\xBF]+   { YIELD(TOKEN_INVALID); }
  *                          { YIELD(TOKEN_INVALID); }
*/
