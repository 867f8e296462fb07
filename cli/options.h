// The one table of commands and options. The parser, --help, the manual page and the shell
// completions all read it.
#pragma once

#include "base/vec.h"

#include <stdbool.h>

// X(identifier, name, operands, fewest, most, summary)
#define COMMANDS(X)                                                                                \
  X(CHECK, check, "FILE...", 1, MANY, "Search for attacks, and give each goal a verdict")          \
  X(COMPILE, compile, "FILE", 1, 1, "Translate a protocol to IF, or to a SAT formula")             \
  X(LINT, lint, "FILE...", 1, MANY, "Report mistakes, with no search for attacks")                 \
  X(REPLAY, replay, "FILE REPORT.json", 2, 2, "Confirm that a saved report's attacks work")        \
  X(MERGE, merge, "REPORT.json...", 1, MANY, "Join the reports of a search split with --shard")    \
  X(DRAW, draw, "FILE", 1, 1, "Draw the intended run as a sequence chart")                         \
  X(FMT, fmt, "FILE...", 1, MANY, "Rewrite files in the canonical layout")                         \
  X(LIBRARY, library, "[NAME]", 0, 1, "Show the protocol library, or one entry's source")          \
  X(LSP, lsp, "", 0, 0, "Serve an editor, as its language server")                                 \
  X(HLPSL2IF, hlpsl2if, "FILE", 1, 1, "Translate like AVISPA's program of that name")

typedef enum CommandId {
#define X(identifier, name, operands, fewest, most, summary) COMMAND_##identifier,
  COMMANDS(X)
#undef X
      COMMAND_COUNT
} CommandId;

typedef struct CommandSpec {
  const char *name;
  const char *operands;
  size_t fewest, most; // operands
  const char *summary;
} CommandSpec;

#define ENGINE_NAMES "lazy|explicit|sat"
#define FORMAT_NAMES "text|json|avispa|html|svg|mermaid|sarif"

typedef enum OptionId {
  OPTION_SESSIONS,
  OPTION_RUNS,
  OPTION_TYPED,
  OPTION_UNTYPED,
  OPTION_TYPED_MODEL,
  OPTION_GOAL,
  OPTION_FIRST,
  OPTION_ENGINE,
  OPTION_DEPTH,
  OPTION_TIMEOUT,
  OPTION_MEMORY,
  OPTION_JOBS,
  OPTION_NO_REDUCE,
  OPTION_SHARD,
  OPTION_FORMAT,
  OPTION_TO,
  OPTION_CHECK,
  OPTION_OUTPUT,
  OPTION_OUTPUT_FOLDER,
  OPTION_STDOUT,
  OPTION_SPLIT,
  OPTION_QUIET,
  OPTION_IGNORED,
  OPTION_HELP,
  OPTION_VERSION,
} OptionId;

// An option whose choices or meaning depend on the command has a row for each.
typedef struct OptionSpec {
  OptionId id;
  unsigned commands; // bit (1 << CommandId) for each that takes it
  const char *name;  // with its dashes
  const char *value; // "N", or NULL for a flag; "FILE" and "DIR" are paths
  const char *help;
  const char *choices;  // "lazy|explicit|sat", or NULL
  const char *fallback; // the default, in words, or NULL
  char letter;          // of the short form, or 0
  bool borrowed;        // another tool's spelling
} OptionSpec;

extern const CommandSpec command_table[COMMAND_COUNT];
extern const OptionSpec option_table[];
extern const size_t option_count;

static inline bool option_applies(const OptionSpec *option, CommandId command) {
  return option->commands & (1U << command);
}

typedef VEC(const char *) Words;

// The parts of "lazy|explicit|sat".
Words split_choices(Arena *arena, const char *choices);
