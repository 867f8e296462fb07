#include "checker/lazy/witness.h"

#include "checker/lazy/conditions.h"

typedef struct Grounder {
  Plan *plan;
  const IfProblem *problem;
  Terms *terms;
  Arena arena;
  Map grounded; // cell -> term
  uint32_t serial;
} Grounder;

static Term invent(Grounder *grounder, Ref variable) {
  Term origin = (Term)map_get(&grounder->plan->program->origins, variable);
  const TermNode *declared = term_node(grounder->terms, origin);
  Term type = cell(&grounder->plan->store, variable)->type;
  if (origin && type == TYPE_ANY && term_kind(grounder->terms, declared->type) == TERM_CONSTANT)
    type = declared->type;
  return term_atom(grounder->terms, TERM_INVENTED, origin ? declared->name : "X", type,
                   ++grounder->serial);
}

static Term ground_atom(Grounder *grounder, Ref atom) {
  Term origin = (Term)map_get(&grounder->plan->program->origins, atom);
  const TermNode *declared = term_node(grounder->terms, origin);
  if (!origin)
    return term_zero(grounder->terms);
  if (declared->kind != TERM_VARIABLE)
    return origin;
  return term_atom(grounder->terms, TERM_FRESH, declared->name, declared->type, ++grounder->serial);
}

static Term ground(Grounder *grounder, Ref term);

// Folds the parts of a power or sum onto `first`.
static Term ground_parts(Grounder *grounder, TermKind kind, Ref first, Parts parts) {
  Store *store = &grounder->plan->store;
  Term result = ground(grounder, first);
  for (uint32_t i = kind == TERM_XOR; i < parts.count; i++)
    result = term_binary(grounder->terms, kind, result, ground(grounder, part(store, parts, i)));
  release(store, parts);
  return result;
}

static Term ground_head(Grounder *grounder, Ref term) {
  static const TermKind kinds[] = {[CELL_PAIR] = TERM_PAIR,
                                   [CELL_CRYPT] = TERM_CRYPT,
                                   [CELL_SCRYPT] = TERM_SCRYPT,
                                   [CELL_APPLY] = TERM_APPLY};
  Store *store = &grounder->plan->store;
  Cell at = *cell(store, term);
  if (at.kind < CELL_PAIR)
    return at.kind == CELL_ATOM ? ground_atom(grounder, term) : invent(grounder, term);
  if (at.kind == CELL_INV)
    return term_inv(grounder->terms, ground(grounder, at.left));
  if (at.kind == CELL_XOR) {
    Parts sum = summands(store, term, ZERO_REF);
    return ground_parts(grounder, TERM_XOR, sum.count ? part(store, sum, 0) : ZERO_REF, sum);
  }
  if (at.kind == CELL_EXP) {
    Ref base = NO_REF;
    Parts raised = exponents(store, term, &base);
    return ground_parts(grounder, TERM_EXP, base, raised);
  }
  Term left = ground(grounder, at.left);
  return term_binary(grounder->terms, kinds[at.kind], left, ground(grounder, at.right));
}

static Term ground(Grounder *grounder, Ref term) {
  term = head(&grounder->plan->store, term);
  if (overrun(&grounder->plan->store))
    return term_zero(grounder->terms);
  if (!map_has(&grounder->grounded, term))
    map_put(&grounder->arena, &grounder->grounded, term, ground_head(grounder, term));
  return (Term)map_get(&grounder->grounded, term);
}

static void fill_values(Grounder *grounder, Assignment *assignment, const Step *step) {
  VEC_EACH (value, step->values)
    VEC_PUSH(grounder->problem->unit->arena, assignment->values, ground(grounder, *value));
}

// An exponent that the attack does not need would only puzzle the reader.
static void empty_needless_bags(Plan *plan) {
  Store *store = &plan->store;
  for (Ref bag = plan->program->store.cells.count; bag < store->cells.count; bag++)
    if (has_flag(store, bag, CELL_MANY) && !cell(store, bag)->value) {
      bind(store, bag, EMPTY_BAG);
      if (!tests_can_hold(plan))
        unbind_to(store, store->bound.count - 1);
    }
}

static bool is_rule_node(const Plan *plan, Node node) {
  const NodeInfo *info = &plan->nodes.items[node];
  return info->kind == NODE_STEP && info->step > OPEN_START && node != plan->goal;
}

static bool is_ready(const Plan *plan, const bool *placed, Node node) {
  for (Node other = 0; other < plan->nodes.count; other++)
    if (!placed[other] && is_rule_node(plan, other) && is_before(plan, other, node))
      return false;
  return true;
}

// Reads best when each step answers the one before it, and else the earliest rule goes first.
static Node next_node(const Plan *plan, const bool *placed, Node last) {
  Node best = NO_NODE;
  uint64_t best_rank = UINT64_MAX;
  for (Node node = 0; node < plan->nodes.count; node++) {
    if (placed[node] || !is_rule_node(plan, node) || !is_ready(plan, placed, node))
      continue;
    uint32_t step = plan->nodes.items[node].step;
    uint32_t instance = step_at(plan, step)->instance;
    uint64_t rank = step - plan->program->instances.items[instance].first_step;
    rank = rank << 24 | step_at(plan, step)->rule;
    if (last == NO_NODE || !is_before(plan, last, node))
      rank |= UINT64_C(1) << 60;
    if (rank < best_rank) {
      best_rank = rank;
      best = node;
    }
  }
  return best;
}

Trace trace_of_plan(Plan *plan, const IfPattern *goal) {
  const IfProblem *problem = plan->program->problem;
  Grounder grounder = {.plan = plan, .problem = problem, .terms = problem->unit->terms};
  Trace trace = {0};
  empty_needless_bags(plan);
  if_initial_variables(problem, &trace.initial.variables);
  fill_values(&grounder, &trace.initial, step_at(plan, OPEN_START));
  bool *placed = ARENA_ARRAY(&grounder.arena, bool, plan->nodes.count);
  for (Node node = NO_NODE; (node = next_node(plan, placed, node)) != NO_NODE;) {
    const Step *step = step_at(plan, plan->nodes.items[node].step);
    TraceStep taken = {.rule = step->rule};
    if_rule_variables(problem, &problem->rules.items[step->rule], &taken.assignment.variables);
    fill_values(&grounder, &taken.assignment, step);
    VEC_PUSH(problem->unit->arena, trace.steps, taken);
    placed[node] = true;
  }
  if_pattern_variables(problem, goal, &trace.final.variables);
  fill_values(&grounder, &trace.final, step_at(plan, plan->nodes.items[plan->goal].step));
  arena_free(&grounder.arena);
  return trace;
}
