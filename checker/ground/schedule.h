// Which instance takes each step of a trace. A trace does not say, and where two instances hold
// the same state fact, only some choices may keep within the limits of ifgen/instances.h.
#pragma once

#include "ifgen/instances.h"

#define NO_INSTANCE UINT32_MAX
#define NO_RULE UINT32_MAX

typedef struct Firing {
  uint32_t rule;
  Term consumed, produced; // ground state facts, or NO_TERM
  uint32_t instance;       // the answer; NO_INSTANCE for a free rule
} Firing;

// `states` holds the ground initial fact of each instance, and is used up. Returns `count`, or the
// index of a firing that no choice keeps within its limit.
size_t schedule_firings(const IfInstances *instances, Term *states, Firing *firings, size_t count);
