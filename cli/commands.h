// The commands, and what they share. Each is a function run_NAME that returns the exit code.
#pragma once

#include "cli/arguments.h"
#include "cli/output.h"
#include "cli/report/report.h"

typedef enum Status {
  STATUS_OK = 0,
  STATUS_ATTACK = 1, // also: `fmt --check` would change a file
  STATUS_ERROR = 2,
  STATUS_UNDECIDED = 3,
  STATUS_FAULT = 4,
} Status;

typedef Status Command(const Arguments *arguments, Output *output);

#define X(identifier, name, operands, fewest, most, summary) Command run_##name;
COMMANDS(X)
#undef X

// The status of a run in which both occurred.
Status worse_status(Status one, Status other);
Status verdict_status(Verdict verdict);

// Prints `hlpsl: error: ...`, and `help: ...` unless `advice` is NULL. Returns STATUS_ERROR.
Status complain(const char *advice, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Appends a file, or standard input for "-", and stops once it has more than `most` bytes. Returns
// 0 or an errno.
int read_file(const char *path, size_t most, Text *content);

// Replaces a file through a temporary one. Returns false after printing why it cannot.
bool write_file(const char *path, const Text *content);

// Whether both paths lead to one regular file.
bool same_file(const char *one, const char *other);

// Appends the bytes of a protocol and returns NULL, or returns a report with the error.
Report *read_protocol(const char *path, Text *content);

// Reads and loads a protocol. One that cannot be read gives a report with an error.
Report *load_file(const char *path, const ModelOptions *model);

// To standard error; errors alone when `quiet`.
void print_diagnostics(const Report *report, bool quiet);

// Starts the clock of --timeout.
void start_budget(Budget *budget, const Arguments *arguments);

// Sets one flag a goal from the values of --goal, or NULL when there are none. Returns false after
// adding an error to the report.
bool select_goals(Report *report, const Arguments *arguments, const bool **selected);
