// What the intruder can derive from ground messages, and how.
//
// The knowledge is a log of terms, each with the earlier entries that it follows from. It is kept
// closed under the elimination rules (split, open, cancel an XOR), so a term is derivable exactly
// when the introduction rules build it from entries. Keys may be composed, so closing is a fixed
// point. Sums form a basis over GF(2), in echelon form by their greatest operand.
//
// All terms are normal forms.
#pragma once

#include "checker/ground/algebra.h"
#include "checker/ground/replay.h"

// Entries count from 1, so that 0 is "not derivable".
typedef uint32_t Entry;
typedef VEC(Entry) Entries;

typedef struct Known {
  Term term;
  DerivationRule rule;
  uint32_t step;
  Entry premises[2];
  const Derivation *explained;
} Known;

// Start with `Knowledge knowledge = {.algebra = algebra}`; it lives in the algebra's arena.
typedef struct Knowledge {
  Algebra *algebra;
  VEC(Known) log;
  Map entries;      // term -> Entry
  Entries sealed;   // encryptions and sums, which later knowledge may open
  Entries powers;   // those that he did not build himself
  Map basis;        // operand -> the Entry of the sum in which it is the greatest
  TermVec pivots;   // the keys of `basis`
  Map failures;     // term -> the `version` at which it was not derivable
  uint64_t version; // changes with what is derivable
} Knowledge;

typedef struct KnowledgeMark {
  size_t log, sealed, powers, pivots;
} KnowledgeMark;

// `rule` is DERIVED_INITIAL or DERIVED_HEARD. Close the knowledge before asking of it.
void knowledge_add(Knowledge *knowledge, Term term, DerivationRule rule, uint32_t step);
void knowledge_close(Knowledge *knowledge);

// May log the terms that it builds.
Entry knowledge_derive(Knowledge *knowledge, Term term);

// The derivation is allocated beside the terms, and outlives the knowledge.
const Derivation *knowledge_explain(Knowledge *knowledge, Entry entry);

KnowledgeMark knowledge_mark(const Knowledge *knowledge);
void knowledge_undo(Knowledge *knowledge, KnowledgeMark mark);
