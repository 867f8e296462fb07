#include "cli/report/agents.h"

// Each attempt costs a replay.
enum { MOST_ATTEMPTS = 32 };

// That a step takes an agent of the intruder's choice to play a role.
typedef struct Part {
  Symbol role;
  Term agent;
  const TraceStep *step;
} Part;

typedef VEC(Part) Parts;

static void add_part(Unit *unit, Parts *parts, const TraceStep *step, Symbol role, Term agent) {
  Term value = agent ? assignment_apply(unit->terms, &step->assignment, agent) : NO_TERM;
  if (value && term_kind(unit->terms, value) == TERM_INVENTED)
    VEC_PUSH(unit->arena, *parts, (Part){role, value, step});
}

static Parts list_parts(const IfProblem *problem, const Trace *trace) {
  Parts parts = {0};
  VEC_EACH (step, trace->steps) {
    const IfRule *rule = &problem->rules.items[step->rule];
    add_part(problem->unit, &parts, step, rule->role, rule->actor);
    VEC_EACH (cast, rule->cast)
      add_part(problem->unit, &parts, step, cast->role, cast->agent);
  }
  return parts;
}

static bool meet(const Parts *parts, Term one, Term other) {
  const TraceStep *with_one = NULL, *with_other = NULL;
  VEC_EACH (part, *parts) {
    with_one = part->agent == one ? part->step : with_one;
    with_other = part->agent == other ? part->step : with_other;
    if (with_one && with_one == with_other)
      return true;
  }
  return false;
}

static Assignment renamed(Unit *unit, const Assignment *assignment, const Map *renaming) {
  Assignment copy = {.variables = assignment->variables};
  VEC_EACH (value, assignment->values)
    VEC_PUSH(unit->arena, copy.values, term_substitute(unit->terms, *value, renaming));
  return copy;
}

static Trace with_agent(Unit *unit, const Trace *trace, Term dropped, Term kept) {
  Map renaming = {0};
  map_put(unit->arena, &renaming, dropped, kept);
  Trace copy = {.initial = renamed(unit, &trace->initial, &renaming),
                .attack = trace->attack,
                .final = renamed(unit, &trace->final, &renaming)};
  VEC_EACH (step, trace->steps)
    VEC_PUSH(unit->arena, copy.steps,
             (TraceStep){step->rule, renamed(unit, &step->assignment, &renaming)});
  return copy;
}

// Finds two agents of one role that `tried` lacks, and adds them to it.
static bool next_pair(Arena *arena, const Parts *parts, Map *tried, Term *kept, Term *dropped) {
  VEC_EACH (later, *parts)
    for (const Part *earlier = parts->items; earlier < later; earlier++) {
      uint64_t key = (uint64_t)earlier->agent << 32 | later->agent;
      if (earlier->role != later->role || earlier->agent == later->agent || map_has(tried, key))
        continue;
      map_put(arena, tried, key, 1);
      *kept = earlier->agent;
      *dropped = later->agent;
      if (!meet(parts, *kept, *dropped))
        return true;
    }
  return false;
}

void unite_agents(const IfProblem *problem, size_t goal, Trace *trace, Replay *replay) {
  Map tried = {0};
  for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    Parts parts = list_parts(problem, trace);
    Term kept = NO_TERM, dropped = NO_TERM;
    if (!next_pair(problem->unit->arena, &parts, &tried, &kept, &dropped))
      return;
    Trace united = with_agent(problem->unit, trace, dropped, kept);
    Replay outcome = replay_trace(problem, goal, &united);
    if (!outcome.failure) {
      *trace = united;
      *replay = outcome;
    }
  }
}
