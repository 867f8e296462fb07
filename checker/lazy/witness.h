// Makes a solved plan a ground trace: one order of its steps, and an invented value for each
// variable that is left.
#pragma once

#include "checker/lazy/plan.h"

// Leaves `trace.attack` to the caller.
Trace trace_of_plan(Plan *plan, const IfPattern *goal);
