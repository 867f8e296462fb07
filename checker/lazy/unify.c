#include "checker/lazy/unify.h"

static CellKind shape_of(const Store *store, Ref variable) {
  return cell_kind_for(term_kind(store->types, cell(store, variable)->type));
}

static bool variable_may_take(Store *store, Ref variable, Ref term) {
  const Cell *of = cell(store, variable), *at = cell(store, term);
  if (of->type == TYPE_ANY)
    return true;
  if (at->kind == CELL_ATOM)
    return at->type == of->type;
  if (at->kind == CELL_VARIABLE)
    return at->type == of->type || at->type == TYPE_ANY || (at->flags & of->flags & CELL_SHAPED);
  if (at->kind >= CELL_INV)
    return is_unsettled(store, term);
  return (of->flags & CELL_SHAPED) && shape_of(store, variable) == at->kind;
}

static bool each_may_be_among(Store *store, Parts some, Parts all) {
  bool found = true;
  for (uint32_t i = 0; found && i < some.count; i++) {
    found = has_flag(store, part(store, some, i), CELL_MANY);
    for (uint32_t j = 0; !found && j < all.count; j++)
      found = may_unify(store, part(store, some, i), part(store, all, j));
  }
  return found;
}

static bool powers_may_fit(Store *store, Ref lower, Ref higher, bool exactly) {
  Ref base_a = NO_REF, base_b = NO_REF;
  Parts of_a = exponents(store, lower, &base_a), of_b = exponents(store, higher, &base_b);
  bool open_a = is_unsettled(store, base_a), open_b = is_unsettled(store, base_b);
  bool fits = (open_b || each_may_be_among(store, of_a, of_b)) &&
              (open_a || !exactly || each_may_be_among(store, of_b, of_a)) &&
              (open_a || open_b || may_unify(store, base_a, base_b));
  release(store, of_a);
  return fits;
}

bool may_give(Store *store, Ref term, Ref wanted) {
  if (kind_of(store, term) == CELL_EXP && kind_of(store, wanted) == CELL_EXP)
    return powers_may_fit(store, term, wanted, false);
  return may_unify(store, term, wanted);
}

// Without a summand that can become anything, each must cancel with another.
static bool sums_may_unify(Store *store, Ref a, Ref b) {
  Parts sum = summands(store, a, b);
  bool open = false, paired = sum.count % 2 == 0;
  for (uint32_t i = 0; i < sum.count; i++)
    open |= is_unsettled(store, part(store, sum, i));
  for (uint32_t i = 0; !open && paired && i < sum.count; i++) {
    paired = false;
    for (uint32_t j = 0; !paired && j < sum.count; j++)
      paired = i != j && may_unify(store, part(store, sum, i), part(store, sum, j));
  }
  release(store, sum);
  return open || paired;
}

static bool may_unify_modulo_equations(Store *store, Ref a, Ref b) {
  CellKind x = kind_of(store, a), y = kind_of(store, b);
  if (x == CELL_XOR || y == CELL_XOR)
    return sums_may_unify(store, a, b);
  if (x == CELL_EXP || y == CELL_EXP)
    return powers_may_fit(store, a, b, true);
  if (x == y)
    return may_unify(store, cell(store, a)->left, cell(store, b)->left);
  return is_unsettled(store, x == CELL_INV ? a : b);
}

bool may_unify(Store *store, Ref a, Ref b) {
  while (a != b) {
    a = head(store, a);
    b = head(store, b);
    if (a == b)
      break;
    const Cell *x = cell(store, a), *y = cell(store, b);
    if (x->flags & y->flags & CELL_UNIQUE)
      return false;
    if (x->kind == CELL_VARIABLE)
      return variable_may_take(store, a, b);
    if (y->kind == CELL_VARIABLE)
      return variable_may_take(store, b, a);
    if (overrun(store))
      return false;
    if (x->kind >= CELL_INV || y->kind >= CELL_INV)
      return may_unify_modulo_equations(store, a, b);
    if (x->kind != y->kind || x->kind == CELL_ATOM || !may_unify(store, x->left, y->left))
      return false;
    a = x->right;
    b = y->right;
  }
  return true;
}

bool occurs_only_in_sums(Store *store, Ref variable, Ref term) {
  term = follow(store, term);
  Cell at = *cell(store, term);
  if (at.kind < CELL_PAIR || at.kind == CELL_XOR || (at.flags & CELL_GROUND))
    return term != variable;
  return !overrun(store) && occurs_only_in_sums(store, variable, at.left) &&
         occurs_only_in_sums(store, variable, at.right);
}

static bool defer(Store *store, Ref a, Ref b) {
  if (!may_unify(store, a, b))
    return false;
  STACK_PUSH(store->deferred, (Equation){a, b});
  return true;
}

// inv(K) = T is K = inv(T).
static bool unify_inverse(Store *store, Ref inverse, Ref term) {
  return unify(store, cell(store, inverse)->left, new_cell(store, CELL_INV, term, NO_REF));
}

static bool bind_untyped(Store *store, Ref variable, Ref term) {
  if (!occurs(store, variable, term)) {
    bind(store, variable, term);
    return true;
  }
  return (is_hollow_power(store, term) || occurs_only_in_sums(store, variable, term)) &&
         defer(store, variable, term);
}

static bool bind_typed(Store *store, Ref variable, Ref term) {
  if (!variable_may_take(store, variable, term))
    return false;
  CellKind kind = kind_of(store, term);
  if (kind >= CELL_INV)
    return kind == CELL_INV ? unify_inverse(store, term, variable) : defer(store, variable, term);
  if (kind < CELL_PAIR && cell(store, term)->type == cell(store, variable)->type) {
    bind(store, variable, term);
    return true;
  }
  bind(store, variable, new_shape(store, cell(store, variable)->type));
  return unify(store, variable, term);
}

// The less constrained variable gives way, else the younger one.
static bool binds_first(const Store *store, Ref a, Ref b) {
  if (kind_of(store, a) != CELL_VARIABLE || kind_of(store, b) != CELL_VARIABLE)
    return kind_of(store, a) == CELL_VARIABLE;
  bool open_a = is_untyped_variable(store, a), open_b = is_untyped_variable(store, b);
  return open_a == open_b ? a > b : open_a;
}

static bool unify_modulo_equations(Store *store, Ref a, Ref b) {
  CellKind x = kind_of(store, a), y = kind_of(store, b);
  if (x == CELL_INV && y == CELL_INV)
    return unify(store, cell(store, a)->left, cell(store, b)->left);
  if (x == CELL_XOR || y == CELL_XOR || (x != CELL_INV && y != CELL_INV))
    return defer(store, a, b);
  Ref inverse = x == CELL_INV ? a : b, other = x == CELL_INV ? b : a;
  if (is_hollow_power(store, other))
    return defer(store, a, b);
  return is_unsettled(store, inverse) && unify_inverse(store, inverse, other);
}

bool unify(Store *store, Ref a, Ref b) {
  while (a != b) {
    a = head(store, a);
    b = head(store, b);
    if (a == b)
      break;
    Cell x = *cell(store, a), y = *cell(store, b);
    if ((x.flags & y.flags & CELL_UNIQUE) || overrun(store))
      return false;
    if (x.kind == CELL_VARIABLE || y.kind == CELL_VARIABLE) {
      Ref variable = binds_first(store, a, b) ? a : b, term = variable == a ? b : a;
      return is_untyped_variable(store, variable) ? bind_untyped(store, variable, term)
                                                  : bind_typed(store, variable, term);
    }
    if (x.kind >= CELL_INV || y.kind >= CELL_INV)
      return unify_modulo_equations(store, a, b);
    if (x.kind != y.kind || x.kind == CELL_ATOM || !unify(store, x.left, y.left))
      return false;
    a = x.right;
    b = y.right;
  }
  return true;
}

static bool has_type(Store *store, Ref term, Term type) {
  term = head(store, term);
  Cell at = *cell(store, term);
  if (type == TYPE_ANY || at.kind < CELL_PAIR)
    return type == TYPE_ANY || at.type == type;
  const TermNode *shape = term_node(store->types, type);
  return cell_kind_for(shape->kind) == at.kind && has_type(store, at.left, shape->args[0]) &&
         (shape->arity < 2 || has_type(store, at.right, shape->args[1]));
}

static bool has_universal(Store *store, Ref term) {
  Cell at = *cell(store, follow(store, term));
  if (at.kind < CELL_PAIR || (at.flags & CELL_GROUND) || overrun(store))
    return at.flags & CELL_UNIVERSAL;
  return has_universal(store, at.left) || has_universal(store, at.right);
}

static bool bind_universal(Store *store, Ref variable, Ref term) {
  if (!has_type(store, term, cell(store, variable)->type) || occurs(store, variable, term))
    return false;
  bind(store, variable, term);
  return true;
}

// Equations with a universal variable inside a power or a sum are kept for last, when the rest of
// the match may have given it a value.
static bool match(Store *store, Ref a, Ref b) {
  while (a != b) {
    a = head(store, a);
    b = head(store, b);
    if (a == b)
      break;
    Cell x = *cell(store, a), y = *cell(store, b);
    if ((x.flags | y.flags) & CELL_UNIVERSAL)
      return ((x.flags & CELL_UNIVERSAL) && bind_universal(store, a, b)) ||
             ((y.flags & CELL_UNIVERSAL) && bind_universal(store, b, a));
    if (x.kind >= CELL_EXP || y.kind >= CELL_EXP)
      return defer(store, a, b);
    if (x.kind != y.kind && (x.kind == CELL_INV || y.kind == CELL_INV)) {
      Ref key = head(store, x.kind == CELL_INV ? x.left : y.left);
      return has_flag(store, key, CELL_UNIVERSAL) &&
             bind_universal(store, key, new_cell(store, CELL_INV, x.kind == CELL_INV ? b : a, 0));
    }
    if (x.kind != y.kind || x.kind < CELL_PAIR || (x.flags & y.flags & CELL_UNIQUE) ||
        overrun(store) || !match(store, x.left, y.left))
      return false;
    a = x.right;
    b = y.right;
  }
  return true;
}

bool must_match(Store *store, Ref a, Ref b) {
  uint32_t bound = store->bound.count, deferred = store->deferred.count, cells = store->cells.count;
  bool matched = match(store, a, b), unsure = false;
  for (uint32_t i = deferred; matched && i < store->deferred.count; i++) {
    Equation left_over = store->deferred.items[i];
    if (has_universal(store, left_over.left) || has_universal(store, left_over.right))
      unsure = true;
    else
      matched = same(store, left_over.left, left_over.right);
  }
  if (matched && unsure)
    store->gap = GAP_ALGEBRA;
  unbind_to(store, bound);
  store->deferred.count = deferred;
  store->cells.count = cells;
  return matched;
}
