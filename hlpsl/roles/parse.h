// Reading role-based HLPSL into a tree. The token kinds are ROLES_* in grammars/roles.h.
#pragma once

#include "hlpsl/roles/tree.h"
#include "hlpsl/token.h"

Lexer roles_lex;

// Parses `spec->unit->source`, and reports nothing but syntax errors and the nesting limit. After
// an error the tree holds what came before it.
bool roles_parse(Spec *spec);
