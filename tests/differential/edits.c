#include "tests/differential/edits.h"

#include <ctype.h>
#include <string.h>

static bool is_word_character(char character) {
  return isalnum((unsigned char)character) || character == '_';
}

Pieces split_text(Arena *arena, const char *text) {
  Pieces pieces = {0};
  while (*text) {
    size_t length = 1;
    while (is_word_character(*text) && is_word_character(text[length]))
      length++;
    VEC_PUSH(arena, pieces, (Piece){text, length, length + strspn(text + length, " \n")});
    text += VEC_LAST(pieces).with_space;
  }
  return pieces;
}

static void add_word(Text *out, const Piece *word, const Piece *place) {
  text_bytes(out, word->start, word->length);
  text_bytes(out, place->start + place->length, place->with_space - place->length);
}

// The names after the colon of each line that has an arrow.
static Pieces message_fields(Arena *arena, const Pieces *pieces) {
  Pieces fields = {0};
  bool has_arrow = false, in_message = false, in_comment = false;
  VEC_EACH (piece, *pieces) {
    in_comment |= *piece->start == '%';
    has_arrow |= *piece->start == '>';
    in_message |= has_arrow && *piece->start == ':';
    if (in_message && !in_comment && isupper((unsigned char)*piece->start))
      VEC_PUSH(arena, fields, *piece);
    if (memchr(piece->start, '\n', piece->with_space))
      has_arrow = in_message = in_comment = false;
  }
  return fields;
}

const char *mutate_text(Arena *arena, const char *text, Random *random) {
  Pieces pieces = split_text(arena, text), fields = message_fields(arena, &pieces);
  if (fields.count < 2)
    return text;
  size_t at = random_below(random, fields.count - 1);
  const Piece *target = &fields.items[at], *next = &fields.items[at + 1];
  const Piece *other = &RANDOM_ITEM(random, fields);
  enum { REPLACE, SWAP, DROP, WAYS };
  uint32_t way = random_below(random, WAYS);
  Text out = {.arena = arena};
  for (size_t i = 0; i < pieces.count; i++) {
    const Piece *piece = &pieces.items[i];
    if (piece->start == target->start && way == DROP)
      i += piece->start[piece->length] == ',';
    else if (piece->start == target->start)
      add_word(&out, way == SWAP ? next : other, piece);
    else
      add_word(&out, piece->start == next->start && way == SWAP ? target : piece, piece);
  }
  return text_string(&out);
}

const char *rename_text(Arena *arena, const char *text) {
  char *renamed = arena_string(arena, text, strlen(text));
  Pieces pieces = split_text(arena, text);
  VEC_EACH (piece, pieces) {
    unsigned char first = (unsigned char)*piece->start;
    if (isalpha(first) && isdigit((unsigned char)piece->start[piece->length - 1]) &&
        strncmp(piece->start, "state", strlen("state")) != 0)
      renamed[piece->start - text] = (char)((isupper(first) ? 'A' + 'Z' : 'a' + 'z') - first);
  }
  return renamed;
}

static bool is_movable(const char *line) {
  return line[0] == ' ' && line[1] == ' ' && (isupper((unsigned char)line[2]) || line[2] == '[');
}

const char *reorder_text(Arena *arena, const char *text) {
  Text out = {.arena = arena};
  Pieces block = {0};
  while (*text || block.count) {
    size_t length = strcspn(text, "\n");
    length += text[length] == '\n';
    if (is_movable(text)) {
      VEC_PUSH(arena, block, (Piece){text, length, length});
    } else {
      for (; block.count; block.count--)
        text_bytes(&out, VEC_LAST(block).start, VEC_LAST(block).length);
      text_bytes(&out, text, length);
    }
    text += length;
  }
  return text_string(&out);
}

static int bracket_change(const Piece *piece) {
  return strchr("([{", *piece->start) ? 1 : strchr(")]}", *piece->start) ? -1 : 0;
}

// Leaves out `count` pieces from `first`, and the brackets that close any that they open. Returns
// NULL if they close one that was opened before.
static const char *without(Arena *arena, const Pieces *pieces, size_t first, size_t count) {
  int unclosed = 0, depth = 0;
  for (size_t i = first; i < first + count; i++) {
    unclosed += bracket_change(&pieces->items[i]);
    if (unclosed < 0)
      return NULL;
  }
  Text out = {.arena = arena};
  for (size_t i = 0; i < pieces->count; i++) {
    const Piece *piece = &pieces->items[i];
    if (i >= first + count && unclosed)
      depth += bracket_change(piece);
    if (depth < 0)
      depth = 0, unclosed--, text_bytes(&out, piece->start + 1, piece->with_space - 1);
    else if (i < first || i >= first + count)
      text_bytes(&out, piece->start, piece->with_space);
  }
  return text_string(&out);
}

static bool ends_line(const Piece *piece) {
  return memchr(piece->start, '\n', piece->with_space);
}

// Whole lines go first, as they shrink most for each trial.
static bool is_worth_trying(const Pieces *pieces, size_t first, size_t count, bool whole_lines) {
  enum { SHORT_RUN = 12 };
  if (first + count > pieces->count)
    return false;
  if (whole_lines)
    return (!first || ends_line(&pieces->items[first - 1])) &&
           ends_line(&pieces->items[first + count - 1]);
  return count <= SHORT_RUN;
}

static const char *shrink_once(Arena *arena, const char *text, bool whole_lines,
                               StillFails *still_fails, void *context) {
  enum { LONGEST_RUN = 300 };
  Pieces pieces = split_text(arena, text);
  for (size_t first = pieces.count; first-- > 0;)
    for (size_t count = LONGEST_RUN; count > 0; count--) {
      if (!is_worth_trying(&pieces, first, count, whole_lines))
        continue;
      Arena scratch = {0};
      const char *smaller = without(&scratch, &pieces, first, count);
      if (smaller && still_fails(smaller, context)) {
        text = arena_string(arena, smaller, strlen(smaller));
        pieces = split_text(arena, text);
      }
      arena_free(&scratch);
    }
  return text;
}

const char *shrink_text(Arena *arena, const char *text, StillFails *still_fails, void *context) {
  for (size_t before = SIZE_MAX; strlen(text) < before;) {
    before = strlen(text);
    text = shrink_once(arena, text, true, still_fails, context);
    text = shrink_once(arena, text, false, still_fails, context);
  }
  return text;
}
