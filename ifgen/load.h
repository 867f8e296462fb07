// From source text to an IF problem, in any notation.
#pragma once

#include "hlpsl/outline.h"
#include "ifgen/problem.h"

typedef enum Typing { TYPING_DEFAULT, TYPING_TYPED, TYPING_UNTYPED } Typing;

// What the user asked for. Zero leaves the choice to the file, and then to its notation.
typedef struct ModelOptions {
  uint32_t sessions;
  uint32_t runs;
  Typing typing;
} ModelOptions;

// Each of these reads `unit->source`, adds diagnostics, and fills `problem`, and `outline` unless
// it is NULL. They return false after an error; `problem` then has only its unit and notations, and
// its protocol's name where that was read.
bool load_problem(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);
bool load_alicebob(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);
bool load_anb(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);
bool load_roles(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);
bool load_if(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);

Notation detect_notation(const Source *source);
