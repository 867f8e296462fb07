// Growing arrays in an arena. A zeroed vector is empty; a push may move the items.
#pragma once

#include "base/arena.h"

#define VEC(Type)                                                                                  \
  struct {                                                                                         \
    __typeof__(Type) *items;                                                                       \
    size_t count, capacity;                                                                        \
  }

void *vec_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

// The value is computed first, so it may read or push to the same vector.
#define VEC_PUSH(arena, vec, ...)                                                                  \
  do {                                                                                             \
    __typeof__(*(vec).items) pushed_ = __VA_ARGS__;                                                \
    if (!(vec).items || (vec).count >= (vec).capacity)                                             \
      (vec).items = vec_grow(arena, (vec).items, (vec).count, &(vec).capacity, sizeof pushed_);    \
    (vec).items[(vec).count++] = pushed_;                                                          \
  } while (0)

#define VEC_LAST(vec) ((vec).items[(vec).count - 1])

// Declares `item`, a pointer to each element in turn. The body must not push to the vector.
#define VEC_EACH(item, vec)                                                                        \
  for (__typeof__(*(vec).items) *(item) = (vec).items;                                             \
       (item) && (item) < (vec).items + (vec).count; (item)++)
