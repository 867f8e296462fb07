// A source file as an HTML list, a line an item, with its comments, keywords and arrows marked.
#pragma once

#include "base/notation.h"
#include "base/source.h"

void listing_write(Text *out, const Source *source, Notation notation);
