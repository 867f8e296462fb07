// The ways to derive a term: compose it, or take it from a message that some step sends, which may
// be a step that is not in the plan yet. Only a term's first derivation matters, and in that one
// the intruder never takes apart what he already had.
//
// Where the way into a message runs through a variable, a dig waits for the variable's value. If it
// never gets one, the intruder chose it, so there is nothing in it to learn.
#pragma once

#include "checker/lazy/options.h"

// Adds the ways to find `want` in what any step sends.
void offer_sources(Plan *plan, Want want, Options *options);

// For a need that is not a sum.
void offer_derivations(Plan *plan, Want want, Options *options);

// The variable that a dig waits for, or NO_REF if it can go on.
Ref dig_blocker(Plan *plan, const Task *dig);
bool is_dig_futile(Plan *plan, const Task *dig);
void offer_dig_options(Plan *plan, const Task *dig, Options *options);

bool apply_derivation(Plan *plan, const Task *task, const Option *option);
