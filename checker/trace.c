#include "checker/trace.h"

Term assignment_apply(Terms *terms, const Assignment *assignment, Term term) {
  Arena scratch = {0};
  Map values = {0};
  for (size_t i = 0; i < assignment->variables.count; i++)
    map_put(&scratch, &values, assignment->variables.items[i], assignment->values.items[i]);
  Term result = term_substitute(terms, term, &values);
  arena_free(&scratch);
  return result;
}
