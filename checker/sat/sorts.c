#include "checker/sat/sorts.h"

static const uint32_t WILDCARD_SERIALS = 1U << 31;

Term inverse_of(Terms *terms, Term term) {
  return term_kind(terms, term) == TERM_INV ? term_arg(terms, term, 0) : term_inv(terms, term);
}

static const TermNode *without_inverse(const Terms *terms, Term term) {
  return term_node(terms, term_kind(terms, term) == TERM_INV ? term_arg(terms, term, 0) : term);
}

bool is_compound_type(const Terms *terms, Term type) {
  return term_operator_name(term_kind(terms, type));
}

// `set` and `set(agent)` are one type.
static bool same_type(const Terms *terms, Term left, Term right) {
  Symbol name = term_node(terms, left)->name;
  return left == right || (name && name == term_node(terms, right)->name);
}

Term sorts_declare_shape(Sorts *sorts, Symbol name, Term type, bool wildcard) {
  Terms *terms = sorts->work->terms;
  const TermNode *shape = term_node(terms, type);
  if (shape->kind == TERM_EXP || shape->kind == TERM_XOR)
    sorts->work->incomplete = gap_of_equation(shape->kind);
  Term first = sorts_declare(sorts, name, shape->args[0], wildcard);
  if (shape->kind == TERM_INV)
    return inverse_of(terms, first);
  Term second = sorts_declare(sorts, name, shape->args[1], wildcard);
  return term_binary(terms, shape->kind, first, second);
}

Term sorts_declare(Sorts *sorts, Symbol name, Term type, bool wildcard) {
  Terms *terms = sorts->work->terms;
  Arena *arena = sorts->work->arena;
  if (wildcard)
    return term_atom(terms, TERM_VARIABLE, name, type, WILDCARD_SERIALS + sorts->wildcards++);
  if (term_kind(terms, type) == TERM_INV) // its shape is flexible, so it cannot be a value
    return sorts_declare_shape(sorts, name, type, false);
  Term shape =
      is_compound_type(terms, type) ? sorts_declare_shape(sorts, name, type, false) : NO_TERM;
  uint32_t serial = (uint32_t)sorts->variables.count + 1;
  Variable *variable = ARENA_NEW(arena, Variable);
  variable->term = term_atom(terms, TERM_VARIABLE, name, shape ? TYPE_ANY : type, serial);
  variable->shape = shape;
  VEC_PUSH(arena, variable->values, term_atom(terms, TERM_INVENTED, name, type, serial));
  if (shape)
    VEC_PUSH(arena, variable->values, shape);
  VEC_PUSH(arena, sorts->variables, variable);
  return variable->term;
}

Term sorts_type_of(const Sorts *sorts, Term variable) {
  return term_node(sorts->work->terms, variable_of(sorts, variable)->values.items[0])->type;
}

bool is_wildcard(const Terms *terms, Term term) {
  const TermNode *node = without_inverse(terms, term);
  return node->kind == TERM_VARIABLE && node->serial >= WILDCARD_SERIALS;
}

bool is_flexible(const Terms *terms, Term term) {
  return without_inverse(terms, term)->kind == TERM_VARIABLE;
}

Variable *variable_of(const Sorts *sorts, Term flexible) {
  return sorts->variables.items[without_inverse(sorts->work->terms, flexible)->serial - 1];
}

Term flexible_with(Terms *terms, Term flexible, Term value) {
  return term_kind(terms, flexible) == TERM_INV ? inverse_of(terms, value) : value;
}

bool type_admits(const Terms *terms, Term type, Term value) {
  const TermNode *node = term_node(terms, value);
  return type == TYPE_ANY || (!node->arity && same_type(terms, node->type, type));
}

bool same_head(const TermNode *left, const TermNode *right) {
  return left->kind == right->kind && left->arity == right->arity && left->name == right->name &&
         left->type == right->type && left->serial == right->serial;
}

static bool is_open_type(const Terms *terms, Term type) {
  return type == TYPE_ANY || is_compound_type(terms, type);
}

static bool flexible_is_compatible(const Terms *terms, Term flexible, Term other) {
  Term type = without_inverse(terms, flexible)->type;
  const TermNode *core = without_inverse(terms, other);
  if (is_open_type(terms, type) || (core->kind == TERM_VARIABLE && is_open_type(terms, core->type)))
    return true;
  return (term_kind(terms, flexible) == TERM_INV) == (term_kind(terms, other) == TERM_INV) &&
         !core->arity && same_type(terms, core->type, type);
}

bool sorts_compatible(Sorts *sorts, Term left, Term right) {
  enum { SHALLOW_DEPTH = 6 }; // terms share subterms, so deep ones must be remembered
  const Terms *terms = sorts->work->terms;
  if (left == right)
    return true;
  if (is_flexible(terms, left))
    return flexible_is_compatible(terms, left, right);
  if (is_flexible(terms, right))
    return flexible_is_compatible(terms, right, left);
  const TermNode *a = term_node(terms, left), *b = term_node(terms, right);
  if ((a->ground && b->ground) || !same_head(a, b))
    return false;
  bool deep = a->depth > SHALLOW_DEPTH && b->depth > SHALLOW_DEPTH, compatible = true;
  if (deep && map_has(&sorts->compatible, key_of_two(left, right)))
    return map_get(&sorts->compatible, key_of_two(left, right));
  for (uint32_t i = 0; i < a->arity && compatible; i++)
    compatible = sorts_compatible(sorts, a->args[i], b->args[i]);
  if (deep)
    map_put(sorts->work->arena, &sorts->compatible, key_of_two(left, right), compatible);
  return compatible;
}

// Equations are kept with a bare variable on the left, where there is one.
static void enqueue(Sorts *sorts, Term left, Term right) {
  Terms *terms = sorts->work->terms;
  bool left_flexible = is_flexible(terms, left), right_flexible = is_flexible(terms, right);
  bool swap = left_flexible == right_flexible ? left > right : right_flexible;
  Equation equation = {swap ? right : left, swap ? left : right};
  if ((left_flexible || right_flexible) && term_kind(terms, equation.left) == TERM_INV)
    equation = (Equation){inverse_of(terms, equation.left), inverse_of(terms, equation.right)};
  uint64_t key = key_of_two(equation.left, equation.right);
  if (left == right || map_has(&sorts->equated, key) || !sorts_compatible(sorts, left, right))
    return;
  map_put(sorts->work->arena, &sorts->equated, key, 1);
  VEC_PUSH(sorts->work->arena, sorts->pending, equation);
}

// Variables that stay free and equal need only one invented value between them: that of the first
// with a type, or else of the first.
static bool may_borrow(const TermNode *variable, const TermNode *invented) {
  if ((variable->type == TYPE_ANY) != (invented->type == TYPE_ANY))
    return variable->type == TYPE_ANY;
  return invented->serial < variable->serial;
}

static void add_value(Sorts *sorts, Variable *variable, Term value) {
  const Terms *terms = sorts->work->terms;
  const TermNode *core = without_inverse(terms, value);
  if (core->kind == TERM_INVENTED && !may_borrow(term_node(terms, variable->term), core))
    return;
  if (!core->ground && term_contains(terms, value, variable->term))
    return;
  if (variable->shape && !type_admits(terms, sorts_type_of(sorts, variable->term), value)) {
    enqueue(sorts, variable->shape, value);
    return;
  }
  VEC_EACH (link, variable->links)
    enqueue(sorts, *link, value);
  if (core->arity)
    VEC_EACH (other, variable->values)
      if (term_kind(terms, *other) == term_kind(terms, value))
        enqueue(sorts, *other, value);
  VEC_PUSH(sorts->work->arena, variable->values, value);
}

static void add_link(Sorts *sorts, Variable *variable, Term link) {
  VEC_PUSH(sorts->work->arena, variable->links, link);
  VEC_EACH (value, variable->values)
    enqueue(sorts, link, *value);
}

static void settle(Sorts *sorts, Equation equation) {
  Terms *terms = sorts->work->terms;
  const TermNode *left = term_node(terms, equation.left);
  if (left->kind != TERM_VARIABLE) {
    for (uint32_t i = 0; i < left->arity; i++)
      enqueue(sorts, left->args[i], term_arg(terms, equation.right, i));
    return;
  }
  Variable *variable = variable_of(sorts, equation.left);
  if (!is_flexible(terms, equation.right)) {
    add_value(sorts, variable, equation.right);
  } else if (variable != variable_of(sorts, equation.right)) {
    add_link(sorts, variable, equation.right);
    add_link(sorts, variable_of(sorts, equation.right),
             flexible_with(terms, equation.right, equation.left));
  }
}

void sorts_equate(Sorts *sorts, Term left, Term right) {
  enqueue(sorts, left, right);
  while (sorts->pending.count && !work_tick(sorts->work))
    settle(sorts, sorts->pending.items[--sorts->pending.count]);
}

bool sorts_spread_inversion(Sorts *sorts) {
  bool spread = false;
  VEC_EACH (variable, sorts->variables)
    VEC_EACH (link, (*variable)->links)
      if (!(*variable)->inverts &&
          (term_kind(sorts->work->terms, *link) == TERM_INV || variable_of(sorts, *link)->inverts))
        (*variable)->inverts = spread = true;
  return spread;
}
