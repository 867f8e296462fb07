#include "checker/lazy/needs.h"

static bool waits_before(const Plan *plan, Ref variable, Node node) {
  for (uint32_t at = cell(&plan->store, variable)->note; at;
       at = plan->waiters.items[at - 1].previous)
    if (is_at_or_before(plan, plan->waiters.items[at - 1].node, node))
      return true;
  return false;
}

// The node that has given the intruder an atom before `node`, or NO_NODE.
static Node giver_of(const Plan *plan, Ref atom, Node node) {
  const Cell *at = cell(&plan->store, atom);
  Node giver = at->flags & CELL_EXPOSED ? plan->node_of[at->creator]
               : at->note               ? at->note
                                        : NO_NODE;
  return giver != NO_NODE && is_before(plan, giver, node) ? giver : NO_NODE;
}

static bool is_inverse_needed_before(Plan *plan, Ref inverse, Node node) {
  for (uint32_t i = plan->first_open_task; i < plan->tasks.count; i++) {
    Task task = plan->tasks.items[i];
    if (task.kind == TASK_NEED && !task.done && is_at_or_before(plan, task.want.node, node) &&
        same(&plan->store, task.want.term, inverse))
      return true;
  }
  return false;
}

bool is_known_before(Plan *plan, Ref term, Node node) {
  switch (kind_of(&plan->store, term)) {
  case CELL_VARIABLE:
    return waits_before(plan, term, node);
  case CELL_ATOM:
    return giver_of(plan, term, node) != NO_NODE;
  case CELL_INV:
    return wildcard(&plan->store, term) && is_inverse_needed_before(plan, term, node);
  default:
    return false;
  }
}

// Equal terms have the same name at the end of their right spine, unless an equation applies on
// the way; the result is then NO_REF.
static inline Ref last_name(const Store *store, Ref term) {
  for (;; term = cell(store, term)->right) {
    term = follow(store, term);
    CellKind kind = kind_of(store, term);
    if (kind < CELL_PAIR || kind >= CELL_BAG)
      return kind < CELL_PAIR ? term : NO_REF;
  }
}

Node find_node(Plan *plan, NodeKind kind, Ref term) {
  Store *store = &plan->store;
  CellKind symbol = kind_of(store, term);
  if (symbol == CELL_ATOM)
    return cell(store, term)->note ? cell(store, term)->note : NO_NODE;
  Ref name = last_name(store, term);
  for (Node node = 0; node < plan->nodes.count; node++) {
    const NodeInfo *info = &plan->nodes.items[node];
    if (info->kind != kind || kind_of(store, info->term) != symbol)
      continue;
    Ref other = last_name(store, info->term);
    if ((name == other || !name || !other) && same(store, info->term, term))
      return node;
  }
  return NO_NODE;
}

static Standing atom_standing(Plan *plan, Ref atom, Node node, bool in_sum) {
  uint32_t creator = cell(&plan->store, atom)->creator;
  if (creator && !in_sum && !rely_on(plan, plan->node_of[creator], node))
    return STANDING_IMPOSSIBLE;
  Node giver = giver_of(plan, atom, node);
  if (giver == NO_NODE)
    return STANDING_HARD;
  if (plan->forward)
    rely_on(plan, giver, node);
  return STANDING_KNOWN;
}

static Standing worse(Standing a, Standing b) {
  return a > b ? a : b;
}

static Standing standing(Plan *plan, Ref term, Node node, bool in_sum);

static Standing sum_standing(Plan *plan, Ref term, Node node) {
  Parts sum = summands(&plan->store, term, ZERO_REF);
  Standing result = STANDING_KNOWN;
  for (uint32_t i = 0; i < sum.count && result < STANDING_HARD; i++)
    result = worse(result, standing(plan, part(&plan->store, sum, i), node, true));
  release(&plan->store, sum);
  return result;
}

// The intruder knows the inverse of what he invents, and of nothing else that he can build.
static Standing inverse_standing(Plan *plan, Ref inverse) {
  Ref key = head(&plan->store, cell(&plan->store, inverse)->left);
  return kind_of(&plan->store, key) == CELL_VARIABLE ? STANDING_DORMANT : STANDING_HARD;
}

static Standing standing(Plan *plan, Ref term, Node node, bool in_sum) {
  Store *store = &plan->store;
  for (Standing result = STANDING_KNOWN;; term = cell(store, term)->right) {
    if (has_flag(store, term, CELL_PUBLIC))
      return result;
    term = head(store, term);
    if (has_flag(store, term, CELL_PUBLIC))
      return result;
    switch (kind_of(store, term)) {
    case CELL_VARIABLE:
      return worse(result, waits_before(plan, term, node) ? STANDING_KNOWN : STANDING_DORMANT);
    case CELL_ATOM:
      return worse(result, atom_standing(plan, term, node, in_sum));
    case CELL_INV:
      return worse(result, inverse_standing(plan, term));
    case CELL_XOR:
      return worse(result, sum_standing(plan, term, node));
    default:
      if (overrun(store))
        return STANDING_IMPOSSIBLE;
      result = worse(result, standing(plan, cell(store, term)->left, node, in_sum));
    }
  }
}

Standing summand_standing(Plan *plan, Ref term, Node node) {
  return standing(plan, term, node, true);
}

static void wait_on(Plan *plan, Ref variable, Node node) {
  if (waits_before(plan, variable, node))
    return;
  STACK_PUSH(plan->waiters, (Waiter){variable, node, cell(&plan->store, variable)->note});
  cell(&plan->store, variable)->note = plan->waiters.count;
}

// Tuples are always composed, as the intruder can split any that he has.
static void split(Plan *plan, Ref term, Node node) {
  Store *store = &plan->store;
  term = head(store, term);
  Cell at = *cell(store, term);
  if ((at.flags & CELL_PUBLIC) || overrun(store))
    return;
  if (at.kind == CELL_VARIABLE) {
    wait_on(plan, term, node);
  } else if (at.kind == CELL_PAIR || at.kind == CELL_BAG) {
    split(plan, at.left, node);
    split(plan, at.right, node);
  } else {
    add_need(plan, term, node);
  }
}

static bool may_mask(const Plan *plan, Ref variable) {
  const Store *store = &plan->store;
  return is_untyped_variable(store, variable) && !has_flag(store, variable, CELL_MANY) &&
         (variable < plan->program->store.cells.count || cell(store, variable)->note);
}

Ref sums_added_to(const Plan *plan, Want want) {
  const Store *store = &plan->store;
  for (uint32_t i = want.since; want.used && plan->program->has_open_sums && i < store->bound.count;
       i++)
    if (may_mask(plan, store->bound.items[i]))
      return NO_REF;
  return want.used;
}

// Adding what he knows changes nothing about whether he can derive a sum.
static bool drop_known_summands(Plan *plan, Want want) {
  Store *store = &plan->store;
  Parts sum = summands(store, want.term, ZERO_REF), rest = {sum.start, 0};
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    if (summand_standing(plan, summand, want.node) != STANDING_KNOWN)
      store->parts.items[rest.start + rest.count++] = summand;
    else if (is_unsettled(store, summand))
      want.used = NO_REF; // its value may be one of the sums that were added
  }
  if (rest.count < sum.count) {
    want.term = new_sum(store, rest, ALL_PARTS);
    add_task(plan, (Task){.kind = TASK_NEED, .want = want});
  }
  release(store, sum);
  return rest.count < sum.count;
}

bool settle_need(Plan *plan, uint32_t index) {
  Want want = plan->tasks.items[index].want;
  Ref term = head(&plan->store, want.term);
  CellKind kind = kind_of(&plan->store, term);
  if (kind == CELL_VARIABLE || kind == CELL_PAIR || kind == CELL_BAG) {
    finish_task(plan, index);
    split(plan, term, want.node);
    return true;
  }
  Standing result = standing(plan, term, want.node, false);
  if (result == STANDING_KNOWN || (kind == CELL_XOR && drop_known_summands(plan, want))) {
    finish_task(plan, index);
    return true;
  }
  plan->tasks.items[index].dormant = result == STANDING_DORMANT;
  Node known = kind == CELL_XOR ? NO_NODE : find_node(plan, NODE_KNOWN, term);
  if (result == STANDING_IMPOSSIBLE || known == NO_NODE)
    return result != STANDING_IMPOSSIBLE;
  finish_task(plan, index);
  return rely_on(plan, known, want.node);
}

void wake_waiters(Plan *plan) {
  Store *store = &plan->store;
  while (plan->bindings_seen < store->bound.count) {
    Ref variable = store->bound.items[plan->bindings_seen++];
    for (uint32_t at = cell(store, variable)->note; at; at = plan->waiters.items[at - 1].previous)
      split(plan, variable, plan->waiters.items[at - 1].node);
  }
}
