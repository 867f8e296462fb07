#include "checker/trace.h"

// Most assignments are short, and a table that fits on the stack spares them an allocation.
enum { SMALL_TABLE = 64 };

Term assignment_apply(Terms *terms, const Assignment *assignment, Term term) {
  if (term_node(terms, term)->ground)
    return term;
  Arena scratch = {0};
  MapEntry small[SMALL_TABLE] = {0};
  Map values = {.entries = small, .capacity = SMALL_TABLE};
  for (size_t i = 0; i < assignment->variables.count; i++)
    map_put(&scratch, &values, assignment->variables.items[i], assignment->values.items[i]);
  Term result = term_substitute(terms, term, &values);
  arena_free(&scratch);
  return result;
}
