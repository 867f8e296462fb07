// A sequence chart, before any format or geometry: lifelines from left to right, and arrows between
// them from top to bottom. All strings are plain text, which each writer must escape.
#pragma once

#include "cli/picture/wrap.h"
#include "cli/report/report.h"

typedef struct ChartLane {
  const char *name;   // "b as B", or in a narration the role
  const char *detail; // "with a as A"; may be empty
  bool intruder;
} ChartLane;

typedef struct ChartArrow {
  size_t from, to; // lanes; they may be one
  StoryEventKind kind;
  const char *heading; // "1. i(a) -> b (forged)"
  const char *message;
  // In an intended run, the places in the source that the two ends stand for: see chart_place.
  uint32_t sent_at, received_at;
} ChartArrow;

typedef struct Chart {
  const char *title;
  VEC(ChartLane) lanes;
  VEC(ChartArrow) arrows; // for an attack, parallel to the story's events
  const char *conclusion; // what went wrong, or NULL
  Lines captions;         // small print
} Chart;

Chart chart_of_attack(const Report *report, const GoalReport *goal);

// The source's narration, or else one session of the honest run. It may have no arrow.
Chart chart_of_intended_run(const IfProblem *problem);

// Ties an event to its arrow in the intended run: the message's number in a narration, else where
// its span starts.
uint32_t chart_place(const IfProblem *problem, const StoryEvent *event);

// A file of its own, with the title and the captions.
void svg_document(Text *out, const Chart *chart);
void mermaid_document(Text *out, const Chart *chart);

// The lanes and arrows alone, for a page that includes chart.css.
void svg_element(Text *out, const Chart *chart);
