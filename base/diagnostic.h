// Located errors, warnings and notes. They are collected here and printed by the top layer.
#pragma once

#include "base/source.h"

#include <stdbool.h>

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

typedef struct Diagnostic {
  Severity severity;
  const char *code; // such as "syntax"; each has an entry in the docs
  Span span;
  const char *message;
  const char *detail; // optional lines to print as they are, below the caret
  const char *help;   // what to write instead
  const char *fix;    // optional: the one obvious replacement for `fix_span`
  Span fix_span;
} Diagnostic;

typedef struct Diagnostics {
  Arena *arena;
  VEC(Diagnostic *) list;
  size_t errors;
} Diagnostics;

// A repeat of an earlier diagnostic, or one too many, is counted but not listed.
Diagnostic *diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span,
                     const char *format, ...) __attribute__((format(printf, 5, 6)));
void diagnostic_help(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
const char *severity_name(Severity severity);
