// Better words for the syntax errors that people make most, often habits from the other notation.
#pragma once

#include "grammars/scanner.h"

// For Syntax.explain.
int alicebob_explain(const SyntaxError *error);
int anb_explain(const SyntaxError *error);
