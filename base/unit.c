#include "base/unit.h"

#include <stdlib.h>

Unit *unit_new(void) {
  Arena *arena = memory_zeroed(1, sizeof(Arena));
  Unit *unit = ARENA_NEW(arena, Unit);
  *unit = (Unit){.arena = arena,
                 .symbols = ARENA_NEW(arena, Symbols),
                 .terms = ARENA_NEW(arena, Terms),
                 .diagnostics = ARENA_NEW(arena, Diagnostics)};
  unit->symbols->arena = arena;
  unit->diagnostics->arena = arena;
  terms_init(unit->terms, arena, unit->symbols);
  source_init(&unit->source, arena, "", "", 0);
  return unit;
}

void unit_free(Unit *unit) {
  Arena *arena = unit->arena;
  arena_free(arena);
  free(arena);
}
