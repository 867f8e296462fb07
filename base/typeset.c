// The second step of base/input.h: typeset characters as ASCII, and the way back.
#include "base/input.h"
#include "base/utf8.h"

#include <string.h>

enum { ANY_NOTATION = -1 };

typedef struct Spelling {
  uint32_t first, last;
  const char *ascii;
  int notation;
} Spelling;

// The first row that fits counts.
static const Spelling spellings[] = {
    {0x000B, 0x000C, " ", ANY_NOTATION},     // vertical tab, form feed
    {0x00A0, 0x00A0, " ", ANY_NOTATION},     // no-break space
    {0x2000, 0x200A, " ", ANY_NOTATION},     // spaces of set widths
    {0x202F, 0x202F, " ", ANY_NOTATION},     // narrow no-break space
    {0x205F, 0x205F, " ", ANY_NOTATION},     // mathematical space
    {0x3000, 0x3000, " ", ANY_NOTATION},     // ideographic space
    {0x00AD, 0x00AD, "", ANY_NOTATION},      // soft hyphen
    {0x200B, 0x200F, "", ANY_NOTATION},      // zero-width spaces, direction marks
    {0x2060, 0x2060, "", ANY_NOTATION},      // word joiner
    {0xFEFF, 0xFEFF, "", ANY_NOTATION},      // the byte-order mark of an appended file
    {0x2010, 0x2015, "-", ANY_NOTATION},     // hyphens and dashes
    {0x2212, 0x2212, "-", ANY_NOTATION},     // −
    {0x00B4, 0x00B4, "'", ANY_NOTATION},     // ´
    {0x02B9, 0x02BC, "'", ANY_NOTATION},     // ʹ to ʼ
    {0x2018, 0x201B, "'", ANY_NOTATION},     // ‘ to ‛
    {0x2032, 0x2032, "'", ANY_NOTATION},     // ′
    {0x201C, 0x201F, "\"", ANY_NOTATION},    // “ to ‟
    {0x2192, 0x2192, "->", ANY_NOTATION},    // →
    {0x27F6, 0x27F6, "->", ANY_NOTATION},    // ⟶
    {0x2794, 0x2794, "->", ANY_NOTATION},    // ➔
    {0x2799, 0x279E, "->", ANY_NOTATION},    // ➙ to ➞
    {0xF0E0, 0xF0E0, "->", ANY_NOTATION},    // the arrow that Word makes of -->
    {0x21D2, 0x21D2, "=|>", NOTATION_ROLES}, // ⇒
    {0x21D2, 0x21D2, "=>", ANY_NOTATION},         {0x27F9, 0x27F9, "=|>", NOTATION_ROLES}, // ⟹
    {0x27F9, 0x27F9, "=>", ANY_NOTATION},         {0x219D, 0x219D, "~>", ANY_NOTATION},    // ↝
    {0x21DD, 0x21DD, "~>", ANY_NOTATION},                                                  // ⇝
    {0x2227, 0x2227, "/\\", NOTATION_ROLES},                                               // ∧
    {0x2227, 0x2227, "&", ANY_NOTATION},          {0x22C0, 0x22C0, "/\\", NOTATION_ROLES}, // ⋀
    {0x2228, 0x2228, "\\/", NOTATION_ROLES},                                               // ∨
    {0x2260, 0x2260, "/=", NOTATION_ROLES},                                                // ≠
    {0x2260, 0x2260, "!=", ANY_NOTATION},         {0x2264, 0x2264, "<=", ANY_NOTATION},    // ≤
    {0x2254, 0x2254, ":=", ANY_NOTATION},                                                  // ≔
    {0x2295, 0x2295, " XOR ", NOTATION_ALICEBOB},                                          // ⊕
    {0x00B7, 0x00B7, ".", NOTATION_ROLES},                                                 // ·
    {0x2022, 0x2022, "*", ANY_NOTATION},                                                   // •
    {0x2217, 0x2219, "*", ANY_NOTATION}, // ∗ to ∙
    {0x2223, 0x2223, "|", ANY_NOTATION}, // ∣
    {0x02C6, 0x02C6, "^", ANY_NOTATION}, // ˆ
    {0x02DC, 0x02DC, "~", ANY_NOTATION}, // ˜
    {0x223C, 0x223C, "~", ANY_NOTATION}, // ∼
    {0xFB00, 0xFB00, "ff", ANY_NOTATION},         {0xFB01, 0xFB01, "fi", ANY_NOTATION},
    {0xFB02, 0xFB02, "fl", ANY_NOTATION},         {0xFB03, 0xFB03, "ffi", ANY_NOTATION},
    {0xFB04, 0xFB04, "ffl", ANY_NOTATION},
};

typedef struct Simplifier {
  Input *input;
  Unit *unit;
  Notation notation;
  Text simple;
  uint32_t copied; // how much of the original `simple` covers
  Map warned;
  char narrow[2];
} Simplifier;

static const char *ascii_form(Simplifier *simplifier, uint32_t character, const char *rest) {
  enum { EN_DASH = 0x2013, EM_DASH = 0x2014, FIRST_WIDE = 0xFF01, LAST_WIDE = 0xFF5E };
  // Typesetting joins the two hyphens of `--|>`.
  if ((character == EN_DASH || character == EM_DASH) && strncmp(rest, "|>", 2) == 0 &&
      simplifier->simple.length && simplifier->simple.bytes[simplifier->simple.length - 1] != '-')
    return "--";
  if (character >= FIRST_WIDE && character <= LAST_WIDE) {
    simplifier->narrow[0] = (char)(character - FIRST_WIDE + '!');
    return simplifier->narrow;
  }
  for (const Spelling *row = spellings; row < spellings + COUNT_OF(spellings); row++)
    if (character >= row->first && character <= row->last &&
        (row->notation == ANY_NOTATION || row->notation == (int)simplifier->notation))
      return row->ascii;
  return NULL;
}

static void warn_once(Simplifier *simplifier, uint32_t character, Span original,
                      const char *ascii) {
  Unit *unit = simplifier->unit;
  if (!ascii[strspn(ascii, " ")] || map_has(&simplifier->warned, character))
    return;
  map_put(unit->arena, &simplifier->warned, character, 1);
  uint32_t start = (uint32_t)simplifier->simple.length;
  Span span = {start, start + (uint32_t)strlen(ascii)};
  Diagnostic *warning =
      diagnose(unit->diagnostics, SEVERITY_WARNING, "typeset-character", span,
               "the typeset `%.*s` (U+%04X) is read as `%s`", (int)(original.end - original.start),
               simplifier->input->original.text + original.start, character, ascii);
  diagnostic_help(unit->diagnostics, warning, "write `%s`; `hlpsl fmt` does so everywhere", ascii);
  warning->fix = arena_string(unit->arena, ascii, strlen(ascii));
  warning->fix_span = span;
}

static void copy_up_to(Simplifier *simplifier, uint32_t offset) {
  const char *text = simplifier->input->original.text;
  text_bytes(&simplifier->simple, text + simplifier->copied, offset - simplifier->copied);
  simplifier->copied = offset;
}

static void replace_up_to(Simplifier *simplifier, uint32_t offset, const char *ascii) {
  text_add(&simplifier->simple, ascii);
  simplifier->copied = offset;
  VEC_PUSH(simplifier->unit->arena, simplifier->input->shifts,
           (InputShift){(uint32_t)simplifier->simple.length, offset});
}

// Returns the offset after the character.
static uint32_t simplify_character(Simplifier *simplifier, uint32_t offset) {
  const Source *original = &simplifier->input->original;
  const char *rest = original->text + offset;
  uint32_t character = utf8_next(&rest, original->text + original->length);
  uint32_t end = (uint32_t)(rest - original->text);
  copy_up_to(simplifier, offset);
  const char *ascii = ascii_form(simplifier, character, rest);
  if (ascii) {
    warn_once(simplifier, character, (Span){offset, end}, ascii);
    replace_up_to(simplifier, end, ascii);
  }
  return end;
}

// Text that was captured from a terminal has colours, such as ESC [ 1;31 m.
static uint32_t drop_colour(Simplifier *simplifier, uint32_t offset) {
  const char *text = simplifier->input->original.text;
  uint32_t last = offset + 2 + (uint32_t)strspn(text + offset + 2, "0123456789;");
  if (text[last] != 'm')
    return last;
  copy_up_to(simplifier, offset);
  replace_up_to(simplifier, last + 1, "");
  return last + 1;
}

// The `%@` lines of IF are comments to other tools alone.
static bool starts_comment(const char *text, Notation notation) {
  if (notation == NOTATION_ANB)
    return text[0] == '#';
  return text[0] == '%' && !(notation == NOTATION_IF && text[1] == '@');
}

void input_simplify(Input *input, Unit *unit, Notation notation) {
  Arena scratch = {0};
  Simplifier simplifier = {
      .input = input, .unit = unit, .notation = notation, .simple = {.arena = &scratch}};
  const Source *original = &input->original;
  for (uint32_t at = 0; at < original->length;) {
    char byte = original->text[at];
    if (starts_comment(original->text + at, notation))
      at += (uint32_t)strcspn(original->text + at, "\n");
    else if ((unsigned char)byte >= 0x80 || byte == '\v' || byte == '\f')
      at = simplify_character(&simplifier, at);
    else if (byte == '\033' && original->text[at + 1] == '[')
      at = drop_colour(&simplifier, at);
    else
      at++;
  }
  if (input->shifts.count) {
    copy_up_to(&simplifier, original->length);
    source_init(&unit->source, unit->arena, original->name, text_string(&simplifier.simple),
                simplifier.simple.length);
  }
  arena_free(&scratch);
}

static InputShift oriented(const Input *input, size_t index, bool backwards) {
  InputShift shift = input->shifts.items[index];
  return backwards ? (InputShift){shift.original, shift.simple} : shift;
}

// An offset inside a replacement leads to the start of a character on the other side.
static uint32_t translate(const Input *input, uint32_t offset, bool backwards) {
  size_t low = 0, high = input->shifts.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (oriented(input, middle, backwards).simple <= offset)
      low = middle + 1;
    else
      high = middle;
  }
  InputShift before = low ? oriented(input, low - 1, backwards) : (InputShift){0};
  uint32_t translated = before.original + (offset - before.simple);
  if (low == input->shifts.count)
    return translated;
  uint32_t next = oriented(input, low, backwards).original;
  return translated < next ? translated : next - (next > before.original);
}

uint32_t input_original_offset(const Input *input, uint32_t simple) {
  uint32_t offset = translate(input, simple, false);
  if (offset >= input->original.length)
    return input->original.length;
  while (offset && utf8_continues(input->original.text[offset]))
    offset--;
  return offset;
}

uint32_t input_simple_offset(const Input *input, uint32_t original) {
  return translate(input, original, true);
}

Position input_position(const Input *input, uint32_t simple) {
  return source_position(&input->original, input_original_offset(input, simple));
}
