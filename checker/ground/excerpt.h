// Terms for use in a sentence. A term may be far larger written out than it is in memory.
#pragma once

#include "base/notation.h"

// `term`, with "..." in place of the parts after the first `max_parts`.
Term term_abridged(Terms *terms, Term term, uint32_t max_parts);
const char *term_excerpt(Terms *terms, Term term, Notation notation);
