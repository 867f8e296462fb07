#include "hlpsl/format/layout.h"

#include <string.h>

// One very long name does not push all other lines to the right.
enum { FURTHEST_ALIGNED_COLUMN = 48 };

bool piece_is(const Piece *piece, const char *text) {
  return !strcmp(piece->text, text);
}

bool piece_opens(const Piece *piece) {
  return piece_is(piece, "(") || piece_is(piece, "[") || piece_is(piece, "{") ||
         piece_is(piece, "{|");
}

bool piece_closes(const Piece *piece) {
  return piece_is(piece, ")") || piece_is(piece, "]") || piece_is(piece, "}") ||
         piece_is(piece, "|}");
}

bool piece_begins_composed_term(const Piece *piece) {
  return piece_opens(piece) || piece_is(piece + 1, "(");
}

uint32_t piece_width(const Piece *piece) {
  return (uint32_t)strlen(piece->text);
}

void start_line(Piece *piece, uint32_t indent) {
  piece->gap = GAP_LINE;
  piece->spaces = indent;
}

// A few tokens may hold white space, as `def =` does.
static Symbol squeezed(Unit *unit, Token token) {
  Symbol whole = token_symbol(unit->symbols, &unit->source, token);
  if (!strpbrk(whole, " \t\n"))
    return whole;
  Text text = {.arena = unit->arena};
  for (const char *at = whole; *at; at++)
    if (!strchr(" \t\n", *at))
      text_char(&text, *at);
  return symbol_of(unit->symbols, text_string(&text));
}

static size_t count_pieces(const Source *source, Lexer *lex) {
  size_t count = 1;
  Cursor cursor = {.source = source};
  for (Token token; (token = lex(&cursor)).kind != TOKEN_END;)
    count += token.kind != TOKEN_COMMENT;
  return count;
}

static size_t count_line_ends(const Source *source, uint32_t from, uint32_t to) {
  size_t count = 0;
  for (uint32_t at = from; at < to; at++)
    count += source->text[at] == '\n';
  return count;
}

static Span without_trailing_blanks(const Source *source, Span span) {
  while (strchr(" \t\f\v", source->text[span.end - 1]))
    span.end--;
  return span;
}

Layout layout_read(Unit *unit, Lexer *lex) {
  Arena *arena = unit->arena;
  const Source *source = &unit->source;
  Layout layout = {.arena = arena, .source = source};
  layout.pieces.capacity = count_pieces(source, lex);
  layout.pieces.items = ARENA_ARRAY(arena, Piece, layout.pieces.capacity);
  Cursor cursor = {.source = source};
  uint32_t depth = 0, first_comment = 0;
  for (Token token = {.kind = TOKEN_COMMENT}; token.kind != TOKEN_END;) {
    uint32_t gap_start = token.span.end;
    token = lex(&cursor);
    size_t line_ends = count_line_ends(source, gap_start, token.span.start);
    if (token.kind == TOKEN_COMMENT) {
      Span span = without_trailing_blanks(source, token.span);
      VEC_PUSH(arena, layout.comments, (Comment){span, line_ends || !gap_start, line_ends > 1});
      continue;
    }
    Piece piece = {.kind = (int16_t)token.kind,
                   .text = squeezed(unit, token),
                   .first_comment = first_comment,
                   .end_comment = (uint32_t)layout.comments.count,
                   .after_empty_line = line_ends > 1};
    depth -= depth && piece_closes(&piece);
    piece.depth = (uint16_t)depth;
    depth += piece_opens(&piece);
    first_comment = piece.end_comment;
    VEC_PUSH(arena, layout.pieces, piece);
  }
  return layout;
}

void hoist_comments(Piece *piece) {
  piece->end_comment = piece[1].first_comment = piece[1].end_comment;
  piece->after_empty_line |= piece[1].after_empty_line;
  piece[1].after_empty_line = false;
}

void sink_comments(Piece *piece) {
  piece->end_comment = piece[1].first_comment = piece->first_comment;
}

// Pads the column out to `target`, and returns where its rightmost piece starts.
static uint32_t pad_column(Piece *first, const Piece *end, uint8_t column, uint32_t target) {
  uint32_t at = 0, furthest = 0;
  for (Piece *piece = first; piece < end; at += piece_width(piece++)) {
    at = (piece->gap == GAP_SPACES ? at : 0) + piece->spaces;
    if (piece->column != column || at > FURTHEST_ALIGNED_COLUMN)
      continue;
    if (at < target) {
      piece->spaces += target - at;
      at = target;
    }
    if (at > furthest)
      furthest = at;
  }
  return furthest;
}

void layout_align(Piece *first, const Piece *end) {
  uint8_t columns = 0;
  for (const Piece *piece = first; piece < end; piece++)
    if (piece->column > columns)
      columns = piece->column;
  for (uint8_t column = 1; column <= columns; column++)
    pad_column(first, end, column, pad_column(first, end, column, 0));
}
