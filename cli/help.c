#include "cli/arguments.h"

static void write_option(Text *out, const OptionSpec *option) {
  Text form = {.arena = out->arena};
  if (option->letter)
    text_printf(&form, "-%c, ", option->letter);
  text_add(&form, option->name);
  if (option->value)
    text_printf(&form, " %s", option->value);
  text_printf(out, "  %-21s %s\n", text_string(&form), option->help);
  if (option->choices)
    text_printf(out, "%26sone of %s\n", "", option->choices);
  if (option->fallback)
    text_printf(out, "%26sdefault: %s\n", "", option->fallback);
}

static void write_options(Text *out, CommandId command, bool borrowed, const char *title) {
  for (const OptionSpec *option = option_table; option < option_table + option_count; option++)
    if (option_applies(option, command) && option->borrowed == borrowed) {
      text_add(out, title);
      title = "";
      write_option(out, option);
    }
}

// The options that `check` lacks, so that the overview names them all.
static void write_other_options(Text *out) {
  text_add(out, "\nOptions of other commands:\n");
  for (const OptionSpec *option = option_table; option < option_table + option_count; option++)
    if (!option_applies(option, COMMAND_CHECK) && !option->borrowed &&
        option->id != OPTION_SESSIONS && option->id != OPTION_FORMAT)
      text_printf(out, "  %s %s%s%s\n", command_table[__builtin_ctz(option->commands)].name,
                  option->name, option->value ? " " : "",
                  option->choices ? option->choices
                  : option->value ? option->value
                                  : "");
}

static void write_overview(Text *out) {
  text_add(out, "Finds attacks on security protocols written in Alice&Bob HLPSL, CAS+, AnB,\n"
                "role-based HLPSL or IF.\n\n"
                "Usage: hlpsl COMMAND [OPTION...] [FILE...]\n\nCommands:\n");
  for (const CommandSpec *command = command_table; command < command_table + COMMAND_COUNT;
       command++)
    text_printf(out, "  %-24s %s\n",
                arena_printf(out->arena, "%s %s", command->name, command->operands),
                command->summary);
  write_options(out, COMMAND_CHECK, false, "\nOptions of check:\n");
  write_options(out, COMMAND_CHECK, true, "\nOther tools' spellings:\n");
  write_other_options(out);
  text_add(out, "\n`hlpsl COMMAND --help` explains a command, and `-` is standard input. To see a\n"
                "first attack:\n\n"
                "  hlpsl library nspk | hlpsl check -\n");
}

void write_help(Text *out, CommandId command) {
  if (command == COMMAND_COUNT) {
    write_overview(out);
  } else {
    const CommandSpec *spec = &command_table[command];
    text_printf(out, "%s.\n\nUsage: %s%s [OPTION...]%s%s\n", spec->summary,
                command == COMMAND_HLPSL2IF ? "" : "hlpsl ", spec->name, *spec->operands ? " " : "",
                spec->operands);
    write_options(out, command, false, "\nOptions:\n");
    write_options(out, command, true, "\nOther tools' spellings:\n");
  }
  if (command == COMMAND_COUNT || command == COMMAND_CHECK)
    text_add(out, "\nExit codes: 0 safe, 1 attack, 2 error, 3 unknown or vacuous, 4 fault of the "
                  "tool.\n");
}
