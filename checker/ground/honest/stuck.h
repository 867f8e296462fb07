// Why the honest run ends early.
//
// A step is stuck when it never fires although an honest instance waits for it and has no other
// way on. One slip leaves every role waiting, so only the steps that cause the wait are reported.
#pragma once

#include "checker/ground/honest/mismatch.h"

typedef struct StuckStep {
  uint32_t rule;
  Obstacle obstacle;
  const Posted *nearest; // for OBSTACLE_RECEIVE; NULL if no other role sends anything
  Mismatch mismatch;     // against `nearest`, or for OBSTACLE_STATE against the state
  bool is_cause;
} StuckStep;

typedef VEC(StuckStep) StuckSteps;

// Lists none if the effort is spent, as any step might then fire after all.
StuckSteps find_stuck_steps(Network *network);

// For a step that never fires, whether or not there is another way on. Returns false if no honest
// instance comes to its start.
bool find_obstacle(Network *network, uint32_t rule, StuckStep *step);

// wording.c
void warn_of_stuck_steps(Network *network, const StuckSteps *stuck);
const char *step_name(const Network *network, uint32_t rule); // "transition 2 of alice"
const char *stuck_clause(Network *network, const StuckStep *stuck);

// vacuity.c
const char **explain_vacuity(Network *network, const StuckSteps *stuck);

// A step that has the goal's event, if no honest instance takes any such step; else NO_RULE.
uint32_t unreached_event(Network *network, const IfGoal *goal);
