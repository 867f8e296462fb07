// From a parsed tree to a checked one: names, what may stand where, and types.
#pragma once

#include "hlpsl/roles/tree.h"

// Returns false after an error. It also accepts the partial tree that a syntax error leaves.
bool roles_resolve(Spec *spec);

// Needs a resolved tree. Infers the types of undeclared constants, fills in `Node.type`, and warns
// of values that do not fit.
void roles_assign_types(Spec *spec);
