#include "checker/ground/explicit/choices.h"

#include "checker/ground/guard.h"

#include <stdio.h>

enum {
  MAX_NESTING = 4000,
  WORK_A_STATE = 500,
  PART_SERIALS = 1 << 30, // from here on, a variable stands for a part of another's value
};

typedef struct Answer {
  Chooser *chooser;
  Matcher *matcher;
  const Question *question;
  Choices choices;
  uint32_t nesting;
} Answer;

// A choice in the making. `needs` lists the terms that he has yet to derive, in its `left` fields.
typedef struct Partial {
  Match match;
  const Link *needs;
  uint32_t guesses;
} Partial;

static void complete(Answer *answer, Partial partial);

static void note_gap(Chooser *chooser, const char *gap) {
  if (!chooser->gap)
    chooser->gap = gap;
}

static Partial with_need(Answer *answer, Partial partial, Term need) {
  partial.needs = link_new(answer->matcher->arena, need, NO_TERM, partial.needs);
  return partial;
}

static void complete_each(Answer *answer, Partial partial, const Matches *matches) {
  VEC_EACH (match, *matches) {
    Matches settled = {0};
    match_settle(answer->matcher, *match, &settled);
    VEC_EACH (next, settled) {
      partial.match = *next;
      complete(answer, partial);
    }
  }
}

static void try_value(Answer *answer, Partial partial, Term variable, Term value) {
  Matches matches = {0};
  match_equation(answer->matcher, partial.match, variable, value, &matches);
  complete_each(answer, partial, &matches);
}

static Term part_variable(Terms *terms, Term whole, uint32_t index, Term type) {
  uint32_t serial = PART_SERIALS + whole;
  char name[32];
  snprintf(name, sizeof name, "part%u", index);
  return term_atom(terms, TERM_VARIABLE, name, type, serial);
}

// A compound type's operator over new variables.
static Term shape_of_type(Terms *terms, Term variable) {
  Term type = term_node(terms, variable)->type, args[2] = {0};
  for (uint32_t i = 0; i < term_node(terms, type)->arity; i++)
    args[i] = part_variable(terms, variable, i, term_arg(terms, type, i));
  return term_rebuild(terms, type, args);
}

static Term rename_apart(Answer *answer, Term shape, Term variable, Match *renaming) {
  Terms *terms = answer->chooser->terms;
  const TermNode *node = term_node(terms, shape);
  if (node->ground)
    return shape;
  if (node->kind == TERM_VARIABLE) {
    if (!match_value(*renaming, shape))
      *renaming = match_bind(answer->matcher, *renaming, shape,
                             part_variable(terms, variable, shape, node->type));
    return match_value(*renaming, shape);
  }
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = rename_apart(answer, node->args[i], variable, renaming);
  return term_rebuild(terms, shape, args);
}

// The variable's value follows from the equation once the shape's own variables have theirs.
static void try_shape(Answer *answer, Partial partial, Term variable, Term shape, bool derivable) {
  const Link *needs = partial.needs;
  partial.needs = NULL;
  for (; needs; needs = needs->next)
    if (!derivable || match_apply(answer->matcher, partial.match, needs->left) != variable)
      partial = with_need(answer, partial, needs->left);
  try_value(answer, derivable ? with_need(answer, partial, shape) : partial, variable, shape);
}

static void try_atoms(Answer *answer, Partial partial, Term variable) {
  Chooser *chooser = answer->chooser;
  Term type = term_node(chooser->terms, variable)->type;
  VEC_EACH (atom, chooser->atoms)
    if (algebra_has_type(&chooser->algebra, *atom, type))
      try_value(answer, partial, variable, *atom);
  for (const Link *link = partial.match.bindings; link; link = link->next)
    if (term_kind(chooser->terms, link->right) == TERM_INVENTED &&
        link->right ==
            chooser_new_atom(chooser, TERM_INVENTED, answer->question->occasion, link->left) &&
        algebra_has_type(&chooser->algebra, link->right, type))
      try_value(answer, partial, variable, link->right);
}

static void try_compound_terms(Answer *answer, Partial partial, Term variable, bool derivable) {
  Chooser *chooser = answer->chooser;
  const TermNode *node = term_node(chooser->terms, variable);
  for (size_t i = 0, count = chooser->knowledge.log.count; i < count; i++) {
    Known known = chooser->knowledge.log.items[i];
    if (known.rule != DERIVED_BUILT && term_node(chooser->terms, known.term)->arity)
      try_value(answer, partial, variable, known.term);
  }
  partial.guesses++;
  VEC_EACH (shape, chooser->shapes)
    if (node->serial < PART_SERIALS && term_node(chooser->terms, *shape)->depth <= 12)
      try_shape(answer, partial, variable, rename_apart(answer, *shape, variable, &(Match){0}),
                derivable);
}

static bool is_free_choice(Answer *answer, Partial partial, Term variable) {
  return answer->question->rule != NO_RULE && !partial.match.postponed &&
         term_node(answer->chooser->terms, variable)->serial < PART_SERIALS &&
         is_idle(&answer->chooser->relevance, answer->question->rule, variable);
}

// A variable that stands alone on one side of an equation follows from the other side.
static Term independent_variable(const Terms *terms, Match match, Term variable) {
  for (const Link *round = match.postponed; round; round = round->next)
    for (const Link *equation = match.postponed; equation; equation = equation->next)
      if (equation->left == variable && term_node(terms, equation->right)->arity)
        variable = first_variable(terms, equation->right);
  return variable;
}

// `derivable` says that all the needs are variables, and this is one of them.
static void choose(Answer *answer, Partial partial, Term variable, bool derivable) {
  Chooser *chooser = answer->chooser;
  Term independent = independent_variable(chooser->terms, partial.match, variable);
  derivable &= independent == variable;
  variable = independent;
  const TermNode *node = term_node(chooser->terms, variable);
  const TermNode *type = term_node(chooser->terms, node->type);
  bool idle = derivable && is_free_choice(answer, partial, variable);
  try_value(answer, partial, variable,
            chooser_new_atom(chooser, TERM_INVENTED, answer->question->occasion, variable));
  if (idle)
    return;
  if (type->arity && type->kind != TERM_FACT)
    try_shape(answer, partial, variable, shape_of_type(chooser->terms, variable), derivable);
  partial.guesses++;
  try_atoms(answer, partial, variable);
  if (node->type != TYPE_ANY && type->kind != TERM_XOR)
    return;
  if (!chooser->gap)
    chooser->gap = arena_printf(chooser->terms->arena,
                                "%s may be any message, and the explicit engine tries only some",
                                node->serial < PART_SERIALS ? node->name : "a part of a variable");
  try_compound_terms(answer, partial, variable, derivable);
}

// `partial` no longer lists `need`, which has variables but is none.
static void meet_need(Answer *answer, Partial partial, Term need) {
  Chooser *chooser = answer->chooser;
  const TermNode *node = term_node(chooser->terms, need);
  if (node->kind == TERM_INV || node->kind == TERM_XOR || node->kind == TERM_EXP) {
    choose(answer, with_need(answer, partial, need), first_variable(chooser->terms, need), false);
    return;
  }
  for (size_t i = 0, count = chooser->knowledge.log.count; i < count; i++) {
    Known known = chooser->knowledge.log.items[i];
    // He can rebuild any pair, but to forward a message whole takes no guess.
    bool is_whole =
        node->kind == TERM_PAIR ? known.rule == DERIVED_HEARD : known.rule != DERIVED_BUILT;
    if (is_whole && term_kind(chooser->terms, known.term) == node->kind) {
      Matches matches = {0};
      match_term(answer->matcher, partial.match, need, known.term, &matches);
      complete_each(answer, partial, &matches);
    }
  }
  if (node->kind != TERM_FACT)
    complete(answer, with_need(answer, with_need(answer, partial, node->args[1]), node->args[0]));
}

// How little a need determines; the search takes the most determined first.
static int vagueness(const Terms *terms, Term need) {
  const TermNode *node = term_node(terms, need);
  if (node->kind == TERM_VARIABLE)
    return node->type == TYPE_ANY ? 4 : 3;
  if (node->kind == TERM_INV || node->kind == TERM_XOR || node->kind == TERM_EXP)
    return 2;
  return node->kind != TERM_PAIR;
}

// Checks and drops the ground needs, and takes the least vague of the others out into `next`.
static bool select_need(Answer *answer, Partial *partial, Term *next) {
  const Terms *terms = answer->chooser->terms;
  const Link *needs = partial->needs;
  partial->needs = NULL;
  for (; needs; needs = needs->next) {
    Term need = match_apply(answer->matcher, partial->match, needs->left);
    if (term_node(terms, need)->ground) {
      if (!knowledge_derive(&answer->chooser->knowledge, need))
        return false;
      continue;
    }
    if (!*next || vagueness(terms, need) < vagueness(terms, *next)) {
      Term displaced = *next;
      *next = need;
      need = displaced;
    }
    if (need)
      *partial = with_need(answer, *partial, need);
  }
  return true;
}

// A variable that no need holds: one of an equation, or one that only the right-hand side has.
static Term open_variable(Answer *answer, Match match) {
  if (match.postponed)
    return first_variable(answer->chooser->terms, match.postponed->left);
  VEC_EACH (variable, *answer->question->variables)
    if (!match_value(match, *variable))
      return *variable;
  return NO_TERM;
}

static bool is_well_cast(Answer *answer, Match match) {
  Chooser *chooser = answer->chooser;
  if (answer->question->rule == NO_RULE)
    return true;
  VEC_EACH (variable, chooser->problem->rules.items[answer->question->rule].always_typed) {
    Term value = match_value(match, *variable), type = term_node(chooser->terms, *variable)->type;
    if (value && !algebra_has_type(&chooser->algebra, value, type))
      return false;
  }
  return true;
}

static void accept_if_guarded(Answer *answer, Partial partial) {
  const IfPattern *pattern = answer->question->pattern;
  if (is_well_cast(answer, partial.match) &&
      !failed_condition(answer->matcher, partial.match, &pattern->conditions) &&
      !forbidden_fact(answer->matcher, partial.match, &pattern->absent, answer->question->facts))
    VEC_PUSH(answer->matcher->arena, answer->choices, (Choice){partial.match, partial.guesses});
}

static bool may_go_on(Answer *answer, Partial partial) {
  Chooser *chooser = answer->chooser;
  // A long hunt for choices counts as states, or a limit on them would not bound the search.
  for (; answer->matcher->work - chooser->work_at_state > WORK_A_STATE; chooser->budget->states++)
    chooser->work_at_state += WORK_A_STATE;
  if (++chooser->calls % 64 == 0 && !chooser->stop)
    chooser->stop = budget_spent(chooser->budget, answer->matcher->arena->reserved);
  if (answer->nesting > MAX_NESTING)
    note_gap(chooser, "a message has more parts than the explicit engine handles");
  chooser->cut |= partial.guesses > answer->question->max_guesses;
  return !chooser->stop && answer->nesting <= MAX_NESTING &&
         partial.guesses <= answer->question->max_guesses &&
         !(answer->question->wants_one && answer->choices.count);
}

static void complete(Answer *answer, Partial partial) {
  Term need = NO_TERM;
  if (!may_go_on(answer, partial) || !select_need(answer, &partial, &need))
    return;
  answer->nesting++;
  Term open = need ? NO_TERM : open_variable(answer, partial.match);
  if (open)
    choose(answer, partial, open, false);
  else if (!need)
    accept_if_guarded(answer, partial);
  else if (term_kind(answer->chooser->terms, need) == TERM_VARIABLE)
    choose(answer, with_need(answer, partial, need), need, true);
  else
    meet_need(answer, partial, need);
  answer->nesting--;
}

static Matches match_facts(Matcher *matcher, const Question *question) {
  const Terms *terms = matcher->algebra->terms;
  Matches matches = {0};
  VEC_PUSH(matcher->arena, matches, question->start);
  for (size_t i = 0; i < question->pattern->facts.count; i++) {
    Term pattern = question->pattern->facts.items[i];
    if ((int)i == question->matched_fact)
      continue;
    Matches longer = {0};
    VEC_EACH (match, matches)
      VEC_EACH (fact, *question->facts)
        if (term_node(terms, *fact)->name == term_node(terms, pattern)->name)
          match_term(matcher, *match, pattern, *fact, &longer);
    matches = longer;
  }
  VEC_EACH (condition, question->pattern->conditions) {
    if (condition->relation != IF_EQUAL)
      continue;
    Matches longer = {0};
    VEC_EACH (match, matches)
      match_equation(matcher, *match, condition->left, condition->right, &longer);
    matches = longer;
  }
  return matches;
}

Choices chooser_answer(Chooser *chooser, const Question *question) {
  Answer answer = {.chooser = chooser, .matcher = &chooser->matcher, .question = question};
  Matches matches = match_facts(answer.matcher, question);
  Partial partial = {0};
  VEC_EACH (receive, question->pattern->receives)
    partial = with_need(&answer, partial, receive->term);
  complete_each(&answer, partial, &matches);
  if (chooser->matcher.incomplete)
    note_gap(chooser, "the explicit engine cannot solve one of the equations");
  return answer.choices;
}
