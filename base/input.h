// From the bytes of a file, as people really save it, to the text that the lexers read.
//
// There are two steps. input_decode settles the encoding and the line ends. input_simplify then
// replaces odd spaces and typeset symbols outside comments with their ASCII forms. Both keep every
// line where it was, but the second can move columns: spans refer to `unit->source`, and
// input_original_offset leads back to what the user sees.
#pragma once

#include "base/notation.h"
#include "base/unit.h"

// From `simple` on, and up to the next shift, the two texts run in step.
typedef struct InputShift {
  uint32_t simple, original;
} InputShift;

typedef struct Input {
  Source original; // UTF-8 with `\n` line ends and no byte-order mark; otherwise as written
  VEC(InputShift) shifts;
} Input;

// Fills `input->original` and `unit->source` with one text. Returns false, after an error, for
// bytes that are too many, blank or not text.
bool input_decode(Input *input, Unit *unit, const char *name, const char *bytes, size_t length);

// Rewrites `unit->source`, with a warning for each kind of typeset symbol. The notation tells what
// starts a comment.
void input_simplify(Input *input, Unit *unit, Notation notation);

// Between offsets in `unit->source` and offsets in `input->original`.
uint32_t input_original_offset(const Input *input, uint32_t simple);
uint32_t input_simple_offset(const Input *input, uint32_t original);

// The line and column, as the user sees them, of an offset in `unit->source`.
Position input_position(const Input *input, uint32_t simple);
