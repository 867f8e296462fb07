// A file as a row of tokens, each with the gap in front of it.
//
// A notation's rules choose the gaps from the tokens alone. Of the author's white space only two
// things are kept: empty lines between items, and whether a comment has its line to itself. The
// output shows both again, which is why formatting twice changes nothing.
#pragma once

#include "base/text.h"
#include "base/unit.h"
#include "hlpsl/token.h"

enum { INDENT = 2 };

typedef struct Comment {
  Span span;
  bool own_line;
  bool after_empty_line;
} Comment;

typedef enum Gap {
  GAP_SPACES,    // `spaces` of them, or a line break where `slack` allows one and it is needed
  GAP_LINE,      // a new line, indented by `spaces`
  GAP_PARAGRAPH, // the same, after an empty line
} Gap;

// Where a long line may break. Within one level of brackets, earlier kinds are preferred.
typedef enum Slack {
  SLACK_NONE,
  SLACK_CLAUSE,
  SLACK_COMMA,
  SLACK_OPERATOR,
  SLACK_KEY, // in front of a composed key, which is then indented a little more
  SLACK_KINDS,
} Slack;

// Small, as a file may have 16 million.
typedef struct Piece {
  Symbol text;
  uint32_t first_comment, end_comment; // those in front of it
  int16_t kind;
  uint16_t depth; // brackets open around it; a bracket is outside its own
  bool after_empty_line;

  Gap gap : 8;
  Slack slack : 8;
  uint8_t column; // from 1: which column of a table it begins; see layout_align
  uint32_t spaces;
  bool anchor;  // continuation lines start under it
  bool closing; // it ends a block, whose indentation the comments in front of it keep
} Piece;

typedef struct Layout {
  Arena *arena;
  const Source *source;
  VEC(Piece) pieces; // the last is TOKEN_END
  VEC(Comment) comments;
} Layout;

// All gaps start as no space at all.
Layout layout_read(Unit *unit, Lexer *lex);

bool piece_is(const Piece *piece, const char *text);
bool piece_opens(const Piece *piece);
bool piece_closes(const Piece *piece);
bool piece_begins_composed_term(const Piece *piece);
uint32_t piece_width(const Piece *piece);
void start_line(Piece *piece, uint32_t indent);

// Moves the comments that follow `piece` in front of it, or those in front of it behind it.
void hoist_comments(Piece *piece);
void sink_comments(Piece *piece);

// Widens gaps so that the pieces of each column, from `first` up to `end`, start one above another.
void layout_align(Piece *first, const Piece *end);

// `out` starts empty. A `line_width` of 0 breaks no long line. Stops once `out` is longer than
// MAX_FILE_BYTES.
void layout_write(const Layout *layout, uint32_t line_width, Text *out);

// The rules of the notations.
void lay_out_alicebob(Layout *layout);
void lay_out_anb(Layout *layout);
void lay_out_roles(Layout *layout);
