// Role instances in an IF problem, and the bound on firings that every engine applies alike.
//
// A state predicate is one whose name starts with `state`, provided that each rule that mentions it
// consumes exactly one such fact and produces at most one. Each initial state fact starts an
// instance, and the fact that a rule produces continues the instance that it consumed. An instance
// fires one rule at most `firings` times. A rule without a state fact is free: it has its own
// limit.
#pragma once

#include "ifgen/problem.h"

enum { NO_STATE_FACT = -1 };

typedef struct IfRuleRole {
  int consumed;   // index in left.facts, or NO_STATE_FACT for a free rule
  int produced;   // index in produces, or NO_STATE_FACT when the instance ends
  uint32_t limit; // firings in one instance; for a free rule, in all
} IfRuleRole;

typedef struct IfInstances {
  Map state_predicates; // symbol_key -> 1
  TermVec starts;       // the initial fact of each instance
  IfRuleRole *rules;    // one for each rule of the problem
} IfInstances;

IfInstances if_instances(const IfProblem *problem);
bool if_is_state_fact(const IfProblem *problem, const IfInstances *instances, Term fact);
