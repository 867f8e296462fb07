// Each shell completes commands, options, their choices and files, for hlpsl and for hlpsl2if.
#include "cli/manual/manual.h"

#include <string.h>

// Each line of the list starts with a protocol's name.
#define LIST_LIBRARY "hlpsl library 2>/dev/null | cut -d ' ' -f 1"

static bool takes(const OptionSpec *option, const char *value) {
  return option->value && strcmp(option->value, value) == 0;
}

static bool takes_files(CommandId command) {
  return command_table[command].most && command != COMMAND_LIBRARY;
}

static const char *choices_of(Arena *arena, const OptionSpec *option) {
  char *words = arena_printf(arena, "%s", option->choices);
  for (char *bar = words; (bar = strchr(bar, '|'));)
    *bar = ' ';
  return words;
}

// For use between single quotes. `special` lists what needs a backslash there.
static const char *quoted(Arena *arena, const char *text, const char *special) {
  Text out = {.arena = arena};
  for (; *text; text++) {
    if (*text == '\'')
      text_add(&out, "'\\''");
    else if (*text != '`')
      text_printf(&out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
  }
  return text_string(&out);
}

static void add_bash_value(Text *out, const CommandSpec *spec, const OptionSpec *option) {
  text_printf(out, "    '%s %s'", spec->name, option->name);
  if (option->letter)
    text_printf(out, " | '%s -%c'", spec->name, option->letter);
  if (option->choices)
    text_printf(out, ") words='%s' ;;\n", choices_of(out->arena, option));
  else if (takes(option, "FILE") || takes(option, "DIR"))
    text_printf(out, ") paths=%s ;;\n", takes(option, "DIR") ? "-d" : "-f");
  else
    text_add(out, ") ;;\n");
}

static void add_bash_command(Text *out, CommandId command) {
  const CommandSpec *spec = &command_table[command];
  EACH_OPTION(option, command) {
    if (option->value)
      add_bash_value(out, spec, option);
  }
  text_printf(out, "    '%s '*)\n      if [[ $word == -* ]]; then words='", spec->name);
  EACH_OPTION(option, command) {
    if (!option->borrowed)
      text_printf(out, "%s ", option->name);
  }
  text_printf(out, "'\n      %sfi ;;\n",
              takes_files(command)         ? "else paths=-f; "
              : command == COMMAND_LIBRARY ? "else words=$(" LIST_LIBRARY "); "
                                           : "");
}

void write_bash_completion(Text *out) {
  text_add(out, "# shellcheck shell=bash\n"
                "_hlpsl() {\n"
                "  local word=$2 previous=$3 command='' words='' paths=''\n"
                "  if [[ ${1##*/} == hlpsl2if ]]; then command=hlpsl2if\n"
                "  elif ((COMP_CWORD > 1)); then command=${COMP_WORDS[1]}; fi\n"
                "  if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi\n"
                "  case \"$command $previous\" in\n"
                "    ' '*) words='--help --version");
  for (CommandId command = 0; command < COMMAND_COUNT; command++)
    text_printf(out, " %s", command_table[command].name);
  text_add(out, "' ;;\n");
  for (CommandId command = 0; command < COMMAND_COUNT; command++)
    add_bash_command(out, command);
  text_add(out, "  esac\n"
                "  if [[ $paths ]]; then\n"
                "    compopt -o filenames 2>/dev/null\n"
                "    mapfile -t COMPREPLY < <(compgen \"$paths\" -- \"$word\")\n"
                "  else\n"
                "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                "  fi\n"
                "}\n"
                "complete -F _hlpsl hlpsl hlpsl2if\n");
}

static void add_zsh_option(Text *out, const OptionSpec *option, const char *name) {
  bool joins = option->value && name[1] == '-';
  text_printf(out, " \\\n      '*%s%s[%s]", name, joins ? "=" : "",
              quoted(out->arena, option->help, "[]"));
  if (option->choices)
    text_printf(out, ":%s:(%s)", option->value, choices_of(out->arena, option));
  else if (option->value)
    text_printf(out, ":%s:%s", option->value,
                takes(option, "FILE")  ? "_files"
                : takes(option, "DIR") ? "_files -/"
                                       : " ");
  text_char(out, '\'');
}

static void add_zsh_command(Text *out, CommandId command) {
  text_printf(out, "  %s)\n    _arguments", command_table[command].name);
  EACH_OPTION(option, command) {
    if (!option->borrowed)
      add_zsh_option(out, option, option->name);
    if (option->letter)
      add_zsh_option(out, option, arena_printf(out->arena, "-%c", option->letter));
  }
  if (takes_files(command))
    text_add(out, " \\\n      '*:file:_files'");
  if (command == COMMAND_LIBRARY)
    text_add(out, " \\\n      \":protocol:($(" LIST_LIBRARY "))\"");
  text_add(out, " ;;\n");
}

void write_zsh_completion(Text *out) {
  text_add(out, "#compdef hlpsl hlpsl2if\n"
                "if [[ $service == hlpsl ]]; then\n"
                "  if ((CURRENT == 2)); then\n"
                "    local -a subcommands=(\n");
  for (const CommandSpec *spec = command_table; spec < command_table + COMMAND_COUNT; spec++)
    text_printf(out, "      '%s:%s'\n", spec->name, quoted(out->arena, spec->summary, ""));
  text_add(out, "    )\n"
                "    _describe command subcommands\n"
                "    return\n"
                "  fi\n"
                "  shift words\n"
                "  ((CURRENT--))\n"
                "fi\n"
                "case ${words[1]:t} in\n");
  for (CommandId command = 0; command < COMMAND_COUNT; command++)
    add_zsh_command(out, command);
  text_add(out, "esac\n");
}

static void add_fish_options(Text *out, CommandId command, const char *start) {
  EACH_OPTION(option, command) {
    if (option->borrowed)
      continue;
    text_printf(out, "%s -l %s", start, option->name + strlen("--"));
    if (option->letter)
      text_printf(out, " -s %c", option->letter);
    if (option->choices)
      text_printf(out, " -x -a '%s'", choices_of(out->arena, option));
    else if (option->value)
      text_add(out, takes(option, "FILE") || takes(option, "DIR") ? " -r -F" : " -x");
    text_printf(out, " -d '%s'\n", quoted(out->arena, option->help, ""));
  }
}

void write_fish_completion(Text *out) {
  text_add(out, "function __hlpsl_library\n  " LIST_LIBRARY "\nend\n"
                "complete -c hlpsl -f\n");
  for (CommandId command = 0; command < COMMAND_COUNT; command++) {
    const CommandSpec *spec = &command_table[command];
    const char *start = arena_printf(
        out->arena, "complete -c hlpsl -n '__fish_seen_subcommand_from %s'", spec->name);
    text_printf(out, "complete -c hlpsl -n __fish_use_subcommand -a %s -d '%s'\n", spec->name,
                quoted(out->arena, spec->summary, ""));
    if (spec->most)
      text_printf(out, "%s %s\n", start, takes_files(command) ? "-F" : "-a '(__hlpsl_library)'");
    add_fish_options(out, command, start);
  }
  add_fish_options(out, COMMAND_HLPSL2IF, "complete -c hlpsl2if");
}
