// The IF problem: all that the checker knows of a protocol.
//
// A state is a set of facts and the intruder's knowledge. A rule fires when its `facts` are in the
// state, no instance of an `absent` fact is, its conditions hold and the intruder can derive each
// of its `receives`. Firing removes `facts`, then adds `produces` and tells the intruder `sends`.
// A variable that occurs only in `absent` facts or in inequalities is universally quantified there.
// Terms are equal modulo inv(inv(K)) = K, commuting exponents and the laws of XOR.
//
// Fields marked "shown" only serve reports. They travel as comments in IF text.
#pragma once

#include "base/notation.h"
#include "base/unit.h"

typedef enum IfRelation { IF_EQUAL, IF_UNEQUAL, IF_AT_MOST, IF_GREATER } IfRelation;

typedef struct IfCondition {
  IfRelation relation; // the last two compare numbers
  Term left, right;
} IfCondition;

typedef enum IfTransfer {
  IF_NETWORK, // a message of the protocol
  IF_SILENT,  // no message: `start`, a choice of agents, a secret in an attack state
  IF_LEAK,    // a value that is given away, such as an old key
} IfTransfer;

// An `iknows` fact.
typedef struct IfMessage {
  Term term;
  IfTransfer transfer; // shown
  Term payload;        // shown: `term` before a channel's encoding; NO_TERM if the same
  const char *arrow;   // shown: the channel, such as "*->"; NULL for a plain one
  Term peer;           // shown: whom the actor takes for the other end, or NO_TERM
  uint32_t number;     // shown: the message's number in the source, or 0
  Span span;           // shown
} IfMessage;

typedef VEC(IfMessage) IfMessages;
typedef VEC(IfCondition) IfConditions;

// The left-hand side of a rule, or an attack state.
typedef struct IfPattern {
  TermVec facts;
  TermVec absent;
  IfMessages receives;
  IfConditions conditions;
} IfPattern;

// Whom a run takes to play a role.
typedef struct IfCast {
  Symbol role;
  Term agent;
} IfCast;

typedef struct IfRule {
  Symbol name;
  IfPattern left;
  TermVec fresh; // variables; each firing makes a new atom of the variable's type
  TermVec produces;
  IfMessages sends;
  TermVec always_typed; // variables that keep their type in the untyped model: chosen agents
  Symbol role;          // shown; NULL for bookkeeping that is no step of a role
  const char *label;    // shown: "message 2" or "transition req1"
  Term actor;           // shown: the agent who takes the step, or NO_TERM
  VEC(IfCast) cast;     // shown
  Span span;            // shown
} IfRule;

typedef enum IfViolation {
  IF_VIOLATES_OTHER,
  IF_VIOLATES_SECRECY,
  IF_VIOLATES_AGREEMENT, // accepted, but never meant
  IF_VIOLATES_FRESHNESS, // accepted twice
  IF_VIOLATES_CORRESPONDENCE,
  IF_VIOLATES_GUESSING,
  IF_VIOLATES_FORWARD_SECRECY,
  IF_VIOLATES_AWARENESS, // vouched for without knowing it
} IfViolation;

typedef struct IfAttackState {
  Symbol name;
  IfPattern pattern;
  IfViolation violation;       // shown
  Term victim, partner, value; // shown: terms over the pattern's variables, or NO_TERM
} IfAttackState;

typedef struct IfGoal {
  const char *name; // "secrecy of Nb"
  VEC(IfAttackState) attacks;
  // The goal is put to the test when a reachable state matches one of these; else it is vacuous.
  VEC(IfPattern) tests;
  const char *unsupported; // why no search can decide the goal, or NULL
  Span span;               // shown
  uint32_t line;           // shown: in the first source, which IF text only mentions
} IfGoal;

// The intruder picks the value of any variable here, from what his initial knowledge yields.
typedef struct IfInitialState {
  TermVec facts;
  TermVec knowledge;
  IfConditions conditions;
} IfInitialState;

// A role whose knowledge holds other agents' keys, and which the intruder may play.
typedef struct IfTrustHint {
  Symbol role;
  const char *advice; // shown after an attack that casts the intruder in that role
} IfTrustHint;

// The intended run, as the source lists it. Role-based sources and IF list none.
typedef struct IfNarrationStep {
  Symbol from, to;
  const char *arrow; // NULL for a plain channel
  Term message;
} IfNarrationStep;

typedef struct IfProblem {
  Unit *unit;
  const char *protocol;
  Notation notation; // of the file that was read
  Notation style;    // of the first source: reports write terms in it
  bool typed;
  bool symbolic;     // the sessions stand for every choice of agents
  uint32_t sessions; // shown
  uint32_t runs;     // shown
  uint32_t firings;  // how often one instance may fire one rule; see ifgen/instances.h
  IfInitialState initial;
  VEC(IfRule) rules;
  VEC(IfGoal) goals;
  // Why the rules may have fewer runs than the source, or NULL. Attacks stand; `safe` does not.
  const char *incomplete;
  VEC(IfTrustHint) trust_hints;   // shown
  VEC(IfNarrationStep) narration; // shown
} IfProblem;

// The variables that a match gives a value: all but the universally quantified ones.
void if_pattern_variables(const IfProblem *problem, const IfPattern *pattern, TermVec *variables);

// Those of the left-hand side, then the fresh ones, then any others on the right.
void if_rule_variables(const IfProblem *problem, const IfRule *rule, TermVec *variables);
void if_initial_variables(const IfProblem *problem, TermVec *variables);

// Fills `goal->tests` from its attack states: their events with honest partners, without what the
// intruder knows and without the missing `witness`. States that need two events are left out when
// another needs one.
void if_derive_tests(const IfProblem *problem, IfGoal *goal);
