// The tokens that begin a message, a transition or a section.
//
// At the start of a line they are never taken for names. Where the line before is half typed, the
// scanner first produces an empty `unfinished` for each thing that is missing, until the message is
// closed. So the lines after it parse as ever, whatever the library's error recovery would do.
// `comment` is listed as external only so that this scanner is asked at every token.
#include "tree_sitter/parser.h"

#include <stdlib.h>
#include <string.h>

typedef enum Kind {
  OPTIONS,
  PARALLEL,
  IDENTIFIERS,
  KNOWLEDGE,
  MESSAGES,
  SESSION_INSTANCES,
  INTRUDER,
  INTRUDER_KNOWLEDGE,
  GOAL,
  ROLE,
  END,
  LABEL,
  SENDER,
  SENDER_BRACKET,
  ROLES_BRACKET,
  MODIFIER,
  UNFINISHED,
  COMMENT,
  RECOVERING, // in no rule, so it is valid only after an error
} Kind;

static const struct {
  const char *word;
  Kind kind;
} KEYWORDS[] = {
    {"options", OPTIONS},
    {"parallel", PARALLEL},
    {"identifiers", IDENTIFIERS},
    {"knowledge", KNOWLEDGE},
    {"messages", MESSAGES},
    {"session_instance", SESSION_INSTANCES},
    {"session_instances", SESSION_INSTANCES},
    {"intruder", INTRUDER},
    {"intruder_knowledge", INTRUDER_KNOWLEDGE},
    {"goal", GOAL},
    {"goals", GOAL},
    {"role", ROLE},
    {"end", END},
};

typedef struct Scan {
  TSLexer *lexer;
  const bool *valid;
  bool role_based, starts_line;
  bool probing; // in the middle of a message: a token that is found only gives `unfinished`
} Scan;

typedef struct Word {
  char lower[24]; // cut short where it is longer than any keyword
  bool capital, number;
} Word;

static bool is_digit(int32_t c) {
  return c >= '0' && c <= '9';
}

static bool is_capital(int32_t c) {
  return c >= 'A' && c <= 'Z';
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

static void pass_spaces(TSLexer *lexer) {
  while (is_space(lexer->lookahead))
    lexer->advance(lexer, false);
}

static Word read_word(TSLexer *lexer) {
  Word word = {.capital = is_capital(lexer->lookahead), .number = is_digit(lexer->lookahead)};
  for (size_t length = 0;; lexer->advance(lexer, false)) {
    int32_t c = is_capital(lexer->lookahead) ? lexer->lookahead - 'A' + 'a' : lexer->lookahead;
    if (!is_digit(c) && c != '_' && (c < 'a' || c > 'z'))
      return word;
    if (length + 1 < sizeof word.lower)
      word.lower[length++] = (char)c;
  }
}

static bool arrow_follows(TSLexer *lexer) {
  pass_spaces(lexer);
  accept(lexer, '*');
  return (accept(lexer, '-') || accept(lexer, '~') || accept(lexer, '=')) && accept(lexer, '>');
}

static bool verb_follows(TSLexer *lexer) {
  Word word = read_word(lexer);
  return !strncmp(word.lower, "authenticate", strlen("authenticate")) ||
         !strncmp(word.lower, "weak", strlen("weak")) || !strcmp(word.lower, "confirms");
}

// `: B [`, which tells the section `Parallel` from a nonce of that name.
static bool instance_follows(TSLexer *lexer) {
  bool colon = accept(lexer, ':');
  pass_spaces(lexer);
  read_word(lexer);
  pass_spaces(lexer);
  return colon && accept(lexer, '[');
}

// `State = 0`, which tells a label from the left part of a concatenation.
static bool state_test_follows(TSLexer *lexer, Word label) {
  pass_spaces(lexer);
  bool variable = read_word(lexer).capital;
  pass_spaces(lexer);
  bool equals = accept(lexer, '=');
  pass_spaces(lexer);
  return variable && equals && (label.number || is_digit(lexer->lookahead));
}

static bool expects(const Scan *scan, Kind kind) {
  return scan->valid[kind] && !scan->valid[RECOVERING];
}

static bool produce(const Scan *scan, Kind kind) {
  scan->lexer->result_symbol = scan->probing ? UNFINISHED : kind;
  return true;
}

static void end_token(const Scan *scan) {
  if (!scan->probing)
    scan->lexer->mark_end(scan->lexer);
}

// `[A] -> ...` and `Secrecy_of M [A,B]`, which would both read as an entry of a table.
static bool scan_bracket(const Scan *scan) {
  TSLexer *lexer = scan->lexer;
  end_token(scan);
  pass_spaces(lexer);
  bool named = *read_word(lexer).lower;
  pass_spaces(lexer);
  if (named && accept(lexer, ']'))
    return (arrow_follows(lexer) || verb_follows(lexer)) && produce(scan, SENDER_BRACKET);
  return expects(scan, ROLES_BRACKET) && lexer->lookahead == (named ? ',' : ']') &&
         produce(scan, ROLES_BRACKET);
}

static bool scan_label(const Scan *scan, Word word) {
  end_token(scan);
  bool sure = !scan->role_based || (scan->valid[RECOVERING] && word.number) ||
              (!word.capital && state_test_follows(scan->lexer, word));
  return (expects(scan, LABEL) || (scan->starts_line && sure)) && produce(scan, LABEL);
}

static bool is_keyword(const Scan *scan, Word word, Kind kind) {
  bool of_roles = kind >= ROLE || scan->role_based;
  if (of_roles && (word.capital || !strcmp(word.lower, "goals")))
    return false;
  if ((kind == OPTIONS && !*read_word(scan->lexer).lower) ||
      (kind == PARALLEL && !instance_follows(scan->lexer)))
    return false;
  bool of_this_language = scan->role_based ? kind >= INTRUDER_KNOWLEDGE : kind <= GOAL;
  return expects(scan, kind) || (scan->starts_line && of_this_language);
}

static bool scan_modifier(const Scan *scan, Word word) {
  while (accept(scan->lexer, ' ') || accept(scan->lexer, '\t'))
    continue;
  return (!strcmp(word.lower, "trusted") || !strcmp(word.lower, "constant")) &&
         *read_word(scan->lexer).lower && produce(scan, MODIFIER);
}

static bool scan_word(const Scan *scan) {
  TSLexer *lexer = scan->lexer;
  Word word = read_word(lexer);
  if (!*word.lower)
    return false;
  end_token(scan);
  if (expects(scan, MODIFIER))
    return scan_modifier(scan, word);
  if (word.number)
    accept(lexer, '\'');
  pass_spaces(lexer);
  if (accept(lexer, '.'))
    return scan_label(scan, word);
  for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++)
    if (!strcmp(word.lower, KEYWORDS[i].word))
      return is_keyword(scan, word, KEYWORDS[i].kind) && produce(scan, KEYWORDS[i].kind);
  return !scan->role_based && scan->starts_line && arrow_follows(lexer) && produce(scan, SENDER);
}

bool tree_sitter_hlpsl_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  bool *role_based = state;
  Scan scan = {lexer, valid, *role_based, false, false};
  lexer->mark_end(lexer);
  for (; is_space(lexer->lookahead); lexer->advance(lexer, true))
    scan.starts_line |= lexer->lookahead == '\n';
  scan.probing = expects(&scan, UNFINISHED) && !valid[GOAL] && !valid[END];
  if (scan.probing && lexer->eof(lexer))
    return produce(&scan, UNFINISHED);
  if (accept(lexer, '['))
    return !*role_based && scan_bracket(&scan);
  if (!scan_word(&scan))
    return false;
  *role_based |= lexer->result_symbol == ROLE;
  return true;
}

void *tree_sitter_hlpsl_external_scanner_create(void) {
  return calloc(1, sizeof(bool));
}

void tree_sitter_hlpsl_external_scanner_destroy(void *state) {
  free(state);
}

unsigned tree_sitter_hlpsl_external_scanner_serialize(void *state, char *buffer) {
  *buffer = *(bool *)state;
  return 1;
}

void tree_sitter_hlpsl_external_scanner_deserialize(void *state, const char *buffer,
                                                    unsigned length) {
  *(bool *)state = length && *buffer;
}
