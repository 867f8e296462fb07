#include "hlpsl/roles/types.h"
#include "ifgen/roles/step.h"

// Each solved equation rewrites the earlier solutions. Any further ones stay conditions.
enum { MOST_SOLVED_EQUATIONS = 64 };

// `term` with the guard's equations applied.
static Term step_solved(Step *step, Term term) {
  Lowering *lowering = step->evaluator.lowering;
  if (!step->solved.count)
    return term;
  Term solved = term_substitute(lowering->terms, term, &step->solved);
  return lowering_bounded(lowering, solved, step->transition->span);
}

static void require_fact(Step *step, Term fact, bool kept) {
  Arena *arena = step->evaluator.lowering->arena;
  VEC_PUSH(arena, step->rule.left.facts, fact);
  if (kept)
    VEC_PUSH(arena, step->kept, fact);
}

void step_require_element(Step *step, Term element, Term set) {
  require_fact(step, lowering_contains(step->evaluator.lowering, element, set), true);
}

void step_refuse(Step *step, const Node *node, const char *help) {
  Lowering *lowering = step->evaluator.lowering;
  if (step->inexpressible)
    return;
  step->inexpressible = true;
  lowering->problem->incomplete =
      arena_printf(lowering->arena, "transition %s of `%s` cannot be expressed and was left out",
                   step->transition->label, step->role->name);
  diagnose(lowering->spec->diagnostics, SEVERITY_WARNING, "unsupported-feature", node->span,
           "this cannot be modelled, so the transition is left out and no goal is `safe`")
      ->help = help;
}

static void receive(Step *step, const Node *node) {
  Lowering *lowering = step->evaluator.lowering;
  Term term = roles_evaluate_tuple(&step->evaluator, node);
  bool silent = node->kind == NODE_IKNOWS || term == lowering_start(lowering);
  VEC_PUSH(
      lowering->arena, step->rule.left.receives,
      (IfMessage){.term = term, .transfer = silent ? IF_SILENT : IF_NETWORK, .span = node->span});
}

static void compare(Step *step, const Node *node, bool holds) {
  IfRelation relation = (node->kind == NODE_EQUAL) == holds ? IF_EQUAL : IF_UNEQUAL;
  if (node->kind == NODE_AT_MOST)
    relation = holds ? IF_AT_MOST : IF_GREATER;
  Term left = roles_evaluate(&step->evaluator, node->first);
  Term right = roles_evaluate(&step->evaluator, node->first->next);
  VEC_PUSH(step->evaluator.lowering->arena, step->rule.left.conditions,
           (IfCondition){relation, left, right});
}

static Term fact_of(Step *step, const Node *node) {
  if (node->kind != NODE_IN)
    return roles_evaluate_fact(&step->evaluator, node, step->instance);
  Term element = roles_evaluate(&step->evaluator, node->first);
  Term set = roles_evaluate(&step->evaluator, node->first->next);
  return lowering_contains(step->evaluator.lowering, element, set);
}

static void lower_condition(Step *step, const Node *node, bool holds) {
  bool transfer = node->kind == NODE_TRANSFER || node->kind == NODE_IKNOWS;
  if (node->kind == NODE_NOT) {
    lower_condition(step, node->first, !holds);
  } else if (node->kind == NODE_AND && holds) {
    NODE_EACH (part, node)
      lower_condition(step, part, true);
  } else if (node->kind == NODE_AND) {
    step_refuse(step, node, "write one transition for each condition that may fail");
  } else if (transfer && !holds) {
    step_refuse(step, node, "record what has happened in a set, and test that with `not(in(...))`");
  } else if (transfer) {
    receive(step, node);
  } else if (node->kind == NODE_EQUAL || node->kind == NODE_UNEQUAL || node->kind == NODE_AT_MOST) {
    compare(step, node, holds);
  } else if (node->kind != NODE_CALL && holds) {
    // As in AVISPA, a guard uses up a fact of the user's own.
    require_fact(step, fact_of(step, node), node->kind != NODE_FACT);
  } else if (node->kind != NODE_CALL) {
    VEC_PUSH(step->evaluator.lowering->arena, step->rule.left.absent, fact_of(step, node));
  }
}

// A typed variable takes only the values that its type lists.
static void restrict_to_enumeration(Step *step, const Declaration *declaration, Term variable) {
  Lowering *lowering = step->evaluator.lowering;
  const Node *written = declaration->written_type;
  if (written->kind != NODE_SET || !lowering->problem->typed)
    return;
  Term set = (Term)map_get(&lowering->enumerations, written->span.start);
  if (!set) {
    set = lowering_new_set(lowering);
    map_put(lowering->arena, &lowering->enumerations, written->span.start, set);
    VEC_PUSH(lowering->arena, lowering->sets_in_rules, set);
    NODE_EACH (member, written) {
      Term value = roles_evaluate(&step->evaluator, member);
      TermVec *members = lowering_elements(lowering, set);
      VEC_PUSH(lowering->arena, *members, value);
    }
  }
  step_require_element(step, variable, set);
}

static bool can_replace(const Terms *terms, Term variable, Term value) {
  return term_kind(terms, variable) == TERM_VARIABLE && !term_contains(terms, value, variable);
}

// Of two variables the one with the stricter type stays.
static bool solve(Step *step, TermVec *solved, Term left, Term right) {
  Lowering *lowering = step->evaluator.lowering;
  Terms *terms = lowering->terms;
  bool leftwards = can_replace(terms, left, right), rightwards = can_replace(terms, right, left);
  if ((!leftwards && !rightwards) || solved->count == MOST_SOLVED_EQUATIONS)
    return left == right;
  bool swap = !leftwards || (rightwards && term_node(terms, right)->type == TYPE_ANY &&
                             term_node(terms, left)->type != TYPE_ANY);
  Term variable = swap ? right : left;
  map_put(lowering->arena, &step->solved, variable, swap ? left : right);
  VEC_EACH (earlier, *solved)
    map_put(lowering->arena, &step->solved, *earlier,
            step_solved(step, (Term)map_get(&step->solved, *earlier)));
  VEC_PUSH(lowering->arena, *solved, variable);
  return true;
}

// Equations become patterns, which is what AVISPA's translator makes of them, and what the other
// checkers read best.
static void solve_equations(Step *step) {
  IfConditions *conditions = &step->rule.left.conditions;
  TermVec solved = {0};
  size_t kept = 0;
  VEC_EACH (condition, *conditions)
    if (condition->relation != IF_EQUAL || !solve(step, &solved, step_solved(step, condition->left),
                                                  step_solved(step, condition->right)))
      conditions->items[kept++] = *condition;
  conditions->count = kept;
}

static void solve_all(Step *step, TermVec *terms) {
  VEC_EACH (term, *terms)
    *term = step_solved(step, *term);
}

static void mark_bound(Step *step, Term term) {
  Lowering *lowering = step->evaluator.lowering;
  const TermNode *node = term_node(lowering->terms, term);
  if (node->ground || map_has(&step->bound, term))
    return;
  map_put(lowering->arena, &step->bound, term, 1);
  for (uint32_t i = 0; i < node->arity; i++)
    mark_bound(step, node->args[i]);
}

static void apply_solutions(Step *step) {
  IfPattern *left = &step->rule.left;
  solve_all(step, &left->facts);
  solve_all(step, &left->absent);
  solve_all(step, &step->kept);
  VEC_EACH (fact, left->facts)
    mark_bound(step, *fact);
  VEC_EACH (message, left->receives) {
    message->term = step_solved(step, message->term);
    mark_bound(step, message->term);
  }
  VEC_EACH (condition, left->conditions) {
    condition->left = step_solved(step, condition->left);
    condition->right = step_solved(step, condition->right);
    if (condition->relation == IF_EQUAL) {
      mark_bound(step, condition->left);
      mark_bound(step, condition->right);
    }
  }
}

bool step_is_determined(Step *step, Term term) {
  Lowering *lowering = step->evaluator.lowering;
  const TermNode *node = term_node(lowering->terms, term);
  if (node->ground || map_has(&step->bound, term))
    return true;
  for (uint32_t i = 0; i < node->arity; i++)
    if (!step_is_determined(step, node->args[i]))
      return false;
  if (node->arity)
    map_put(lowering->arena, &step->bound, term, 1);
  return node->arity > 0;
}

void roles_lower_guard(Step *step) {
  const Declarations *declarations = &step->role->variables;
  step->in_guard = true;
  lower_condition(step, step->transition->guard, true);
  step->in_guard = false;
  solve_equations(step);
  for (size_t i = 0; i < declarations->count; i++) {
    step->variables[i].old = step_solved(step, step->variables[i].old);
    mark_bound(step, step->variables[i].old);
  }
  apply_solutions(step);
  for (size_t i = 0; i < declarations->count; i++) {
    Variable *variable = &step->variables[i];
    if (!variable->learnt)
      continue;
    // A prime that stands only in a negation asks about all values, and learns none.
    Term value = step_solved(step, variable->learnt);
    variable->learnt = step_is_determined(step, value) ? value : NO_TERM;
    if (variable->learnt)
      restrict_to_enumeration(step, declarations->items[i], value);
  }
}
