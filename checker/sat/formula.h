// A formula in conjunctive normal form that grows. Its clauses go to an incremental CaDiCaL solver,
// or into DIMACS text. Constants are folded on the way.
#pragma once

#include "checker/sat/work.h"

typedef int Literal;
typedef VEC(Literal) Literals;

enum { NO_LITERAL = 0, ALWAYS = 1, NEVER = -1 };

typedef enum Answer { ANSWER_STOPPED, ANSWER_YES, ANSWER_NO } Answer;

typedef struct Formula {
  Work *work;
  struct CCaDiCaL *solver; // NULL when the formula is written out
  Text names, text;        // DIMACS comments and clauses
  int variables;
  uint64_t clauses;
  VEC(Literals) deferred;
} Formula;

void formula_open_solver(Formula *formula, Work *work);
void formula_open_text(Formula *formula, Work *work);
void formula_close(Formula *formula);

Literal formula_variable(Formula *formula);

// Says in the DIMACS comments what a variable means. Costs nothing when a solver is open.
#define FORMULA_NAME(formula, variable, ...)                                                       \
  do {                                                                                             \
    if (!(formula)->solver)                                                                        \
      formula_name(formula, variable, __VA_ARGS__);                                                \
  } while (0)
void formula_name(Formula *formula, Literal variable, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void formula_add(Formula *formula, const Literal *clause, size_t count);

// Holds a clause back from the solver until a model violates it.
void formula_defer(Formula *formula, const Literal *clause, size_t count);

#define LITERALS(...) (Literal[]){__VA_ARGS__}, COUNT_OF(((Literal[]){__VA_ARGS__}))
#define CLAUSE(formula, ...) formula_add(formula, LITERALS(__VA_ARGS__))

// A literal that is equivalent to the conjunction, or the disjunction.
Literal formula_and(Formula *formula, Literal left, Literal right);
Literal formula_or(Formula *formula, Literal left, Literal right);

// While `guard` holds, at most `limit` of the literals do; `limit` is not zero.
void formula_at_most(Formula *formula, Literal guard, const Literals *literals, size_t limit);

Answer formula_solve(Formula *formula, const Literal *assumptions, size_t count);

// After ANSWER_YES, and until the next clause.
bool formula_holds(const Formula *formula, Literal literal);

// After ANSWER_NO, and until the next clause: whether the proof used this assumption.
bool formula_blames(const Formula *formula, Literal assumption);
