#include "base/utf8.h"

#include <string.h>

uint32_t utf8_next(const char **at, const char *end) {
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
  const char *next = *at;
  uint32_t character = (unsigned char)*next++;
  *at = next;
  if (character < 0x80)
    return character;
  if (character < 0xC2 || character > 0xF4)
    return NOT_A_CHARACTER;
  int following = character < 0xE0 ? 1 : character < 0xF0 ? 2 : 3;
  character &= 0x3FU >> following;
  for (int i = 0; i < following; i++) {
    if (next == end || !utf8_continues(*next))
      return NOT_A_CHARACTER;
    character = character << 6 | ((unsigned char)*next++ & 0x3FU);
  }
  bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < smallest[following] || character >= NOT_A_CHARACTER || surrogate)
    return NOT_A_CHARACTER;
  *at = next;
  return character;
}

size_t utf8_length(const char *string) {
  size_t length = 0;
  for (; *string; string++)
    length += !utf8_continues(*string);
  return length;
}

typedef bool Filter(uint32_t character);

static bool is_valid(uint32_t character) {
  return character != NOT_A_CHARACTER;
}

static bool is_printable(uint32_t character) {
  bool control = character < ' ' ? character != '\t' : character >= 0x7F && character < 0xA0;
  bool reorders =
      (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
  return is_valid(character) && !control && !reorders;
}

static bool is_printable_or_line_end(uint32_t character) {
  return character == '\n' || is_printable(character);
}

static void add_filtered(Text *text, const char *bytes, size_t length, Filter *passes) {
  const char *end = bytes + length, *pending = bytes;
  for (const char *at = bytes; at < end;) {
    const char *start = at;
    uint32_t character = utf8_next(&at, end);
    if (passes(character))
      continue;
    text_bytes(text, pending, (size_t)(start - pending));
    pending = at;
    // U+2400 onwards are pictures of the ASCII control characters.
    const char picture[] = {'\xE2', '\x90', (char)(0x80 + character), '\0'};
    text_add(text, character < ' ' ? picture : UTF8_REPLACEMENT);
  }
  text_bytes(text, pending, (size_t)(end - pending));
}

void text_repaired(Text *text, const char *bytes, size_t length) {
  add_filtered(text, bytes, length, is_valid);
}

void text_visible(Text *text, const char *bytes, size_t length, bool lines) {
  add_filtered(text, bytes, length, lines ? is_printable_or_line_end : is_printable);
}

const char *visible(Arena *arena, const char *string) {
  Text text = {.arena = arena};
  text_visible(&text, string, strlen(string), false);
  return text_string(&text);
}
