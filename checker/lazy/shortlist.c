#include "checker/lazy/shortlist.h"

#include "checker/lazy/unify.h"

void shortlists_init(Shortlists *lists, const Program *program, const Budget *budget) {
  *lists = (Shortlists){.program = program};
  store_init(&lists->unbound, program->store.types, budget);
  STACK_COPY(lists->unbound.cells, program->store.cells);
  lists->of_cell = ARENA_ARRAY(&lists->arena, const Shortlist *, program->store.cells.count);
}

void shortlists_free(Shortlists *lists) {
  store_free(&lists->unbound);
  arena_free(&lists->arena);
}

static bool may_hold(Shortlists *lists, Ref source, Ref wanted) {
  Store *store = &lists->unbound;
  const Cargo *cargo = lists->program->cargo ? &lists->program->cargo[source] : NULL;
  CellKind kind = kind_of(store, source);
  if (kind == CELL_VARIABLE && cargo && cargo->bounded) {
    VEC_EACH (term, cargo->terms)
      if (kind_of(store, *term) != CELL_XOR && may_give(store, *term, wanted))
        return true;
    return false;
  }
  return kind == CELL_XOR || has_flag(store, source, CELL_SHAPED) || is_unsettled(store, source) ||
         may_give(store, source, wanted);
}

const Shortlist *shortlist_for(Shortlists *lists, Ref wanted) {
  if (wanted >= lists->unbound.cells.count)
    wanted = NO_REF;
  if (lists->of_cell[wanted])
    return lists->of_cell[wanted];
  Shortlist *list = ARENA_NEW(&lists->arena, Shortlist);
  // A test that the budget has cut short proves nothing.
  VEC_EACH (source, lists->program->sources)
    if (!wanted || may_hold(lists, source->term, wanted) || lists->unbound.halt)
      VEC_PUSH(&lists->arena, *list, *source);
  return lists->of_cell[wanted] = list;
}
