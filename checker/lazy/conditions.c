#include "checker/lazy/conditions.h"

#include "checker/lazy/unify.h"

#include <ctype.h>

// Most inequalities are between two names, which need no matching.
static inline bool is_broken(Store *store, const Condition *test) {
  if (test->relation != IF_UNEQUAL)
    return false;
  const Cell *left = cell(store, follow(store, test->left));
  const Cell *right = cell(store, follow(store, test->right));
  if (left->kind < CELL_PAIR && right->kind < CELL_PAIR &&
      !((left->flags | right->flags) & CELL_UNIVERSAL))
    return left == right;
  return must_match(store, test->left, test->right);
}

bool tests_can_hold(Plan *plan) {
  for (uint32_t i = 0; i < plan->tests.count; i++)
    if (is_broken(&plan->store, &plan->tests.items[i]))
      return false;
  return true;
}

bool tests_can_hold_with(Plan *plan, uint32_t step) {
  for (; plan->node_of[step] == NO_NODE; step = step_at(plan, step)->parent)
    VEC_EACH (test, step_at(plan, step)->conditions)
      if (is_broken(&plan->store, test))
        return false;
  return tests_can_hold(plan);
}

// The digits of a number, without leading zeros; NULL for any other term.
static const char *numeral(Plan *plan, Ref term) {
  Term origin = (Term)map_get(&plan->program->origins, head(&plan->store, term));
  const TermNode *node = term_node(plan->store.types, origin);
  if (!origin || node->kind != TERM_CONSTANT || !isdigit((unsigned char)node->name[0]))
    return NULL;
  return node->name + strspn(node->name, "0");
}

bool comparisons_hold(Plan *plan) {
  for (uint32_t i = 0; i < plan->tests.count; i++) {
    Condition test = plan->tests.items[i];
    if (test.relation == IF_UNEQUAL)
      continue;
    const char *left = numeral(plan, test.left), *right = numeral(plan, test.right);
    if (!left || !right) {
      plan->store.gap = "a comparison has a side that is not a fixed number";
      return false;
    }
    size_t a = strlen(left), b = strlen(right);
    if ((a < b || (a == b && strcmp(left, right) <= 0)) != (test.relation == IF_AT_MOST))
      return false;
  }
  return true;
}

static bool follow_makers(Plan *plan, Ref term, Node node) {
  Store *store = &plan->store;
  term = head(store, term);
  Cell at = *cell(store, term);
  if (at.kind == CELL_ATOM && at.creator)
    return plan->node_of[at.creator] == node || rely_on(plan, plan->node_of[at.creator], node);
  if (at.kind < CELL_PAIR || (at.flags & CELL_PUBLIC) || overrun(store))
    return true;
  if (at.kind != CELL_XOR)
    return follow_makers(plan, at.left, node) && follow_makers(plan, at.right, node);
  Parts sum = summands(store, term, ZERO_REF);
  bool ordered = true;
  for (uint32_t i = 0; ordered && i < sum.count; i++)
    ordered = follow_makers(plan, part(store, sum, i), node);
  release(store, sum);
  return ordered;
}

bool order_fresh_values(Plan *plan) {
  for (Node node = 0; plan->program->has_sums && node < plan->nodes.count; node++) {
    if (plan->nodes.items[node].kind != NODE_STEP)
      continue;
    VEC_EACH (value, step_at(plan, plan->nodes.items[node].step)->values)
      if (!follow_makers(plan, *value, node)) {
        plan->store.gap = GAP_ALGEBRA; // another value for a variable might cancel it
        return false;
      }
  }
  return true;
}
