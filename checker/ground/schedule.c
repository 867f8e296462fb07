#include "checker/ground/schedule.h"

enum { MAX_RETREATS = 100000 };

typedef struct Schedule {
  const IfInstances *instances;
  Term *states;
  Arena arena;
  Map counts;
} Schedule;

static uint64_t count_key(uint32_t instance, uint32_t rule) {
  return ((uint64_t)instance << 32) | (rule + 1U);
}

static bool has_room(const Schedule *schedule, uint32_t instance, uint32_t rule) {
  return map_get(&schedule->counts, count_key(instance, rule)) <
         schedule->instances->rules[rule].limit;
}

static void fire(Schedule *schedule, const Firing *firing, bool forward) {
  uint64_t key = count_key(firing->instance, firing->rule);
  uint64_t count = map_get(&schedule->counts, key);
  map_put(&schedule->arena, &schedule->counts, key, forward ? count + 1 : count - 1);
  if (firing->consumed)
    schedule->states[firing->instance] = forward ? firing->produced : firing->consumed;
}

// Picks the firing's first possible instance or, on a retry, its next.
static bool choose(const Schedule *schedule, Firing *firing, bool retry) {
  if (!firing->consumed) {
    firing->instance = NO_INSTANCE;
    return !retry && has_room(schedule, NO_INSTANCE, firing->rule);
  }
  for (uint32_t i = retry ? firing->instance + 1 : 0; i < schedule->instances->starts.count; i++)
    if (schedule->states[i] == firing->consumed && has_room(schedule, i, firing->rule)) {
      firing->instance = i;
      return true;
    }
  return false;
}

size_t schedule_firings(const IfInstances *instances, Term *states, Firing *firings, size_t count) {
  Schedule schedule = {.instances = instances, .states = states};
  size_t at = 0, furthest = 0, retreats = 0;
  for (bool retry = false; at < count;) {
    retry = !choose(&schedule, &firings[at], retry);
    if (!retry)
      fire(&schedule, &firings[at++], true);
    else if (at && retreats++ < MAX_RETREATS)
      fire(&schedule, &firings[--at], false);
    else
      break;
    if (at > furthest)
      furthest = at;
  }
  arena_free(&schedule.arena);
  return furthest;
}
