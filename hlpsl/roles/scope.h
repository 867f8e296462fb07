// The names of a specification: roles, global constants, and the variables of one role at a time.
#pragma once

#include "hlpsl/roles/tree.h"

typedef struct Scope {
  Spec *spec;
  Role *role;                      // NULL outside roles
  Map roles, constants, variables; // symbol_key -> index + 1
  size_t undeclared;               // constants
} Scope;

// Declares every role and constant.
void scope_open(Scope *scope, Spec *spec);
void scope_enter(Scope *scope, Role *role);

// NULL when the name is neither declared nor has been used.
Declaration *scope_find(const Scope *scope, Symbol name);

// Links the node to its declaration. An unknown lower-case name becomes a constant; an unknown
// variable is an error, and is then declared, so that it is reported once.
Declaration *scope_bind(Scope *scope, Node *node);

// NULL after an error.
Role *scope_find_role(Scope *scope, const Node *call);
