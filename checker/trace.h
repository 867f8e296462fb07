// A run of an IF problem with a value for every variable: what an engine hands to replay.
#pragma once

#include "ifgen/problem.h"

// `values` is ground and parallel to `variables`, which lists what the if_*_variables functions do.
typedef struct Assignment {
  TermVec variables, values;
} Assignment;

typedef struct TraceStep {
  uint32_t rule;
  Assignment assignment;
} TraceStep;

typedef struct Trace {
  Assignment initial;
  VEC(TraceStep) steps;
  uint32_t attack; // which of the goal's attack states holds after the last step
  Assignment final;
} Trace;

// `term` with the assignment's values in place of its variables.
Term assignment_apply(Terms *terms, const Assignment *assignment, Term term);
