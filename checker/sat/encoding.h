// A planning problem as a formula. Fluents are made on demand, back from the goals, so what no goal
// can use never reaches the solver.
//
// encoding.c  the demand loop, and what an action needs
// intruder.c  how he hears and derives a term
// facts.c     which action supplies a fact, and what must not come in between
#pragma once

#include "checker/sat/fluents.h"
#include "checker/sat/planning.h"
#include "checker/sat/values.h"

// X(topic, how its needs join, the words before its term in DIMACS)
#define TOPICS(X)                                                                                  \
  X(TOPIC_DERIVES, JOIN_ANY, "the intruder derives")                                               \
  X(TOPIC_BUILDS, JOIN_ALL, "the intruder builds")                                                 \
  X(TOPIC_FILLS, JOIN_ALL, "the intruder derives the value of")                                    \
  X(TOPIC_HEARS, JOIN_ANY, "the intruder hears")                                                   \
  X(TOPIC_OPENS, JOIN_ALL, "the intruder opens")                                                   \
  X(TOPIC_FINITE, JOIN_ALL, "no circle is in the value of")

typedef enum Topic {
#define X(topic, join, words) topic,
  TOPICS(X)
#undef X
      TOPIC_ACTION
} Topic;

// A fluent whose needs are still to be written.
typedef struct Demand {
  Topic topic;
  uint32_t subject; // a term, or the index of an action
  Fluent fluent;
} Demand;

typedef struct GoalFluents {
  Fluent attacked, tested;
} GoalFluents;

typedef struct Encoding {
  Work *work;
  Formula *formula;
  Planning planning;
  Values values;
  Fluents fluents;
  VEC(Demand) demands;
  Map demanded, orderings, obvious;
  Map actions;         // fluent -> index of its action + 1
  GoalFluents *goals;  // one a goal
  Literal limited;     // the plan keeps to the depth limit; ALWAYS when that cuts off no run
  uint32_t most_steps; // every run, up to the depth limit, is a plan of that many steps
} Encoding;

// Writes all but the steps, which the caller unrolls.
void encoding_build(Encoding *encoding, Formula *formula, const SearchOptions *options);

Fluent encoding_fluent(Encoding *encoding, Topic topic, Term term);
Fluent encoding_action(Encoding *encoding, const Action *action);

Fluent intruder_derives(Encoding *encoding, Term term);
void intruder_encode(Encoding *encoding, Demand demand);

void facts_encode(Encoding *encoding, const Action *action);
void facts_exclude_branches(Encoding *encoding);
