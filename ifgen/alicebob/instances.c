// The initial state for the file's own session instances.
#include "ifgen/alicebob/lowering.h"

#include <string.h>

static Term new_value(AbLowering *lowering, const AbName *name) {
  AbProtocol *protocol = lowering->protocol;
  Term type = term_node(lowering->terms, name->term)->type;
  Symbol lower = symbol_of(protocol->unit->symbols, ab_lower_case(protocol, name->name));
  Term namesake = (Term)map_get(&protocol->values, symbol_key(lower));
  if (name->role && namesake && namesake != term_intruder(lowering->terms) &&
      term_node(lowering->terms, namesake)->type == type)
    return namesake;
  bool own = lower == name->name && !namesake && strcmp(lower, "i") != 0 &&
             !map_has(&lowering->defaults, name->term);
  return term_constant(lowering->terms, own ? lower : ab_unused_name(protocol, lower), type);
}

Term ab_default_value(AbLowering *lowering, const AbName *name) {
  if (!map_has(&lowering->defaults, name->term))
    map_put(lowering->arena, &lowering->defaults, name->term, new_value(lowering, name));
  return (Term)map_get(&lowering->defaults, name->term);
}

// A key that two instances shared by default could reach the intruder through one of them.
static Term unbound_value(AbLowering *lowering, const AbName *name) {
  bool shared = name->role || ab_is_global(name) || !map_has(&lowering->defaults, name->term);
  return shared ? ab_default_value(lowering, name) : new_value(lowering, name);
}

static Term ab_instance_value(AbLowering *lowering, AbInstance *instance, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  if (node->kind != TERM_VARIABLE) {
    Term args[2] = {0};
    for (uint32_t i = 0; i < node->arity; i++)
      args[i] = ab_instance_value(lowering, instance, node->args[i]);
    return term_rebuild(lowering->terms, term, args);
  }
  Term agent = (Term)map_get(&lowering->names_bound, term);
  const AbName *name =
      agent ? ab_name_of(lowering->protocol, agent) : ab_find_name(lowering->protocol, node->name);
  if (!map_has(&instance->values, name->term))
    map_put(lowering->arena, &instance->values, name->term, unbound_value(lowering, name));
  return (Term)map_get(&instance->values, name->term);
}

static void add_role_instance(AbLowering *lowering, AbInstance *instance, const AbPlan *plan) {
  if (ab_instance_value(lowering, instance, plan->actor) == term_intruder(lowering->terms)) {
    VEC_EACH (term, plan->role->initial)
      ab_tell_intruder(lowering, ab_instance_value(lowering, instance, *term));
    VEC_EACH (name, plan->role->taken)
      ab_tell_intruder(lowering, ab_instance_value(lowering, instance, *name));
  } else if (plan->step_count) {
    Term *values = ARENA_ARRAY(lowering->arena, Term, plan->parameters.count);
    for (size_t i = 0; i < plan->parameters.count; i++)
      values[i] = ab_instance_value(lowering, instance, plan->parameters.items[i]);
    VEC_PUSH(lowering->arena, lowering->problem->initial.facts,
             ab_first_state(lowering, plan, values, ab_next_session(lowering), false));
  }
}

// What the intruder gets from every instance, whoever plays in it.
static TermVec common_knowledge(AbLowering *lowering) {
  Terms *terms = lowering->terms;
  TermVec common = {0};
  VEC_EACH (term, lowering->protocol->intruder_knowledge) {
    if (term_node(terms, *term)->ground)
      ab_tell_intruder(lowering, *term);
    else
      VEC_PUSH(lowering->arena, common, *term);
  }
  VEC_EACH (entry, lowering->protocol->names) {
    const AbName *name = *entry;
    if (name->public && !term_node(terms, name->term)->ground)
      VEC_PUSH(lowering->arena, common, name->term);
    if (name->type == AB_TABLE && !ab_is_fresh(name))
      VEC_PUSH(lowering->arena, common,
               term_inv(terms, term_binary(terms, TERM_APPLY, name->term, term_intruder(terms))));
  }
  return common;
}

void ab_add_instances(AbLowering *lowering) {
  AbProtocol *protocol = lowering->protocol;
  TermVec common = common_knowledge(lowering);
  VEC(const AbPlan *) involved = {0};
  VEC_EACH (role, protocol->roles)
    if ((*role)->steps.count || (*role)->initial.count)
      VEC_PUSH(lowering->arena, involved, &lowering->plans[(*role)->index]);
  VEC_EACH (instance, protocol->instances) {
    VEC_EACH (term, common)
      ab_tell_intruder(lowering, ab_instance_value(lowering, instance, *term));
    if (instance->only_role)
      add_role_instance(lowering, instance, &lowering->plans[instance->only_role->index]);
    else
      VEC_EACH (plan, involved)
        add_role_instance(lowering, instance, *plan);
  }
}

void ab_leak_instance_keys(AbLowering *lowering, IfRule *rule) {
  Map leaked = {0};
  VEC_EACH (instance, lowering->protocol->instances)
    VEC_EACH (role, lowering->protocol->roles)
      VEC_EACH (term, (*role)->initial)
        ab_leak(lowering, rule, &leaked, ab_instance_value(lowering, instance, *term));
}
