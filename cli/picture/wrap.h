// Text measured and broken for a fixed-width font.
#pragma once

#include "base/vec.h"

typedef VEC(const char *) Lines;

// In cells. An upper bound: a character beyond Latin and its neighbours counts as two.
size_t widest_line(Lines lines);

// Lines of at most `cells` cells, with control characters made visible. Prose breaks between words,
// and a term between its outermost parts. An empty string has no line.
Lines wrap_text(Arena *arena, const char *string, size_t cells);
