#include "hlpsl/alicebob/slips.h"

#include "base/text.h"
#include "grammars/alicebob.h"
#include "grammars/anb.h"

#include <string.h>

typedef struct Habit {
  const char *starts; // the text where the error is
  const char *help;
} Habit;

static const char *text_of(const SyntaxError *error, Token token) {
  return arena_string(error->unit->arena, error->unit->source.text + token.span.start,
                      token.span.end - token.span.start);
}

static bool explain_habit(const SyntaxError *error, const Habit *habits, size_t count) {
  const char *found = error->unit->source.text + error->found.span.start;
  for (size_t i = 0; i < count; i++)
    if (!strncmp(found, habits[i].starts, strlen(habits[i].starts))) {
      error->diagnostic->help = habits[i].help;
      return true;
    }
  return false;
}

// A misspelt keyword reads as a name, so the error may come one token later.
static bool explain_spelling(const SyntaxError *error, int name, const char *const *keywords,
                             size_t count) {
  Token suspects[] = {error->found, error->previous};
  for (size_t i = 0; i < COUNT_OF(suspects); i++) {
    const char *word = text_of(error, suspects[i]);
    const char *meant = nearest_name(word, keywords, count);
    if (suspects[i].kind != name || strlen(word) < 4 || !meant || !strcmp(meant, word))
      continue;
    diagnostic_help(error->unit->diagnostics, error->diagnostic, "write `%s` for `%s`", meant,
                    word);
    error->diagnostic->fix = meant;
    error->diagnostic->fix_span = suspects[i].span;
    return true;
  }
  return false;
}

static int insert(const SyntaxError *error, int kind, const char *text) {
  uint32_t gap = error->previous.span.end;
  diagnostic_help(error->unit->diagnostics, error->diagnostic, "add `%s` after `%s`", text,
                  text_of(error, error->previous));
  error->diagnostic->fix = text;
  error->diagnostic->fix_span = (Span){gap, gap};
  return kind;
}

static int explain_missing_key(const SyntaxError *error) {
  error->diagnostic->span = error->previous.span;
  error->diagnostic->message = "this encryption has no key";
  error->diagnostic->help = "write the key right after the closing brace, as in `{M}K`";
  return TOKEN_END;
}

int alicebob_explain(const SyntaxError *error) {
  static const Habit habits[] = {
      {".", "join the parts of a message with `,`"},
      {"//", "a comment starts with `%`"},
      {"/*", "a comment starts with `%` and runs to the end of its line"},
      {"-", "the arrows are `->`, `*->`, `->*` and `*->*`; a name holds letters, digits and `_`"},
      {"<-", "write the sender first, as in `B -> A: M`"},
      {"+", "there is no arithmetic: declare a function, and write `Succ(N)`"},
      {"= ", "bind a name with `:`, as in `[A: a; B: b]`"},
  };
  static const char *const keywords[] = {
      "Protocol",           "Identifiers",       "Knowledge",  "Messages",
      "Session_instances",  "Intruder",          "Goal",       "Intruder_knowledge",
      "authenticates",      "Short_term_secret", "Secrecy_of", "Correspondence_between",
      "weak_authenticates", "Forward_secrecy_of"};
  int previous = error->previous.kind;
  if (error->found.kind == TOKEN_INVALID && explain_habit(error, habits, COUNT_OF(habits)))
    return TOKEN_END;
  if (previous == ALICEBOB_RBRACE || previous == ALICEBOB_BAR_RBRACE)
    return explain_missing_key(error);
  if (explain_spelling(error, ALICEBOB_NAME, keywords, COUNT_OF(keywords)))
    return TOKEN_END;
  bool starts_term = error->found.kind == ALICEBOB_NAME || error->found.kind == ALICEBOB_LBRACE;
  if (starts_term && previous == ALICEBOB_NAME && syntax_expects(error, ALICEBOB_COLON) &&
      !syntax_expects(error, ALICEBOB_COMMA))
    return insert(error, ALICEBOB_COLON, ":");
  return TOKEN_END;
}

int anb_explain(const SyntaxError *error) {
  static const Habit habits[] = {
      {".", "join the parts of a message with `,`"},
      {"%", "a comment starts with `#`"},
      {"//", "a comment starts with `#`"},
      {"'", "write the private key of `K` as `inv(K)`"},
      {"^", "write `g^X` as `exp(g,X)`"},
      {"=>", "a secure channel is written `*->*`"},
      {"~>", "an authentic channel is written `*->`"},
      {"-", "the arrows are `->`, `*->`, `->*` and `*->*`; a name holds letters, digits and `_`"},
      {"<-", "write the sender first, as in `B -> A: M`"},
      {"+", "there is no arithmetic: declare a function, and write `succ(N)`"},
      {"&", "separate the inequalities with `,`"},
  };
  static const char *const keywords[] = {"Protocol", "Types",  "Knowledge", "Actions",
                                         "Goals",    "secret", "between",   "authenticates",
                                         "weakly",   "where",  "guessable"};
  int previous = error->previous.kind;
  if (error->found.kind == TOKEN_INVALID && explain_habit(error, habits, COUNT_OF(habits)))
    return TOKEN_END;
  if (previous == ANB_RBRACE || previous == ANB_BAR_RBRACE)
    return explain_missing_key(error);
  if (explain_spelling(error, ANB_NAME, keywords, COUNT_OF(keywords)))
    return TOKEN_END;
  bool starts_term = error->found.kind == ANB_NAME || error->found.kind == ANB_LBRACE ||
                     error->found.kind == ANB_LBRACE_BAR;
  if (starts_term && syntax_expects(error, ANB_COLON))
    return insert(error, ANB_COLON, ":");
  return TOKEN_END;
}
