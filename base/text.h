// A string that grows in an arena. Start with `Text text = {.arena = arena}`.
#pragma once

#include "base/arena.h"

typedef struct Text {
  Arena *arena;
  char *bytes;
  size_t length, capacity;
} Text;

void text_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_char(Text *text, char character);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

// NUL-terminated, never NULL.
const char *text_string(const Text *text);

// The candidate that `name` is most likely a slip for, or NULL when none is close.
const char *nearest_name(const char *name, const char *const *candidates, size_t count);
