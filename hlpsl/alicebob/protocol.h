// A protocol in either Alice&Bob notation, with its names resolved and its roles worked out.
//
// ab_read parses, resolves and analyses. Terms here are in normal form (hlpsl/alicebob/algebra.h),
// over one atom for each identifier: a variable, or a constant where the notation fixes the value.
// Channels are already encoded as cryptography, and a format is a pair that starts with its tag.
//
// A role is a list of steps. The terms of a step are the role's *view*: what it cannot look into is
// a variable of any type. Nothing here depends on sessions, runs or typing.
#pragma once

#include "hlpsl/alicebob/tree.h"
#include "hlpsl/outline.h"

// X(type, its name in Alice&Bob HLPSL, in AnB, in IF)
#define AB_TYPES(X)                                                                                \
  X(AB_ROLE, "role", "Agent", "agent")                                                             \
  X(AB_NONCE, "nonce", "Number", "text")                                                           \
  X(AB_SYMMETRIC_KEY, "symmetric_key", "Symmetric_key", "symmetric_key")                           \
  X(AB_PUBLIC_KEY, "public_key", "PublicKey", "public_key")                                        \
  X(AB_FUNCTION, "function", "Function", "hash_func")                                              \
  X(AB_TABLE, "table", "Function", "hash_func")                                                    \
  X(AB_FORMAT, "format", "Format", "text")                                                         \
  X(AB_MESSAGE, "message", "Untyped", "message")                                                   \
  X(AB_SEQUENCE_NUMBER, "sequence_number", "SeqNumber", "message")

typedef enum AbType {
#define X(type, hlpsl, anb, in_if) type,
  AB_TYPES(X)
#undef X
      AB_CUSTOM, // a type that an AnB file made up
} AbType;

typedef struct AbRole AbRole;
typedef struct AbMessage AbMessage;
typedef struct AbKnowledge AbKnowledge;
typedef VEC(AbRole *) AbRoles;

typedef struct AbName {
  Symbol name;
  AbType type;
  const char *type_text;
  Term term;
  bool declared, used;
  bool constant;  // has one value in all sessions
  bool public;    // known to every role and to the intruder
  bool long_term; // occurs in some initial knowledge
  bool given;     // listed in Intruder_knowledge, by name or with all its values
  bool generator; // a number that is raised to a power
  bool mistyped;  // an instance binds it to a value of another type
  Span declaration;
  VEC(Span) uses;
  AbRole *role;            // for the name of an agent
  AbRoles holders;         // whose initial knowledge it occurs in
  AbRoles owners;          // who has its private key from the start
  const AbMessage *origin; // a fresh value is created for this message
} AbName;

typedef struct AbParty {
  AbRole *role;
  Term term; // the agent's name, or its pseudonym
  bool pseudonymous;
  Span span;
} AbParty;

struct AbMessage {
  uint32_t index;  // from 0
  uint32_t number; // as the source labels it
  AbParty from, to;
  const char *arrow; // NULL for a plain channel
  bool authentic;
  Term written; // as in the source, for people
  Term payload, wire;
  uint32_t received_in; // the receiver's step
  const AbTransfer *syntax;
};

typedef struct AbView {
  const AbMessage *message;
  Term payload, wire;
} AbView;

// A part that was opaque and can now be opened or checked.
typedef struct AbRefinement {
  Term term, variable, pattern;
} AbRefinement;

// One message received, and all that the role sends before the next. Only a first step may receive
// nothing. Steps count from 1; "step 0" is the initial knowledge.
typedef struct AbStep {
  AbView received;
  VEC(AbRefinement) refinements;
  TermVec fresh;
  VEC(AbView) sent;
} AbStep;

struct AbRole {
  AbName *name;
  uint32_t index;
  TermVec initial;  // as listed, with the private keys that it turned out to own
  Span initial_end; // where one more term would go; empty if it has no entry in Knowledge
  TermVec taken;    // names that it needs before any message shows them
  VEC(AbStep) steps;
  AbKnowledge *knowledge;
};

typedef struct AbInstance {
  Map values; // an identifier's term -> a constant
  const AbRole *only_role;
  const AbBindings *syntax;
} AbInstance;

typedef struct AbGoal {
  AbGoalKind kind;
  const char *name;
  Term value;
  Term constant;        // AB_GOAL_VALUE_SECRECY: what `value` is in the instance
  VEC(AbParty) parties; // who may know a secret; else who vouches, then who accepts
  AbArrow arrow;
  const AbClaim *syntax;
} AbGoal;

typedef struct AbInequality {
  Term left, right;
} AbInequality;

typedef struct AbOptions {
  bool typed, untyped;
  uint32_t sessions, runs; // 0 where the file is silent
} AbOptions;

typedef struct AbProtocol {
  Unit *unit;
  Terms *terms;
  Notation notation;
  const char *title;
  Span title_span;
  AbOptions options;
  VEC(AbName *) names;
  AbRoles roles; // one for each agent's name that is used, whether it acts or not
  VEC(AbInequality) inequalities;
  VEC(AbMessage) messages;
  VEC(AbInstance) instances;
  bool passive;
  TermVec intruder_knowledge;
  VEC(AbGoal) goals;

  // Functions from agents to the keys of their channels; NO_TERM if no channel is used.
  Term authentic_key, confidential_key, pseudonym;

  bool exhausted;
  uint64_t effort;      // steps of the knowledge analysis so far
  Map by_symbol;        // -> 1 + index in `names`
  Map values;           // symbol -> the constant that instances call so
  Map spoken_for;       // symbol -> the last number that ab_unused_name put after it
  Map opaque_variables; // term -> the variable of those who cannot look into it
} AbProtocol;

// Returns false after an error. `outline` may be NULL.
bool ab_read(Unit *unit, Notation notation, AbProtocol *protocol, Outline *outline);

// Whether the work so far, and `more_bytes`, fit what one file may take. If not, reports it once.
bool ab_within_means(AbProtocol *protocol, Span span, size_t more_bytes);

// The identifier that `term` is, or NULL.
AbName *ab_name_of(const AbProtocol *protocol, Term term);
AbName *ab_find_name(const AbProtocol *protocol, Symbol symbol);
bool ab_is_agent(const AbProtocol *protocol, Term term);
bool ab_is_fresh(const AbName *name);
bool ab_is_about_a_secret(const AbGoal *goal);

// Whether all sessions share its value, unless an instance says otherwise.
bool ab_is_global(const AbName *name);

// The pseudonym and the private keys of an agent's channels; none if no channel is used.
TermVec ab_channel_keys(const AbProtocol *protocol, Term agent);

// `wanted`, or else `wanted` and a number: a name that the file does not use, and nobody got
// before.
const char *ab_unused_name(AbProtocol *protocol, const char *wanted);
const char *ab_lower_case(const AbProtocol *protocol, const char *name);

// With formats as the user writes them, and the same as text, cut short when it is long.
Term ab_written(const AbProtocol *protocol, Term term);
const char *ab_show(const AbProtocol *protocol, Term term);

#define AB_REPORT(protocol, severity, ...)                                                         \
  diagnose((protocol)->unit->diagnostics, SEVERITY_##severity, __VA_ARGS__)
#define AB_HELP(protocol, ...) diagnostic_help((protocol)->unit->diagnostics, __VA_ARGS__)
