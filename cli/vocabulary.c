#include "cli/vocabulary.h"

#include "hlpsl/alicebob/tree.h"
#include "hlpsl/roles/parse.h"
#include "ifgen/text/syntax.h"

#include <string.h>

typedef struct WordList {
  Notation notation;
  WordClass class;
  const char *words;
} WordList;

static const WordList LISTS[] = {
    {NOTATION_ALICEBOB, WORD_KEYWORD,
     "Protocol Options Identifiers Knowledge Messages Session_instances Intruder "
     "Intruder_knowledge Parallel Secret Goal typed untyped sessions runs trusted constant where "
     "divert impersonate forge on between knows XOR"},
    {NOTATION_ALICEBOB, WORD_GOAL,
     "Secrecy_of Forward_secrecy_of Guessable_secrecy_of Short_term_secret "
     "Correspondence_between authenticate authenticates weak_authenticates weakly confirms"},
    {NOTATION_ALICEBOB, WORD_TYPE,
     "role user nonce number symmetric_key public_key function table format message"},
    {NOTATION_ALICEBOB, WORD_FUNCTION, "inv exp"},
    {NOTATION_ALICEBOB, WORD_ROLE, "i"},

    {NOTATION_ANB, WORD_KEYWORD,
     "Protocol Types Knowledge Actions Goals Abstraction where on between knows"},
    {NOTATION_ANB, WORD_GOAL, "secret guessable forward authenticates weakly confirms"},
    {NOTATION_ANB, WORD_TYPE,
     "Agent Number SeqNumber PublicKey Symmetric_key Function Format Untyped"},
    {NOTATION_ANB, WORD_FUNCTION, "inv exp xor"},
    {NOTATION_ANB, WORD_ROLE, "i"},

    {NOTATION_ROLES, WORD_KEYWORD,
     "role played_by def= local owns const init accept intruder_knowledge transition composition "
     "goal end start"},
    {NOTATION_ROLES, WORD_GOAL,
     "secrecy_of authentication_on weak_authentication_on secret witness request wrequest"},
    {NOTATION_ROLES, WORD_TYPE,
     "agent text nat bool message protocol_id symmetric_key public_key hash_func function hash "
     "channel dy ota set"},
    {NOTATION_ROLES, WORD_FUNCTION, "new inv exp xor cons delete in not iknows"},
    {NOTATION_ROLES, WORD_ROLE, "i"},

    {NOTATION_IF, WORD_KEYWORD,
     "section signature types inits rules properties attack_states initial_state step exists "
     "property attack_state"},
    {NOTATION_IF, WORD_GOAL, "secret witness request wrequest"},
    {NOTATION_IF, WORD_TYPE,
     "agent text nat bool message protocol_id symmetric_key public_key hash_func function fact "
     "set"},
    {NOTATION_IF, WORD_FUNCTION,
     "pair crypt scrypt apply inv exp xor iknows contains not equal leq"},
    {NOTATION_IF, WORD_ROLE, "i"},
};

Words builtin_words(Arena *arena, Notation notation) {
  Words words = {0};
  for (const WordList *list = LISTS; list < LISTS + COUNT_OF(LISTS); list++)
    for (const char *at = list->words; list->notation == notation && *at; at += strspn(at, " ")) {
      size_t length = strcspn(at, " ");
      VEC_PUSH(arena, words, (Word){arena_string(arena, at, length), list->class});
      at += length;
    }
  return words;
}

const Word *find_builtin(const Words *words, Notation notation, const char *text, size_t length) {
  int (*compare)(const char *, const char *, size_t) =
      notation == NOTATION_ALICEBOB ? strncasecmp : strncmp;
  VEC_EACH (word, *words)
    if (!compare(word->text, text, length) && !word->text[length])
      return word;
  return NULL;
}

Lexer *notation_lexer(Notation notation) {
  static Lexer *const lexers[] = {[NOTATION_ALICEBOB] = alicebob_lex,
                                  [NOTATION_ANB] = anb_lex,
                                  [NOTATION_ROLES] = roles_lex,
                                  [NOTATION_IF] = if_lex};
  return lexers[notation];
}
