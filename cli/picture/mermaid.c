// A chart as a Mermaid sequence diagram. Lanes get names of our own, so the user's never act as
// keywords.
#include "cli/picture/chart.h"

#include <ctype.h>
#include <string.h>

enum { LANE_CELLS = 20, LABEL_CELLS = 48, NOTE_CELLS = 60 };

// Any other ASCII character could start a comment, a directive, a tag or a formula.
static bool is_plain(char character) {
  return (unsigned char)character >= 0x80 || isalnum((unsigned char)character) ||
         strchr(" ,.(){}_-'^|", character);
}

static void write_wrapped(Text *out, const char *string, size_t cells) {
  Lines lines = wrap_text(out->arena, string, cells);
  VEC_EACH (line, lines) {
    text_add(out, line == lines.items ? "" : "<br/>");
    for (const char *at = *line; *at; at++)
      if (is_plain(*at))
        text_char(out, *at);
      else
        text_printf(out, "#%d;", *at);
  }
}

static void write_label(Text *out, const char *head, const char *body, size_t cells) {
  write_wrapped(out, head, cells);
  text_add(out, *body ? "<br/>" : "");
  write_wrapped(out, body, cells);
  text_char(out, '\n');
}

static void write_note(Text *out, const Chart *chart, const char *prose) {
  text_printf(out, "  Note over p0,p%zu: ", chart->lanes.count ? chart->lanes.count - 1 : 0);
  write_label(out, prose, "", NOTE_CELLS);
}

static void write_arrow(Text *out, const ChartArrow *arrow) {
  bool forged = arrow->kind == STORY_FORGED;
  text_add(out, forged ? "  rect rgba(220, 50, 50, 0.15)\n  " : "");
  text_printf(out, "  p%zu%sp%zu: ", arrow->from,
              forged || arrow->kind == STORY_LEAKED ? "-->>" : "->>", arrow->to);
  write_label(out, arrow->heading, arrow->message, LABEL_CELLS);
  text_add(out, forged ? "  end\n" : "");
}

void mermaid_document(Text *out, const Chart *chart) {
  text_add(out, "sequenceDiagram\n");
  VEC_EACH (lane, chart->lanes) {
    text_printf(out, "  participant p%td as ", lane - chart->lanes.items);
    write_label(out, lane->name, lane->detail, LANE_CELLS);
  }
  write_note(out, chart, chart->title);
  VEC_EACH (arrow, chart->arrows)
    write_arrow(out, arrow);
  if (chart->conclusion)
    write_note(out, chart, chart->conclusion);
  VEC_EACH (caption, chart->captions)
    write_note(out, chart, *caption);
}
