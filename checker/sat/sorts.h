// Specialised sorts: the few values that each variable of each action needs to range over.
//
// Take any run, and the equations that it relies on: a received term equals a part of a sent one, a
// consumed fact equals a produced one. Solve them, and give each variable that stays free a value
// of the intruder's own. The result is still a run, since distinct new values match nothing that
// the old ones did not. So a variable needs only its own invented value and the terms that those
// equations can bring to it, which is the closure computed here. Nothing is lost, for opaque
// variables either. A value may hold other variables: it is a shape, not a ground term.
#pragma once

#include "checker/sat/work.h"

typedef struct Equation {
  Term left, right;
} Equation;

typedef VEC(Equation) Equations;

typedef struct Variable {
  Term term;      // of an atomic type or TYPE_ANY; its serial is its index + 1
  TermVec values; // no variables, nor their inverses; the first is its invented value
  TermVec links;  // variables, or their inverses, that it may have to equal
  Term shape;     // NO_TERM unless it was declared with a compound type
  bool is_public; // its action receives it in the clear
  bool inverts;   // the intruder may supply it, and hear its inverse; or the other way round
} Variable;

typedef struct Sorts {
  Work *work;
  VEC(Variable *) variables;
  uint32_t wildcards;
  Equations pending;
  Map equated, compatible;
} Sorts;

// A new variable. One of a compound type takes an atom of that type, or its `shape`; for a type
// inv(T), the result is the inverse of a variable. A wildcard is universally quantified, and has no
// values.
Term sorts_declare(Sorts *sorts, Symbol name, Term type, bool wildcard);

// A term of a compound type with new variables for its parts.
Term sorts_declare_shape(Sorts *sorts, Symbol name, Term type, bool wildcard);
bool is_compound_type(const Terms *terms, Term type);

// The type that a variable was declared with.
Term sorts_type_of(const Sorts *sorts, Term variable);

bool is_wildcard(const Terms *terms, Term term);

// A term is flexible when it is a variable or the inverse of one, and rigid otherwise.
bool is_flexible(const Terms *terms, Term term);
Variable *variable_of(const Sorts *sorts, Term flexible);

// What a flexible term is when its variable has that value; and the other way round.
Term flexible_with(Terms *terms, Term flexible, Term value);

Term inverse_of(Terms *terms, Term term);

// Whether a variable of an atomic type, or of TYPE_ANY, may have a rigid term as its value.
bool type_admits(const Terms *terms, Term type, Term value);

// Whether two rigid terms differ at most in their arguments.
bool same_head(const TermNode *left, const TermNode *right);

// False only when no values make the terms equal.
bool sorts_compatible(Sorts *sorts, Term left, Term right);

// Passes `inverts` on along links. Returns whether a variable gained it.
bool sorts_spread_inversion(Sorts *sorts);

// Widens the sorts so that the terms can be equal.
void sorts_equate(Sorts *sorts, Term left, Term right);
