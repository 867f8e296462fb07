#include "base/symbol.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

Symbol symbol_intern(Symbols *symbols, const char *text, size_t length) {
  // Colliding names take the next odd key, so no key is zero.
  for (uint64_t key = XXH3_64bits(text, length) | 1;; key += 2) {
    Symbol known = (Symbol)(uintptr_t)map_get(&symbols->by_hash, key); // NOLINT(*-int-to-ptr)
    if (!known) {
      Symbol added = arena_string(symbols->arena, text, length);
      map_put(symbols->arena, &symbols->by_hash, key, symbol_key(added));
      return added;
    }
    if (strncmp(known, text, length) == 0 && known[strnlen(known, length)] == '\0')
      return known;
  }
}

Symbol symbol_of(Symbols *symbols, const char *text) {
  return symbol_intern(symbols, text, strlen(text));
}
