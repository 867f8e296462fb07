// The lazy engine's schedule. Every attack state is searched with one instance, then two, and so
// on, in turns, so that a short attack on one goal never waits for the proof of another. A search
// whose work has stopped growing goes on to a single pass without a limit.
#include "checker/lazy/team.h"
#include "checker/lazy/witness.h"

enum { UNLIMITED = INT32_MAX, CHEAP_PASS = 200 };

typedef struct Inquiry {
  uint32_t goal, step;
  uint32_t instances; // the limit of the next pass
  uint64_t states;    // of the last one
  bool closed;
} Inquiry;

typedef VEC(Inquiry) Inquiries;

typedef struct Lazy {
  const IfProblem *problem;
  const SearchOptions *options;
  Budget *budget;
  Finding *findings;
  SearchStats *stats;
  Program program;
  Walk walk;
  const char *stop; // why nothing more is searched
} Lazy;

static Pass pass_over(Lazy *lazy, Query query, uint64_t most_states) {
  Pass pass = run_pass(&lazy->walk, query, lazy->options->jobs, most_states, lazy->budget);
  lazy->stats->states += pass.states;
  return pass;
}

static void record_attack(Lazy *lazy, const Inquiry *inquiry, Query query, uint64_t states) {
  Finding *finding = &lazy->findings[inquiry->goal];
  uint32_t attack = inquiry->step - lazy->program.goals[inquiry->goal].first_attack;
  const IfPattern *pattern =
      &lazy->problem->goals.items[inquiry->goal].attacks.items[attack].pattern;
  // Depth-first search can take detours, so a little effort goes into a shorter attack. A pass
  // long enough for threads gets the full effort, as its count of states is not repeatable.
  uint64_t effort = 128 + 2 * (states < STATES_BEFORE_THREADS ? states : STATES_BEFORE_THREADS);
  do {
    Trace trace = trace_of_plan(&lazy->walk.plan, pattern);
    if (lazy->walk.plan.store.halt) {
      finding->gap = lazy->walk.plan.store.halt;
      return;
    }
    trace.attack = attack;
    *finding = (Finding){.attacked = true, .trace = trace};
    query.limits = lazy->walk.plan.taken;
  } while (query.limits.steps-- > 1 && pass_over(lazy, query, effort).solved);
  lazy->budget->goals_decided++;
  if (lazy->options->first)
    lazy->stop = GAP_FIRST_ATTACK;
}

static void deepen(Inquiry *inquiry, uint64_t states) {
  bool levelling_off = states > CHEAP_PASS && states < 2 * inquiry->states;
  inquiry->instances = levelling_off ? UNLIMITED : inquiry->instances + 1;
  inquiry->states = states;
}

static void advance(Lazy *lazy, Inquiry *inquiry, bool attack) {
  const SearchOptions *options = lazy->options;
  Finding *finding = &lazy->findings[inquiry->goal];
  Query query = {inquiry->step,
                 {inquiry->instances, options->depth ? options->depth : UNLIMITED},
                 options->shard,
                 attack ? options->shards : 0};
  lazy->budget->depth = inquiry->instances == UNLIMITED ? lazy->budget->depth : inquiry->instances;
  Pass pass = pass_over(lazy, query, 0);
  inquiry->closed = pass.solved || pass.halt || !pass.out_of_instances;
  if (pass.solved && attack)
    record_attack(lazy, inquiry, query, pass.states);
  else if (pass.solved)
    finding->tested = true;
  else if (!inquiry->closed)
    deepen(inquiry, pass.states);
  else if (attack || !finding->gap)
    finding->gap = pass.halt           ? pass.halt
                   : pass.out_of_steps ? GAP_DEPTH
                   : pass.gap          ? pass.gap
                                       : finding->gap;
  if (pass.halt && !lazy->stop)
    lazy->stop = budget_spent(lazy->budget, 0);
}

static bool is_open(const Lazy *lazy, const Inquiry *inquiry) {
  const Finding *finding = &lazy->findings[inquiry->goal];
  return !inquiry->closed && !finding->attacked && !finding->tested;
}

static void search_in_turns(Lazy *lazy, Inquiries *inquiries, bool attacks) {
  for (bool open = true; open && !lazy->stop;) {
    open = false;
    VEC_EACH (inquiry, *inquiries)
      if (!lazy->stop && is_open(lazy, inquiry)) {
        advance(lazy, inquiry, attacks);
        open = true;
      }
  }
  VEC_EACH (inquiry, *inquiries)
    if (is_open(lazy, inquiry))
      lazy->findings[inquiry->goal].gap = lazy->stop;
}

static Inquiries inquiries_for(Lazy *lazy, uint32_t first, uint32_t end, uint32_t goal,
                               Inquiries inquiries) {
  for (uint32_t step = first; step < end; step++)
    VEC_PUSH(&lazy->program.arena, inquiries,
             (Inquiry){.goal = goal, .step = step, .instances = 1});
  return inquiries;
}

// A gap in the search for a test does not matter once another test is reached.
static void search_tests(Lazy *lazy, uint32_t goal) {
  Finding *finding = &lazy->findings[goal];
  GoalSteps steps = lazy->program.goals[goal];
  Inquiries tests = inquiries_for(lazy, steps.first_test, steps.end, goal, (Inquiries){0});
  search_in_turns(lazy, &tests, false);
  finding->gap = finding->tested ? NULL : finding->gap;
  lazy->budget->goals_decided += !finding->gap;
}

static void search_goals(Lazy *lazy) {
  Inquiries attacks = {0};
  for (uint32_t goal = 0; goal < lazy->problem->goals.count; goal++) {
    GoalSteps steps = lazy->program.goals[goal];
    if (goal_is_wanted(lazy->problem, lazy->options, goal))
      attacks = inquiries_for(lazy, steps.first_attack, steps.first_test, goal, attacks);
  }
  search_in_turns(lazy, &attacks, true);
  for (uint32_t goal = 0; goal < lazy->problem->goals.count; goal++) {
    const Finding *finding = &lazy->findings[goal];
    if (goal_is_wanted(lazy->problem, lazy->options, goal) && !finding->attacked && !finding->gap)
      search_tests(lazy, goal);
  }
}

void lazy_search(const IfProblem *problem, const SearchOptions *options, Budget *budget,
                 Finding *findings, SearchStats *stats) {
  Lazy lazy = {.problem = problem,
               .options = options,
               .budget = budget,
               .findings = findings,
               .stats = stats};
  program_build(&lazy.program, problem, options, budget);
  const char *gap = lazy.program.store.halt ? lazy.program.store.halt : lazy.program.gap;
  if (!lazy.program.store.halt) {
    walk_init(&lazy.walk, &lazy.program, budget);
    search_goals(&lazy);
    walk_free(&lazy.walk);
  }
  for (size_t goal = 0; goal < problem->goals.count; goal++)
    if (!findings[goal].gap && !findings[goal].attacked)
      findings[goal].gap = gap;
  program_free(&lazy.program);
}
