// The honest run: the problem with no attacker, where messages are only delivered.
//
// It finds the steps of a model that cannot fire, at a cost that is bounded whatever the input.
// It decides no verdict: an intruder may reach a step that no honest agent does.
#pragma once

#include "checker/trace.h"

// Send number `send` of one step is receive number `receive` of a later one.
typedef struct Delivery {
  uint32_t from_step, send;
  uint32_t to_step, receive;
} Delivery;

typedef struct HonestRun {
  // One session from start to end, as far as it gets. Its `attack` and `final` mean nothing.
  Trace trace;
  VEC(Delivery) deliveries; // in the order of `to_step`
  // For each goal, a clause that says why it is vacuous, to show if the search finds it so.
  const char **vacuity;
} HonestRun;

// Adds a `stuck-step` warning to the problem's unit for each step at which the run gets stuck.
HonestRun honest_run(const IfProblem *problem);
