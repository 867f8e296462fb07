// The manual page and the shell completions, written from the options table. A small program of its
// own makes them at build time; none of this is linked into hlpsl.
#pragma once

#include "base/text.h"
#include "cli/options.h"

void write_man_page(Text *out);
void write_bash_completion(Text *out);
void write_zsh_completion(Text *out);
void write_fish_completion(Text *out);

// Declares `option`, each row of the table that a command takes.
#define EACH_OPTION(option, command)                                                               \
  for (const OptionSpec *(option) = option_table; (option) < option_table + option_count;          \
       (option)++)                                                                                 \
    if (option_applies(option, command))
