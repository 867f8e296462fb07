// Semantic tokens: all the colour there is, for an editor without tree-sitter. They come from the
// lexer, so a syntax error costs none, and names take their kind from the outline.
#include "cli/lsp/session.h"
#include "cli/vocabulary.h"

#include <ctype.h>
#include <string.h>

typedef struct Painter {
  Analysis *analysis;
  Notation notation;
  Words builtins;
  Symbols symbols;
  Map by_offset, by_spelling; // to a NameKind plus one
  ClientPosition previous;
  json_t *data;
} Painter;

json_t *semantic_legend(void) {
  json_t *types = json_array();
#define X(identifier, token_type, completion_kind, symbol_kind)                                    \
  json_array_append_new(types, json_string(token_type));
  WORD_CLASSES(X)
#undef X
  return json_pack("{so s[]}", "tokenTypes", types, "tokenModifiers");
}

static void learn_occurrences(Painter *painter, const Outline *outline) {
  Arena *arena = painter->symbols.arena;
  VEC_EACH (name, outline->names) {
    map_put(arena, &painter->by_offset, name->declaration.start + 1, name->kind + 1);
    VEC_EACH (use, name->uses)
      map_put(arena, &painter->by_offset, use->start + 1, name->kind + 1);
  }
}

static void learn_spellings(Painter *painter, const Outline *outline) {
  VEC_EACH (name, outline->names)
    map_put(painter->symbols.arena, &painter->by_spelling,
            symbol_key(symbol_of(&painter->symbols, name->name)), name->kind + 1);
}

static WordClass classify_word(Painter *painter, Token token) {
  const Source *source = analysis_source(painter->analysis);
  if (painter->notation == NOTATION_ROLES && source->text[token.span.end] == '\'')
    return WORD_PRIMED;
  uint64_t kind = map_get(&painter->by_offset, token.span.start + 1);
  if (kind)
    return (WordClass)(kind - 1);
  Symbol word = token_symbol(&painter->symbols, source, token);
  kind = map_get(&painter->by_spelling, symbol_key(word));
  if (kind)
    return (WordClass)(kind - 1);
  const Word *builtin = find_builtin(&painter->builtins, painter->notation, word, strlen(word));
  return builtin ? builtin->class : WORD_VARIABLE;
}

static void paint(Painter *painter, Span span, WordClass class) {
  ClientPosition start = analysis_position(painter->analysis, span.start);
  ClientPosition end = analysis_position(painter->analysis, span.end);
  if (end.line != start.line || end.character == start.character)
    return;
  uint32_t lines = start.line - painter->previous.line;
  uint32_t fields[] = {lines, start.character - (lines ? 0 : painter->previous.character),
                       end.character - start.character, class, 0};
  for (size_t i = 0; i < COUNT_OF(fields); i++)
    json_array_append_new(painter->data, json_integer(fields[i]));
  painter->previous = start;
}

static void paint_token(Painter *painter, Token token) {
  unsigned char first = (unsigned char)analysis_source(painter->analysis)->text[token.span.start];
  if (token.kind == TOKEN_COMMENT)
    paint(painter, token.span, WORD_COMMENT);
  else if (isdigit(first))
    paint(painter, token.span, WORD_NUMBER);
  else if (isalpha(first))
    paint(painter, token.span, classify_word(painter, token));
  else if (first == '\'' && painter->notation == NOTATION_ROLES)
    paint(painter, token.span, WORD_PRIMED);
  else if (token.kind != TOKEN_INVALID && !strchr("()[]{}|,;._", first))
    paint(painter, token.span, WORD_OPERATOR);
}

json_t *on_semantic_tokens(Request *request) {
  Notation notation = request->analysis->report->problem.notation;
  Painter painter = {.analysis = request->analysis,
                     .notation = notation,
                     .builtins = builtin_words(request->arena, notation),
                     .symbols = {.arena = request->arena},
                     .data = json_array()};
  learn_occurrences(&painter, analysis_outline(request->analysis));
  if (request->document->last_parsed)
    learn_spellings(&painter, analysis_outline(request->document->last_parsed));
  Lexer *lex = notation_lexer(notation);
  Cursor cursor = {.source = analysis_source(request->analysis)};
  for (Token token; (token = lex(&cursor)).kind != TOKEN_END;)
    paint_token(&painter, token);
  return json_pack("{so}", "data", painter.data);
}
