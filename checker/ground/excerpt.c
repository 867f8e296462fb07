#include "checker/ground/excerpt.h"

enum { EXCERPT_PARTS = 60 };

static Term abridge(Terms *terms, Term term, uint32_t *parts_left) {
  const TermNode *node = term_node(terms, term);
  if (!*parts_left)
    return node->arity ? term_constant(terms, "...", TYPE_ANY) : term;
  --*parts_left;
  Term *args = ARENA_ARRAY(terms->arena, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = abridge(terms, node->args[i], parts_left);
  return term_rebuild(terms, term, args);
}

Term term_abridged(Terms *terms, Term term, uint32_t max_parts) {
  return abridge(terms, term, &max_parts);
}

const char *term_excerpt(Terms *terms, Term term, Notation notation) {
  return term_string(terms, term_abridged(terms, term, EXCERPT_PARTS), notation);
}
