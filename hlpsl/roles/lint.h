// Warnings about a resolved and typed tree. Each is meant to be true whenever it appears: where an
// analysis cannot tell, it stays quiet. Those that need the scenario are in ifgen/roles.
#pragma once

#include "hlpsl/roles/tree.h"

void roles_lint(Spec *spec);

// The parts of roles_lint.
void roles_lint_variables(Spec *spec, const Role *role);
void roles_lint_goals(Spec *spec);
