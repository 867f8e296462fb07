// Carries out one way to derive a term, as checker/lazy/probe.h offers it: orders the steps, and
// adds the needs for keys and arguments.
#pragma once

#include "checker/lazy/options.h"

bool apply_derivation(Plan *plan, const Task *task, const Option *option);
