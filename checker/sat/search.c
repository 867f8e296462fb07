// The SAT engine: the problem as bounded planning, after Armando and Compagna, "Automatic
// SAT-Compilation of Protocol Insecurity Problems via Reduction to Planning". One solver keeps what
// it has learnt while the bound grows. A goal is safe when no plan exists at a bound that covers
// every run, or when the proof that none exists did not use the bound.
#include "checker/sat/decode.h"

#include <string.h>

enum { CIRCLES_A_ROUND = 16, STEPS_ONE_BY_ONE = 8 };

// Whether a goal can be attacked, or put to the test.
typedef struct Question {
  Fluent fluent;
  bool open;
  bool possible; // a plan is known to exist, though not yet a short one
  const char *gap;
} Question;

typedef struct Inquiry {
  Question attacked, tested;
} Inquiry;

typedef struct Solving {
  Work work;
  Formula formula;
  Encoding encoding;
  FluentVec plan;
  Inquiry *inquiries;
  Finding *findings;
} Solving;

static void refute(Question *question, bool by_depth) {
  question->open = false;
  question->gap = by_depth ? GAP_DEPTH : NULL;
}

// Asks for a plan of any length. Its support may run in a circle, which only the steps rule out for
// good, but often no model is left after a few circles are forbidden.
static void ask_without_bound(Solving *solving, Question *question) {
  Encoding *encoding = &solving->encoding;
  Literal ever = fluent_ever(&encoding->fluents, question->fluent);
  for (int round = 0; round < CIRCLES_A_ROUND && !question->possible; round++) {
    Answer answer = formula_solve(&solving->formula, LITERALS(ever, encoding->limited));
    if (answer == ANSWER_NO)
      refute(question,
             encoding->limited != ALWAYS && formula_blames(&solving->formula, encoding->limited));
    if (answer != ANSWER_YES)
      return;
    question->possible = fluents_read_plan(&encoding->fluents, question->fluent, &solving->plan);
  }
}

// Returns whether a plan fits the steps so far; it is then in `plan`.
static bool ask_within_bound(Solving *solving, Question *question) {
  Encoding *encoding = &solving->encoding;
  Formula *formula = &solving->formula;
  Literal now = fluent_now(&encoding->fluents, question->fluent);
  Literal ever = fluent_ever(&encoding->fluents, question->fluent);
  Literal constrained = encoding->values.constrained;
  Answer answer = ANSWER_NO;
  if (now != NEVER) {
    answer = formula_solve(formula, LITERALS(ever, now, encoding->limited, constrained));
    if (answer == ANSWER_NO && formula_blames(formula, constrained))
      answer = formula_solve(formula, LITERALS(ever, now, encoding->limited));
  }
  if (answer == ANSWER_NO && encoding->fluents.steps >= encoding->most_steps)
    refute(question, encoding->limited != ALWAYS);
  return answer == ANSWER_YES &&
         fluents_read_plan(&encoding->fluents, question->fluent, &solving->plan);
}

// Where an equation was ignored, a plan may be no run. Such a goal stays undecided.
static void record_attack(Solving *solving, size_t goal) {
  Finding *finding = &solving->findings[goal];
  finding->trace = decode_trace(&solving->encoding, &solving->plan);
  finding->attacked =
      trim_trace(&solving->work, goal, &finding->trace) || !solving->work.incomplete;
  solving->inquiries[goal].attacked.open = solving->inquiries[goal].tested.open = false;
}

static void advance(Solving *solving, size_t goal) {
  Question *attacked = &solving->inquiries[goal].attacked;
  Question *tested = &solving->inquiries[goal].tested;
  if (attacked->open)
    ask_without_bound(solving, attacked);
  if (attacked->open && ask_within_bound(solving, attacked))
    record_attack(solving, goal);
  if (attacked->open || !tested->open)
    return;
  ask_without_bound(solving, tested);
  if (tested->open && (tested->possible || ask_within_bound(solving, tested))) {
    solving->findings[goal].tested = true;
    tested->open = false;
  }
}

static bool is_open(const Inquiry *inquiry) {
  return inquiry->attacked.open || inquiry->tested.open;
}

// Returns whether a goal is left.
static bool advance_all(Solving *solving, bool first) {
  bool left = false;
  for (size_t goal = 0; goal < solving->work.problem->goals.count; goal++) {
    if (!is_open(&solving->inquiries[goal]) || solving->work.stopped)
      continue;
    advance(solving, goal);
    if (is_open(&solving->inquiries[goal]))
      left = true;
    else
      atomic_fetch_add(&solving->work.budget->goals_decided, 1);
    if (first && solving->findings[goal].attacked)
      solving->work.stopped = GAP_FIRST_ATTACK;
  }
  return left && !solving->work.stopped;
}

static void raise_bound(Solving *solving) {
  Fluents *fluents = &solving->encoding.fluents;
  uint32_t bound = fluents->steps + (fluents->steps < STEPS_ONE_BY_ONE ? 1 : fluents->steps / 2);
  do
    fluents_add_step(fluents);
  while (fluents->steps < bound && fluents->steps < solving->encoding.most_steps &&
         !solving->work.stopped);
  atomic_store(&solving->work.budget->depth, fluents->steps);
}

static const char *gap_of(const Solving *solving, const Inquiry *inquiry) {
  const Work *work = &solving->work;
  uint32_t steps = solving->encoding.fluents.steps;
  if (is_open(inquiry) && (!steps || strcmp(work->stopped, GAP_FIRST_ATTACK) == 0))
    return work->stopped;
  if (is_open(inquiry))
    return arena_printf(work->problem->unit->arena, "%s, at plans of %u steps where %u are needed",
                        work->stopped, steps, solving->encoding.most_steps);
  if (work->incomplete)
    return work->incomplete;
  return inquiry->attacked.gap ? inquiry->attacked.gap : inquiry->tested.gap;
}

void sat_search(const IfProblem *problem, const SearchOptions *options, Budget *budget,
                Finding *findings, SearchStats *stats) {
  Arena arena = {0};
  uint64_t states_before = atomic_load(&budget->states);
  Solving solving = {.work = {.problem = problem,
                              .terms = problem->unit->terms,
                              .budget = budget,
                              .arena = &arena},
                     .inquiries = ARENA_ARRAY(&arena, Inquiry, problem->goals.count),
                     .findings = findings};
  formula_open_solver(&solving.formula, &solving.work);
  encoding_build(&solving.encoding, &solving.formula, options);
  for (size_t goal = 0; goal < problem->goals.count; goal++) {
    bool wanted = goal_is_wanted(problem, options, goal);
    GoalFluents fluents = solving.encoding.goals[goal];
    solving.inquiries[goal] = (Inquiry){{.fluent = fluents.attacked, .open = wanted},
                                        {.fluent = fluents.tested, .open = wanted}};
  }
  while (advance_all(&solving, options->first))
    raise_bound(&solving);
  for (size_t goal = 0; goal < problem->goals.count; goal++)
    if (goal_is_wanted(problem, options, goal) && !findings[goal].attacked)
      findings[goal].gap = gap_of(&solving, &solving.inquiries[goal]);
  *stats = (SearchStats){.states = atomic_load(&budget->states) - states_before,
                         .variables = (uint64_t)solving.formula.variables,
                         .clauses = solving.formula.clauses};
  formula_close(&solving.formula);
  arena_free(&arena);
}
