#include "checker/lazy/sums.h"

#include "checker/lazy/equations.h"
#include "checker/lazy/needs.h"
#include "checker/lazy/probe.h"
#include "checker/lazy/unify.h"

bool is_open_sum(Store *store, Ref term) {
  Parts sum = summands(store, term, ZERO_REF);
  bool open = free_summand(store, sum) < sum.count;
  release(store, sum);
  return open;
}

// X + rest is renamed Z. This loses nothing, but it only makes progress if X is not needed earlier.
static void offer_renaming(Plan *plan, Want want, Parts sum, uint32_t index, Options *options) {
  Store *store = &plan->store;
  Ref summand = part(store, sum, index);
  uint32_t at = kind_of(store, summand) == CELL_VARIABLE ? cell(store, summand)->note : 0;
  for (; at; at = plan->waiters.items[at - 1].previous) {
    Node other = plan->waiters.items[at - 1].node;
    if (!is_before(plan, want.node, other)) {
      offer_order(plan, options, other, want.node);
      offer_order(plan, options, want.node, other);
      return;
    }
  }
  Ref renamed = new_variable(store, TYPE_ANY);
  offer_refinement(options, summand, new_cell(store, CELL_XOR, renamed, new_sum(store, sum, index)),
                   renamed);
}

static uint32_t choose_pivot(Plan *plan, Want want, Parts sum, Ref focus) {
  Store *store = &plan->store;
  uint32_t forced = unabsorbable_summand(store, sum);
  if (forced < sum.count)
    return forced;
  for (uint32_t i = 0; i < sum.count; i++)
    if (summand_standing(plan, part(store, sum, i), want.node) >= STANDING_HARD)
      return i;
  for (uint32_t i = 0; focus && i < sum.count; i++)
    if (occurs(store, focus, part(store, sum, i)))
      return i;
  return 0;
}

void offer_sum_options(Plan *plan, Want want, Ref focus, Options *options) {
  Store *store = &plan->store;
  Parts sum = summands(store, want.term, ZERO_REF);
  uint32_t index = free_summand(store, sum);
  if (index < sum.count) {
    offer_renaming(plan, want, sum, index, options);
  } else if (sum.count && !offer_power_split(store, sum, want.term, options)) {
    index = choose_pivot(plan, want, sum, focus);
    want.pivot = part(store, sum, index);
    for (uint32_t i = 0; i < sum.count; i++)
      if (i != index && may_unify(store, want.pivot, part(store, sum, i)))
        offer_refinement(options, want.pivot, part(store, sum, i), want.term);
    offer_sources(plan, want, options);
    offer_refinement(options, ZERO_REF, ZERO_REF,
                     new_cell(store, CELL_PAIR, want.pivot, new_sum(store, sum, index)));
  }
  release(store, sum);
}
