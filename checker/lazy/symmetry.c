// The reduction `symmetry`. Two instances are twins when their trees are the same up to the names
// of variables and atoms that no other part of the program mentions. Swapping twins maps runs to
// runs and attacks to attacks, and a plan says nothing of an instance that it has not started, so
// of several unstarted twins the search only needs to start the first.
#include "checker/lazy/program.h"

enum { SHARED = INT32_MAX, NUMBER_BITS = 30, PRIVATE_LEAF = 11, SHARED_LEAF = 14, SEQUENCE = 15 };

typedef struct Namer {
  Program *program;
  Arena arena;
  uint32_t owner;   // 1 + the instance at hand
  uint32_t *owners; // of each cell
  uint32_t *visitors, *numbers;
  Map numbering; // equal numbers mean equal structures
  uint32_t private_leaves, signature;
} Namer;

static void claim(void *context, Ref term) {
  Namer *namer = context;
  Store *store = &namer->program->store;
  uint32_t *owner = &namer->owners[term];
  if (*owner == namer->owner || *owner == SHARED || overrun(store))
    return;
  *owner = *owner ? SHARED : namer->owner;
  if (kind_of(store, term) >= CELL_PAIR) {
    claim(namer, cell(store, term)->left);
    claim(namer, cell(store, term)->right);
  }
}

static uint32_t number(Namer *namer, unsigned kind, uint32_t left, uint32_t right) {
  uint64_t key = ((((uint64_t)kind << NUMBER_BITS) | left) << NUMBER_BITS) | right;
  if (!map_has(&namer->numbering, key))
    map_put(&namer->arena, &namer->numbering, key, namer->numbering.count + 1);
  return (uint32_t)map_get(&namer->numbering, key);
}

static uint32_t number_term(Namer *namer, Ref term) {
  Store *store = &namer->program->store;
  if (namer->visitors[term] == namer->owner || overrun(store))
    return namer->numbers[term];
  Cell at = *cell(store, term);
  uint32_t result = 0;
  if (at.kind >= CELL_PAIR) {
    uint32_t left = number_term(namer, at.left);
    result = number(namer, at.kind, left, number_term(namer, at.right));
  } else if (namer->owners[term] == SHARED) {
    result = number(namer, SHARED_LEAF, term, 0);
  } else {
    uint32_t sort = number(namer, SEQUENCE, at.type, at.flags * 2U + (at.left != 0));
    result = number(namer, PRIVATE_LEAF + at.kind, sort, namer->private_leaves++);
  }
  namer->visitors[term] = namer->owner;
  return namer->numbers[term] = result;
}

static void sign(Namer *namer, size_t value) {
  namer->signature = number(namer, SEQUENCE, namer->signature, (uint32_t)value);
}

static void sign_term(void *context, Ref term) {
  sign(context, number_term(context, term));
}

static uint32_t signature_of(Namer *namer, const Instance *instance) {
  namer->signature = number(namer, SEQUENCE, 0, 0);
  namer->private_leaves = 0;
  for (uint32_t index = instance->first_step; index < instance->end_step; index++) {
    const Step *step = &namer->program->steps.items[index];
    sign(namer, step->rule);
    sign(namer, step->last_descendant - index);
    sign(namer, step->conditions.count);
    VEC_EACH (condition, step->conditions)
      sign(namer, condition->relation);
    sign(namer, step->deletes.count);
    sign(namer, step->produces.count);
    step_visit_terms(step, true, sign_term, namer);
  }
  return namer->signature;
}

// Numbers that are compared by size are more than names.
static bool compares_numbers(const Program *program) {
  VEC_EACH (step, program->steps)
    VEC_EACH (condition, step->conditions)
      if (condition->relation == IF_AT_MOST || condition->relation == IF_GREATER)
        return true;
  return false;
}

void find_twins(Program *program) {
  if (compares_numbers(program))
    return;
  Namer namer = {.program = program};
  namer.owners = ARENA_ARRAY(&namer.arena, uint32_t, program->store.cells.count);
  namer.visitors = ARENA_ARRAY(&namer.arena, uint32_t, program->store.cells.count);
  namer.numbers = ARENA_ARRAY(&namer.arena, uint32_t, program->store.cells.count);
  namer.owners[NO_REF] = namer.owners[ZERO_REF] = SHARED;
  VEC_EACH (step, program->steps) {
    namer.owner = step->instance == NO_INSTANCE ? SHARED : step->instance + 1;
    step_visit_terms(step, true, claim, &namer);
  }
  Map latest = {0};
  for (uint32_t index = 1; index < program->instances.count; index++) {
    namer.owner = index + 1;
    uint32_t signature = signature_of(&namer, &program->instances.items[index]);
    if (map_has(&latest, signature))
      program->instances.items[index].twin = (uint32_t)map_get(&latest, signature);
    map_put(&namer.arena, &latest, signature, index);
  }
  arena_free(&namer.arena);
}
