// Requests about the name under the cursor: definition, references, rename and hover.
#include "cli/lsp/session.h"
#include "cli/vocabulary.h"

#include <ctype.h>
#include <string.h>

typedef struct Occurrence {
  const OutlineName *name; // NULL where there is none
  Span span;
} Occurrence;

// The declaration comes first.
static Span nth_occurrence(const OutlineName *name, size_t index) {
  return index ? name->uses.items[index - 1] : name->declaration;
}

static Occurrence occurrence_at(const Request *request) {
  VEC_EACH (name, analysis_outline(request->analysis)->names)
    for (size_t i = 0; i <= name->uses.count; i++)
      if (span_touches(nth_occurrence(name, i), request->offset))
        return (Occurrence){name, nth_occurrence(name, i)};
  return (Occurrence){0};
}

// Objects with the range of each occurrence from the `first` on, and the fields of `common`.
static json_t *list_occurrences(const Request *request, size_t first, json_t *common) {
  const OutlineName *name = occurrence_at(request).name;
  json_t *list = name ? json_array() : NULL;
  for (size_t i = first; name && i <= name->uses.count; i++) {
    json_t *entry = json_copy(common);
    json_object_set_new(entry, "range", analysis_range(request->analysis, nth_occurrence(name, i)));
    json_array_append_new(list, entry);
  }
  json_decref(common);
  return list;
}

json_t *on_definition(Request *request) {
  const OutlineName *name = occurrence_at(request).name;
  if (!name)
    return NULL;
  return json_pack("{ss so}", "uri", request->document->uri, "range",
                   analysis_range(request->analysis, name->declaration));
}

json_t *on_references(Request *request) {
  const json_t *context = json_object_get(request->params, "context");
  size_t first = json_is_false(json_object_get(context, "includeDeclaration"));
  return list_occurrences(request, first, json_pack("{ss}", "uri", request->document->uri));
}

json_t *on_highlight(Request *request) {
  return list_occurrences(request, 0, json_object());
}

static Occurrence renamable_at(Request *request) {
  if (request->analysis->report->problem.notation == NOTATION_IF) {
    request_fail(request, ERROR_REQUEST_FAILED, "IF is generated code: rename in its source");
    return (Occurrence){0};
  }
  if (!analysis_is_parsed(request->analysis)) {
    request_fail(request, ERROR_REQUEST_FAILED,
                 "mend the syntax error first: names after it would be missed");
    return (Occurrence){0};
  }
  Occurrence found = occurrence_at(request);
  if (!found.name)
    request_fail(request, ERROR_REQUEST_FAILED, "there is no name of yours here");
  return found;
}

json_t *on_prepare_rename(Request *request) {
  Occurrence found = renamable_at(request);
  return found.name ? analysis_range(request->analysis, found.span) : NULL;
}

static bool is_identifier(const json_t *word) {
  const char *text = json_string_value(word);
  for (size_t i = 0; i < json_string_length(word); i++)
    if (!isalnum((unsigned char)text[i]) && text[i] != '_')
      return false;
  return isalpha((unsigned char)*text);
}

static int token_kind(Notation notation, const char *word) {
  Cursor cursor = {.source = &(Source){.text = word, .length = (uint32_t)strlen(word)}};
  return notation_lexer(notation)(&cursor).kind;
}

// Why the file would mean something else with the new name, or NULL.
static const char *objection(const Request *request, const OutlineName *name, const char *wanted) {
  Notation notation = request->analysis->report->problem.notation;
  bool upper = isupper((unsigned char)*name->name);
  if (notation != NOTATION_ALICEBOB && upper != (bool)isupper((unsigned char)*wanted))
    return upper ? "must start with a capital, like every variable"
                 : "must start with a small letter, like every constant";
  Words builtins = builtin_words(request->arena, notation);
  if (find_builtin(&builtins, notation, wanted, strlen(wanted)) ||
      token_kind(notation, wanted) != token_kind(notation, upper ? "Name" : "name"))
    return "is a word of the notation";
  VEC_EACH (other, analysis_outline(request->analysis)->names)
    if (other != name && !strcmp(other->name, wanted) && spans_touch(other->scope, name->scope))
      return "is taken";
  return NULL;
}

json_t *on_rename(Request *request) {
  const json_t *word = json_object_get(request->params, "newName");
  const char *wanted = json_string_value(word);
  if (!wanted || !is_identifier(word))
    return request_fail(request, ERROR_INVALID_PARAMS,
                        "a name is a letter followed by letters, digits and `_`");
  const OutlineName *name = renamable_at(request).name;
  if (!name)
    return NULL;
  const char *reason = objection(request, name, wanted);
  if (reason)
    return request_fail(request, ERROR_REQUEST_FAILED, "`%s` %s", wanted, reason);
  return json_pack("{s{so}}", "changes", request->document->uri,
                   list_occurrences(request, 0, json_pack("{ss}", "newText", wanted)));
}

static const OutlineItem *innermost_explained_item(const Request *request) {
  const OutlineItem *best = NULL;
  VEC_EACH (item, analysis_outline(request->analysis)->items)
    if (item->hover && span_touches(item->span, request->offset) &&
        (!best || item->span.end - item->span.start < best->span.end - best->span.start))
      best = item;
  return best;
}

json_t *on_hover(Request *request) {
  Occurrence found = occurrence_at(request);
  const OutlineItem *item = innermost_explained_item(request);
  if (!found.name && !item)
    return NULL;
  Text text = {.arena = request->arena};
  if (found.name) {
    const char *type = found.name->type;
    text_printf(&text, "`%s%s%s`", found.name->name, type ? ": " : "", type ? type : "");
  }
  if (item)
    text_printf(&text, "%s%s", found.name ? "\n\n---\n\n" : "", item->hover);
  return json_pack("{s{ss so} so}", "contents", "kind", "markdown", "value",
                   text_as_json(text_string(&text)), "range",
                   analysis_range(request->analysis, found.name ? found.span : item->span));
}
