// Keys for a Map, made from several numbers.
#pragma once

#include <stdint.h>

static inline uint64_t scramble(uint64_t value) {
  value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9U;
  value = (value ^ (value >> 27)) * 0x94D049BB133111EBU;
  return value ^ (value >> 31);
}

// Never zero.
static inline uint64_t hash_with(uint64_t hash, uint64_t value) {
  return scramble(scramble(hash + 1) ^ value) | (uint64_t)1 << 63;
}
