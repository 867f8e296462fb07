// The layout of Alice&Bob HLPSL, CAS+ and AnB: headings at the margin, one item a line below them,
// and messages as a table.
#include "grammars/alicebob.h"
#include "grammars/anb.h"
#include "hlpsl/format/layout.h"

#include <ctype.h>

// What a token means to the layout. Signs that are not listed are told by their text.
typedef enum Part {
  PART_OTHER,
  PART_NAME,
  PART_LABEL,
  PART_ARROW,
  PART_XOR,
  PART_UNEQUAL,
  PART_AUDIENCE,    // the bracket of `Secrecy_of K [A,B]`
  PART_PEER,        // a bracket that may begin a message
  PART_ITEM_WORD,   // a keyword that begins an item
  PART_PAIR_WORD,   // the same, and two names follow it
  HEADING_OF_LINE,  // all of its section is on its line
  HEADING_OF_TYPES, // each item begins with two names
  HEADING_OF_LIST,
  HEADING_OF_INSTANCES,
  HEADING_OF_MESSAGES,
  HEADING_OF_GOAL, // a single item stays on its line
} Part;

enum { MOST_KINDS = 64 };

static const Part ALICEBOB_PARTS[MOST_KINDS] = {
    [ALICEBOB_NAME] = PART_NAME,
    [ALICEBOB_LABEL] = PART_LABEL,
    [ALICEBOB_ARROW] = PART_ARROW,
    [ALICEBOB_XOR] = PART_XOR,
    [ALICEBOB_UNEQUAL] = PART_UNEQUAL,
    [ALICEBOB_AND] = PART_UNEQUAL,
    [ALICEBOB_AUDIENCE] = PART_AUDIENCE,
    [ALICEBOB_PSEUDONYM] = PART_PEER,
    [ALICEBOB_WHERE] = PART_ITEM_WORD,
    [ALICEBOB_SECRECY_OF] = PART_ITEM_WORD,
    [ALICEBOB_FORWARD_SECRECY_OF] = PART_ITEM_WORD,
    [ALICEBOB_GUESSABLE_SECRECY_OF] = PART_ITEM_WORD,
    [ALICEBOB_SHORT_TERM_SECRET] = PART_ITEM_WORD,
    [ALICEBOB_CORRESPONDENCE_BETWEEN] = PART_PAIR_WORD,
    [ALICEBOB_PROTOCOL] = HEADING_OF_LINE,
    [ALICEBOB_OPTIONS] = HEADING_OF_LINE,
    [ALICEBOB_PARALLEL] = HEADING_OF_LINE,
    [ALICEBOB_SECRET] = HEADING_OF_LINE,
    [ALICEBOB_INTRUDER] = HEADING_OF_LINE,
    [ALICEBOB_INTRUDER_KNOWLEDGE] = HEADING_OF_LINE,
    [ALICEBOB_IDENTIFIERS] = HEADING_OF_LIST,
    [ALICEBOB_KNOWLEDGE] = HEADING_OF_LIST,
    [ALICEBOB_INSTANCES] = HEADING_OF_INSTANCES,
    [ALICEBOB_MESSAGES] = HEADING_OF_MESSAGES,
    [ALICEBOB_GOAL] = HEADING_OF_GOAL,
};

static const Part ANB_PARTS[MOST_KINDS] = {
    [ANB_NAME] = PART_NAME,
    [ANB_LABEL] = PART_LABEL,
    [ANB_ARROW] = PART_ARROW,
    [ANB_UNEQUAL] = PART_UNEQUAL,
    [ANB_LBRACKET] = PART_PEER,
    [ANB_WHERE] = PART_ITEM_WORD,
    [ANB_PROTOCOL] = HEADING_OF_LINE,
    [ANB_TYPES] = HEADING_OF_TYPES,
    [ANB_KNOWLEDGE] = HEADING_OF_LIST,
    [ANB_GOALS] = HEADING_OF_LIST,
    [ANB_ABSTRACTION] = HEADING_OF_LIST,
    [ANB_ACTIONS] = HEADING_OF_MESSAGES,
};

typedef enum Column { COLUMN_SENDER = 1, COLUMN_ARROW, COLUMN_RECEIVER, COLUMN_CONTENT } Column;

typedef struct Section {
  const Part *parts;
  Piece *heading, *body, *end;
} Section;

static Part part(const Section *section, const Piece *piece) {
  return piece->kind < MOST_KINDS ? section->parts[piece->kind] : PART_OTHER;
}

static bool is_keyword(const Section *section, const Piece *piece) {
  return isalpha((unsigned char)*piece->text) && part(section, piece) != PART_NAME;
}

static bool is_separator(const Piece *piece) {
  return piece_is(piece, ",") || piece_is(piece, ";");
}

// A closing brace does not: its key follows.
static bool ends_term(const Section *section, const Piece *piece) {
  return part(section, piece) == PART_NAME || piece_is(piece, ")") || piece_is(piece, "]") ||
         piece_is(piece, "'");
}

static bool is_spaced_operator(const Section *section, const Piece *piece) {
  Part own = part(section, piece);
  if (own == PART_XOR)
    return ends_term(section, piece - 1);
  return own == PART_ARROW || own == PART_UNEQUAL || is_keyword(section, piece);
}

static bool wants_space(const Section *section, const Piece *piece) {
  const Piece *previous = piece - 1;
  if (is_separator(piece) || piece_is(piece, ":") || piece_closes(piece))
    return false;
  if (is_spaced_operator(section, piece) || is_spaced_operator(section, previous))
    return true;
  if (piece_is(piece, "[") && part(section, section->heading) == HEADING_OF_LINE)
    return piece_is(piece + 2, ":");
  return is_separator(previous) || piece_is(previous, ":") ||
         part(section, previous) == PART_LABEL || part(section, piece) == PART_AUDIENCE ||
         (part(section, piece) == PART_NAME && ends_term(section, previous));
}

// No list needs its `;`, so an item also begins where a term follows a term.
static bool begins_item(const Section *section, const Piece *item, const Piece *piece) {
  const Piece *previous = piece - 1;
  Part own = part(section, piece), heading = part(section, section->heading);
  if (piece->depth || piece_closes(piece) || piece_is(piece, ";") || heading == HEADING_OF_LINE)
    return false;
  if (heading == HEADING_OF_INSTANCES)
    return piece_is(piece, "[");
  if (!item || piece_is(previous, ";") || own == PART_ITEM_WORD || own == PART_PAIR_WORD)
    return true;
  if ((heading == HEADING_OF_TYPES && piece == item + 1) ||
      (part(section, item) == PART_PAIR_WORD && piece == item + 2))
    return false;
  bool begins_term = own == PART_NAME || own == PART_LABEL || own == PART_PEER ||
                     *piece->text == '{' ||
                     (piece_is(piece, "(") && part(section, previous) != PART_NAME);
  return begins_term && ends_term(section, previous);
}

static void mark_column(const Section *section, Piece *piece) {
  const Piece *previous = piece - 1;
  if (piece->gap == GAP_LINE ? part(section, piece) != PART_LABEL
                             : part(section, previous) == PART_LABEL)
    piece->column = COLUMN_SENDER;
  else if (part(section, piece) == PART_ARROW)
    piece->column = COLUMN_ARROW;
  else if (part(section, previous) == PART_ARROW)
    piece->column = COLUMN_RECEIVER;
  else if (piece->gap != GAP_LINE && piece_is(previous, ":"))
    piece->column = COLUMN_CONTENT;
}

static void choose_gap(const Section *section, Piece *piece) {
  const Piece *previous = piece - 1;
  piece->spaces = wants_space(section, piece);
  piece->anchor =
      !piece->depth && !piece_closes(piece) && (piece == section->body || piece_is(previous, ":"));
  if (is_separator(piece))
    sink_comments(piece);
  else if (is_separator(previous) && !piece_closes(piece))
    piece->slack = SLACK_COMMA;
  else if (part(section, piece) == PART_XOR && piece->spaces)
    piece->slack = SLACK_OPERATOR;
  else if ((piece_is(previous, "}") || piece_is(previous, "|}")) &&
           piece_begins_composed_term(piece))
    piece->slack = SLACK_KEY;
}

static void lay_out_section(const Section *section) {
  Part heading = part(section, section->heading);
  start_line(section->heading, 0);
  Piece *item = NULL;
  size_t items = 0;
  for (Piece *piece = section->body; piece < section->end; piece++) {
    choose_gap(section, piece);
    if (begins_item(section, item, piece)) {
      start_line(piece, INDENT);
      piece->anchor = false;
      item = piece;
      items++;
    }
    if (heading == HEADING_OF_MESSAGES)
      mark_column(section, piece);
  }
  if (heading == HEADING_OF_GOAL && items == 1 && item->first_comment == item->end_comment) {
    item->gap = GAP_SPACES;
    item->spaces = 1;
  }
  layout_align(section->body, section->end);
}

static void lay_out_narration(Layout *layout, const Part *parts) {
  Section section = {.parts = parts, .end = layout->pieces.items};
  while (section.end->kind != TOKEN_END) {
    section.heading = section.end;
    section.end = section.body = section.heading + 1 + piece_is(section.heading + 1, ":");
    while (section.end->kind != TOKEN_END && part(&section, section.end) < HEADING_OF_LINE)
      section.end++;
    lay_out_section(&section);
  }
  start_line(section.end, 0);
}

void lay_out_alicebob(Layout *layout) {
  lay_out_narration(layout, ALICEBOB_PARTS);
}

void lay_out_anb(Layout *layout) {
  lay_out_narration(layout, ANB_PARTS);
}
