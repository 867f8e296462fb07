// From the solver's model to an ordinary trace.
#pragma once

#include "checker/sat/encoding.h"

// `plan` is what fluents_read_plan gave for an attack. The trace lives in the problem's arena.
Trace decode_trace(const Encoding *encoding, const FluentVec *plan);
