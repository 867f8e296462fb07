// What editors show of a role-based specification.
#pragma once

#include "hlpsl/outline.h"
#include "hlpsl/roles/tree.h"

// The tree has been through roles_resolve, errors or not.
void roles_outline(const Spec *spec, Outline *outline);
