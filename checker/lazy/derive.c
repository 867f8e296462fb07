#include "checker/lazy/derive.h"

#include "checker/lazy/needs.h"

// Returns the node at which `term` is first taken from a message, which is to be `step`'s. After a
// detour, a node may name the step of the sum instead.
static Node taken_node(Plan *plan, NodeKind kind, Ref term, uint32_t step, Node next) {
  Node node = find_node(plan, kind, term);
  if (node == NO_NODE)
    node = add_node(plan, kind, step, term);
  bool agrees = plan->nodes.items[node].step == step || plan->program->has_open_sums;
  return agrees && rely_on(plan, node, next) ? node : NO_NODE;
}

// Has the intruder get from node `from` through the option's layers by node `to`.
static bool open_layers(Plan *plan, const Option *option, Node from, Node to) {
  for (uint32_t at = option->layer; at; at = plan->layers.items[at].outer) {
    Layer layer = plan->layers.items[at];
    add_need(plan, layer.lock, to);
    if (layer.aid && !rely_on(plan, layer.aid, to))
      return false;
    to = taken_node(plan, layer.summand ? NODE_SUM : NODE_KNOWN, layer.term, option->step, to);
    if (to == NO_NODE)
      return false;
  }
  return rely_on(plan, from, to);
}

static bool meet(Plan *plan, Want want, Ref term) {
  Store *store = &plan->store;
  if (kind_of(store, head(store, want.term)) == CELL_EXP && kind_of(store, term) == CELL_EXP) {
    Ref more = new_bag_variable(store);
    add_need(plan, more, want.node);
    term = new_cell(store, CELL_EXP, term, more);
  }
  return equate(plan, want.term, term);
}

static void build(Plan *plan, Want want) {
  Store *store = &plan->store;
  Ref base = NO_REF;
  Parts raised = exponents(store, want.term, &base);
  for (uint32_t i = 0; i < raised.count; i++)
    add_need(plan, part(store, raised, i), want.node);
  release(store, raised);
  add_need(plan, raised.count ? base : cell(store, base)->left, want.node);
  if (!raised.count)
    add_need(plan, cell(store, base)->right, want.node);
}

static bool add_sum(Plan *plan, Want want, const Option *option, Node from) {
  Store *store = &plan->store;
  Want rest = {.term = new_cell(store, CELL_XOR, want.term, option->term),
               .node = want.node,
               .used = new_cell(store, CELL_PAIR, option->term, want.used),
               .since = want.since};
  add_task(plan, (Task){.kind = TASK_NEED, .want = rest});
  Node taken = taken_node(plan, NODE_SUM, option->term, option->step, want.node);
  return taken != NO_NODE && open_layers(plan, option, from, taken);
}

static bool dig(Plan *plan, Want want, const Option *option, Node from) {
  Node gate = option->layer ? add_node(plan, NODE_GATE, NO_STEP, NO_REF) : from;
  add_task(plan, (Task){.kind = TASK_DIG,
                        .want = want,
                        .term = option->term,
                        .step = option->step,
                        .from = gate});
  return rely_on(plan, gate, want.node) &&
         (!option->layer || open_layers(plan, option, from, gate));
}

static bool take_detour(Plan *plan, Want want, const Option *option, Node from) {
  want.aid = add_node(plan, NODE_GATE, option->step, option->term);
  add_task(plan, (Task){.kind = TASK_DETOUR, .want = want});
  return rely_on(plan, want.aid, want.node) && open_layers(plan, option, from, want.aid);
}

// A hollow power may turn out to be its own base, so its node must not stand for the term.
static Node first_derivation(Plan *plan, Want want, uint32_t step) {
  Ref term = head(&plan->store, want.term);
  bool named = kind_of(&plan->store, term) != CELL_EXP || !is_hollow_power(&plan->store, term);
  Node node = add_node(plan, named ? NODE_KNOWN : NODE_GATE, step, term);
  rely_on(plan, node, want.node);
  return node;
}

bool apply_derivation(Plan *plan, const Task *task, const Option *option) {
  Want want = task->want;
  want.pivot = option->rest;
  want.aid = option->aid;
  want.used = sums_added_to(plan, want);
  want.since = plan->store.bound.count;
  bool built = option->kind == OPTION_BUILD;
  if (task->kind == TASK_NEED && !want.pivot)
    want.node = first_derivation(plan, want, built ? NO_STEP : option->step);
  if (built) {
    build(plan, want);
    return true;
  }
  if ((option->kind == OPTION_TAKE && !meet(plan, want, option->term)) ||
      (option->kind == OPTION_ADD && !equate(plan, want.pivot, option->other)) ||
      (option->kind == OPTION_FLATTEN && !equate(plan, option->term, option->other)) ||
      !take_step(plan, option->step))
    return false;
  Node from = task->kind == TASK_DIG ? task->from : plan->node_of[option->step];
  if (task->kind == TASK_DETOUR && !rely_on(plan, from, sources_end(plan, task->want)))
    return false;
  if (option->kind == OPTION_TAKE)
    return open_layers(plan, option, from, want.node);
  if (option->kind == OPTION_DETOUR)
    return take_detour(plan, want, option, from);
  return option->kind == OPTION_ADD ? add_sum(plan, want, option, from)
                                    : dig(plan, want, option, from);
}
