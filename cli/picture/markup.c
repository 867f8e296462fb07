#include "cli/picture/markup.h"

#include "base/utf8.h"

#include <string.h>

enum { FIRST_NOT_IN_XML = 0xFFFE, LAST_NOT_IN_XML = 0xFFFF };

void markup_bytes(Text *out, const char *bytes, size_t length) {
  for (const char *at = bytes, *end = bytes + length; at < end;) {
    const char *start = at;
    uint32_t character = utf8_next(&at, end);
    switch (character) {
    case '&':
      text_add(out, "&amp;");
      break;
    case '<':
      text_add(out, "&lt;");
      break;
    case '>':
      text_add(out, "&gt;");
      break;
    case '"':
      text_add(out, "&quot;");
      break;
    case FIRST_NOT_IN_XML:
    case LAST_NOT_IN_XML:
      text_add(out, UTF8_REPLACEMENT);
      break;
    default:
      text_visible(out, start, (size_t)(at - start), true);
    }
  }
}

void markup_text(Text *out, const char *string) {
  markup_bytes(out, string, strlen(string));
}

void markup_between(Text *out, const char *open, const char *string, const char *close) {
  text_add(out, open);
  markup_text(out, string);
  text_add(out, close);
}
