#include "cli/commands.h"

#include "cli/report/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

Status worse_status(Status one, Status other) {
  static const int rank[] = {
      [STATUS_UNDECIDED] = 1, [STATUS_ATTACK] = 2, [STATUS_ERROR] = 3, [STATUS_FAULT] = 4};
  return rank[one] >= rank[other] ? one : other;
}

Status verdict_status(Verdict verdict) {
  static const Status statuses[] = {[VERDICT_FAULT] = STATUS_FAULT,
                                    [VERDICT_ATTACK] = STATUS_ATTACK,
                                    [VERDICT_UNKNOWN] = STATUS_UNDECIDED,
                                    [VERDICT_VACUOUS] = STATUS_UNDECIDED,
                                    [VERDICT_SAFE] = STATUS_OK};
  return statuses[verdict];
}

Status complain(const char *advice, const char *format, ...) {
  Arena arena = {0};
  va_list values;
  va_start(values, format);
  output_error(advice, arena_vprintf(&arena, format, values));
  va_end(values);
  arena_free(&arena);
  return STATUS_ERROR;
}

int read_file(const char *path, size_t most, Text *content) {
  bool standard = strcmp(path, "-") == 0;
  int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  int error = 0;
  for (ssize_t count = 1; count && !error && content->length <= most;) {
    char buffer[1 << 15];
    count = read(descriptor, buffer, sizeof buffer);
    if (count >= 0)
      text_bytes(content, buffer, (size_t)count);
    else if (errno == EAGAIN)
      poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
    else if (errno != EINTR)
      error = errno;
  }
  if (!standard)
    close(descriptor);
  return error;
}

bool write_file(const char *path, const Text *content) {
  Output file;
  if (!output_open(&file, path))
    return false;
  output_write(&file, content);
  return output_close(&file, true);
}

bool same_file(const char *one, const char *other) {
  struct stat first, second;
  return stat(one, &first) == 0 && stat(other, &second) == 0 && S_ISREG(first.st_mode) &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

Report *read_protocol(const char *path, Text *content) {
  int error = read_file(path, MAX_FILE_BYTES, content);
  if (!error)
    return NULL;
  Report *report = report_new(path);
  Diagnostics *diagnostics = report->unit->diagnostics;
  Diagnostic *failure = error == EISDIR
                            ? diagnose(diagnostics, SEVERITY_ERROR, "unreadable-file", (Span){0},
                                       "this is a folder, not a file")
                            : diagnose(diagnostics, SEVERITY_ERROR, "unreadable-file", (Span){0},
                                       "cannot read the file: %s", strerror(error));
  if (error == EISDIR)
    diagnostic_help(diagnostics, failure, "name the files in it, such as `%s%s*.hlpsl`", path,
                    path[strlen(path) - 1] == '/' ? "" : "/");
  else if (error == ENOENT)
    failure->help = "check the name; `hlpsl library` lists the bundled protocols";
  else
    failure->help = "check the path and its permissions";
  return report;
}

Report *load_file(const char *path, const ModelOptions *model) {
  Arena scratch = {0};
  Text content = {.arena = &scratch};
  Report *report = read_protocol(path, &content);
  if (!report)
    report = report_load(path, text_string(&content), content.length, model);
  arena_free(&scratch);
  return report;
}

void print_diagnostics(const Report *report, bool quiet) {
  if (!report->unit->diagnostics->list.count)
    return;
  Arena scratch = {0};
  Output errors = output_errors();
  Text text = {.arena = &scratch};
  text_diagnostics((Page){&text, errors.colour}, report, quiet);
  output_write_raw(&errors, &text);
  arena_free(&scratch);
}

// Under `ulimit -v`, a search had better stop by itself than be refused memory.
void start_budget(Budget *budget, const Arguments *arguments) {
  struct rlimit limit;
  *budget = (Budget){.deadline = arguments->timeout > 0 ? budget_clock() + arguments->timeout : 0,
                     .memory_bytes = arguments->memory_bytes};
  if (!budget->memory_bytes && getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    budget->memory_bytes = limit.rlim_cur / 3;
}
