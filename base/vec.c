#include "base/vec.h"

#include <string.h>

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size) {
  *capacity = count < 2 ? 4 : 2 * count;
  void *grown = arena_alloc(arena, *capacity, size);
  if (items)
    memcpy(grown, items, count * size);
  return grown;
}
