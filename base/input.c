#include "base/input.h"

#include "base/utf8.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct Signature {
  const char *bytes;
  size_t length;
  const char *meaning;
} Signature;

static const Signature documents[] = {
    {BYTES("%PDF-"), "a PDF document"},
    {BYTES("%!PS"), "a PostScript document"},
    {BYTES("{\\rtf"), "a Rich Text (RTF) document"},
    {BYTES("\xD0\xCF\x11\xE0"), "a Word or other Office document"},
    {BYTES("PK\x03\x04"), "a Word document or another ZIP archive"},
    {BYTES("\x1F\x8B"), "a gzip archive"},
    {BYTES("\x89PNG"), "a PNG picture"},
    {BYTES("\xFF\xD8\xFF"), "a JPEG picture"},
    {BYTES("\177ELF"), "a program"},
    {BYTES("<!DOCTYPE"), "a web page"},
    {BYTES("<!doctype"), "a web page"},
    {BYTES("<html"), "a web page"},
    {BYTES("<?xml"), "an XML document"},
    {BYTES("{\"format\""), "a JSON report"},
};

// Longer marks first, as UTF-32LE's starts with UTF-16LE's.
static const Signature byte_order_marks[] = {
    {BYTES("\xFF\xFE\0\0"), "UTF-32LE"},
    {BYTES("\0\0\xFE\xFF"), "UTF-32BE"},
    {BYTES("\xFF\xFE"), "UTF-16LE"},
    {BYTES("\xFE\xFF"), "UTF-16BE"},
};

static bool starts_with(const char *bytes, size_t length, const char *start, size_t start_length) {
  return length >= start_length && memcmp(bytes, start, start_length) == 0;
}

static const char *recognise(const Signature *signatures, size_t count, const char *bytes,
                             size_t length) {
  for (size_t i = 0; i < count; i++)
    if (starts_with(bytes, length, signatures[i].bytes, signatures[i].length))
      return signatures[i].meaning;
  return NULL;
}

// Without a mark, UTF-16 shows in the zero half of each ASCII character.
static const char *wide_encoding(const char *bytes, size_t length) {
  enum { SAMPLE = 4096 };
  const char *marked = recognise(byte_order_marks, COUNT_OF(byte_order_marks), bytes, length);
  if (marked)
    return marked;
  size_t zeros[2] = {0}, sample = length < SAMPLE ? length : SAMPLE;
  for (size_t at = 0; at < sample; at++)
    zeros[at % 2] += !bytes[at];
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 32)
    return "UTF-16LE";
  return zeros[0] > sample / 4 && zeros[1] <= sample / 32 ? "UTF-16BE" : NULL;
}

// What has no meaning in the encoding becomes U+FFFD, `unit` bytes at a time.
static bool convert(Text *out, const char *encoding, size_t unit, const char *bytes,
                    size_t length) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  char *from = (char *)bytes;
  while (length) {
    char buffer[4096], *to = buffer;
    size_t room = sizeof buffer;
    bool stuck = iconv(converter, &from, &length, &to, &room) == (size_t)-1 && errno != E2BIG;
    text_bytes(out, buffer, sizeof buffer - room);
    if (stuck) {
      size_t skipped = length < unit ? length : unit;
      from += skipped;
      length -= skipped;
      text_add(out, UTF8_REPLACEMENT);
    }
  }
  iconv_close(converter);
  return true;
}

// Windows-1252 contains the printable part of Latin-1.
typedef struct CodePage {
  const char *characters[0x100];
} CodePage;

static const char *legacy_character(CodePage *page, Arena *arena, char byte) {
  const char **character = &page->characters[(unsigned char)byte];
  if (!*character) {
    Text text = {.arena = arena};
    bool known = convert(&text, "WINDOWS-1252", 1, &byte, 1);
    *character = known ? text_string(&text) : UTF8_REPLACEMENT;
  }
  return *character;
}

// Takes each byte that is not UTF-8 for Windows-1252: files that several editors saved mix the two.
static void add_lines(Text *out, const char *bytes, size_t length) {
  enum { LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };
  CodePage page = {0};
  const char *end = bytes + length, *pending = bytes;
  for (const char *at = bytes; at < end;) {
    if ((unsigned char)*at < 0x80 && *at != '\r' && *at != '\0') {
      at++;
      continue;
    }
    text_bytes(out, pending, (size_t)(at - pending));
    pending = at;
    uint32_t character = utf8_next(&at, end);
    if (character == NOT_A_CHARACTER)
      text_add(out, legacy_character(&page, out->arena, *pending));
    else if (character == '\0')
      text_add(out, "␀");
    else if (character == '\r')
      text_add(out, at < end && *at == '\n' ? "" : "\n");
    else if (character == LINE_SEPARATOR || character == PARAGRAPH_SEPARATOR)
      text_char(out, '\n');
    else
      continue;
    pending = at;
  }
  text_bytes(out, pending, (size_t)(end - pending));
}

static bool refuse(Unit *unit, const char *code, const char *message, const char *help) {
  diagnose(unit->diagnostics, SEVERITY_ERROR, code, (Span){0}, "%s", message)->help = help;
  return false;
}

static bool refuse_document(Unit *unit, const char *what) {
  return refuse(unit, "not-text", arena_printf(unit->arena, "this is %s, not a protocol", what),
                "copy the protocol into an editor, and save it as plain text");
}

// A stray NUL does not make a file binary: one byte in nine of random data is a control character.
static bool is_binary(const char *bytes, size_t length) {
  size_t controls = 0;
  if (!memchr(bytes, '\0', length))
    return false;
  for (size_t at = 0; at < length; at++)
    controls += (unsigned char)bytes[at] < ' ' && !isspace(bytes[at]);
  return controls > length / 20;
}

static bool decode(Text *out, Unit *unit, const char *bytes, size_t length) {
  const char *encoding = wide_encoding(bytes, length);
  if (encoding) {
    Text narrow = {.arena = out->arena};
    if (!convert(&narrow, encoding, strstr(encoding, "32") ? 4 : 2, bytes, length))
      return refuse(unit, "not-text", "this system cannot decode the file", "save it as UTF-8");
    bytes = text_string(&narrow);
    length = narrow.length;
  }
  if (starts_with(bytes, length, BYTES("\xEF\xBB\xBF"))) {
    bytes += 3;
    length -= 3;
  }
  // Padding, and the end mark of DOS.
  while (length && (bytes[length - 1] == '\0' || bytes[length - 1] == '\x1A'))
    length--;
  if (is_binary(bytes, length))
    return refuse_document(unit, "binary data");
  add_lines(out, bytes, length);
  if (strspn(text_string(out), " \t\n") == out->length)
    return refuse(unit, "empty-file", "the file is empty",
                  "`hlpsl library nspk` prints a protocol to start from");
  return true;
}

static bool is_acceptable(Unit *unit, const char *bytes, size_t length) {
  const char *document = recognise(documents, COUNT_OF(documents), bytes, length);
  if (document)
    return refuse_document(unit, document);
  if (length <= MAX_FILE_BYTES)
    return true;
  const char *message =
      arena_printf(unit->arena, "the file is over the limit of %d MiB", MAX_FILE_BYTES >> 20);
  return refuse(unit, "file-too-large", message, "keep one protocol in a file");
}

bool input_decode(Input *input, Unit *unit, const char *name, const char *bytes, size_t length) {
  Arena scratch = {0};
  Text text = {.arena = &scratch};
  bool decoded = is_acceptable(unit, bytes, length) && decode(&text, unit, bytes, length);
  source_init(&unit->source, unit->arena, name, text_string(&text), decoded ? text.length : 0);
  *input = (Input){.original = unit->source};
  arena_free(&scratch);
  return decoded;
}
