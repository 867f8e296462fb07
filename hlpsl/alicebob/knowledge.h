// What one role knows as its steps go by, modulo the equations.
//
// The role *holds* what it had at the start, created, received, or took out of what it holds. It
// *knows* what it can build from that. Knowledge only grows, and each fact carries the step that
// brought it, so questions can be asked about any step so far.
//
// Nothing is ever scanned again: a term that cannot be opened or rebuilt yet watches its missing
// parts, and is looked at when one of them arrives.
#pragma once

#include "hlpsl/alicebob/protocol.h"

// A sum that the role holds, less the operands that it knows: a row of a matrix in echelon form.
typedef struct AbRow {
  TermVec operands; // sorted; the first is no other row's first
  TermVec residues; // the unreduced sums that add up to this row
} AbRow;

typedef VEC(AbRow) AbBasis;

struct AbKnowledge {
  AbProtocol *protocol;
  uint32_t now;
  Map held, opened, buildable; // term -> 1 + step
  Map fixed;                   // the parts of the initial knowledge, whose shape the instance gives
  Map watching, watchers;      // term -> 1; term -> 1 + index in `lists`
  Map powers;                  // exponent -> 1 + index in `lists` of the held powers that have it
  VEC(TermVec) lists;
  TermVec agenda;
  Map on_agenda;
  TermVec open_sums;  // held, with two or more unknown operands
  VEC(AbBasis) bases; // one for each step
  Map residues_seen;
  bool sums_changed;
  Map opaque;      // term -> 1 while the role's state has a variable for it
  TermVec touched; // terms that the current step looked at again
};

// `role` may be NULL, for someone who only listens.
AbKnowledge *ab_knowledge_new(AbProtocol *protocol, const AbRole *role);
void ab_next_step(AbKnowledge *knowledge);

// Holds `term` from the current step on, and all that can be taken out of it.
void ab_learn(AbKnowledge *knowledge, Term term);

bool ab_holds(const AbKnowledge *knowledge, Term term, uint32_t step);
bool ab_has_opened(const AbKnowledge *knowledge, Term term, uint32_t step);
bool ab_knows(AbKnowledge *knowledge, Term term, uint32_t step);

// Whether it can put `term` together from its parts.
bool ab_can_build(AbKnowledge *knowledge, Term term, uint32_t step);

// The first of the role's steps after which it knows `term`, or 0.
uint32_t ab_first_step_knowing(const AbRole *role, Term term);

static inline uint32_t ab_last_step(const AbRole *role) {
  return (uint32_t)role->steps.count;
}

// `term` with a variable for each part that the role cannot look into.
Term ab_view(AbKnowledge *knowledge, Term term, uint32_t step);

// Adds what the current step has revealed about the variables of earlier views.
void ab_refine(AbKnowledge *knowledge, AbStep *step);

// For the files that implement the above.

// What the role can raise to `exponents`, which it knows, to get `power`; NO_TERM if nothing.
Term ab_power_root(AbKnowledge *knowledge, Arena *scratch, Term power, uint32_t step,
                   TermVec *exponents);

// Splits `sum` into operands that the role knows and residues that it holds, if it can.
bool ab_split_sum(AbKnowledge *knowledge, Arena *scratch, Term sum, uint32_t step, TermVec *known,
                  TermVec *residues);
void ab_examine_sum(AbKnowledge *knowledge, Term sum);
void ab_solve_sums(AbKnowledge *knowledge);

void ab_hold(AbKnowledge *knowledge, Term term);
void ab_watch(AbKnowledge *knowledge, Term term);
void ab_wake(AbKnowledge *knowledge, Term part);
