// Which variables of a role come from its instance and which it binds itself, and what follows from
// that: whom it takes for its partners, its inequalities, and the values of symbolic sessions.
#include "hlpsl/alicebob/knowledge.h"
#include "ifgen/alicebob/lowering.h"

typedef struct Scan {
  AbLowering *lowering;
  AbPlan *plan;
  uint32_t step;
  bool binding; // as opposed to using
  Map listed;   // in plan->parameters
} Scan;

static void give(AbLowering *lowering, AbPlan *plan, Term variable) {
  map_put(lowering->arena, &plan->given, variable, true);
}

static bool is_given(const AbLowering *lowering, const AbPlan *plan, Term variable) {
  const AbName *name = ab_name_of(lowering->protocol, variable);
  bool listed = map_has(&plan->role->knowledge->fixed, variable);
  return map_has(&plan->given, variable) || (name && name->public) ||
         (listed && !map_has(&plan->open_names, variable));
}

static void scan_variable(Scan *scan, Term variable) {
  AbLowering *lowering = scan->lowering;
  AbPlan *plan = scan->plan;
  if (variable == lowering->session || variable == lowering->other_run ||
      map_has(&scan->listed, variable))
    return;
  if (!map_has(&plan->bound_in, variable)) {
    if (variable == lowering->run) {
      VEC_PUSH(lowering->arena, plan->drafts[0].rule.fresh, variable);
    } else if (!scan->binding || is_given(lowering, plan, variable)) {
      give(lowering, plan, variable);
      map_put(lowering->arena, &scan->listed, variable, true);
      VEC_PUSH(lowering->arena, plan->parameters, variable);
      return;
    }
    map_put(lowering->arena, &plan->bound_in, variable, variable == lowering->run ? 1 : scan->step);
    VEC_PUSH(lowering->arena, plan->locals, variable);
  }
  map_put(lowering->arena, &plan->last_used_in, variable, scan->step);
}

static void scan_term(Scan *scan, Term term) {
  const TermNode *node = term_node(scan->lowering->terms, term);
  if (node->kind == TERM_VARIABLE)
    scan_variable(scan, term);
  for (uint32_t i = 0; i < node->arity && !node->ground; i++)
    scan_term(scan, node->args[i]);
}

static void scan_terms(Scan *scan, const TermVec *terms) {
  for (size_t i = 0; i < terms->count; i++)
    scan_term(scan, terms->items[i]);
}

static void scan_draft(Scan *scan, AbDraft *draft) {
  IfRule *rule = &draft->rule;
  if (rule->fresh.count && VEC_LAST(rule->fresh) == scan->lowering->run)
    rule->fresh.count--;
  scan->binding = true;
  VEC_EACH (refinement, draft->refinements) {
    scan_term(scan, refinement->variable);
    scan_term(scan, refinement->pattern);
  }
  VEC_EACH (message, rule->left.receives)
    scan_term(scan, message->term);
  scan_terms(scan, &rule->left.facts);
  scan_terms(scan, &rule->fresh);
  scan->binding = false;
  VEC_EACH (message, rule->sends)
    scan_term(scan, message->term);
  scan_terms(scan, &rule->produces);
  VEC_EACH (cast, rule->cast)
    scan_term(scan, cast->agent);
}

static void scan_role(AbLowering *lowering, AbPlan *plan, const TermVec *first_parameters) {
  Scan scan = {.lowering = lowering, .plan = plan};
  plan->parameters = plan->locals = (TermVec){0};
  plan->bound_in = plan->last_used_in = (Map){0};
  if (term_kind(lowering->terms, plan->actor) == TERM_CONSTANT)
    VEC_PUSH(lowering->arena, plan->parameters, plan->actor);
  scan_term(&scan, plan->actor);
  scan_terms(&scan, first_parameters);
  for (scan.step = 1; scan.step <= plan->step_count; scan.step++)
    scan_draft(&scan, &plan->drafts[scan.step - 1]);
}

static bool is_learnt(const AbPlan *plan, Term variable) {
  return map_has(&plan->bound_in, variable);
}

static bool is_created_by(const AbName *name, const AbRole *role) {
  return name && name->origin && name->origin->from.role == role;
}

static bool is_available(const AbLowering *lowering, const AbPlan *plan, Term agent,
                         uint32_t step) {
  if (is_learnt(plan, agent))
    return map_get(&plan->bound_in, agent) <= step;
  return term_kind(lowering->terms, agent) != TERM_VARIABLE || map_has(&plan->given, agent);
}

// The agent that the instance puts in a role. A run that learns the name may believe otherwise.
static Term as_bound(AbLowering *lowering, AbPlan *plan, Term agent) {
  Term bound = agent;
  if (is_learnt(plan, agent)) {
    if (!map_has(&lowering->bound_names, agent)) {
      const char *name = term_node(lowering->terms, agent)->name;
      bound = ab_new_variable(lowering, arena_printf(lowering->arena, "%s_bound", name), "agent");
      map_put(lowering->arena, &lowering->bound_names, agent, bound);
      map_put(lowering->arena, &lowering->names_bound, bound, agent);
    }
    bound = (Term)map_get(&lowering->bound_names, agent);
  }
  give(lowering, plan, bound);
  return bound;
}

static void add_listed_agents(const AbLowering *lowering, Term term, TermVec *agents) {
  const TermNode *node = term_node(lowering->terms, term);
  if (ab_is_agent(lowering->protocol, term))
    VEC_PUSH(lowering->arena, *agents, term);
  for (uint32_t i = 0; i < node->arity; i++)
    add_listed_agents(lowering, node->args[i], agents);
}

static bool has_keys_with(const AbLowering *lowering, const AbRole *role, Term agent) {
  VEC_EACH (term, role->initial)
    if (*term != agent && term_contains(lowering->terms, *term, agent))
      return true;
  return false;
}

// In OFMC's untyped model a role serves any partner, even one whose "name" the intruder could not
// say. Unless keys depend on it, such a name is then not chosen, but read off a message.
static bool is_open_name(const AbLowering *lowering, const AbPlan *plan, Term agent) {
  if (lowering->protocol->notation != NOTATION_ANB || lowering->problem->typed ||
      agent == plan->actor)
    return false;
  VEC_EACH (role, ab_name_of(lowering->protocol, agent)->holders) {
    bool playable = !(*role)->name->constant && (*role)->name->term != agent;
    if ((playable || *role == plan->role) && has_keys_with(lowering, *role, agent))
      return false;
  }
  return true;
}

// The names that the role has from its instance, whether or not a message needs them.
static TermVec known_agents(AbLowering *lowering, AbPlan *plan) {
  TermVec listed = {0}, agents = {0};
  VEC_EACH (term, plan->role->initial)
    add_listed_agents(lowering, *term, &listed);
  VEC_EACH (agent, listed) {
    if (is_open_name(lowering, plan, *agent))
      map_put(lowering->arena, &plan->open_names, *agent, true);
    else
      VEC_PUSH(lowering->arena, agents, *agent);
  }
  VEC_EACH (name, plan->role->taken)
    VEC_PUSH(lowering->arena, agents, *name);
  for (uint32_t i = 0; i < plan->step_count; i++) {
    Term sender = plan->drafts[i].rule.left.receives.items[0].peer;
    if (sender && is_given(lowering, plan, sender))
      VEC_PUSH(lowering->arena, agents, sender);
  }
  return agents;
}

static void add_cast(AbLowering *lowering, AbPlan *plan) {
  TermVec agents = {0};
  VEC_EACH (parameter, plan->parameters)
    if (ab_is_agent(lowering->protocol, *parameter))
      VEC_PUSH(lowering->arena, agents, *parameter);
  VEC_EACH (local, plan->locals)
    if (ab_is_agent(lowering->protocol, *local))
      VEC_PUSH(lowering->arena, agents, *local);
  for (uint32_t step = 1; step <= plan->step_count; step++) {
    IfRule *rule = &plan->drafts[step - 1].rule;
    rule->actor = plan->actor;
    VEC_EACH (agent, agents)
      if (is_available(lowering, plan, *agent, step))
        VEC_PUSH(lowering->arena, rule->cast,
                 (IfCast){term_node(lowering->terms, *agent)->name, *agent});
    IfMessages *sides[] = {&rule->left.receives, &rule->sends};
    for (size_t side = 0; side < COUNT_OF(sides); side++)
      VEC_EACH (message, *sides[side])
        if (message->peer && !is_available(lowering, plan, message->peer, step))
          message->peer = NO_TERM;
  }
}

// OFMC keeps apart only the names that a role lists.
static bool is_kept_apart(const AbLowering *lowering, const AbPlan *plan, Term agent,
                          uint32_t step) {
  bool unlisted = is_learnt(plan, agent) && !map_has(&plan->open_names, agent);
  return is_available(lowering, plan, agent, step) &&
         !(unlisted && lowering->protocol->notation == NOTATION_ANB);
}

static void add_inequalities(AbLowering *lowering, AbPlan *plan) {
  VEC_EACH (sides, lowering->protocol->inequalities) {
    uint64_t left = map_get(&plan->bound_in, sides->left);
    uint64_t right = map_get(&plan->bound_in, sides->right);
    uint32_t step = (uint32_t)(left > right ? left : right);
    if (step && is_kept_apart(lowering, plan, sides->left, step) &&
        is_kept_apart(lowering, plan, sides->right, step))
      VEC_PUSH(lowering->arena, plan->drafts[step - 1].rule.left.conditions,
               (IfCondition){IF_UNEQUAL, sides->left, sides->right});
  }
}

// An agent accepts each sequence number once, in whichever run.
static void add_replay_checks(AbLowering *lowering, AbPlan *plan) {
  VEC_EACH (local, plan->locals) {
    const AbName *name = ab_name_of(lowering->protocol, *local);
    if (!name || name->type != AB_SEQUENCE_NUMBER || is_created_by(name, plan->role))
      continue;
    IfRule *rule = &plan->drafts[map_get(&plan->bound_in, *local) - 1].rule;
    Term seen = AB_FACT(lowering, "seen", *local, plan->actor);
    VEC_PUSH(lowering->arena, rule->left.absent, seen);
    VEC_PUSH(lowering->arena, rule->produces, seen);
  }
}

static bool may_be_intruder(AbLowering *lowering, const AbPlan *plan, Term agent) {
  if (lowering->problem->symbolic)
    return map_has(&lowering->bound_names, agent) &&
           map_has(&plan->given, map_get(&lowering->bound_names, agent));
  VEC_EACH (instance, lowering->protocol->instances)
    if (map_get(&instance->values, agent) == term_intruder(lowering->terms))
      return true;
  return false;
}

static void add_guards(AbLowering *lowering, AbPlan *plan) {
  for (uint32_t i = 0; i < plan->step_count; i++)
    VEC_EACH (guard, plan->drafts[i].guards) {
      if (!is_learnt(plan, guard->agent) || !may_be_intruder(lowering, plan, guard->agent))
        continue;
      guard->goal->guarded = true;
      VEC_PUSH(lowering->arena, plan->drafts[i].rule.produces,
               AB_FACT(lowering, "contains", as_bound(lowering, plan, guard->agent), guard->set));
    }
}

// A symbolic value, over the agents that this role's instance has.
static Term own_value(AbLowering *lowering, AbPlan *plan, Term value, TermVec *agents) {
  const TermNode *node = term_node(lowering->terms, value);
  if (node->kind == TERM_VARIABLE) {
    VEC_PUSH(lowering->arena, *agents, as_bound(lowering, plan, value));
    return VEC_LAST(*agents);
  }
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = own_value(lowering, plan, node->args[i], agents);
  return term_rebuild(lowering->terms, value, args);
}

// Also lists the agents that the replacements depend on.
static Map find_replacements(AbLowering *lowering, AbPlan *plan, TermVec *agents) {
  Map replacements = {0};
  VEC_EACH (local, plan->locals) {
    const AbName *name = ab_name_of(lowering->protocol, *local);
    Term retyped = (Term)map_get(&lowering->retyped, *local);
    // A fresh value without a type passes for a number.
    if (is_created_by(name, plan->role) && term_node(lowering->terms, *local)->type == TYPE_ANY)
      retyped = term_variable(lowering->terms, name->name, term_type(lowering->terms, "text"));
    if (retyped)
      map_put(lowering->arena, &replacements, *local, retyped);
  }
  VEC_EACH (parameter, plan->parameters) {
    Term value = (Term)map_get(&lowering->values, *parameter);
    if (value)
      value = own_value(lowering, plan, value, agents);
    bool two_way = map_has(&lowering->reversed_values, *parameter);
    if (two_way)
      VEC_PUSH(lowering->arena, plan->two_way_keys, *parameter);
    if (two_way || !value)
      value = (Term)map_get(&lowering->retyped, *parameter);
    if (!value)
      continue;
    give(lowering, plan, value);
    map_put(lowering->arena, &replacements, *parameter, value);
  }
  return replacements;
}

static void replace(Terms *terms, const Map *replacements, Term *term) {
  if (*term)
    *term = term_substitute(terms, *term, replacements);
}

static void replace_in_messages(Terms *terms, const Map *replacements, IfMessages *messages) {
  VEC_EACH (message, *messages) {
    replace(terms, replacements, &message->term);
    replace(terms, replacements, &message->payload);
    replace(terms, replacements, &message->peer);
  }
}

static void replace_in_draft(Terms *terms, const Map *replacements, AbDraft *draft) {
  IfRule *rule = &draft->rule;
  replace(terms, replacements, &rule->actor);
  replace_in_messages(terms, replacements, &rule->left.receives);
  replace_in_messages(terms, replacements, &rule->sends);
  VEC_EACH (refinement, draft->refinements)
    replace(terms, replacements, &refinement->pattern);
  TermVec *lists[] = {&rule->left.facts, &rule->left.absent, &rule->fresh, &rule->produces};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    VEC_EACH (term, *lists[i])
      replace(terms, replacements, term);
  VEC_EACH (cast, rule->cast)
    replace(terms, replacements, &cast->agent);
  VEC_EACH (condition, rule->left.conditions) {
    replace(terms, replacements, &condition->left);
    replace(terms, replacements, &condition->right);
  }
}

void ab_settle_variables(AbLowering *lowering, AbPlan *plan) {
  TermVec agents = known_agents(lowering, plan);
  scan_role(lowering, plan, &agents);
  add_cast(lowering, plan);
  add_inequalities(lowering, plan);
  add_replay_checks(lowering, plan);

  TermVec depended_on = {0};
  Map replacements = find_replacements(lowering, plan, &depended_on);
  add_guards(lowering, plan);
  replace(lowering->terms, &replacements, &plan->actor);
  VEC_EACH (agent, agents)
    replace(lowering->terms, &replacements, agent);
  VEC_EACH (agent, depended_on)
    VEC_PUSH(lowering->arena, agents, *agent);
  for (uint32_t i = 0; i < plan->step_count && replacements.count; i++)
    replace_in_draft(lowering->terms, &replacements, &plan->drafts[i]);
  scan_role(lowering, plan, &agents);
}
