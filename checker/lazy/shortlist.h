// For each term of the program, the sources that could give an instance of it. Most needs are such
// terms, so the search tests a few sources and not all. Lists are made on first use, in a copy of
// the terms in which nothing is bound.
#pragma once

#include "checker/lazy/program.h"

typedef VEC(Sighting) Shortlist;

typedef struct Shortlists {
  const Program *program;
  Store unbound;
  Arena arena;
  const Shortlist **of_cell;
} Shortlists;

void shortlists_init(Shortlists *lists, const Program *program, const Budget *budget);
void shortlists_free(Shortlists *lists);

// Sources come in the order of their steps. With NO_REF, or a term of the search's own, all do.
const Shortlist *shortlist_for(Shortlists *lists, Ref wanted);
