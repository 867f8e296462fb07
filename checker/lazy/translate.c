#include "checker/lazy/translate.h"

#include <stdlib.h>

enum { FOR_GOOD = INT32_MAX, REF_BITS = 30 };

void translator_init(Translator *translator, Program *program) {
  size_t terms = program->problem->unit->terms->nodes.count;
  *translator = (Translator){
      .program = program, .of_term = ARENA_ARRAY(&program->arena, Memo, terms), .round = 1};
}

void translator_free(Translator *translator) {
  free(translator->of_cell.items);
}

void begin_round(Translator *translator, const TermVec *always_typed) {
  translator->round++;
  translator->always_typed = always_typed;
  translator->universal = false;
}

Ref translated(const Translator *translator, Term term) {
  Memo memo = translator->of_term[term];
  return memo.round >= translator->round ? memo.cell : NO_REF;
}

void assign(Translator *translator, Term variable, Ref value) {
  translator->of_term[variable] = (Memo){translator->round, value};
}

Term enforced_type(const Translator *translator, Term variable) {
  const IfProblem *problem = translator->program->problem;
  bool typed = problem->typed;
  if (translator->always_typed)
    VEC_EACH (kept, *translator->always_typed)
      typed |= *kept == variable;
  Term type = term_node(problem->unit->terms, variable)->type;
  // Sets are named by constants whose types say nothing exact of their elements.
  return typed && term_kind(problem->unit->terms, type) != TERM_FACT ? type : TYPE_ANY;
}

static Ref shared_cell(Translator *translator, CellKind kind, Ref left, Ref right) {
  Store *store = &translator->program->store;
  if (kind == CELL_INV && kind_of(store, left) == CELL_INV)
    return cell(store, left)->left;
  uint64_t key = ((((uint64_t)kind << REF_BITS) | left) << REF_BITS) | right;
  Ref term = (Ref)map_get(&translator->shared, key);
  if (!term) {
    term = new_cell(store, kind, left, right);
    unsigned inherited = kind >= CELL_EXP ? CELL_GROUND : CELL_GROUND | CELL_UNIQUE;
    cell(store, term)->flags =
        (uint16_t)(cell(store, left)->flags & cell(store, right)->flags & inherited);
    map_put(&translator->program->arena, &translator->shared, key, term);
  }
  return term;
}

static Ref with_origin(Translator *translator, Ref leaf, Term origin) {
  map_put(&translator->program->arena, &translator->program->origins, leaf, origin);
  return leaf;
}

Ref new_fresh_atom(Translator *translator, Term variable, uint32_t step) {
  Store *store = &translator->program->store;
  Ref atom = new_cell(store, CELL_ATOM, step, 0);
  cell(store, atom)->flags = CELL_GROUND | CELL_UNIQUE;
  cell(store, atom)->type = term_node(store->types, variable)->type;
  return with_origin(translator, atom, variable);
}

static void note_type(Program *program, Term type) {
  const TermNode *node = term_node(program->store.types, type);
  if (cell_kind_for(node->kind) >= CELL_INV)
    map_put(&program->arena, &program->equational_types, type, 1);
  for (uint32_t i = 0; i < node->arity && !overrun(&program->store); i++)
    note_type(program, node->args[i]);
}

static Ref translate_variable(Translator *translator, Term variable) {
  Store *store = &translator->program->store;
  Term type = enforced_type(translator, variable);
  note_type(translator->program, type);
  Ref first = store->cells.count, term = new_variable(store, type);
  for (Ref made = first; made <= term; made++)
    if (kind_of(store, made) == CELL_VARIABLE) {
      cell(store, made)->flags |= translator->universal ? CELL_UNIVERSAL : 0;
      with_origin(translator, made, variable);
    }
  return term;
}

static Ref translate_node(Translator *translator, Term term, const TermNode *node) {
  if (node->kind == TERM_VARIABLE)
    return translate_variable(translator, term);
  if (node->kind == TERM_FACT) {
    Ref tuple = ZERO_REF;
    for (uint32_t i = node->arity; i-- > 0;)
      tuple = shared_cell(translator, CELL_PAIR, translate(translator, node->args[i]), tuple);
    return tuple;
  }
  if (!node->arity)
    return node->kind == TERM_ZERO ? ZERO_REF : new_fresh_atom(translator, term, 0);
  Ref left = translate(translator, node->args[0]);
  Ref right = node->arity > 1 ? translate(translator, node->args[1]) : NO_REF;
  return shared_cell(translator, cell_kind_for(node->kind), left, right);
}

Ref translate(Translator *translator, Term term) {
  Ref known = translated(translator, term);
  if (known || overrun(&translator->program->store))
    return known;
  const TermNode *node = term_node(translator->program->store.types, term);
  Ref made = translate_node(translator, term, node);
  translator->of_term[term] = (Memo){node->ground ? FOR_GOOD : translator->round, made};
  return made;
}

Ref resolve(Translator *translator, Ref term) {
  Store *store = &translator->program->store;
  term = follow(store, term);
  Cell at = *cell(store, term);
  if (at.kind < CELL_PAIR || (at.flags & CELL_GROUND) || overrun(store))
    return term;
  while (translator->of_cell.count <= term)
    STACK_PUSH(translator->of_cell, (Memo){0});
  if (translator->of_cell.items[term].round != translator->round) {
    Ref left = resolve(translator, at.left), right = resolve(translator, at.right);
    Ref resolved = shared_cell(translator, (CellKind)at.kind, left, right);
    translator->of_cell.items[term] = (Memo){translator->round, resolved};
  }
  return translator->of_cell.items[term].cell;
}
