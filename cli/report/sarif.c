#include "cli/report/json.h"

#include <ctype.h>
#include <string.h>

json_t *sarif_new(void) {
  return json_pack("{ss ss s[{s{s{ss ss s[]}} ss s[]}]}", "$schema",
                   "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                   "sarif-schema-2.1.0.json",
                   "version", "2.1.0", "runs", "tool", "driver", "name", "hlpsl", "version",
                   HLPSL_VERSION, "rules", "columnKind", "unicodeCodePoints", "results");
}

static const char *file_uri(const Report *report) {
  Text uri = {.arena = report->unit->arena};
  const char *name = report->unit->source.name;
  text_add(&uri, *name == '/' ? "file://" : "");
  for (; *name; name++)
    if (isalnum((unsigned char)*name) || strchr("/-._~", *name))
      text_char(&uri, *name);
    else
      text_printf(&uri, "%%%02X", (unsigned char)*name);
  return text_string(&uri);
}

static json_t *region(const Report *report, Span span) {
  Position start = input_position(&report->input, span.start);
  Position end = input_position(&report->input, span.end > span.start ? span.end : span.start);
  return json_pack("{si si si si}", "startLine", (int)start.line, "startColumn", (int)start.column,
                   "endLine", (int)end.line, "endColumn", (int)end.column);
}

// In SARIF's plain text, brackets can start a link. Braces are special only beside `arguments`.
static json_t *message(Arena *arena, const char *text) {
  Text escaped = {.arena = arena};
  for (; *text; text++) {
    if (text[0] == ']' && text[1] == '(')
      text_char(&escaped, '\\');
    text_char(&escaped, *text);
  }
  return json_pack("{so}", "text", text_as_json(text_string(&escaped)));
}

static json_t *location(const Report *report, Span span) {
  return json_pack("{s{s{ss} so}}", "physicalLocation", "artifactLocation", "uri", file_uri(report),
                   "region", region(report, span));
}

static json_t *add_result(json_t *log, const Report *report, const char *rule, const char *level,
                          Span span, const char *text) {
  json_t *run = json_array_get(json_object_get(log, "runs"), 0);
  json_t *rules = json_object_get(json_object_get(json_object_get(run, "tool"), "driver"), "rules");
  size_t index = 0;
  while (index < json_array_size(rules) &&
         strcmp(member_text(json_array_get(rules, index), "id"), rule) != 0)
    index++;
  if (index == json_array_size(rules))
    json_array_append_new(rules, json_pack("{ss}", "id", rule));
  json_t *result =
      json_pack("{ss si ss so s[o]}", "ruleId", rule, "ruleIndex", (int)index, "level", level,
                "message", message(report->unit->arena, text), "locations", location(report, span));
  json_array_append_new(json_object_get(run, "results"), result);
  return result;
}

static void add_diagnostic(json_t *log, const Report *report, const Diagnostic *diagnostic) {
  Text text = {.arena = report->unit->arena};
  text_add(&text, diagnostic->message);
  if (diagnostic->detail)
    text_printf(&text, "\n%s", diagnostic->detail);
  if (diagnostic->help)
    text_printf(&text, "\nhelp: %s", diagnostic->help);
  json_t *result = add_result(log, report, diagnostic->code, severity_name(diagnostic->severity),
                              diagnostic->span, text_string(&text));
  if (diagnostic->fix)
    json_object_set_new(result, "fixes",
                        json_pack("[{s[{s{ss} s[{so s{so}}]}]}]", "artifactChanges",
                                  "artifactLocation", "uri", file_uri(report), "replacements",
                                  "deletedRegion", region(report, diagnostic->fix_span),
                                  "insertedContent", "text", text_as_json(diagnostic->fix)));
}

static json_t *code_flows(const Report *report, const Story *story) {
  Arena *arena = report->unit->arena;
  json_t *steps = json_array();
  VEC_EACH (event, story->events) {
    json_t *place = location(report, event->span);
    json_object_set_new(place, "message",
                        message(arena, arena_printf(arena, "%s %s %s : %s", event->from,
                                                    event->arrow, event->to, event->message)));
    json_array_append_new(steps, json_pack("{so}", "location", place));
  }
  return json_pack("[{so s[{so}]}]", "message", message(arena, story->roles), "threadFlows",
                   "locations", steps);
}

static void add_goal(json_t *log, const Report *report, const GoalReport *goal) {
  const char *level = goal->verdict == VERDICT_SAFE     ? "none"
                      : goal->verdict <= VERDICT_ATTACK ? "error"
                                                        : "warning";
  const char *verdict = verdict_name(goal->verdict);
  json_t *result = add_result(log, report, verdict, level, goal->goal->span,
                              arena_printf(report->unit->arena, "%s: %s. %s", goal->goal->name,
                                           verdict, report_explanation(report, goal)));
  json_object_set_new(result, "properties", json_pack("{ss}", "bounds", report_bounds(report)));
  if (goal->verdict == VERDICT_SAFE)
    json_object_set_new(result, "kind", json_string("pass"));
  if (goal->story && goal->story->events.count)
    json_object_set_new(result, "codeFlows", code_flows(report, goal->story));
}

void sarif_add(json_t *log, const Report *report) {
  VEC_EACH (diagnostic, report->unit->diagnostics->list)
    add_diagnostic(log, report, *diagnostic);
  VEC_EACH (goal, report->goals)
    add_goal(log, report, goal);
}
