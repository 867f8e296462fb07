#include "cli/options.h"

#include "checker/engine.h"

#include <string.h>

#define MANY SIZE_MAX

const CommandSpec command_table[COMMAND_COUNT] = {
#define X(identifier, name, operands, fewest, most, summary)                                       \
  {#name, operands, fewest, most, summary},
    COMMANDS(X)
#undef X
};

enum {
#define X(identifier, name, operands, fewest, most, summary) identifier = 1 << COMMAND_##identifier,
  COMMANDS(X)
#undef X
      EVERY = (1 << COMMAND_COUNT) - 1,
  MODEL = CHECK | COMPILE | LINT,
  WRITERS = EVERY & ~(LSP | HLPSL2IF),
};

#define REDUCTION_CHOICE(identifier, name, help) name "|"

const OptionSpec option_table[] = {
    {OPTION_SESSIONS, CHECK, "--sessions", "N",
     "Search N symbolic sessions; `max` tries 1, 2, 3... until --timeout",
     .fallback = "the file's instances, else 2"},
    {OPTION_SESSIONS, COMPILE | LINT, "--sessions", "N", "Model N symbolic sessions",
     .fallback = "the file's instances, else 2"},
    {OPTION_RUNS, MODEL, "--runs", "N",
     "Let a role instance run, or a loop's transition fire, N times in all", .fallback = "2"},
    {OPTION_TYPED, MODEL, "--typed", .help = "Let variables take only values of their type",
     .fallback = "for all notations but Alice&Bob HLPSL"},
    {OPTION_UNTYPED, MODEL, "--untyped", .help = "Let variables take any value: finds type flaws"},
    {OPTION_GOAL, CHECK | COMPILE, "--goal", "NAME",
     "Take only this goal, by name or number; may repeat", .fallback = "all"},
    {OPTION_FIRST, CHECK, "--first", .help = "Stop at the first attack"},
    {OPTION_ENGINE, CHECK, "--engine", "NAME", "Choose the back end", ENGINE_NAMES,
     .fallback = "lazy"},
    {OPTION_DEPTH, CHECK | COMPILE, "--depth", "N", .help = "Try runs of at most N steps"},
    {OPTION_TIMEOUT, MODEL, "--timeout", "SECONDS", .help = "Give up on a file after this long"},
    {OPTION_MEMORY, CHECK | COMPILE, "--memory", "MB", .help = "Give up at this much memory"},
    {OPTION_JOBS, CHECK, "--jobs", "N", "Search on N threads", .fallback = "the cores available",
     .letter = 'j'},
    {OPTION_NO_REDUCE, CHECK, "--no-reduce", "NAME", "Switch a search reduction off; may repeat",
     .choices = REDUCTIONS(REDUCTION_CHOICE) "all"},
    {OPTION_SHARD, CHECK, "--shard", "K/N",
     .help = "Search only part K of N; `hlpsl merge` joins the JSON reports"},
    {OPTION_FORMAT, CHECK, "--format", "FORM", "Choose the form of the report", FORMAT_NAMES,
     .fallback = "text"},
    {OPTION_FORMAT, LINT, "--format", "FORM", "Choose the form of the report", "text|json|sarif",
     .fallback = "text"},
    {OPTION_FORMAT, MERGE, "--format", "FORM", "Choose the form of the report", "json|text",
     .fallback = "json"},
    {OPTION_FORMAT, DRAW, "--format", "FORM", "Choose the form of the chart", "svg|mermaid",
     .fallback = "svg"},
    {OPTION_TO, COMPILE, "--to", "TARGET",
     "Write AVISPA's IF, OFMC 2024's IF, or the formula for --depth steps", "if|ofmc|dimacs",
     .fallback = "if"},
    {OPTION_CHECK, FMT, "--check", .help = "Change nothing; list the files that would change"},
    {OPTION_OUTPUT, WRITERS, "--output", "FILE", "Write to FILE, which is replaced only when done",
     .letter = 'o'},
    {OPTION_STDOUT, HLPSL2IF, "--stdout", .help = "Write to standard output"},
    {OPTION_OUTPUT_FOLDER, HLPSL2IF, "--output", "DIR", "Write the .if file into DIR",
     .fallback = "beside the input"},
    {OPTION_SPLIT, HLPSL2IF, "--split", .help = "Write one file for each goal"},
    {OPTION_QUIET, MODEL | DRAW | HLPSL2IF, "--quiet", .help = "Print no warnings and no notes",
     .letter = 'q'},
    {OPTION_HELP, EVERY, "--help", .help = "Print this help", .letter = 'h'},
    {OPTION_VERSION, EVERY, "--version", .help = "Print the version"},
    {OPTION_SESSIONS, MODEL, "--numSess", "N", "OFMC's name for --sessions", .borrowed = true},
    {OPTION_TYPED_MODEL, MODEL, "--typed_model", "ANSWER", "OFMC's --typed or --untyped", "yes|no",
     .borrowed = true},
    {OPTION_UNTYPED, MODEL, "-notype", .help = "CL-AtSe's name for --untyped", .borrowed = true},
    {OPTION_RUNS, MODEL, "-nb", "N", "CL-AtSe's name for --runs", .borrowed = true},
    {OPTION_QUIET, MODEL | HLPSL2IF, "--nowarnings", .help = "AVISPA's name for --quiet",
     .borrowed = true},
    {OPTION_IGNORED, HLPSL2IF, "--all", .help = "Has no effect: every section is written",
     .borrowed = true},
    {OPTION_IGNORED, LSP, "--stdio", .help = "Has no effect; some editors pass it",
     .borrowed = true},
};

const size_t option_count = COUNT_OF(option_table);

Words split_choices(Arena *arena, const char *choices) {
  Words words = {0};
  while (*choices) {
    size_t length = strcspn(choices, "|");
    VEC_PUSH(arena, words, arena_string(arena, choices, length));
    choices += length + (choices[length] == '|');
  }
  return words;
}
