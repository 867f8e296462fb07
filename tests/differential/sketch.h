// A random protocol that can run: each sender builds its message from what it has by then.
//
// Identifiers are variables, and each name ends in a digit. A sketch is written either as Alice&Bob
// HLPSL, with every goal and channel of that notation, or as IF, with sets, negative facts, loops
// and branches added.
#pragma once

#include "base/notation.h"
#include "base/unit.h"
#include "tests/differential/random.h"

enum { MAX_ROLES = 4 };

typedef struct SketchRole {
  Term name;
  TermVec initial; // its knowledge
  TermVec has;     // that, and what it has made or received since
  Map view;        // normal form of a term that it has -> that term as the role sees it
} SketchRole;

typedef struct SketchMessage {
  uint32_t from, to;
  Term term;
  Term sent, expected; // with a variable for each part that the sender, or receiver, cannot read
  TermVec fresh;
} SketchMessage;

// An identifier with a value in each session. That of a key depends on the agents in its `owners`.
typedef struct SketchParameter {
  Term name;
  uint32_t owners; // a bit a role
} SketchParameter;

typedef struct SketchSession {
  const char *agents[MAX_ROLES];
} SketchSession;

typedef struct Sketch {
  Random *random;
  Arena *arena;
  Terms *terms;
  bool typed, uses_exp, uses_xor, typed_tickets;
  bool careful; // its messages are well protected, so an attack is rare and takes several steps
  uint32_t runs, role_count, opaque_count;
  SketchRole roles[MAX_ROLES];
  VEC(SketchParameter) parameters;
  TermVec fresh;
  TermVec public_terms;
  Term hash, table, generator; // the last two may be NO_TERM
  VEC(SketchMessage) messages;
  VEC(SketchSession) sessions;
} Sketch;

Sketch sketch_new(Unit *unit, Random *random);

// How the role would write the term, or NO_TERM if it cannot build it.
Term sketch_express(const Sketch *sketch, uint32_t role, Term term);

// A value that both roles end up with, a fresh one more often than not.
Term sketch_shared_value(const Sketch *sketch, uint32_t first, uint32_t second);

const char *sketch_value(const Sketch *sketch, const SketchParameter *parameter,
                         const SketchSession *session);

// Both return the text of a file that carries its own typing and bounds.
const char *sketch_as_alicebob(const Sketch *sketch, bool symbolic);
const char *sketch_as_if(const Sketch *sketch, Unit *unit);
