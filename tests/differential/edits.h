// Changes to the text of a protocol. Each returns a new string in the arena.
#pragma once

#include "base/text.h"
#include "base/vec.h"
#include "tests/differential/random.h"

// A word or one other character, with the white space after it.
typedef struct Piece {
  const char *start;
  size_t length, with_space;
} Piece;

typedef VEC(Piece) Pieces;

Pieces split_text(Arena *arena, const char *text);

// Replaces, swaps or drops a name in the messages of an Alice&Bob file. The result may not load.
const char *mutate_text(Arena *arena, const char *text, Random *random);

// Renames each identifier that ends in a digit, so that their alphabetical order is reversed.
const char *rename_text(Arena *arena, const char *text);

// Reverses the declarations, the lines of knowledge and the sessions of a generated Alice&Bob file.
const char *reorder_text(Arena *arena, const char *text);

// Deletes pieces for as long as the text goes on to fail.
typedef bool StillFails(const char *text, void *context);
const char *shrink_text(Arena *arena, const char *text, StillFails *still_fails, void *context);
