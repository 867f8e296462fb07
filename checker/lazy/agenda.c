#include "checker/lazy/agenda.h"

#include "checker/lazy/conditions.h"
#include "checker/lazy/derive.h"
#include "checker/lazy/equations.h"
#include "checker/lazy/facts.h"
#include "checker/lazy/needs.h"
#include "checker/lazy/probe.h"
#include "checker/lazy/span.h"
#include "checker/lazy/sums.h"

// Added to the number of a task's options.
enum { RENAMING_DELAY = 1 << 10, THREAT_DELAY = 1 << 12, MOST_BLOCKERS = 16 };

static bool settle_task(Plan *plan, uint32_t index) {
  switch (plan->tasks.items[index].kind) {
  case TASK_NEED:
    return settle_need(plan, index);
  case TASK_DIG:
  case TASK_DETOUR:
  case TASK_EQUATION:
    return true;
  default:
    return settle_fact_task(plan, index);
  }
}

static bool settle(Plan *plan) {
  if (plan->bindings_seen < plan->store.bound.count && !tests_can_hold(plan))
    return false;
  wake_waiters(plan);
  // A new waiter can make a summand known in a sum that was looked at before it.
  for (uint32_t settled = 0, waiters = UINT32_MAX; waiters != plan->waiters.count;) {
    waiters = plan->waiters.count;
    for (uint32_t i = plan->first_open_task; i < plan->tasks.count; i++) {
      const Task *task = &plan->tasks.items[i];
      if (!task->done &&
          (i >= settled ||
           kind_of(&plan->store, follow(&plan->store, task->want.term)) == CELL_XOR) &&
          !settle_task(plan, i))
        return false;
    }
    settled = plan->tasks.count;
  }
  while (plan->first_open_task < plan->tasks.count && plan->tasks.items[plan->first_open_task].done)
    plan->first_open_task++;
  return true;
}

typedef struct Blocker {
  Ref variable;
  uint32_t dig;
} Blocker;

typedef struct Chooser {
  Plan *plan;
  Options *options;
  uint32_t start, best_task, best_score;
  Blocker blockers[MOST_BLOCKERS];
  uint32_t blocker_count;
} Chooser;

static Node dig_node(const Plan *plan, uint32_t dig) {
  return plan->node_of[plan->tasks.items[dig].step];
}

// Returns false if a dig can only find what the intruder already had.
static bool find_blockers(Chooser *chooser) {
  Plan *plan = chooser->plan;
  for (uint32_t i = plan->first_open_task; i < plan->tasks.count; i++) {
    const Task *task = &plan->tasks.items[i];
    if (task->done || task->kind != TASK_DIG)
      continue;
    if (is_dig_futile(plan, task))
      return false;
    Ref variable = dig_blocker(plan, task);
    if (variable) {
      chooser->blocker_count -= chooser->blocker_count == MOST_BLOCKERS;
      chooser->blockers[chooser->blocker_count++] = (Blocker){variable, i};
    }
  }
  return true;
}

// A variable that a dig waits for, and that gets its value from this need.
static Ref focus_of(const Chooser *chooser, Want want) {
  Plan *plan = chooser->plan;
  for (uint32_t i = 0; i < chooser->blocker_count; i++) {
    Blocker blocker = chooser->blockers[i];
    if (is_at_or_before(plan, want.node, dig_node(plan, blocker.dig)) &&
        occurs(&plan->store, blocker.variable, want.term))
      return blocker.variable;
  }
  return NO_REF;
}

// Each of these pushes a task's options and returns its delay, or NO_TASK if it must wait.
static uint32_t offer_need_options(Chooser *chooser, const Task *task) {
  Plan *plan = chooser->plan;
  Ref term = head(&plan->store, task->want.term), focus = focus_of(chooser, task->want);
  if (task->dormant && (!focus || wildcard(&plan->store, term)))
    return NO_TASK;
  if (kind_of(&plan->store, term) != CELL_XOR) {
    offer_derivations(plan, task->want, chooser->options);
    return focus ? 0 : 1;
  }
  offer_sum_options(plan, task->want, focus, chooser->options);
  return focus ? 0 : is_open_sum(&plan->store, term) ? RENAMING_DELAY : 1;
}

static uint32_t offer_options(Chooser *chooser, const Task *task) {
  Plan *plan = chooser->plan;
  uint32_t before = chooser->options->count;
  switch (task->kind) {
  case TASK_NEED:
    return offer_need_options(chooser, task);
  case TASK_DIG:
    if (dig_blocker(plan, task))
      return NO_TASK;
    offer_dig_options(plan, task, chooser->options);
    return 0;
  case TASK_DETOUR:
    offer_sources(plan, task->want, chooser->options);
    return 0;
  case TASK_EQUATION:
    offer_equation_options(&plan->store, task->term, task->other, chooser->options);
    return 0;
  default:
    offer_fact_options(plan, task, chooser->options);
    return task->kind != TASK_DEMAND && chooser->options->count > before + 1 ? THREAT_DELAY : 0;
  }
}

// Among several options a dig counts twice, since it opens a search of its own.
static uint32_t weight_of(const Options *options, uint32_t first) {
  uint32_t count = options->count - first, weight = count;
  for (uint32_t i = first; count > 1 && i < options->count; i++)
    weight += options->items[i].kind == OPTION_DIG;
  return weight;
}

// Keeps the task's options if they are the best so far.
static void consider(Chooser *chooser, uint32_t index) {
  Plan *plan = chooser->plan;
  Options *options = chooser->options;
  uint32_t kept = options->count, cells = plan->store.cells.count, layers = plan->layers.count;
  plan->enough_options = kept + chooser->best_score;
  uint32_t delay = offer_options(chooser, &plan->tasks.items[index]);
  uint32_t count = options->count - kept, score = count ? weight_of(options, kept) + delay : 0;
  if (delay == NO_TASK || score >= chooser->best_score) {
    options->count = kept;
    plan->store.cells.count = cells;
    plan->layers.count = layers;
    return;
  }
  if (count)
    memmove(options->items + chooser->start, options->items + kept, count * sizeof(Option));
  options->count = chooser->start + count;
  chooser->best_task = index;
  chooser->best_score = score;
}

// All else is solved, yet a dig waits for a variable that the intruder need not know: he gave only
// its inverse, or only its sum with another unknown. It could be anything; the simplest case is
// tried.
static uint32_t offer_last_resort(Chooser *chooser) {
  Plan *plan = chooser->plan;
  Blocker blocker = chooser->blockers[0];
  const Task *dig = &plan->tasks.items[blocker.dig];
  plan->store.gap = "a step sends a value that it can only have had by undoing an inverse or a XOR";
  Ref term = head(&plan->store, dig->term);
  if (!dig->want.pivot && !dig->want.aid && kind_of(&plan->store, term) != CELL_XOR)
    STACK_PUSH(*chooser->options, (Option){.kind = OPTION_TAKE, .step = dig->step, .term = term});
  return blocker.dig;
}

Outlook examine(Plan *plan, Options *options, uint32_t *task) {
  Chooser chooser;
  chooser.plan = plan;
  chooser.options = options;
  chooser.start = options->count;
  chooser.best_task = chooser.best_score = NO_TASK;
  chooser.blocker_count = 0;
  if (!settle(plan) || !find_blockers(&chooser))
    return OUTLOOK_DEAD;
  // Equations come first: until they are solved, the other tasks do not show their true terms.
  for (uint32_t i = plan->first_open_task; i < plan->tasks.count && chooser.best_task == NO_TASK;
       i++)
    if (!plan->tasks.items[i].done && plan->tasks.items[i].kind == TASK_EQUATION)
      consider(&chooser, i);
  if (chooser.best_task == NO_TASK)
    for (uint32_t i = plan->tasks.count; i-- > plan->first_open_task && chooser.best_score;)
      if (!plan->tasks.items[i].done)
        consider(&chooser, i);
  if (chooser.best_task == NO_TASK && chooser.blocker_count)
    chooser.best_task = offer_last_resort(&chooser);
  *task = chooser.best_task;
  if (chooser.best_task != NO_TASK) {
    if (plan->program->has_sums && plan->goal != NO_NODE && reduces(plan->program, REDUCE_SPAN) &&
        !consult_span(plan, *task, options, chooser.start))
      options->count = chooser.start;
    return options->count > chooser.start ? OUTLOOK_OPEN : OUTLOOK_DEAD;
  }
  uint32_t changes = plan->order_changes.count;
  if (!comparisons_hold(plan) || !order_fresh_values(plan))
    return OUTLOOK_DEAD;
  return changes == plan->order_changes.count ? OUTLOOK_SOLVED : examine(plan, options, task);
}

static bool refine(Plan *plan, const Task *task, const Option *option) {
  if (option->rest) {
    Want want = task->want;
    want.term = option->rest;
    // What is left of a sum keeps the list of what has been added to it, so that adding ends.
    if (kind_of(&plan->store, want.term) == CELL_PAIR) {
      add_need(plan, cell(&plan->store, want.term)->left, want.node);
      want.term = cell(&plan->store, want.term)->right;
    }
    add_task(plan, (Task){.kind = TASK_NEED, .want = want});
  }
  return equate(plan, option->term, option->other);
}

bool apply_option(Plan *plan, uint32_t index, const Option *option) {
  if (option->kind == OPTION_ORDER)
    return rely_on(plan, option->term, option->other);
  Task task = plan->tasks.items[index];
  finish_task(plan, index);
  if (option->kind == OPTION_REFINE)
    return refine(plan, &task, option);
  bool derives = task.kind == TASK_NEED || task.kind == TASK_DIG || task.kind == TASK_DETOUR;
  return derives ? apply_derivation(plan, &task, option) : apply_fact_option(plan, &task, option);
}
