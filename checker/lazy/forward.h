// The search without the reduction `backward`: steps are appended one at a time, in every order,
// and the goal is tried after each. It is far slower, and serves as a check on the backward search.
//
// The reduction `differentiation`. Say a step follows one of a later instance, and they share no
// fact. If it makes no use of that step's messages, the two can be swapped, and the search also
// visits the swapped run. The least run of a class in the order of instances is never cut, and it
// also starts twins in order, so this agrees with `symmetry`.
#pragma once

#include "checker/lazy/options.h"

// For a solved plan that does not have the goal yet.
void offer_next_steps(Plan *plan, uint32_t goal, Options *options);
bool append_step(Plan *plan, uint32_t step);
