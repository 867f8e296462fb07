// The parts of a pattern that only test: its conditions and its absent facts.
//
// Variables that the match leaves without a value are universally quantified. A test that the
// matcher cannot decide fails, and sets its `incomplete`.
#pragma once

#include "checker/ground/match.h"

bool condition_holds(Matcher *matcher, Match match, const IfCondition *condition);

// The first condition that does not hold, or NULL.
const IfCondition *failed_condition(Matcher *matcher, Match match, const IfConditions *conditions);

// The first of `facts` that one of the `absent` patterns rules out, or NO_TERM.
Term forbidden_fact(Matcher *matcher, Match match, const TermVec *absent, const TermVec *facts);

// Such as "Na1 /= Nb1", with the match's values.
const char *condition_string(Matcher *matcher, Match match, const IfCondition *condition,
                             Notation style);
