#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CHUNK = 16 << 10, LARGEST_CHUNK = 4 << 20 };

struct ArenaChunk {
  ArenaChunk *previous;
  alignas(max_align_t) char bytes[];
};

__attribute__((weak)) _Noreturn void memory_exhausted(void) {
  abort();
}

static size_t checked_product(size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
    memory_exhausted();
  return bytes ? bytes : 1;
}

void *memory_zeroed(size_t count, size_t size) {
  void *block = calloc(1, checked_product(count, size));
  if (!block)
    memory_exhausted();
  return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
  void *resized = realloc(block, checked_product(count, size));
  if (!resized)
    memory_exhausted();
  return resized;
}

static char *add_chunk(Arena *arena, size_t bytes) {
  ArenaChunk *chunk = memory_zeroed(1, sizeof(ArenaChunk) + bytes);
  chunk->previous = arena->chunks;
  arena->chunks = chunk;
  arena->reserved += bytes;
  return chunk->bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
  size_t mask = alignof(max_align_t) - 1;
  size_t bytes = (checked_product(count, size) + mask) & ~mask;
  if (bytes > arena->left) {
    size_t chunk = arena->reserved / 2 + SMALLEST_CHUNK;
    if (chunk > LARGEST_CHUNK)
      chunk = LARGEST_CHUNK;
    if (bytes > chunk / 2)
      return add_chunk(arena, bytes);
    arena->next = add_chunk(arena, chunk);
    arena->left = chunk;
  }
  void *block = arena->next;
  arena->next += bytes;
  arena->left -= bytes;
  return block;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
  void *copy = arena_alloc(arena, count, size);
  if (count)
    memcpy(copy, items, count * size);
  return copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
  char *copy = arena_alloc(arena, length + 1, 1);
  if (length)
    memcpy(copy, text, length);
  return copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  size_t size = length > 0 ? (size_t)length + 1 : 1;
  char *text = arena_alloc(arena, size, 1);
  vsnprintf(text, size, format, arguments);
  return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = arena_vprintf(arena, format, arguments);
  va_end(arguments);
  return text;
}

void arena_free(Arena *arena) {
  while (arena->chunks) {
    ArenaChunk *previous = arena->chunks->previous;
    free(arena->chunks);
    arena->chunks = previous;
  }
  *arena = (Arena){0};
}
