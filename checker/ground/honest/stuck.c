#include "checker/ground/honest/stuck.h"

#include <ctype.h>

enum { MAX_STUCK_STEPS = 32 };

static bool is_numeral(const Terms *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  return node->kind == TERM_CONSTANT && isdigit((unsigned char)node->name[0]);
}

static Term state_pattern(const Network *network, uint32_t rule) {
  int consumed = network->instances.rules[rule].consumed;
  const IfRule *step = network_rule(network, rule);
  return consumed == NO_STATE_FACT || !step->role ? NO_TERM : step->left.facts.items[consumed];
}

// The numbers in a state pattern are its control point, and the rest is a guard.
static bool starts_at(Network *network, uint32_t rule, Term state) {
  const Terms *terms = network->terms;
  Term pattern = state_pattern(network, rule);
  const TermNode *wanted = term_node(terms, pattern), *held = term_node(terms, state);
  network->matcher.work++;
  if (!pattern || wanted->name != held->name || wanted->arity != held->arity)
    return false;
  bool numbered = false;
  for (uint32_t i = 0; i < wanted->arity; i++) {
    if (is_numeral(terms, wanted->args[i]) && wanted->args[i] != held->args[i])
      return false;
    numbered |= is_numeral(terms, wanted->args[i]);
  }
  return numbered || could_be_equal(terms, pattern, state);
}

static bool has_way_on(Network *network, const Event *event) {
  for (uint32_t rule = 0; rule < network->problem->rules.count; rule++)
    if (network_step(network, rule)->fired && starts_at(network, rule, event->state))
      return true;
  return false;
}

static bool is_listed(const Network *network, const StuckSteps *stuck, uint32_t rule) {
  VEC_EACH (other, *stuck)
    if (network_step(network, other->rule) == network_step(network, rule))
      return true;
  return false;
}

static StuckStep examine(Network *network, Event *event, uint32_t rule) {
  StuckStep step = {.rule = rule};
  network_moves(network, event, rule, 0, &step.obstacle);
  if (step.obstacle.kind == OBSTACLE_STATE)
    step.mismatch = mismatch_of(network, (Match){0}, state_pattern(network, rule), event->state);
  return step;
}

static void add_awaited_steps(Network *network, Event *event, StuckSteps *stuck) {
  if (!event->honest || !event->state || has_way_on(network, event))
    return;
  for (uint32_t rule = 0; rule < network->problem->rules.count; rule++) {
    if (!starts_at(network, rule, event->state) || stuck->count == MAX_STUCK_STEPS ||
        is_listed(network, stuck, rule))
      continue;
    StuckStep step = examine(network, event, rule);
    if (step.obstacle.kind != OBSTACLE_NONE)
      VEC_PUSH(&network->arena, *stuck, step);
  }
}

// Takes `posted` for the step's nearest message if it is nearer than the last.
static void consider(Network *network, StuckStep *step, const Posted *posted) {
  const IfRule *rule = network_rule(network, step->rule);
  if (step->obstacle.kind != OBSTACLE_RECEIVE ||
      step->obstacle.index >= rule->left.receives.count ||
      network_rule(network, posted->sender->move.rule)->role == rule->role)
    return;
  Mismatch mismatch =
      mismatch_of(network, step->obstacle.move.match,
                  rule->left.receives.items[step->obstacle.index].term, posted->term);
  if (!step->nearest || mismatch.likeness > step->mismatch.likeness) {
    step->nearest = posted;
    step->mismatch = mismatch;
  }
}

static void find_nearest(Network *network, StuckStep *step) {
  VEC_EACH (posted, network->posted)
    if ((*posted)->sender->honest && !network_exhausted(network))
      consider(network, step, *posted);
}

bool find_obstacle(Network *network, uint32_t rule, StuckStep *step) {
  for (size_t time = 0; time < network->events.count && !network_exhausted(network); time++) {
    Event *event = network->events.items[time];
    if (!event->honest || !event->state || !starts_at(network, rule, event->state))
      continue;
    *step = examine(network, event, rule);
    find_nearest(network, step);
    return step->obstacle.kind != OBSTACLE_NONE && !network_exhausted(network);
  }
  return false;
}

static uint64_t send_key(const Network *network, const Posted *posted) {
  return hash_with(network->records[posted->sender->move.rule].step, posted->send);
}

// The sends that some step takes, or would but for a later part of its guard.
static Map accepted_sends(Network *network, const StuckSteps *stuck) {
  Map accepted = {0};
  VEC_EACH (posted, network->posted)
    if ((*posted)->delivered)
      map_put(&network->arena, &accepted, send_key(network, *posted), 1);
  VEC_EACH (step, *stuck)
    for (const Receipt *receipt = step->obstacle.move.receipts; receipt; receipt = receipt->next)
      map_put(&network->arena, &accepted, send_key(network, receipt->posted), 1);
  return accepted;
}

// Whether the step may only be waiting for another that is stuck.
static bool awaits_unfired_step(Network *network, const StuckStep *step) {
  const IfRule *rule = network_rule(network, step->rule);
  if (step->obstacle.index >= rule->left.receives.count)
    return false;
  for (uint32_t i = 0; i < network->problem->rules.count; i++)
    VEC_EACH (send, network_rule(network, i)->sends)
      if (!network_step(network, i)->fired && network_rule(network, i)->role != rule->role &&
          could_be_equal(network->terms, send->term,
                         rule->left.receives.items[step->obstacle.index].term))
        return true;
  return false;
}

// A message that nobody accepts was meant for the stuck step that it is most like.
static void blame_addressee(Network *network, StuckSteps *stuck, const Posted *posted,
                            bool waiting_too) {
  StuckStep *addressee = NULL, best = {0};
  VEC_EACH (step, *stuck) {
    StuckStep trial = {.rule = step->rule, .obstacle = step->obstacle, .is_cause = true};
    if (waiting_too || !awaits_unfired_step(network, step))
      consider(network, &trial, posted);
    if (trial.nearest && (!addressee || trial.mismatch.likeness > best.mismatch.likeness))
      addressee = step, best = trial;
  }
  if (addressee && (!addressee->is_cause || best.mismatch.likeness > addressee->mismatch.likeness))
    *addressee = best;
}

static void blame_addressees(Network *network, StuckSteps *stuck, bool waiting_too) {
  Map accepted = accepted_sends(network, stuck);
  VEC_EACH (posted, network->posted)
    if ((*posted)->sender->honest && !map_has(&accepted, send_key(network, *posted)) &&
        !network_exhausted(network))
      blame_addressee(network, stuck, *posted, waiting_too);
}

static bool has_cause(const StuckSteps *stuck) {
  VEC_EACH (step, *stuck)
    if (step->is_cause)
      return true;
  return false;
}

static bool some_goal_is_unreached(Network *network) {
  VEC_EACH (goal, network->problem->goals)
    if (unreached_event(network, goal) != NO_RULE)
      return true;
  return false;
}

// With every message accepted, a step that still waits may well be optional. It matters when a goal
// depends on it.
static void blame_nearest_miss(Network *network, StuckSteps *stuck) {
  StuckStep *nearest = NULL;
  VEC_EACH (step, *stuck)
    if (!awaits_unfired_step(network, step) &&
        (!nearest || step->mismatch.likeness > nearest->mismatch.likeness))
      nearest = step;
  if (nearest && some_goal_is_unreached(network))
    nearest->is_cause = true;
}

StuckSteps find_stuck_steps(Network *network) {
  StuckSteps stuck = {0};
  if (network_exhausted(network))
    return stuck;
  network->matcher.work = 0; // the diagnosis has an allowance of its own
  for (size_t time = 0; time < network->events.count && !network_exhausted(network); time++)
    add_awaited_steps(network, network->events.items[time], &stuck);
  VEC_EACH (step, stuck)
    step->is_cause = step->obstacle.kind != OBSTACLE_RECEIVE;
  blame_addressees(network, &stuck, false);
  if (!has_cause(&stuck))
    blame_addressees(network, &stuck, true);
  VEC_EACH (step, stuck)
    if (!step->is_cause)
      find_nearest(network, step);
  if (!has_cause(&stuck))
    blame_nearest_miss(network, &stuck);
  if (network_exhausted(network))
    stuck.count = 0;
  return stuck;
}
