// Runs a trace against the IF rules with no search, and explains how the intruder built each
// message. Its deduction is its own, so a bug in the lazy engine cannot hide here too.
#pragma once

#include "checker/trace.h"

typedef enum DerivationRule {
  DERIVED_INITIAL,  // in the initial knowledge
  DERIVED_INVENTED, // his own value, its inverse, or zero
  DERIVED_HEARD,    // sent in step `step`
  DERIVED_SPLIT,    // premises: the pair
  DERIVED_OPENED,   // premises: the encryption, the key
  DERIVED_BUILT,    // premises: the arguments
  DERIVED_XORED,    // premises: the terms whose sum this is
} DerivationRule;

// Derivations share their premises, so they form a graph.
typedef struct Derivation {
  DerivationRule rule;
  Term term;
  uint32_t step;
  VEC(const struct Derivation *) premises;
} Derivation;

typedef VEC(const Derivation *) Derivations;

typedef struct ReplayedStep {
  uint32_t instance;    // index in IfInstances.starts, or UINT32_MAX for a free rule
  Derivations receives; // parallel to the rule's
} ReplayedStep;

typedef struct Replay {
  const char *failure; // NULL when the attack is confirmed
  size_t failed_step;  // the number of steps when the attack state does not hold
  VEC(ReplayedStep) steps;
  Derivations secrets; // parallel to the attack state's receives
} Replay;

Replay replay_trace(const IfProblem *problem, size_t goal, const Trace *trace);

// The one form of a ground term among all that the equations make equal to it.
Term normal_form(Terms *terms, Term term);
