// Whatever loads goes to all three engines, on a small budget. No attack may fail replay, and the
// engines that decide a goal must agree.
#include "tests/fuzz/target.h"

#include <assert.h>

enum { STATES = 300 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  ModelOptions model = fuzz_options(size);
  Report *report = report_load("input", (const char *)data, size, &model);
  size_t goals = report->loaded ? report->problem.goals.count : 0;
  const GoalResult **decided = ARENA_ARRAY(report->unit->arena, const GoalResult *, goals);
  for (Engine engine = ENGINE_LAZY; goals && engine <= ENGINE_SAT; engine++) {
    Budget budget = {.max_states = STATES};
    CheckResult checked = check_problem(&report->problem, engine, &(SearchOptions){0}, &budget);
    VEC_EACH (result, checked.results) {
      assert(result->verdict != VERDICT_FAULT);
      if (result->verdict == VERDICT_UNKNOWN)
        continue;
      assert(!decided[result->goal] || decided[result->goal]->verdict == result->verdict);
      decided[result->goal] = result;
    }
  }
  report_free(report);
  return 0;
}
