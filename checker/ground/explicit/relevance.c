#include "checker/ground/explicit/relevance.h"

#include "checker/ground/match.h"

enum { RELEVANT = 1, IDLE };

typedef struct Use {
  uint32_t rule;
  Term variable;
} Use;

// Follows one value through the variables that hold it in turn.
typedef struct Flow {
  const Relevance *relevance;
  const Terms *terms;
  Arena arena;
  VEC(Use) uses;
  Map seen;
} Flow;

static uint64_t key_of(Use use) {
  return (uint64_t)use.rule << 32 | use.variable;
}

static void add_use(Flow *flow, Use use) {
  if (map_has(&flow->seen, key_of(use)))
    return;
  map_put(&flow->arena, &flow->seen, key_of(use), 1);
  VEC_PUSH(&flow->arena, flow->uses, use);
}

static bool occurs_in(const Flow *flow, const TermVec *terms, int except, Term variable) {
  for (size_t i = 0; i < terms->count; i++)
    if ((int)i != except && term_contains(flow->terms, terms->items[i], variable))
      return true;
  return false;
}

static bool is_tested(const Flow *flow, const IfPattern *pattern, int state, Term variable) {
  VEC_EACH (condition, pattern->conditions)
    if (term_contains(flow->terms, condition->left, variable) ||
        term_contains(flow->terms, condition->right, variable))
      return true;
  return occurs_in(flow, &pattern->facts, state, variable) ||
         occurs_in(flow, &pattern->absent, NO_STATE_FACT, variable);
}

static bool is_only_in_clear(const Flow *flow, Term message, Term variable) {
  if (message == variable || !term_contains(flow->terms, message, variable))
    return true;
  const TermNode *node = term_node(flow->terms, message);
  return node->kind == TERM_PAIR && is_only_in_clear(flow, node->args[0], variable) &&
         is_only_in_clear(flow, node->args[1], variable);
}

static bool could_match_any(const Flow *flow, const TermVec *patterns, Term state) {
  VEC_EACH (pattern, *patterns)
    if (could_be_equal(flow->terms, *pattern, state))
      return true;
  return false;
}

static bool is_inspected_by(const Flow *flow, const IfPattern *pattern, Term state) {
  return could_match_any(flow, &pattern->facts, state) ||
         could_match_any(flow, &pattern->absent, state);
}

static bool is_inspected_by_goal(const Flow *flow, Term state) {
  VEC_EACH (goal, flow->relevance->problem->goals) {
    VEC_EACH (attack, goal->attacks)
      if (is_inspected_by(flow, &attack->pattern, state))
        return true;
    VEC_EACH (test, goal->tests)
      if (is_inspected_by(flow, test, state))
        return true;
  }
  return false;
}

// Whether the rule takes whatever stands at `slot` of the state fact, without looking at it.
static bool takes_blindly(const Flow *flow, const IfRule *rule, Term pattern, uint32_t slot,
                          Term type) {
  const TermNode *state = term_node(flow->terms, pattern);
  Term holder = state->args[slot];
  const TermNode *node = term_node(flow->terms, holder);
  if (node->kind != TERM_VARIABLE || (node->type != TYPE_ANY && node->type != type))
    return false;
  for (uint32_t i = 0; i < state->arity; i++)
    if (i != slot && term_contains(flow->terms, state->args[i], holder))
      return false;
  VEC_EACH (receive, rule->left.receives)
    if (term_contains(flow->terms, receive->term, holder))
      return false;
  return true;
}

static bool follow_slot(Flow *flow, Term state, uint32_t slot, Term type) {
  const IfProblem *problem = flow->relevance->problem;
  for (uint32_t i = 0; i < problem->rules.count; i++) {
    const IfRule *rule = &problem->rules.items[i];
    int consumed = flow->relevance->instances->rules[i].consumed;
    if (could_match_any(flow, &rule->left.absent, state))
      return false;
    if (consumed == NO_STATE_FACT ||
        !could_be_equal(flow->terms, rule->left.facts.items[consumed], state))
      continue;
    if (!takes_blindly(flow, rule, rule->left.facts.items[consumed], slot, type))
      return false;
    add_use(flow, (Use){i, term_arg(flow->terms, rule->left.facts.items[consumed], slot)});
  }
  return !is_inspected_by_goal(flow, state);
}

static bool only_passes_on(Flow *flow, Use use, Term type) {
  const IfRule *rule = &flow->relevance->problem->rules.items[use.rule];
  const IfRuleRole *role = &flow->relevance->instances->rules[use.rule];
  if (is_tested(flow, &rule->left, role->consumed, use.variable) ||
      occurs_in(flow, &rule->produces, role->produced, use.variable))
    return false;
  VEC_EACH (send, rule->sends)
    if (!is_only_in_clear(flow, send->term, use.variable))
      return false;
  if (role->produced == NO_STATE_FACT)
    return true;
  Term state = rule->produces.items[role->produced];
  for (uint32_t slot = 0; slot < term_node(flow->terms, state)->arity; slot++) {
    Term held = term_arg(flow->terms, state, slot);
    if (term_contains(flow->terms, held, use.variable) &&
        (held != use.variable || !follow_slot(flow, state, slot, type)))
      return false;
  }
  return true;
}

bool is_idle(Relevance *relevance, uint32_t rule, Term variable) {
  Use origin = {rule, variable};
  if (!map_has(&relevance->answers, key_of(origin))) {
    Flow flow = {.relevance = relevance, .terms = relevance->problem->unit->terms};
    add_use(&flow, origin);
    bool idle = true;
    for (size_t i = 0; idle && i < flow.uses.count; i++)
      idle = only_passes_on(&flow, flow.uses.items[i], term_node(flow.terms, variable)->type);
    arena_free(&flow.arena);
    map_put(relevance->arena, &relevance->answers, key_of(origin), idle ? IDLE : RELEVANT);
  }
  return map_get(&relevance->answers, key_of(origin)) == IDLE;
}
