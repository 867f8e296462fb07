#include "tests/fuzz/target.h"

#include "cli/report/json.h"
#include "cli/report/text.h"
#include "hlpsl/format/format.h"
#include "ifgen/text/print.h"

#include <assert.h>

ModelOptions fuzz_options(size_t size) {
  return (ModelOptions){.sessions = size % 2, .runs = size / 2 % 3, .typing = size / 6 % 3};
}

static bool is_within(const Unit *unit, Span span) {
  return span.start <= span.end && span.end <= unit->source.length;
}

static void check_spans(const Unit *unit, const Outline *outline) {
  VEC_EACH (diagnostic, unit->diagnostics->list)
    assert(is_within(unit, (*diagnostic)->span) && is_within(unit, (*diagnostic)->fix_span));
  VEC_EACH (item, outline->items)
    assert(is_within(unit, item->span));
  VEC_EACH (name, outline->names) {
    assert(is_within(unit, name->declaration));
    VEC_EACH (use, name->uses)
      assert(is_within(unit, *use));
  }
}

static void check_printed(const IfProblem *problem, IfFlavour flavour) {
  Text text = {.arena = problem->unit->arena};
  if (!if_print(&text, problem, flavour))
    return;
  Report *again = report_load("printed", text_string(&text), text.length, &(ModelOptions){0});
  assert(again->loaded);
  report_free(again);
}

static void format(const Source *source, Notation notation) {
  Unit *unit = unit_new();
  source_init(&unit->source, unit->arena, source->name, source->text, source->length);
  format_source(unit, notation, &(Text){.arena = unit->arena});
  unit_free(unit);
}

int fuzz_front_end(Notation notation, Loader *load, const uint8_t *data, size_t size) {
  Report *report = report_new("input");
  Unit *unit = report->unit;
  Outline outline = {0};
  report->model = fuzz_options(size);
  report->read = input_decode(&report->input, unit, "input", (const char *)data, size);
  if (report->read) {
    input_simplify(&report->input, unit, notation);
    report->loaded = load(unit, &report->model, &report->problem, &outline);
    format(&unit->source, notation);
  }
  assert(report->loaded == !unit->diagnostics->errors);
  check_spans(unit, &outline);
  Text shown = {.arena = unit->arena};
  text_diagnostics((Page){.text = &shown}, report, false);
  write_json(&shown, report_as_json(report));
  if (report->loaded)
    check_printed(&report->problem, size / 18 % 2 ? IF_FLAVOUR_OFMC : IF_FLAVOUR_AVISPA);
  report_free(report);
  return 0;
}
