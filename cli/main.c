#include "cli/commands.h"
#include "cli/signals.h"

#include <jansson.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

_Noreturn void memory_exhausted(void) {
  static const char message[] = "hlpsl: error: out of memory\n"
                                "help: with --memory MB, a search stops in time and reports\n";
  clean_up_before_death();
  (void)!write(STDERR_FILENO, message, sizeof message - 1);
  _exit(STATUS_FAULT);
}

static void *allocate_json(size_t bytes) {
  return memory_resize(NULL, 1, bytes);
}

// Terms grow during a search, and the code that walks them recurses. Linux leaves 128 MB free below
// the first stack, whatever its limit was at the start.
static void enlarge_stack(void) {
  const rlim_t wanted = (rlim_t)120 << 20;
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= wanted)
    return;
  limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
  setrlimit(RLIMIT_STACK, &limit);
}

static bool would_overwrite_input(const Arguments *arguments) {
  if (!arguments->output || arguments->command == COMMAND_FMT)
    return false;
  VEC_EACH (path, arguments->operands)
    if (same_file(*path, arguments->output))
      return true;
  return false;
}

static Status describe(Arena *arena, const Arguments *arguments) {
  bool asked = arguments->help || arguments->version;
  Text text = {.arena = arena};
  if (arguments->version)
    text_add(&text, "hlpsl " HLPSL_VERSION "\n");
  else
    write_help(&text, arguments->command);
  Output output = output_errors();
  if (asked)
    output_open(&output, NULL);
  output_write(&output, &text);
  return output_close(&output, true) && asked ? STATUS_OK : STATUS_ERROR;
}

static Status run(Arena *arena, const Arguments *arguments) {
  static Command *const commands[] = {
#define X(identifier, name, operands, fewest, most, summary) run_##name,
      COMMANDS(X)
#undef X
  };
  if (arguments->error)
    return complain(arguments->advice, "%s", arguments->error);
  if (arguments->help || arguments->version || arguments->command == COMMAND_COUNT)
    return describe(arena, arguments);
  if (would_overwrite_input(arguments))
    return complain("give -o another name", "-o would overwrite the input %s", arguments->output);
  Output output;
  if (!output_open(&output, arguments->output))
    return STATUS_ERROR;
  Status status = commands[arguments->command](arguments, &output);
  bool closed = output_close(&output, output.written || status == STATUS_OK);
  return closed ? status : worse_status(status, STATUS_ERROR);
}

int main(int count, char **words) {
  survive_failed_writes();
  enlarge_stack();
  json_set_alloc_funcs(allocate_json, free);
  Arena arena = {0};
  Arguments arguments = parse_arguments(&arena, count, words);
  Status status = run(&arena, &arguments);
  arena_free(&arena);
  return (int)status;
}
