#include "checker/budget.h"

#include <time.h>

double budget_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

const char *budget_spent(const Budget *budget, size_t bytes_in_use) {
  if (atomic_load(&budget->cancelled))
    return "the search was interrupted";
  if (budget->deadline > 0 && budget_clock() >= budget->deadline)
    return "the time limit (--timeout) was reached";
  if (budget->memory_bytes && bytes_in_use > budget->memory_bytes)
    return "the memory limit (--memory) was reached";
  if (budget->max_states && atomic_load(&budget->states) > budget->max_states)
    return "the limit on states was reached";
  return NULL;
}
