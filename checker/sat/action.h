// An action is one firing of a rule, which a plan holds at most once. It receives, steps and sends
// in one move (step compression). Its variables are its own, so their values need no time index and
// are chosen one by one (fluent splitting). What it inherits in its state fact is substituted here
// and never reaches the formula (static fluents).
//
// The initial state is an action too, the first of every plan. So is each way to match a goal.
#pragma once

#include "checker/sat/sorts.h"

typedef enum ActionKind { ACTION_START, ACTION_RULE, ACTION_GOAL } ActionKind;

typedef struct Action {
  ActionKind kind;
  uint32_t index;              // among the admitted actions
  uint32_t origin;             // the rule; for a goal, which of its attack states or tests
  const struct Action *parent; // comes before it; NULL for the start
  Term inherited;              // the fact of `parent` that it matches, or NO_TERM
  Term state;                  // the state fact that it leaves, or NO_TERM
  uint32_t instance;           // of a rule with a state fact
  Assignment assignment;       // to terms over the variables of actions
  TermVec variables;           // those that it brings in
  TermVec facts, absent, receives;
  IfConditions conditions;
  TermVec deletes, sends;
  TermVec adds; // parallel to what the rule produces; NO_TERM for a fact that it only reads
} Action;

typedef VEC(Action *) Actions;

// Where an action goes on from: fact number `position` of its pattern is `fact`, unless that is
// NO_TERM. `facts` leaves that one out.
typedef struct Anchor {
  const Action *parent;
  Term fact;
  size_t position;
} Anchor;

// These return NULL when no values can make the action fire. `serial` marks its fresh values.
Action *action_of_start(Sorts *sorts);
Action *action_of_rule(Sorts *sorts, const IfRule *rule, Anchor anchor, uint32_t serial);
Action *action_of_goal(Sorts *sorts, const IfPattern *pattern, Anchor anchor);

bool action_descends_from(const Action *action, const Action *ancestor);

// Whether a term is a numeral, and which.
bool term_as_number(const Terms *terms, Term term, uint64_t *number);
