#include "checker/lazy/probe.h"

#include "checker/lazy/conditions.h"
#include "checker/lazy/equations.h"
#include "checker/lazy/needs.h"
#include "checker/lazy/unify.h"

typedef enum Purpose {
  TO_OFFER,
  TO_FIND_ANY,   // whether there is a way at all
  TO_FIND_PLAIN, // whether there is one in which the term is not a summand
  TO_LIST_SUMS,
} Purpose;

typedef struct Probe {
  Plan *plan;
  Store *store;
  Options *options; // NULL when only finding
  Want want;
  uint32_t step;
  bool enough; // no more options are of use
  Purpose purpose;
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

static bool is_out_of_reach(Plan *plan, Ref term, Node node);

static bool are_locks_in_reach(const Probe *probe, uint32_t layer) {
  for (Plan *plan = probe->plan; layer; layer = plan->layers.items[layer].outer)
    if (is_out_of_reach(plan, plan->layers.items[layer].lock, probe->want.node))
      return false;
  return true;
}

static bool survives_trial(const Probe *probe, Ref taken, uint32_t layer) {
  Store *store = probe->store;
  uint32_t bound = store->bound.count, cells = store->cells.count;
  bool alive = (!taken || unify(store, probe->want.term, taken)) &&
               (bound == store->bound.count || tests_can_hold_with(probe->plan, probe->step));
  store->deferred.count = 0;
  alive = alive && (!probe->options || are_locks_in_reach(probe, layer));
  unbind_to(store, bound);
  store->cells.count = cells;
  return alive;
}

static void offer(Probe *probe, OptionKind kind, Ref term, Ref other, uint32_t layer) {
  Ref taken = kind == OPTION_TAKE && kind_of(probe->store, term) != CELL_EXP ? term : NO_REF;
  if (probe->enough || (probe->want.aid && kind == OPTION_TAKE) ||
      (reduces(probe->plan->program, REDUCE_LOOKAHEAD) && !survives_trial(probe, taken, layer)))
    return;
  if (probe->options)
    STACK_PUSH(*probe->options,
               (Option){kind, probe->step, layer, term, other, probe->want.pivot, probe->want.aid});
  probe->enough = !probe->options || probe->options->count >= probe->plan->enough_options;
}

static bool may_meet(const Probe *probe, Ref term) {
  return !probe->want.pivot && may_give(probe->store, term, probe->want.term);
}

static void probe_whole(Probe *probe, Ref term, uint32_t layer) {
  Ref summand = probe->plan->layers.items[layer].summand;
  if ((probe->purpose != TO_FIND_PLAIN || summand != term) && may_meet(probe, term))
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
  STACK_PUSH(probe->plan->layers, new_layer(probe->store, term, summand, outer));
  return probe->plan->layers.count - 1;
}

static bool was_added(Store *store, Ref used, Ref sum) {
  for (; used; used = cell(store, used)->right)
    if (same(store, cell(store, used)->left, sum))
      return true;
  return false;
}

static void probe_inside(Probe *probe, Ref term, uint32_t layer);

// A sum counts without the summands that he had before. If it counted with them, a variable among
// them could later turn out to be a sum that he needs to add a second time.
static Parts new_summands(const Probe *probe, Ref term, bool *masked) {
  Store *store = probe->store;
  Parts sum = summands(store, term, ZERO_REF), news = {sum.start, 0};
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    if (!has_flag(store, summand, CELL_PUBLIC) && !is_old_news(probe->plan, summand, probe->step))
      store->parts.items[news.start + news.count++] = summand;
    else
      *masked |= wildcard(store, summand) != NO_REF;
  }
  return news;
}

static void probe_with_aid(Probe *probe, Ref sum, Ref summand, uint32_t outer) {
  Plan *plan = probe->plan;
  uint32_t layer = add_layer(probe, sum, summand, outer);
  Node aid = probe->want.aid;
  Layer *aided = &plan->layers.items[layer];
  aided->aid = aid;
  aided->lock = new_cell(probe->store, CELL_XOR, aided->lock, plan->nodes.items[aid].term);
  probe->want.aid = 0;
  probe_inside(probe, summand, layer);
  probe->want.aid = aid;
}

static void probe_sum(Probe *probe, Ref term, uint32_t layer) {
  Store *store = probe->store;
  bool masked = false;
  Parts sum = new_summands(probe, term, &masked);
  term = new_sum(store, sum, ALL_PARTS);
  bool listing = probe->purpose == TO_LIST_SUMS;
  bool addable = !listing && probe->want.pivot &&
                 !was_added(store, sums_added_to(probe->plan, probe->want), term);
  if (listing && sum.count > 1)
    offer(probe, OPTION_ADD, term, NO_REF, layer);
  for (uint32_t i = 0; i < sum.count; i++) {
    Ref summand = part(store, sum, i), hidden = hidden_sum(store, summand);
    if (hidden && !is_old_news(probe->plan, hidden, probe->step))
      store->gap = GAP_ALGEBRA;
    if (addable && sum.count > 1 && may_unify(store, summand, probe->want.pivot))
      offer(probe, OPTION_ADD, term, summand, layer);
    probe_inside(probe, summand, sum.count > 1 ? add_layer(probe, term, summand, layer) : layer);
    if (probe->want.aid && sum.count > 1)
      probe_with_aid(probe, term, summand, layer);
  }
  // The mask may be an earlier sum that cancels the rest and leaves one of its own summands bare.
  // Once that shows, the rest no longer does, so this is the last chance to make use of it.
  if (masked && sum.count && probe->purpose == TO_OFFER && !probe->want.pivot && !probe->want.aid)
    offer(probe, OPTION_DETOUR, term, NO_REF, layer);
  release(store, sum);
}

static void probe_power(Probe *probe, Ref term, uint32_t layer) {
  probe_whole(probe, term, layer);
  if (!is_hollow_power(probe->store, term))
    return;
  Ref base = NO_REF;
  release(probe->store, exponents(probe->store, term, &base));
  if (!has_flag(probe->store, base, CELL_PUBLIC))
    offer(probe, OPTION_FLATTEN, term, base, layer);
}

static void probe_inside(Probe *probe, Ref term, uint32_t layer) {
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

static void probe_source(Probe *probe, const Sighting *source) {
  if (!can_precede(probe->plan, source->step, sources_end(probe->plan, probe->want)))
    return;
  probe->step = source->step;
  CellKind kind = kind_of(probe->store, source->term);
  if (kind != CELL_VARIABLE && kind < CELL_INV) // its parts are sources of their own
    probe_whole(probe, source->term, source->layer);
  else
    probe_inside(probe, source->term, source->layer);
}

static bool counts_as_unstarted(const Probe *probe, uint32_t instance) {
  const Plan *plan = probe->plan;
  if (!instance || plan->tip[instance] != OPEN_START)
    return false;
  // A trial may have bound variables in the first unstarted twin, so then the second counts too.
  return is_instance_on_offer(plan, instance) || probe->purpose > TO_FIND_ANY ||
         (probe->purpose == TO_FIND_ANY &&
          is_instance_on_offer(plan, plan->program->instances.items[instance].twin));
}

// Steps that are under way come first, as they make for short attacks.
static bool probe_instances(Plan *plan, Want want, Options *options, Purpose purpose) {
  want.term = head(&plan->store, want.term);
  Probe probe = {plan, &plan->store, options, want, 0, false, purpose};
  const Shortlist *list = shortlist_for(&plan->shortlists, want.pivot ? NO_REF : want.term);
  for (size_t i = 0; i < list->count && !probe.enough; i++)
    if (!list->items[i].instance || plan->tip[list->items[i].instance] != OPEN_START)
      probe_source(&probe, &list->items[i]);
  for (size_t i = 0; i < list->count && !probe.enough && !plan->forward; i++)
    if (counts_as_unstarted(&probe, list->items[i].instance))
      probe_source(&probe, &list->items[i]);
  return probe.enough;
}

static bool can_be_built(Plan *plan, Ref term, Node node) {
  Store *store = &plan->store;
  Cell at = *cell(store, term);
  if (at.kind != CELL_EXP)
    return at.kind >= CELL_PAIR && at.kind != CELL_INV && !is_out_of_reach(plan, at.left, node) &&
           !is_out_of_reach(plan, at.right, node);
  Ref base = NO_REF;
  Parts raised = exponents(store, term, &base);
  bool built = !is_out_of_reach(plan, base, node);
  for (uint32_t i = 0; built && i < raised.count; i++)
    built = !is_out_of_reach(plan, part(store, raised, i), node);
  release(store, raised);
  return built;
}

static bool is_out_of_reach(Plan *plan, Ref term, Node node) {
  Store *store = &plan->store;
  term = head(store, term);
  Cell at = *cell(store, term);
  if ((at.flags & (CELL_PUBLIC | CELL_EXPOSED)) || at.kind == CELL_VARIABLE ||
      at.kind >= CELL_EXP || (at.kind == CELL_ATOM && at.note) || overrun(store) ||
      (at.kind == CELL_INV &&
       (is_unsettled(store, term) || kind_of(store, head(store, at.left)) == CELL_VARIABLE)))
    return false;
  return !can_be_built(plan, term, node) &&
         (at.kind == CELL_PAIR ||
          !probe_instances(plan, (Want){.term = term, .node = node}, NULL, TO_FIND_ANY));
}

void offer_sources(Plan *plan, Want want, Options *options) {
  probe_instances(plan, want, options, TO_OFFER);
}

bool has_plain_source(Plan *plan, Ref term) {
  return probe_instances(plan, (Want){.term = term, .node = plan->goal}, NULL, TO_FIND_PLAIN);
}

void list_sent_sums(Plan *plan, Options *options) {
  plan->enough_options = UINT32_MAX;
  Want any_sum = {.term = ZERO_REF, .node = plan->goal, .pivot = ZERO_REF};
  probe_instances(plan, any_sum, options, TO_LIST_SUMS);
}

void offer_derivations(Plan *plan, Want want, Options *options) {
  Ref term = head(&plan->store, want.term);
  CellKind kind = kind_of(&plan->store, term);
  if (kind == CELL_INV && !wildcard(&plan->store, term) && is_unsettled(&plan->store, term))
    plan->store.gap = GAP_ALGEBRA; // it may become a term that he composes or adds up
  if (probe_instances(plan, want, options, TO_OFFER) || kind < CELL_PAIR || kind == CELL_INV)
    return;
  if (!reduces(plan->program, REDUCE_LOOKAHEAD) || can_be_built(plan, term, want.node))
    STACK_PUSH(*options, (Option){.kind = OPTION_BUILD});
}

bool is_dig_futile(Plan *plan, const Task *dig) {
  Probe probe = {plan, &plan->store, NULL, dig->want, dig->step, false, TO_OFFER};
  probe.want.term = head(&plan->store, probe.want.term);
  Ref term = head(&plan->store, dig->term);
  return is_old_news(plan, term, dig->step) ||
         (kind_of(&plan->store, term) == CELL_VARIABLE && !may_carry(&probe, term));
}

void offer_dig_options(Plan *plan, const Task *dig, Options *options) {
  Probe probe = {plan, &plan->store, options, dig->want, dig->step, false, TO_OFFER};
  probe.want.term = head(&plan->store, probe.want.term);
  probe_inside(&probe, dig->term, 0);
}
