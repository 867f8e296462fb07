// The language server. An input that starts with `{` holds one message a line, and is framed here
// so that mutations get past Content-Length. Any other input tests the framing itself.
#include "base/text.h"
#include "cli/lsp/server.h"
#include "tests/fuzz/target.h"

#include <assert.h>
#include <string.h>

static void frame_lines(Text *out, const char *bytes, size_t size) {
  for (size_t start = 0, length = 0; start < size; start += length + 1) {
    const char *end = memchr(bytes + start, '\n', size - start);
    length = end ? (size_t)(end - bytes) - start : size - start;
    text_printf(out, "Content-Length: %zu\r\n\r\n", length);
    text_bytes(out, bytes + start, length);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!size)
    return 0;
  Arena arena = {0};
  Text stream = {.arena = &arena};
  (data[0] == '{' ? frame_lines : text_bytes)(&stream, (const char *)data, size);
  FILE *in = fmemopen(stream.bytes, stream.length, "r"), *out = fopen("/dev/null", "w");
  assert(in && out);
  lsp_serve(in, out);
  fclose(in);
  fclose(out);
  arena_free(&arena);
  return 0;
}
