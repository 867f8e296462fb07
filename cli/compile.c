// The commands that turn one protocol into one text: `compile`, `draw` and `hlpsl2if`.
#include "checker/sat/dimacs.h"
#include "cli/commands.h"
#include "cli/picture/picture.h"
#include "ifgen/text/print.h"

#include <string.h>

static Status write_formula(Text *out, Report *report, const Arguments *arguments, Budget *budget) {
  SearchOptions options = arguments->search;
  options.selected = report->search.selected;
  const char *obstacle = dimacs_write(out, &report->problem, &options, budget);
  if (!obstacle)
    return STATUS_OK;
  Diagnostic *error = diagnose(report->unit->diagnostics, SEVERITY_ERROR, "no-formula", (Span){0},
                               "there is no formula for this model: %s", obstacle);
  error->help =
      report->problem.typed ? "try fewer sessions or steps, or use `hlpsl check`" : "add --typed";
  return STATUS_ERROR;
}

static IfProblem with_selected_goals(const Report *report) {
  IfProblem problem = report->problem;
  if (!report->search.selected)
    return problem;
  memset(&problem.goals, 0, sizeof problem.goals);
  for (size_t i = 0; i < report->problem.goals.count; i++)
    if (report->search.selected[i])
      VEC_PUSH(report->unit->arena, problem.goals, report->problem.goals.items[i]);
  return problem;
}

static Status translate(Text *out, Report *report, const Arguments *arguments, Budget *budget) {
  if (!report->loaded || !select_goals(report, arguments, &report->search.selected))
    return STATUS_ERROR;
  if (arguments->target == TARGET_DIMACS)
    return write_formula(out, report, arguments, budget);
  IfProblem problem = with_selected_goals(report);
  IfFlavour flavour = arguments->target == TARGET_OFMC ? IF_FLAVOUR_OFMC : IF_FLAVOUR_AVISPA;
  bool written = arguments->command != COMMAND_DRAW    ? if_print(out, &problem, flavour)
                 : arguments->format == FORMAT_MERMAID ? draw_mermaid(out, &problem)
                                                       : draw_svg(out, &problem);
  return written ? STATUS_OK : STATUS_ERROR;
}

Status run_compile(const Arguments *arguments, Output *output) {
  Budget budget;
  start_budget(&budget, arguments);
  Report *report = load_file(arguments->operands.items[0], &arguments->model);
  Text text = {.arena = report->unit->arena};
  Status status = translate(&text, report, arguments, &budget);
  print_diagnostics(report, arguments->quiet);
  if (status == STATUS_OK)
    output_write(output, &text);
  report_free(report);
  return status;
}

Status run_draw(const Arguments *arguments, Output *output) {
  return run_compile(arguments, output);
}

// The input's path without its extension, in the folder of --output if there is one.
static const char *output_stem(Arena *arena, const Arguments *arguments) {
  const char *path = arguments->operands.items[0], *name = basename(path);
  const char *dot = strrchr(name, '.');
  int length = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
  if (arguments->output_folder)
    return arena_printf(arena, "%s/%.*s", arguments->output_folder, length, name);
  return arena_printf(arena, "%.*s", (int)(name - path) + length, path);
}

static Status deliver(const IfProblem *problem, const char *suffix, const Arguments *arguments,
                      Output *output) {
  Arena *arena = problem->unit->arena;
  Text text = {.arena = arena};
  const char *input = arguments->operands.items[0];
  const char *path = arena_printf(arena, "%s%s.if", output_stem(arena, arguments), suffix);
  if (!if_print(&text, problem, IF_FLAVOUR_AVISPA))
    return STATUS_ERROR;
  if (arguments->to_stdout || strcmp(input, "-") == 0) {
    output_write(output, &text);
    return STATUS_OK;
  }
  if (same_file(path, input))
    return complain("add --stdout or --output DIR", "%s would overwrite the input", path);
  if (!write_file(path, &text))
    return STATUS_ERROR;
  Text notice = {.arena = arena};
  text_printf(&notice, "%%%% IF output in %s\n", path);
  output_write(output, &notice);
  return STATUS_OK;
}

// AVISPA's names where it has them: `-secrecy-na`, `-auth-nb`. Else the goal's number.
static const char *goal_suffix(const IfProblem *problem, size_t goal) {
  static const char *const kinds[][2] = {{"secrecy of ", "secrecy"},
                                         {"authentication on ", "auth"},
                                         {"weak authentication on ", "wauth"}};
  const char *name = problem->goals.items[goal].name;
  for (size_t i = 0; i < COUNT_OF(kinds) && problem->notation == NOTATION_ROLES; i++)
    if (strncmp(name, kinds[i][0], strlen(kinds[i][0])) == 0)
      return arena_printf(problem->unit->arena, "-%s-%s", kinds[i][1], name + strlen(kinds[i][0]));
  return arena_printf(problem->unit->arena, "-goal-%zu", goal + 1);
}

static Status deliver_apart(const IfProblem *problem, const Arguments *arguments, Output *output) {
  Status status = STATUS_OK;
  for (size_t goal = 0; goal < problem->goals.count && status == STATUS_OK; goal++) {
    IfProblem part = *problem;
    part.goals.items += goal;
    part.goals.count = part.goals.capacity = 1;
    status = deliver(&part, goal_suffix(problem, goal), arguments, output);
  }
  return status;
}

Status run_hlpsl2if(const Arguments *arguments, Output *output) {
  Report *report = load_file(arguments->operands.items[0], &arguments->model);
  Status status = STATUS_ERROR;
  if (report->loaded && arguments->split && report->problem.goals.count)
    status = deliver_apart(&report->problem, arguments, output);
  else if (report->loaded)
    status = deliver(&report->problem, "", arguments, output);
  print_diagnostics(report, arguments->quiet);
  report_free(report);
  return status;
}
