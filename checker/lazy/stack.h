// Growing arrays that backtracking cuts back by setting `count`. They allocate only when they reach
// a new height, so a warm search does not. A push may move the items.
#pragma once

#include "base/arena.h"

#include <stdint.h>
#include <string.h>

#define STACK(Type)                                                                                \
  struct {                                                                                         \
    __typeof__(Type) *items;                                                                       \
    uint32_t count, capacity;                                                                      \
  }

#define STACK_RESERVE(stack, wanted)                                                               \
  do {                                                                                             \
    if (__builtin_expect((wanted) > (stack).capacity, 0)) {                                        \
      (stack).capacity = (wanted) + (wanted) / 2 + 64;                                             \
      (stack).items = memory_resize((stack).items, (stack).capacity, sizeof *(stack).items);       \
    }                                                                                              \
  } while (0)

#define STACK_PUSH(stack, ...)                                                                     \
  do {                                                                                             \
    __typeof__(*(stack).items) pushed_ = __VA_ARGS__;                                              \
    STACK_RESERVE(stack, (stack).count + 1);                                                       \
    (stack).items[(stack).count++] = pushed_;                                                      \
  } while (0)

#define STACK_COPY(stack, from)                                                                    \
  do {                                                                                             \
    STACK_RESERVE(stack, (from).count + 1);                                                        \
    if ((from).count)                                                                              \
      memcpy((stack).items, (from).items, (from).count * sizeof *(stack).items);                   \
    (stack).count = (from).count;                                                                  \
  } while (0)

#define STACK_BYTES(stack) ((size_t)(stack).capacity * sizeof *(stack).items)
