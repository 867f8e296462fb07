// What a plan must satisfy besides its tasks.
#pragma once

#include "checker/lazy/plan.h"

// Whether the inequalities can still hold. They are asked again after every binding.
bool tests_can_hold(Plan *plan);

// The same, with those that the step and the steps before it would add.
bool tests_can_hold_with(Plan *plan, uint32_t step);

// The rest is for a plan whose tasks are done.
bool comparisons_hold(Plan *plan);

// Puts each step after the makers of the fresh values that it holds. Derivations do so already,
// except where a value reaches a step only inside a sum in which it cancels.
bool order_fresh_values(Plan *plan);
