#include "cli/output.h"

#include "base/utf8.h"
#include "cli/report/style.h"
#include "cli/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Output output_on(int descriptor) {
  Output output = {.descriptor = descriptor, .terminal = isatty(descriptor)};
  const char *no_colour = getenv("NO_COLOR"), *kind = getenv("TERM");
  output.colour = output.terminal && !(no_colour && *no_colour) && !(kind && !strcmp(kind, "dumb"));
  return output;
}

Output output_errors(void) {
  return output_on(STDERR_FILENO);
}

void output_error(const char *advice, const char *message) {
  Arena arena = {0};
  Output errors = output_errors();
  Page page = {&(Text){.arena = &arena}, errors.colour};
  page_add(page, STYLE_PLAIN, "hlpsl: ");
  page_add(page, STYLE_BAD, "error: ");
  page_line(page, STYLE_STRONG, "%s", message);
  if (advice) {
    page_add(page, STYLE_HINT, "help: ");
    page_line(page, STYLE_PLAIN, "%s", advice);
  }
  output_write_raw(&errors, page.text);
  arena_free(&arena);
}

static void print_failure(const Output *output) {
  Arena arena = {0};
  const char *advice = output->error == ENOSPC ? "free some space, or write elsewhere" : NULL;
  output_error(advice, arena_printf(&arena, "cannot write to %s: %s",
                                    output->path ? output->path : "standard output",
                                    strerror(output->error)));
  arena_free(&arena);
}

static mode_t new_file_mode(void) {
  mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

// The temporary file lies beside the real one, behind any link, so that renaming it is atomic.
static int open_temporary(Output *output, const struct stat *existing) {
  if (existing && access(output->path, W_OK) != 0)
    return -1;
  output->target = existing ? realpath(output->path, NULL) : strdup(output->path);
  if (!output->target)
    return -1;
  int folder_length = (int)(basename(output->target) - output->target);
  if (asprintf(&output->temporary, "%.*s.hlpsl-XXXXXX", folder_length, output->target) < 0)
    memory_exhausted();
  int descriptor = mkostemp(output->temporary, O_CLOEXEC);
  if (descriptor >= 0) {
    remove_on_death(output->temporary);
    fchmod(descriptor, existing ? existing->st_mode & 07777 : new_file_mode());
  }
  return descriptor;
}

static void release_names(Output *output) {
  if (output->temporary)
    remove_on_death(NULL);
  free(output->temporary);
  free(output->target);
  output->temporary = output->target = NULL;
}

bool output_open(Output *output, const char *path) {
  if (!path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
    *output = output_on(STDOUT_FILENO);
    return true;
  }
  *output = (Output){.path = path};
  struct stat existing;
  bool exists = stat(path, &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode))
    output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
  else
    output->descriptor = open_temporary(output, exists ? &existing : NULL);
  if (output->descriptor >= 0) {
    output->terminal = isatty(output->descriptor);
    return true;
  }
  output->error = errno;
  release_names(output);
  print_failure(output);
  return false;
}

void output_write_raw(Output *output, const Text *text) {
  output->written |= text->length > 0;
  for (size_t done = 0; done < text->length && !output->error;) {
    ssize_t count = write(output->descriptor, text->bytes + done, text->length - done);
    if (count >= 0)
      done += (size_t)count;
    else if (errno == EAGAIN)
      poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
    else if (errno != EINTR)
      output->error = errno;
  }
}

void output_write(Output *output, const Text *text) {
  Text shown = {.arena = text->arena};
  if (output->terminal)
    text_visible(&shown, text_string(text), text->length, true);
  output_write_raw(output, output->terminal ? &shown : text);
}

bool output_close(Output *output, bool keep) {
  if (output->path && close(output->descriptor) != 0 && !output->error)
    output->error = errno;
  if (output->temporary) {
    if (keep && !output->error && rename(output->temporary, output->target) != 0)
      output->error = errno;
    if (!keep || output->error)
      unlink(output->temporary);
  }
  release_names(output);
  if (output->error)
    print_failure(output);
  return !output->error;
}
