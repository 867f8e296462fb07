#include "checker/lazy/derive.h"

#include "checker/lazy/equations.h"
#include "checker/lazy/needs.h"
#include "checker/lazy/unify.h"

typedef struct Probe {
  Plan *plan;
  Store *store;
  Options *options;
  Want want;
  uint32_t step;
} Probe;

static bool is_old_news(Plan *plan, Ref term, uint32_t step) {
  Node node = plan->node_of[step];
  return node != NO_NODE && is_known_before(plan, term, node);
}

static bool can_hold_parts(Store *store, Ref term) {
  if (wildcard(store, term))
    return true;
  return kind_of(store, term) == CELL_VARIABLE && has_flag(store, term, CELL_SHAPED) &&
         term_kind(store->types, cell(store, term)->type) != TERM_APPLY;
}

static Ref blocker(Plan *plan, Ref term, uint32_t step) {
  Store *store = &plan->store;
  if (kind_of(store, term) != CELL_XOR) {
    if (!can_hold_parts(store, term))
      return NO_REF;
    return kind_of(store, term) == CELL_INV ? wildcard(store, term) : term;
  }
  Parts sum = summands(store, term, ZERO_REF);
  Ref variable = NO_REF;
  for (uint32_t i = 0; i < sum.count && !variable; i++) {
    Ref hidden = hidden_sum(store, part(store, sum, i)),
        open = hidden ? hidden : part(store, sum, i);
    if (wildcard(store, open) && !is_old_news(plan, open, step))
      variable = wildcard(store, open);
  }
  release(store, sum);
  return variable;
}

Ref dig_blocker(Plan *plan, const Task *dig) {
  return blocker(plan, head(&plan->store, dig->term), dig->step);
}

static void offer(const Probe *probe, OptionKind kind, Ref term, Ref other, uint32_t layer) {
  STACK_PUSH(*probe->options, (Option){kind, probe->step, layer, term, other, probe->want.pivot});
}

// A power also follows from a lower one, raised to exponents that he knows.
static bool may_raise_to(Store *store, Ref lower, Ref wanted) {
  Ref lower_base = NO_REF, wanted_base = NO_REF;
  Parts have = exponents(store, lower, &lower_base), need = exponents(store, wanted, &wanted_base);
  bool open = is_unsettled(store, wanted_base);
  bool fits = open || is_unsettled(store, lower_base) || may_unify(store, lower_base, wanted_base);
  for (uint32_t i = 0; fits && !open && i < have.count; i++) {
    fits = has_flag(store, part(store, have, i), CELL_MANY);
    for (uint32_t j = 0; !fits && j < need.count; j++)
      fits = may_unify(store, part(store, have, i), part(store, need, j));
  }
  release(store, have);
  return fits;
}

static bool are_powers(const Store *store, Ref a, Ref b) {
  return kind_of(store, a) == CELL_EXP && kind_of(store, b) == CELL_EXP;
}

static bool may_meet(const Probe *probe, Ref term) {
  Store *store = probe->store;
  Ref wanted = probe->want.term;
  return !probe->want.pivot && (are_powers(store, term, wanted) ? may_raise_to(store, term, wanted)
                                                                : may_unify(store, term, wanted));
}

static void probe_whole(const Probe *probe, Ref term, uint32_t layer) {
  if (may_meet(probe, term))
    offer(probe, OPTION_TAKE, term, NO_REF, layer);
}

// The cargo of a variable counts from its own step on, so it says nothing to an earlier one.
static bool may_carry(const Probe *probe, Ref variable) {
  const Plan *plan = probe->plan;
  const Program *program = plan->program;
  if (!program->cargo || variable >= program->store.cells.count ||
      !program->cargo[variable].bounded)
    return true;
  const Cargo *cargo = &program->cargo[variable];
  Node home = plan->node_of[cargo->home], node = plan->node_of[probe->step];
  bool own =
      cargo->home <= probe->step && probe->step <= step_at(plan, cargo->home)->last_descendant;
  if (!own && (home == NO_NODE || node == NO_NODE || !is_before(plan, home, node)))
    return true;
  VEC_EACH (term, cargo->terms)
    if (kind_of(probe->store, *term) == CELL_XOR ? probe->want.pivot != NO_REF
                                                 : may_meet(probe, *term))
      return true;
  return false;
}

static uint32_t add_layer(const Probe *probe, Ref term, Ref summand, uint32_t outer) {
  STACK_PUSH(probe->plan->layers, (Layer){term, summand, outer});
  return probe->plan->layers.count - 1;
}

static bool was_added(Store *store, Ref used, Ref sum) {
  for (; used; used = cell(store, used)->right)
    if (same(store, cell(store, used)->left, sum))
      return true;
  return false;
}

static void probe_inside(const Probe *probe, Ref term, uint32_t layer);

static void probe_sum(const Probe *probe, Ref term, uint32_t layer) {
  Store *store = probe->store;
  bool addable = probe->want.pivot && !was_added(store, probe->want.used, term);
  Parts sum = summands(store, term, ZERO_REF);
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    if (has_flag(store, summand, CELL_PUBLIC) || is_old_news(probe->plan, summand, probe->step))
      continue;
    Ref hidden = hidden_sum(store, summand);
    if (hidden && !is_old_news(probe->plan, hidden, probe->step))
      store->gap = GAP_ALGEBRA;
    if (addable && may_unify(store, summand, probe->want.pivot))
      offer(probe, OPTION_ADD, term, summand, layer);
    probe_inside(probe, summand, add_layer(probe, term, summand, layer));
  }
  release(store, sum);
}

static void probe_power(const Probe *probe, Ref term, uint32_t layer) {
  probe_whole(probe, term, layer);
  if (!is_hollow_power(probe->store, term))
    return;
  Ref base = NO_REF;
  release(probe->store, exponents(probe->store, term, &base));
  if (!has_flag(probe->store, base, CELL_PUBLIC))
    offer(probe, OPTION_FLATTEN, term, base, layer);
}

static void probe_inside(const Probe *probe, Ref term, uint32_t layer) {
  Store *store = probe->store;
  if (kind_of(store, term) == CELL_VARIABLE && !may_carry(probe, term))
    return;
  term = head(store, term);
  Cell at = *cell(store, term);
  if (((at.flags & CELL_PUBLIC) && probe->step != GROUND_START) || overrun(store) ||
      is_old_news(probe->plan, term, probe->step))
    return;
  if (at.kind == CELL_PAIR) {
    probe_inside(probe, at.left, layer);
    probe_inside(probe, at.right, layer);
  } else if (at.kind == CELL_CRYPT || at.kind == CELL_SCRYPT) {
    probe_whole(probe, term, layer);
    probe_inside(probe, at.right, add_layer(probe, term, NO_REF, layer));
  } else if (blocker(probe->plan, term, probe->step)) {
    offer(probe, OPTION_DIG, term, NO_REF, layer);
  } else if (at.kind == CELL_XOR) {
    probe_sum(probe, term, layer);
  } else if (at.kind == CELL_EXP) {
    probe_power(probe, term, layer);
  } else {
    probe_whole(probe, term, layer);
  }
}

static void probe_instance(Probe *probe, const Instance *instance) {
  Store *store = probe->store;
  CellKind wanted = kind_of(store, probe->want.term);
  bool rigid = wanted < CELL_INV;
  VEC_EACH (source, instance->sources) {
    CellKind kind = kind_of(store, source->term);
    bool listed = kind != CELL_VARIABLE && kind < CELL_INV; // its parts are sources of their own
    if ((listed && rigid && kind != wanted) ||
        !can_precede(probe->plan, source->step, probe->want.node))
      continue;
    probe->step = source->step;
    if (listed)
      probe_whole(probe, source->term, source->layer);
    else
      probe_inside(probe, source->term, source->layer);
  }
}

// Steps that are under way come first, as they make for short attacks.
void offer_sources(Plan *plan, Want want, Options *options) {
  want.term = head(&plan->store, want.term);
  Probe probe = {plan, &plan->store, options, want, 0};
  const Program *program = plan->program;
  for (uint32_t i = 0; i < program->instances.count; i++)
    if (!i || plan->tip[i] != OPEN_START)
      probe_instance(&probe, &program->instances.items[i]);
  for (uint32_t i = 1; !plan->forward && i < program->instances.count; i++)
    if (plan->tip[i] == OPEN_START && is_instance_on_offer(plan, i))
      probe_instance(&probe, &program->instances.items[i]);
}

void offer_derivations(Plan *plan, Want want, Options *options) {
  CellKind kind = kind_of(&plan->store, head(&plan->store, want.term));
  offer_sources(plan, want, options);
  if (kind >= CELL_PAIR && kind != CELL_INV)
    STACK_PUSH(*options, (Option){.kind = OPTION_BUILD});
}

bool is_dig_futile(Plan *plan, const Task *dig) {
  Probe probe = {plan, &plan->store, NULL, dig->want, dig->step};
  probe.want.term = head(&plan->store, probe.want.term);
  Ref term = head(&plan->store, dig->term);
  return is_old_news(plan, term, dig->step) ||
         (kind_of(&plan->store, term) == CELL_VARIABLE && !may_carry(&probe, term));
}

void offer_dig_options(Plan *plan, const Task *dig, Options *options) {
  Probe probe = {plan, &plan->store, options, dig->want, dig->step};
  probe.want.term = head(&plan->store, probe.want.term);
  probe_inside(&probe, dig->term, 0);
}

// Returns the node at which `term` is first taken from a message, which is to be `step`'s.
static Node taken_node(Plan *plan, NodeKind kind, Ref term, uint32_t step, Node next) {
  Node node = find_node(plan, kind, term);
  if (node == NO_NODE)
    node = add_node(plan, kind, step, term);
  return plan->nodes.items[node].step == step && rely_on(plan, node, next) ? node : NO_NODE;
}

static Ref lock_of(Store *store, Layer layer) {
  if (layer.summand)
    return new_cell(store, CELL_XOR, layer.term, layer.summand);
  Cell at = *cell(store, layer.term);
  return at.kind == CELL_CRYPT ? new_cell(store, CELL_INV, at.left, NO_REF) : at.left;
}

// Has the intruder get from node `from` through the option's layers by node `to`.
static bool open_layers(Plan *plan, const Option *option, Node from, Node to) {
  for (uint32_t at = option->layer; at; at = plan->layers.items[at].outer) {
    Layer layer = plan->layers.items[at];
    add_need(plan, lock_of(&plan->store, layer), to);
    to = taken_node(plan, layer.summand ? NODE_SUM : NODE_KNOWN, layer.term, option->step, to);
    if (to == NO_NODE)
      return false;
  }
  return rely_on(plan, from, to);
}

static bool meet(Plan *plan, Want want, Ref term) {
  Store *store = &plan->store;
  if (are_powers(store, head(store, want.term), term)) {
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
               .used = new_cell(store, CELL_PAIR, option->term, want.used)};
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
  if (option->kind == OPTION_TAKE)
    return open_layers(plan, option, from, want.node);
  return option->kind == OPTION_ADD ? add_sum(plan, want, option, from)
                                    : dig(plan, want, option, from);
}
