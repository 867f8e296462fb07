#include "hlpsl/format/format.h"

#include "hlpsl/alicebob/tree.h"
#include "hlpsl/format/layout.h"
#include "hlpsl/roles/parse.h"

enum { LINE_WIDTH = 100 };

static const struct {
  Lexer *lex;
  void (*lay_out)(Layout *layout);
} STYLES[] = {
    [NOTATION_ALICEBOB] = {alicebob_lex, lay_out_alicebob},
    [NOTATION_ANB] = {anb_lex, lay_out_anb},
    [NOTATION_ROLES] = {roles_lex, lay_out_roles},
};

static bool refuse(Unit *unit, const char *message, const char *help) {
  diagnose(unit->diagnostics, SEVERITY_ERROR, "cannot-format", (Span){0}, "%s", message)->help =
      help;
  return false;
}

static bool parse(Unit *unit, Notation notation) {
  switch (notation) {
  case NOTATION_ALICEBOB:
    return alicebob_parse(unit, &(AbTree){0});
  case NOTATION_ANB:
    return anb_parse(unit, &(AbTree){0});
  case NOTATION_ROLES:
    return roles_parse(&(Spec){.unit = unit});
  default:
    return refuse(unit, "IF is generated code, and has no layout of its own",
                  "format its source, or write it anew with `hlpsl compile`");
  }
}

// The tree is of no use here, and that of a large file is in the way.
static bool is_well_formed(const Source *source, Notation notation) {
  Unit *scratch = unit_new();
  scratch->source = *source;
  bool parsed = parse(scratch, notation);
  unit_free(scratch);
  return parsed;
}

static bool reads_back(const Layout *layout, const Text *text, Lexer *lex) {
  Cursor cursor = {.source =
                       &(Source){.text = text_string(text), .length = (uint32_t)text->length}};
  VEC_EACH (piece, layout->pieces) {
    Token token = lex(&cursor);
    while (token.kind == TOKEN_COMMENT)
      token = lex(&cursor);
    if (token.kind != piece->kind || token.span.end - token.span.start != piece_width(piece))
      return false;
  }
  return true;
}

// A name such as `Knowledge` turns into a keyword at the start of a line. So the result is read
// back, and where a break has done that, long lines stay long.
bool format_source(Unit *unit, Notation notation, Text *out) {
  if (!is_well_formed(&unit->source, notation))
    return parse(unit, notation); // for its diagnostics
  Layout layout = layout_read(unit, STYLES[notation].lex);
  STYLES[notation].lay_out(&layout);
  static const uint32_t widths[] = {LINE_WIDTH, 0};
  for (size_t i = 0; i < COUNT_OF(widths); i++) {
    Text text = {.arena = unit->arena};
    layout_write(&layout, widths[i], &text);
    if (text.length > MAX_FILE_BYTES)
      return refuse(unit, "the formatted file would be larger than the limit of 16 MiB",
                    "leave the file as it is, or split the protocol");
    if (reads_back(&layout, &text, STYLES[notation].lex)) {
      text_bytes(out, text.bytes, text.length);
      return true;
    }
  }
  return refuse(unit, "in the canonical layout, a name of this file would read as a keyword",
                "rename the identifiers that are spelt like keywords");
}
