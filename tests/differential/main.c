// Differential testing: differential CASES SEED LIBRARY OUTPUT
//
// Case number n depends only on SEED + n. A case that fails is shrunk and written to the folder
// OUTPUT. The cases run in a child process, so that a crash is reported like any other failure.
#include "tests/differential/compare.h"
#include "tests/differential/edits.h"
#include "tests/differential/sketch.h"

#include <glob.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  MAX_FAILURES = 3,
  MAX_SHRINK_TRIALS = 600, // of texts that load
  MUTATION_TRIES = 8,
  MIN_CASES_FOR_SHARES = 200,
  MAX_CASE_SECONDS = 30, // of processor time: a guard against a hang, as work is counted in states
};

// Shared between the two processes.
typedef struct Progress {
  uint64_t next_seed, failures, unloaded;
  Tally tally;
} Progress;

typedef struct Soak {
  uint64_t end_seed;
  const char *output;
  VEC(const char *) library;
  Progress *progress;
} Soak;

typedef struct Failure {
  uint64_t seed;
  Way way;
  bool variant_refused;
  uint32_t trials;
} Failure;

static void read_library(Soak *soak, Arena *arena, const char *folder) {
  glob_t found;
  if (glob(arena_printf(arena, "%s/*.hlpsl", folder), 0, NULL, &found) != 0)
    return;
  for (size_t i = 0; i < found.gl_pathc; i++) {
    FILE *file = fopen(found.gl_pathv[i], "r");
    if (!file)
      continue;
    char *text = NULL;
    size_t capacity = 0;
    ssize_t length = getdelim(&text, &capacity, '\0', file);
    if (length > 0)
      VEC_PUSH(arena, soak->library, arena_string(arena, text, (size_t)length));
    free(text);
    fclose(file);
  }
  globfree(&found);
}

static const char *make_case(const Soak *soak, Unit *unit, uint64_t seed) {
  Random random = {scramble(seed)};
  uint32_t kind = random_below(&random, 100);
  for (int tries = 0; kind < 4 && tries < MUTATION_TRIES; tries++) {
    const char *original = RANDOM_ITEM(&random, soak->library);
    const char *mutant = mutate_text(unit->arena, original, &random);
    if (text_loads(mutant))
      return mutant;
  }
  Sketch sketch = sketch_new(unit, &random);
  return kind < 50 ? sketch_as_alicebob(&sketch, kind < 16) : sketch_as_if(&sketch, unit);
}

static const char *save_case(const Soak *soak, Arena *arena, uint64_t seed, const char *complaint,
                             const char *text) {
  const char *path = arena_printf(arena, "%s/case-%" PRIu64 ".txt", soak->output, seed);
  FILE *file = fopen(path, "w");
  if (!file)
    return "it cannot be saved";
  fprintf(file, "%s\n%% %s\n", text, complaint);
  fclose(file);
  return path;
}

static void report_failure(const Soak *soak, Arena *arena, const char *complaint,
                           const char *text) {
  uint64_t seed = soak->progress->next_seed;
  printf("seed %" PRIu64 ": %s\n  %s\n", seed, complaint,
         save_case(soak, arena, seed, complaint, text));
  fflush(stdout);
  soak->progress->failures++;
}

static Comparison compare_guarded(const char *text, uint64_t seed, Way only, Tally *tally) {
  setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = MAX_CASE_SECONDS}, NULL);
  return compare_ways(text, seed, only, tally);
}

static bool fails_alike(const char *text, void *context) {
  Failure *failure = context;
  if (failure->trials >= MAX_SHRINK_TRIALS)
    return false;
  Comparison comparison = compare_guarded(text, failure->seed, failure->way, &(Tally){0});
  bool fails = comparison.failed && comparison.way == failure->way &&
               comparison.variant_refused == failure->variant_refused;
  failure->trials += comparison.loaded && !fails;
  return fails;
}

// The case is saved whole first, in case shrinking goes wrong.
static void run_case(const Soak *soak, uint64_t seed) {
  Unit *unit = unit_new();
  const char *text = make_case(soak, unit, seed);
  Comparison comparison = compare_guarded(text, seed, WAY_COUNT, &soak->progress->tally);
  soak->progress->unloaded += !comparison.loaded;
  if (comparison.failed) {
    report_failure(soak, unit->arena, comparison.complaint, text);
    text = shrink_text(unit->arena, text, fails_alike,
                       &(Failure){seed, comparison.way, comparison.variant_refused, 0});
    comparison = compare_guarded(text, seed, comparison.way, &(Tally){0});
  }
  if (comparison.failed)
    save_case(soak, unit->arena, seed, comparison.complaint, text);
  unit_free(unit);
}

static bool has_work(const Soak *soak) {
  return soak->progress->next_seed < soak->end_seed && soak->progress->failures < MAX_FAILURES;
}

// Returns in the child too, with `is_child` set, so that it ends by the usual way.
static void run_in_child(const Soak *soak, bool *is_child) {
  fflush(stdout);
  pid_t child = fork();
  *is_child = child == 0;
  for (; *is_child && has_work(soak); soak->progress->next_seed++)
    run_case(soak, soak->progress->next_seed);
  int status = 1;
  if (*is_child || (child > 0 && waitpid(child, &status, 0) == child && status == 0))
    return;
  Unit *unit = unit_new();
  report_failure(soak, unit->arena, "the check crashed or hung",
                 make_case(soak, unit, soak->progress->next_seed));
  soak->progress->next_seed++;
  unit_free(unit);
}

static double percent(uint64_t part, uint64_t whole) {
  return whole ? 100.0 * (double)part / (double)whole : 0;
}

// Returns whether attacks and safe cases each make up a quarter.
static bool report_shares(const char *what, const uint64_t *counts) {
  uint64_t total = 0;
  for (Verdict verdict = VERDICT_ATTACK; verdict <= VERDICT_SAFE; verdict++)
    total += counts[verdict];
  printf("%" PRIu64 " %s:", total, what);
  for (Verdict verdict = VERDICT_ATTACK; verdict <= VERDICT_SAFE; verdict++)
    printf(" %.1f%% %s%s", percent(counts[verdict], total), verdict_name(verdict),
           verdict == VERDICT_SAFE ? "\n" : ",");
  return total < MIN_CASES_FOR_SHARES ||
         (4 * counts[VERDICT_ATTACK] >= total && 4 * counts[VERDICT_SAFE] >= total);
}

static bool report(const Progress *progress, uint64_t cases) {
  const Tally *tally = &progress->tally;
  bool balanced = report_shares("cases", tally->cases);
  report_shares("goals", tally->goals);
  printf("%-34s %8s %8s %8s\n", "", "goals", "decided", "safe");
  for (Way way = 0; way < WAY_COUNT; way++)
    printf("%-34s %8" PRIu64 " %7.1f%% %7.1f%%\n", way_name(way), tally->asked[way],
           percent(tally->decided[way], tally->asked[way]),
           percent(tally->safe[way], tally->asked[way]));
  printf("%" PRIu64 " disagreements; %" PRIu64 " cases did not load\n", progress->failures,
         progress->unloaded);
  if (!balanced)
    puts("attacks and safe cases must each be a quarter of all");
  return balanced && !progress->failures && 20 * progress->unloaded <= cases;
}

int main(int argc, char **argv) {
  if (argc != 5) {
    fputs("usage: differential CASES SEED LIBRARY OUTPUT\n", stderr);
    return 2;
  }
  Arena arena = {0};
  uint64_t cases = strtoull(argv[1], NULL, 10), seed = strtoull(argv[2], NULL, 10);
  Soak soak = {.end_seed = seed + cases, .output = argv[4]};
  soak.progress =
      mmap(NULL, sizeof(Progress), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  read_library(&soak, &arena, argv[3]);
  bool passed = soak.progress != MAP_FAILED && soak.library.count, is_child = false;
  if (passed) {
    soak.progress->next_seed = seed;
    while (!is_child && has_work(&soak))
      run_in_child(&soak, &is_child);
    passed = is_child || report(soak.progress, cases);
  } else {
    fprintf(stderr, "differential: cannot read the protocols in %s\n", argv[3]);
  }
  arena_free(&arena);
  return !passed;
}
