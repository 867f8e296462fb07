// A hash table from non-zero integers (terms, symbols, pairs of handles) to integers, in an arena.
// A zeroed Map is empty.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct MapEntry {
  uint64_t key, value;
} MapEntry;

typedef struct Map {
  MapEntry *entries;
  size_t count, capacity;
} Map;

// Returns 0 for an absent key.
uint64_t map_get(const Map *map, uint64_t key);
bool map_has(const Map *map, uint64_t key);
void map_put(Arena *arena, Map *map, uint64_t key, uint64_t value);
