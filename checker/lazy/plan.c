#include "checker/lazy/plan.h"

#include "checker/lazy/facts.h"
#include "checker/lazy/unify.h"

#include <stdlib.h>

void plan_init(Plan *plan, const Program *program, const Budget *budget) {
  *plan = (Plan){.program = program,
                 .node_of = memory_resize(NULL, program->steps.count, sizeof(Node)),
                 .tip = memory_resize(NULL, program->instances.count, sizeof(uint32_t)),
                 .goal = NO_NODE,
                 .forward = !reduces(program, REDUCE_BACKWARD)};
  store_init(&plan->store, program->store.types, budget);
  shortlists_init(&plan->shortlists, program, budget);
  STACK_COPY(plan->store.cells, program->store.cells);
  VEC_EACH (layer, program->layers)
    STACK_PUSH(plan->layers, *layer);
  for (size_t step = 0; step < program->steps.count; step++)
    plan->node_of[step] = NO_NODE;
  for (size_t instance = 0; instance < program->instances.count; instance++)
    plan->tip[instance] = OPEN_START;
}

void plan_free(Plan *plan) {
  store_free(&plan->store);
  shortlists_free(&plan->shortlists);
  for (size_t word = 0; word < COUNT_OF(plan->earlier); word++)
    free(plan->earlier[word]);
  void *blocks[] = {plan->nodes.items,   plan->order_changes.items, plan->node_of,
                    plan->tip,           plan->tasks.items,         plan->finished.items,
                    plan->waiters.items, plan->tests.items,         plan->watches.items,
                    plan->layers.items,  plan->causes.items};
  for (size_t i = 0; i < COUNT_OF(blocks); i++)
    free(blocks[i]);
}

size_t plan_bytes(const Plan *plan) {
  size_t nodes = plan->nodes.capacity;
  return plan->program->arena.reserved + plan->shortlists.arena.reserved +
         STACK_BYTES(plan->order_changes) + STACK_BYTES(plan->tasks) + STACK_BYTES(plan->layers) +
         STACK_BYTES(plan->causes) + nodes * nodes / 8;
}

PlanMark plan_mark(const Plan *plan) {
  return (PlanMark){plan->store.cells.count,
                    plan->store.bound.count,
                    plan->nodes.count,
                    plan->order_changes.count,
                    plan->tasks.count,
                    plan->finished.count,
                    plan->waiters.count,
                    plan->tests.count,
                    plan->watches.count,
                    plan->layers.count,
                    plan->causes.count,
                    plan->bindings_seen,
                    plan->first_open_task,
                    plan->taken,
                    plan->goal};
}

static void remove_last_node(Plan *plan) {
  NodeInfo node = plan->nodes.items[--plan->nodes.count];
  if (node.kind == NODE_KNOWN && kind_of(&plan->store, node.term) == CELL_ATOM)
    cell(&plan->store, node.term)->note = 0;
  if (node.kind != NODE_STEP)
    return;
  const Step *step = step_at(plan, node.step);
  plan->node_of[node.step] = NO_NODE;
  if (node.step > OPEN_START && step->instance != NO_INSTANCE)
    plan->tip[step->instance] = step->parent;
}

void plan_undo(Plan *plan, const PlanMark *mark) {
  while (plan->order_changes.count > mark->order_changes) {
    OrderChange change = plan->order_changes.items[--plan->order_changes.count];
    plan->earlier[change.word][change.node] = change.previous;
  }
  while (plan->nodes.count > mark->nodes)
    remove_last_node(plan);
  while (plan->finished.count > mark->finished)
    plan->tasks.items[plan->finished.items[--plan->finished.count]].done = false;
  while (plan->waiters.count > mark->waiters) {
    Waiter waiter = plan->waiters.items[--plan->waiters.count];
    cell(&plan->store, waiter.variable)->note = waiter.previous;
  }
  unbind_to(&plan->store, mark->bound);
  plan->store.cells.count = mark->cells;
  plan->store.deferred.count = 0;
  plan->tasks.count = mark->tasks;
  plan->tests.count = mark->tests;
  plan->watches.count = mark->watches;
  plan->layers.count = mark->layers;
  plan->causes.count = mark->causes;
  plan->bindings_seen = mark->bindings_seen;
  plan->first_open_task = mark->first_open_task;
  plan->taken = mark->taken;
  plan->goal = mark->goal;
}

// Undoing clears every bit that was set, so a new node finds its row and column empty.
Node add_node(Plan *plan, NodeKind kind, uint32_t step, Ref term) {
  Node node = plan->nodes.count;
  if (node == MOST_NODES) {
    plan->store.halt = "a run grew too long to follow";
    return node - 1;
  }
  if (!plan->earlier[node / 64])
    plan->earlier[node / 64] = memory_zeroed(MOST_NODES, sizeof(uint64_t));
  STACK_PUSH(plan->nodes, (NodeInfo){kind, step, term});
  if (kind == NODE_KNOWN && kind_of(&plan->store, term) == CELL_ATOM)
    cell(&plan->store, term)->note = node;
  return node;
}

static void inherit_past(Plan *plan, Node heir, Node from, uint32_t words) {
  for (uint32_t word = 0; word < words; word++) {
    uint64_t *row = plan->earlier[word];
    uint64_t past = row[from] | (word == from / 64 ? UINT64_C(1) << (from % 64) : 0);
    if (past & ~row[heir]) {
      STACK_PUSH(plan->order_changes, (OrderChange){word, heir, row[heir]});
      row[heir] |= past;
    }
  }
}

bool put_before(Plan *plan, Node a, Node b) {
  if (is_at_or_before(plan, b, a))
    return false;
  if (is_before(plan, a, b))
    return true;
  uint32_t count = plan->nodes.count, words = (count + 63) / 64;
  const uint64_t *after_b = plan->earlier[b / 64];
  uint64_t bit_b = UINT64_C(1) << (b % 64);
  inherit_past(plan, b, a, words);
  for (Node node = 0; node < count; node++)
    if ((after_b[node] & bit_b) && !is_before(plan, a, node))
      inherit_past(plan, node, a, words);
  return true;
}

bool rely_on(Plan *plan, Node a, Node b) {
  if (plan->forward) {
    uint32_t at = plan->causes.count;
    while (at && (plan->causes.items[at - 1].from != a || plan->causes.items[at - 1].to != b))
      at--;
    if (!at)
      STACK_PUSH(plan->causes, (Edge){a, b});
  }
  return put_before(plan, a, b);
}

bool equate(Plan *plan, Ref a, Ref b) {
  Store *store = &plan->store;
  bool unified = unify(store, a, b);
  for (uint32_t i = 0; i < store->deferred.count; i++)
    add_task(plan, (Task){.kind = TASK_EQUATION,
                          .term = store->deferred.items[i].left,
                          .other = store->deferred.items[i].right});
  store->deferred.count = 0;
  return unified;
}

bool keep_apart(Plan *plan, Ref a, Ref b) {
  STACK_PUSH(plan->tests, (Condition){IF_UNEQUAL, a, b});
  return !must_match(&plan->store, a, b);
}

static bool is_within_limits(Plan *plan, const Step *step) {
  plan->taken.steps++;
  plan->taken.instances += step->parent == OPEN_START;
  if (plan->taken.steps > plan->limits.steps)
    return !(plan->out_of_steps = true);
  if (plan->taken.instances > plan->limits.instances)
    return !(plan->out_of_instances = true);
  return true;
}

static bool impose(Plan *plan, const Condition *condition) {
  if (condition->relation == IF_EQUAL)
    return equate(plan, condition->left, condition->right);
  if (condition->relation == IF_UNEQUAL)
    return keep_apart(plan, condition->left, condition->right);
  STACK_PUSH(plan->tests, *condition);
  return true;
}

bool take_step(Plan *plan, uint32_t index) {
  if (plan->node_of[index] != NO_NODE)
    return true;
  const Step *step = step_at(plan, index);
  bool is_goal = step->instance == NO_INSTANCE, is_rule = !is_goal && index > OPEN_START;
  if (overrun(&plan->store) || (index != GROUND_START && !take_step(plan, step->parent)) ||
      (is_rule && !is_within_limits(plan, step)))
    return false;
  Node node = add_node(plan, NODE_STEP, index, NO_REF);
  if (plan->store.halt)
    return false;
  plan->node_of[index] = node;
  if (is_rule)
    plan->tip[step->instance] = index;
  if (index != GROUND_START)
    put_before(plan, plan->node_of[step->parent], node);
  if (is_goal)
    plan->goal = node;
  else if (plan->goal != NO_NODE)
    put_before(plan, node, plan->goal);
  VEC_EACH (condition, step->conditions)
    if (!impose(plan, condition))
      return false;
  VEC_EACH (term, step->receives)
    add_need(plan, *term, node);
  add_fact_tasks(plan, index);
  return true;
}
