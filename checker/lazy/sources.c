// Lists the parts of sent messages that can teach the intruder something.
//
// Part of the reduction `subsumption`: only the first derivation of a term counts, so a part is no
// source if he can build it from what the same run was given or has sent in clear before.
#include "checker/lazy/program.h"

typedef struct Finder {
  Program *program;
  Store *store;
  Arena arena;
  bool *reached;      // cells that can flow into a variable
  Map hidden_types;   // types with an atom that the intruder does not know at the start
  uint32_t *in_clear; // for each cell, the latest step that received or sent it in clear
  uint32_t step;
} Finder;

static void mark_public(Store *store, Ref term) {
  cell(store, term)->flags |= CELL_PUBLIC;
  if (kind_of(store, term) == CELL_PAIR && !overrun(store)) {
    mark_public(store, cell(store, term)->left);
    mark_public(store, cell(store, term)->right);
  }
}

static void find_hidden_types(void *context, Ref term) {
  Finder *finder = context;
  if (finder->reached[term] || overrun(finder->store))
    return;
  finder->reached[term] = true;
  Cell at = *cell(finder->store, term);
  if (at.kind >= CELL_PAIR) {
    find_hidden_types(finder, at.left);
    find_hidden_types(finder, at.right);
  } else if (at.kind == CELL_ATOM && !(at.flags & CELL_PUBLIC) && at.type != TYPE_ANY) {
    map_put(&finder->arena, &finder->hidden_types, at.type, 1);
  }
}

// Arguments are older than their cell, so one pass in order is enough.
static void find_public_terms(Finder *finder) {
  Store *store = finder->store;
  VEC_EACH (term, finder->program->steps.items[GROUND_START].sends)
    mark_public(store, *term);
  VEC_EACH (step, finder->program->steps)
    step_visit_terms(step, false, find_hidden_types, finder);
  for (Ref term = 0; term < store->cells.count; term++) {
    Cell *at = cell(store, term);
    bool built = at->kind >= CELL_PAIR && at->kind != CELL_INV &&
                 (cell(store, at->left)->flags & cell(store, at->right)->flags & CELL_PUBLIC);
    bool of_public_type = at->kind == CELL_VARIABLE && at->type != TYPE_ANY &&
                          !(at->flags & CELL_SHAPED) && !map_has(&finder->hidden_types, at->type);
    if (built || of_public_type)
      at->flags |= CELL_PUBLIC;
  }
}

static bool was_in_clear(const Finder *finder, Ref term) {
  uint32_t step = finder->in_clear[term];
  return step && step <= finder->step &&
         finder->step <= finder->program->steps.items[step].last_descendant;
}

static void mark_in_clear(Finder *finder, Ref term) {
  if (was_in_clear(finder, term) || overrun(finder->store))
    return;
  finder->in_clear[term] = finder->step;
  if (kind_of(finder->store, term) == CELL_PAIR) {
    mark_in_clear(finder, cell(finder->store, term)->left);
    mark_in_clear(finder, cell(finder->store, term)->right);
  }
}

static bool is_stale(Finder *finder, Ref term) {
  Cell at = *cell(finder->store, term);
  if ((at.flags & CELL_PUBLIC) || was_in_clear(finder, term))
    return true;
  return at.kind >= CELL_PAIR && at.kind != CELL_INV && !overrun(finder->store) &&
         is_stale(finder, at.left) && is_stale(finder, at.right);
}

static void add_source(Finder *finder, Ref term, uint32_t layer) {
  Program *program = finder->program;
  uint32_t instance = program->steps.items[finder->step].instance;
  VEC_PUSH(&program->arena, program->sources, (Sighting){term, instance, finder->step, layer});
  finder->store->other_bytes = program->arena.reserved;
}

static bool is_skipped(Finder *finder, Ref term) {
  return finder->step != GROUND_START && reduces(finder->program, REDUCE_SUBSUMPTION) &&
         is_stale(finder, term);
}

static void add_sources(Finder *finder, Ref term, uint32_t layer, bool leaves);

// A sum teaches just what it does without its stale summands. False if it has none.
static bool add_unmasked(Finder *finder, Ref term, uint32_t layer) {
  Store *store = finder->store;
  Parts sum = summands(store, term, ZERO_REF), rest = {sum.start, 0};
  for (uint32_t i = 0; i < sum.count; i++)
    if (!is_skipped(finder, part(store, sum, i)))
      store->parts.items[rest.start + rest.count++] = part(store, sum, i);
  Ref unmasked = rest.count < sum.count ? new_sum(store, rest, ALL_PARTS) : NO_REF;
  release(store, sum);
  if (unmasked && rest.count > 1) {
    add_source(finder, unmasked, layer);
  } else if (unmasked && rest.count) {
    add_sources(finder, unmasked, layer, true);
    add_sources(finder, unmasked, layer, false);
  }
  return unmasked != NO_REF;
}

// With `leaves`, takes the atoms and variables in clear; without, all the rest.
static void add_sources(Finder *finder, Ref term, uint32_t layer, bool leaves) {
  Cell at = *cell(finder->store, term);
  if (overrun(finder->store))
    return;
  if (at.kind == CELL_PAIR) {
    add_sources(finder, at.left, layer, leaves);
    add_sources(finder, at.right, layer, leaves);
    return;
  }
  if (leaves != (!layer && at.kind < CELL_PAIR) || is_skipped(finder, term))
    return;
  if (at.kind == CELL_XOR && add_unmasked(finder, term, layer))
    return;
  add_source(finder, term, layer);
  if (leaves && at.kind == CELL_ATOM && at.creator && at.creator == finder->step &&
      reduces(finder->program, REDUCE_SUBSUMPTION))
    cell(finder->store, term)->flags |= CELL_EXPOSED;
  if (at.kind == CELL_CRYPT || at.kind == CELL_SCRYPT) {
    Program *program = finder->program;
    VEC_PUSH(&program->arena, program->layers, new_layer(finder->store, term, NO_REF, layer));
    add_sources(finder, at.right, (uint32_t)program->layers.count - 1, false);
  }
  if (!layer)
    mark_in_clear(finder, term);
}

void find_sources(Program *program) {
  Finder finder = {.program = program, .store = &program->store};
  finder.reached = ARENA_ARRAY(&finder.arena, bool, program->store.cells.count);
  finder.in_clear = ARENA_ARRAY(&finder.arena, uint32_t, program->store.cells.count);
  find_public_terms(&finder);
  VEC_PUSH(&program->arena, program->layers, (Layer){0});
  for (; finder.step < VEC_LAST(program->instances).end_step; finder.step++) {
    const Step *step = &program->steps.items[finder.step];
    VEC_EACH (term, step->receives)
      mark_in_clear(&finder, *term);
    VEC_EACH (term, step->sends)
      add_sources(&finder, *term, 0, true);
    VEC_EACH (term, step->sends)
      add_sources(&finder, *term, 0, false);
  }
  arena_free(&finder.arena);
}
