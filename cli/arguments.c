#include "cli/arguments.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_NUMBER = 1000000000, MOST_JOBS = 1024 };

typedef struct Parser {
  Arena *arena;
  Arguments *parsed;
  char *const *next, *const *end;
} Parser;

__attribute__((format(printf, 3, 4))) static void reject(Parser *parser, const char *advice,
                                                         const char *format, ...) {
  if (parser->parsed->error)
    return;
  va_list values;
  va_start(values, format);
  parser->parsed->error = arena_vprintf(parser->arena, format, values);
  va_end(values);
  parser->parsed->advice = advice;
}

static const char *suggest(Parser *parser, const char *word, Words known, const char *otherwise) {
  const char *meant = nearest_name(word, known.items, known.count);
  VEC_EACH (candidate, known)
    if (!meant && strlen(word) > 2 && strncmp(*candidate, word, strlen(word)) == 0)
      meant = *candidate;
  return meant ? arena_printf(parser->arena, "did you mean `%s`?", meant) : otherwise;
}

static size_t index_of(Words words, const char *word) {
  size_t index = 0;
  while (index < words.count && strcmp(words.items[index], word) != 0)
    index++;
  return index;
}

static uint32_t parse_number(Parser *parser, const OptionSpec *option, const char *value,
                             uint32_t most) {
  char *end = NULL;
  unsigned long long number = strtoull(value, &end, 10);
  if (isdigit((unsigned char)*value) && !*end && number >= 1 && number <= most)
    return (uint32_t)number;
  reject(parser, arena_printf(parser->arena, "write `%s 2`, for example", option->name),
         "%s takes a whole number from 1 to %u, not `%s`", option->name, most, value);
  return 1;
}

static double parse_seconds(Parser *parser, const char *value) {
  char *end = NULL;
  double seconds = strtod(value, &end);
  if ((*end && strcmp(end, "s") != 0) || !(seconds > 0 && seconds <= LARGEST_NUMBER))
    reject(parser, "write `--timeout 30` or `--timeout 0.5`, for example",
           "--timeout takes a number of seconds above 0, not `%s`", value);
  return seconds;
}

static void parse_shard(Parser *parser, const char *value) {
  char *end = NULL;
  unsigned long long part = strtoull(value, &end, 10), parts = 0;
  if (isdigit((unsigned char)*value) && *end == '/' && isdigit((unsigned char)end[1]))
    parts = strtoull(end + 1, &end, 10);
  if (*end || part < 1 || part > parts || parts > LARGEST_NUMBER)
    reject(parser, "the four parts of a search are `1/4` to `4/4`",
           "--shard takes K/N with K from 1 to N, not `%s`", value);
  parser->parsed->search.shard = (uint32_t)part - 1;
  parser->parsed->search.shards = (uint32_t)parts;
}

static size_t parse_choice(Parser *parser, const OptionSpec *option, const char *value) {
  Words choices = split_choices(parser->arena, option->choices);
  size_t index = index_of(choices, value);
  if (index < choices.count)
    return index;
  const char *all = arena_printf(parser->arena, "write `%s %s`", option->name, option->choices);
  reject(parser, suggest(parser, value, choices, all), "%s takes %s, not `%s`", option->name,
         option->choices, value);
  return 0;
}

static void set_typing(Parser *parser, Typing typing) {
  Typing *chosen = &parser->parsed->model.typing;
  if (*chosen != TYPING_DEFAULT && *chosen != typing)
    reject(parser, "keep one of them", "--typed and --untyped contradict each other");
  *chosen = typing;
}

static void set_sessions(Parser *parser, const OptionSpec *option, const char *value) {
  Arguments *parsed = parser->parsed;
  parsed->most_sessions = parsed->command == COMMAND_CHECK && strcmp(value, "max") == 0;
  parsed->model.sessions =
      parsed->most_sessions ? 1 : parse_number(parser, option, value, LARGEST_NUMBER);
}

static void apply_option(Parser *parser, const OptionSpec *option, const char *value) {
  Arguments *parsed = parser->parsed;
  size_t choice = option->choices ? parse_choice(parser, option, value) : 0;
  switch (option->id) {
    // clang-format off
  case OPTION_SESSIONS: set_sessions(parser, option, value); break;
  case OPTION_RUNS: parsed->model.runs = parse_number(parser, option, value, LARGEST_NUMBER); break;
  case OPTION_TYPED: set_typing(parser, TYPING_TYPED); break;
  case OPTION_UNTYPED: set_typing(parser, TYPING_UNTYPED); break;
  case OPTION_TYPED_MODEL: set_typing(parser, choice ? TYPING_UNTYPED : TYPING_TYPED); break;
  case OPTION_GOAL: VEC_PUSH(parser->arena, parsed->goals, value); break;
  case OPTION_FIRST: parsed->search.first = true; break;
  case OPTION_ENGINE: parsed->engine = (Engine)choice; break;
  case OPTION_TIMEOUT: parsed->timeout = parse_seconds(parser, value); break;
  case OPTION_JOBS: parsed->search.jobs = parse_number(parser, option, value, MOST_JOBS); break;
  case OPTION_SHARD: parse_shard(parser, value); break;
  case OPTION_TO: parsed->target = (Target)choice; break;
  case OPTION_CHECK: parsed->check_only = true; break;
  case OPTION_OUTPUT: parsed->output = value; break;
  case OPTION_OUTPUT_FOLDER: parsed->output_folder = value; break;
  case OPTION_STDOUT: parsed->to_stdout = true; break;
  case OPTION_SPLIT: parsed->split = true; break;
  case OPTION_QUIET: parsed->quiet = true; break;
  case OPTION_HELP: parsed->help = true; break;
  case OPTION_VERSION: parsed->version = true; break;
  case OPTION_IGNORED: break;
    // clang-format on
  case OPTION_DEPTH:
    parsed->search.depth = parse_number(parser, option, value, LARGEST_NUMBER);
    break;
  case OPTION_MEMORY:
    parsed->memory_bytes = (size_t)parse_number(parser, option, value, LARGEST_NUMBER) << 20;
    break;
  case OPTION_NO_REDUCE:
    parsed->search.reductions_off |= choice < REDUCTION_COUNT ? 1U << choice : (1U << choice) - 1;
    break;
  case OPTION_FORMAT:
    parsed->format = (Format)index_of(split_choices(parser->arena, FORMAT_NAMES), value);
    break;
  }
}

static const char *without_dashes(const char *name) {
  return name + (name[0] == '-') + (name[0] == '-' && name[1] == '-');
}

// The peers write long options with one dash or two, so both are taken.
static bool names_option(const char *name, const OptionSpec *option) {
  bool letter = option->letter && name[1] == option->letter && !name[2];
  return letter || strcmp(without_dashes(name), without_dashes(option->name)) == 0;
}

static const OptionSpec *find_option(const char *name, unsigned commands) {
  for (const OptionSpec *option = option_table; option < option_table + option_count; option++)
    if ((option->commands & commands) && names_option(name, option))
      return option;
  return NULL;
}

static void reject_option(Parser *parser, const char *name) {
  CommandId command = parser->parsed->command;
  const char *command_name = command_table[command].name;
  const char *advice = arena_printf(parser->arena, "see `hlpsl %s --help`", command_name);
  const OptionSpec *elsewhere = find_option(name, ~0U);
  Words names = {0};
  for (const OptionSpec *option = option_table; option < option_table + option_count; option++)
    if (option_applies(option, command))
      VEC_PUSH(parser->arena, names, option->name);
  if (elsewhere)
    advice = arena_printf(parser->arena, "it is an option of `%s`; see `hlpsl %s --help`",
                          command_table[__builtin_ctz(elsewhere->commands)].name, command_name);
  else
    advice = suggest(parser, name, names, advice);
  reject(parser, advice, "`%s` has no option `%s`", command_name, name);
}

static void parse_option(Parser *parser, const char *word) {
  unsigned commands = 1U << parser->parsed->command;
  size_t length = strcspn(word, "=");
  const char *name = arena_string(parser->arena, word, length);
  const char *value = word[length] ? word + length + 1 : NULL;
  const OptionSpec *option = find_option(name, commands);
  if (!option && isdigit((unsigned char)word[2])) { // -j4
    option = find_option(arena_string(parser->arena, word, 2), commands);
    value = word + 2;
  }
  if (option && option->value && !value && parser->next < parser->end)
    value = *parser->next++;
  if (!option)
    reject_option(parser, name);
  else if (option->value && (!value || !*value))
    reject(parser,
           arena_printf(parser->arena, "write `%s %s`", name,
                        option->choices ? option->choices : option->value),
           "%s needs a value", name);
  else if (!option->value && value)
    reject(parser, arena_printf(parser->arena, "write `%s`", option->name), "%s takes no value",
           option->name);
  else
    apply_option(parser, option, value ? value : "");
}

static void parse_command(Parser *parser) {
  Arguments *parsed = parser->parsed;
  Words names = {0};
  for (size_t i = 0; i < COMMAND_COUNT; i++)
    VEC_PUSH(parser->arena, names, command_table[i].name);
  const char *word = *parser->next++;
  const OptionSpec *option = word[0] == '-' && word[1] ? find_option(word, ~0U) : NULL;
  parsed->version = (option && option->id == OPTION_VERSION) || strcmp(word, "version") == 0;
  parsed->help = (option && option->id == OPTION_HELP) || strcmp(word, "help") == 0;
  if (parsed->version || (parsed->help && parser->next == parser->end))
    return;
  if (parsed->help)
    word = *parser->next++;
  parsed->command = (CommandId)index_of(names, word);
  if (parsed->command != COMMAND_COUNT)
    return;
  const char *advice = "`hlpsl --help` lists the commands";
  if (option || access(word, F_OK) == 0)
    advice = arena_printf(parser->arena, "the command comes first: `hlpsl check %s`", word);
  VEC_PUSH(parser->arena, names, "--help");
  VEC_PUSH(parser->arena, names, "--version");
  reject(parser, suggest(parser, word, names, advice), "there is no command `%s`", word);
}

static void check_combinations(Parser *parser) {
  const Arguments *parsed = parser->parsed;
  const CommandSpec *command = &command_table[parsed->command];
  const char *usage =
      arena_printf(parser->arena, "write `hlpsl %s %s`", command->name, command->operands);
  bool one_document = parsed->format == FORMAT_HTML || parsed->format == FORMAT_SVG ||
                      parsed->format == FORMAT_MERMAID;
  if (parsed->operands.count < command->fewest)
    reject(parser, usage, "`%s` needs %s", command->name,
           command->fewest > 1 ? "two files" : "a file, or `-` for standard input");
  else if (parsed->operands.count > command->most)
    reject(parser, usage, "`%s` has no use for `%s`", command->name,
           parsed->operands.items[command->most]);
  else if (parsed->operands.count > 1 && one_document)
    reject(parser, "run the command once for each file", "this format shows one file");
  else if (parsed->operands.count > 1 && parsed->command == COMMAND_FMT && parsed->output)
    reject(parser, "leave out -o to rewrite the files in place", "`fmt -o` takes one file");
  else if (parsed->target == TARGET_DIMACS && !parsed->search.depth)
    reject(parser, "add `--depth 6`, for example", "--to dimacs needs the number of steps");
  else if (parsed->most_sessions && parsed->search.shards)
    reject(parser, "give a number of sessions", "--sessions max cannot be split with --shard");
}

static Format default_format(CommandId command) {
  return command == COMMAND_DRAW    ? FORMAT_SVG
         : command == COMMAND_MERGE ? FORMAT_JSON
                                    : FORMAT_TEXT;
}

Arguments parse_arguments(Arena *arena, int count, char *const *words) {
  Arguments parsed = {.command = COMMAND_COUNT};
  Parser parser = {arena, &parsed, words + 1, words + count};
  if (count && strcmp(basename(words[0]), command_table[COMMAND_HLPSL2IF].name) == 0)
    parsed.command = COMMAND_HLPSL2IF;
  else if (count > 1)
    parse_command(&parser);
  if (parsed.command == COMMAND_COUNT)
    return parsed;
  parsed.format = default_format(parsed.command);
  for (bool options = true; parser.next < parser.end;) {
    const char *word = *parser.next++;
    if (options && strcmp(word, "--") == 0)
      options = false;
    else if (options && word[0] == '-' && word[1])
      parse_option(&parser, word);
    else
      VEC_PUSH(arena, parsed.operands, word);
  }
  if (!parsed.help && !parsed.version)
    check_combinations(&parser);
  return parsed;
}
