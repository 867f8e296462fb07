// The SAT engine's formula as a file for any solver.
#pragma once

#include "checker/engine.h"

// Appends a formula that is satisfiable exactly when a selected goal has an attack of at most
// `options->depth` rule firings. Comments name its variables. Returns NULL, or a clause that says
// why there is no such formula; nothing is appended then.
const char *dimacs_write(Text *out, const IfProblem *problem, const SearchOptions *options,
                         Budget *budget);
