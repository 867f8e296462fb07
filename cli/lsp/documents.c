// The open documents: keeping their text in step with the client's, and formatting it.
#include "cli/lsp/session.h"
#include "hlpsl/format/format.h"

#include <stdlib.h>
#include <string.h>

static const json_t *document_field(const Request *request, const char *name) {
  return json_object_get(json_object_get(request->params, "textDocument"), name);
}

const char *request_uri(const Request *request) {
  return json_string_value(document_field(request, "uri"));
}

Document *find_document(const Session *session, const char *uri) {
  Document *document = session->documents;
  while (document && strcmp(document->uri, uri) != 0)
    document = document->next;
  return document;
}

static void remove_document(Session *session, Document *document) {
  cancel_check(session, document);
  Document **link = &session->documents;
  while (*link != document)
    link = &(*link)->next;
  *link = document->next;
  analysis_free(document->analysis);
  analysis_free(document->last_parsed);
  free(document->uri);
  free(document->text);
  free(document);
}

void free_documents(Session *session) {
  for (Document *document = session->documents, *next; document; document = next) {
    next = document->next;
    remove_document(session, document);
  }
}

static void replace_text(Document *document, size_t start, size_t end, const json_t *text) {
  size_t added = json_string_length(text), after = document->length - end;
  char *joined = memory_zeroed(start + added + after + 1, 1);
  memcpy(joined, document->text, start);
  memcpy(joined + start, json_string_value(text), added);
  memcpy(joined + start + added, document->text + end, after);
  free(document->text);
  document->text = joined;
  document->length = start + added + after;
}

// Lines end with `\n`, `\r\n` or `\r`.
static size_t text_offset(const Document *document, ClientPosition position) {
  const char *text = document->text;
  size_t at = 0;
  for (uint32_t line = 0; line < position.line && at < document->length; at++)
    line += text[at] == '\n' || (text[at] == '\r' && text[at + 1] != '\n');
  return at + line_prefix_bytes(text + at, document->length - at, position.character);
}

static bool apply_change(Document *document, const json_t *change) {
  const json_t *range = json_object_get(change, "range"), *text = json_object_get(change, "text");
  size_t start = 0, end = document->length;
  if (range && !json_is_null(range)) {
    ClientPosition from, to;
    if (!position_from_json(json_object_get(range, "start"), &from) ||
        !position_from_json(json_object_get(range, "end"), &to))
      return false;
    start = text_offset(document, from);
    end = text_offset(document, to);
  }
  if (!json_is_string(text) || start > end)
    return false;
  replace_text(document, start, end, text);
  return true;
}

static void analyse(const Request *request, Document *document) {
  cancel_check(request->session, document);
  document->version = json_integer_value(document_field(request, "version"));
  if (document->analysis && analysis_is_parsed(document->analysis))
    document->last_parsed = document->analysis;
  else
    analysis_free(document->analysis);
  document->analysis = analysis_new(document->uri, document->text, document->length);
  if (analysis_is_parsed(document->analysis)) {
    analysis_free(document->last_parsed);
    document->last_parsed = NULL;
  }
  publish_diagnostics(request->session, document);
}

json_t *on_open(Request *request) {
  Session *session = request->session;
  const char *uri = request_uri(request);
  const json_t *text = document_field(request, "text");
  if (!uri || !json_is_string(text))
    return request_fail(request, ERROR_INVALID_PARAMS, "`textDocument` needs a uri and a text");
  Document *document = find_document(session, uri);
  if (!document) {
    document = memory_zeroed(1, sizeof *document);
    document->uri = memcpy(memory_zeroed(strlen(uri) + 1, 1), uri, strlen(uri) + 1);
    document->text = memory_zeroed(1, 1);
    document->next = session->documents;
    session->documents = document;
  }
  replace_text(document, 0, document->length, text);
  analyse(request, document);
  return NULL;
}

json_t *on_change(Request *request) {
  const json_t *changes = json_object_get(request->params, "contentChanges");
  bool valid = json_is_array(changes);
  for (size_t i = 0; valid && i < json_array_size(changes); i++)
    valid = apply_change(request->document, json_array_get(changes, i));
  analyse(request, request->document);
  if (!valid)
    request_fail(request, ERROR_INVALID_PARAMS, "a change needs a text, and a valid range or none");
  return NULL;
}

json_t *on_save(Request *request) {
  start_check(request->session, request->document);
  return NULL;
}

json_t *on_close(Request *request) {
  session_notify(request->session, "textDocument/publishDiagnostics",
                 json_pack("{ss s[]}", "uri", request->document->uri, "diagnostics"));
  remove_document(request->session, request->document);
  return NULL;
}

// One edit that leaves out the lines that are alike at both ends, so that cursors there stay put.
static json_t *edits_toward(Analysis *analysis, const Text *wanted) {
  const Input *input = &analysis->report->input;
  const char *old = input->original.text, *new = text_string(wanted);
  uint32_t start = 0, old_end = input->original.length;
  if (!strcmp(old, new))
    return json_array();
  for (uint32_t at = 0; old[at] == new[at]; at++)
    if (old[at] == '\n')
      start = at + 1;
  size_t new_end = wanted->length;
  for (size_t at = old_end, twin = new_end; at > start && twin > start && old[--at] == new[--twin];)
    if (old[at] == '\n') {
      old_end = (uint32_t)at + 1;
      new_end = twin + 1;
    }
  Span span = {input_simple_offset(input, start), input_simple_offset(input, old_end)};
  const char *replacement = arena_string(wanted->arena, new + start, new_end - start);
  return json_pack("[o]", analysis_edit(analysis, span, replacement));
}

// A text that cannot be formatted gives no edit and no error: editors format on every save.
json_t *on_formatting(Request *request) {
  Analysis *analysis = request->analysis;
  if (!analysis_is_parsed(analysis))
    return NULL;
  Unit *unit = unit_new();
  unit->source = *analysis_source(analysis);
  Text formatted = {.arena = unit->arena};
  json_t *edits = NULL;
  if (format_source(unit, analysis->report->problem.notation, &formatted))
    edits = edits_toward(analysis, &formatted);
  unit_free(unit);
  return edits;
}
