// The annotations of IF text: comments that start with `%@`, and carry what IF itself cannot say.
// docs/if.md lists them. The reader and the printer share these spellings.
#pragma once

#include "ifgen/problem.h"

enum { IF_NOTES_VERSION = 1 };

#define IF_VIOLATION_NAMES                                                                         \
  {                                                                                                \
    [IF_VIOLATES_OTHER] = "other", [IF_VIOLATES_SECRECY] = "secrecy",                              \
    [IF_VIOLATES_AGREEMENT] = "agreement", [IF_VIOLATES_FRESHNESS] = "freshness",                  \
    [IF_VIOLATES_CORRESPONDENCE] = "correspondence", [IF_VIOLATES_GUESSING] = "guessing",          \
    [IF_VIOLATES_FORWARD_SECRECY] = "forward_secrecy", [IF_VIOLATES_AWARENESS] = "awareness",      \
  }

#define IF_TRANSFER_NAMES                                                                          \
  { [IF_NETWORK] = "network", [IF_SILENT] = "silent", [IF_LEAK] = "leak" }
