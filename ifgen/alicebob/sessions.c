// Symbolic sessions. Every instance of a role starts alike, and its first rule lets the intruder
// choose the agents. That rule also gives him what he would know in each role opposite them.
#include "ifgen/alicebob/lowering.h"

// Each pair of holders doubles the rules that choose.
enum { MOST_TWO_WAY_PAIRS = 4 };

static Term value_of(AbLowering *lowering, Term term, bool reversed) {
  if (reversed)
    term = term_substitute(lowering->terms, term, &lowering->reversed_values);
  return term_substitute(lowering->terms, term, &lowering->values);
}

static bool follows_from_agents(const AbLowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  if (node->kind == TERM_VARIABLE || map_has(&lowering->told, term))
    return true;
  return node->arity == 2 && follows_from_agents(lowering, node->args[0]) &&
         follows_from_agents(lowering, node->args[1]);
}

static bool is_over_identifiers(const AbLowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  bool all =
      node->arity || ab_name_of(lowering->protocol, term) || term == term_intruder(lowering->terms);
  for (uint32_t i = 0; i < node->arity; i++)
    all &= is_over_identifiers(lowering, node->args[i]);
  return all;
}

static void add_both_ways(AbLowering *lowering, Term term, const Map *casting, TermVec *known) {
  for (int reversed = 0; reversed <= 1; reversed++)
    VEC_PUSH(lowering->arena, *known,
             term_substitute(lowering->terms, value_of(lowering, term, reversed), casting));
}

// Tells the intruder what is the same for all agents, and returns the rest.
static TermVec dishonest_knowledge(AbLowering *lowering) {
  TermVec all = {0}, open = {0};
  VEC_EACH (term, lowering->protocol->intruder_knowledge)
    if (is_over_identifiers(lowering, *term))
      add_both_ways(lowering, *term, &(Map){0}, &all);
  VEC_EACH (role, lowering->protocol->roles) {
    if ((*role)->name->constant || !(*role)->initial.count)
      continue;
    Map casting = {0};
    map_put(lowering->arena, &casting, (*role)->name->term, term_intruder(lowering->terms));
    VEC_EACH (term, (*role)->initial)
      add_both_ways(lowering, *term, &casting, &all);
  }
  VEC_EACH (term, all)
    if (term_node(lowering->terms, *term)->ground && !term_node(lowering->terms, *term)->arity)
      ab_tell_intruder(lowering, *term);
  Map seen = {0};
  VEC_EACH (term, all) {
    if (follows_from_agents(lowering, *term) || map_has(&seen, *term))
      continue;
    map_put(lowering->arena, &seen, *term, true);
    if (term_node(lowering->terms, *term)->ground)
      ab_tell_intruder(lowering, *term);
    else
      VEC_PUSH(lowering->arena, open, *term);
  }
  return open;
}

// `term` over the variables that the rule chooses, or NO_TERM if it speaks of another agent.
static Term as_chosen(AbLowering *lowering, const Map *chosen, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  if (node->kind == TERM_VARIABLE)
    return (Term)map_get(chosen, term);
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    if (!(args[i] = as_chosen(lowering, chosen, node->args[i])))
      return NO_TERM;
  return term_rebuild(lowering->terms, term, args);
}

// In OFMC's untyped model, any term can be an agent's name.
static void choose_agent(AbLowering *lowering, IfRule *rule, Term variable) {
  VEC_PUSH(lowering->arena, rule->left.receives, ab_silent(variable));
  if (lowering->protocol->notation != NOTATION_ANB)
    VEC_PUSH(lowering->arena, rule->always_typed, variable);
}

// Returns the variable that stands for each role's agent.
static Map choose_agents(AbLowering *lowering, const AbPlan *plan, IfRule *rule) {
  Map chosen = {0};
  VEC_EACH (parameter, plan->parameters) {
    Term agent = (Term)map_get(&lowering->names_bound, *parameter);
    agent = agent ? agent : *parameter;
    if (term_kind(lowering->terms, agent) != TERM_VARIABLE ||
        !ab_is_agent(lowering->protocol, agent))
      continue;
    map_put(lowering->arena, &chosen, agent, *parameter);
    choose_agent(lowering, rule, *parameter);
    VEC_PUSH(lowering->arena, rule->cast,
             (IfCast){term_node(lowering->terms, agent)->name, *parameter});
  }
  return chosen;
}

static void keep_apart(AbLowering *lowering, const AbPlan *plan, const Map *chosen, IfRule *rule) {
  Terms *terms = lowering->terms;
  if (term_kind(terms, plan->actor) == TERM_VARIABLE)
    VEC_PUSH(lowering->arena, rule->left.conditions,
             (IfCondition){IF_UNEQUAL, plan->actor, term_intruder(terms)});
  VEC_EACH (sides, lowering->protocol->inequalities) {
    Term left = as_chosen(lowering, chosen, value_of(lowering, sides->left, false));
    Term right = as_chosen(lowering, chosen, value_of(lowering, sides->right, false));
    if (left && right && !(term_node(terms, left)->ground && term_node(terms, right)->ground))
      VEC_PUSH(lowering->arena, rule->left.conditions, (IfCondition){IF_UNEQUAL, left, right});
  }
}

// Numbers the pairs of holders from 1, by the tuple that their keys are functions of.
static Map number_two_way_pairs(AbLowering *lowering, const AbPlan *plan) {
  Map pairs = {0};
  VEC_EACH (key, plan->two_way_keys) {
    Term holders = term_arg(lowering->terms, value_of(lowering, *key, false), 1);
    if (map_has(&pairs, holders))
      continue;
    if (pairs.count < MOST_TWO_WAY_PAIRS)
      map_put(lowering->arena, &pairs, holders, pairs.count + 1);
    else
      lowering->problem->incomplete = "a role shares keys with more than four untrusted roles, and "
                                      "some of those keys were tried in one direction only";
  }
  return pairs;
}

// Bit n of `reversals` turns the keys of the pair n + 1 around.
static Term chosen_state(AbLowering *lowering, const AbPlan *plan, const Map *chosen,
                         const Map *pairs, uint32_t reversals) {
  Map keys = {0};
  VEC_EACH (key, plan->two_way_keys) {
    uint64_t pair = map_get(pairs, term_arg(lowering->terms, value_of(lowering, *key, false), 1));
    Term value = value_of(lowering, *key, pair && (reversals >> (pair - 1) & 1));
    map_put(lowering->arena, &keys, map_get(&lowering->retyped, *key),
            as_chosen(lowering, chosen, value));
  }
  Term state = ab_first_state(lowering, plan, plan->parameters.items, lowering->session, false);
  return term_substitute(lowering->terms, state, &keys);
}

static void add_choices(AbLowering *lowering, const AbPlan *plan, const Term *unchosen,
                        const TermVec *dishonest) {
  Arena *arena = lowering->arena;
  IfRule rule = {.span = plan->role->name->declaration};
  VEC_PUSH(arena, rule.left.facts,
           ab_first_state(lowering, plan, unchosen, lowering->session, true));
  Map chosen = choose_agents(lowering, plan, &rule);
  keep_apart(lowering, plan, &chosen, &rule);
  VEC_EACH (term, *dishonest) {
    Term known = as_chosen(lowering, &chosen, *term);
    if (known)
      VEC_PUSH(arena, rule.sends, ab_silent(known));
  }
  Map pairs = number_two_way_pairs(lowering, plan);
  for (uint32_t reversals = 0; reversals < 1U << pairs.count; reversals++) {
    rule.name = ab_unused_name(lowering->protocol,
                               arena_printf(arena, "%s_chooses", plan->role->name->name));
    rule.produces = (TermVec){0};
    VEC_PUSH(arena, rule.produces, chosen_state(lowering, plan, &chosen, &pairs, reversals));
    VEC_PUSH(arena, lowering->problem->rules, rule);
  }
}

static Term *unchosen_parameters(AbLowering *lowering, const AbPlan *plan) {
  const TermVec *parameters = &plan->parameters;
  Term *values = arena_copy(lowering->arena, parameters->items, parameters->count, sizeof(Term));
  for (size_t i = 0; i < parameters->count; i++)
    if (term_kind(lowering->terms, values[i]) == TERM_VARIABLE)
      values[i] = ab_dummy(lowering, values[i]);
  return values;
}

void ab_add_symbolic_sessions(AbLowering *lowering) {
  TermVec dishonest = dishonest_knowledge(lowering);
  VEC_EACH (role, lowering->protocol->roles) {
    const AbPlan *plan = &lowering->plans[(*role)->index];
    if (!plan->step_count)
      continue;
    const Term *unchosen = unchosen_parameters(lowering, plan);
    add_choices(lowering, plan, unchosen, &dishonest);
    for (uint32_t i = 0; i < lowering->problem->sessions; i++)
      VEC_PUSH(lowering->arena, lowering->problem->initial.facts,
               ab_first_state(lowering, plan, unchosen, ab_next_session(lowering), true));
  }
}

// The intruder says whose keys he wants: one agent for each role.
void ab_leak_symbolic_keys(AbLowering *lowering, IfRule *rule) {
  Map leaked = {0}, seen = {0};
  TermVec keys = {0}, agents = {0};
  VEC_EACH (role, lowering->protocol->roles)
    VEC_EACH (term, (*role)->initial) {
      add_both_ways(lowering, *term, &(Map){0}, &keys);
      // What a role holds whoever plays it, he has anyway.
      if (!(*role)->name->constant &&
          !term_contains(lowering->terms, VEC_LAST(keys), (*role)->name->term))
        map_put(lowering->arena, &leaked, VEC_LAST(keys), true);
    }
  VEC_EACH (key, keys) {
    if (follows_from_agents(lowering, *key) || map_has(&leaked, *key))
      continue;
    ab_leak(lowering, rule, &leaked, *key);
    ab_collect_variables(lowering, *key, &seen, &agents);
  }
  VEC_EACH (agent, agents)
    choose_agent(lowering, rule, *agent);
}
