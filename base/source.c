#include "base/source.h"

void source_init(Source *source, Arena *arena, const char *name, const char *text, size_t length) {
  *source =
      (Source){.name = name, .text = arena_string(arena, text, length), .length = (uint32_t)length};
  VEC_PUSH(arena, source->line_starts, 0);
  for (uint32_t at = 0; at < source->length; at++)
    if (text[at] == '\n')
      VEC_PUSH(arena, source->line_starts, at + 1);
}

Position source_position(const Source *source, uint32_t offset) {
  if (!source->line_starts.count)
    return (Position){1, 1};
  size_t low = 0, high = source->line_starts.count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    if (source->line_starts.items[middle] <= offset)
      low = middle;
    else
      high = middle;
  }
  uint32_t column = 1;
  for (uint32_t at = source->line_starts.items[low]; at < offset && at < source->length; at++)
    column += (source->text[at] & 0xC0) != 0x80;
  return (Position){(uint32_t)low + 1, column};
}

Span source_line(const Source *source, uint32_t line) {
  size_t lines = source->line_starts.count;
  if (line < 1 || line > lines)
    return (Span){source->length, source->length};
  return (Span){source->line_starts.items[line - 1],
                line < lines ? source->line_starts.items[line] - 1 : source->length};
}
