// Terms for use in a sentence. A term may be far larger written out than it is in memory.
#pragma once

#include "base/notation.h"

// `term`, with "..." in place of the parts beyond a few dozen.
Term term_abridged(Terms *terms, Term term);
const char *term_excerpt(Terms *terms, Term term, Notation notation);
