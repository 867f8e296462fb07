#include "checker/ground/algebra.h"

#include "checker/ground/replay.h"

// Longer sums are split in halves, so that their depth stays small.
enum { LONGEST_CHAIN = 64 };

Term algebra_inverse(Algebra *algebra, Term key) {
  Terms *terms = algebra->terms;
  return term_kind(terms, key) == TERM_INV ? term_arg(terms, key, 0) : term_inv(terms, key);
}

void xor_operands(const Terms *terms, Term sum, Arena *arena, TermVec *operands) {
  for (; term_kind(terms, sum) == TERM_XOR; sum = term_arg(terms, sum, 1))
    xor_operands(terms, term_arg(terms, sum, 0), arena, operands);
  if (term_kind(terms, sum) != TERM_ZERO)
    VEC_PUSH(arena, *operands, sum);
}

static Term sum_of(Terms *terms, const Term *operands, size_t count) {
  if (count <= 1)
    return count ? operands[0] : term_zero(terms);
  size_t split = count > LONGEST_CHAIN ? count / 2 : 1;
  Term left = sum_of(terms, operands, split);
  return term_binary(terms, TERM_XOR, left, sum_of(terms, operands + split, count - split));
}

Term algebra_xor(Algebra *algebra, Term left, Term right) {
  Arena scratch = {0};
  Term few[3][16];
  TermVec a = {few[0], 0, 16}, b = {few[1], 0, 16}, merged = {few[2], 0, 16};
  xor_operands(algebra->terms, left, &scratch, &a);
  xor_operands(algebra->terms, right, &scratch, &b);
  for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
    if (j == b.count || (i < a.count && a.items[i] < b.items[j]))
      VEC_PUSH(&scratch, merged, a.items[i++]);
    else if (i == a.count || b.items[j] < a.items[i])
      VEC_PUSH(&scratch, merged, b.items[j++]);
    else
      i++, j++;
  }
  Term sum = sum_of(algebra->terms, merged.items, merged.count);
  arena_free(&scratch);
  return sum;
}

Term algebra_power(Algebra *algebra, Term base, Term exponent) {
  Terms *terms = algebra->terms;
  if (term_kind(terms, base) != TERM_EXP || term_arg(terms, base, 1) <= exponent)
    return term_binary(terms, TERM_EXP, base, exponent);
  Term inner = algebra_power(algebra, term_arg(terms, base, 0), exponent);
  return term_binary(terms, TERM_EXP, inner, term_arg(terms, base, 1));
}

Term power_exponents(const Terms *terms, Term power, Arena *arena, TermVec *exponents) {
  if (term_kind(terms, power) != TERM_EXP)
    return power;
  Term base = power_exponents(terms, term_arg(terms, power, 0), arena, exponents);
  VEC_PUSH(arena, *exponents, term_arg(terms, power, 1));
  return base;
}

Term algebra_root(Algebra *algebra, Term power, Term exponent) {
  Terms *terms = algebra->terms;
  if (term_kind(terms, power) != TERM_EXP)
    return NO_TERM;
  if (term_arg(terms, power, 1) == exponent)
    return term_arg(terms, power, 0);
  Term inner = algebra_root(algebra, term_arg(terms, power, 0), exponent);
  return inner ? term_binary(terms, TERM_EXP, inner, term_arg(terms, power, 1)) : NO_TERM;
}

Term algebra_rebuild(Algebra *algebra, Term term, const Term *args) {
  switch (term_kind(algebra->terms, term)) {
  case TERM_INV:
    return algebra_inverse(algebra, args[0]);
  case TERM_XOR:
    return algebra_xor(algebra, args[0], args[1]);
  case TERM_EXP:
    return algebra_power(algebra, args[0], args[1]);
  default:
    return term_rebuild(algebra->terms, term, args);
  }
}

Term algebra_normal(Algebra *algebra, Term term) {
  const TermNode *node = term_node(algebra->terms, term);
  if (!node->arity)
    return term;
  Term normal = (Term)map_get(&algebra->normal_forms, term);
  if (normal)
    return normal;
  Term two[2] = {0};
  Term *args = node->arity <= 2 ? two : ARENA_ARRAY(algebra->arena, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = algebra_normal(algebra, node->args[i]);
  normal = algebra_rebuild(algebra, term, args);
  map_put(algebra->arena, &algebra->normal_forms, term, normal);
  return normal;
}

Term normal_form(Terms *terms, Term term) {
  Arena scratch = {0};
  Term normal = algebra_normal(&(Algebra){.terms = terms, .arena = &scratch}, term);
  arena_free(&scratch);
  return normal;
}

// Any exponent may be the one that was applied last.
static bool has_power_type(Algebra *algebra, Term power, const TermNode *type) {
  const Terms *terms = algebra->terms;
  for (Term rest = power; term_kind(terms, rest) == TERM_EXP; rest = term_arg(terms, rest, 0)) {
    Term exponent = term_arg(terms, rest, 1);
    if (algebra_has_type(algebra, exponent, type->args[1]) &&
        algebra_has_type(algebra, algebra_root(algebra, power, exponent), type->args[0]))
      return true;
  }
  return false;
}

// Operands cancel, so the order and number of those that remain say nothing.
static bool has_sum_type(Algebra *algebra, Term sum, const TermNode *type) {
  const TermNode *node = term_node(algebra->terms, sum);
  if (node->kind == TERM_XOR)
    return has_sum_type(algebra, node->args[0], type) && has_sum_type(algebra, node->args[1], type);
  return node->kind == TERM_ZERO || algebra_has_type(algebra, sum, type->args[0]) ||
         algebra_has_type(algebra, sum, type->args[1]);
}

bool algebra_has_type(Algebra *algebra, Term term, Term type) {
  const TermNode *node = term_node(algebra->terms, term), *shape = term_node(algebra->terms, type);
  if (type == TYPE_ANY || (!node->arity && node->type == type))
    return true;
  switch (shape->kind) {
  case TERM_INV:
    return algebra_has_type(algebra, algebra_inverse(algebra, term), shape->args[0]);
  case TERM_EXP:
    return has_power_type(algebra, term, shape);
  case TERM_XOR:
    return has_sum_type(algebra, term, shape);
  case TERM_CONSTANT:
  case TERM_FACT: // `set` and `set(agent)` are one type
    return !node->arity && term_node(algebra->terms, node->type)->name == shape->name;
  default:
    return node->kind == shape->kind && algebra_has_type(algebra, node->args[0], shape->args[0]) &&
           algebra_has_type(algebra, node->args[1], shape->args[1]);
  }
}
