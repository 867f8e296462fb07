// The atoms and shapes from which the intruder chooses.
#include "checker/ground/explicit/choices.h"
#include "checker/ground/key.h"

typedef struct Survey {
  Chooser *chooser;
  Arena scratch;
  Map seen;
} Survey;

static void survey_term(Survey *survey, Term term, bool expected) {
  Chooser *chooser = survey->chooser;
  const TermNode *node = term_node(chooser->terms, term);
  uint64_t key = (uint64_t)term << 1 | (expected && node->arity);
  if (map_has(&survey->seen, key))
    return;
  map_put(&survey->scratch, &survey->seen, key, 1);
  if (node->kind == TERM_CONSTANT)
    VEC_PUSH(&chooser->arena, chooser->atoms, term);
  else if (expected && node->arity && node->kind != TERM_PAIR && node->kind != TERM_FACT)
    VEC_PUSH(&chooser->arena, chooser->shapes, term);
  for (uint32_t i = 0; i < node->arity; i++)
    survey_term(survey, node->args[i], expected);
}

static void survey_terms(Survey *survey, const TermVec *terms, bool expected) {
  VEC_EACH (term, *terms)
    survey_term(survey, *term, expected);
}

static void survey_pattern(Survey *survey, const IfPattern *pattern) {
  survey_terms(survey, &pattern->facts, true);
  survey_terms(survey, &pattern->absent, false);
  VEC_EACH (receive, pattern->receives)
    survey_term(survey, receive->term, true);
  VEC_EACH (condition, pattern->conditions) {
    survey_term(survey, condition->left, true);
    survey_term(survey, condition->right, true);
  }
}

static void survey_problem(Chooser *chooser) {
  const IfProblem *problem = chooser->problem;
  Survey survey = {.chooser = chooser};
  survey_terms(&survey, &problem->initial.facts, false);
  survey_terms(&survey, &problem->initial.knowledge, false);
  VEC_EACH (rule, problem->rules) {
    survey_pattern(&survey, &rule->left);
    survey_terms(&survey, &rule->produces, false);
    VEC_EACH (send, rule->sends)
      survey_term(&survey, send->term, false);
  }
  VEC_EACH (goal, problem->goals) {
    VEC_EACH (attack, goal->attacks)
      survey_pattern(&survey, &attack->pattern);
    VEC_EACH (test, goal->tests)
      survey_pattern(&survey, test);
  }
  arena_free(&survey.scratch);
}

void chooser_start(Chooser *chooser, const IfProblem *problem, const IfInstances *instances,
                   Budget *budget) {
  *chooser = (Chooser){.problem = problem, .terms = problem->unit->terms, .budget = budget};
  chooser->algebra = (Algebra){.terms = chooser->terms, .arena = &chooser->arena};
  chooser->matcher = (Matcher){.algebra = &chooser->algebra, .typed = problem->typed};
  chooser->knowledge = (Knowledge){.algebra = &chooser->algebra};
  chooser->relevance =
      (Relevance){.problem = problem, .instances = instances, .arena = &chooser->arena};
  if (!problem->typed)
    chooser->gap = "the explicit engine tries only well-typed values, and the model is untyped "
                   "(use --typed)";
  survey_problem(chooser);
}

Term chooser_new_atom(Chooser *chooser, TermKind kind, uint64_t occasion, Term variable) {
  uint64_t key = hash_with(hash_with(occasion, kind), variable);
  if (!map_has(&chooser->new_atoms, key)) {
    const TermNode *node = term_node(chooser->terms, variable);
    uint32_t serial = (uint32_t)chooser->new_atoms.count + 1;
    map_put(&chooser->arena, &chooser->new_atoms, key,
            term_atom(chooser->terms, kind, node->name, node->type, serial));
  }
  return (Term)map_get(&chooser->new_atoms, key);
}
