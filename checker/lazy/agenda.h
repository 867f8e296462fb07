// One step of the search: draw the conclusions that need no choice, then branch on the task that
// has the fewest ways, so that a hopeless plan fails early.
#pragma once

#include "checker/lazy/options.h"

enum { NO_TASK = INT32_MAX };

typedef enum Outlook {
  OUTLOOK_DEAD,
  OUTLOOK_SOLVED, // invented values for the variables that are left make the plan a run
  OUTLOOK_OPEN,   // the options for `*task` have been pushed
} Outlook;

Outlook examine(Plan *plan, Options *options, uint32_t *task);
bool apply_option(Plan *plan, uint32_t task, const Option *option);
