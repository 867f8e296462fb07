// `check` and `lint`, which is `check` without the search.
#include "cli/commands.h"
#include "cli/picture/picture.h"
#include "cli/report/json.h"
#include "cli/report/text.h"
#include "cli/search.h"

typedef struct Reporter {
  const Arguments *arguments;
  Output *output;
  json_t *sarif; // one log for all files
} Reporter;

static void write_report(Reporter *reporter, const Report *report) {
  static ReportWriter *const writers[] = {[FORMAT_AVISPA] = avispa_report,
                                          [FORMAT_HTML] = html_report,
                                          [FORMAT_SVG] = svg_report,
                                          [FORMAT_MERMAID] = mermaid_report};
  Output *output = reporter->output;
  Format format = reporter->arguments->format;
  Text text = {.arena = report->unit->arena};
  if (format == FORMAT_SARIF) {
    sarif_add(reporter->sarif, report);
  } else if (format == FORMAT_JSON) {
    write_json(&text, report_as_json(report));
    output_write(output, &text);
  } else if (report->checked && format == FORMAT_TEXT) {
    text_add(&text, output->written ? "\n" : "");
    text_report((Page){&text, output->colour}, report);
    output_write_raw(output, &text);
  } else if (report->checked) {
    writers[format](&text, report);
    output_write(output, &text);
  }
}

// A report that holds the diagnostics itself need not print them again, unless it goes to a file.
static bool prints_diagnostics(const Reporter *reporter) {
  Format format = reporter->arguments->format;
  return (format != FORMAT_JSON && format != FORMAT_SARIF) || reporter->output->path;
}

static Status examine(Reporter *reporter, const char *path) {
  const Arguments *arguments = reporter->arguments;
  double started = budget_clock();
  Budget budget;
  start_budget(&budget, arguments);
  Report *report = load_file(path, &arguments->model);
  if (report->loaded)
    select_goals(report, arguments, &report->search.selected);
  if (prints_diagnostics(reporter))
    print_diagnostics(report, arguments->quiet);
  if (report->loaded && arguments->command == COMMAND_CHECK)
    search_report(report, arguments, &budget);
  report->seconds = budget_clock() - started;
  write_report(reporter, report);
  Status status = !report->loaded   ? STATUS_ERROR
                  : report->checked ? verdict_status(report->verdict)
                                    : STATUS_OK;
  report_free(report);
  return status;
}

Status run_check(const Arguments *arguments, Output *output) {
  Reporter reporter = {arguments, output, arguments->format == FORMAT_SARIF ? sarif_new() : NULL};
  Status status = STATUS_OK;
  VEC_EACH (path, arguments->operands)
    if (!output->error)
      status = worse_status(status, examine(&reporter, *path));
  if (reporter.sarif) {
    Arena scratch = {0};
    Text text = {.arena = &scratch};
    write_json(&text, reporter.sarif);
    output_write(output, &text);
    arena_free(&scratch);
  }
  return status;
}

Status run_lint(const Arguments *arguments, Output *output) {
  return run_check(arguments, output);
}
