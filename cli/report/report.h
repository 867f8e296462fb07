// All that is known about one file, and the writers that show it. Nothing here prints or exits.
#pragma once

#include "base/input.h"
#include "checker/check.h"
#include "cli/report/story.h"
#include "ifgen/load.h"

typedef struct GoalReport {
  const IfGoal *goal;
  size_t index; // in the problem
  Verdict verdict;
  const char *reason; // a clause that explains a fault, `unknown` or `vacuous`; else NULL
  bool tested;
  uint32_t sessions;  // those that the verdict speaks of; goals differ under `--sessions max`
  const Trace *trace; // for an attack
  const Story *story; // for an attack
} GoalReport;

typedef struct Report {
  Unit *unit; // its source has the file's name; its diagnostics are the report's
  Input input;
  bool read;   // the file is text, so `problem.notation` is known
  bool loaded; // no error: `problem` is complete
  IfProblem problem;
  ModelOptions model;
  const char **vacuity; // for each goal of the problem, why it is vacuous if it proves so
  bool checked;         // the fields below are filled
  Verdict verdict;
  VEC(GoalReport) goals;
  Engine engine;
  SearchOptions search;
  SearchStats stats;
  uint32_t depth; // the most steps that the search came to
  double seconds;
  VEC(struct Report *) rounds; // under `--sessions max`: other models, which hold attacks
} Report;

// Decodes and loads a file's bytes, with the lints of every stage and of the honest run.
Report *report_load(const char *name, const char *bytes, size_t length, const ModelOptions *model);

// A report with no text and no diagnostic yet.
Report *report_new(const char *name);
void report_free(Report *report);

// Adds the verdict on one goal, and tells the story of its attack.
void report_add_result(Report *report, const GoalResult *result);

// Sets the file's verdict from those of its goals.
void report_conclude(Report *report);

// "error", "ok" for a file that was only loaded, or the name of the verdict.
const char *report_verdict(const Report *report);

// "2 sessions, 2 runs, untyped"
const char *report_bounds(const Report *report);

// One or two sentences: the end of an attack's story, the bounds of `safe`, or the reason.
const char *report_explanation(const Report *report, const GoalReport *goal);

typedef void ReportWriter(Text *out, const Report *report);

#define REASON_OTHER_SHARDS "the other parts of the search (--shard) may hold an attack"
