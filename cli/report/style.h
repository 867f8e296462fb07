// Text for people to read: coloured on request, and with no control character of the user's.
#pragma once

#include "base/text.h"

#include <stdbool.h>

typedef enum Style {
  STYLE_PLAIN,
  STYLE_STRONG,
  STYLE_FAINT,
  STYLE_BAD,
  STYLE_DOUBTFUL,
  STYLE_GOOD,
  STYLE_HINT,
} Style;

typedef struct Page {
  Text *text;
  bool colour;
} Page;

// Adds to the current line; page_line then ends it.
void page_add(Page page, Style style, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void page_line(Page page, Style style, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void page_break(Page page);

// Indented prose, broken between words to fit a terminal.
void page_paragraph(Page page, Style style, int indent, const char *prose);

// Indented lines, as they are.
void page_block(Page page, int indent, const char *lines);
