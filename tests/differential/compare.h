// Checks one protocol in many ways, whose verdicts must agree wherever they are reached.
#pragma once

#include "checker/check.h"

// X(identifier, name in the report)
#define WAYS(X)                                                                                    \
  X(WAY_LAZY, "lazy")                                                                              \
  X(WAY_EXPLICIT, "explicit")                                                                      \
  X(WAY_SAT, "sat")                                                                                \
  X(WAY_ONE_OFF, "lazy, one reduction off")                                                        \
  X(WAY_ALL_OFF, "lazy, no reduction")                                                             \
  X(WAY_MIXED, "lazy, random reductions, 2 jobs")                                                  \
  X(WAY_DEPTH, "lazy, depth of a known attack")                                                    \
  X(WAY_SHARDS, "lazy, in 2 shards")                                                               \
  X(WAY_RENAMED, "renamed and reordered")                                                          \
  X(WAY_THROUGH_IF, "through IF text")                                                             \
  X(WAY_MORE_SESSIONS, "one more session or run")                                                  \
  X(WAY_MORE_KNOWLEDGE, "more intruder knowledge")                                                 \
  X(WAY_UNTYPED, "types dropped")

typedef enum Way {
#define X(identifier, name) identifier,
  WAYS(X)
#undef X
      WAY_COUNT
} Way;

typedef struct Tally {
  uint64_t cases[VERDICT_SAFE + 1], goals[VERDICT_SAFE + 1];
  uint64_t asked[WAY_COUNT], decided[WAY_COUNT]; // goals
  uint64_t safe[WAY_COUNT];
} Tally;

typedef struct Comparison {
  bool loaded;
  bool failed;
  Way way; // the one that failed
  char complaint[512];
  bool variant_refused; // the failure is that an edited text does not load
} Comparison;

// `seed` picks the reductions and the variation. With `only` other than WAY_COUNT, the ways after
// the engines are skipped but for that one.
Comparison compare_ways(const char *text, uint64_t seed, Way only, Tally *tally);
bool text_loads(const char *text);
const char *way_name(Way way);
