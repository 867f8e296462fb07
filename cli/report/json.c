#include "cli/report/json.h"

#include "base/utf8.h"
#include "cli/options.h"
#include "cli/report/evidence.h"

#include <inttypes.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

json_t *text_as_json(const char *text) {
  if (!text)
    return json_null();
  Arena scratch = {0};
  Text repaired = {.arena = &scratch};
  json_t *string = json_string(text);
  if (!string) {
    text_repaired(&repaired, text, strlen(text));
    string = json_string(text_string(&repaired));
  }
  arena_free(&scratch);
  return string;
}

static int append(const char *bytes, size_t length, void *text) {
  text_bytes(text, bytes, length);
  return 0;
}

void write_json(Text *out, json_t *value) {
  json_dump_callback(value, append, out, JSON_REAL_PRECISION(6));
  text_char(out, '\n');
  json_decref(value);
}

const char *member_text(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  return text ? text : "";
}

const char *report_digest(const Report *report) {
  const Source *source = &report->unit->source;
  return arena_printf(report->unit->arena, "%016" PRIx64,
                      (uint64_t)XXH3_64bits(source->text, source->length));
}

static json_t *text_if_any(const char *text) {
  return text ? text_as_json(text) : NULL;
}

static json_t *event_json(const StoryEvent *event) {
  static const char *const kinds[] = {"sent", "forwarded", "forged", "leaked"};
  return json_pack("{so so so ss si so si si so*}", "from", text_as_json(event->from), "to",
                   text_as_json(event->to), "message", text_as_json(event->message), "kind",
                   kinds[event->kind], "number", (int)event->number, "arrow",
                   text_as_json(event->arrow), "run",
                   event->actor == NO_ACTOR ? 0 : (int)event->actor + 1, "step",
                   (int)event->step + 1, "note", text_if_any(event->note));
}

static void add_attack(json_t *object, const GoalReport *goal) {
  const Story *story = goal->story;
  json_t *trace = json_array(), *runs = json_array(), *hints = json_array();
  VEC_EACH (event, story->events)
    json_array_append_new(trace, event_json(event));
  VEC_EACH (actor, story->actors)
    json_array_append_new(runs,
                          json_pack("{so so so}", "agent", text_as_json(actor->agent), "role",
                                    text_as_json(actor->role), "with", text_as_json(actor->cast)));
  VEC_EACH (hint, story->hints)
    json_array_append_new(hints, text_as_json(*hint));
  json_object_update_new(object,
                         json_pack("{so so so so* so so}", "trace", trace, "runs", runs, "roles",
                                   text_as_json(story->roles), "inventions",
                                   text_if_any(story->inventions), "hints", hints, "evidence",
                                   evidence_write(story, goal->index, goal->trace)));
}

static json_t *goal_json(const Report *report, const GoalReport *goal) {
  uint32_t line = goal->goal->line ? goal->goal->line
                                   : input_position(&report->input, goal->goal->span.start).line;
  json_t *object = json_pack("{so si ss si si sb so* so}", "name", text_as_json(goal->goal->name),
                             "line", (int)line, "verdict", verdict_name(goal->verdict), "number",
                             (int)goal->index + 1, "sessions", (int)goal->sessions, "tested",
                             goal->tested, "reason", text_if_any(goal->reason), "explanation",
                             text_as_json(report_explanation(report, goal)));
  if (goal->story)
    add_attack(object, goal);
  if (report->search.shards && !goal->tested)
    json_object_set_new(object, "vacuity", text_as_json(report->vacuity[goal->index]));
  return object;
}

static json_t *place_json(const Report *report, Span span) {
  Position start = input_position(&report->input, span.start);
  Position end = input_position(&report->input, span.end > span.start ? span.end : span.start);
  return json_pack("{si si si si}", "line", (int)start.line, "column", (int)start.column,
                   "end_line", (int)end.line, "end_column", (int)end.column);
}

static json_t *diagnostic_json(const Report *report, const Diagnostic *diagnostic) {
  json_t *object = json_pack("{ss ss}", "severity", severity_name(diagnostic->severity), "code",
                             diagnostic->code);
  json_t *fix = diagnostic->fix ? place_json(report, diagnostic->fix_span) : NULL;
  if (fix)
    json_object_set_new(fix, "text", text_as_json(diagnostic->fix));
  json_object_update_new(object, place_json(report, diagnostic->span));
  json_object_update_new(object,
                         json_pack("{so so* so* so*}", "message", text_as_json(diagnostic->message),
                                   "detail", text_if_any(diagnostic->detail), "help",
                                   text_if_any(diagnostic->help), "fix", fix));
  return object;
}

// What `replay` needs to build the same model, and what `merge` wants equal in all shards.
static json_t *options_json(const Report *report) {
  const ModelOptions *model = &report->model;
  Words engines = split_choices(report->unit->arena, ENGINE_NAMES);
  return json_pack("{so* so* so* ss si sb si}", "sessions",
                   model->sessions ? json_integer(model->sessions) : NULL, "runs",
                   model->runs ? json_integer(model->runs) : NULL, "typed",
                   model->typing == TYPING_DEFAULT ? NULL
                                                   : json_boolean(model->typing == TYPING_TYPED),
                   "engine", engines.items[report->engine], "depth", (int)report->search.depth,
                   "first", report->search.first, "no_reduce", (int)report->search.reductions_off);
}

static json_t *stats_json(const Report *report) {
  const SearchStats *stats = &report->stats;
  return json_pack("{sI sf si so* so*}", "states", (json_int_t)stats->states, "seconds",
                   report->seconds, "depth", (int)report->depth, "variables",
                   stats->variables ? json_integer((json_int_t)stats->variables) : NULL, "clauses",
                   stats->clauses ? json_integer((json_int_t)stats->clauses) : NULL);
}

static json_t *bounds_json(const Report *report) {
  const IfProblem *problem = &report->problem;
  if (!report->loaded)
    return json_null();
  return json_pack("{si si sb sb}", "sessions", (int)problem->sessions, "runs", (int)problem->runs,
                   "typed", problem->typed, "symbolic", problem->symbolic);
}

json_t *report_as_json(const Report *report) {
  json_t *goals = json_array(), *diagnostics = json_array();
  VEC_EACH (goal, report->goals)
    json_array_append_new(goals, goal_json(report, goal));
  VEC_EACH (diagnostic, report->unit->diagnostics->list)
    json_array_append_new(diagnostics, diagnostic_json(report, *diagnostic));
  json_t *object = json_pack(
      "{si so so ss? ss so so so so ss}", "format", REPORT_FORMAT, "file",
      text_as_json(report->unit->source.name), "protocol", text_as_json(report->problem.protocol),
      "notation", report->read ? notation_name(report->problem.notation) : NULL, "verdict",
      report_verdict(report), "bounds", bounds_json(report), "goals", goals, "diagnostics",
      diagnostics, "stats", stats_json(report), "version", HLPSL_VERSION);
  if (report->checked)
    json_object_update_new(object, json_pack("{ss so}", "digest", report_digest(report), "options",
                                             options_json(report)));
  if (report->search.shards)
    json_object_set_new(object, "shard",
                        json_pack("{si si}", "part", (int)report->search.shard + 1, "of",
                                  (int)report->search.shards));
  return object;
}
