#include "cli/signals.h"

#include <signal.h>
#include <unistd.h>

static _Atomic(const char *) unfinished_file;
static _Atomic(Budget *) running_search;
static _Atomic double interrupted_at;

static void handle(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, before;
  // Under `nohup`, or in the background of a script, the caller wants the signal ignored.
  if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
    sigaction(number, &action, NULL);
}

void survive_failed_writes(void) {
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}

void clean_up_before_death(void) {
  const char *path = unfinished_file;
  if (path)
    unlink(path);
}

static void die(int number) {
  clean_up_before_death();
  signal(number, SIG_DFL);
  raise(number);
}

// `timeout` and some shells deliver one interrupt twice, hence the second of grace.
static void interrupt(int number) {
  Budget *budget = running_search;
  double now = budget_clock();
  if (interrupted_at > 0 ? now > interrupted_at + 1 : !budget)
    die(number);
  if (interrupted_at <= 0)
    interrupted_at = now;
  if (budget)
    budget->cancelled = true;
}

void remove_on_death(const char *path) {
  unfinished_file = path;
  handle(SIGINT, interrupt);
  handle(SIGTERM, die);
  handle(SIGHUP, die);
}

void cancel_on_interrupt(Budget *budget) {
  running_search = budget;
  if (!budget)
    return;
  handle(SIGINT, interrupt);
  if (interrupted_at > 0)
    budget->cancelled = true;
}
