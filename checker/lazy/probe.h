// Finds the places in sent messages where a wanted term may lie, in steps of the plan and in steps
// that can join it. Only a term's first derivation matters, and in that one the intruder never
// takes apart what he already had.
//
// Where the way into a message runs through a variable, a dig waits for the variable's value. If it
// never gets one, the intruder chose it, so there is nothing in it to learn.
//
// The reduction `lookahead` tries each place before it offers it, and drops it if that breaks an
// inequality or needs a key that no step can give. Such a branch would die a little later; dropping
// it early makes the number of options a true measure of how hard a need is.
#pragma once

#include "checker/lazy/options.h"

// Adds the ways to find `want` in what any step sends.
void offer_sources(Plan *plan, Want want, Options *options);

// Adds those, and composing it. For a need that is not a sum.
void offer_derivations(Plan *plan, Want want, Options *options);

// These two cover every step that can come before the goal, which the plan must have. The first
// asks whether the term may lie in a message other than as a summand. The second adds an OPTION_ADD
// for each sum, and another option for each place that may yet turn out to hold one.
bool has_plain_source(Plan *plan, Ref term);
void list_sent_sums(Plan *plan, Options *options);

// The variable that a dig waits for, or NO_REF if it can go on.
Ref dig_blocker(Plan *plan, const Task *dig);
bool is_dig_futile(Plan *plan, const Task *dig);
void offer_dig_options(Plan *plan, const Task *dig, Options *options);
