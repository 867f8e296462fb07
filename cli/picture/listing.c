// The listing shows the file as the user wrote it, before typeset symbols became ASCII, so the
// notations' own lexers cannot read it. Colour needs no more than words, arrows and comments.
#include "cli/picture/listing.h"

#include "cli/picture/markup.h"
#include "cli/vocabulary.h"

#include <ctype.h>
#include <string.h>

typedef struct Language {
  Notation notation;
  Words words;
} Language;

static bool is_word_character(char character) {
  return isalnum((unsigned char)character) || character == '_';
}

static bool is_keyword(const char *text, size_t length, const Language *language) {
  const Word *word = find_builtin(&language->words, language->notation, text, length);
  return word && word->class != WORD_ROLE && word->class != WORD_FUNCTION;
}

// Moves past one word, comment, arrow or stretch of other text, and returns its class or NULL.
static const char *scan(const char **at, const char *end, const Language *language) {
  static const char arrow_characters[] = "-=|*~>";
  const char comment = language->notation == NOTATION_ANB ? '#' : '%', *start = *at;
  if (*start == comment) {
    *at = end;
    return "comment";
  }
  if (is_word_character(*start)) {
    while (is_word_character(**at))
      ++*at;
    return is_keyword(start, (size_t)(*at - start), language) ? "keyword" : NULL;
  }
  *at += strspn(start, arrow_characters);
  if (*at > start)
    return memchr(start, '>', (size_t)(*at - start)) ? "operator" : NULL;
  while (*at < end && **at != comment && !is_word_character(**at) &&
         !strchr(arrow_characters, **at))
    ++*at;
  return NULL;
}

static void write_line(Text *out, const char *at, const char *end, const Language *language) {
  text_add(out, "<li>");
  while (at < end) {
    const char *start = at, *class = scan(&at, end, language);
    if (class)
      text_printf(out, "<span class=\"%s\">", class);
    markup_bytes(out, start, (size_t)(at - start));
    text_add(out, class ? "</span>" : "");
  }
  text_add(out, "</li>\n");
}

void listing_write(Text *out, const Source *source, Notation notation) {
  Language language = {notation, builtin_words(out->arena, notation)};
  text_add(out, "<ol id=\"source\">\n");
  for (uint32_t line = 1; line <= source->line_starts.count; line++) {
    Span span = source_line(source, line);
    if (span.start < source->length)
      write_line(out, source->text + span.start, source->text + span.end, &language);
  }
  text_add(out, "</ol>\n");
}
