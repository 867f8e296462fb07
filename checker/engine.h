// What every back end takes and gives. An engine only searches: checker/check.c replays its attacks
// and turns its findings into verdicts.
#pragma once

#include "checker/budget.h"
#include "checker/trace.h"

// X(identifier, name for --no-reduce, what it does)
#define REDUCTIONS(X)                                                                              \
  X(REDUCE_BACKWARD, "backward", "search back from the goal over partial orders")                  \
  X(REDUCE_DIFFERENTIATION, "differentiation", "skip interleavings that use no new knowledge")     \
  X(REDUCE_SYMMETRY, "symmetry", "start only the first of several identical instances")            \
  X(REDUCE_SUBSUMPTION, "subsumption", "ignore message parts that the intruder had before")        \
  X(REDUCE_LOOKAHEAD, "lookahead", "skip sources whose keys no step can give")                     \
  X(REDUCE_SPAN, "span", "decide sums by linear algebra before searching")                         \
  X(REDUCE_FORESIGHT, "foresight", "look in a variable only for what can flow into it")

typedef enum Reduction {
#define X(identifier, name, help) identifier,
  REDUCTIONS(X)
#undef X
      REDUCTION_COUNT
} Reduction;

typedef struct SearchOptions {
  const bool *selected;    // one flag a goal, or NULL for all
  bool first;              // stop at the first attack
  uint32_t depth;          // most rule firings in a trace, or 0
  uint32_t jobs;           // threads; 0 counts as 1
  uint32_t reductions_off; // bit (1 << Reduction)
  uint32_t shard, shards;  // part `shard` (from 0) of `shards`; 0 shards is the whole search
} SearchOptions;

// Starts zeroed. With neither `attacked` nor `gap`, the engine claims that no attack exists within
// the problem's bounds, and that `tested` is exact.
typedef struct Finding {
  bool attacked;
  Trace trace;
  bool tested;     // a reachable state matches one of the goal's tests
  const char *gap; // why the search was not exhaustive, as a clause for the report
} Finding;

typedef struct SearchStats {
  uint64_t states;
  uint64_t variables, clauses; // of the last formula; SAT engine only
} SearchStats;

// `findings` has one entry a goal. Engines skip the goals that goal_is_wanted rejects.
typedef void Search(const IfProblem *problem, const SearchOptions *options, Budget *budget,
                    Finding *findings, SearchStats *stats);

Search lazy_search, explicit_search, sat_search;

#define GAP_FIRST_ATTACK "the search stopped at the first attack (--first)"
#define GAP_ATOM_TYPE "a constant or fresh value has a type that is built with inv, exp or xor"
#define GAP_DEPTH "the depth limit (--depth) was reached"

static inline bool goal_is_wanted(const IfProblem *problem, const SearchOptions *options,
                                  size_t goal) {
  return (!options->selected || options->selected[goal]) && !problem->goals.items[goal].unsupported;
}
