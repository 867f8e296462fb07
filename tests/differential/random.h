// Seeded choices that are the same on every machine. Draw at most one in an expression: C leaves
// the order of operands open.
#pragma once

#include "checker/ground/key.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct Random {
  uint64_t state;
} Random;

static inline uint32_t random_below(Random *random, size_t bound) {
  random->state += 0x9E3779B97F4A7C15U;
  return bound ? (uint32_t)(scramble(random->state) % bound) : 0;
}

static inline bool random_percent(Random *random, uint32_t percent) {
  return random_below(random, 100) < percent;
}

#define RANDOM_ITEM(random, vec) ((vec).items[random_below(random, (vec).count)])
