// What ends a search early, and what another thread may watch meanwhile. A zeroed Budget has no
// limit.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Budget {
  double deadline;       // on budget_clock, or 0
  size_t memory_bytes;   // what a search may take, or 0
  uint64_t max_states;   // or 0; a limit that tests can repeat
  atomic_bool cancelled; // safe to set from a signal handler
  _Atomic uint64_t states;
  _Atomic uint32_t depth;
  _Atomic uint32_t goals_decided;
} Budget;

// Seconds on a clock that never steps back.
double budget_clock(void);

// Why a search that holds `bytes_in_use` must stop, as a clause for the report; else NULL.
const char *budget_spent(const Budget *budget, size_t bytes_in_use);
