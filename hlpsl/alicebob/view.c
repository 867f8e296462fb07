// A role's view of a term: its shape as far as the role can check it, and variables for the rest.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/knowledge.h"

static Term opaque_variable(AbKnowledge *knowledge, Term term, uint32_t step) {
  AbProtocol *protocol = knowledge->protocol;
  Arena *arena = protocol->unit->arena;
  if (!map_has(&protocol->opaque_variables, term))
    map_put(arena, &protocol->opaque_variables, term,
            term_variable(protocol->terms, ab_unused_name(protocol, "Part"), TYPE_ANY));
  if (step == knowledge->now) {
    map_put(arena, &knowledge->opaque, term, true);
    ab_watch(knowledge, term);
  }
  return (Term)map_get(&protocol->opaque_variables, term);
}

static bool is_fixed(const AbKnowledge *knowledge, Term term) {
  const TermNode *node = term_node(knowledge->protocol->terms, term);
  return map_has(&knowledge->fixed, term) ||
         (node->kind == TERM_XOR && is_fixed(knowledge, node->args[0]) &&
          is_fixed(knowledge, node->args[1]));
}

static Term view_computed(AbKnowledge *knowledge, Term term, uint32_t step) {
  Terms *terms = knowledge->protocol->terms;
  TermKind kind = term_kind(terms, term);
  Arena scratch = {0};
  TermVec parts = {0}, residues = {0};
  Term first = NO_TERM;
  if (kind == TERM_EXP)
    first = ab_view(knowledge, ab_power_root(knowledge, &scratch, term, step, &parts), step);
  else
    ab_split_sum(knowledge, &scratch, term, step, &parts, &residues);
  VEC_EACH (part, parts)
    *part = ab_view(knowledge, *part, step);
  VEC_EACH (residue, residues)
    VEC_PUSH(&scratch, parts,
             is_fixed(knowledge, *residue) ? *residue : opaque_variable(knowledge, *residue, step));
  Term view = ab_fold(terms, kind, first, &parts);
  arena_free(&scratch);
  return view;
}

Term ab_view(AbKnowledge *knowledge, Term term, uint32_t step) {
  Terms *terms = knowledge->protocol->terms;
  const TermNode *node = term_node(terms, term);
  if (!node->arity || is_fixed(knowledge, term))
    return term;
  if (node->kind == TERM_INV)
    return ab_inverse(terms, ab_view(knowledge, node->args[0], step));
  if (node->kind != TERM_PAIR && !ab_has_opened(knowledge, term, step) &&
      !ab_can_build(knowledge, term, step))
    return opaque_variable(knowledge, term, step);
  if (node->kind == TERM_EXP || node->kind == TERM_XOR)
    return view_computed(knowledge, term, step);
  Term left = ab_view(knowledge, node->args[0], step);
  return term_binary(terms, node->kind, left, ab_view(knowledge, node->args[1], step));
}

void ab_refine(AbKnowledge *knowledge, AbStep *step) {
  AbProtocol *protocol = knowledge->protocol;
  Arena *arena = protocol->unit->arena;
  VEC_EACH (term, knowledge->touched) {
    if (!map_get(&knowledge->opaque, *term))
      continue;
    Term variable = (Term)map_get(&protocol->opaque_variables, *term);
    Term pattern = ab_view(knowledge, *term, knowledge->now);
    if (pattern == variable)
      continue;
    map_put(arena, &knowledge->opaque, *term, false);
    VEC_PUSH(arena, step->refinements, (AbRefinement){*term, variable, pattern});
  }
  knowledge->touched.count = 0;
}
