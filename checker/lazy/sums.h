// The ways to derive a sum. Whatever he derives is a sum of terms that he composes and terms that
// he takes from messages, each used at most once. So one summand, the pivot, is derived alone,
// cancels with another summand, or cancels with one in a sum from a message: Gaussian elimination,
// with unification in place of equality.
#pragma once

#include "checker/lazy/options.h"

// `focus` is a variable that the pivot should hold, or NO_REF.
void offer_sum_options(Plan *plan, Want want, Ref focus, Options *options);

// Whether the sum has a summand that can absorb all the others.
bool is_open_sum(Store *store, Ref term);
