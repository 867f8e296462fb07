#include "checker/sat/work.h"

static const size_t DEFAULT_MEMORY_BYTES = (size_t)800 << 20;

bool work_is_over(Work *work) {
  size_t bytes = work->arena->reserved + work->terms->arena->reserved + work->solver_bytes;
  atomic_fetch_add(&work->budget->states, 1);
  if (!work->stopped)
    work->stopped = budget_spent(work->budget, bytes);
  if (!work->stopped && !work->budget->memory_bytes && bytes > DEFAULT_MEMORY_BYTES)
    work->stopped = "the formula grew past 800 MB (--memory allows more)";
  return work->stopped;
}
