// Unification modulo commuting exponents and XOR, one step at a time. Each option is a smaller
// equation, and together they keep every solution; where they might not, `store->gap` is set.
#pragma once

#include "checker/lazy/options.h"

void offer_equation_options(Store *store, Ref left, Ref right, Options *options);

// A summand that can be any term and whose variable is in no other summand; else `sum.count`.
uint32_t free_summand(Store *store, Parts sum);

// In a sum that has variables for summands but no free one: a summand that none of them can absorb,
// because it holds them. `sum.count` if no summand is such a variable.
uint32_t unabsorbable_summand(Store *store, Parts sum);

// The base of a hollow power that would be a sum, or might, if its bags were empty; else NO_REF.
Ref hidden_sum(Store *store, Ref summand);

// If a summand is such a power, splits on whether one of its bags is empty, and returns true. Both
// options then go on to the need `rest`, or without one, to the equation `sum` = 0.
bool offer_power_split(Store *store, Parts sum, Ref rest, Options *options);
