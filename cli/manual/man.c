#include "cli/manual/manual.h"

#include "checker/engine.h"

static const char DESCRIPTION[] =
    ".SH DESCRIPTION\n"
    ".B hlpsl\n"
    "searches a security protocol for attacks by an intruder who controls the network.\n"
    "It reads Alice&Bob HLPSL (with CAS+), AnB, role-based HLPSL and IF,\n"
    "and tells them apart by their content.\n"
    "A \\fIFILE\\fR of \\fB\\-\\fR is standard input.\n"
    "Only the result is written to standard output; all else goes to standard error.\n";

static const char CLOSING_SECTIONS[] =
    ".SH EXIT STATUS\n"
    "Where files differ, 4 outranks 2, then come 1, 3 and 0.\n"
    ".TP\n.B 0\n"
    "Success. For \\fBcheck\\fR, every goal is \\fBsafe\\fR within the printed bounds.\n"
    ".TP\n.B 1\n"
    "A goal has an \\fBattack\\fR, which replay confirmed;\n"
    "or \\fBfmt \\-\\-check\\fR would change a file.\n"
    ".TP\n.B 2\n"
    "Bad input or usage, output that cannot be written, or a report that \\fBreplay\\fR rejects.\n"
    ".TP\n.B 3\n"
    "A goal is \\fBunknown\\fR: the search could not finish.\n"
    "Or it is \\fBvacuous\\fR: no run with honest partners puts it to the test.\n"
    ".TP\n.B 4\n"
    "A fault of the program itself.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B NO_COLOR\n"
    "Turns off the colour that a terminal otherwise gets.\n"
    ".SH EXAMPLES\n"
    "Find Lowe's attack on the Needham-Schroeder protocol:\n"
    ".PP\n.RS\n.EX\n"
    "hlpsl library nspk > nspk.hlpsl\n"
    "hlpsl check nspk.hlpsl\n"
    ".EE\n.RE\n.PP\n"
    "Draw it, and get a second opinion:\n"
    ".PP\n.RS\n.EX\n"
    "hlpsl check \\-\\-format html \\-o attack.html nspk.hlpsl\n"
    "hlpsl check \\-\\-engine sat \\-\\-typed nspk.hlpsl\n"
    ".EE\n.RE\n";

// Dashes become those that one can type, and `code` becomes bold.
static void add_roff(Text *out, const char *text) {
  for (bool bold = false; *text; text++) {
    if (*text == '`') {
      bold = !bold;
      text_add(out, bold ? "\\fB" : "\\fR");
    } else if (*text == '-' || *text == '\\') {
      text_add(out, *text == '-' ? "\\-" : "\\e");
    } else {
      text_char(out, *text);
    }
  }
}

static void add_sentence(Text *out, const char *opening, const char *text) {
  text_printf(out, "\\&%s", opening);
  add_roff(out, text);
  text_add(out, ".\n");
}

static void add_option(Text *out, const OptionSpec *option) {
  text_add(out, ".TP\n");
  if (option->letter)
    text_printf(out, "\\fB\\-%c\\fR, ", option->letter);
  add_roff(out, arena_printf(out->arena, "`%s`", option->name));
  if (option->value)
    text_printf(out, " \\fI%s\\fR", option->value);
  text_char(out, '\n');
  add_sentence(out, "", option->help);
  if (option->choices) {
    Text list = {.arena = out->arena};
    for (const char *at = option->choices; *at; at++)
      text_bytes(&list, *at == '|' ? "`, `" : at, *at == '|' ? 4 : 1);
    add_sentence(out, "One of ", arena_printf(out->arena, "`%s`", text_string(&list)));
  }
  if (option->fallback)
    add_sentence(out, "Default: ", option->fallback);
}

static bool is_common(const OptionSpec *option) {
  return option->commands == (1U << COMMAND_COUNT) - 1;
}

static void add_command(Text *out, CommandId command) {
  const CommandSpec *spec = &command_table[command];
  text_printf(out, ".SS \"%s %s\"\n", spec->name, spec->operands);
  add_sentence(out, "", spec->summary);
  EACH_OPTION(option, command) {
    if (!is_common(option))
      add_option(out, option);
  }
}

static void add_reductions(Text *out) {
  text_add(out, ".SH REDUCTIONS\nThe names for \\fB\\-\\-no\\-reduce\\fR.\n");
#define X(identifier, name, help) text_add(out, ".TP\n.B " name "\n" help "\n");
  REDUCTIONS(X)
#undef X
}

void write_man_page(Text *out) {
  text_add(out, ".TH HLPSL 1 \"\" \"hlpsl " HLPSL_VERSION "\" \"User Commands\"\n"
                ".nh\n.ad l\n"
                ".SH NAME\n"
                "hlpsl, hlpsl2if \\- find attacks on security protocols\n"
                ".SH SYNOPSIS\n.nf\n");
  for (const CommandSpec *spec = command_table; spec < command_table + COMMAND_COUNT; spec++)
    text_printf(out, "\\fBhlpsl %s\\fR [\\fIOPTION\\fR]... \\fI%s\\fR\n", spec->name,
                spec->operands);
  text_add(out, ".fi\n");
  text_add(out, DESCRIPTION);
  text_add(out, ".SH OPTIONS\nEvery command takes these.\n");
  for (size_t i = 0; i < option_count; i++)
    if (is_common(&option_table[i]))
      add_option(out, &option_table[i]);
  text_add(out, ".SH COMMANDS\n");
  for (CommandId command = 0; command < COMMAND_COUNT; command++)
    add_command(out, command);
  add_reductions(out);
  text_add(out, CLOSING_SECTIONS);
}
