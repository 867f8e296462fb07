// A trace as JSON, exact enough to be replayed: each step's rule, and a value for each variable.
//
// Values are numbers, from 1, in a table of terms. A row is [kind, name, type, serial] for an atom
// and [operator or fact, arguments...] otherwise; it refers to earlier rows only, and type 0 is
// `message`. Shared parts are written once, so the table is never much larger than the trace.
#pragma once

#include "checker/trace.h"

#include <jansson.h>

json_t *evidence_write(const IfProblem *problem, size_t goal, const Trace *trace);

// Returns NULL, or a clause that says why the evidence does not fit the problem. `trace` then holds
// the steps before the one that does not, and `*started` tells whether its initial values were
// read.
const char *evidence_read(const IfProblem *problem, size_t goal, const json_t *evidence,
                          Trace *trace, bool *started);
