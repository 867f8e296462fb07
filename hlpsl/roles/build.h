// What the actions of grammars/roles.y call. No node is deeper than the nesting limit allows, so
// later stages may recurse.
#pragma once

#include "hlpsl/roles/tree.h"
#include "hlpsl/token.h"

typedef struct NodeList {
  Node *first, *last;
} NodeList;

NodeList node_list(Node *node);
NodeList node_append(NodeList list, Node *node);

Node *node_name(Spec *spec, Token name);
Node *node_number(Spec *spec, Token digits);
Node *node_primed(Node *name, Token prime);
Node *node_bracketed(Token open, Node *node, Token close);
Node *node_call(Spec *spec, Node *name, NodeList arguments, Token close);
Node *node_set(Spec *spec, Token open, NodeList elements, Token close);
Node *node_encryption(Spec *spec, Token open, NodeList message, Node *key);
Node *node_unary(Spec *spec, NodeKind kind, Token sign, Node *operand);
Node *node_binary(Spec *spec, NodeKind kind, Node *left, Node *right);
Node *node_relation(Spec *spec, Node *left, Token sign, Node *right);

// A list of one yields its only node.
Node *node_group(Spec *spec, NodeKind kind, NodeList list);
Node *node_concatenation(Spec *spec, NodeList parts);

void roles_begin_role(Spec *spec, Token keyword, Token name);
void roles_end_role(Spec *spec, Token keyword);
Role *roles_current(const Spec *spec);
void roles_declare(Spec *spec, NodeList names, Node *type);
void roles_add_init(Spec *spec, NodeList statements);
void roles_add_knowledge(Spec *spec, NodeList terms);
void roles_add_ignored(Spec *spec, Token keyword, NodeList contents);
void roles_add_transition(Spec *spec, Token label, NodeList guard, NodeList actions);
NodeList roles_append_in_sequence(Spec *spec, NodeList calls, Token semicolon, Node *call);
void roles_add_goals(Spec *spec, Token keyword, NodeList subjects);

// The names of the tokens, and better words for common syntax errors.
struct Syntax roles_syntax(void);
