#include "ifgen/load.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct Word {
  const char *start;
  size_t length;
} Word;

typedef struct Clue {
  const char *word;
  Notation notation;
} Clue;

// Section names that one notation alone has, or has before any other clue.
static const Clue clues[] = {
    {"section", NOTATION_IF},        {"role", NOTATION_ROLES},
    {"played_by", NOTATION_ROLES},   {"identifiers", NOTATION_ALICEBOB},
    {"messages", NOTATION_ALICEBOB}, {"session_instances", NOTATION_ALICEBOB},
    {"types", NOTATION_ANB},         {"actions", NOTATION_ANB},
};

static bool is_word_part(char character) {
  return isalnum((unsigned char)character) || character == '_';
}

// The word after `previous`, outside the comments of every notation; empty at the end.
static Word next_word(Word previous) {
  const char *at = previous.start + previous.length;
  while (*at && !is_word_part(*at))
    if (*at == '%' || *at == '#')
      at += strcspn(at, "\n");
    else if (*at++ == '\033') // a terminal's colour code
      at += strspn(at, "[0123456789;m");
  Word word = {at, 0};
  while (is_word_part(at[word.length]))
    word.length++;
  return word;
}

static bool spells(Word word, const char *keyword) {
  return word.length == strlen(keyword) && strncasecmp(word.start, keyword, word.length) == 0;
}

Notation detect_notation(const Source *source) {
  Notation likeliest = NOTATION_ALICEBOB;
  bool named = false;
  for (Word word = next_word((Word){source->text, 0}); word.length; word = next_word(word)) {
    if (!named && spells(word, "protocol")) {
      const char *after = word.start + word.length;
      likeliest = after[strspn(after, " \t")] == ':' ? NOTATION_ANB : NOTATION_ALICEBOB;
      named = true;
      word = next_word(word); // the protocol's name, which may be any word
      continue;
    }
    // After a header, `role` is a type; if the header was a stray title, `played_by` follows.
    if (named && spells(word, "role"))
      continue;
    for (const Clue *clue = clues; clue < clues + COUNT_OF(clues); clue++)
      if (spells(word, clue->word))
        return clue->notation;
  }
  return likeliest;
}

bool load_problem(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline) {
  switch (detect_notation(&unit->source)) {
  case NOTATION_ANB:
    return load_anb(unit, options, problem, outline);
  case NOTATION_ROLES:
    return load_roles(unit, options, problem, outline);
  case NOTATION_IF:
    return load_if(unit, options, problem, outline);
  default:
    return load_alicebob(unit, options, problem, outline);
  }
}
