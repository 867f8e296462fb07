#include "checker/lazy/walk.h"

#include "checker/lazy/forward.h"

#include <stdlib.h>

enum { FORKS_BEFORE_SHARDING = 9, MOST_FRAMES = 20000 };

void walk_init(Walk *walk, const Program *program, const Budget *budget) {
  *walk = (Walk){0};
  plan_init(&walk->plan, program, budget);
  walk->empty = plan_mark(&walk->plan);
}

void walk_free(Walk *walk) {
  plan_free(&walk->plan);
  free(walk->options.items);
  free(walk->frames.items);
}

static uint32_t choice_at(const Frame *frame) {
  return frame->next - 1 - frame->first;
}

static bool belongs_to_shard(const Walk *walk) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < walk->frames.count; i++)
    hash = (hash + choice_at(&walk->frames.items[i]) + 1) * 0x9E3779B97F4A7C15U;
  return (hash >> 32) % walk->query.shards == walk->query.shard;
}

// Examines the current plan, and pushes a frame if it has options.
static Progress visit(Walk *walk) {
  Plan *plan = &walk->plan;
  uint32_t first = walk->options.count, task = NO_TASK;
  walk->states++;
  Outlook outlook = examine(plan, &walk->options, &task);
  if (walk->frames.count == MOST_FRAMES)
    plan->store.halt = "a derivation grew too long to follow";
  if (plan->store.halt)
    return WALK_HALTED;
  if (outlook == OUTLOOK_SOLVED && plan->goal != NO_NODE)
    return WALK_SOLVED;
  if (outlook == OUTLOOK_SOLVED)
    offer_next_steps(plan, walk->query.goal, &walk->options);
  uint32_t end = walk->options.count;
  uint32_t forks = walk->frames.count ? VEC_LAST(walk->frames).forks : 0;
  if (end > first)
    STACK_PUSH(walk->frames,
               (Frame){plan_mark(plan), task, first, first, end, forks + (end > first + 1)});
  return WALK_PAUSED;
}

static Progress try_next_option(Walk *walk) {
  Frame *frame = &VEC_LAST(walk->frames);
  Option option = walk->options.items[frame->next++];
  plan_undo(&walk->plan, &frame->mark);
  bool shard_forks = walk->query.shards > 1 && frame->forks == FORKS_BEFORE_SHARDING &&
                     (walk->frames.count == 1 || frame[-1].forks < frame->forks);
  if (shard_forks && !belongs_to_shard(walk))
    return WALK_PAUSED;
  bool applied = option.kind == OPTION_APPEND ? append_step(&walk->plan, option.step)
                                              : apply_option(&walk->plan, frame->task, &option);
  if (walk->plan.store.halt)
    return WALK_HALTED;
  return applied ? visit(walk) : WALK_PAUSED;
}

Progress walk_begin(Walk *walk, Query query, const Path *path, bool onwards) {
  Plan *plan = &walk->plan;
  plan_undo(plan, &walk->empty);
  walk->query = query;
  walk->options.count = walk->frames.count = 0;
  plan->limits = query.limits;
  if (!take_step(plan, plan->forward ? OPEN_START : query.goal))
    return plan->store.halt ? WALK_HALTED : WALK_EXHAUSTED;
  Progress progress = visit(walk);
  for (uint32_t i = 0; i < path->count && progress == WALK_PAUSED; i++) {
    Frame *frame = &VEC_LAST(walk->frames);
    frame->next = frame->first + path->items[i];
    if (onwards && i + 1 == path->count)
      break;
    frame->end = frame->next + 1;
    walk->states--; // somebody has counted it
    progress = try_next_option(walk);
  }
  walk->states -= path->count > 0;
  return progress;
}

Progress walk_on(Walk *walk, uint32_t states) {
  Progress progress = WALK_PAUSED;
  for (uint64_t until = walk->states + states; progress == WALK_PAUSED && walk->states < until;) {
    if (!walk->frames.count)
      return WALK_EXHAUSTED;
    if (VEC_LAST(walk->frames).next < VEC_LAST(walk->frames).end)
      progress = try_next_option(walk);
    else
      walk->options.count = walk->frames.items[--walk->frames.count].first;
  }
  walk->plan.store.other_bytes = plan_bytes(&walk->plan) + STACK_BYTES(walk->options);
  return progress;
}

void walk_path(const Walk *walk, Path *path) {
  path->count = 0;
  for (uint32_t i = 0; i < walk->frames.count; i++)
    if (walk->frames.items[i].next > walk->frames.items[i].first)
      STACK_PUSH(*path, choice_at(&walk->frames.items[i]));
}

bool walk_split(Walk *walk, Path *path) {
  for (uint32_t depth = 0; depth + 1 < walk->frames.count; depth++) {
    Frame *frame = &walk->frames.items[depth];
    if (frame->next == frame->end)
      continue;
    walk_path(walk, path);
    path->count = depth + 1;
    path->items[depth]++;
    frame->end = frame->next;
    return true;
  }
  return false;
}
