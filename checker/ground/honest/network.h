// A network without an attacker: a step receives only what another instance sent, whole.
//
// The network is a growing list of events. An instance's events form a chain from its start, or a
// tree once alternatives are explored. Messages are never used up. A step of the source may have
// been lowered to several rules; the first of them stands for the step. A signal, such as
// `timeout`, needs no sender.
#pragma once

#include "checker/ground/key.h"
#include "checker/ground/match.h"
#include "checker/ground/schedule.h"

typedef struct Event Event;

typedef struct Posted {
  Term term;
  Term addressee;
  Event *sender;
  uint32_t send; // index in the sender's rule
  uint32_t time; // index in Network.posted
  bool delivered;
} Posted;

// What meets one receive of a rule. Lists run from the last receive to the first.
typedef struct Receipt {
  Posted *posted;
  uint32_t receive;
  const struct Receipt *next;
} Receipt;

// One way in which a rule can fire.
typedef struct Move {
  uint32_t rule; // NO_RULE for the start of an instance
  Event *from;   // the instance's last event; NULL for a free rule
  Match match;
  const Receipt *receipts;
  bool signalled;
} Move;

typedef VEC(Move) Moves;

struct Event {
  Move move;
  uint32_t instance; // NO_INSTANCE for a free rule
  uint32_t time;     // index in Network.events
  Term state;        // NO_TERM once the instance has ended
  bool honest;       // the intruder is none of the instance's agents
  uint32_t seen;     // how many messages have been tried from here
};

typedef struct StepRecord {
  uint32_t step;       // the first rule of the same step
  bool fired;          // these two are kept at `step`
  bool fired_honestly; // by an honest instance
} StepRecord;

typedef enum ObstacleKind {
  OBSTACLE_STATE,
  OBSTACLE_RECEIVE,
  OBSTACLE_FACT,
  OBSTACLE_CONDITION,
  OBSTACLE_ABSENT,
  OBSTACLE_NONE,
} ObstacleKind;

// The first part of a rule that nothing meets, and one way to get that far.
typedef struct Obstacle {
  ObstacleKind kind;
  size_t index; // among the rule's parts of that kind
  Move move;
} Obstacle;

typedef struct Network {
  const IfProblem *problem;
  Terms *terms;
  IfInstances instances;
  Arena arena;
  Algebra algebra;
  Matcher matcher;
  Match initial;
  StepRecord *records; // one a rule
  TermVec *variables;  // one list a rule, filled when first needed
  VEC(Event *) events;
  VEC(Posted *) posted;
  TermVec facts;      // all but state facts
  TermVec past_facts; // every one that ever held
  Map signals;        // the constants that are known at the start and that no step sends
  Map producers;      // fact -> the time of the event that first produced it, plus 1
  Map fresh_values;   // hash of a firing and a variable -> its value
  Map serials;        // name -> how many fresh values bear it
  bool optimistic;    // past facts still hold, and absent facts are not tested
} Network;

// The network refers to itself, so it must not be moved.
void network_start(Network *network, const IfProblem *problem);
void network_free(Network *network);

// Whether the effort that the honest run may take is spent. Moves may then be missing.
bool network_exhausted(const Network *network);

// The moves of `rule` after `from`. A rule that needs just one message skips the first `seen`.
Moves network_moves(Network *network, Event *from, uint32_t rule, uint32_t seen,
                    Obstacle *obstacle);

// Gives the move's fresh variables their values: the same ones for the same firing of an instance.
Move network_complete(Network *network, Move move);
Event *network_fire(Network *network, Move move);

static inline StepRecord *network_step(const Network *network, uint32_t rule) {
  return &network->records[network->records[rule].step];
}

static inline const IfRule *network_rule(const Network *network, uint32_t rule) {
  return &network->problem->rules.items[rule];
}

// For moves.c.
const TermVec *network_variables(Network *network, uint32_t rule);
uint32_t network_firings(const Network *network, const Event *from, uint32_t rule);
Term network_placeholder(Network *network, const char *name, Term type);
