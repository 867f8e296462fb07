// What the intruder may come to hear, and what he may have to derive, in any run of the admitted
// actions. Both are terms over the actions' variables. He only ever builds a part of what some
// action expects, or a key (impersonation only of expected patterns).
#pragma once

#include "checker/sat/action.h"

typedef enum ClueKind {
  CLUE_SENT,  // by `action`
  CLUE_PART,  // of the pair `whole`
  CLUE_PLAIN, // the content of the encryption `whole`
  CLUE_VALUE, // what the flexible term `whole` is when its variable has value number `choice`
} ClueKind;

// One way to hear a term.
typedef struct Clue {
  ClueKind kind;
  const Action *action;
  Term whole;
  size_t choice;
} Clue;

typedef struct Heard {
  Term term;
  VEC(Clue) clues;
  size_t followed; // how many of its parts or values are heard in turn
} Heard;

typedef struct Wanted {
  Term term;
  size_t followed; // how many values, or heard terms, it has been tried with
} Wanted;

typedef struct Exposure {
  Sorts *sorts;
  VEC(Heard *) heard;
  VEC(Wanted) wanted;
  TermVec inverters; // the heard flexible terms whose variable `inverts`
  Map heard_index, wanted_set, derivable, underivable;
} Exposure;

void exposure_hear(Exposure *exposure, Term term, Clue clue);
void exposure_want(Exposure *exposure, Term term);

// Takes apart what is heard, and widens the sorts so that wanted terms can match heard ones.
// Returns whether it did anything.
bool exposure_advance(Exposure *exposure);

// False only when the term is beyond the intruder, with what he has heard so far.
bool exposure_may_derive(Exposure *exposure, Term term);

// NULL when he cannot hear the term.
const Heard *exposure_heard(const Exposure *exposure, Term term);

// Whether a heard term can stand in for a rigid one. A pair never has to: he can rebuild it.
bool exposure_may_replay(Exposure *exposure, Term heard, Term term);

// His own values, their inverses, and zero.
bool is_free_knowledge(const Terms *terms, Term term);
bool is_composable(const Terms *terms, Term term);

// The key that opens an encryption; NO_TERM for any other term.
Term opening_key(Terms *terms, Term term);
