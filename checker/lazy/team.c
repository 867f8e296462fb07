#include "checker/lazy/team.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

enum { STATES_BETWEEN_POLLS = 64, THREAD_STACK = 8 << 20 };

typedef struct Team {
  const Program *program;
  Query query;
  Budget *budget;
  pthread_mutex_t lock; // guards all below
  pthread_cond_t changed;
  STACK(pthread_t) threads;
  uint32_t busy;
  _Atomic bool short_of_work; // there are threads, and nothing is on offer
  _Atomic bool eventful;      // solved or halted: worth taking the lock to look
  Path offered, best;         // `offered` is empty when no work is on offer
  Pass pass;
} Team;

static bool comes_before(const Path *a, const Path *b) {
  for (uint32_t i = 0; i < a->count && i < b->count; i++)
    if (a->items[i] != b->items[i])
      return a->items[i] < b->items[i];
  return a->count < b->count;
}

// Keeps a share on offer, so that a thread that finishes need not sleep. Returns false when the
// rest of this walk no longer matters.
static bool confer(Team *team, Walk *walk, Path *path) {
  if (!atomic_load(&team->eventful) && !atomic_load(&team->short_of_work))
    return true;
  pthread_mutex_lock(&team->lock);
  walk_path(walk, path);
  bool wanted = !team->pass.halt && (!team->pass.solved || comes_before(path, &team->best));
  if (wanted && team->short_of_work && walk_split(walk, &team->offered)) {
    team->short_of_work = false;
    pthread_cond_signal(&team->changed);
  }
  pthread_mutex_unlock(&team->lock);
  return wanted;
}

static Progress walk_a_while(Team *team, Walk *walk) {
  uint64_t before = walk->states;
  Progress progress = walk_on(walk, STATES_BETWEEN_POLLS);
  atomic_fetch_add(&team->budget->states, walk->states - before);
  Store *store = &walk->plan.store;
  if (progress == WALK_PAUSED) {
    store->fuel = -1;
    progress = store_refuel(store) ? WALK_PAUSED : WALK_HALTED;
  }
  return progress;
}

static void finish_share(Team *team, Walk *walk, Progress progress, Path *path) {
  while (progress == WALK_PAUSED && confer(team, walk, path))
    progress = walk_a_while(team, walk);
  Plan *plan = &walk->plan;
  Pass *pass = &team->pass;
  pthread_mutex_lock(&team->lock);
  walk_path(walk, path);
  if (progress == WALK_SOLVED && (!pass->solved || comes_before(path, &team->best))) {
    pass->solved = true;
    STACK_COPY(team->best, *path);
  }
  pass->out_of_instances |= plan->out_of_instances;
  pass->out_of_steps |= plan->out_of_steps;
  pass->halt = pass->halt ? pass->halt : plan->store.halt;
  if (plan->store.gap && (!pass->gap || strcmp(plan->store.gap, pass->gap) < 0))
    pass->gap = plan->store.gap;
  pass->states += walk->states;
  walk->states = 0;
  team->eventful = pass->solved || pass->halt;
  if (!--team->busy)
    pthread_cond_broadcast(&team->changed);
  pthread_mutex_unlock(&team->lock);
}

static bool await_share(Team *team, Path *path) {
  pthread_mutex_lock(&team->lock);
  while (team->busy && !team->offered.count)
    pthread_cond_wait(&team->changed, &team->lock);
  STACK_COPY(*path, team->offered);
  team->offered.count = 0;
  team->short_of_work = true;
  team->busy += path->count > 0;
  pthread_mutex_unlock(&team->lock);
  return path->count > 0;
}

static void serve(Team *team, Walk *walk, Path *path) {
  while (await_share(team, path))
    finish_share(team, walk, walk_begin(walk, team->query, path, true), path);
}

static void *run_thread(void *context) {
  Team *team = context;
  Walk walk;
  Path path = {0};
  walk_init(&walk, team->program, team->budget);
  serve(team, &walk, &path);
  walk_free(&walk);
  free(path.items);
  return NULL;
}

// Left to itself, the kernel may keep a new thread on its maker's core for longer than a pass
// lasts.
static void avoid_this_core(pthread_attr_t *attributes) {
  cpu_set_t cores;
  int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) < 2)
    return;
  CPU_CLR((size_t)here, &cores);
  pthread_attr_setaffinity_np(attributes, sizeof cores, &cores);
}

// If the system refuses a thread, the others do its share.
static void start_threads(Team *team, uint32_t count) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, THREAD_STACK);
  avoid_this_core(&attributes);
  pthread_t thread;
  while (team->threads.count < count && !pthread_create(&thread, &attributes, run_thread, team))
    STACK_PUSH(team->threads, thread);
  pthread_attr_destroy(&attributes);
  team->short_of_work = team->threads.count > 0;
}

Pass run_pass(Walk *walk, Query query, uint32_t jobs, uint64_t most_states, Budget *budget) {
  Team team = {.program = walk->plan.program,
               .query = query,
               .budget = budget,
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .changed = PTHREAD_COND_INITIALIZER,
               .busy = 1};
  Plan *plan = &walk->plan;
  Path path = {0};
  plan->out_of_instances = plan->out_of_steps = false;
  plan->store.gap = plan->store.halt = NULL;
  Progress progress = walk_begin(walk, query, &path, false);
  while (progress == WALK_PAUSED &&
         walk->states < (most_states ? most_states : STATES_BEFORE_THREADS))
    progress = walk_a_while(&team, walk);
  if (progress == WALK_PAUSED && most_states) {
    plan->out_of_instances = true;
    progress = WALK_EXHAUSTED;
  }
  if (progress == WALK_PAUSED && jobs > 1)
    start_threads(&team, jobs - 1);
  finish_share(&team, walk, progress, &path);
  serve(&team, walk, &path);
  for (uint32_t i = 0; i < team.threads.count; i++)
    pthread_join(team.threads.items[i], NULL);
  if (team.pass.solved && team.threads.count) {
    plan->store.halt = NULL;
    team.pass.solved = walk_begin(walk, query, &team.best, false) == WALK_SOLVED;
    team.pass.halt = team.pass.halt ? team.pass.halt : plan->store.halt;
    walk->states = 0;
  }
  void *blocks[] = {path.items, team.threads.items, team.offered.items, team.best.items};
  for (size_t i = 0; i < COUNT_OF(blocks); i++)
    free(blocks[i]);
  return team.pass;
}
