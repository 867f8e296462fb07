#include "checker/lazy/program.h"

Layer new_layer(Store *store, Ref term, Ref summand, uint32_t outer) {
  Cell at = *cell(store, term);
  Ref lock = summand                 ? new_cell(store, CELL_XOR, term, summand)
             : at.kind == CELL_CRYPT ? new_cell(store, CELL_INV, at.left, NO_REF)
                                     : at.left;
  return (Layer){.term = term, .summand = summand, .outer = outer, .lock = lock};
}

static void visit_facts(const FactVec *facts, TermVisitor *visit, void *context) {
  VEC_EACH (fact, *facts)
    visit(context, fact->arguments);
}

void step_visit_terms(const Step *step, bool tests, TermVisitor *visit, void *context) {
  VEC_EACH (condition, step->conditions)
    if (tests || condition->relation == IF_EQUAL) {
      visit(context, condition->left);
      visit(context, condition->right);
    }
  VEC_EACH (term, step->receives)
    visit(context, *term);
  VEC_EACH (term, step->sends)
    visit(context, *term);
  visit_facts(&step->reads, visit, context);
  visit_facts(&step->deletes, visit, context);
  visit_facts(&step->produces, visit, context);
  if (tests)
    visit_facts(&step->absent, visit, context);
}

static void index_facts(Program *program) {
  for (uint32_t index = 0; index < program->steps.count; index++) {
    const Step *step = &program->steps.items[index];
    VEC_EACH (fact, step->produces)
      VEC_PUSH(&program->arena, program->predicates.items[fact->predicate].producers,
               (FactUse){index, fact->arguments});
    VEC_EACH (fact, step->deletes)
      VEC_PUSH(&program->arena, program->predicates.items[fact->predicate].deleters,
               (FactUse){index, fact->arguments});
  }
}

static void find_sums(Program *program) {
  Store *store = &program->store;
  for (Ref term = 0, count = store->cells.count; term < count; term++) {
    Cell at = *cell(store, term);
    if (at.kind != CELL_XOR)
      continue;
    program->has_sums = true;
    program->has_open_sums |=
        wildcard(store, head(store, at.left)) || wildcard(store, head(store, at.right));
  }
}

// A variable of such a type is that operator over other variables, which no atom equals.
static void find_unmatchable_atoms(Program *program) {
  Store *store = &program->store;
  for (Ref term = 0; program->equational_types.count && term < store->cells.count; term++)
    if (kind_of(store, term) == CELL_ATOM && cell(store, term)->type != TYPE_ANY &&
        map_has(&program->equational_types, cell(store, term)->type))
      store->gap = GAP_ATOM_TYPE;
}

void program_build(Program *program, const IfProblem *problem, const SearchOptions *options,
                   const Budget *budget) {
  *program = (Program){.problem = problem, .reductions_off = options->reductions_off};
  store_init(&program->store, problem->unit->terms, budget);
  unfold_steps(program);
  if (program->store.halt)
    return;
  find_sums(program);
  find_unmatchable_atoms(program);
  index_facts(program);
  if (reduces(program, REDUCE_SYMMETRY))
    find_twins(program);
  find_sources(program);
  if (reduces(program, REDUCE_FORESIGHT))
    find_cargo(program);
  if (!program->gap)
    program->gap = program->store.gap;
}

void program_free(Program *program) {
  store_free(&program->store);
  arena_free(&program->arena);
}
