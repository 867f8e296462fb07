// The names under which a story shows the values of a trace.
//
// A fresh value takes its identifier and the next number: Na1, Na2. An agent whom the intruder
// chose takes the name of the role that it plays: a, b, b2. Any other value of the intruder's takes
// the identifier that it stands in for, marked as his: Na_i. No two values share a name, and none
// takes the name of a constant.
#pragma once

#include "checker/trace.h"

typedef struct Namer {
  const IfProblem *problem;
  Map shown;          // value -> the variable that is written in its place
  Map stems;          // value -> the variable to name it after
  Map taken;          // symbol_key -> 1
  Map counts;         // symbol_key of a stem -> the last number used
  Map visited;        // term -> 1
  TermVec inventions; // the intruder's values other than agents, as shown, in order of appearance
} Namer;

Namer namer_start(const IfProblem *problem, const Trace *trace);

// Names the values in `term` that have no name yet, in the order in which they are written.
void namer_visit(Namer *namer, Term term);

// Names all values of the trace that remain.
void namer_finish(Namer *namer, const Trace *trace);
