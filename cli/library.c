// `library`: the bundled protocols. All that the list shows comes from the files' own headers.
#include "cli/commands.h"
#include "cli/embedded.h"

#include <string.h>

enum { MOST_SUGGESTIONS = 8 };

static int line_length(const char *text) {
  return (int)strcspn(text, "\n");
}

// What follows `label` in a header.
static const char *header_field(const EmbeddedFile *protocol, const char *label) {
  const char *found = strstr(protocol->text, label);
  return found ? found + strlen(label) : "";
}

static void list_protocols(Text *out) {
  int name_width = 0;
  for (const EmbeddedFile *protocol = embedded_protocols; protocol->name; protocol++)
    if ((int)strlen(protocol->name) > name_width)
      name_width = (int)strlen(protocol->name);
  for (const EmbeddedFile *protocol = embedded_protocols; protocol->name; protocol++) {
    const char *year = header_field(protocol, "\n% Year: ");
    const char *verdict = header_field(protocol, "\n% Expect: ");
    const char *summary = header_field(protocol, "% ");
    text_printf(out, "%-*s  %.*s  %-6.*s  %.*s\n", name_width, protocol->name, line_length(year),
                year, (int)strcspn(verdict, " \n"), verdict, line_length(summary), summary);
  }
}

// Letter case and the file's extension are forgiven.
static const EmbeddedFile *find_protocol(const char *name) {
  for (const EmbeddedFile *protocol = embedded_protocols; protocol->name; protocol++) {
    size_t length = strlen(protocol->name);
    if (strncasecmp(name, protocol->name, length) == 0 &&
        (!name[length] || strcmp(name + length, ".hlpsl") == 0))
      return protocol;
  }
  return NULL;
}

// The names that have a word that starts with `name`, or else the one that it is a slip for.
static Words similar_names(Arena *arena, const char *name) {
  Words all = {0}, similar = {0};
  for (const EmbeddedFile *protocol = embedded_protocols; protocol->name; protocol++) {
    VEC_PUSH(arena, all, protocol->name);
    const char *part = strcasestr(protocol->name, name);
    if (part && (part == protocol->name || part[-1] == '-') && similar.count < MOST_SUGGESTIONS)
      VEC_PUSH(arena, similar, protocol->name);
  }
  const char *nearest = nearest_name(name, all.items, all.count);
  if (nearest && !similar.count)
    VEC_PUSH(arena, similar, nearest);
  return similar;
}

static Status refuse_name(Arena *arena, const char *name) {
  Words similar = similar_names(arena, name);
  Text advice = {.arena = arena};
  for (size_t i = 0; i < similar.count; i++) {
    const char *joint = i + 1 == similar.count ? " or " : ", ";
    text_printf(&advice, "%s`%s`", i ? joint : "did you mean ", similar.items[i]);
  }
  text_printf(&advice, "%s`hlpsl library` lists them all", similar.count ? "? " : "");
  return complain(text_string(&advice), "the library has no protocol `%s`", name);
}

static Status add_source(Text *out, const char *name) {
  const EmbeddedFile *protocol = find_protocol(name);
  if (!protocol)
    return refuse_name(out->arena, name);
  text_add(out, protocol->text);
  return STATUS_OK;
}

Status run_library(const Arguments *arguments, Output *output) {
  Arena arena = {0};
  Text text = {.arena = &arena};
  Status status = STATUS_OK;
  if (arguments->operands.count)
    status = add_source(&text, arguments->operands.items[0]);
  else
    list_protocols(&text);
  if (status == STATUS_OK)
    output_write(output, &text);
  arena_free(&arena);
  return status;
}
