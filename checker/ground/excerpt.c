#include "checker/ground/excerpt.h"

enum { MAX_PARTS = 120 };

static Term abridge(Terms *terms, Term term, uint32_t *parts) {
  const TermNode *node = term_node(terms, term);
  if (++*parts > MAX_PARTS && node->arity)
    return term_constant(terms, "...", TYPE_ANY);
  Term *args = ARENA_ARRAY(terms->arena, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = abridge(terms, node->args[i], parts);
  return term_rebuild(terms, term, args);
}

Term term_abridged(Terms *terms, Term term) {
  return abridge(terms, term, &(uint32_t){0});
}

const char *term_excerpt(Terms *terms, Term term, Notation notation) {
  return term_string(terms, term_abridged(terms, term), notation);
}
