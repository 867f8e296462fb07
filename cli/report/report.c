#include "cli/report/report.h"

#include "checker/ground/honest.h"
#include "cli/report/agents.h"

#include <inttypes.h>
#include <string.h>

Report *report_new(const char *name) {
  Unit *unit = unit_new();
  Report *report = ARENA_NEW(unit->arena, Report);
  unit->source.name = arena_string(unit->arena, name, strlen(name));
  *report = (Report){.unit = unit, .input = {.original = unit->source}, .problem = {.unit = unit}};
  return report;
}

void report_free(Report *report) {
  VEC_EACH (round, report->rounds)
    report_free(*round);
  unit_free(report->unit);
}

Report *report_load(const char *name, const char *bytes, size_t length, const ModelOptions *model) {
  Report *report = report_new(name);
  Unit *unit = report->unit;
  report->model = *model;
  report->read = input_decode(&report->input, unit, unit->source.name, bytes, length);
  if (!report->read)
    return report;
  input_simplify(&report->input, unit, detect_notation(&unit->source));
  report->loaded = load_problem(unit, model, &report->problem, NULL);
  if (report->loaded)
    report->vacuity = honest_run(&report->problem).vacuity;
  return report;
}

void report_add_result(Report *report, const GoalResult *result) {
  Arena *arena = report->unit->arena;
  const IfProblem *problem = &report->problem;
  GoalReport goal = {.goal = &problem->goals.items[result->goal],
                     .index = result->goal,
                     .verdict = result->verdict,
                     .reason = result->reason,
                     .tested = result->tested,
                     .sessions = problem->sessions};
  bool unattacked = goal.verdict == VERDICT_SAFE || goal.verdict == VERDICT_VACUOUS;
  if (goal.verdict == VERDICT_ATTACK) {
    Trace *trace = arena_copy(arena, &result->trace, 1, sizeof(Trace));
    Replay replay = result->replay;
    unite_agents(problem, goal.index, trace, &replay);
    goal.trace = trace;
    goal.story = story_tell(problem, goal.index, trace, &replay);
  } else if (unattacked && report->search.shards > 1) {
    goal.verdict = VERDICT_UNKNOWN;
    goal.reason = REASON_OTHER_SHARDS;
  } else if (goal.verdict == VERDICT_VACUOUS) {
    goal.reason = report->vacuity[goal.index];
  }
  VEC_PUSH(arena, report->goals, goal);
}

void report_conclude(Report *report) {
  report->checked = true;
  report->verdict = report->goals.count ? VERDICT_SAFE : VERDICT_VACUOUS;
  VEC_EACH (goal, report->goals)
    if (goal->verdict < report->verdict)
      report->verdict = goal->verdict;
}

const char *report_verdict(const Report *report) {
  return !report->loaded ? "error" : report->checked ? verdict_name(report->verdict) : "ok";
}

static const char *plural(uint64_t count) {
  return count == 1 ? "" : "s";
}

static const char *bounds_with(const Report *report, uint32_t sessions) {
  const IfProblem *problem = &report->problem;
  Text text = {.arena = report->unit->arena};
  if (problem->symbolic)
    text_printf(&text, "%u symbolic session%s", sessions, plural(sessions));
  else if (sessions)
    text_printf(&text, "the file's %u session%s", sessions, plural(sessions));
  else
    text_add(&text, "the file's instances");
  if (problem->runs && (!problem->symbolic || problem->runs > 1))
    text_printf(&text, ", %u run%s", problem->runs, plural(problem->runs));
  text_add(&text, problem->typed ? ", typed" : ", untyped");
  return text_string(&text);
}

const char *report_bounds(const Report *report) {
  return bounds_with(report, report->problem.sessions);
}

static const char *coverage(const Report *report) {
  Text text = {.arena = report->unit->arena};
  uint64_t states = report->stats.states;
  if (states) {
    text_printf(&text, " No attack on it was found in %" PRIu64 " state%s", states, plural(states));
    if (report->depth)
      text_printf(&text, "; the search had reached depth %u", report->depth);
    text_char(&text, '.');
  }
  return text_string(&text);
}

const char *report_explanation(const Report *report, const GoalReport *goal) {
  Arena *arena = report->unit->arena;
  const char *reason = goal->reason && *goal->reason ? goal->reason : "the search did not end";
  switch (goal->verdict) {
  case VERDICT_ATTACK:
    return goal->story->conclusion;
  case VERDICT_SAFE:
    return arena_printf(arena, "No attack exists within %s.", bounds_with(report, goal->sessions));
  case VERDICT_VACUOUS:
    return arena_printf(arena, "The goal was never put to the test: %s.", reason);
  case VERDICT_UNKNOWN:
    return arena_printf(arena, "Not decided: %s.%s", reason,
                        goal->goal->unsupported ? "" : coverage(report));
  default:
    return arena_printf(
        arena, "This is a fault of hlpsl: it found an attack that fails replay: %s.", reason);
  }
}
