// The listing shows the file as the user wrote it, before typeset symbols became ASCII, so the
// notations' own lexers cannot read it. Colour needs no more than words, arrows and comments.
#include "cli/picture/listing.h"

#include "cli/picture/markup.h"

#include <ctype.h>
#include <string.h>

// Each word stands between two spaces.
static const char *const keywords[] = {
    [NOTATION_ALICEBOB] =
        " protocol options identifiers knowledge messages session_instances intruder"
        " intruder_knowledge goal parallel secret role user nonce number symmetric_key public_key"
        " function table format message trusted constant where between on knows secrecy_of"
        " forward_secrecy_of guessable_secrecy_of short_term_secret authenticate authenticates"
        " weak_authenticates weakly confirms correspondence_between ",
    [NOTATION_ANB] =
        " Protocol Types Knowledge Actions Goals Abstraction Agent Number SeqNumber PublicKey"
        " Symmetric_key Function Format Untyped where secret guessable forward between"
        " authenticates weakly on confirms knows ",
    [NOTATION_ROLES] =
        " role played_by def local const init transition composition end goal intruder_knowledge"
        " agent text nat message public_key symmetric_key hash_func function protocol_id channel"
        " set new secret witness request wrequest secrecy_of authentication_on"
        " weak_authentication_on ",
    [NOTATION_IF] = " section signature types inits rules properties attack_states initial_state"
                    " step property attack_state exists ",
};

static bool is_word_character(char character) {
  return isalnum((unsigned char)character) || character == '_';
}

static bool is_keyword(const char *word, size_t length, Notation notation) {
  int (*compare)(const char *, const char *, size_t) =
      notation == NOTATION_ALICEBOB ? strncasecmp : strncmp;
  for (const char *known = keywords[notation] + 1; *known; known = strchr(known, ' ') + 1)
    if (compare(known, word, length) == 0 && known[length] == ' ')
      return true;
  return false;
}

// Moves past one word, comment, arrow or stretch of other text, and returns its class or NULL.
static const char *scan(const char **at, const char *end, Notation notation) {
  static const char arrow_characters[] = "-=|*~>";
  const char comment = notation == NOTATION_ANB ? '#' : '%', *start = *at;
  if (*start == comment) {
    *at = end;
    return "comment";
  }
  if (is_word_character(*start)) {
    while (is_word_character(**at))
      ++*at;
    return is_keyword(start, (size_t)(*at - start), notation) ? "keyword" : NULL;
  }
  *at += strspn(start, arrow_characters);
  if (*at > start)
    return memchr(start, '>', (size_t)(*at - start)) ? "operator" : NULL;
  while (*at < end && **at != comment && !is_word_character(**at) &&
         !strchr(arrow_characters, **at))
    ++*at;
  return NULL;
}

static void write_line(Text *out, const char *at, const char *end, Notation notation) {
  text_add(out, "<li>");
  while (at < end) {
    const char *start = at, *class = scan(&at, end, notation);
    if (class)
      text_printf(out, "<span class=\"%s\">", class);
    markup_bytes(out, start, (size_t)(at - start));
    text_add(out, class ? "</span>" : "");
  }
  text_add(out, "</li>\n");
}

void listing_write(Text *out, const Source *source, Notation notation) {
  text_add(out, "<ol id=\"source\">\n");
  for (uint32_t line = 1; line <= source->line_starts.count; line++) {
    Span span = source_line(source, line);
    if (span.start < source->length)
      write_line(out, source->text + span.start, source->text + span.end, notation);
  }
  text_add(out, "</ol>\n");
}
