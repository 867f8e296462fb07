// One pass over the tree of a query, on several threads. An idle thread takes the untried subtrees
// that were nearest to the root of a busy one. The solution that counts is the first in depth-first
// order, so the outcome does not depend on the number of threads or on their timing.
#pragma once

#include "checker/lazy/walk.h"

enum { STATES_BEFORE_THREADS = 512 };

typedef struct Pass {
  bool solved; // the caller's walk then stands at the solution
  bool out_of_instances, out_of_steps;
  const char *halt, *gap;
  uint64_t states; // exact and repeatable, unless solved or halted
} Pass;

// Threads start only once the pass has proved long. `most_states` is 0, or a limit for a pass on
// the calling thread alone; at that limit it ends as if out of instances.
Pass run_pass(Walk *walk, Query query, uint32_t jobs, uint64_t most_states, Budget *budget);
