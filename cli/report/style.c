#include "cli/report/style.h"

#include "base/utf8.h"

#include <string.h>

enum { PAGE_WIDTH = 100 };

__attribute__((format(printf, 3, 0))) static void add(Page page, Style style, const char *format,
                                                      va_list values) {
  static const char *const codes[] = {NULL, "1", "2", "1;31", "1;33", "1;32", "1;36"};
  const char *string = arena_vprintf(page.text->arena, format, values);
  bool coloured = page.colour && style != STYLE_PLAIN;
  if (coloured)
    text_printf(page.text, "\033[%sm", codes[style]);
  text_visible(page.text, string, strlen(string), false);
  if (coloured)
    text_add(page.text, "\033[0m");
}

void page_add(Page page, Style style, const char *format, ...) {
  va_list values;
  va_start(values, format);
  add(page, style, format, values);
  va_end(values);
}

void page_line(Page page, Style style, const char *format, ...) {
  va_list values;
  va_start(values, format);
  add(page, style, format, values);
  va_end(values);
  page_break(page);
}

void page_break(Page page) {
  text_char(page.text, '\n');
}

void page_paragraph(Page page, Style style, int indent, const char *prose) {
  while (*prose) {
    size_t length = strcspn(prose, " ");
    while (prose[length]) {
      size_t longer = length + 1 + strcspn(prose + length + 1, " ");
      if (longer + (size_t)indent > PAGE_WIDTH)
        break;
      length = longer;
    }
    page_line(page, style, "%*s%.*s", indent, "", (int)length, prose);
    prose += length + (prose[length] == ' ');
  }
}

void page_block(Page page, int indent, const char *lines) {
  while (*lines) {
    size_t length = strcspn(lines, "\n");
    page_line(page, STYLE_PLAIN, "%*s%.*s", length ? indent : 0, "", (int)length, lines);
    lines += length + (lines[length] == '\n');
  }
}
