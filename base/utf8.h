// UTF-8, and text that is safe to show.
#pragma once

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

enum { NOT_A_CHARACTER = 0x110000 };

#define UTF8_REPLACEMENT "\xEF\xBF\xBD"

// The character at `*at`, which must be before `end` and moves past it. A byte that starts no
// character gives NOT_A_CHARACTER.
uint32_t utf8_next(const char **at, const char *end);

static inline bool utf8_continues(char byte) {
  return (byte & 0xC0) == 0x80;
}

size_t utf8_length(const char *string);

// Appends `bytes` with U+FFFD for each that is not UTF-8.
void text_repaired(Text *text, const char *bytes, size_t length);

// The same, and with one printable character for each that could steer a terminal. Tabs stay;
// line ends stay only if `lines` holds.
void text_visible(Text *text, const char *bytes, size_t length, bool lines);

// A string as text_visible shows it on one line.
const char *visible(Arena *arena, const char *string);
