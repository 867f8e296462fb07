// A depth-first walk over the plans for one goal pattern. The tree is a function of the program
// alone, so a path of choices names a plan on any thread and on any machine.
#pragma once

#include "checker/lazy/agenda.h"

typedef STACK(uint32_t) Path;

typedef struct Query {
  uint32_t goal; // the pattern's step
  Limits limits;
  uint32_t shard, shards;
} Query;

typedef struct Frame {
  PlanMark mark;
  uint32_t task;
  uint32_t first, next, end; // options
  uint32_t forks;            // frames up to here that had a choice
} Frame;

typedef struct Walk {
  Plan plan;
  PlanMark empty;
  Query query;
  Options options;
  STACK(Frame) frames;
  uint64_t states;
} Walk;

typedef enum Progress { WALK_PAUSED, WALK_SOLVED, WALK_EXHAUSTED, WALK_HALTED } Progress;

void walk_init(Walk *walk, const Program *program, const Budget *budget);
void walk_free(Walk *walk);

// Goes to the plan that `path` names. With `onwards`, the walk will cover that plan and its later
// siblings; an empty path names the whole tree.
Progress walk_begin(Walk *walk, Query query, const Path *path, bool onwards);

// Visits up to `states` plans.
Progress walk_on(Walk *walk, uint32_t states);

void walk_path(const Walk *walk, Path *path);

// Gives up the untried choices nearest to the root, as a path for walk_begin. False if there is
// none.
bool walk_split(Walk *walk, Path *path);
