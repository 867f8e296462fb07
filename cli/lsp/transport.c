#include "cli/lsp/transport.h"

#include "base/source.h"

#include <stdlib.h>
#include <string.h>

enum {
  // JSON may take six bytes to write one, so the largest file still fits.
  MOST_BODY_BYTES = 6 * MAX_FILE_BYTES + 4096,
  HEADER_BYTES = 256,
};

static const char LENGTH_HEADER[] = "content-length:";

// Keeps the end of a long line, where a header follows the remains of a damaged frame.
static bool read_line(FILE *in, char line[HEADER_BYTES]) {
  size_t length = 0;
  for (int byte; (byte = getc(in)) != '\n';) {
    if (byte == EOF)
      return false;
    if (length == HEADER_BYTES - 1) {
      length /= 2;
      memmove(line, line + HEADER_BYTES - 1 - length, length);
    }
    if (byte != '\r')
      line[length++] = (char)(byte ? byte : '?');
  }
  line[length] = '\0';
  return true;
}

static long long parse_length(const char *value) {
  char *end;
  long long length = strtoll(value, &end, 10);
  return end == value || end[strspn(end, " \t")] ? -1 : length;
}

// `length` is negative when the headers give none.
static bool read_headers(FILE *in, long long *length) {
  *length = -1;
  char line[HEADER_BYTES];
  for (bool begun = false; read_line(in, line); begun |= *line != '\0') {
    if (begun && !*line)
      return true;
    const char *header = strcasestr(line, LENGTH_HEADER);
    if (header)
      *length = parse_length(header + strlen(LENGTH_HEADER));
  }
  return false;
}

static void set_damage(Frame *frame, const char *damage) {
  snprintf(frame->damage, sizeof frame->damage, "%s", damage);
}

static bool read_body(FILE *in, size_t length, Frame *frame) {
  char *body = memory_zeroed(length + 1, 1);
  bool whole = fread(body, 1, length, in) == length;
  json_error_t error;
  if (whole) {
    frame->message = json_loadb(body, length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
    if (!frame->message)
      set_damage(frame, error.text);
  }
  free(body);
  return whole;
}

bool frame_read(FILE *in, Frame *frame) {
  *frame = (Frame){0};
  long long length;
  if (!read_headers(in, &length))
    return false;
  if (length < 0)
    set_damage(frame, "the message has no valid Content-Length header");
  else if (length > MOST_BODY_BYTES)
    set_damage(frame, "the message is too large: a file may have at most 16 MiB");
  else
    return read_body(in, (size_t)length, frame);
  return true;
}

bool frame_write(FILE *out, json_t *message) {
  char *body = json_dumps(message, JSON_COMPACT);
  json_decref(message);
  if (!body)
    memory_exhausted();
  fprintf(out, "Content-Length: %zu\r\n\r\n%s", strlen(body), body);
  free(body);
  return fflush(out) == 0;
}
