// The long-term values of Alice&Bob HLPSL under symbolic sessions, where no instance names them.
//
// A key becomes a function of the agents who hold it: Kas is sk(A,S). Kbs is sk(B,S) with the same
// function, so that an agent has one key for the server in whichever role it acts.
#include "hlpsl/alicebob/knowledge.h"
#include "ifgen/alicebob/lowering.h"

#include <stdlib.h>

typedef struct Family {
  const char *name;
  TermVec functions;
  Map used; // a tuple of holders -> how many keys of theirs have a function
} Family;

// Trusted roles come last, so that their keys line up whatever the order of declaration.
static int by_rank(const void *left, const void *right) {
  const AbRole *a = *(AbRole *const *)left, *b = *(AbRole *const *)right;
  if (a->name->constant != b->name->constant)
    return a->name->constant - b->name->constant;
  return (a->index > b->index) - (a->index < b->index);
}

static TermVec holders_of(AbLowering *lowering, const AbName *name) {
  bool paired = name->type == AB_PUBLIC_KEY;
  AbRoles all = paired ? name->owners : name->holders, roles = {0};
  VEC_EACH (role, all)
    if (paired || ab_holds((*role)->knowledge, name->term, 0))
      VEC_PUSH(lowering->arena, roles, *role);
  if (roles.count)
    qsort(roles.items, roles.count, sizeof(AbRole *), by_rank);
  TermVec agents = {0};
  VEC_EACH (role, roles) {
    const AbName *holder = (*role)->name;
    Term agent = holder->constant ? ab_default_value(lowering, holder) : holder->term;
    if (!agents.count || VEC_LAST(agents) != agent)
      VEC_PUSH(lowering->arena, agents, agent);
  }
  return agents;
}

static Term next_function(AbLowering *lowering, Family *family, Term holders) {
  uint64_t used = map_get(&family->used, holders);
  map_put(lowering->arena, &family->used, holders, used + 1);
  if (used == family->functions.count)
    VEC_PUSH(lowering->arena, family->functions,
             ab_new_constant(lowering, family->name, "hash_func"));
  return family->functions.items[used];
}

static Term shape_of(Terms *terms, Term value) {
  const TermNode *node = term_node(terms, value);
  if (!node->arity)
    return node->type;
  Term left = shape_of(terms, node->args[0]);
  return term_binary(terms, node->kind, left, shape_of(terms, node->args[1]));
}

static void set_function_value(AbLowering *lowering, const AbName *name, Family *family,
                               const TermVec *holders) {
  Terms *terms = lowering->terms;
  Term tuple = term_tuple(terms, holders->items, holders->count);
  Term function = next_function(lowering, family, tuple);
  Term value = term_binary(terms, TERM_APPLY, function, tuple);
  map_put(lowering->arena, &lowering->values, name->term, value);
  if (term_node(terms, name->term)->type != TYPE_ANY)
    map_put(lowering->arena, &lowering->retyped, name->term,
            term_variable(terms, name->name, shape_of(terms, value)));
  if (name->type == AB_PUBLIC_KEY)
    ab_tell_intruder(lowering, function);
  if (name->type == AB_SYMMETRIC_KEY && holders->count == 2 &&
      term_kind(terms, holders->items[1]) == TERM_VARIABLE)
    map_put(lowering->arena, &lowering->reversed_values, name->term,
            term_binary(terms, TERM_APPLY, function,
                        ab_pair(lowering, holders->items[1], holders->items[0])));
}

static void set_constant_value(AbLowering *lowering, const AbName *name) {
  Terms *terms = lowering->terms;
  Term value = ab_default_value(lowering, name);
  map_put(lowering->arena, &lowering->values, name->term, value);
  if (name->public || name->given || name->type == AB_PUBLIC_KEY)
    ab_tell_intruder(lowering, value);
  if (name->type == AB_TABLE)
    ab_tell_intruder(lowering,
                     term_inv(terms, term_binary(terms, TERM_APPLY, value, term_intruder(terms))));
}

// Two trusted roles have no order but that of their declarations, so their key must not line up
// with any other.
static bool joins_servers(const AbLowering *lowering, const TermVec *holders) {
  return holders->count > 1 &&
         term_kind(lowering->terms, holders->items[holders->count - 2]) != TERM_VARIABLE;
}

void ab_find_symbolic_values(AbLowering *lowering) {
  Family shared = {.name = "sk"}, paired = {.name = "pk"};
  VEC_EACH (entry, lowering->protocol->names) {
    const AbName *name = *entry;
    if (term_kind(lowering->terms, name->term) != TERM_VARIABLE || ab_is_fresh(name) ||
        (name->role && !name->constant))
      continue;
    bool global =
        ab_is_global(name) || name->generator || (name->given && name->type != AB_PUBLIC_KEY);
    TermVec holders = global ? (TermVec){0} : holders_of(lowering, name);
    Family own = {.name = ab_lower_case(lowering->protocol, name->name)};
    Family *family = name->type == AB_PUBLIC_KEY ? &paired
                     : name->type == AB_SYMMETRIC_KEY && !joins_servers(lowering, &holders)
                         ? &shared
                         : &own;
    if (holders.count)
      set_function_value(lowering, name, family, &holders);
    else
      set_constant_value(lowering, name);
  }
}
