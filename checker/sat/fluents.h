// Fluents, what each needs, and their unrolling over the steps of a plan.
//
// A fluent is something that a plan achieves once and for all: an action has fired, the intruder
// has heard a term or can derive it, a fact has been supplied. It has one variable for "at some
// time" and one for each "by step t". The plan picks what supports each fluent once, for all steps;
// the steps then only have to show that nothing supports itself. An action takes a step. The
// intruder's reasoning takes none, except for one link of each possible circle in it.
#pragma once

#include "checker/sat/formula.h"

typedef uint32_t Fluent;
typedef VEC(Fluent) FluentVec;

enum { GIVEN = 0 }; // the fluent that holds from the start

typedef enum Join {
  JOIN_ALL,    // each need whose condition holds must be met
  JOIN_ANY,    // one need must be met, and its condition must hold
  JOIN_ACTION, // as JOIN_ALL, a step earlier
} Join;

typedef struct Need {
  Fluent fluent;
  Literal when;
  bool earlier;
} Need;

typedef struct FluentNode {
  Join join;
  const char *name; // for DIMACS
  VEC(Need) needs;
  Literal ever, now, before;
} FluentNode;

typedef struct Fluents {
  Formula *formula;
  VEC(FluentNode) nodes;
  FluentVec order; // each after what it needs in the same step
  uint32_t delays; // the most steps that the intruder's reasoning adds to a plan
  uint32_t steps;  // unrolled so far
} Fluents;

void fluents_init(Fluents *fluents, Formula *formula);
Fluent fluent_new(Fluents *fluents, Join join, const char *name);
void fluent_needs(Fluents *fluents, Fluent fluent, Literal when, Fluent needed);

static inline Literal fluent_ever(const Fluents *fluents, Fluent fluent) {
  return fluents->nodes.items[fluent].ever;
}

// By the last step that is unrolled.
static inline Literal fluent_now(const Fluents *fluents, Fluent fluent) {
  return fluents->nodes.items[fluent].now;
}

// Writes the clauses that have no time in them. No fluent or need may be added afterwards.
void fluents_seal(Fluents *fluents);
void fluents_add_step(Fluents *fluents);

// Lists all that supports `goal` in the solver's model, each fluent after what it needs. If that
// support runs in a circle, this forbids the circle and returns false.
bool fluents_read_plan(Fluents *fluents, Fluent goal, FluentVec *plan);
