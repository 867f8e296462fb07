// First one real run, which takes the likeliest move each time. If it leaves a step out, all the
// alternatives follow, with nothing ever consumed: a step that still does not fire cannot.
#include "checker/ground/honest.h"
#include "checker/ground/honest/stuck.h"

#include <stdlib.h>

enum { MAX_ALTERNATIVES = 12 }; // events of one rule in one instance

static bool all_steps_fired(const Network *network) {
  for (uint32_t rule = 0; rule < network->problem->rules.count; rule++)
    if (network_rule(network, rule)->role && !network_step(network, rule)->fired_honestly)
      return false;
  return true;
}

static bool is_addressee(Network *network, const Move *move, const Posted *posted) {
  Term actor = network_rule(network, move->rule)->actor;
  return !actor || !posted->addressee ||
         match_apply(&network->matcher, move->match, actor) == posted->addressee;
}

// The criteria, most important first. Instances of one session are listed next to each other.
static uint64_t merit_of(Network *network, const Move *move) {
  bool honest = !move->from || move->from->honest, addressed = true, undelivered = true;
  bool under_way = move->from && move->from->move.rule != NO_RULE &&
                   network_rule(network, move->from->move.rule)->role;
  uint64_t latest = 0, distance = 0;
  for (const Receipt *receipt = move->receipts; receipt; receipt = receipt->next) {
    const Posted *posted = receipt->posted;
    honest &= posted->sender->honest;
    addressed &= is_addressee(network, move, posted);
    undelivered &= !posted->delivered;
    if (posted->time >= latest && move->from) {
      latest = posted->time + 1;
      distance = (uint16_t)labs((long)posted->sender->instance - (long)move->from->instance);
    }
  }
  bool flags[] = {
      honest,   !move->signalled, addressed, undelivered, !network_step(network, move->rule)->fired,
      under_way};
  uint64_t merit = 1;
  for (size_t i = 0; i < COUNT_OF(flags); i++)
    merit = merit << 1 | flags[i];
  return merit << 48 | latest << 16 | (UINT16_MAX - distance);
}

static bool make_best_move(Network *network, Event **last_events) {
  size_t instances = network->instances.starts.count;
  Move best = {0};
  uint64_t best_merit = 0;
  for (size_t i = 0; i <= instances; i++)
    for (uint32_t rule = 0; rule < network->problem->rules.count; rule++) {
      if (network_exhausted(network))
        break;
      Moves moves = network_moves(network, i < instances ? last_events[i] : NULL, rule, 0, NULL);
      VEC_EACH (move, moves) {
        uint64_t merit = merit_of(network, move);
        if (merit > best_merit)
          best = *move, best_merit = merit;
      }
    }
  if (!best_merit)
    return false;
  Event *event = network_fire(network, network_complete(network, best));
  if (best.from)
    last_events[event->instance] = event;
  return true;
}

static void run_once(Network *network) {
  Event **last_events =
      arena_copy(&network->arena, network->events.items, network->events.count, sizeof(Event *));
  while (!all_steps_fired(network) && make_best_move(network, last_events))
    ;
}

static void mark_causes(Network *network, const Event *event, bool *needed) {
  const Move *move = &event->move;
  if (move->from)
    needed[move->from->time] = true;
  for (const Receipt *receipt = move->receipts; receipt; receipt = receipt->next)
    needed[receipt->posted->sender->time] = true;
  VEC_EACH (fact, network_rule(network, move->rule)->left.facts) {
    uint64_t producer =
        map_get(&network->producers, match_apply(&network->matcher, move->match, *fact));
    if (producer)
      needed[producer - 1] = true;
  }
}

// The first event of each step, and what led to it. Sessions with the intruder are left out if
// there are others.
static bool *needed_events(Network *network) {
  size_t count = network->events.count, first = network->instances.starts.count;
  bool *needed = ARENA_ARRAY(&network->arena, bool, count);
  bool *shown = ARENA_ARRAY(&network->arena, bool, network->problem->rules.count);
  bool has_honest_session = false;
  for (size_t time = first; time < count; time++) {
    const Event *event = network->events.items[time];
    uint32_t step = network->records[event->move.rule].step;
    if (!network_rule(network, step)->role || shown[step] || (has_honest_session && !event->honest))
      continue;
    has_honest_session |= event->honest;
    needed[time] = shown[step] = true;
  }
  for (size_t time = count; time-- > first;)
    if (needed[time])
      mark_causes(network, network->events.items[time], needed);
  return needed;
}

static void record_run(Network *network, HonestRun *run) {
  Arena *arena = network->terms->arena;
  const bool *needed = needed_events(network);
  uint32_t *step_at = ARENA_ARRAY(&network->arena, uint32_t, network->events.count);
  TermVec initial = {0};
  if_initial_variables(network->problem, &initial);
  run->trace.initial = match_assignment(&network->matcher, network->initial, initial);
  for (size_t time = network->instances.starts.count; time < network->events.count; time++) {
    if (!needed[time])
      continue;
    const Move *move = &network->events.items[time]->move;
    step_at[time] = (uint32_t)run->trace.steps.count;
    TermVec variables = *network_variables(network, move->rule);
    VEC_PUSH(arena, run->trace.steps,
             (TraceStep){move->rule, match_assignment(&network->matcher, move->match, variables)});
    for (const Receipt *receipt = move->receipts; receipt; receipt = receipt->next)
      VEC_PUSH(arena, run->deliveries,
               (Delivery){step_at[receipt->posted->sender->time], receipt->posted->send,
                          step_at[time], receipt->receive});
  }
}

static uint64_t firing_key(const Move *move) {
  return hash_with(move->rule, move->from ? move->from->instance : NO_INSTANCE);
}

static uint64_t outcome_key(Network *network, const Move *move) {
  const IfRule *rule = network_rule(network, move->rule);
  uint64_t key = firing_key(move) + 1;
  VEC_EACH (fact, rule->produces)
    key = hash_with(key, match_apply(&network->matcher, move->match, *fact));
  VEC_EACH (send, rule->sends)
    key = hash_with(key, match_apply(&network->matcher, move->match, send->term));
  return key;
}

// `counts` has the events of each firing_key and of each outcome_key.
static void try_alternatives(Network *network, Event *from, Map *counts) {
  uint32_t seen = from ? from->seen : 0;
  if (from)
    from->seen = (uint32_t)network->posted.count;
  for (uint32_t rule = 0; rule < network->problem->rules.count; rule++) {
    uint64_t firing = firing_key(&(Move){.rule = rule, .from = from});
    if (map_get(counts, firing) == MAX_ALTERNATIVES || network_exhausted(network))
      continue;
    Moves moves = network_moves(network, from, rule, seen, NULL);
    VEC_EACH (move, moves) {
      Move complete = network_complete(network, *move);
      uint64_t outcome = outcome_key(network, &complete), count = map_get(counts, firing);
      if (count == MAX_ALTERNATIVES || map_has(counts, outcome))
        continue;
      map_put(&network->arena, counts, outcome, 1);
      map_put(&network->arena, counts, firing, count + 1);
      network_fire(network, complete);
    }
  }
}

static void run_all_alternatives(Network *network) {
  network->optimistic = true;
  Map counts = {0};
  for (size_t time = network->instances.starts.count; time < network->events.count; time++)
    map_put(&network->arena, &counts, outcome_key(network, &network->events.items[time]->move), 1);
  for (size_t before = 0; before < network->events.count && !all_steps_fired(network);) {
    before = network->events.count;
    for (size_t time = 0; time < before && !network_exhausted(network); time++)
      try_alternatives(network, network->events.items[time], &counts);
    try_alternatives(network, NULL, &counts);
  }
}

HonestRun honest_run(const IfProblem *problem) {
  HonestRun run = {0};
  Network network;
  network_start(&network, problem);
  run_once(&network);
  record_run(&network, &run);
  run_all_alternatives(&network);
  StuckSteps stuck = find_stuck_steps(&network);
  warn_of_stuck_steps(&network, &stuck);
  run.vacuity = explain_vacuity(&network, &stuck);
  network_free(&network);
  return run;
}
