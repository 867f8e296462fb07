// How a message differs from the pattern that should receive it.
#pragma once

#include "checker/ground/honest/network.h"

typedef struct Mismatch {
  int likeness; // parts that agree, less those that do not
  Term pattern, message;
  Term expected, sent; // the first parts that differ; NO_TERM if only the whole fails
  uint32_t *path;      // the arguments that lead there
  size_t path_length;
} Mismatch;

Mismatch mismatch_of(Network *network, Match match, Term pattern, Term message);

// The start of a term, for use in a sentence.
const char *part_string(Network *network, Term pattern);

// The two terms, one above the other, each with its differing part underlined.
const char *mismatch_detail(Network *network, const Mismatch *mismatch);
