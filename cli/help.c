#include "cli/arguments.h"

static void write_overview(Text *out) {
  text_add(out, "Finds attacks on security protocols written in Alice&Bob HLPSL, CAS+, AnB,\n"
                "role-based HLPSL or IF.\n\n"
                "Usage: hlpsl COMMAND [OPTION...] [FILE...]\n\nCommands:\n");
  for (const CommandSpec *command = command_table; command < command_table + COMMAND_COUNT;
       command++)
    text_printf(out, "  %-24s %s\n",
                arena_printf(out->arena, "%s %s", command->name, command->operands),
                command->summary);
  text_add(out, "\n`hlpsl COMMAND --help` lists a command's options, and `hlpsl --version` prints\n"
                "the version. `-` is standard input. To see a first attack:\n\n"
                "  hlpsl library nspk | hlpsl check -\n");
}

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
