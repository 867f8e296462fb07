// Values of a trace in the shape that the user would give them.
#pragma once

#include "ifgen/problem.h"

// Maps each format to 1: a symbol that messages apply as shown, but never as sent.
Map find_formats(const IfProblem *problem);

// What the equations cancel is gone, the rest keeps its order, and a format is no longer the first
// half of a pair.
Term as_written(Terms *terms, const Map *formats, Term term);
