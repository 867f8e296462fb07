// The words that a notation brings along, and how the client shows each kind of word.
#pragma once

#include "base/notation.h"
#include "hlpsl/outline.h"
#include "hlpsl/token.h"

// X(identifier, semantic token type, CompletionItemKind, SymbolKind). Names come first, in the
// order of NameKind.
#define WORD_CLASSES(X)                                                                            \
  X(WORD_ROLE, "class", 7, 5)                                                                      \
  X(WORD_KEY, "enumMember", 20, 20)                                                                \
  X(WORD_NONCE, "string", 12, 16)                                                                  \
  X(WORD_FUNCTION, "function", 3, 12)                                                              \
  X(WORD_VARIABLE, "variable", 6, 13)                                                              \
  X(WORD_CONSTANT, "property", 21, 14)                                                             \
  X(WORD_GOAL, "macro", 23, 24)                                                                    \
  X(WORD_KEYWORD, "keyword", 14, 0)                                                                \
  X(WORD_TYPE, "type", 25, 0)                                                                      \
  X(WORD_PRIMED, "regexp", 0, 0)                                                                   \
  X(WORD_NUMBER, "number", 0, 0)                                                                   \
  X(WORD_OPERATOR, "operator", 0, 0)                                                               \
  X(WORD_COMMENT, "comment", 0, 0)

typedef enum WordClass {
#define X(identifier, token_type, completion_kind, symbol_kind) identifier,
  WORD_CLASSES(X)
#undef X
} WordClass;

_Static_assert((int)WORD_GOAL == (int)NAME_GOAL, "a NameKind is a WordClass");

typedef struct Word {
  const char *text;
  WordClass class;
} Word;

typedef VEC(Word) Words;

Words builtin_words(Arena *arena, Notation notation);

// The built-in word that is spelt so, or NULL.
const Word *find_builtin(const Words *words, Notation notation, const char *text, size_t length);

Lexer *notation_lexer(Notation notation);
