// Turns the terms of the problem into shared cells, one rule firing at a time.
#pragma once

#include "checker/lazy/program.h"

typedef struct Memo {
  uint32_t round;
  Ref cell;
} Memo;

typedef struct Translator {
  Program *program;
  Map shared;          // operator and arguments -> cell
  Memo *of_term;       // ground terms are remembered for good, others for one round
  STACK(Memo) of_cell; // for `resolve`
  uint32_t round;
  const TermVec *always_typed;
  bool universal; // whether new variables are
} Translator;

void translator_init(Translator *translator, Program *program);
void translator_free(Translator *translator);

// Forgets the variables met so far.
void begin_round(Translator *translator, const TermVec *always_typed);

// The cell of a term, or NO_REF if it has none in this round yet.
Ref translated(const Translator *translator, Term term);
void assign(Translator *translator, Term variable, Ref value);

// The type that the model enforces for a variable.
Term enforced_type(const Translator *translator, Term variable);

// A fact becomes the tuple of its arguments.
Ref translate(Translator *translator, Term term);
Ref new_fresh_atom(Translator *translator, Term variable, uint32_t step);

// The term with the current bindings written in. Bind nothing between two calls in one round.
Ref resolve(Translator *translator, Ref term);
