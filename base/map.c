#include "base/map.h"

#include <assert.h>

static MapEntry *slot_for(const Map *map, uint64_t key) {
  size_t mask = map->capacity - 1;
  uint64_t mixed = (key ^ (key >> 29)) * 0x9E3779B97F4A7C15U;
  size_t at = (size_t)(mixed >> 32) & mask;
  while (map->entries[at].key && map->entries[at].key != key)
    at = (at + 1) & mask;
  return &map->entries[at];
}

uint64_t map_get(const Map *map, uint64_t key) {
  return map->count ? slot_for(map, key)->value : 0;
}

bool map_has(const Map *map, uint64_t key) {
  return map->count && slot_for(map, key)->key;
}

static void grow(Arena *arena, Map *map) {
  Map old = *map;
  map->capacity = old.capacity ? 2 * old.capacity : 16;
  map->entries = ARENA_ARRAY(arena, MapEntry, map->capacity);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].key)
      *slot_for(map, old.entries[i].key) = old.entries[i];
}

void map_put(Arena *arena, Map *map, uint64_t key, uint64_t value) {
  assert(key);
  if (2 * map->count >= map->capacity)
    grow(arena, map);
  MapEntry *slot = slot_for(map, key);
  map->count += !slot->key;
  *slot = (MapEntry){key, value};
}
