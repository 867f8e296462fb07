// To CL-AtSe, a set lacks `i` only if no member could still become `i`. So it misses the leak of a
// secret whose audience has a name that the intruder is still free to choose. Naming the members in
// the attack state, each different from `i`, makes it decide them, and changes nothing else.
#include "ifgen/text/fit.h"

#include <string.h>

enum { MOST_MEMBERS = 4, CLAIM_ARITY = 3, CLAIM_GOAL = 1, CLAIM_SET = 2, MOST_FACTS = 1000 };

typedef struct Audiences {
  const IfProblem *problem;
  Terms *terms;
  Map changing;     // a place in a state fact that some rule rewrites
  Map open_members; // goal identifier -> the most that one of its sets has
  Map may_be_empty; // goal identifier
} Audiences;

static uint64_t place_key(const TermNode *fact, uint32_t place) {
  return symbol_key(fact->name) << 16 ^ place;
}

static const TermNode *state_at(const Audiences *audiences, const TermVec *facts, int index) {
  return index == NO_STATE_FACT ? NULL : term_node(audiences->terms, facts->items[index]);
}

static void note_changes(Audiences *audiences, const IfRule *rule, const IfRuleRole *role) {
  const TermNode *before = state_at(audiences, &rule->left.facts, role->consumed);
  const TermNode *after = state_at(audiences, &rule->produces, role->produced);
  for (uint32_t i = 0; before && after && i < after->arity; i++)
    if (before->name != after->name || i >= before->arity || before->args[i] != after->args[i])
      map_put(audiences->terms->arena, &audiences->changing, place_key(after, i), 1);
}

static bool is_open(const Audiences *audiences, const TermNode *state, Term member) {
  for (uint32_t i = 0; state && i < state->arity; i++)
    if (state->args[i] == member && !map_has(&audiences->changing, place_key(state, i)))
      return false;
  return term_kind(audiences->terms, member) == TERM_VARIABLE;
}

static bool is_membership(const TermNode *fact, Term set) {
  return fact->arity == 2 && fact->args[1] == set && strcmp(fact->name, "contains") == 0;
}

// A claim is any fact of the form claim(value, goal, set).
static void note_claim(Audiences *audiences, const IfRule *rule, const TermNode *state,
                       const TermNode *claim) {
  Terms *terms = audiences->terms;
  Term goal = claim->args[CLAIM_GOAL], set = claim->args[CLAIM_SET];
  uint64_t agents = 0, open = 0;
  VEC_EACH (term, rule->produces) {
    const TermNode *fact = term_node(terms, *term);
    if (is_membership(fact, set) &&
        term_node(terms, fact->args[0])->type == term_type(terms, "agent")) {
      agents++;
      open += is_open(audiences, state, fact->args[0]);
    }
  }
  bool handed_on = false;
  VEC_EACH (term, rule->left.facts) {
    const TermNode *fact = term_node(terms, *term);
    handed_on |= fact != state && fact->arity == CLAIM_ARITY && fact->args[CLAIM_GOAL] == goal &&
                 fact->args[CLAIM_SET] == set;
  }
  if (!agents && !handed_on)
    map_put(terms->arena, &audiences->may_be_empty, goal, 1);
  if (open > map_get(&audiences->open_members, goal))
    map_put(terms->arena, &audiences->open_members, goal, open);
}

static void note_claims(Audiences *audiences, const IfRule *rule, const IfRuleRole *role) {
  const TermNode *state = state_at(audiences, &rule->left.facts, role->consumed);
  VEC_EACH (term, rule->produces) {
    const TermNode *fact = term_node(audiences->terms, *term);
    if (fact->arity != CLAIM_ARITY)
      continue;
    if (rule->produces.count + rule->left.facts.count > MOST_FACTS)
      map_put(audiences->terms->arena, &audiences->may_be_empty, fact->args[CLAIM_GOAL], 1);
    else
      note_claim(audiences, rule, state, fact);
  }
}

static void name_members(const Audiences *audiences, IfPattern *pattern, IfFit *fit) {
  Terms *terms = audiences->terms;
  if (!pattern->facts.count || !pattern->absent.count)
    return;
  const TermNode *claim = term_node(terms, pattern->facts.items[0]);
  if (claim->arity != CLAIM_ARITY || map_has(&audiences->may_be_empty, claim->args[CLAIM_GOAL]))
    return;
  Term set = claim->args[CLAIM_SET], intruder = term_intruder(terms);
  if (pattern->absent.items[0] != term_fact(terms, "contains", (Term[]){intruder, set}, 2))
    return;
  // The vectors are still the original problem's: a full one is copied by the next push.
  pattern->facts.capacity = pattern->facts.count;
  pattern->conditions.capacity = pattern->conditions.count;
  uint64_t count = map_get(&audiences->open_members, claim->args[CLAIM_GOAL]);
  for (size_t i = 0; i < count && i < MOST_MEMBERS; i++) {
    const char *type = audiences->problem->typed ? "agent" : "message";
    Term member = if_fit_atom(terms, TERM_VARIABLE, "Member", type, i);
    if (i == fit->scaffold.count)
      VEC_PUSH(terms->arena, fit->scaffold, member);
    VEC_PUSH(terms->arena, pattern->facts, term_fact(terms, "contains", (Term[]){member, set}, 2));
    VEC_PUSH(terms->arena, pattern->conditions, {IF_UNEQUAL, member, intruder});
  }
}

void if_name_members(IfProblem *problem, const IfInstances *instances, IfFit *fit) {
  Audiences audiences = {.problem = problem, .terms = problem->unit->terms};
  for (size_t i = 0; i < problem->rules.count; i++)
    note_changes(&audiences, &problem->rules.items[i], &instances->rules[i]);
  for (size_t i = 0; i < problem->rules.count; i++)
    note_claims(&audiences, &problem->rules.items[i], &instances->rules[i]);
  VEC_EACH (term, problem->initial.facts) {
    const TermNode *fact = term_node(audiences.terms, *term);
    if (fact->arity == CLAIM_ARITY)
      map_put(problem->unit->arena, &audiences.may_be_empty, fact->args[CLAIM_GOAL], 1);
  }
  VEC_EACH (goal, problem->goals)
    VEC_EACH (attack, goal->attacks)
      name_members(&audiences, &attack->pattern, fit);
}
