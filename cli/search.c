#include "cli/search.h"

#include "cli/progress.h"
#include "cli/signals.h"

#include <sched.h>
#include <string.h>

// For `--sessions max` without --timeout, which would otherwise never end on a safe protocol.
enum { PATIENCE_SECONDS = 60 };

static uint32_t available_cores(void) {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

static void search_once(Report *report, const Arguments *arguments, const bool *selected,
                        Budget *budget) {
  report->engine = arguments->engine;
  report->search = arguments->search;
  report->search.selected = selected;
  if (!report->search.jobs)
    report->search.jobs = available_cores();
  Progress progress = {.budget = budget, .bounds = report_bounds(report)};
  for (size_t i = 0; i < report->problem.goals.count; i++)
    progress.goals += !selected || selected[i];
  budget->depth = budget->goals_decided = 0;
  progress_start(&progress);
  CheckResult checked = check_problem(&report->problem, report->engine, &report->search, budget);
  progress_stop(&progress);
  report->stats = checked.stats;
  report->depth = budget->depth;
  VEC_EACH (result, checked.results)
    report_add_result(report, result);
}

static bool is_open(const GoalReport *goal, uint32_t sessions) {
  return goal->verdict >= VERDICT_VACUOUS && goal->sessions == sessions;
}

// The goals on which all of `sessions` were searched in vain, or NULL when the search is over.
static const bool *open_goals(const Report *report, uint32_t sessions) {
  bool *open = ARENA_ARRAY(report->unit->arena, bool, report->problem.goals.count), any = false;
  VEC_EACH (goal, report->goals) {
    if (goal->verdict <= VERDICT_ATTACK && report->search.first)
      return NULL;
    any |= open[goal->index] = is_open(goal, sessions);
  }
  return any ? open : NULL;
}

// A goal that this round left undecided keeps the verdict of the round before.
static void adopt_round(Report *report, Report *round) {
  Arena *arena = report->unit->arena;
  bool needed = false;
  GoalReport *goal = report->goals.items;
  VEC_EACH (decided, round->goals) {
    while (goal->index != decided->index)
      goal++;
    if (decided->verdict == VERDICT_UNKNOWN)
      continue;
    const IfGoal *declared = goal->goal;
    *goal = *decided;
    goal->goal = declared;
    if (goal->reason)
      goal->reason = arena_string(arena, goal->reason, strlen(goal->reason));
    needed |= goal->story != NULL;
  }
  report->stats.states += round->stats.states;
  if (needed)
    VEC_PUSH(arena, report->rounds, round);
  else
    report_free(round);
}

// The most sessions that hold for every goal without an attack, or else for every attack.
static uint32_t common_bound(const Report *report) {
  uint32_t searched = UINT32_MAX, attacked = 1;
  VEC_EACH (goal, report->goals)
    if (goal->verdict >= VERDICT_VACUOUS && goal->sessions < searched)
      searched = goal->sessions;
    else if (goal->verdict == VERDICT_ATTACK && goal->sessions > attacked)
      attacked = goal->sessions;
  return searched == UINT32_MAX ? attacked : searched;
}

static void add_sessions(Report *report, const Arguments *arguments, Budget *budget) {
  const Source *source = &report->input.original;
  ModelOptions model = report->model;
  for (const bool *open = NULL;
       (open = open_goals(report, model.sessions)) && !budget_spent(budget, 0);) {
    model.sessions++;
    Report *round = report_load(source->name, source->text, source->length, &model);
    if (round->loaded && round->problem.goals.count == report->problem.goals.count)
      search_once(round, arguments, open, budget);
    adopt_round(report, round);
  }
  report->problem.sessions = common_bound(report);
}

void search_report(Report *report, const Arguments *arguments, Budget *budget) {
  bool growing = arguments->most_sessions && report->problem.symbolic &&
                 report->problem.notation != NOTATION_IF;
  if (growing && budget->deadline <= 0)
    budget->deadline = budget_clock() + PATIENCE_SECONDS;
  cancel_on_interrupt(budget);
  search_once(report, arguments, report->search.selected, budget);
  if (growing)
    add_sessions(report, arguments, budget);
  cancel_on_interrupt(NULL);
  report_conclude(report);
}
