#include "checker/lazy/equations.h"

#include "checker/lazy/unify.h"

static Ref pair(Store *store, Ref left, Ref right) {
  return new_cell(store, CELL_PAIR, left, right);
}

static void offer_both(Store *store, Options *options, Equation first, Equation second) {
  Ref left = pair(store, first.left, second.left);
  offer_refinement(options, left, pair(store, first.right, second.right), NO_REF);
}

uint32_t free_summand(Store *store, Parts sum) {
  uint32_t best = sum.count;
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref variable = wildcard(store, part(store, sum, i));
    for (uint32_t j = 0; variable && j < sum.count; j++)
      if (j != i && occurs(store, variable, part(store, sum, j)))
        variable = NO_REF;
    // A variable that nobody waits on can be replaced without waking a need.
    if (variable && (best == sum.count || !cell(store, variable)->note))
      best = i;
  }
  return best;
}

// A variable cannot absorb a summand that holds it outside any sum: that one is the larger.
static bool holds_every_variable(Store *store, Parts sum, uint32_t index) {
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref variable = wildcard(store, part(store, sum, i));
    if (variable && (i == index || occurs_only_in_sums(store, variable, part(store, sum, index))))
      return false;
  }
  return true;
}

Ref hidden_sum(Store *store, Ref summand) {
  Ref base = NO_REF;
  if (!is_hollow_power(store, summand))
    return NO_REF;
  release(store, exponents(store, summand, &base));
  return is_unsettled(store, base) || kind_of(store, base) == CELL_XOR ? base : NO_REF;
}

bool offer_power_split(Store *store, Parts sum, Ref rest, Options *options) {
  for (uint32_t i = 0; i < sum.count; i++) {
    if (!hidden_sum(store, part(store, sum, i)))
      continue;
    Ref base = NO_REF;
    Parts bags = exponents(store, part(store, sum, i), &base);
    Ref bag = part(store, bags, 0);
    release(store, bags);
    Ref exponent = new_variable(store, TYPE_ANY);
    Ref filled = new_cell(store, CELL_BAG, exponent, new_bag_variable(store));
    Equation again = {rest ? ZERO_REF : new_sum(store, sum, ALL_PARTS), ZERO_REF};
    offer_both(store, options, (Equation){bag, EMPTY_BAG}, again);
    VEC_LAST(*options).rest = rest;
    offer_both(store, options, (Equation){bag, filled}, again);
    VEC_LAST(*options).rest = rest;
    return true;
  }
  return false;
}

uint32_t unabsorbable_summand(Store *store, Parts sum) {
  bool has_variable = false;
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    has_variable |= wildcard(store, summand) != NO_REF;
    if (kind_of(store, summand) == CELL_INV && is_unsettled(store, summand) &&
        !wildcard(store, summand))
      store->gap = GAP_ALGEBRA;
  }
  for (uint32_t i = 0; has_variable && i < sum.count; i++)
    if (holds_every_variable(store, sum, i))
      return i;
  if (has_variable)
    store->gap = GAP_ALGEBRA;
  return sum.count;
}

// The term without the summands that cancel, which may be all that hides a variable in it.
static Ref reduced(Store *store, Ref term) {
  term = head(store, term);
  Cell at = *cell(store, term);
  if (at.kind < CELL_PAIR || (at.flags & CELL_GROUND) || overrun(store))
    return term;
  if (at.kind != CELL_XOR) {
    Ref left = reduced(store, at.left);
    return new_cell(store, (CellKind)at.kind, left, reduced(store, at.right));
  }
  Parts sum = summands(store, term, ZERO_REF);
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = reduced(store, part(store, sum, i));
    store->parts.items[sum.start + i] = summand;
  }
  term = new_sum(store, sum, ALL_PARTS);
  release(store, sum);
  return term;
}

// Looks for a sum inside `term` that holds `variable` and another, free one. Renaming that one
// takes `variable` out of the sum and loses no solution.
static Equation loosening(Store *store, Ref variable, Ref term) {
  term = head(store, term);
  Cell at = *cell(store, term);
  Equation found = {0};
  if (at.kind < CELL_PAIR || !occurs(store, variable, term) || overrun(store))
    return found;
  if (at.kind == CELL_XOR) {
    Parts sum = summands(store, term, ZERO_REF);
    for (uint32_t i = 0; i < sum.count && !found.left; i++) {
      Ref other = wildcard(store, part(store, sum, i)), rest = new_sum(store, sum, i);
      if (other && other != variable && !occurs(store, other, rest))
        found = (Equation){part(store, sum, i),
                           new_cell(store, CELL_XOR, new_variable(store, TYPE_ANY), rest)};
    }
    release(store, sum);
  }
  if (!found.left)
    found = loosening(store, variable, at.left);
  return found.left ? found : loosening(store, variable, at.right);
}

static bool offer_loosening(Store *store, Parts sum, Options *options) {
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref variable = wildcard(store, part(store, sum, i));
    for (uint32_t j = 0; variable && j < sum.count; j++) {
      Ref other = part(store, sum, j);
      if (j == i || !occurs_only_in_sums(store, variable, other))
        continue;
      Equation renaming = loosening(store, variable, other);
      if (renaming.left) {
        offer_both(store, options, renaming, (Equation){new_sum(store, sum, ALL_PARTS), ZERO_REF});
        return true;
      }
    }
  }
  return false;
}

static void offer_cancellations(Store *store, Parts sum, Options *options) {
  uint32_t pivot = unabsorbable_summand(store, sum);
  if (pivot == sum.count)
    pivot = 0;
  Equation again = {new_sum(store, sum, ALL_PARTS), ZERO_REF};
  for (uint32_t i = 0; i < sum.count; i++) {
    Equation cancel = {part(store, sum, pivot), part(store, sum, i)};
    if (i != pivot && !wildcard(store, cancel.left) && !wildcard(store, cancel.right) &&
        may_unify(store, cancel.left, cancel.right))
      offer_both(store, options, cancel, again);
  }
  // A hollow power over zero is the one summand that can vanish alone.
  Ref alone = part(store, sum, pivot);
  if (is_hollow_power(store, alone) && may_unify(store, alone, ZERO_REF))
    offer_both(store, options, (Equation){alone, ZERO_REF}, again);
}

static void offer_sum_equation(Store *store, Ref left, Ref right, Options *options) {
  left = reduced(store, left);
  Parts sum = summands(store, left, reduced(store, right));
  uint32_t index = free_summand(store, sum);
  if (index < sum.count) {
    Ref summand = part(store, sum, index), rest = new_sum(store, sum, index);
    if (kind_of(store, summand) == CELL_INV)
      rest = new_cell(store, CELL_INV, rest, NO_REF);
    offer_refinement(options, wildcard(store, summand), rest, NO_REF);
  } else if (!sum.count) {
    offer_refinement(options, ZERO_REF, ZERO_REF, NO_REF);
  } else if (!offer_power_split(store, sum, NO_REF, options) &&
             !offer_loosening(store, sum, options)) {
    offer_cancellations(store, sum, options);
  }
  release(store, sum);
}

typedef struct Power {
  Ref base;
  Parts exponents;
  bool open; // the base may hold more exponents
} Power;

static void remove_part(Store *store, Parts *parts, uint32_t index) {
  store->parts.items[parts->start + index] = part(store, *parts, --parts->count);
}

static void cancel_common(Store *store, Parts *a, Parts *b) {
  for (uint32_t i = a->count; i-- > 0;)
    for (uint32_t j = 0; j < b->count; j++)
      if (same(store, part(store, *a, i), part(store, *b, j))) {
        remove_part(store, a, i);
        remove_part(store, b, j);
        break;
      }
}

static uint32_t single_exponent(const Store *store, Parts exponents) {
  uint32_t index = 0;
  while (index < exponents.count && has_flag(store, part(store, exponents, index), CELL_MANY))
    index++;
  return index;
}

// One exponent of `from` is an exponent of `to`, or lies in one of its bags or in its base.
static void offer_placements(Store *store, Power from, uint32_t index, Power to, Options *options) {
  Ref exponent = part(store, from.exponents, index);
  Ref without = new_power(store, from.base, from.exponents, index);
  for (uint32_t i = 0; i < to.exponents.count; i++) {
    Ref other = part(store, to.exponents, i), rest = new_power(store, to.base, to.exponents, i);
    if (has_flag(store, other, CELL_MANY)) {
      Ref more = new_bag_variable(store);
      offer_both(store, options, (Equation){other, new_cell(store, CELL_BAG, exponent, more)},
                 (Equation){without, new_cell(store, CELL_EXP, rest, more)});
    } else if (may_unify(store, exponent, other)) {
      offer_both(store, options, (Equation){exponent, other}, (Equation){without, rest});
    }
  }
  if (to.open) {
    Ref lower = new_variable(store, TYPE_ANY);
    Equation raised = {to.base, new_cell(store, CELL_EXP, lower, exponent)};
    offer_both(store, options, raised,
               (Equation){without, new_power(store, lower, to.exponents, ALL_PARTS)});
  }
}

static bool repeats_a_bag(const Store *store, Parts bags) {
  for (uint32_t i = 0; i < bags.count; i++)
    for (uint32_t j = 0; j < i; j++)
      if (part(store, bags, i) == part(store, bags, j))
        return true;
  return false;
}

// Only bags are left. Each bag or open base of one side shares a new bag with each of the other.
static void offer_shared_bags(Store *store, Power a, Power b, Options *options) {
  if (repeats_a_bag(store, a.exponents) || repeats_a_bag(store, b.exponents))
    store->gap = GAP_ALGEBRA;
  uint32_t rows = a.exponents.count, columns = b.exponents.count;
  Parts shares = {store->parts.count, rows + columns + 2};
  for (uint32_t i = 0; i < shares.count; i++)
    STACK_PUSH(store->parts, EMPTY_BAG);
  for (uint32_t i = 0; i < rows + a.open; i++)
    for (uint32_t j = 0; j < columns + b.open && (i < rows || j < columns); j++) {
      Ref shared = new_bag_variable(store), *all = &store->parts.items[shares.start];
      all[i] = new_cell(store, CELL_BAG, shared, all[i]);
      all[rows + 1 + j] = new_cell(store, CELL_BAG, shared, all[rows + 1 + j]);
    }
  Ref root = new_variable(store, TYPE_ANY), left = pair(store, a.base, b.base);
  Ref raised = new_cell(store, CELL_EXP, root, part(store, shares, rows));
  Ref right =
      pair(store, raised, new_cell(store, CELL_EXP, root, part(store, shares, shares.count - 1)));
  for (uint32_t i = 0; i < rows + columns; i++) {
    left = pair(store, i < rows ? part(store, a.exponents, i) : part(store, b.exponents, i - rows),
                left);
    right = pair(store, part(store, shares, i + (i >= rows)), right);
  }
  offer_refinement(options, left, right, NO_REF);
}

static void offer_power_equation(Store *store, Ref left, Ref right, Options *options) {
  Power a = {0}, b = {0};
  a.exponents = exponents(store, left, &a.base);
  b.exponents = exponents(store, right, &b.base);
  cancel_common(store, &a.exponents, &b.exponents);
  if (!same(store, a.base, b.base)) {
    a.open = is_unsettled(store, a.base);
    b.open = is_unsettled(store, b.base);
  }
  uint32_t in_a = single_exponent(store, a.exponents), in_b = single_exponent(store, b.exponents);
  if (!a.exponents.count && !b.exponents.count) {
    offer_refinement(options, a.base, b.base, NO_REF);
  } else if (in_a < a.exponents.count) {
    offer_placements(store, a, in_a, b, options);
  } else if (in_b < b.exponents.count) {
    offer_placements(store, b, in_b, a, options);
  } else {
    offer_shared_bags(store, a, b, options);
  }
  release(store, a.exponents);
}

static bool is_cyclic(Store *store, Ref variable, Ref term) {
  return kind_of(store, variable) == CELL_VARIABLE && occurs(store, variable, term) &&
         occurs_only_in_sums(store, variable, term);
}

static bool is_inverted_sum(Store *store, Ref term) {
  return kind_of(store, term) == CELL_INV &&
         kind_of(store, head(store, cell(store, term)->left)) == CELL_XOR;
}

static void offer_inverse_equation(Store *store, Ref left, Ref right, Options *options) {
  left = new_cell(store, CELL_INV, left, NO_REF);
  offer_sum_equation(store, left, new_cell(store, CELL_INV, right, NO_REF), options);
}

void offer_equation_options(Store *store, Ref left, Ref right, Options *options) {
  left = head(store, left);
  right = head(store, right);
  CellKind a = kind_of(store, left), b = kind_of(store, right);
  bool cyclic = is_cyclic(store, left, right) || is_cyclic(store, right, left);
  if (a == CELL_XOR || b == CELL_XOR || cyclic)
    offer_sum_equation(store, left, right, options);
  else if (is_inverted_sum(store, left) || is_inverted_sum(store, right))
    offer_inverse_equation(store, left, right, options);
  else if (a == CELL_EXP || b == CELL_EXP)
    offer_power_equation(store, left, right, options);
  else
    offer_refinement(options, left, right, NO_REF);
}
