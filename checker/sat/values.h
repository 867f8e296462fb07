// The values of the actions' variables, and equality between terms, as literals.
//
// Each variable has exactly one value of its sort. Equality is defined by recursion over terms and
// values, so it is exact provided that no value holds its own variable, which encoding.c rules out.
#pragma once

#include "checker/sat/action.h"
#include "checker/sat/formula.h"

typedef struct Values {
  Formula *formula;
  Sorts *sorts;
  Literals *choices; // for each variable, parallel to its values; empty until it is asked for
  // Constrained rule variables: while this holds, a variable named Na takes, of all fresh
  // values, only those named Na.
  Literal constrained;
  Map equalities, atoms, wildcards;
  Equations undefined;
} Values;

void values_init(Values *values, Formula *formula, Sorts *sorts);

// The variable of a flexible term has its value number `choice`.
Literal values_choice(Values *values, Term flexible, size_t choice);

// The terms are equal; where they hold wildcards, for some values of those.
Literal values_equal(Values *values, Term left, Term right);
Literal values_condition(Values *values, const IfCondition *condition);

// Defines the equalities that were handed out. Call it after the last of them.
void values_seal(Values *values);

// The value of a variable in the solver's model, which may hold other variables.
Term values_read(const Values *values, Term variable);

// A term as DIMACS comments show it; NULL when a solver is open.
const char *values_show(const Values *values, Term term);
