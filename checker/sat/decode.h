// From the solver's model to an ordinary trace.
#pragma once

#include "checker/sat/encoding.h"

// `plan` is what fluents_read_plan gave for an attack. The trace lives in the problem's arena.
Trace decode_trace(const Encoding *encoding, const FluentVec *plan);

// A step of a plan has room for many actions, so a trace may hold some that it can do without. This
// drops those, and returns whether the trace replays at all.
bool trim_trace(Work *work, size_t goal, Trace *trace);
