// A trace as JSON, exact enough to be replayed: each step's rule, and a value for each variable.
//
// Values are numbers, from 1, in a table of terms. A row is [kind, name, type] for an atom
// and [operator or fact, arguments...] otherwise; it refers to earlier rows only, and type 0 is
// `message`. Shared parts are written once, so the table is never much larger than the trace.
#pragma once

#include "cli/report/story.h"

#include <jansson.h>

// Fresh and invented values go by the names that the story gives them.
json_t *evidence_write(const Story *story, size_t goal, const Trace *trace);

// Returns NULL, or a clause that says why the evidence does not fit the problem. `trace` then holds
// the steps before the one that does not, and `*started` tells whether its initial values were
// read.
const char *evidence_read(const IfProblem *problem, size_t goal, const json_t *evidence,
                          Trace *trace, bool *started);
