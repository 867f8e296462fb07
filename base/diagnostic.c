#include "base/diagnostic.h"

#include <string.h>

enum { MOST_LISTED_OF_A_SEVERITY = 100 };

static bool worth_listing(const Diagnostics *diagnostics, const Diagnostic *added) {
  size_t alike = 0;
  VEC_EACH (listed, diagnostics->list) {
    if ((*listed)->span.start == added->span.start && !strcmp((*listed)->message, added->message))
      return false;
    alike += (*listed)->severity == added->severity;
  }
  return alike < MOST_LISTED_OF_A_SEVERITY;
}

Diagnostic *diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span,
                     const char *format, ...) {
  Diagnostic *added = ARENA_NEW(diagnostics->arena, Diagnostic);
  *added = (Diagnostic){.severity = severity, .code = code, .span = span};
  va_list arguments;
  va_start(arguments, format);
  added->message = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
  diagnostics->errors += severity == SEVERITY_ERROR;
  if (worth_listing(diagnostics, added))
    VEC_PUSH(diagnostics->arena, diagnostics->list, added);
  return added;
}

void diagnostic_help(Diagnostics *diagnostics, Diagnostic *diagnostic, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  diagnostic->help = arena_vprintf(diagnostics->arena, format, arguments);
  va_end(arguments);
}

const char *severity_name(Severity severity) {
  static const char *const names[] = {"error", "warning", "note"};
  return names[severity];
}
