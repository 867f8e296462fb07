#include "checker/lazy/store.h"

#include <stdlib.h>

enum { FUEL_BETWEEN_CHECKS = 1 << 16, STACK_ALLOWANCE = 3 << 20 };

void store_init(Store *store, const Terms *types, const Budget *budget) {
  *store = (Store){.types = types,
                   .budget = budget,
                   .stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_ALLOWANCE};
  for (Ref reserved = NO_REF; reserved <= EMPTY_BAG; reserved++)
    STACK_PUSH(store->cells,
               (Cell){.kind = CELL_ATOM, .flags = CELL_GROUND | CELL_UNIQUE | CELL_PUBLIC});
}

void store_free(Store *store) {
  free(store->cells.items);
  free(store->bound.items);
  free(store->deferred.items);
  free(store->parts.items);
}

bool store_refuel(Store *store) {
  if (!store->halt && store->fuel >= 0)
    store->halt = "a term or a run grew too deep to follow";
  if (!store->halt)
    store->halt = budget_spent(store->budget, store->other_bytes + STACK_BYTES(store->cells));
  store->fuel = store->halt ? 0 : FUEL_BETWEEN_CHECKS;
  store->fuel_taken += FUEL_BETWEEN_CHECKS;
  return !store->halt;
}

CellKind cell_kind_for(TermKind kind) {
  static const CellKind kinds[] = {
      [TERM_PAIR] = CELL_PAIR,   [TERM_CRYPT] = CELL_CRYPT, [TERM_SCRYPT] = CELL_SCRYPT,
      [TERM_APPLY] = CELL_APPLY, [TERM_EXP] = CELL_EXP,     [TERM_XOR] = CELL_XOR,
      [TERM_INV] = CELL_INV};
  return term_operator_name(kind) ? kinds[kind] : CELL_ATOM;
}

Ref new_shape(Store *store, Term type) {
  const TermNode *node = term_node(store->types, type);
  Ref left = new_variable(store, node->args[0]);
  Ref right = node->arity > 1 ? new_variable(store, node->args[1]) : NO_REF;
  return new_cell(store, cell_kind_for(node->kind), left, right);
}

Ref new_variable(Store *store, Term type) {
  CellKind shape = cell_kind_for(term_kind(store->types, type));
  if (shape >= CELL_INV)
    return new_shape(store, type);
  Ref variable = new_cell(store, CELL_VARIABLE, NO_REF, 0);
  cell(store, variable)->type = type;
  cell(store, variable)->flags = shape == CELL_ATOM ? 0 : CELL_SHAPED;
  return variable;
}

Ref new_bag_variable(Store *store) {
  Ref bag = new_variable(store, TYPE_ANY);
  cell(store, bag)->flags = CELL_MANY;
  return bag;
}

// Removes the part that equals `term` from the range that starts at `start` and ends the stack.
static bool cancel_part(Store *store, uint32_t start, Ref term) {
  for (uint32_t i = start; i < store->parts.count; i++)
    if (same(store, store->parts.items[i], term)) {
      Ref *parts = store->parts.items;
      memmove(parts + i, parts + i + 1, (--store->parts.count - i) * sizeof(Ref));
      return true;
    }
  return false;
}

static void add_summands(Store *store, uint32_t start, Ref term) {
  term = follow(store, term);
  if (kind_of(store, term) != CELL_XOR)
    term = head(store, term);
  if (term == ZERO_REF || overrun(store))
    return;
  if (kind_of(store, term) == CELL_XOR) {
    add_summands(store, start, cell(store, term)->left);
    add_summands(store, start, cell(store, term)->right);
  } else if (!cancel_part(store, start, term)) {
    STACK_PUSH(store->parts, term);
  }
}

Parts summands(Store *store, Ref a, Ref b) {
  uint32_t start = store->parts.count;
  add_summands(store, start, a);
  add_summands(store, start, b);
  return (Parts){start, store->parts.count - start};
}

static void add_exponents(Store *store, Ref bag) {
  bag = head(store, bag);
  if (bag == EMPTY_BAG || overrun(store))
    return;
  if (kind_of(store, bag) == CELL_BAG) {
    add_exponents(store, cell(store, bag)->left);
    add_exponents(store, cell(store, bag)->right);
  } else {
    STACK_PUSH(store->parts, bag);
  }
}

Parts exponents(Store *store, Ref term, Ref *base) {
  uint32_t start = store->parts.count;
  for (term = head(store, term); kind_of(store, term) == CELL_EXP;
       term = head(store, cell(store, term)->left))
    add_exponents(store, cell(store, term)->right);
  *base = term;
  return (Parts){start, store->parts.count - start};
}

static bool is_empty_bag(Store *store, Ref bag) {
  bag = follow(store, bag);
  return bag == EMPTY_BAG || (kind_of(store, bag) == CELL_BAG && !overrun(store) &&
                              is_empty_bag(store, cell(store, bag)->left) &&
                              is_empty_bag(store, cell(store, bag)->right));
}

Ref head_modulo_equations(Store *store, Ref term) {
  Cell at = *cell(store, term);
  if ((at.flags & CELL_UNIQUE) || overrun(store))
    return term;
  if (at.kind == CELL_INV) {
    Ref key = head(store, at.left);
    return kind_of(store, key) == CELL_INV ? head(store, cell(store, key)->left) : term;
  }
  if (at.kind == CELL_EXP)
    return is_empty_bag(store, at.right) ? head(store, at.left) : term;
  Parts sum = summands(store, at.left, at.right);
  Ref result = sum.count > 1 ? term : sum.count ? part(store, sum, 0) : ZERO_REF;
  release(store, sum);
  return result;
}

static bool same_power(Store *store, Ref a, Ref b) {
  Ref base_a = NO_REF, base_b = NO_REF;
  Parts of_a = exponents(store, a, &base_a), of_b = exponents(store, b, &base_b);
  bool equal = of_a.count == of_b.count && same(store, base_a, base_b);
  for (uint32_t i = 0; equal && i < of_a.count; i++)
    equal = cancel_part(store, of_b.start, part(store, of_a, i));
  release(store, of_a);
  return equal;
}

static bool same_sum(Store *store, Ref a, Ref b) {
  Parts difference = summands(store, a, b);
  release(store, difference);
  return !difference.count;
}

bool same(Store *store, Ref a, Ref b) {
  while (a != b) {
    a = head(store, a);
    b = head(store, b);
    if (a == b)
      break;
    Cell x = *cell(store, a), y = *cell(store, b);
    if (x.kind != y.kind || x.kind < CELL_PAIR || (x.flags & y.flags & CELL_UNIQUE) ||
        overrun(store))
      return false;
    if (x.kind >= CELL_EXP)
      return x.kind == CELL_EXP ? same_power(store, a, b) : same_sum(store, a, b);
    if (!same(store, x.left, y.left))
      return false;
    a = x.right;
    b = y.right;
  }
  return true;
}

bool occurs(Store *store, Ref variable, Ref term) {
  for (;; term = cell(store, term)->right) {
    term = follow(store, term);
    const Cell *at = cell(store, term);
    if (at->kind < CELL_PAIR || (at->flags & CELL_GROUND))
      return term == variable;
    if (overrun(store) || occurs(store, variable, at->left))
      return true;
  }
}

Ref new_sum(Store *store, Parts parts, uint32_t skipped) {
  Ref sum = ZERO_REF;
  for (uint32_t i = 0; i < parts.count; i++)
    if (i != skipped)
      sum = sum == ZERO_REF ? part(store, parts, i)
                            : new_cell(store, CELL_XOR, sum, part(store, parts, i));
  return sum;
}

Ref new_power(Store *store, Ref base, Parts parts, uint32_t skipped) {
  for (uint32_t i = 0; i < parts.count; i++)
    if (i != skipped)
      base = new_cell(store, CELL_EXP, base, part(store, parts, i));
  return base;
}

Ref wildcard(Store *store, Ref term) {
  if (kind_of(store, term) == CELL_INV)
    term = head(store, cell(store, term)->left);
  return is_untyped_variable(store, term) ? term : NO_REF;
}

bool is_hollow_power(Store *store, Ref term) {
  if (kind_of(store, term) != CELL_EXP)
    return false;
  Ref base = NO_REF;
  Parts parts = exponents(store, term, &base);
  bool hollow = true;
  for (uint32_t i = 0; i < parts.count; i++)
    hollow &= has_flag(store, part(store, parts, i), CELL_MANY);
  release(store, parts);
  return hollow;
}

bool is_unsettled(Store *store, Ref term) {
  if (kind_of(store, term) == CELL_INV)
    term = head(store, cell(store, term)->left);
  return is_untyped_variable(store, term) || is_hollow_power(store, term) ||
         (kind_of(store, term) == CELL_XOR && !has_flag(store, term, CELL_GROUND));
}
