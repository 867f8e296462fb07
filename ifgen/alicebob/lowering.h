// From an Alice&Bob protocol to an IF problem: what the stages share.
//
// Each step of a role is first a *draft*, a rule without state facts, and the goals add their
// events to the drafts. A variable that a draft uses before any has bound it is a *parameter*: the
// instance gives its value. The state fact of a role is then
//
//   state_R(agent, parameters..., control point, slots..., session)
//
// where a slot keeps a variable from the step that binds it to the last step that needs it. More
// than one run is a loop back to the first step. Under symbolic sessions a first, silent rule
// chooses the parameters.
#pragma once

#include "hlpsl/alicebob/protocol.h"
#include "ifgen/problem.h"

typedef struct AbLowering AbLowering;
typedef struct AbGoalPlan AbGoalPlan;

// A run counts only if `agent` is honest as the instance binds it, whoever the run takes it for.
typedef struct AbGuard {
  Term agent, set;
  AbGoalPlan *goal;
} AbGuard;

typedef struct AbDraft {
  IfRule rule;
  VEC(AbRefinement) refinements;
  VEC(AbGuard) guards;
} AbDraft;

typedef struct AbPlan {
  const AbRole *role;
  Term actor;
  AbDraft *drafts;
  uint32_t step_count;
  Map given;                  // variables whose value comes from the instance
  Map open_names;             // listed names that the first message to show them may bind
  TermVec parameters;         // those of them that are used, the actor first
  TermVec locals;             // all other variables, in the order in which they are bound
  Map bound_in, last_used_in; // a local variable -> a step
  Map first_sent;             // a part of its messages -> a step
  TermVec empty_slots;        // the constant that each slot holds while it is free
  TermVec two_way_keys;       // symbolic: parameters that may name their holders in either order
} AbPlan;

struct AbGoalPlan {
  const AbGoal *goal;
  Term secret_id; // NO_TERM if the goal claims no secret
  Term ids[2];    // for agreement; a correspondence has one for each direction that it claims
  bool guarded;
  bool names_claimant; // the set of a secret is pair(claimant, ...), as several roles claim it
};

struct AbLowering {
  AbProtocol *protocol;
  IfProblem *problem;
  Arena *arena;
  Terms *terms;
  AbPlan *plans; // by AbRole.index
  AbGoalPlan *goals;
  Term session, run; // variables; the same one when there is no loop
  Term start, guess, other_run;
  Map values, reversed_values; // symbolic: an identifier -> its value over the agents' names
  Map retyped;                 // an identifier -> a variable of the type that its values have
  Map bound_names;             // an agent's name -> its variable "as the instance binds it"
  Map names_bound;             // the reverse
  Map dummies, defaults, told;
  uint32_t instance_count;
};

// The stages, in their order.
void ab_draft_role(AbLowering *lowering, AbPlan *plan);
void ab_add_events(AbLowering *lowering, AbGoalPlan *goal);
void ab_find_symbolic_values(AbLowering *lowering);
void ab_settle_variables(AbLowering *lowering, AbPlan *plan);
bool ab_add_role_rules(AbLowering *lowering, AbPlan *plan); // false when past the size limit
void ab_add_instances(AbLowering *lowering);
void ab_add_symbolic_sessions(AbLowering *lowering);
void ab_add_goals(AbLowering *lowering);
void ab_add_trust_hints(AbLowering *lowering);

// The state before the first step, or with `unchosen` before the choice of agents.
Term ab_first_state(AbLowering *lowering, const AbPlan *plan, const Term *parameters, Term session,
                    bool unchosen);
Term ab_next_session(AbLowering *lowering);
Term ab_dummy(AbLowering *lowering, Term variable);

// The value of an identifier that no instance binds; the same whenever it is asked for.
Term ab_default_value(AbLowering *lowering, const AbName *name);

// Adds to the intruder's initial knowledge, once.
void ab_tell_intruder(AbLowering *lowering, Term term);

// Adds every long-term value of every role to what `rule` sends.
void ab_leak_instance_keys(AbLowering *lowering, IfRule *rule);
void ab_leak_symbolic_keys(AbLowering *lowering, IfRule *rule);
void ab_leak(AbLowering *lowering, IfRule *rule, Map *leaked, Term term);

// Appends the variables of `term` that `seen` lacks.
void ab_collect_variables(AbLowering *lowering, Term term, Map *seen, TermVec *variables);

// `type` is a name in IF. The variable's name is one that the file does not use.
Term ab_new_variable(AbLowering *lowering, const char *name, const char *type);
Term ab_new_constant(AbLowering *lowering, const char *name, const char *type);

#define AB_FACT(lowering, name, ...)                                                               \
  term_fact((lowering)->terms, name, (Term[]){__VA_ARGS__}, COUNT_OF(((Term[]){__VA_ARGS__})))

static inline Term ab_pair(const AbLowering *lowering, Term left, Term right) {
  return term_binary(lowering->terms, TERM_PAIR, left, right);
}

static inline IfMessage ab_silent(Term term) {
  return (IfMessage){.term = term, .transfer = IF_SILENT};
}
