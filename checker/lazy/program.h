// An IF problem compiled for the lazy engine. Each role instance is unfolded into the tree of its
// runs, with state facts matched away and variables of its own in every step. A run uses a step at
// most once, so the search never renames or copies a term.
#pragma once

#include "checker/engine.h"
#include "checker/lazy/store.h"

// Steps 0 and 1 are the initial state: its ground part, then the part with variables.
enum { GROUND_START, OPEN_START, NO_INSTANCE = INT32_MAX };

// A fact other than a state fact or `iknows`.
typedef struct Fact {
  uint32_t predicate;
  Ref arguments; // a tuple
} Fact;

typedef VEC(Fact) FactVec;

typedef struct Condition {
  IfRelation relation;
  Ref left, right;
} Condition;

typedef struct Step {
  uint32_t rule, instance;
  uint32_t parent;          // OPEN_START for the first step of a run
  uint32_t last_descendant; // steps are numbered in preorder
  VEC(Condition) conditions;
  RefVec receives, sends;
  FactVec reads, deletes, absent, produces;
  RefVec values; // of the rule's variables
} Step;

// An encryption or sum that hides a part of a message. Layer 0 stands for none.
typedef struct Layer {
  Ref term;
  Ref summand; // the one that is wanted, in a sum
  uint32_t outer;
  Ref lock;     // what the intruder needs to get through
  uint32_t aid; // see Want; the lock then has that node's term added
} Layer;

Layer new_layer(Store *store, Ref term, Ref summand, uint32_t outer);

// A part of a sent message that may be new to the intruder.
typedef struct Sighting {
  Ref term;
  uint32_t instance, step, layer;
} Sighting;

typedef struct Instance {
  uint32_t first_step, end_step;
  uint32_t twin; // the nearest earlier instance that is the same up to names, or NO_INSTANCE
} Instance;

// What can be taken from a variable's value, if the intruder could not derive it at step `home`.
typedef struct Cargo {
  bool bounded; // by `terms`
  uint32_t home;
  RefVec terms;
} Cargo;

typedef struct FactUse {
  uint32_t step;
  Ref arguments;
} FactUse;

typedef struct Predicate {
  VEC(FactUse) producers, deleters;
} Predicate;

// The steps that stand for a goal's patterns. They belong to no instance.
typedef struct GoalSteps {
  uint32_t first_attack, first_test, end;
} GoalSteps;

typedef struct Program {
  const IfProblem *problem;
  uint32_t reductions_off;
  Arena arena;
  Store store;
  Map origins;          // atom or variable -> its term in the problem
  Map equational_types; // types built by inv, exp or xor that some variable has, or holds
  VEC(Step) steps;
  VEC(Instance) instances; // the first is the initial state
  VEC(Predicate) predicates;
  VEC(Sighting) sources;
  VEC(Layer) layers;
  GoalSteps *goals;
  Cargo *cargo; // for each cell, or NULL
  bool has_sums;
  bool has_open_sums; // with a summand that can become any term
  const char *gap;    // why the program may have fewer runs than the problem
} Program;

// Check `program->store.halt` afterwards.
void program_build(Program *program, const IfProblem *problem, const SearchOptions *options,
                   const Budget *budget);
void program_free(Program *program);

static inline bool reduces(const Program *program, Reduction reduction) {
  return !(program->reductions_off & (1U << reduction));
}

// The passes of program_build, in order.
void unfold_steps(Program *program);
void find_twins(Program *program);
void find_sources(Program *program);
void find_cargo(Program *program);

// Calls `visit` on each term that can flow into a variable, and with `tests`, on those that are
// only compared too.
typedef void TermVisitor(void *context, Ref term);
void step_visit_terms(const Step *step, bool tests, TermVisitor *visit, void *context);
