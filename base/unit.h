// Everything that lives as long as the work on one file. A unit belongs to one thread at a time.
#pragma once

#include "base/diagnostic.h"
#include "base/term.h"

typedef struct Unit {
  Arena *arena;
  Symbols *symbols;
  Terms *terms;
  Diagnostics *diagnostics;
  Source source;
} Unit;

// The source starts empty; fill it with source_init.
Unit *unit_new(void);
void unit_free(Unit *unit);
