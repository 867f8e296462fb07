// One transition on its way to a rule. The guard is lowered first (guard.c): that decides which new
// values are learnt. The actions follow (rules.c), and take all other new values as assigned or
// fresh.
#pragma once

#include "ifgen/roles/lowering.h"

typedef struct Variable {
  Term old;               // its value before the transition
  Term learnt;            // what stands for its new value in the guard, or NO_TERM
  Term assigned;          // its new value, once an action has needed it
  const Node *assignment; // the first action that sets it
  bool changes;           // it is primed somewhere in the transition
  bool in_guard;          // it is primed in the guard, so its own name is in use there
  bool evaluating;
} Variable;

// The evaluator comes first, so that its functions can find the rest.
typedef struct Step {
  Evaluator evaluator;
  const Role *role;
  const Transition *transition;
  const Slot *slots;
  Variable *variables;
  Term instance; // the variable for the instance's number
  IfRule rule;
  TermVec kept;      // facts that the guard only reads
  TermVec deletions; // `contains` facts
  Map solved;        // variable -> the term that an equation of the guard gives it
  Map bound;         // the variables that a match of the guard gives a value
  uint32_t helpers;  // variables made up so far
  bool in_guard;
  bool inexpressible;
} Step;

void roles_lower_guard(Step *step);

// Whether a match of the guard gives each variable of `term` a value.
bool step_is_determined(Step *step, Term term);

// Adds a condition that `element` is in `set`, which the rule leaves there.
void step_require_element(Step *step, Term element, Term set);

// Marks the transition as one that IF cannot express, and says so.
void step_refuse(Step *step, const Node *node, const char *help);
