#include "cli/report/written.h"

#include "checker/ground/replay.h"

static void mark_functions(Unit *unit, Map *functions, Map *seen, Term term, bool mark) {
  if (!term || map_has(seen, term))
    return;
  map_put(unit->arena, seen, term, 1);
  const TermNode *node = term_node(unit->terms, term);
  if (node->kind == TERM_APPLY)
    map_put(unit->arena, functions, node->args[0], mark);
  for (uint32_t i = 0; i < node->arity; i++)
    mark_functions(unit, functions, seen, node->args[i], mark);
}

static void mark_messages(const IfProblem *problem, Map *functions, bool payloads) {
  Map seen = {0};
  VEC_EACH (rule, problem->rules) {
    const IfMessages *sides[] = {&rule->left.receives, &rule->sends};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
      VEC_EACH (message, *sides[i])
        if (message->payload)
          mark_functions(problem->unit, functions, &seen,
                         payloads ? message->payload : message->term, payloads);
  }
}

Map find_formats(const IfProblem *problem) {
  Map formats = {0};
  mark_messages(problem, &formats, true);
  mark_messages(problem, &formats, false);
  return formats;
}

static size_t summands(const Terms *terms, Term term) {
  if (term_kind(terms, term) != TERM_XOR)
    return 1;
  return summands(terms, term_arg(terms, term, 0)) + summands(terms, term_arg(terms, term, 1));
}

Term as_written(Terms *terms, const Map *formats, Term term) {
  const TermNode *node = term_node(terms, term);
  if (!node->arity || node->kind == TERM_FACT)
    return term;
  if (node->kind == TERM_INV && term_kind(terms, node->args[0]) == TERM_INV)
    return as_written(terms, formats, term_arg(terms, node->args[0], 0));
  if (node->kind == TERM_XOR && node->ground) {
    Term normal = normal_form(terms, term);
    if (summands(terms, normal) < summands(terms, term))
      return as_written(terms, formats, normal);
  }
  Term args[2] = {as_written(terms, formats, node->args[0])};
  if (node->arity > 1)
    args[1] = as_written(terms, formats, node->args[1]);
  if (node->kind == TERM_PAIR && map_get(formats, args[0]))
    return term_binary(terms, TERM_APPLY, args[0], args[1]);
  return term_rebuild(terms, term, args);
}
