#include "base/text.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_COMPARED_NAME = 64 };

static char *extend(Text *text, size_t length) {
  if (!text->bytes || text->length + length >= text->capacity) {
    text->capacity = 2 * (text->length + length) + 32;
    char *grown = arena_alloc(text->arena, text->capacity, 1);
    if (text->bytes)
      memcpy(grown, text->bytes, text->length);
    text->bytes = grown;
  }
  char *end = text->bytes + text->length;
  text->length += length;
  end[length] = '\0';
  return end;
}

void text_bytes(Text *text, const char *bytes, size_t length) {
  if (length)
    memcpy(extend(text, length), bytes, length);
}

void text_add(Text *text, const char *string) {
  text_bytes(text, string, strlen(string));
}

void text_char(Text *text, char character) {
  *extend(text, 1) = character;
}

void text_printf(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length <= 0)
    return;
  char *end = extend(text, (size_t)length);
  va_start(arguments, format);
  vsnprintf(end, (size_t)length + 1, format, arguments);
  va_end(arguments);
}

const char *text_string(const Text *text) {
  return text->bytes ? text->bytes : "";
}

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

static int same_letter(char a, char b) {
  return tolower((unsigned char)a) == tolower((unsigned char)b);
}

// Letter case is free, and swapping two neighbours is one edit.
static size_t edit_distance(const char *a, const char *b) {
  size_t rows = strlen(a), columns = strlen(b);
  if (rows > LONGEST_COMPARED_NAME || columns > LONGEST_COMPARED_NAME)
    return SIZE_MAX;
  size_t cost[3][LONGEST_COMPARED_NAME + 1] = {{0}};
  for (size_t j = 0; j <= columns; j++)
    cost[0][j] = j;
  for (size_t i = 1; i <= rows; i++) {
    size_t *row = cost[i % 3], *above = cost[(i + 2) % 3], *two_above = cost[(i + 1) % 3];
    row[0] = i;
    for (size_t j = 1; j <= columns; j++) {
      row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                       above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
        row[j] = smaller(row[j], two_above[j - 2] + 1);
    }
  }
  return cost[rows % 3][columns];
}

const char *nearest_name(const char *name, const char *const *candidates, size_t count) {
  const char *nearest = NULL;
  size_t limit = (strlen(name) + 1) / 3 + 1;
  for (size_t i = 0; i < count; i++) {
    size_t distance = edit_distance(name, candidates[i]);
    if (distance < limit) {
      limit = distance;
      nearest = candidates[i];
    }
  }
  return nearest;
}
