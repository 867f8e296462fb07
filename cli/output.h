// Where results go: standard output, or a file that is replaced only once it is complete.
#pragma once

#include "base/text.h"

#include <stdbool.h>

typedef struct Output {
  const char *path; // NULL for standard output
  char *temporary;  // renamed to `target` on closing; NULL when writing in place
  char *target;
  int descriptor;
  int error; // the first errno; later writes are skipped
  bool written;
  bool terminal;
  bool colour;
} Output;

// NULL and "-" are standard output. Returns false after printing why the file cannot be written.
bool output_open(Output *output, const char *path);

// On a terminal, control characters are shown as pictures.
void output_write(Output *output, const Text *text);

// For text that has colours, and whose writer has made the user's strings visible itself.
void output_write_raw(Output *output, const Text *text);

// Puts the file in place if `keep` holds and all was written. Returns false after printing why a
// write failed.
bool output_close(Output *output, bool keep);

// Standard error.
Output output_errors(void);

// Prints `hlpsl: error: ...`, and `help: ...` unless `advice` is NULL.
void output_error(const char *advice, const char *message);
