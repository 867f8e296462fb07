// Tokens, in one form for every notation. A lexer skips white space and yields all else, comments
// and stray characters included, so its tokens cover the text and it never fails.
#pragma once

#include "base/source.h"
#include "base/symbol.h"

// A positive kind is a terminal of the notation's grammar.
enum { TOKEN_INVALID = -2, TOKEN_COMMENT = -1, TOKEN_END = 0 };

typedef struct Token {
  int kind;
  Span span;
} Token;

// Start with `Cursor cursor = {.source = source}`. A copy looks ahead without side effects.
typedef struct Cursor {
  const Source *source;
  uint32_t offset;
  int mode; // the lexer's own
} Cursor;

// Yields TOKEN_END at the end of the text, however often it is asked.
typedef Token Lexer(Cursor *cursor);

// For lexers: where the next token is looked for.
static inline const unsigned char *cursor_text(const Cursor *cursor) {
  return (const unsigned char *)cursor->source->text + cursor->offset;
}

// For lexers: the token from `start` to `end`, which the cursor moves past.
static inline Token cursor_take(Cursor *cursor, int kind, const unsigned char *start,
                                const unsigned char *end) {
  const unsigned char *text = (const unsigned char *)cursor->source->text;
  cursor->offset = (uint32_t)(end - text);
  return (Token){kind, {(uint32_t)(start - text), cursor->offset}};
}

static inline Symbol token_symbol(Symbols *symbols, const Source *source, Token token) {
  return symbol_intern(symbols, source->text + token.span.start, token.span.end - token.span.start);
}
