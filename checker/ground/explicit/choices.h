// Every ground instance of a left-hand side that holds in a state.
//
// A message is one that the intruder has, or one that he builds from parts. A variable that this
// leaves open takes each atom of its type in turn: those of the protocol, those that he has
// invented so far, and one that he invents now. As unused invented values are all alike, nothing is
// lost. An opaque variable has infinitely many values. Unless it is idle (relevance.h), it takes
// only terms that he has and terms shaped like those that the rules expect, and `gap` says so.
#pragma once

#include "checker/budget.h"
#include "checker/ground/explicit/relevance.h"
#include "checker/ground/knowledge.h"
#include "checker/ground/match.h"
#include "checker/ground/schedule.h"

typedef struct Choice {
  Match match;
  uint32_t guesses; // how many variables took another value than a newly invented one
} Choice;

typedef VEC(Choice) Choices;

typedef struct Chooser {
  const IfProblem *problem;
  Terms *terms;
  Budget *budget;
  Arena arena;
  Algebra algebra;
  Matcher matcher; // the caller sets its arena, in which the choices live
  Knowledge knowledge;
  Relevance relevance;
  TermVec atoms;  // the protocol's constants; the caller adds fresh and invented values
  TermVec shapes; // the compound terms that rules expect
  Map new_atoms;  // hash of an occasion and a variable -> its fresh or invented value
  uint64_t calls;
  uint64_t work_at_state; // the matcher's, when the last state was counted
  const char *gap;        // why a choice may be missing, or NULL
  const char *stop;       // why the search must end, or NULL
  bool cut;               // a choice needed more guesses than were allowed
} Chooser;

typedef struct Question {
  const IfPattern *pattern;
  const TermVec *variables; // those that need a value
  const TermVec *facts;     // the state
  Match start;
  int matched_fact;  // the one that `start` matches already, or NO_STATE_FACT
  uint32_t rule;     // whose left-hand side it is, or NO_RULE
  uint64_t occasion; // names what he invents; no two steps of one run share it
  uint32_t max_guesses;
  bool wants_one;
} Question;

// The chooser refers to itself, so it must not be moved.
void chooser_start(Chooser *chooser, const IfProblem *problem, const IfInstances *instances,
                   Budget *budget);
Choices chooser_answer(Chooser *chooser, const Question *question);

// The same atom whenever the occasion and the variable are the same.
Term chooser_new_atom(Chooser *chooser, TermKind kind, uint64_t occasion, Term variable);
