// An IF problem as a planning problem. A reachability pass unrolls each role instance into a tree
// of actions, up to the firing limits, and admits an action only once its facts and messages may
// exist. It ignores deletions and order, so it admits every action of every real run.
#pragma once

#include "checker/sat/exposure.h"
#include "ifgen/instances.h"

// A fact that an action adds or deletes.
typedef struct Effect {
  const Action *action;
  Term fact;
} Effect;

typedef VEC(Effect) Effects;

typedef struct Predicate {
  Effects added, deleted;
} Predicate;

// The ways to end a plan, for one goal.
typedef struct Endings {
  Actions attacks, tests;
} Endings;

typedef struct Planning {
  Work *work;
  IfInstances instances;
  Sorts sorts;
  Exposure exposure;
  Actions actions; // the start first; none when the initial conditions cannot hold
  Actions waiting;
  uint32_t candidates;
  VEC(Predicate *) predicates;
  Map predicate_index;
  Endings *endings;      // one a goal; empty for those that are not wanted
  uint32_t most_firings; // no run is longer
} Planning;

void planning_build(Planning *planning, Work *work, const SearchOptions *options);

// The effects on facts with the name of this one.
Predicate *planning_predicate(Planning *planning, Term fact);
