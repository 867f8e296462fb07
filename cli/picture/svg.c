// A chart as SVG. Shapes carry classes only; their colours are in chart.css.
#include "cli/embedded.h"
#include "cli/picture/layout.h"
#include "cli/picture/markup.h"

enum {
  BASELINE = 13, // below the top of a line
  HEAD_LENGTH = 9,
  HEAD_WIDTH = 4,
  NARROWEST_DOCUMENT = 480,
};

// Returns the top of the next line.
static long write_lines(Text *out, Lines lines, const char *class, long x, long top) {
  VEC_EACH (line, lines) {
    text_printf(out, "<text class=\"%s\" x=\"%ld\" y=\"%ld\">", class, x, top + BASELINE);
    markup_between(out, "", *line, "</text>\n");
    top += LINE_HEIGHT;
  }
  return top;
}

static void write_box(Text *out, const char *class, Box box) {
  text_printf(out,
              "<rect class=\"%s\" x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" rx=\"5\"/>\n",
              class, box.left, box.top, box.right - box.left, box.bottom - box.top);
}

static void write_lifeline(Text *out, long x, long top, long bottom) {
  text_printf(out, "<path class=\"lifeline\" d=\"M%ld %ldV%ld\"/>\n", x, top, bottom);
}

static void write_lane(Text *out, const ChartLane *lane, const PlacedLane *placed, long bottom) {
  const Label *label = &placed->label;
  text_printf(out, "<g class=\"lane%s\" text-anchor=\"middle\">\n",
              lane->intruder ? " intruder" : "");
  write_box(out, "box", label->box);
  long top = write_lines(out, label->head, "name", placed->x, label->box.top + PADDING);
  write_lines(out, label->body, "detail", placed->x, top);
  top = label->box.bottom;
  VEC_EACH (gap, placed->gaps) {
    write_lifeline(out, placed->x, top, gap->top - 2);
    top = gap->bottom + 2;
  }
  write_lifeline(out, placed->x, top, bottom);
  text_add(out, "</g>\n");
}

static void write_shaft(Text *out, long from, long to, long y) {
  long backwards = from < to ? -HEAD_LENGTH : HEAD_LENGTH;
  text_printf(out, "<path class=\"shaft\" d=\"M%ld %ld", from, y);
  if (from == to) {
    text_printf(out, "h%dv%d", 2 * LOOP_SIZE, LOOP_SIZE);
    y += LOOP_SIZE;
  }
  text_printf(out, "H%ld\"/>\n<path class=\"tip\" d=\"M%ld %ldl%ld %dv%dz\"/>\n", to + backwards,
              to, y, backwards, -HEAD_WIDTH, 2 * HEAD_WIDTH);
}

static void write_arrow(Text *out, const ChartArrow *arrow, const PlacedArrow *placed,
                        const Layout *layout) {
  static const char *const classes[] = {[STORY_SENT] = "sent",
                                        [STORY_FORWARDED] = "forwarded",
                                        [STORY_FORGED] = "forged",
                                        [STORY_LEAKED] = "leaked"};
  const Label *label = &placed->label;
  text_printf(out, "<g class=\"arrow %s\"", classes[arrow->kind]);
  if (arrow->sent_at)
    text_printf(out, " data-places=\"%u %u\"", arrow->sent_at, arrow->received_at);
  text_add(out, ">\n");
  Box box = label->box;
  write_box(out, "halo", (Box){box.left - 5, box.top - 2, box.right + 5, box.bottom + 2});
  long top = write_lines(out, label->head, "heading", box.left, box.top);
  write_lines(out, label->body, "message", box.left, top);
  write_shaft(out, layout->lanes[arrow->from].x, layout->lanes[arrow->to].x, placed->y);
  text_add(out, "</g>\n");
}

static void write_diagram(Text *out, const Chart *chart, const Layout *layout) {
  for (size_t i = 0; i < chart->lanes.count; i++)
    write_lane(out, &chart->lanes.items[i], &layout->lanes[i], layout->height - PADDING);
  for (size_t i = 0; i < chart->arrows.count; i++)
    write_arrow(out, &chart->arrows.items[i], &layout->arrows[i], layout);
}

static void open_svg(Text *out, const Chart *chart, long width, long height) {
  text_printf(out,
              "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" "
              "width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\" font-size=\"%d\"",
              width, height, width, height, FONT_SIZE);
  markup_between(out, " aria-label=\"", chart->title, "\">\n");
}

void svg_element(Text *out, const Chart *chart) {
  Layout layout = layout_chart(out->arena, chart);
  open_svg(out, chart, layout.width, layout.height);
  write_diagram(out, chart, &layout);
  text_add(out, "</svg>\n");
}

// Returns the top of what follows.
static long write_paragraph(Text *out, const char *prose, const char *class, long width, long top) {
  Lines lines = wrap_text(out->arena, prose, (size_t)(width - 2L * MARGIN) / CELL_WIDTH);
  return write_lines(out, lines, class, MARGIN, top) + PADDING / 2;
}

void svg_document(Text *out, const Chart *chart) {
  Layout layout = layout_chart(out->arena, chart);
  long width = layout.width > NARROWEST_DOCUMENT ? layout.width : NARROWEST_DOCUMENT;
  Text body = {.arena = out->arena};
  long top = write_paragraph(&body, chart->title, "title", width, MARGIN);
  text_printf(&body, "<g transform=\"translate(%ld %ld)\">\n", (width - layout.width) / 2, top);
  write_diagram(&body, chart, &layout);
  text_add(&body, "</g>\n");
  top += layout.height;
  if (chart->conclusion)
    top = write_paragraph(&body, chart->conclusion, "conclusion", width, top);
  VEC_EACH (caption, chart->captions)
    top = write_paragraph(&body, *caption, "caption", width, top);
  open_svg(out, chart, width, top + PADDING);
  markup_between(out, "<title>", chart->title, "</title>\n");
  text_printf(out, "<style>\n%s</style>\n", embedded_chart_css);
  write_box(out, "paper", (Box){0, 0, width, top + PADDING});
  text_printf(out, "%s</svg>\n", text_string(&body));
}
