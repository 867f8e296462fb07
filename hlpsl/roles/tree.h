// The syntax tree of role-based HLPSL.
//
// The parser yields names and calls. roles_resolve then links each name to its declaration, gives
// each call the kind that its name and place mean, and types each term. All later stages rely on a
// tree that resolved without an error.
#pragma once

#include "base/unit.h"

#include <string.h>

enum { ENOUGH_DIAGNOSTICS = 100 };

// X(kind, its name, number of arguments)
#define ROLES_BUILTINS(X)                                                                          \
  X(NODE_INV, "inv", 1)                                                                            \
  X(NODE_EXP, "exp", 2)                                                                            \
  X(NODE_XOR, "xor", 2)                                                                            \
  X(NODE_NEW, "new", 0)                                                                            \
  X(NODE_CONS, "cons", 2)     /* element, set */                                                   \
  X(NODE_DELETE, "delete", 2) /* element, set */                                                   \
  X(NODE_IN, "in", 2)         /* element, set */                                                   \
  X(NODE_NOT, "not", 1)                                                                            \
  X(NODE_IKNOWS, "iknows", 1)                                                                      \
  X(NODE_SECRET, "secret", 3)     /* value, goal, agents */                                        \
  X(NODE_WITNESS, "witness", 4)   /* self, partner, goal, value */                                 \
  X(NODE_REQUEST, "request", 4)   /* likewise */                                                   \
  X(NODE_WREQUEST, "wrequest", 4) /* likewise */

typedef enum NodeKind {
  NODE_NAME,
  NODE_NUMBER,
  NODE_CALL, // unresolved, or a statement that is ignored
  NODE_CONCATENATION,
  NODE_ENCRYPTION, // the message, then the key
  NODE_SET,
  NODE_APPLY,     // the name is the function
  NODE_TRANSFER,  // the name is the channel
  NODE_FACT,      // the name is a predicate of the user's own
  NODE_ROLE_CALL, // the name is the role
  NODE_FOR_EACH,  // `in(pattern, set)`, then the composition
  NODE_AND,
  NODE_EQUAL,
  NODE_UNEQUAL,
  NODE_AT_MOST,
  NODE_ASSIGN,
  NODE_TEMPORAL, // any operator that only LTL goals have
  NODE_SET_TYPE,
  NODE_MAP_TYPE,
#define X(kind, name, arity) kind,
  ROLES_BUILTINS(X)
#undef X
} NodeKind;

typedef struct Declaration Declaration;
typedef struct Role Role;

typedef struct Node {
  NodeKind kind : 8;
  bool primed : 1;
  unsigned depth : 16;
  Term type; // the shape of a term's value; see types.h
  Span span;
  uint32_t name_start;
  Symbol name;
  union {
    Declaration *declaration; // of the name, in names, applications and transfers
    Role *role;               // in a role call
  };
  struct Node *first, *next; // children
} Node;

#define NODE_EACH(child, parent)                                                                   \
  for (__typeof__ (&*(parent))(child) = (parent)->first; (child); (child) = (child)->next)

typedef VEC(Node *) Nodes;

typedef enum Declared {
  DECLARED_PARAMETER,
  DECLARED_LOCAL,
  DECLARED_CONSTANT,
  DECLARED_BY_USE, // a constant whose type comes from where it stands
  DECLARED_BUILT_IN,
} Declared;

struct Declaration {
  Symbol name;
  Declared how;
  Span span;
  Node *written_type; // NULL unless the user declared it
  Term type;
  uint32_t index; // of a variable, in its role
  bool in_transitions;
};

typedef VEC(Declaration *) Declarations;

typedef struct Transition {
  Symbol label;
  Span span;
  Node *guard, *actions; // both NODE_AND
} Transition;

struct Role {
  Symbol name;
  Span span, name_span;
  uint32_t index;
  bool basic;             // it has transitions; otherwise it composes roles
  Declarations variables; // the parameters, then the locals
  uint32_t parameter_count;
  Node *player;
  Nodes init, knowledge, ignored;
  VEC(Transition) transitions;
  Node *composition; // NULL when empty
};

typedef enum GoalKind { GOAL_SECRECY, GOAL_AUTHENTICATION, GOAL_WEAK, GOAL_TEMPORAL } GoalKind;

typedef struct Goal {
  GoalKind kind;
  Node *subject; // the identifier, or the formula
  Span span;
} Goal;

// Start with `Spec spec = {.unit = unit, .diagnostics = unit->diagnostics}`.
typedef struct Spec {
  Unit *unit;
  Diagnostics *diagnostics;
  VEC(Role *) roles;
  Declarations constants;
  VEC(Goal) goals;
  Node *main;         // the closing role call
  Declared declaring; // while parsing: what the current section declares
  bool too_deep;      // while parsing: the limit has been reported
} Spec;

static inline bool is_variable(const Declaration *declaration) {
  return declaration->how == DECLARED_PARAMETER || declaration->how == DECLARED_LOCAL;
}

// The declaration that a node's own name refers to, or NULL.
static inline Declaration *node_declaration(const Node *node) {
  return node->kind == NODE_ROLE_CALL ? NULL : node->declaration;
}

static inline Declaration *node_variable(const Node *node) {
  Declaration *declaration = node_declaration(node);
  return declaration && is_variable(declaration) ? declaration : NULL;
}

// Without the prime.
static inline Span node_name_span(const Node *node) {
  return (Span){node->name_start, node->name_start + (uint32_t)strlen(node->name)};
}

static inline bool node_is_event(const Node *node) {
  return node->kind >= NODE_SECRET && node->kind <= NODE_WREQUEST;
}

// Only so many diagnostics are listed, and a large file could fill the memory with the others.
static inline bool roles_enough_warnings(const Spec *spec) {
  return spec->diagnostics->list.count >= ENOUGH_DIAGNOSTICS;
}

static inline bool roles_enough_errors(const Spec *spec) {
  return spec->diagnostics->errors >= ENOUGH_DIAGNOSTICS;
}

Node *node_child(const Node *node, size_t index);
size_t node_count(const Node *node);

// The goal identifier of an event.
Node *event_identifier(const Node *event);

typedef void Visitor(Node *node, void *context);

// Visits `node` and all below it, parents first.
void node_walk(Node *node, Visitor *visit, void *context);

// Visit the root of each tree outside a role's transitions; those and the transitions' too; and
// each node of all these trees. Sections that are ignored are left out.
void role_each_setup(const Role *role, Visitor *visit, void *context);
void role_each_tree(const Role *role, Visitor *visit, void *context);
void role_walk(const Role *role, Visitor *visit, void *context);

// Source text on one line, shortened to fit in a message.
const char *roles_quote(const Spec *spec, Span span);
