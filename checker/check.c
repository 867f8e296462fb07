#include "checker/check.h"

const char *verdict_name(Verdict verdict) {
  static const char *const names[] = {"fault", "attack", "unknown", "vacuous", "safe"};
  return names[verdict];
}

static GoalResult judge(const IfProblem *problem, size_t goal, const Finding *finding) {
  GoalResult result = {.goal = goal, .tested = finding->tested || finding->attacked};
  if (finding->attacked) {
    result.trace = finding->trace;
    result.replay = replay_trace(problem, goal, &finding->trace);
    result.reason = result.replay.failure;
    result.verdict = result.reason ? VERDICT_FAULT : VERDICT_ATTACK;
    return result;
  }
  const char *unsupported = problem->goals.items[goal].unsupported;
  result.reason = unsupported ? unsupported : finding->gap ? finding->gap : problem->incomplete;
  result.verdict = result.reason ? VERDICT_UNKNOWN : result.tested ? VERDICT_SAFE : VERDICT_VACUOUS;
  return result;
}

CheckResult check_problem(const IfProblem *problem, Engine engine, const SearchOptions *options,
                          Budget *budget) {
  static Search *const engines[] = {lazy_search, explicit_search, sat_search};
  Arena *arena = problem->unit->arena;
  Finding *findings = ARENA_ARRAY(arena, Finding, problem->goals.count);
  CheckResult checked = {.verdict = VERDICT_SAFE};
  engines[engine](problem, options, budget, findings, &checked.stats);
  for (size_t goal = 0; goal < problem->goals.count; goal++) {
    if (options->selected && !options->selected[goal])
      continue;
    VEC_PUSH(arena, checked.results, judge(problem, goal, &findings[goal]));
    if (VEC_LAST(checked.results).verdict < checked.verdict)
      checked.verdict = VEC_LAST(checked.results).verdict;
  }
  if (!checked.results.count)
    checked.verdict = VERDICT_VACUOUS;
  return checked;
}
