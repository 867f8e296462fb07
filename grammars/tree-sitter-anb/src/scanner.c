// The tokens that begin a message or a section.
//
// At the start of a line they are never taken for names. Where the line before is half typed, the
// scanner first produces an empty `unfinished` for each thing that is missing, until the message is
// closed. So the lines after it parse as ever, whatever the library's error recovery would do.
// `comment` is listed as external only so that this scanner is asked at every token.
#include "tree_sitter/parser.h"

#include <string.h>

typedef enum Kind {
  TYPES,
  KNOWLEDGE,
  ACTIONS,
  GOALS,
  ABSTRACTION,
  SENDER,
  LABEL,
  UNFINISHED,
  NOTHING
} Kind;

static const char *const TITLES[] = {"Types", "Knowledge", "Actions", "Goals", "Abstraction"};

static bool is_in_word(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

static bool is_space(int32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0;
}

static bool accept(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c)
    return false;
  lexer->advance(lexer, false);
  return true;
}

static bool arrow_follows(TSLexer *lexer) {
  while (accept(lexer, ' ') || accept(lexer, '\t'))
    continue;
  return lexer->lookahead == '-' || lexer->lookahead == '*';
}

// While `probing`, the token stays empty.
static Kind read_opener(TSLexer *lexer, bool probing) {
  bool pseudonym = probing && accept(lexer, '[');
  char word[16] = {0}; // cut short where it is longer than any title
  for (size_t length = 0; is_in_word(lexer->lookahead); lexer->advance(lexer, false))
    if (length + 1 < sizeof word)
      word[length++] = (char)lexer->lookahead;
  bool label = *word >= '0' && *word <= '9' && accept(lexer, '.');
  if (!probing)
    lexer->mark_end(lexer);
  if (label)
    return LABEL;
  for (Kind kind = TYPES; kind <= ABSTRACTION; kind++)
    if (!strcmp(word, TITLES[kind]))
      return kind;
  return *word && (!pseudonym || accept(lexer, ']')) && arrow_follows(lexer) ? SENDER : NOTHING;
}

bool tree_sitter_anb_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  (void)state;
  lexer->mark_end(lexer);
  bool starts_line = false;
  for (; is_space(lexer->lookahead); lexer->advance(lexer, true))
    starts_line |= lexer->lookahead == '\n';
  bool probing = valid[UNFINISHED] && !valid[GOALS];
  lexer->result_symbol = UNFINISHED;
  if (lexer->eof(lexer))
    return probing;
  Kind kind = read_opener(lexer, probing);
  if (kind == NOTHING)
    return false;
  if (!probing)
    lexer->result_symbol = kind;
  return starts_line || (valid[kind] && !probing);
}

void *tree_sitter_anb_external_scanner_create(void) {
  return NULL;
}

void tree_sitter_anb_external_scanner_destroy(void *state) {
  (void)state;
}

unsigned tree_sitter_anb_external_scanner_serialize(void *state, char *buffer) {
  (void)state;
  (void)buffer;
  return 0;
}

void tree_sitter_anb_external_scanner_deserialize(void *state, const char *buffer,
                                                  unsigned length) {
  (void)state;
  (void)buffer;
  (void)length;
}
