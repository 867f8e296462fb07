#include "checker/ground/match.h"

enum {
  SHALLOW_DEPTH = 10, // deeper terms may share so many parts that a plain walk never ends
  MAX_MATCHES = 5000, // of one pattern and one term; the exponents of a power permute
};

const Link *link_new(Arena *arena, Term left, Term right, const Link *next) {
  Link *link = ARENA_NEW(arena, Link);
  *link = (Link){left, right, next};
  return link;
}

Term match_value(Match match, Term variable) {
  for (const Link *link = match.bindings; link; link = link->next)
    if (link->left == variable)
      return link->right;
  return NO_TERM;
}

Match match_bind(Matcher *matcher, Match match, Term variable, Term value) {
  match.bindings = link_new(matcher->arena, variable, value, match.bindings);
  return match;
}

static Term apply_deep(Matcher *matcher, Match match, Term pattern) {
  Arena scratch = {0};
  Map values = {0};
  for (const Link *link = match.bindings; link; link = link->next)
    map_put(&scratch, &values, link->left, link->right);
  Term term = term_substitute(matcher->algebra->terms, pattern, &values);
  matcher->work += values.count + term_node(matcher->algebra->terms, pattern)->depth;
  arena_free(&scratch);
  return algebra_normal(matcher->algebra, term);
}

Term match_apply(Matcher *matcher, Match match, Term pattern) {
  const TermNode *node = term_node(matcher->algebra->terms, pattern);
  matcher->work++;
  if (node->ground)
    return algebra_normal(matcher->algebra, pattern);
  if (node->kind == TERM_VARIABLE) {
    Term value = match_value(match, pattern);
    return value ? value : pattern;
  }
  if (node->depth > SHALLOW_DEPTH)
    return apply_deep(matcher, match, pattern);
  Term few[24] = {0};
  Term *args = node->arity <= COUNT_OF(few) ? few : ARENA_ARRAY(matcher->arena, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = match_apply(matcher, match, node->args[i]);
  return algebra_rebuild(matcher->algebra, pattern, args);
}

Term first_variable(const Terms *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  if (node->kind == TERM_VARIABLE)
    return term;
  for (uint32_t i = 0; i < node->arity; i++)
    if (!term_node(terms, node->args[i])->ground)
      return first_variable(terms, node->args[i]);
  return NO_TERM;
}

static void postpone(Matcher *matcher, Match match, Term left, Term right, Matches *out) {
  match.postponed = link_new(matcher->arena, left, right, match.postponed);
  VEC_PUSH(matcher->arena, *out, match);
}

static bool same_head(const TermNode *a, const TermNode *b) {
  return a->kind == b->kind && a->name == b->name && a->arity == b->arity;
}

typedef void Solver(Matcher *matcher, Match match, Term left, Term right, Matches *out);

static void solve_pairwise(Matcher *matcher, Solver *solve, Match match, const Term *left,
                           const Term *right, size_t count, Matches *out) {
  Match first[2][1] = {{match}};
  Matches current = {first[0], 1, 1}, next = {first[1], 0, 1};
  for (size_t i = 0; i < count && current.count; i++) {
    next.count = 0;
    VEC_EACH (partial, current)
      solve(matcher, *partial, left[i], right[i], &next);
    Matches used = current;
    current = next;
    next = used;
  }
  VEC_EACH (complete, current)
    VEC_PUSH(matcher->arena, *out, *complete);
}

static void match_variable(Matcher *matcher, Match match, Term variable, Term value, Matches *out) {
  Term bound = match_value(match, variable);
  Term type = matcher->typed ? term_node(matcher->algebra->terms, variable)->type : TYPE_ANY;
  if (bound == value)
    VEC_PUSH(matcher->arena, *out, match);
  else if (!bound && algebra_has_type(matcher->algebra, value, type))
    VEC_PUSH(matcher->arena, *out, match_bind(matcher, match, variable, value));
}

// The pattern's last exponent may be any of the value's.
static void match_power(Matcher *matcher, Match match, const TermNode *pattern, Term value,
                        Matches *out) {
  const Terms *terms = matcher->algebra->terms;
  uint64_t give_up = matcher->work + (uint64_t)MAX_MATCHES * SHALLOW_DEPTH;
  Term previous = NO_TERM;
  for (Term rest = value; term_kind(terms, rest) == TERM_EXP; rest = term_arg(terms, rest, 0)) {
    Term exponent = term_arg(terms, rest, 1);
    if (exponent == previous)
      continue;
    if (out->count > MAX_MATCHES || matcher->work > give_up) {
      matcher->incomplete = true;
      return;
    }
    previous = exponent;
    Term parts[] = {exponent, algebra_root(matcher->algebra, value, exponent)};
    solve_pairwise(matcher, match_term, match, (Term[]){pattern->args[1], pattern->args[0]}, parts,
                   2, out);
  }
}

// Moves the ground operands of `sum` over to `value`, and lists the others.
static TermVec open_operands(Matcher *matcher, Term sum, Term *value) {
  const Terms *terms = matcher->algebra->terms;
  TermVec operands = {0}, open = {0};
  xor_operands(terms, sum, matcher->arena, &operands);
  VEC_EACH (operand, operands)
    if (term_node(terms, *operand)->ground)
      *value = algebra_xor(matcher->algebra, *value, *operand);
    else
      VEC_PUSH(matcher->arena, open, *operand);
  matcher->work += operands.count;
  return open;
}

static void match_sum(Matcher *matcher, Match match, Term pattern, Term value, Matches *out) {
  Term sum = match_apply(matcher, match, pattern), rest = value;
  TermVec open = open_operands(matcher, sum, &rest);
  if (open.count > 1)
    postpone(matcher, match, sum, value, out);
  else if (open.count)
    match_term(matcher, match, open.items[0], rest, out);
  else if (sum == value)
    VEC_PUSH(matcher->arena, *out, match);
}

void match_term(Matcher *matcher, Match match, Term pattern, Term value, Matches *out) {
  const Terms *terms = matcher->algebra->terms;
  if (term_node(terms, pattern)->depth > SHALLOW_DEPTH)
    pattern = match_apply(matcher, match, pattern);
  const TermNode *node = term_node(terms, pattern), *target = term_node(terms, value);
  matcher->work++;
  if (node->ground) {
    if (algebra_normal(matcher->algebra, pattern) == value)
      VEC_PUSH(matcher->arena, *out, match);
  } else if (node->kind == TERM_VARIABLE) {
    match_variable(matcher, match, pattern, value, out);
  } else if (node->kind == TERM_INV) {
    match_term(matcher, match, node->args[0], algebra_inverse(matcher->algebra, value), out);
  } else if (node->kind == TERM_XOR) {
    match_sum(matcher, match, pattern, value, out);
  } else if (node->kind == TERM_EXP) {
    match_power(matcher, match, node, value, out);
  } else if (same_head(node, target)) {
    solve_pairwise(matcher, match_term, match, node->args, target->args, node->arity, out);
  }
}

// Whether no value of its variables changes the head of the term or the order of its arguments.
static bool is_rigid(const TermNode *node) {
  return node->kind != TERM_VARIABLE && node->kind != TERM_INV && node->kind != TERM_XOR &&
         node->kind != TERM_EXP;
}

bool could_be_equal(const Terms *terms, Term left, Term right) {
  const TermNode *a = term_node(terms, left), *b = term_node(terms, right);
  if (!is_rigid(a) || !is_rigid(b))
    return true;
  if (!a->arity || !same_head(a, b))
    return left == right;
  for (uint32_t i = 0; i < a->arity; i++)
    if (term_node(terms, a->args[i])->depth <= SHALLOW_DEPTH &&
        !could_be_equal(terms, a->args[i], b->args[i]))
      return false;
  return true;
}

void match_equation(Matcher *matcher, Match match, Term left, Term right, Matches *out) {
  const Terms *terms = matcher->algebra->terms;
  left = match_apply(matcher, match, left);
  right = match_apply(matcher, match, right);
  const TermNode *a = term_node(terms, left), *b = term_node(terms, right);
  if (left == right)
    VEC_PUSH(matcher->arena, *out, match);
  else if (b->ground)
    match_term(matcher, match, left, right, out);
  else if (a->ground)
    match_term(matcher, match, right, left, out);
  else if (!is_rigid(a) || !is_rigid(b) || a->depth > SHALLOW_DEPTH)
    postpone(matcher, match, left, right, out);
  else if (same_head(a, b))
    solve_pairwise(matcher, match_equation, match, a->args, b->args, a->arity, out);
}

void match_settle(Matcher *matcher, Match match, Matches *out) {
  TermVec left = {0}, right = {0};
  for (const Link *link = match.postponed; link; link = link->next) {
    VEC_PUSH(matcher->arena, left, link->left);
    VEC_PUSH(matcher->arena, right, link->right);
  }
  Match first[1];
  Matches solved = {first, 0, 1};
  solve_pairwise(matcher, match_equation, (Match){.bindings = match.bindings}, left.items,
                 right.items, left.count, &solved);
  VEC_EACH (next, solved)
    if (next->postponed && next->bindings != match.bindings)
      match_settle(matcher, *next, out);
    else
      VEC_PUSH(matcher->arena, *out, *next);
}

// Lets one unknown operand of a postponed XOR be one operand of the value, all of it, or none.
static Matches guess_operand(Matcher *matcher, Match match) {
  const Terms *terms = matcher->algebra->terms;
  Matches guesses = {0};
  const Link *equation = match.postponed;
  while (equation && !term_node(terms, equation->right)->ground)
    equation = equation->next;
  if (!equation)
    return guesses;
  Term value = equation->right;
  TermVec open = open_operands(matcher, equation->left, &value), parts = {0};
  xor_operands(terms, value, matcher->arena, &parts);
  if (parts.count > 1)
    VEC_PUSH(matcher->arena, parts, value);
  VEC_PUSH(matcher->arena, parts, term_zero(matcher->algebra->terms));
  // The greatest operand is no part of another, so it tells the most.
  VEC_EACH (part, parts)
    if (open.count)
      match_term(matcher, match, VEC_LAST(open), *part, &guesses);
  return guesses;
}

static void finish(Matcher *matcher, Match match, uint64_t give_up, Matches *out) {
  Matches settled = {0};
  match_settle(matcher, match, &settled);
  VEC_EACH (next, settled) {
    if (!next->postponed) {
      VEC_PUSH(matcher->arena, *out, *next);
      continue;
    }
    matcher->incomplete = true;
    Matches guesses = guess_operand(matcher, *next);
    VEC_EACH (guess, guesses)
      if (guess->bindings != next->bindings && matcher->work < give_up)
        finish(matcher, *guess, give_up, out);
  }
}

void match_finish(Matcher *matcher, Match match, Matches *out) {
  if (match.postponed)
    finish(matcher, match, matcher->work + MAX_MATCHES, out);
  else
    VEC_PUSH(matcher->arena, *out, match);
}

Assignment match_assignment(const Matcher *matcher, Match match, TermVec variables) {
  Assignment assignment = {.variables = variables};
  VEC_EACH (variable, variables)
    VEC_PUSH(matcher->algebra->terms->arena, assignment.values, match_value(match, *variable));
  return assignment;
}
