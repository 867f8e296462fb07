// CL-AtSe and OFMC read less than IF's definition allows. Fitting rewrites a problem into the forms
// that they read, with the same runs and attacks; annotations record how, and the reader undoes it.
//
//   padding     Each state fact gets a session number, which OFMC renumbers as it likes. OFMC takes
//               the first numeral for the control point, so a 0 goes in front if that would be
//               wrong.
//               Where a role loops, counters bound it.
//   relations      OFMC 2006 knows only AVISPA's predicates, and CL-AtSe gives those a fixed
//   meaning
//               whatever the attack states say. Any other use is written as membership of a set.
//   singletons  To OFMC, a `message` variable never equals a typed constant in a condition. Such a
//               constant is first read into a variable, from a set that holds only it.
//   scaffold    Their rules need a state fact on both sides, and their intruder makes no key pair
//               of his own. Whatever mentions a scaffold atom is there for them alone.
#pragma once

#include "ifgen/instances.h"
#include "ifgen/text/print.h"

typedef struct IfFitRelation {
  Term set;
  Symbol predicate;
  uint32_t arity;
} IfFitRelation;

typedef struct IfFitSingleton {
  Term set, value, variable;
} IfFitSingleton;

typedef struct IfFit {
  uint32_t front, back; // padding: arguments after a state fact's first, and after its last
  VEC(IfFitRelation) relations;
  VEC(IfFitSingleton) singletons;
  TermVec scaffold;
  VEC(Symbol) attack_names; // what each attack state is to be called, in the order of the text
  Map chosen_types;         // untyped problems: the types of the `always_typed` variables
} IfFit;

IfProblem if_fit(const IfProblem *problem, IfFlavour flavour, IfFit *fit);
void if_unfit(IfProblem *problem, const IfFit *fit);

// The atoms that fitting adds have a serial number, which keeps them apart from the problem's own.
Term if_fit_atom(Terms *terms, TermKind kind, const char *name, const char *type, size_t index);
Term if_session_variable(Terms *terms);

// The type under which the other checkers' typed search does what ours does.
Term if_declared_type(const IfProblem *problem, const IfFit *fit, Term atom, bool always_typed);
bool if_is_numeral(const TermNode *node);

// fit_loops.c
typedef struct IfLoops {
  const IfRule *first; // that could fire too often, or NULL
  bool counted;        // counters bound them all
  uint32_t *counter;   // for each rule: which of its role's it uses, from 1; or 0
  Map counters;        // state predicate -> how many it has
} IfLoops;

IfLoops if_loops(const IfProblem *problem, const IfInstances *instances);
Term if_initial_counters(const IfProblem *problem, const IfLoops *loops, Symbol predicate);

// The argument as a rule has it on its left, `before`, or on its right.
Term if_rule_counters(Terms *terms, const IfLoops *loops, Symbol predicate, uint32_t counter,
                      bool before);

// fit_members.c. Changes the attack states, whose vectors it leaves alone. Comes first: it starts
// the scaffold.
void if_name_members(IfProblem *problem, const IfInstances *instances, IfFit *fit);

// fit_events.c. The events whose goals mean just what CL-AtSe has built in.
typedef struct IfStandardEvents {
  Map uses; // predicate and identifier -> flags
  bool none;
} IfStandardEvents;

IfStandardEvents if_standard_events(const IfProblem *problem);

// Without `events`, only the predicate and its arity count.
bool if_is_standard_fact(const IfProblem *problem, const IfStandardEvents *events, Term fact);

bool if_is_standard_predicate(const char *name);

// CL-AtSe skips just those attack states that are named as hlpsl2if would name a standard one.
Symbol if_fit_attack_name(const IfProblem *problem, const IfStandardEvents *events,
                          const IfAttackState *attack);

// fit_warnings.c. Warns of each feature on which those checkers' verdict may still differ.
void if_warn_of_peers(const IfProblem *problem, IfFlavour flavour);
