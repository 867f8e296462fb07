#include "checker/sat/formula.h"

#include <ccadical.h>
#include <stdlib.h>

enum { SOLVER_SATISFIABLE = 10, SOLVER_UNSATISFIABLE = 20 };
enum { BYTES_A_VARIABLE = 260, BYTES_A_CLAUSE = 100 };

// std::set_new_handler. Without a handler, a failed allocation in the solver ends in an abort.
typedef void NewHandler(void);
NewHandler *set_new_handler(NewHandler *handler) __asm__("_ZSt15set_new_handlerPFvvE");

static void emit(Formula *formula, Literal literal) {
  if (formula->solver)
    ccadical_add(formula->solver, literal);
  else
    text_printf(&formula->text, literal ? "%d " : "%d\n", literal);
}

static void end_clause(Formula *formula) {
  emit(formula, NO_LITERAL);
  formula->clauses++;
  if (formula->solver)
    formula->work->solver_bytes += BYTES_A_CLAUSE;
}

static void define_constant(Formula *formula) {
  Literal always = formula_variable(formula);
  FORMULA_NAME(formula, always, "true");
  emit(formula, always);
  end_clause(formula);
}

static int must_stop(void *work) {
  return work_is_over(work);
}

void formula_open_solver(Formula *formula, Work *work) {
  set_new_handler(memory_exhausted);
  *formula = (Formula){.work = work, .solver = ccadical_init()};
  ccadical_set_option(formula->solver, "quiet", 1);
  ccadical_set_option(formula->solver, "phase", 0); // a plan does little
  ccadical_set_terminate(formula->solver, work, must_stop);
  define_constant(formula);
}

void formula_open_text(Formula *formula, Work *work) {
  *formula = (Formula){.work = work, .names.arena = work->arena, .text.arena = work->arena};
  define_constant(formula);
}

void formula_close(Formula *formula) {
  if (formula->solver)
    ccadical_release(formula->solver);
}

Literal formula_variable(Formula *formula) {
  if (formula->solver)
    formula->work->solver_bytes += BYTES_A_VARIABLE;
  return ++formula->variables;
}

void formula_name(Formula *formula, Literal variable, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *name = arena_vprintf(formula->work->arena, format, arguments);
  va_end(arguments);
  text_printf(&formula->names, "c %d %s\n", variable, name);
}

static bool is_trivial(const Literal *clause, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (clause[i] == ALWAYS)
      return true;
  return false;
}

void formula_add(Formula *formula, const Literal *clause, size_t count) {
  if (is_trivial(clause, count) || work_tick(formula->work))
    return;
  bool empty = true;
  for (size_t i = 0; i < count; i++)
    if (clause[i] != NEVER) {
      emit(formula, clause[i]);
      empty = false;
    }
  if (empty)
    emit(formula, NEVER);
  end_clause(formula);
}

void formula_defer(Formula *formula, const Literal *clause, size_t count) {
  Arena *arena = formula->work->arena;
  if (!formula->solver)
    formula_add(formula, clause, count);
  else if (!is_trivial(clause, count))
    VEC_PUSH(arena, formula->deferred,
             (Literals){arena_copy(arena, clause, count, sizeof *clause), count, count});
}

Literal formula_and(Formula *formula, Literal left, Literal right) {
  if (left == NEVER || right == NEVER || left == -right)
    return NEVER;
  if (left == ALWAYS || left == right)
    return right;
  if (right == ALWAYS)
    return left;
  Literal both = formula_variable(formula);
  CLAUSE(formula, -both, left);
  CLAUSE(formula, -both, right);
  CLAUSE(formula, both, -left, -right);
  return both;
}

Literal formula_or(Formula *formula, Literal left, Literal right) {
  return -formula_and(formula, -left, -right);
}

// A sequential counter: `over[n]` holds once more than n of the literals so far do.
void formula_at_most(Formula *formula, Literal guard, const Literals *literals, size_t limit) {
  if (literals->count <= limit)
    return;
  Literal *over = ARENA_ARRAY(formula->work->arena, Literal, limit);
  for (size_t n = 0; n < limit; n++)
    over[n] = NEVER;
  for (size_t i = 0; i < literals->count && !formula->work->stopped; i++) {
    Literal literal = literals->items[i];
    CLAUSE(formula, -guard, -literal, -over[limit - 1]);
    for (size_t n = i < limit ? i + 1 : limit; n-- > 0 && i + 1 < literals->count;) {
      Literal now = formula_variable(formula);
      CLAUSE(formula, -over[n], now);
      CLAUSE(formula, -literal, n ? -over[n - 1] : NEVER, now);
      over[n] = now;
    }
  }
}

bool formula_holds(const Formula *formula, Literal literal) {
  return (ccadical_val(formula->solver, abs(literal)) > 0) == (literal > 0);
}

bool formula_blames(const Formula *formula, Literal assumption) {
  return ccadical_failed(formula->solver, assumption);
}

static bool is_violated(const Formula *formula, const Literals *clause) {
  VEC_EACH (literal, *clause)
    if (formula_holds(formula, *literal))
      return false;
  return true;
}

// A new clause discards the model, so all are judged before any is added.
static bool add_violated(Formula *formula) {
  Literals *clauses = formula->deferred.items;
  size_t all = formula->deferred.count, kept = all;
  for (size_t i = all; i-- > 0;)
    if (is_violated(formula, &clauses[i])) {
      Literals violated = clauses[i];
      clauses[i] = clauses[--kept];
      clauses[kept] = violated;
    }
  for (size_t i = kept; i < all; i++)
    formula_add(formula, clauses[i].items, clauses[i].count);
  formula->deferred.count = kept;
  return kept < all;
}

Answer formula_solve(Formula *formula, const Literal *assumptions, size_t count) {
  while (!work_is_over(formula->work)) {
    for (size_t i = 0; i < count; i++)
      ccadical_assume(formula->solver, assumptions[i]);
    int result = ccadical_solve(formula->solver);
    if (result == SOLVER_UNSATISFIABLE)
      return ANSWER_NO;
    if (result == SOLVER_SATISFIABLE && !add_violated(formula))
      return ANSWER_YES;
  }
  return ANSWER_STOPPED;
}
