// How the process meets signals. A handler can reach nothing but static variables, so the only ones
// of the program are behind this header.
#pragma once

#include "checker/budget.h"

// Makes a closed pipe and a file-size limit errors of `write`, not the end of the process.
void survive_failed_writes(void);

// The file to remove if a signal or a lack of memory ends the process, or NULL.
void remove_on_death(const char *path);

// Removes that file. Safe in a signal handler.
void clean_up_before_death(void);

// From now on Ctrl-C cancels `budget`, and all later ones; NULL between searches. If that does not
// end the process, pressing it again a second later does.
void cancel_on_interrupt(Budget *budget);
