// The layout of role-based HLPSL: a guard on one line, then one action a line.
#include "grammars/roles.h"
#include "hlpsl/format/layout.h"

// A longer label does not push the actions of its transition any further.
enum { WIDEST_LABEL = 12 };

typedef enum Place {
  IN_HEADER, // or between roles
  IN_DECLARATIONS,
  IN_CONDITION, // `init`, `accept` and the like
  IN_GUARD,
  IN_ACTIONS,
  IN_COMPOSITION,
  IN_GOALS,
} Place;

typedef struct Walk {
  Place place;
  uint32_t indent;    // of the further lines of this section or transition
  const Piece *label; // of this transition
  const Piece *colon; // of the declaration whose type this is, or NULL
} Walk;

static bool is_name(const Piece *piece) {
  return piece->kind == ROLES_NAME || piece->kind == ROLES_VARIABLE ||
         piece->kind == ROLES_NUMBER || piece->kind == ROLES_SET || piece->kind == ROLES_ACCEPT ||
         piece->kind == ROLES_OWNS;
}

// A keyword that can also be a name is the keyword where it begins a line.
static bool ends_term(const Piece *piece) {
  bool keyword = (piece->kind == ROLES_ACCEPT || piece->kind == ROLES_OWNS) &&
                 piece->gap == GAP_LINE && piece->spaces == INDENT;
  return (is_name(piece) && !keyword) || piece_closes(piece) || piece->kind == ROLES_PRIME;
}

static bool is_tight_before(const Piece *piece) {
  switch (piece->kind) {
  case ROLES_COMMA:
  case ROLES_COLON:
  case ROLES_SEMICOLON:
  case ROLES_DOT:
  case ROLES_PRIME:
  case ROLES_UNDERSCORE:
    return true;
  case ROLES_LPAREN:
    return ends_term(piece - 1) && !piece_closes(piece - 1);
  default:
    return piece_closes(piece);
  }
}

static bool is_tight_after(const Piece *piece) {
  return piece->kind == ROLES_DOT || piece->kind == ROLES_UNDERSCORE || piece_opens(piece) ||
         piece_is(piece, "~");
}

static void choose_gap(Walk *walk, Piece *piece) {
  const Piece *previous = piece - 1;
  piece->spaces = !is_tight_before(piece) && !is_tight_after(previous);
  if (piece->kind == ROLES_COMMA || piece->kind == ROLES_SEMICOLON) {
    sink_comments(piece);
  } else if (previous->kind == ROLES_COMMA) {
    bool declared = walk->colon && walk->colon->depth == previous->depth;
    piece->slack = declared ? SLACK_CLAUSE : SLACK_COMMA;
    walk->colon = declared ? NULL : walk->colon;
  } else if (piece->kind == ROLES_COLON) {
    walk->colon = piece;
  } else if (previous->kind == ROLES_DOT) {
    piece->slack = SLACK_OPERATOR;
  } else if (previous->kind == ROLES_UNDERSCORE && piece_begins_composed_term(piece)) {
    piece->slack = SLACK_KEY;
  } else if (piece->kind == ROLES_AND && ends_term(previous)) {
    piece->slack = SLACK_CLAUSE;
    hoist_comments(piece);
  }
}

static void start_section(Walk *walk, Piece *keyword, Place place) {
  start_line(keyword, INDENT);
  *walk = (Walk){.place = place, .indent = INDENT + piece_width(keyword) + 1};
}

static void start_paragraph(Piece *piece) {
  piece->gap = GAP_PARAGRAPH;
  piece->spaces = 0;
}

// Returns whether `piece` is a keyword that begins a line.
static bool place_keyword(Walk *walk, Piece *piece) {
  const Piece *previous = piece - 1;
  switch (piece->kind) {
  case ROLES_ROLE:
  case ROLES_GOAL:
    if (previous->kind == ROLES_END)
      return false;
    start_paragraph(piece);
    walk->place = piece->kind == ROLES_GOAL ? IN_GOALS : IN_HEADER;
    return true;
  case ROLES_END:
    piece->closing = true;
    *walk = (Walk){.place = IN_HEADER};
    start_line(piece, 0);
    return true;
  case ROLES_PLAYED_BY:
  case ROLES_DEF:
    walk->place = IN_CONDITION;
    start_line(piece, 0);
    return true;
  case ROLES_LOCAL:
  case ROLES_CONST:
    start_section(walk, piece, IN_DECLARATIONS);
    return true;
  case ROLES_ACCEPT:
  case ROLES_OWNS:
    if ((walk->place != IN_DECLARATIONS && walk->place != IN_CONDITION) ||
        (previous->kind != ROLES_DEF && !ends_term(previous)))
      return false;
    // fall through
  case ROLES_INIT:
  case ROLES_KNOWLEDGE:
    start_section(walk, piece, IN_CONDITION);
    return true;
  case ROLES_TRANSITION:
  case ROLES_COMPOSITION:
    start_section(walk, piece, piece->kind == ROLES_TRANSITION ? IN_ACTIONS : IN_COMPOSITION);
    return true;
  case ROLES_SECRECY:
  case ROLES_AUTHENTICATION:
  case ROLES_WEAK_AUTHENTICATION:
  case ROLES_ALWAYS:
    start_section(walk, piece, IN_GOALS);
    return true;
  default:
    return false;
  }
}

static void place_in_transition(Walk *walk, Piece *piece) {
  const Piece *previous = piece - 1;
  if (previous->kind == ROLES_TRANSITION || (is_name(piece) && ends_term(previous))) {
    uint32_t width = piece_width(piece) < WIDEST_LABEL ? piece_width(piece) : WIDEST_LABEL;
    *walk = (Walk){.place = IN_GUARD, .indent = 2 * INDENT + width + 2, .label = piece};
    start_line(piece, 2 * INDENT);
  } else if (piece == walk->label + 2) {
    piece->spaces = 1;
    piece->slack = SLACK_NONE;
    piece->anchor = true;
  } else if (previous->kind == ROLES_FIRES) {
    walk->place = IN_ACTIONS;
    start_line(piece, walk->indent);
  } else if (walk->place == IN_ACTIONS && piece->kind == ROLES_AND) {
    start_line(piece, walk->indent);
  }
}

static void place_outside_brackets(Walk *walk, Piece *piece) {
  const Piece *previous = piece - 1;
  switch (walk->place) {
  case IN_HEADER:
    if (previous->gap == GAP_SPACES &&
        (previous->kind == ROLES_ROLE || previous->kind == ROLES_GOAL))
      start_paragraph(piece); // the call of the main role
    break;
  case IN_DECLARATIONS:
    piece->anchor = piece->slack == SLACK_CLAUSE;
    if (piece->anchor)
      start_line(piece, walk->indent);
    // fall through
  case IN_CONDITION:
  case IN_GOALS:
    piece->anchor |= previous->gap == GAP_LINE && previous->spaces == INDENT;
    break;
  case IN_GUARD:
  case IN_ACTIONS:
    place_in_transition(walk, piece);
    break;
  case IN_COMPOSITION:
    if (previous->kind == ROLES_COMPOSITION || previous->kind == ROLES_SEMICOLON ||
        piece->slack == SLACK_CLAUSE)
      start_line(piece, 2 * INDENT);
    break;
  }
}

void lay_out_roles(Layout *layout) {
  Piece *piece = layout->pieces.items;
  Walk walk = {.place = piece->kind == ROLES_GOAL ? IN_GOALS : IN_HEADER};
  start_line(piece, 0);
  for (piece++; piece->kind != TOKEN_END; piece++) {
    choose_gap(&walk, piece);
    if (!piece->depth && !piece_closes(piece) && !place_keyword(&walk, piece))
      place_outside_brackets(&walk, piece);
  }
  start_line(piece, 0);
}
