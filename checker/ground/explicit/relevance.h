// Which of a rule's variables no run depends on.
//
// A value is idle when the instance only keeps it in its state fact and sends it in the clear: no
// later step compares it, encrypts it or puts it in an event. If the intruder supplied such a
// value, he learns nothing from it and any other would do, so the search tries just one. This is
// what lets it say `safe` of a protocol that forwards a ticket it cannot open.
#pragma once

#include "ifgen/instances.h"

// Start with the first three fields.
typedef struct Relevance {
  const IfProblem *problem;
  const IfInstances *instances;
  Arena *arena;
  Map answers;
} Relevance;

bool is_idle(Relevance *relevance, uint32_t rule, Term variable);
