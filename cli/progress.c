#include "cli/progress.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { FIRST_MILLISECONDS = 500, NEXT_MILLISECONDS = 200, USUAL_WIDTH = 80 };

#define ERASE_LINE "\r\033[K"

static void draw(const Progress *progress, double started) {
  const Budget *budget = progress->budget;
  char line[256];
  snprintf(line, sizeof line, "%s: depth %u, %" PRIu64 " states, %u/%zu goals, %.0f s",
           progress->bounds, budget->depth, budget->states, budget->goals_decided, progress->goals,
           budget_clock() - started);
  // A line that wraps cannot be erased.
  struct winsize size = {0};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  dprintf(STDERR_FILENO, ERASE_LINE "%.*s", (size.ws_col ? size.ws_col : USUAL_WIDTH) - 1, line);
}

// Returns false when the search has finished.
static bool wait_for(Progress *progress, long milliseconds) {
  enum { BILLION = 1000000000 };
  struct timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_nsec += milliseconds * 1000000;
  until.tv_sec += until.tv_nsec / BILLION;
  until.tv_nsec %= BILLION;
  while (!progress->finished &&
         pthread_cond_clockwait(&progress->wake, &progress->lock, CLOCK_MONOTONIC, &until) == 0) {
  }
  return !progress->finished;
}

static void *watch(void *argument) {
  Progress *progress = argument;
  double started = budget_clock();
  bool drawn = false;
  pthread_mutex_lock(&progress->lock);
  for (; wait_for(progress, drawn ? NEXT_MILLISECONDS : FIRST_MILLISECONDS); drawn = true)
    draw(progress, started);
  pthread_mutex_unlock(&progress->lock);
  if (drawn)
    dprintf(STDERR_FILENO, ERASE_LINE);
  return NULL;
}

void progress_start(Progress *progress) {
  const char *kind = getenv("TERM");
  if (!isatty(STDERR_FILENO) || (kind && strcmp(kind, "dumb") == 0))
    return;
  pthread_mutex_init(&progress->lock, NULL);
  pthread_cond_init(&progress->wake, NULL);
  progress->running = pthread_create(&progress->thread, NULL, watch, progress) == 0;
}

void progress_stop(Progress *progress) {
  if (!progress->running)
    return;
  pthread_mutex_lock(&progress->lock);
  progress->finished = true;
  pthread_cond_signal(&progress->wake);
  pthread_mutex_unlock(&progress->lock);
  pthread_join(progress->thread, NULL);
  pthread_cond_destroy(&progress->wake);
  pthread_mutex_destroy(&progress->lock);
}
