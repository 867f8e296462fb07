// What all stages of the SAT engine share: the problem, memory, and the reasons to give up.
#pragma once

#include "checker/engine.h"

typedef struct Work {
  const IfProblem *problem;
  Terms *terms;
  Budget *budget;
  Arena *arena;
  size_t solver_bytes; // an estimate, as the solver does not tell
  uint32_t ticks;
  const char *stopped;    // why nothing more can be done; every stage then returns at once
  const char *incomplete; // why runs may be missing; attacks stand
} Work;

// Looks at the budget, and returns whether to stop. Each look counts as a state, so that states
// measure the work of grounding, encoding and solving alike.
bool work_is_over(Work *work);

// The same for inner loops: it looks only now and then.
static inline bool work_tick(Work *work) {
  return work->stopped || (++work->ticks % 128 == 0 && work_is_over(work));
}

static inline const char *gap_of_equation(TermKind kind) {
  return kind == TERM_EXP ? "the SAT engine does not apply the equations of exp"
                          : "the SAT engine does not apply the equations of xor";
}

// A key of a Map for two handles, either of which may be zero.
static inline uint64_t key_of_two(uint32_t first, uint32_t second) {
  return ((uint64_t)first + 1) << 32 | second;
}
