#include "hlpsl/alicebob/algebra.h"

#include <stdlib.h>

Term ab_inverse(Terms *terms, Term key) {
  return term_kind(terms, key) == TERM_INV ? term_arg(terms, key, 0) : term_inv(terms, key);
}

Term ab_opening_key(Terms *terms, Term term) {
  TermKind kind = term_kind(terms, term);
  if (kind != TERM_CRYPT && kind != TERM_SCRYPT)
    return NO_TERM;
  Term key = term_arg(terms, term, 0);
  return kind == TERM_CRYPT ? ab_inverse(terms, key) : key;
}

static Term unfold(const Terms *terms, Arena *arena, TermKind kind, Term term, TermVec *rest) {
  if (term_kind(terms, term) != kind)
    return term;
  Term first = unfold(terms, arena, kind, term_arg(terms, term, 0), rest);
  VEC_PUSH(arena, *rest, term_arg(terms, term, 1));
  return first;
}

Term ab_exponents(const Terms *terms, Arena *arena, Term power, TermVec *exponents) {
  return unfold(terms, arena, TERM_EXP, power, exponents);
}

static void add_operands(const Terms *terms, Arena *arena, Term sum, TermVec *operands) {
  const TermNode *node = term_node(terms, sum);
  if (node->kind == TERM_XOR) {
    add_operands(terms, arena, node->args[0], operands);
    add_operands(terms, arena, node->args[1], operands);
  } else if (node->kind != TERM_ZERO) {
    VEC_PUSH(arena, *operands, sum);
  }
}

TermVec ab_operands(const Terms *terms, Arena *arena, Term sum) {
  TermVec operands = {0};
  add_operands(terms, arena, sum, &operands);
  return operands;
}

Term ab_fold(Terms *terms, TermKind kind, Term first, const TermVec *rest) {
  VEC_EACH (next, *rest)
    first = first ? term_binary(terms, kind, first, *next) : *next;
  return first ? first : term_zero(terms);
}

TermVec ab_cancel(Arena *arena, const TermVec *left, const TermVec *right) {
  TermVec kept = {0};
  size_t l = 0, r = 0;
  while (l < left->count || r < right->count) {
    if (r == right->count || (l < left->count && left->items[l] < right->items[r]))
      VEC_PUSH(arena, kept, left->items[l++]);
    else if (l == left->count || right->items[r] < left->items[l])
      VEC_PUSH(arena, kept, right->items[r++]);
    else
      l++, r++;
  }
  return kept;
}

static int by_handle(const void *left, const void *right) {
  Term a = *(const Term *)left, b = *(const Term *)right;
  return (a > b) - (a < b);
}

static void sort(TermVec *terms) {
  if (terms->count)
    qsort(terms->items, terms->count, sizeof(Term), by_handle);
}

static Term normal_power(const AbProtocol *protocol, Arena *scratch, Term power) {
  TermVec exponents = {0};
  Term base = ab_normal(protocol, ab_exponents(protocol->terms, scratch, power, &exponents));
  VEC_EACH (exponent, exponents)
    *exponent = ab_normal(protocol, *exponent);
  base = ab_exponents(protocol->terms, scratch, base, &exponents);
  sort(&exponents);
  return ab_fold(protocol->terms, TERM_EXP, base, &exponents);
}

static Term normal_sum(const AbProtocol *protocol, Arena *scratch, Term sum) {
  TermVec written = ab_operands(protocol->terms, scratch, sum), all = {0}, kept = {0};
  VEC_EACH (operand, written)
    add_operands(protocol->terms, scratch, ab_normal(protocol, *operand), &all);
  sort(&all);
  VEC_EACH (operand, all) {
    if (kept.count && VEC_LAST(kept) == *operand)
      kept.count--;
    else
      VEC_PUSH(scratch, kept, *operand);
  }
  return ab_fold(protocol->terms, TERM_XOR, NO_TERM, &kept);
}

Term ab_normal(const AbProtocol *protocol, Term term) {
  const TermNode *node = term_node(protocol->terms, term);
  if (node->kind == TERM_EXP || node->kind == TERM_XOR) {
    Arena scratch = {0};
    term = (node->kind == TERM_EXP ? normal_power : normal_sum)(protocol, &scratch, term);
    arena_free(&scratch);
    return term;
  }
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = ab_normal(protocol, node->args[i]);
  if (node->kind == TERM_INV)
    return ab_inverse(protocol->terms, args[0]);
  const AbName *tag = node->kind == TERM_APPLY ? ab_name_of(protocol, args[0]) : NULL;
  if (tag && tag->type == AB_FORMAT)
    return term_binary(protocol->terms, TERM_PAIR, args[0], args[1]);
  return term_rebuild(protocol->terms, term, args);
}
