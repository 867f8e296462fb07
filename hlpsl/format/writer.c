// Turns a layout into text: places the comments, and breaks the lines that are too long.
#include "hlpsl/format/layout.h"

// Continuation lines start under their bracket, unless that leaves too little room.
enum { FURTHEST_ANCHOR = 60 };

typedef struct Writer {
  const Layout *layout;
  Text *out;
  uint32_t line_width, column;
  VEC(uint32_t) anchors; // where a continuation line starts, for each level of brackets
} Writer;

static void write_spaces(Writer *writer, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    text_char(writer->out, ' ');
  writer->column += count;
}

static void break_line(Writer *writer, bool empty_line, uint32_t indent) {
  if (writer->out->length)
    text_add(writer->out, empty_line ? "\n\n" : "\n");
  writer->column = 0;
  write_spaces(writer, indent);
}

static bool has_comments(const Piece *piece) {
  return piece->first_comment < piece->end_comment;
}

static bool lacks_empty_line(const Writer *writer, const Piece *piece) {
  bool found = piece->after_empty_line;
  for (uint32_t i = piece->first_comment; i < piece->end_comment; i++) {
    const Comment *comment = &writer->layout->comments.items[i];
    found |= comment->after_empty_line;
  }
  return piece->gap == GAP_PARAGRAPH && !found;
}

static uint32_t continuation_indent(const Writer *writer, const Piece *piece) {
  return VEC_LAST(writer->anchors) + (piece->slack == SLACK_KEY ? INDENT : 0);
}

static void write_comments_and_break(Writer *writer, const Piece *piece) {
  bool between_items = piece->gap != GAP_SPACES, owed = lacks_empty_line(writer, piece);
  uint32_t indent = between_items ? piece->spaces : continuation_indent(writer, piece);
  for (uint32_t i = piece->first_comment; i < piece->end_comment; i++) {
    const Comment *comment = &writer->layout->comments.items[i];
    if (i == piece->first_comment && !comment->own_line) {
      write_spaces(writer, 2);
    } else {
      break_line(writer, owed || comment->after_empty_line, indent + (piece->closing ? INDENT : 0));
      owed = false;
    }
    text_bytes(writer->out, writer->layout->source->text + comment->span.start,
               comment->span.end - comment->span.start);
  }
  bool empty_line = owed || (piece->after_empty_line && (between_items || has_comments(piece)));
  break_line(writer, empty_line && piece->kind != TOKEN_END, indent);
}

static uint32_t rank(const Piece *piece) {
  return (uint32_t)piece->depth * SLACK_KINDS + piece->slack;
}

// Whether all up to the next break that is as good as this one fits on the line.
static bool fits(const Writer *writer, const Piece *first) {
  uint32_t column = writer->column;
  for (const Piece *piece = first;;) {
    column += piece->spaces + piece_width(piece);
    if (column > writer->line_width)
      return false;
    piece++;
    if (piece->gap != GAP_SPACES || has_comments(piece) ||
        (piece->slack && rank(piece) <= rank(first)))
      return true;
  }
}

static bool should_wrap(const Writer *writer, const Piece *piece) {
  return piece->slack && writer->line_width &&
         writer->column > continuation_indent(writer, piece) && !fits(writer, piece);
}

static void write_piece(Writer *writer, const Piece *piece) {
  if (piece->gap != GAP_SPACES || has_comments(piece) || should_wrap(writer, piece))
    write_comments_and_break(writer, piece);
  else
    write_spaces(writer, piece->spaces);
  writer->anchors.count = piece->depth + 1U;
  if (piece->gap != GAP_SPACES)
    VEC_LAST(writer->anchors) = piece->spaces + 2 * INDENT;
  if (piece->anchor && writer->column <= FURTHEST_ANCHOR)
    VEC_LAST(writer->anchors) = writer->column;
  text_add(writer->out, piece->text);
  writer->column += piece_width(piece);
  if (piece_opens(piece))
    VEC_PUSH(writer->layout->arena, writer->anchors,
             writer->column <= FURTHEST_ANCHOR ? writer->column : VEC_LAST(writer->anchors));
}

void layout_write(const Layout *layout, uint32_t line_width, Text *out) {
  Writer writer = {.layout = layout, .out = out, .line_width = line_width};
  VEC_PUSH(layout->arena, writer.anchors, 0);
  VEC_EACH (piece, layout->pieces)
    if (out->length <= MAX_FILE_BYTES)
      write_piece(&writer, piece);
}
