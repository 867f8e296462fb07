// An IF problem as text, for a person, for `hlpsl check` and for other checkers.
//
// What IF cannot say travels in `%@` comments, so reading the text gives the problem back, and
// printing that gives the same text.
#pragma once

#include "ifgen/problem.h"

typedef enum IfFlavour {
  IF_FLAVOUR_AVISPA, // for CL-AtSe and OFMC 2006
  IF_FLAVOUR_OFMC,   // for OFMC 2024
} IfFlavour;

// Adds a warning to the problem's unit for each reason why the other checkers' verdict may differ.
// Returns false after an error: the text would be too large to read back.
bool if_print(Text *out, const IfProblem *problem, IfFlavour flavour);
