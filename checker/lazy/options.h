// The ways to do one task of a plan. The ways of a task cover every run that the plan covers.
#pragma once

#include "checker/lazy/plan.h"

typedef enum OptionKind {
  OPTION_BUILD,   // compose the needed term
  OPTION_TAKE,    // the wanted term is `term`, under `layer` in what `step` sends
  OPTION_DIG,     // it is somewhere in `term`, whose shape is not known yet
  OPTION_FLATTEN, // `term` is a hollow power that equals its base `other`; dig there
  OPTION_ADD,     // add the sum `term` to the wanted one, so that `other` cancels the pivot
  OPTION_DETOUR,  // take `term`, as an aid to getting the wanted term out of another sum
  OPTION_REFINE,  // unify `term` and `other`; a need is replaced by one for `rest`
  OPTION_ORDER,   // put node `term` before node `other`, and keep the task
  OPTION_DIFFER,  // keep the task's two facts apart
  OPTION_SUPPORT, // `step` makes the demanded fact as `term`
  OPTION_RETRACT, // `step` deletes the unwanted fact as `term` in time
  OPTION_APPEND,  // forward only: `step` comes next
} OptionKind;

typedef struct Option {
  OptionKind kind;
  uint32_t step, layer;
  Ref term, other;
  Ref rest; // with an option on a sum that comes from a message: the pivot
  Node aid; // what is left of the want's
} Option;

typedef STACK(Option) Options;

static inline void offer_refinement(Options *options, Ref term, Ref other, Ref rest) {
  STACK_PUSH(*options, (Option){.kind = OPTION_REFINE, .term = term, .other = other, .rest = rest});
}

static inline void offer_order(Plan *plan, Options *options, Node first, Node second) {
  if (!is_at_or_before(plan, second, first))
    STACK_PUSH(*options, (Option){.kind = OPTION_ORDER, .term = first, .other = second});
}
