// A line on the terminal that shows how a long search is going. Where standard error is no
// terminal, there is no line and no thread.
#pragma once

#include "checker/budget.h"

#include <pthread.h>

typedef struct Progress {
  const Budget *budget;
  const char *bounds;
  size_t goals;
  bool running, finished;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t wake;
} Progress;

// The first three fields are the caller's. The line appears after half a second.
void progress_start(Progress *progress);

// Erases the line.
void progress_stop(Progress *progress);
