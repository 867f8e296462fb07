// From a checked role-based specification to IF, in the shape that AVISPA's translator gives it.
//
// Composition is unfolded first (scenario.c), which yields one `state_<role>` fact for each
// instance: its player, the values of its variables, and its number. Each transition then becomes
// a rule over that fact (rules.c), and each goal its attack states (goals.c).
//
// A set is an atom, and `contains(Element, Set)` facts are its elements. All sets have one type.
#pragma once

#include "hlpsl/roles/events.h"
#include "ifgen/problem.h"

// A value, and the place in the source that first wrote it.
typedef struct Binding {
  Term value;
  Span origin;
} Binding;

typedef struct Instance {
  const Role *role;
  const Binding *variables;
} Instance;

typedef VEC(Instance) Instances;

// What lowering knows of one variable of a basic role.
typedef struct Slot {
  Term type;     // in IF
  bool stored;   // it is an argument of the state fact
  bool function; // a map that some instance gives as a function
  bool table;    // a map that some instance gives as a set of pairs
} Slot;

typedef struct Layout {
  Slot *slots;
  const char *predicate;
  uint32_t instances; // the intruder's too
  uint32_t played;    // by honest agents
} Layout;

typedef struct Lowering {
  Spec *spec;
  IfProblem *problem;
  Arena *arena;
  Terms *terms;
  Events events;
  Term set_type;
  Layout *layouts;        // by Role.index
  VEC(const Role *) cast; // the basic roles that have an instance
  Instances honest;       // in the order of the source
  Instances dropped;      // those that the intruder plays
  Map taken;              // symbol_key of each name in the source
  Map sizes;              // term -> its size as a tree
  Map set_indexes;        // a set of the initial state -> its index + 1 in `sets`
  VEC(TermVec) sets;
  TermVec sets_in_rules; // those that rules name, rather than reach through a state
  Map function_results;  // applications of a function with a declared result
  Map enumerations;      // start of a written enumeration -> the set of its members
  size_t work;
  const char *unsupported; // why no goal can be decided
  bool failed;             // an error has been reported: wind down
} Lowering;

// --- values.c

void lowering_init(Lowering *lowering, Spec *spec, IfProblem *problem);

// `wish`, or a variant of it that the source does not use.
const char *lowering_name(Lowering *lowering, const char *wish);

Term lowering_type(Lowering *lowering, Term declared);

// A value in the shape of an IF type, with `leaf` making each atom of it.
typedef Term LeafMaker(void *context, Term type);
Term lowering_shaped(Lowering *lowering, Term type, LeafMaker *leaf, void *context);
Term lowering_dummy(Lowering *lowering, Term declared);

// Counts work towards a limit on the size of the whole problem. Returns `!lowering->failed`.
bool lowering_spend(Lowering *lowering, size_t work, Span span);

// `term`, or a harmless constant after reporting that it is too deep or too large.
Term lowering_bounded(Lowering *lowering, Term term, Span span);

Term lowering_contains(Lowering *lowering, Term element, Term set);
Term lowering_start(Lowering *lowering);

// An empty set of the initial state, and the elements of one; NULL for any other term.
Term lowering_new_set(Lowering *lowering);
TermVec *lowering_elements(Lowering *lowering, Term set);

// How variables and sets are read, which differs between the scenario and a transition.
typedef struct Evaluator Evaluator;
struct Evaluator {
  Lowering *lowering;
  Term (*variable)(Evaluator *self, const Node *node);
  Term (*new_set)(Evaluator *self);
  void (*change_set)(Evaluator *self, const Node *change, Term element, Term set);
  Term (*look_up)(Evaluator *self, const Node *call, Term map, Term key); // NO_TERM: no table
  size_t nesting;
};

Term roles_evaluate(Evaluator *evaluator, const Node *node);

// The children of `parent`, concatenated.
Term roles_evaluate_tuple(Evaluator *evaluator, const Node *parent);

// An event or a fact of the user's own. `instance` is the last argument of a request.
Term roles_evaluate_fact(Evaluator *evaluator, const Node *node, Term instance);

// --- The stages, in order.

void roles_unfold(Lowering *lowering);
void roles_lint_scenario(Lowering *lowering);
void roles_lay_out(Lowering *lowering);
void roles_lower_role(Lowering *lowering, const Role *role);
void roles_finish_initial_state(Lowering *lowering);
void roles_lower_goals(Lowering *lowering);

// The state fact of a role, from the value of each of its variables.
Term roles_state_fact(Lowering *lowering, const Role *role, const Term *values, Term instance);
Term roles_player(Lowering *lowering, const Role *role, const Term *values);

// The other basic role, if the scenario has just two.
const Role *roles_only_other(const Lowering *lowering, const Role *role);
