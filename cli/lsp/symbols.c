// Lists of names: the document's outline, and completion.
#include "cli/lsp/session.h"
#include "cli/vocabulary.h"

#include <stdlib.h>

enum { SYMBOL_METHOD = 6 };

static const struct {
  int completion, symbol;
} KINDS[] = {
#define X(identifier, token_type, completion_kind, symbol_kind) {completion_kind, symbol_kind},
    WORD_CLASSES(X)
#undef X
};

typedef struct Entry {
  const char *title, *detail;
  int kind;
  Span span;
  json_t *children;
} Entry;

typedef VEC(Entry) Entries;

// An entry comes before those that it contains, and an item before a name of the same extent.
static int compare_entries(const void *left, const void *right) {
  const Entry *one = left, *other = right;
  if (one->span.start != other->span.start)
    return one->span.start < other->span.start ? -1 : 1;
  if (one->span.end != other->span.end)
    return one->span.end > other->span.end ? -1 : 1;
  return (other->kind == SYMBOL_METHOD) - (one->kind == SYMBOL_METHOD);
}

static Entries outline_entries(const Request *request) {
  const Outline *outline = analysis_outline(request->analysis);
  Entries entries = {0};
  VEC_EACH (item, outline->items)
    VEC_PUSH(request->arena, entries, (Entry){item->title, NULL, SYMBOL_METHOD, item->span, NULL});
  VEC_EACH (name, outline->names)
    VEC_PUSH(request->arena, entries,
             (Entry){name->name, name->type, KINDS[name->kind].symbol, name->declaration, NULL});
  if (entries.count)
    qsort(entries.items, entries.count, sizeof(Entry), compare_entries);
  return entries;
}

json_t *on_symbols(Request *request) {
  Entries entries = outline_entries(request), open = {0};
  json_t *top = json_array();
  VEC_EACH (entry, entries) {
    while (open.count && VEC_LAST(open).span.end < entry->span.end)
      open.count--;
    entry->children = json_array();
    json_t *range = analysis_range(request->analysis, entry->span);
    json_array_append_new(open.count ? VEC_LAST(open).children : top,
                          json_pack("{so ss* si sO so so}", "name", text_as_json(entry->title),
                                    "detail", entry->detail, "kind", entry->kind, "range", range,
                                    "selectionRange", range, "children", entry->children));
    VEC_PUSH(request->arena, open, *entry);
  }
  return top;
}

static void offer(json_t *offers, const char *label, WordClass class, const char *detail) {
  if (!json_object_get(offers, label))
    json_object_set_new(offers, label,
                        json_pack("{so si ss*}", "label", text_as_json(label), "kind",
                                  KINDS[class].completion, "detail", detail));
}

static void offer_names(json_t *offers, Analysis *analysis, uint32_t offset) {
  VEC_EACH (name, analysis_outline(analysis)->names) {
    bool being_typed = !name->uses.count && span_touches(name->declaration, offset);
    if (span_touches(name->scope, offset) && !being_typed)
      offer(offers, name->name, (WordClass)name->kind, name->type);
  }
}

static bool in_comment(const Request *request) {
  Lexer *lex = notation_lexer(request->analysis->report->problem.notation);
  Cursor cursor = {.source = analysis_source(request->analysis)};
  Token token;
  do
    token = lex(&cursor);
  while (token.kind != TOKEN_END && token.span.end < request->offset);
  return token.kind == TOKEN_COMMENT && token.span.start < request->offset;
}

// Completion is mostly wanted in the middle of a term, so the last version that parsed helps out.
json_t *on_completion(Request *request) {
  json_t *list = json_array();
  if (in_comment(request))
    return list;
  json_t *offers = json_object();
  offer_names(offers, request->analysis, request->offset);
  Analysis *earlier = request->document->last_parsed;
  if (earlier)
    offer_names(offers, earlier,
                analysis_offset(earlier, analysis_position(request->analysis, request->offset)));
  Words builtins = builtin_words(request->arena, request->analysis->report->problem.notation);
  VEC_EACH (word, builtins)
    offer(offers, word->text, word->class, NULL);
  for (void *at = json_object_iter(offers); at; at = json_object_iter_next(offers, at))
    json_array_append(list, json_object_iter_value(at));
  json_decref(offers);
  return list;
}
