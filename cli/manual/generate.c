#include "cli/manual/manual.h"

#include <stdio.h>
#include <string.h>

static const struct {
  const char *name;
  void (*write)(Text *out);
} documents[] = {
    {"man", write_man_page},
    {"bash", write_bash_completion},
    {"zsh", write_zsh_completion},
    {"fish", write_fish_completion},
};

int main(int count, char **words) {
  for (size_t i = 0; count == 2 && i < COUNT_OF(documents); i++) {
    if (strcmp(words[1], documents[i].name) != 0)
      continue;
    Arena arena = {0};
    Text text = {.arena = &arena};
    documents[i].write(&text);
    bool failed = fputs(text_string(&text), stdout) == EOF || fflush(stdout) == EOF;
    arena_free(&arena);
    return failed;
  }
  fputs("usage: generate man|bash|zsh|fish\n", stderr);
  return 2;
}
