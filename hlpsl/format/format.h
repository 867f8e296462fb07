// The canonical layout of the three source notations.
//
// The formatter works on tokens, once the real parser has accepted them. It writes every token and
// comment as it stands and in the same order, and chooses only the white space between them. So it
// cannot change what a file means.
#pragma once

#include "base/notation.h"
#include "base/unit.h"

// Appends `unit->source` in the canonical layout. Returns false, after an error diagnostic, for a
// syntax error or for IF.
bool format_source(Unit *unit, Notation notation, Text *out);
