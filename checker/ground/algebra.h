// Ground terms modulo the equations, and their types.
//
// In a normal form no inverse is inverted again, the exponents of a power are sorted, and so are
// the operands of an XOR, none of which is zero or repeated. Normal forms are equal modulo the
// equations exactly when their handles are. All but algebra_normal take and give normal forms.
#pragma once

#include "base/term.h"

// Start with `Algebra algebra = {.terms = terms, .arena = arena}`.
typedef struct Algebra {
  Terms *terms;
  Arena *arena;
  Map normal_forms;
} Algebra;

Term algebra_normal(Algebra *algebra, Term term);
Term algebra_inverse(Algebra *algebra, Term key);
Term algebra_xor(Algebra *algebra, Term left, Term right);
Term algebra_power(Algebra *algebra, Term base, Term exponent);

// The operator or fact of `term` over other arguments.
Term algebra_rebuild(Algebra *algebra, Term term, const Term *args);

// Appends what `sum` is the XOR of, in rising order: nothing for zero, itself if it is no XOR.
void xor_operands(const Terms *terms, Term sum, Arena *arena, TermVec *operands);

// Appends the exponents in rising order, and returns the base.
Term power_exponents(const Terms *terms, Term power, Arena *arena, TermVec *exponents);

// `power` with one `exponent` fewer, or NO_TERM if it has none such.
Term algebra_root(Algebra *algebra, Term power, Term exponent);

bool algebra_has_type(Algebra *algebra, Term term, Term type);
