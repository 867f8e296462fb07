// A derivation as a proof that people read: numbered lines, each of which rests on earlier ones.
#pragma once

#include "cli/report/story.h"

typedef struct ProofLine {
  const char *term;
  const char *reason; // "decrypts (1) with (2)", where the intruder is the subject
} ProofLine;

typedef VEC(ProofLine) Proof;

// The last line is the derived term. A term has one line however often it is used, and a tuple is
// built or taken apart in one line, not pair by pair.
Proof proof_of(const Story *story, const Derivation *derivation);
