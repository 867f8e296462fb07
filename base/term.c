#include "base/term.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

void terms_init(Terms *terms, Arena *arena, Symbols *symbols) {
  *terms = (Terms){.arena = arena, .symbols = symbols};
  TermNode *any = ARENA_NEW(arena, TermNode);
  *any = (TermNode){
      .kind = TERM_CONSTANT, .ground = true, .depth = 1, .name = symbol_of(symbols, "message")};
  VEC_PUSH(arena, terms->nodes, any);
}

static uint64_t mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0xFF51AFD7ED558CCDU;
  return hash ^ (hash >> 32);
}

static uint64_t hash_node(const TermNode *node) {
  uint64_t hash = mix(mix(node->kind + 1U, symbol_key(node->name)), node->type);
  hash = mix(hash, node->serial);
  for (uint32_t i = 0; i < node->arity; i++)
    hash = mix(hash, node->args[i]);
  return hash;
}

static bool same_node(const TermNode *a, const TermNode *b) {
  return a->kind == b->kind && a->name == b->name && a->type == b->type && a->serial == b->serial &&
         a->arity == b->arity &&
         (!a->arity || memcmp(a->args, b->args, a->arity * sizeof(Term)) == 0);
}

static Term intern(Terms *terms, TermNode node) {
  uint64_t key = hash_node(&node) | 1;
  for (Term known; (known = (Term)map_get(&terms->by_hash, key)); key += 2)
    if (same_node(term_node(terms, known), &node))
      return known;
  node.ground = node.kind != TERM_VARIABLE;
  node.depth = 1;
  for (uint32_t i = 0; i < node.arity; i++) {
    const TermNode *arg = term_node(terms, node.args[i]);
    node.ground &= arg->ground;
    if (arg->depth >= node.depth)
      node.depth = arg->depth + 1;
  }
  if (node.arity)
    node.args = arena_copy(terms->arena, node.args, node.arity, sizeof(Term));
  Term term = (Term)terms->nodes.count;
  VEC_PUSH(terms->arena, terms->nodes, arena_copy(terms->arena, &node, 1, sizeof node));
  map_put(terms->arena, &terms->by_hash, key, term);
  return term;
}

Term term_atom(Terms *terms, TermKind kind, const char *name, Term type, uint32_t serial) {
  Symbol symbol = symbol_of(terms->symbols, name);
  return intern(terms, (TermNode){.kind = kind, .name = symbol, .type = type, .serial = serial});
}

Term term_variable(Terms *terms, const char *name, Term type) {
  return term_atom(terms, TERM_VARIABLE, name, type, 0);
}

Term term_constant(Terms *terms, const char *name, Term type) {
  return term_atom(terms, TERM_CONSTANT, name, type, 0);
}

Term term_number(Terms *terms, uint32_t number) {
  char digits[16];
  snprintf(digits, sizeof digits, "%u", number);
  return term_constant(terms, digits, term_type(terms, "nat"));
}

Term term_zero(Terms *terms) {
  return term_atom(terms, TERM_ZERO, "0", TYPE_ANY, 0);
}

Term term_intruder(Terms *terms) {
  return term_constant(terms, "i", term_type(terms, "agent"));
}

Term term_type(Terms *terms, const char *name) {
  return strcmp(name, "message") == 0 ? TYPE_ANY : term_constant(terms, name, TYPE_ANY);
}

Term term_inv(Terms *terms, Term key) {
  return intern(terms, (TermNode){.kind = TERM_INV, .arity = 1, .args = &key});
}

Term term_binary(Terms *terms, TermKind kind, Term left, Term right) {
  assert(term_operator_name(kind) && kind != TERM_INV);
  return intern(terms, (TermNode){.kind = kind, .arity = 2, .args = (Term[]){left, right}});
}

Term term_tuple(Terms *terms, const Term *items, size_t count) {
  assert(count > 0);
  Term tuple = items[count - 1];
  for (size_t i = count - 1; i-- > 0;)
    tuple = term_binary(terms, TERM_PAIR, items[i], tuple);
  return tuple;
}

Term term_fact(Terms *terms, const char *name, const Term *args, size_t arity) {
  return intern(terms, (TermNode){.kind = TERM_FACT,
                                  .name = symbol_of(terms->symbols, name),
                                  .arity = (uint32_t)arity,
                                  .args = arity ? args : NULL});
}

Term term_rebuild(Terms *terms, Term term, const Term *args) {
  TermNode node = *term_node(terms, term);
  if (!node.arity)
    return term;
  node.args = args;
  return intern(terms, node);
}

// Terms share subterms, so a plain walk can take exponential time. Walks remember what they have
// seen of the deeper terms; shallow ones are cheaper to visit again.
enum { SHALLOW_DEPTH = 6 };

typedef struct Walk {
  Arena scratch;
  Map seen;
} Walk;

static bool first_visit(Walk *walk, const Terms *terms, Term term) {
  if (term_node(terms, term)->depth <= SHALLOW_DEPTH)
    return true;
  if (map_has(&walk->seen, term))
    return false;
  map_put(&walk->scratch, &walk->seen, term, 0);
  return true;
}

static Term substitute(Walk *walk, Terms *terms, Term term, const Map *replacements) {
  if (term != NO_TERM && map_has(replacements, term))
    return (Term)map_get(replacements, term);
  const TermNode *node = term_node(terms, term);
  if (!node->arity)
    return term;
  if (!first_visit(walk, terms, term))
    return (Term)map_get(&walk->seen, term);
  Term few[16] = {0};
  Term *args = node->arity <= COUNT_OF(few) ? few : ARENA_ARRAY(&walk->scratch, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = substitute(walk, terms, node->args[i], replacements);
  Term result = term_rebuild(terms, term, args);
  if (node->depth > SHALLOW_DEPTH)
    map_put(&walk->scratch, &walk->seen, term, result);
  return result;
}

Term term_substitute(Terms *terms, Term term, const Map *replacements) {
  Walk walk = {0};
  Term result = substitute(&walk, terms, term, replacements);
  arena_free(&walk.scratch);
  return result;
}

static bool contains(Walk *walk, const Terms *terms, Term term, Term part) {
  if (term == part)
    return true;
  const TermNode *node = term_node(terms, term);
  if (node->depth <= term_node(terms, part)->depth || !first_visit(walk, terms, term))
    return false;
  for (uint32_t i = 0; i < node->arity; i++)
    if (contains(walk, terms, node->args[i], part))
      return true;
  return false;
}

bool term_contains(const Terms *terms, Term term, Term part) {
  Walk walk = {0};
  bool found = contains(&walk, terms, term, part);
  arena_free(&walk.scratch);
  return found;
}

void variable_set_add(const Terms *terms, Term term, VariableSet *set) {
  const TermNode *node = term_node(terms, term);
  if (node->ground || map_has(&set->seen, term))
    return;
  map_put(&set->scratch, &set->seen, term, 1);
  if (node->kind == TERM_VARIABLE)
    VEC_PUSH(terms->arena, *set->variables, term);
  for (uint32_t i = 0; i < node->arity; i++)
    variable_set_add(terms, node->args[i], set);
}

VariableSet variable_set_open(TermVec *variables) {
  VariableSet set = {.variables = variables};
  VEC_EACH (variable, *variables)
    map_put(&set.scratch, &set.seen, *variable, 1);
  return set;
}

void variable_set_close(VariableSet *set) {
  arena_free(&set->scratch);
}

void term_variables(const Terms *terms, Term term, TermVec *variables) {
  if (term_node(terms, term)->ground)
    return;
  VariableSet set = variable_set_open(variables);
  variable_set_add(terms, term, &set);
  variable_set_close(&set);
}

const char *term_operator_name(TermKind kind) {
  switch (kind) {
#define X(operator_kind, name, arity)                                                              \
  case operator_kind:                                                                              \
    return name;
    TERM_OPERATORS(X)
#undef X
  default:
    return NULL;
  }
}
