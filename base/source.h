// An input file as UTF-8 text with `\n` line ends, and positions in it.
#pragma once

#include "base/vec.h"

#include <stdint.h>

enum {
  MAX_FILE_BYTES = 16 << 20,
  MAX_TERM_DEPTH = 1000,
  MAX_ROLE_INSTANCES = 10000,
};

// Byte offsets into Source.text; `end` is exclusive.
typedef struct Span {
  uint32_t start, end;
} Span;

// Both count from 1; columns count characters.
typedef struct Position {
  uint32_t line, column;
} Position;

typedef struct Source {
  const char *name;
  const char *text; // ends with a NUL, and holds no other
  uint32_t length;
  VEC(uint32_t) line_starts;
} Source;

// Copies `text`, which is already decoded.
void source_init(Source *source, Arena *arena, const char *name, const char *text, size_t length);
Position source_position(const Source *source, uint32_t offset);

// The span of a line without its line end.
Span source_line(const Source *source, uint32_t line);

static inline Span span_join(Span first, Span last) {
  return (Span){first.start, last.end};
}
