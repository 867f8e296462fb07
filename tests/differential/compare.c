#include "tests/differential/compare.h"

#include "ifgen/load.h"
#include "ifgen/text/print.h"
#include "tests/differential/edits.h"

#include <stdio.h>
#include <string.h>

// In the states that each engine counts. A case that needs more tells little for its cost.
static const uint64_t MAX_STATES[] = {
    [ENGINE_LAZY] = 1500, [ENGINE_EXPLICIT] = 1500, [ENGINE_SAT] = 1500};

static const char *const REDUCTION_NAMES[] = {
#define X(identifier, name, help) name,
    REDUCTIONS(X)
#undef X
};

// The first verdict that any way reached on a goal.
typedef struct Consensus {
  Verdict verdict;
  const char *source;
  size_t shortest_attack;
} Consensus;

typedef struct Trial {
  const char *text;
  IfProblem problem;
  Arena *arena;
  Random random;
  Consensus *goals;
  Tally *tally;
  Comparison result;
} Trial;

const char *way_name(Way way) {
  static const char *const names[] = {
#define X(identifier, name) name,
      WAYS(X)
#undef X
  };
  return names[way];
}

// The caller frees `problem->unit`, loaded or not.
static bool load(const char *text, ModelOptions options, IfProblem *problem) {
  Unit *unit = unit_new();
  *problem = (IfProblem){.unit = unit};
  source_init(&unit->source, unit->arena, "case", text, strlen(text));
  return load_problem(unit, &options, problem, NULL) && problem->goals.count;
}

bool text_loads(const char *text) {
  IfProblem problem;
  bool loaded = load(text, (ModelOptions){0}, &problem);
  unit_free(problem.unit);
  return loaded;
}

__attribute__((format(printf, 3, 4))) static void complain(Trial *trial, Way way,
                                                           const char *format, ...) {
  if (trial->result.failed)
    return;
  trial->result.failed = true;
  trial->result.way = way;
  va_list arguments;
  va_start(arguments, format);
  snprintf(trial->result.complaint, sizeof trial->result.complaint, "%s",
           arena_vprintf(trial->arena, format, arguments));
  va_end(arguments);
}

static CheckResult search(const IfProblem *problem, Engine engine, SearchOptions options) {
  return check_problem(problem, engine, &options, &(Budget){.max_states = MAX_STATES[engine]});
}

static const char *describe(Trial *trial, Way way, SearchOptions options) {
  Text text = {.arena = trial->arena};
  text_add(&text, way_name(way));
  for (size_t i = 0; i < REDUCTION_COUNT; i++)
    if (options.reductions_off >> i & 1)
      text_printf(&text, " --no-reduce %s", REDUCTION_NAMES[i]);
  if (options.depth)
    text_printf(&text, " --depth %u", options.depth);
  return text_string(&text);
}

// A variation that gives the intruder more only has to keep the attacks.
static void record(Trial *trial, Way way, const char *source, const GoalResult *result) {
  Consensus *consensus = &trial->goals[result->goal];
  bool stronger = way >= WAY_MORE_SESSIONS;
  trial->tally->asked[way]++;
  if (result->verdict == VERDICT_UNKNOWN)
    return;
  trial->tally->decided[way]++;
  trial->tally->safe[way] += result->verdict == VERDICT_SAFE;
  if (result->verdict == VERDICT_FAULT)
    complain(trial, way, "goal %zu: the attack of [%s] fails replay at step %zu: %s",
             result->goal + 1, source, result->replay.failed_step + 1, result->reason);
  else if (consensus->verdict == VERDICT_UNKNOWN && !stronger)
    *consensus = (Consensus){result->verdict, source, 0};
  else if (result->verdict != consensus->verdict &&
           (!stronger || consensus->verdict == VERDICT_ATTACK))
    complain(trial, way, "goal %zu: [%s] says %s, [%s] says %s", result->goal + 1,
             consensus->source, verdict_name(consensus->verdict), source,
             verdict_name(result->verdict));
  size_t steps = result->trace.steps.count;
  if (result->verdict == VERDICT_ATTACK && way < WAY_RENAMED &&
      (!consensus->shortest_attack || steps < consensus->shortest_attack))
    consensus->shortest_attack = steps;
}

static void run(Trial *trial, Way way, const IfProblem *problem, SearchOptions options) {
  Engine engine = way == WAY_EXPLICIT ? ENGINE_EXPLICIT : way == WAY_SAT ? ENGINE_SAT : ENGINE_LAZY;
  if (problem->goals.count != trial->problem.goals.count) {
    complain(trial, way, "[%s] has another number of goals", way_name(way));
    return;
  }
  CheckResult checked = search(problem, engine, options);
  VEC_EACH (result, checked.results)
    record(trial, way, describe(trial, way, options), result);
}

static SearchOptions random_reductions(Trial *trial) {
  return (SearchOptions){.reductions_off = random_below(&trial->random, 1U << REDUCTION_COUNT)};
}

// A reduction may drop the short runs in favour of longer ones, which a depth limit then cuts off.
static void run_at_known_depth(Trial *trial) {
  size_t goal = random_below(&trial->random, trial->problem.goals.count);
  SearchOptions options = random_reductions(trial);
  options.depth = (uint32_t)trial->goals[goal].shortest_attack;
  if (!options.depth)
    return;
  GoalResult result = search(&trial->problem, ENGINE_LAZY, options).results.items[goal];
  if (result.verdict == VERDICT_UNKNOWN && strcmp(result.reason, GAP_DEPTH) == 0)
    complain(trial, WAY_DEPTH, "goal %zu: [%s] misses an attack of that length", goal + 1,
             describe(trial, WAY_DEPTH, options));
  record(trial, WAY_DEPTH, describe(trial, WAY_DEPTH, options), &result);
}

static void run_in_shards(Trial *trial) {
  SearchOptions options = random_reductions(trial);
  options.shards = 2;
  CheckResult first = search(&trial->problem, ENGINE_LAZY, options);
  options.shard = 1;
  CheckResult second = search(&trial->problem, ENGINE_LAZY, options);
  for (size_t i = 0; i < first.results.count; i++) {
    const GoalResult *a = &first.results.items[i], *b = &second.results.items[i];
    bool complete = a->verdict > VERDICT_UNKNOWN && b->verdict > VERDICT_UNKNOWN;
    record(trial, WAY_SHARDS, describe(trial, WAY_SHARDS, options),
           (a->verdict < b->verdict) != complete ? a : b);
  }
}

static void run_on_text(Trial *trial, Way way, const char *text, ModelOptions options) {
  IfProblem problem;
  if (load(text, options, &problem)) {
    run(trial, way, &problem, (SearchOptions){0});
  } else if (!trial->result.failed) {
    complain(trial, way, "[%s] does not load", way_name(way));
    trial->result.variant_refused = true;
  }
  unit_free(problem.unit);
}

#define REVERSED(arena, vec)                                                                       \
  do {                                                                                             \
    __typeof__(vec) forward = vec;                                                                 \
    (vec) = (__typeof__(vec)){0};                                                                  \
    while (forward.count)                                                                          \
      VEC_PUSH(arena, vec, forward.items[--forward.count]);                                        \
  } while (0)

static void run_renamed(Trial *trial) {
  const char *text = rename_text(trial->arena, trial->text);
  if (trial->problem.notation == NOTATION_IF) {
    IfProblem reversed = trial->problem;
    REVERSED(trial->arena, reversed.rules);
    REVERSED(trial->arena, reversed.initial.facts);
    REVERSED(trial->arena, reversed.initial.knowledge);
    run(trial, WAY_RENAMED, &reversed, (SearchOptions){0});
  } else if (strcmp(trial->problem.protocol, "Generated") == 0) {
    text = reorder_text(trial->arena, text);
  }
  run_on_text(trial, WAY_RENAMED, text, (ModelOptions){0});
}

static void run_through_if(Trial *trial) {
  Text text = {.arena = trial->arena};
  if (if_print(&text, &trial->problem, IF_FLAVOUR_AVISPA))
    run_on_text(trial, WAY_THROUGH_IF, text_string(&text), (ModelOptions){0});
}

// He is given the value of one parameter of an instance.
static void run_with_more_knowledge(Trial *trial) {
  IfProblem richer = trial->problem;
  if (!richer.initial.facts.count)
    return;
  const TermNode *fact =
      term_node(richer.unit->terms, RANDOM_ITEM(&trial->random, richer.initial.facts));
  richer.initial.knowledge.capacity = 0;
  if (fact->arity)
    VEC_PUSH(trial->arena, richer.initial.knowledge,
             fact->args[random_below(&trial->random, fact->arity)]);
  run(trial, WAY_MORE_KNOWLEDGE, &richer, (SearchOptions){0});
}

static bool has_attack(const Trial *trial) {
  for (size_t i = 0; i < trial->problem.goals.count; i++)
    if (trial->goals[i].verdict == VERDICT_ATTACK)
      return true;
  return false;
}

static void run_way(Trial *trial, Way way) {
  const IfProblem *problem = &trial->problem;
  SearchOptions options = {0};
  switch (way) {
  case WAY_ONE_OFF:
    for (size_t i = 0; i < REDUCTION_COUNT; i++)
      run(trial, way, problem, (SearchOptions){.reductions_off = 1U << i});
    break;
  case WAY_ALL_OFF:
    run(trial, way, problem, (SearchOptions){.reductions_off = (1U << REDUCTION_COUNT) - 1});
    break;
  case WAY_MIXED:
    options = random_reductions(trial);
    options.jobs = 2;
    run(trial, way, problem, options);
    break;
  case WAY_DEPTH:
    run_at_known_depth(trial);
    break;
  case WAY_SHARDS:
    run_in_shards(trial);
    break;
  case WAY_RENAMED:
    run_renamed(trial);
    break;
  case WAY_THROUGH_IF:
    run_through_if(trial);
    break;
  case WAY_MORE_SESSIONS:
    run_on_text(trial, way, trial->text,
                problem->symbolic ? (ModelOptions){.sessions = problem->sessions + 1}
                                  : (ModelOptions){.runs = problem->runs + 1});
    break;
  case WAY_MORE_KNOWLEDGE:
    run_with_more_knowledge(trial);
    break;
  case WAY_UNTYPED:
    run_on_text(trial, way, trial->text, (ModelOptions){.typing = TYPING_UNTYPED});
    break;
  default:
    run(trial, way, problem, options);
  }
}

// The engines and the reductions run on every case, and each later way on one in three.
static bool is_due(Trial *trial, Way way, Way only) {
  bool drawn = way <= WAY_DEPTH || random_below(&trial->random, 3) == 0;
  if (only != WAY_COUNT && way > WAY_SAT && way != only)
    return false;
  return drawn && !trial->result.failed && (way < WAY_MORE_SESSIONS || has_attack(trial));
}

static void count_verdicts(const Trial *trial) {
  Verdict verdict = VERDICT_SAFE;
  for (size_t i = 0; i < trial->problem.goals.count; i++) {
    trial->tally->goals[trial->goals[i].verdict]++;
    if (trial->goals[i].verdict < verdict)
      verdict = trial->goals[i].verdict;
  }
  trial->tally->cases[verdict]++;
}

Comparison compare_ways(const char *text, uint64_t seed, Way only, Tally *tally) {
  Trial trial = {.text = text, .tally = tally};
  trial.result.loaded = load(text, (ModelOptions){0}, &trial.problem);
  if (trial.result.loaded) {
    trial.arena = trial.problem.unit->arena;
    trial.goals = ARENA_ARRAY(trial.arena, Consensus, trial.problem.goals.count);
    for (size_t i = 0; i < trial.problem.goals.count; i++)
      trial.goals[i].verdict = VERDICT_UNKNOWN;
    for (Way way = 0; way < WAY_COUNT; way++) {
      trial.random = (Random){hash_with(seed, way)};
      if (is_due(&trial, way, only))
        run_way(&trial, way);
    }
    count_verdicts(&trial);
  }
  unit_free(trial.problem.unit);
  return trial.result;
}
