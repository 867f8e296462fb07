// Diagnostics and verdicts as the client shows them, and quick fixes.
#include "cli/lsp/session.h"

#include <string.h>

typedef enum Level { LEVEL_ERROR = 1, LEVEL_WARNING, LEVEL_INFORMATION, LEVEL_HINT } Level;

static json_t *client_diagnostic(Analysis *analysis, Span span, Level level, const char *code,
                                 const Text *message) {
  return json_pack("{so si ss ss so}", "range", analysis_range(analysis, span), "severity",
                   (int)level, "code", code, "source", "hlpsl", "message",
                   text_as_json(text_string(message)));
}

static json_t *convert(Analysis *analysis, const Diagnostic *diagnostic) {
  static const Level levels[] = {[SEVERITY_ERROR] = LEVEL_ERROR,
                                 [SEVERITY_WARNING] = LEVEL_WARNING,
                                 [SEVERITY_NOTE] = LEVEL_INFORMATION};
  Arena arena = {0};
  Text message = {.arena = &arena};
  text_add(&message, diagnostic->message);
  if (diagnostic->detail)
    text_printf(&message, "\n%s", diagnostic->detail);
  if (diagnostic->help)
    text_printf(&message, "\nhelp: %s", diagnostic->help);
  json_t *json = client_diagnostic(analysis, diagnostic->span, levels[diagnostic->severity],
                                   diagnostic->code, &message);
  arena_free(&arena);
  return json;
}

void publish_diagnostics(Session *session, const Document *document) {
  json_t *list = json_array();
  VEC_EACH (diagnostic, document->analysis->report->unit->diagnostics->list)
    json_array_append_new(list, convert(document->analysis, *diagnostic));
  if (document->verdicts)
    json_array_extend(list, document->verdicts);
  session_notify(session, "textDocument/publishDiagnostics",
                 json_pack("{ss sI so}", "uri", document->uri, "version", document->version,
                           "diagnostics", list));
}

// The first line says all that matters, as many editors show no more.
static void tell_verdict(Text *out, const Report *report, const GoalReport *goal) {
  text_printf(out, "%s: %s. %s", goal->goal->name, verdict_name(goal->verdict),
              report_explanation(report, goal));
  if (!goal->story)
    return;
  VEC_EACH (event, goal->story->events)
    text_printf(out, "\n%u. %s %s %s: %s", event->number, event->from, event->arrow, event->to,
                event->message);
  text_printf(out, "\n%s", goal->story->roles);
  if (goal->story->inventions)
    text_printf(out, "\n%s", goal->story->inventions);
}

json_t *verdict_diagnostics(Analysis *checked) {
  static const Level levels[] = {[VERDICT_FAULT] = LEVEL_ERROR,
                                 [VERDICT_ATTACK] = LEVEL_ERROR,
                                 [VERDICT_UNKNOWN] = LEVEL_INFORMATION,
                                 [VERDICT_VACUOUS] = LEVEL_WARNING,
                                 [VERDICT_SAFE] = LEVEL_HINT};
  const Report *report = checked->report;
  json_t *list = json_array();
  VEC_EACH (goal, report->goals) {
    Text message = {.arena = report->unit->arena};
    tell_verdict(&message, report, goal);
    json_array_append_new(list, client_diagnostic(checked, goal->goal->span, levels[goal->verdict],
                                                  verdict_name(goal->verdict), &message));
  }
  return list;
}

static const char *first_line(Arena *arena, const char *text, size_t length) {
  const char *line = arena_string(arena, text, length);
  line += strspn(line, " \n");
  return arena_string(arena, line, strcspn(line, "\n"));
}

static const char *fix_title(const Request *request, const Diagnostic *diagnostic) {
  Span span = diagnostic->fix_span;
  const char *text = analysis_source(request->analysis)->text;
  const char *old = first_line(request->arena, text + span.start, span.end - span.start);
  const char *new = first_line(request->arena, diagnostic->fix, strlen(diagnostic->fix));
  if (!*old || !*new)
    return arena_printf(request->arena, "%s `%s`", *old ? "Remove" : "Insert", *old ? old : new);
  return arena_printf(request->arena, "Replace `%s` with `%s`", old, new);
}

static json_t *quick_fix(const Request *request, const Diagnostic *diagnostic) {
  Analysis *analysis = request->analysis;
  return json_pack("{so ss sb s[o] s{s{s[o]}}}", "title",
                   text_as_json(fix_title(request, diagnostic)), "kind", "quickfix", "isPreferred",
                   true, "diagnostics", convert(analysis, diagnostic), "edit", "changes",
                   request->document->uri,
                   analysis_edit(analysis, diagnostic->fix_span, diagnostic->fix));
}

// Offers the fixes of whole lines: the cursor need not be on the very character.
json_t *on_code_action(Request *request) {
  const json_t *range = json_object_get(request->params, "range");
  ClientPosition from, to;
  if (!position_from_json(json_object_get(range, "start"), &from) ||
      !position_from_json(json_object_get(range, "end"), &to))
    return request_fail(request, ERROR_INVALID_PARAMS, "`range` needs a start and an end");
  Span lines = {analysis_offset(request->analysis, (ClientPosition){from.line, 0}),
                analysis_offset(request->analysis, (ClientPosition){to.line, INT32_MAX})};
  json_t *actions = json_array();
  VEC_EACH (diagnostic, request->analysis->report->unit->diagnostics->list)
    if ((*diagnostic)->fix && spans_touch((*diagnostic)->span, lines))
      json_array_append_new(actions, quick_fix(request, *diagnostic));
  return actions;
}
