// What the libFuzzer targets share. Each NAME_fuzzer.c is one program; a crash, a leak, a hang or a
// failed assertion is a finding.
#pragma once

#include "cli/report/report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef bool Loader(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline);

// Takes bytes through one front end, whatever they look like: decoding, parsing, lowering, the
// diagnostics and the formatter. What loads is printed as IF, which must load in turn.
int fuzz_front_end(Notation notation, Loader *load, const uint8_t *data, size_t size);

// Options that vary with the input, and take no bytes from it.
ModelOptions fuzz_options(size_t size);
