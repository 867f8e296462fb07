// Matching of patterns against ground terms, modulo the equations.
//
// A match is an immutable value, so callers branch by keeping copies. Each function appends all
// the ways to extend a match to `out`. An equation that is not yet determined, such as an XOR of
// two unknowns, waits in `postponed` for match_settle.
#pragma once

#include "checker/ground/algebra.h"
#include "checker/trace.h"

// A list of pairs of terms: a variable and its value, or the two sides of an equation.
typedef struct Link {
  Term left, right;
  const struct Link *next;
} Link;

typedef struct Match {
  const Link *bindings; // values are normal forms
  const Link *postponed;
} Match;

typedef VEC(Match) Matches;

typedef struct Matcher {
  Algebra *algebra;
  Arena *arena; // for matches
  bool typed;
  uint64_t work;   // grows with the effort spent
  bool incomplete; // set when a match may have been missed
} Matcher;

const Link *link_new(Arena *arena, Term left, Term right, const Link *next);

// NO_TERM for a variable that has no value yet.
Term match_value(Match match, Term variable);
Match match_bind(Matcher *matcher, Match match, Term variable, Term value);

// `pattern` with the values in place, as a normal form. Variables without a value remain.
Term match_apply(Matcher *matcher, Match match, Term pattern);

// `value` is a ground normal form.
void match_term(Matcher *matcher, Match match, Term pattern, Term value, Matches *out);

// Both sides may hold variables.
void match_equation(Matcher *matcher, Match match, Term left, Term right, Matches *out);

// Solves the postponed equations that later bindings have determined; the others remain.
void match_settle(Matcher *matcher, Match match, Matches *out);

// Leaves nothing postponed. Where it must guess how an XOR splits, it sets `incomplete`.
void match_finish(Matcher *matcher, Match match, Matches *out);

// A quick test that errs towards true: could any values make the two terms equal?
bool could_be_equal(const Terms *terms, Term left, Term right);

// The first variable of a term, or NO_TERM if it is ground.
Term first_variable(const Terms *terms, Term term);

// The values of `variables`, which all have one, allocated beside the terms.
Assignment match_assignment(const Matcher *matcher, Match match, TermVec variables);
