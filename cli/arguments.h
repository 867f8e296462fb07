// A command line, parsed against the options table.
#pragma once

#include "checker/check.h"
#include "cli/options.h"
#include "ifgen/load.h"

// In the order of FORMAT_NAMES.
typedef enum Format {
  FORMAT_TEXT,
  FORMAT_JSON,
  FORMAT_AVISPA,
  FORMAT_HTML,
  FORMAT_SVG,
  FORMAT_MERMAID,
  FORMAT_SARIF,
} Format;

typedef enum Target { TARGET_IF, TARGET_OFMC, TARGET_DIMACS } Target;

typedef struct Arguments {
  CommandId command; // COMMAND_COUNT when there is none
  Words operands;
  bool help, version;
  ModelOptions model;
  bool most_sessions; // --sessions max
  Words goals;
  Engine engine;
  SearchOptions search;
  double timeout;
  size_t memory_bytes;
  Format format;
  Target target;
  const char *output, *output_folder;
  bool check_only, to_stdout, split, quiet;
  const char *error, *advice; // what is wrong with the command line, and what to write instead
} Arguments;

Arguments parse_arguments(Arena *arena, int count, char *const *words);

// The help of a command, or of the program for COMMAND_COUNT.
void write_help(Text *out, CommandId command);
