// The syntax tree of both Alice&Bob notations, and the helpers that their grammars call.
//
// The tree keeps what was written and where; names are spans of the source. A section may be absent
// or repeated. What it all means is decided in hlpsl/alicebob/protocol.h.
#pragma once

#include "base/notation.h"
#include "base/unit.h"
#include "hlpsl/token.h"

typedef enum AbNodeKind {
  AB_NODE_NAME,
  AB_NODE_TUPLE,     // two or more parts
  AB_NODE_BRACES,    // {message}key
  AB_NODE_SYMMETRIC, // {|message|}key
  AB_NODE_CALL,      // name(arguments...), the built-in `inv`, `exp` and `xor` too
  AB_NODE_LOOKUP,    // table[agent]
  AB_NODE_PRIME,     // key'
  AB_NODE_POWER,     // base^exponent
  AB_NODE_XOR,       // left XOR right
} AbNodeKind;

typedef struct AbNode {
  AbNodeKind kind;
  uint32_t depth; // 0 for a name
  Span span;
  struct AbNode *first, *next; // the parts, in the order of the source
} AbNode;

typedef struct AbList {
  AbNode *first, *last;
} AbList;

#define AB_EACH(node, start) for (const AbNode *(node) = (start); (node); (node) = (node)->next)

typedef enum AbModifier { AB_PLAIN, AB_TRUSTED, AB_CONSTANT } AbModifier;

typedef struct AbDeclaration {
  AbNode *names;
  Span type;
  AbModifier modifier;
} AbDeclaration;

// `A: terms` in Knowledge, or `A: a` in an instance.
typedef struct AbEntry {
  Span name;
  AbList terms;
} AbEntry;

typedef struct AbPeer {
  Span name, span;
  bool pseudonymous;
} AbPeer;

typedef struct AbArrow {
  bool authentic, confidential;
} AbArrow;

typedef struct AbTransfer {
  Span label; // empty when the message has no number
  AbPeer from, to;
  AbArrow arrow;
  AbNode *term;
  Span span;
} AbTransfer;

typedef struct AbBindings {
  VEC(AbEntry) entries;
  Span only_role; // after `Parallel:`; else empty
  Span span;
} AbBindings;

// Those about a secret come first.
typedef enum AbGoalKind {
  AB_GOAL_SECRECY,        // of the value that its creator made
  AB_GOAL_SHARED_SECRECY, // of the value that each listed role ends up with
  AB_GOAL_VALUE_SECRECY,  // of a value of an instance
  AB_GOAL_FORWARD_SECRECY,
  AB_GOAL_GUESSING,
  AB_GOAL_SHORT_TERM,
  AB_GOAL_AUTHENTICATION,
  AB_GOAL_WEAK_AUTHENTICATION,
  AB_GOAL_AWARENESS,
  AB_GOAL_CORRESPONDENCE,
  AB_GOAL_CHANNEL,
} AbGoalKind;

typedef struct AbPeers {
  VEC(AbPeer) list;
  bool between; // as opposed to CAS+'s brackets
  Span span;
} AbPeers;

// A goal about two roles lists the one that sends or vouches first.
typedef struct AbClaim {
  AbGoalKind kind;
  AbNode *term;
  AbPeers peers;
  AbArrow arrow;
  Span span;
} AbClaim;

typedef struct AbTree {
  Unit *unit;
  Notation notation;
  bool too_deep;
  Span name;
  VEC(AbEntry) options; // the value, if any, is the one term
  VEC(AbDeclaration) declarations;
  VEC(AbEntry) knowledge;
  VEC(AbList) inequalities; // two terms each
  VEC(AbTransfer) messages;
  VEC(AbBindings) instances;
  bool lists_abilities;
  VEC(AbNode *) abilities;
  VEC(AbNode *) intruder_knowledge;
  VEC(AbClaim) goals;
} AbTree;

// Token kinds are ALICEBOB_* of grammars/alicebob.h and ANB_* of grammars/anb.h.
Token alicebob_lex(Cursor *cursor);
Token anb_lex(Cursor *cursor);

// These read `unit->source`, and report only `syntax` and `limit` errors. After one, they return
// false and `tree` holds what came before it.
bool alicebob_parse(Unit *unit, AbTree *tree);
bool anb_parse(Unit *unit, AbTree *tree);

AbList ab_list(AbNode *first);
AbList ab_append(AbList list, AbNode *last);
AbNode *ab_name_node(AbTree *tree, Token name);
AbNode *ab_tuple(AbTree *tree, AbList parts);
AbNode *ab_grouped(AbNode *node, Token open, Token close);
AbNode *ab_call(AbTree *tree, Token name, AbList arguments, Token close);

// `right` may be NULL.
AbNode *ab_operation(AbTree *tree, AbNodeKind kind, AbNode *left, AbNode *right, Span span);
AbNode *ab_infix(AbTree *tree, AbNodeKind kind, AbNode *left, AbNode *right);
AbNode *ab_encryption(AbTree *tree, AbNodeKind kind, Token open, AbNode *message, AbNode *key);

AbPeer ab_peer(Token name);
AbPeer ab_pseudonym(Token open, Token name, Token close);
AbPeers ab_more_peers(AbTree *tree, AbPeers peers, AbPeer last);
AbArrow ab_arrow(const AbTree *tree, Token arrow);
AbTransfer ab_transfer(AbPeer from, AbArrow arrow, AbPeer to, AbNode *term);

void ab_add_option(AbTree *tree, Token name, AbNode *value);
void ab_add_declaration(AbTree *tree, AbList names, Token type, AbModifier modifier);
void ab_add_knowledge(AbTree *tree, Token role, AbList terms);
void ab_add_inequality(AbTree *tree, AbNode *left, AbNode *right);
void ab_add_message(AbTree *tree, Span label, AbTransfer transfer);
void ab_open_instance(AbTree *tree, Span only_role, Token open);
void ab_add_binding(AbTree *tree, Token name, AbNode *value);
void ab_close_instance(AbTree *tree, Token close);
void ab_add_abilities(AbTree *tree, AbList words);
void ab_add_intruder_knowledge(AbTree *tree, AbList terms);

// Adds one goal for each term.
void ab_add_secrets(AbTree *tree, AbGoalKind kind, Span start, AbList terms, AbPeers peers);
void ab_add_agreement(AbTree *tree, AbGoalKind kind, AbPeer checker, AbPeer partner, AbNode *term);
void ab_add_correspondence(AbTree *tree, Token keyword, Token first, Token second);
void ab_add_channel_goal(AbTree *tree, AbTransfer transfer);
