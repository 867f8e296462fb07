// Interned names: two symbols of one table are equal exactly when their pointers are.
#pragma once

#include "base/map.h"

typedef const char *Symbol;

typedef struct Symbols {
  Arena *arena;
  Map by_hash;
} Symbols;

Symbol symbol_intern(Symbols *symbols, const char *text, size_t length);
Symbol symbol_of(Symbols *symbols, const char *text);

static inline uint64_t symbol_key(Symbol symbol) {
  return (uint64_t)(uintptr_t)symbol;
}
