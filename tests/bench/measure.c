// measure SECONDS COMMAND...: runs the command, with its diagnostics among its output, and writes
// "wall-seconds cpu-seconds peak-kilobytes timed-out" to standard error.
//
// A child's peak memory starts at its parent's, so the benchmarks need a parent this small.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int count, char **words) {
  if (count < 3)
    return EXIT_FAILURE;
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    dup2(STDOUT_FILENO, STDERR_FILENO);
    alarm((unsigned)strtoul(words[1], NULL, 10));
    execvp(words[2], words + 2);
    perror(words[2]);
    _exit(EXIT_FAILURE);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0)
    return EXIT_FAILURE;
  fprintf(stderr, "%f %f %ld %d\n", now() - start,
          seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss,
          WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM);
  return EXIT_SUCCESS;
}
