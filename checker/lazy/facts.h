// Facts in a plan, as in partial-order planning: a demanded fact is linked to a step that makes it,
// and each step that might delete it, or make a fact that must be absent, is a threat to settle.
#pragma once

#include "checker/lazy/options.h"

// For a step that has just joined the plan.
void add_fact_tasks(Plan *plan, uint32_t step);

// Finishes a demand or threat that leaves no choice.
bool settle_fact_task(Plan *plan, uint32_t task);

void offer_fact_options(Plan *plan, const Task *task, Options *options);
bool apply_fact_option(Plan *plan, const Task *task, const Option *option);
