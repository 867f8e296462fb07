// Decides the goals of a problem: runs an engine, replays its attacks, and names the verdicts.
#pragma once

#include "checker/engine.h"
#include "checker/ground/replay.h"

typedef enum Engine { ENGINE_LAZY, ENGINE_EXPLICIT, ENGINE_SAT } Engine;

// In order of precedence, when the goals of one file differ.
typedef enum Verdict {
  VERDICT_FAULT, // an engine's attack failed replay
  VERDICT_ATTACK,
  VERDICT_UNKNOWN,
  VERDICT_VACUOUS,
  VERDICT_SAFE,
} Verdict;

typedef struct GoalResult {
  size_t goal; // index in the problem
  Verdict verdict;
  const char *reason; // a clause, for a fault or `unknown`
  bool tested;        // shards need this to tell `safe` from `vacuous` between them
  Trace trace;        // for an attack
  Replay replay;      // for an attack
} GoalResult;

typedef struct CheckResult {
  Verdict verdict;         // vacuous where there is no goal
  VEC(GoalResult) results; // the selected goals, in order
  SearchStats stats;
} CheckResult;

// Under a shard, `safe` and `vacuous` speak of that part of the search alone.
CheckResult check_problem(const IfProblem *problem, Engine engine, const SearchOptions *options,
                          Budget *budget);
const char *verdict_name(Verdict verdict);
