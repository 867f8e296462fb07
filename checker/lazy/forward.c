#include "checker/lazy/forward.h"

static bool share_predicate(const FactVec *a, const FactVec *b) {
  VEC_EACH (one, *a)
    VEC_EACH (other, *b)
      if (one->predicate == other->predicate)
        return true;
  return false;
}

static bool affects(const Step *writer, const Step *reader) {
  return share_predicate(&writer->produces, &reader->reads) ||
         share_predicate(&writer->produces, &reader->absent) ||
         share_predicate(&writer->deletes, &reader->reads) ||
         share_predicate(&writer->deletes, &reader->absent);
}

// Whether a need for `node` is open, so that a later binding could make it use a message.
static bool has_open_need(const Plan *plan, Node node) {
  for (uint32_t i = 0; i < plan->waiters.count; i++)
    if (plan->waiters.items[i].node == node &&
        !cell(&plan->store, plan->waiters.items[i].variable)->value)
      return true;
  for (uint32_t i = plan->first_open_task; i < plan->tasks.count; i++)
    if (!plan->tasks.items[i].done && plan->tasks.items[i].want.node == node)
      return true;
  return false;
}

// Whether a variable that waits at a node in no fixed order with `earlier` may stand in for a need.
static bool has_loose_waiter(const Plan *plan, Node earlier, Node later) {
  for (uint32_t i = 0; i < plan->waiters.count; i++) {
    Node node = plan->waiters.items[i].node;
    if (is_before(plan, node, later) && !is_at_or_before(plan, node, earlier))
      return true;
  }
  return false;
}

static bool may_use(Plan *plan, Node earlier, Node later) {
  Store *store = &plan->store;
  Parts causes = {store->parts.count, 1};
  STACK_PUSH(store->parts, later);
  bool used = has_loose_waiter(plan, earlier, later);
  for (uint32_t at = 0; !used && at < causes.count; at++) {
    Node node = part(store, causes, at);
    used = node == earlier || has_open_need(plan, node);
    for (uint32_t i = 0; i < plan->causes.count; i++) {
      Edge edge = plan->causes.items[i];
      bool skipped = edge.to != node || is_before(plan, edge.from, earlier);
      for (uint32_t seen = 0; !skipped && seen < causes.count; seen++)
        skipped = part(store, causes, seen) == edge.from;
      if (!skipped) {
        STACK_PUSH(store->parts, edge.from);
        causes.count++;
      }
    }
  }
  release(store, causes);
  return used;
}

static bool has_needless_order(Plan *plan) {
  Node earlier = plan->node_of[OPEN_START];
  for (Node later = earlier + 1; later < plan->nodes.count; later++) {
    if (plan->nodes.items[later].kind != NODE_STEP)
      continue;
    const Step *first = step_at(plan, plan->nodes.items[earlier].step);
    const Step *second = step_at(plan, plan->nodes.items[later].step);
    if (first->instance > second->instance && !affects(first, second) && !affects(second, first) &&
        !may_use(plan, earlier, later))
      return true;
    earlier = later;
  }
  return false;
}

void offer_next_steps(Plan *plan, uint32_t goal, Options *options) {
  if (reduces(plan->program, REDUCE_DIFFERENTIATION) && has_needless_order(plan))
    return;
  STACK_PUSH(*options, (Option){.kind = OPTION_APPEND, .step = goal});
  for (uint32_t index = 1; index < plan->program->instances.count; index++) {
    const Instance *instance = &plan->program->instances.items[index];
    uint32_t tip = plan->tip[index];
    uint32_t step = tip == OPEN_START ? instance->first_step : tip + 1;
    uint32_t end = tip == OPEN_START ? instance->end_step : step_at(plan, tip)->last_descendant + 1;
    for (; step < end && is_instance_on_offer(plan, index);
         step = step_at(plan, step)->last_descendant + 1)
      STACK_PUSH(*options, (Option){.kind = OPTION_APPEND, .step = step});
  }
}

bool append_step(Plan *plan, uint32_t step) {
  Node last = plan->nodes.count - 1;
  while (plan->nodes.items[last].kind != NODE_STEP)
    last--;
  return take_step(plan, step) && put_before(plan, last, plan->node_of[step]);
}
