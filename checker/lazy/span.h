// The reduction `span`: linear algebra over GF(2) on the sums that steps can send.
//
// Summands that may unify share a column, so a sum of instances maps to the sum of their rows. A
// column that the intruder may get by itself is a row too. All that he can derive then lies in the
// span of the rows: a need outside it kills the plan, and for one inside, the elimination names the
// sums to try first. On ground sums this is exact, and the search does not backtrack.
#pragma once

#include "checker/lazy/options.h"

// Returns false if some need is outside the span. Else moves the most promising of the options from
// `first` on, which are those of `task`, to the front.
bool consult_span(Plan *plan, uint32_t task, Options *options, uint32_t first);
