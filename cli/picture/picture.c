#include "cli/picture/picture.h"

#include "cli/picture/chart.h"

typedef void ChartWriter(Text *out, const Chart *chart);

static Chart chart_of_verdicts(const Report *report) {
  Arena *arena = report->unit->arena;
  const GoalReport *shown = NULL;
  VEC_EACH (goal, report->goals)
    if (!shown && goal->story)
      shown = goal;
  Chart chart = shown ? chart_of_attack(report, shown) : chart_of_intended_run(&report->problem);
  if (!shown)
    VEC_PUSH(
        arena, chart.captions,
        arena_printf(arena, "Verdict: %s (%s)", report_verdict(report), report_bounds(report)));
  VEC_EACH (goal, report->goals)
    if (goal != shown && goal->story)
      VEC_PUSH(arena, chart.captions,
               arena_printf(arena, "--goal %zu shows the attack on %s.", goal->index + 1,
                            goal->goal->name));
  return chart;
}

static bool draw(Text *out, const IfProblem *problem, ChartWriter *write) {
  Chart chart = chart_of_intended_run(problem);
  if (chart.arrows.count) {
    write(out, &chart);
    return true;
  }
  Diagnostic *error = diagnose(problem->unit->diagnostics, SEVERITY_ERROR, "nothing-to-draw",
                               (Span){0}, "the honest run sends no message");
  error->help = "add a session of honest agents, and let its first step start with no message";
  return false;
}

void svg_report(Text *out, const Report *report) {
  Chart chart = chart_of_verdicts(report);
  svg_document(out, &chart);
}

void mermaid_report(Text *out, const Report *report) {
  Chart chart = chart_of_verdicts(report);
  mermaid_document(out, &chart);
}

bool draw_svg(Text *out, const IfProblem *problem) {
  return draw(out, problem, svg_document);
}

bool draw_mermaid(Text *out, const IfProblem *problem) {
  return draw(out, problem, mermaid_document);
}
