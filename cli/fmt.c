#include "cli/commands.h"
#include "hlpsl/format/format.h"

#include <string.h>

static bool lay_out(Report *report, const Text *content, Text *formatted) {
  Unit *unit = report->unit;
  if (!input_decode(&report->input, unit, unit->source.name, text_string(content), content->length))
    return false;
  Notation notation = detect_notation(&unit->source);
  input_simplify(&report->input, unit, notation);
  return format_source(unit, notation, formatted);
}

static Status deliver(const char *path, const Text *content, const Text *formatted,
                      const Arguments *arguments, Output *output) {
  bool changed = content->length != formatted->length ||
                 memcmp(text_string(content), text_string(formatted), content->length) != 0;
  if (arguments->check_only) {
    Text line = {.arena = content->arena};
    if (changed)
      text_printf(&line, "%s\n", path);
    output_write(output, &line);
    return changed ? STATUS_ATTACK : STATUS_OK;
  }
  if (arguments->output || strcmp(path, "-") == 0)
    output_write(output, formatted);
  else if (changed && !write_file(path, formatted))
    return STATUS_ERROR;
  return STATUS_OK;
}

static Status format_file(const char *path, const Arguments *arguments, Output *output) {
  Arena scratch = {0};
  Text content = {.arena = &scratch}, formatted = {.arena = &scratch};
  Report *unread = read_protocol(path, &content), *report = unread ? unread : report_new(path);
  Status status = STATUS_ERROR;
  if (!unread && lay_out(report, &content, &formatted))
    status = deliver(path, &content, &formatted, arguments, output);
  print_diagnostics(report, true);
  report_free(report);
  arena_free(&scratch);
  return status;
}

Status run_fmt(const Arguments *arguments, Output *output) {
  Status status = STATUS_OK;
  VEC_EACH (path, arguments->operands)
    status = worse_status(status, format_file(*path, arguments, output));
  return status;
}
