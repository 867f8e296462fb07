#include "base/utf8.h"
#include "cli/report/text.h"

#include <stdio.h>

// Of a long line, this many bytes are shown before the caret, and twice as many after it.
enum { CONTEXT = 80 };

static Style severity_style(Severity severity) {
  static const Style styles[] = {STYLE_BAD, STYLE_DOUBTFUL, STYLE_HINT};
  return styles[severity];
}

static Span window_around(const Source *source, Span line, uint32_t offset) {
  Span window = line;
  if (line.end - line.start <= 3 * CONTEXT)
    return window;
  if (offset - line.start > CONTEXT)
    window.start = offset - CONTEXT;
  if (line.end - offset > 2 * CONTEXT)
    window.end = offset + 2 * CONTEXT;
  while (utf8_continues(source->text[window.start]))
    window.start++;
  while (utf8_continues(source->text[window.end]))
    window.end++;
  return window;
}

// One `mark` for each character; tabs stay, to keep the caret under its place.
static const char *marks(Arena *arena, const Source *source, Span span, char mark) {
  Text text = {.arena = arena};
  for (uint32_t at = span.start; at < span.end; at++)
    if (source->text[at] == '\t')
      text_char(&text, '\t');
    else if (!utf8_continues(source->text[at]))
      text_char(&text, mark);
  return text_string(&text);
}

static void write_excerpt(Page page, const Input *input, const Diagnostic *diagnostic,
                          uint32_t number, int margin) {
  Arena *arena = page.text->arena;
  const Source *source = &input->original;
  uint32_t start = input_original_offset(input, diagnostic->span.start);
  uint32_t end = input_original_offset(input, diagnostic->span.end);
  Span line = source_line(source, number), window = window_around(source, line, start);
  bool cut = window.start > line.start;
  page_add(page, STYLE_FAINT, "%*u | ", margin, number);
  page_line(page, STYLE_PLAIN, "%s%.*s%s", cut ? "..." : "", (int)(window.end - window.start),
            source->text + window.start, window.end < line.end ? "..." : "");
  page_add(page, STYLE_FAINT, "%*s | ", margin, "");
  page_add(page, STYLE_PLAIN, "%s%s", cut ? "   " : "",
           marks(arena, source, (Span){window.start, start}, ' '));
  const char *tail = marks(arena, source, (Span){start, end < window.end ? end : window.end}, '~');
  page_line(page, severity_style(diagnostic->severity), "^%s", *tail ? tail + 1 : "");
}

static void write_diagnostic(Page page, const Report *report, const Diagnostic *diagnostic) {
  Position position = input_position(&report->input, diagnostic->span.start);
  int margin = snprintf(NULL, 0, " %3u", position.line);
  page_add(page, STYLE_STRONG, "%s:%u:%u: ", report->unit->source.name, position.line,
           position.column);
  page_add(page, severity_style(diagnostic->severity), "%s: ", severity_name(diagnostic->severity));
  page_add(page, STYLE_STRONG, "%s", diagnostic->message);
  page_line(page, STYLE_FAINT, " [%s]", diagnostic->code);
  if (report->input.original.length)
    write_excerpt(page, &report->input, diagnostic, position.line, margin);
  if (diagnostic->detail)
    page_block(page, margin + 3, diagnostic->detail);
  if (diagnostic->help) {
    page_add(page, STYLE_HINT, "help: ");
    page_line(page, STYLE_PLAIN, "%s", diagnostic->help);
  }
}

void text_diagnostics(Page page, const Report *report, bool quiet) {
  const Diagnostics *diagnostics = report->unit->diagnostics;
  VEC_EACH (diagnostic, diagnostics->list)
    if (!quiet || (*diagnostic)->severity == SEVERITY_ERROR)
      write_diagnostic(page, report, *diagnostic);
}
