// What follows about the intruder's needs without a choice. This is the lazy part of the lazy
// intruder: a need that invented values would meet is left alone until a binding changes it.
#pragma once

#include "checker/lazy/plan.h"

// In rising order of trouble.
typedef enum Standing {
  STANDING_KNOWN,   // he can build it from what the plan already gives him in time
  STANDING_DORMANT, // and from variables
  STANDING_HARD,
  STANDING_IMPOSSIBLE, // it holds a fresh value that is made too late
} Standing;

// Of a term that may cancel in a sum, so that nothing follows from the values in it.
Standing summand_standing(Plan *plan, Ref term, Node node);

// Whether the plan has the intruder know this atom, variable or inverse before `node`.
bool is_known_before(Plan *plan, Ref term, Node node);

// The node of that kind for an equal term, or NO_NODE.
Node find_node(Plan *plan, NodeKind kind, Ref term);

// The sums that need not be added to the wanted one again. A value for an untyped variable can
// bring one of them back, as a part of a later sum.
Ref sums_added_to(const Plan *plan, Want want);

bool settle_need(Plan *plan, uint32_t task);

// Turns the waiters of newly bound variables into needs again.
void wake_waiters(Plan *plan);
