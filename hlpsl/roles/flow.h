// Which variables of a basic role may have a value when a transition fires.
//
// The analysis follows the role's control variable, usually `State`, and ignores all other
// conditions. So "may" errs towards yes, and a "no" is certain.
#pragma once

#include "hlpsl/roles/tree.h"

typedef struct Flow {
  const uint64_t **before; // a bit set for each transition
  const bool *last;        // for each transition: no other can follow it
} Flow;

Flow flow_of(const Spec *spec, const Role *role);

bool flow_may_be_set(const Flow *flow, size_t transition, const Declaration *variable);

// Whether `init` or a parameter gives the variable its first value; one flag for each variable.
bool *role_initialised(const Spec *spec, const Role *role);

// Whether each variable is a local that is only ever assigned names of constants and numbers.
bool *role_control_variables(const Spec *spec, const Role *role);

// For `V = c`, `V := c` and `V' := c` with a constant or number `c`: V's declaration. Else NULL.
const Declaration *control_variable_of(const Node *statement);
