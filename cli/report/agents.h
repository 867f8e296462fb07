// An engine gives each open choice of an agent a value of its own, so its attacks have more agents
// than they need: a talks to b, yet takes the answer to come from b2.
#pragma once

#include "checker/ground/replay.h"

// Makes one agent of two who play the same role and never meet in a run, wherever replay still
// confirms the attack. `replay` is that of `trace`, before and after.
void unite_agents(const IfProblem *problem, size_t goal, Trace *trace, Replay *replay);
