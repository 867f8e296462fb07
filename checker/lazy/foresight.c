// The reduction `foresight`: a flow analysis of what a variable can hold that is new to the
// intruder.
//
// Say a step receives X, and he cannot derive X's value then. On the way from the message down to
// X, take the last term that he can derive. He cannot have composed it, so it is an instance of a
// term that some step wrote, and X's value lies at the same place in that one: in a term written
// there, or in a variable whose value he could not derive either. Following this to a fixed point
// bounds what a dig in X can find.
//
// The argument fails where a sum lets a variable take a value that nobody built, as in X xor Y.
// Such programs, and very large ones, go without the analysis.
#include "checker/lazy/program.h"
#include "checker/lazy/unify.h"

enum { ANYTHING = NO_REF, MOST_WORK = 8 << 20, COST_OF_A_MATCH = 32 };

typedef struct Flow {
  uint32_t home;    // 1 + the step whose left-hand side has the cell first
  bool in_clear;    // a variable that its step receives as it is
  bool placed;      // a variable that is under no inverse, power or sum somewhere in that step
  bool accountable; // a variable whose value is made of parts that somebody built
  bool written;
  uint32_t visitor;
  RefVec values;    // of a variable, where he cannot derive them
  RefVec listeners; // patterns that its value may have to match
} Flow;

typedef struct Analysis {
  Program *program;
  Store *store;
  Arena arena;
  Flow *flows;
  RefVec patterns, written[CELL_BAG];
  Map matched;
  VEC(Equation) pending;
  uint32_t home;
  uint64_t fuel_limit;
} Analysis;

typedef enum Place { PLACE_CLEAR, PLACE_FREE, PLACE_ALGEBRAIC, PLACE_CANCELLABLE } Place;

static bool is_spent(Analysis *analysis) {
  return overrun(analysis->store) || analysis->store->fuel_taken > analysis->fuel_limit;
}

static bool has_new_variable(Analysis *analysis, Ref term) {
  Cell at = *cell(analysis->store, term);
  uint32_t home = analysis->flows[term].home;
  if ((at.flags & CELL_GROUND) || (home && home != analysis->home) || is_spent(analysis))
    return false;
  return at.kind == CELL_VARIABLE || has_new_variable(analysis, at.left) ||
         has_new_variable(analysis, at.right);
}

static void scan_pattern(Analysis *analysis, Ref term, Place place);

// One unknown in a sum is fixed by the sum's value; two can hide each other.
static void scan_sum(Analysis *analysis, Ref term, Place place) {
  Parts sum = summands(analysis->store, term, ZERO_REF);
  uint32_t unknowns = 0;
  for (uint32_t i = 0; i < sum.count; i++)
    unknowns += has_new_variable(analysis, part(analysis->store, sum, i));
  for (uint32_t i = 0; i < sum.count; i++)
    scan_pattern(analysis, part(analysis->store, sum, i), unknowns > 1 ? PLACE_CANCELLABLE : place);
  release(analysis->store, sum);
}

static void scan_pattern(Analysis *analysis, Ref term, Place place) {
  Cell at = *cell(analysis->store, term);
  Flow *flow = &analysis->flows[term];
  if ((at.flags & CELL_GROUND) || (flow->home && flow->home != analysis->home) ||
      is_spent(analysis))
    return;
  flow->home = analysis->home;
  if (at.kind == CELL_VARIABLE) {
    flow->in_clear |= place == PLACE_CLEAR;
    flow->placed |= place <= PLACE_FREE;
    flow->accountable |= place < PLACE_CANCELLABLE;
    return;
  }
  Place least = at.kind == CELL_PAIR ? PLACE_CLEAR
                : at.kind < CELL_INV ? PLACE_FREE
                                     : PLACE_ALGEBRAIC;
  Place inside = place > least ? place : least;
  if (at.kind == CELL_XOR) {
    scan_sum(analysis, term, inside);
    return;
  }
  if (at.kind != CELL_PAIR && inside == PLACE_FREE)
    VEC_PUSH(&analysis->arena, analysis->patterns, term);
  scan_pattern(analysis, at.left, inside);
  scan_pattern(analysis, at.right, inside);
}

static void scan_written(Analysis *analysis, Ref term) {
  Cell at = *cell(analysis->store, term);
  if (analysis->flows[term].written || is_spent(analysis))
    return;
  analysis->flows[term].written = true;
  if (at.kind < CELL_PAIR)
    return;
  if (at.kind < CELL_BAG)
    VEC_PUSH(&analysis->arena, analysis->written[at.kind], term);
  scan_written(analysis, at.left);
  scan_written(analysis, at.right);
}

static void match_later(Analysis *analysis, Ref pattern, Ref value) {
  uint64_t key = (uint64_t)pattern << 32 | value;
  if (map_has(&analysis->matched, key))
    return;
  map_put(&analysis->arena, &analysis->matched, key, 1);
  VEC_PUSH(&analysis->arena, analysis->pending, (Equation){pattern, value});
  analysis->store->fuel -= COST_OF_A_MATCH;
}

static void scan_step(Analysis *analysis, const Step *step) {
  VEC_EACH (term, step->receives)
    scan_pattern(analysis, *term, PLACE_CLEAR);
  VEC_EACH (fact, step->reads) {
    scan_pattern(analysis, fact->arguments, PLACE_FREE);
    VEC_EACH (use, analysis->program->predicates.items[fact->predicate].producers)
      if (!is_spent(analysis) && may_unify(analysis->store, fact->arguments, use->arguments))
        match_later(analysis, fact->arguments, use->arguments);
  }
  VEC_EACH (condition, step->conditions) {
    if (condition->relation != IF_EQUAL)
      continue;
    uint32_t home = analysis->flows[condition->left].home;
    bool unpacks = kind_of(analysis->store, condition->left) == CELL_VARIABLE && home &&
                   home != analysis->home;
    scan_pattern(analysis, condition->left, PLACE_CANCELLABLE);
    scan_pattern(analysis, condition->right, unpacks ? PLACE_FREE : PLACE_CANCELLABLE);
    if (unpacks)
      match_later(analysis, condition->right, condition->left);
    scan_written(analysis, condition->left);
    scan_written(analysis, condition->right);
  }
  VEC_EACH (term, step->sends)
    scan_written(analysis, *term);
  VEC_EACH (fact, step->produces)
    scan_written(analysis, fact->arguments);
}

static void add_value(Analysis *analysis, Ref variable, Ref value) {
  Flow *flow = &analysis->flows[variable];
  if (flow->in_clear || (value && has_flag(analysis->store, value, CELL_PUBLIC | CELL_EXPOSED)))
    return;
  VEC_PUSH(&analysis->arena, flow->values, value);
  VEC_EACH (listener, flow->listeners)
    match_later(analysis, *listener, value);
}

static void match_part(Analysis *analysis, Ref pattern, Ref part_of_it, Ref value) {
  if (analysis->flows[part_of_it].home == analysis->flows[pattern].home)
    match_later(analysis, part_of_it, value);
}

static void match(Analysis *analysis, Ref pattern, Ref value) {
  Store *store = analysis->store;
  Cell at = *cell(store, pattern);
  if (at.kind >= CELL_INV || (at.flags & CELL_GROUND) ||
      (value && !may_unify(store, pattern, value)))
    return;
  value = value ? head(store, value) : ANYTHING;
  if (value && kind_of(store, value) == CELL_VARIABLE) {
    VEC_PUSH(&analysis->arena, analysis->flows[value].listeners, pattern);
    VEC_EACH (held, analysis->flows[value].values)
      match_later(analysis, pattern, *held);
  } else if (at.kind == CELL_VARIABLE) {
    add_value(analysis, pattern, value);
  } else {
    bool alike = value && kind_of(store, value) == at.kind;
    match_part(analysis, pattern, at.left, alike ? cell(store, value)->left : ANYTHING);
    match_part(analysis, pattern, at.right, alike ? cell(store, value)->right : ANYTHING);
  }
}

static void add_cargo(Analysis *analysis, Ref variable, Ref term) {
  Cargo *cargo = &analysis->program->cargo[variable];
  Cell at = *cell(analysis->store, term);
  Flow *flow = &analysis->flows[term];
  if (term == ANYTHING || (at.kind == CELL_INV && is_unsettled(analysis->store, term)) ||
      is_spent(analysis))
    cargo->bounded = false;
  if (!cargo->bounded || flow->visitor == variable || (at.flags & (CELL_PUBLIC | CELL_EXPOSED)))
    return;
  flow->visitor = variable;
  if (at.kind == CELL_VARIABLE) {
    VEC_EACH (value, flow->values)
      add_cargo(analysis, variable, *value);
    return;
  }
  if (at.kind != CELL_PAIR)
    VEC_PUSH(&analysis->program->arena, cargo->terms, term);
  if (at.kind == CELL_PAIR || at.kind == CELL_XOR)
    add_cargo(analysis, variable, at.left);
  if (at.kind == CELL_PAIR || at.kind == CELL_XOR || at.kind == CELL_CRYPT ||
      at.kind == CELL_SCRYPT)
    add_cargo(analysis, variable, at.right);
}

// Returns false if a variable that a run passes on may hold a term that nobody built.
static bool seed_variables(Analysis *analysis) {
  Store *store = analysis->store;
  for (Ref term = 0; term < store->cells.count; term++) {
    const Flow *flow = &analysis->flows[term];
    if (kind_of(store, term) != CELL_VARIABLE || flow->placed)
      continue;
    bool compound = is_untyped_variable(store, term) || has_flag(store, term, CELL_SHAPED);
    if (compound && flow->written && !flow->accountable)
      return false;
    add_value(analysis, term, ANYTHING);
  }
  return true;
}

static void solve(Analysis *analysis) {
  VEC_EACH (pattern, analysis->patterns)
    VEC_EACH (term, analysis->written[kind_of(analysis->store, *pattern)])
      if (!is_spent(analysis) && may_unify(analysis->store, *pattern, *term))
        match_later(analysis, *pattern, *term);
  while (analysis->pending.count && !is_spent(analysis)) {
    Equation next = analysis->pending.items[--analysis->pending.count];
    match(analysis, next.left, next.right);
  }
}

void find_cargo(Program *program) {
  Store *store = &program->store;
  Analysis analysis = {
      .program = program, .store = store, .fuel_limit = store->fuel_taken + MOST_WORK};
  analysis.flows = ARENA_ARRAY(&analysis.arena, Flow, store->cells.count);
  for (uint32_t step = 0; step < VEC_LAST(program->instances).end_step; step++) {
    analysis.home = step + 1;
    scan_step(&analysis, &program->steps.items[step]);
  }
  if (seed_variables(&analysis)) {
    solve(&analysis);
    program->cargo = ARENA_ARRAY(&program->arena, Cargo, store->cells.count);
    for (Ref term = 0; term < store->cells.count && !is_spent(&analysis); term++)
      if (kind_of(store, term) == CELL_VARIABLE && analysis.flows[term].home) {
        program->cargo[term] = (Cargo){.bounded = true, .home = analysis.flows[term].home - 1};
        add_cargo(&analysis, term, term);
      }
  }
  arena_free(&analysis.arena);
}
