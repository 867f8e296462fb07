#include "checker/sat/action.h"

#include <stdlib.h>
#include <string.h>

typedef struct Builder {
  Sorts *sorts;
  Work *work;
  Terms *terms;
  Action *action;
  const TermVec *always_typed;
  Arena scratch;
  Map values;    // of the rule's variables
  Map wildcards; // of the absent fact or inequality at hand
  bool impossible;
} Builder;

static bool lists(const TermVec *terms, Term term) {
  VEC_EACH (other, *terms)
    if (*other == term)
      return true;
  return false;
}

static Term type_in_model(const Builder *builder, Term variable) {
  bool typed = builder->work->problem->typed ||
               (builder->always_typed && lists(builder->always_typed, variable));
  return typed ? term_node(builder->terms, variable)->type : TYPE_ANY;
}

static Term declare(Builder *builder, Term variable, bool wildcard) {
  Map *map = wildcard ? &builder->wildcards : &builder->values;
  size_t before = builder->sorts->variables.count;
  if (!map_has(map, variable))
    map_put(&builder->scratch, map, variable,
            sorts_declare(builder->sorts, term_node(builder->terms, variable)->name,
                          type_in_model(builder, variable), wildcard));
  for (size_t i = before; i < builder->sorts->variables.count; i++)
    VEC_PUSH(builder->work->arena, builder->action->variables,
             builder->sorts->variables.items[i]->term);
  return (Term)map_get(map, variable);
}

static void note_atom(Builder *builder, const TermNode *atom) {
  if (builder->work->problem->typed && term_kind(builder->terms, atom->type) == TERM_INV)
    builder->work->incomplete = GAP_ATOM_TYPE;
}

// A variable that has no value yet becomes a new one, or a wildcard.
static Term instantiate(Builder *builder, Term term, bool wildcards) {
  const TermNode *node = term_node(builder->terms, term);
  if (node->kind == TERM_VARIABLE)
    return declare(builder, term, wildcards && !map_has(&builder->values, term));
  if (node->kind == TERM_EXP || node->kind == TERM_XOR)
    builder->work->incomplete = gap_of_equation(node->kind);
  if (!node->arity)
    note_atom(builder, node);
  if (!node->arity || work_tick(builder->work))
    return term;
  if (node->kind == TERM_INV)
    return inverse_of(builder->terms, instantiate(builder, node->args[0], wildcards));
  Term *args = ARENA_ARRAY(&builder->scratch, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = instantiate(builder, node->args[i], wildcards);
  Term result = term_rebuild(builder->terms, term, args);
  if (term_node(builder->terms, result)->depth > 2 * MAX_TERM_DEPTH)
    builder->work->stopped = "terms grew too deep for the SAT engine";
  return result;
}

static bool is_unbound(const Builder *builder, Term term) {
  return term_kind(builder->terms, term) == TERM_VARIABLE && !map_has(&builder->values, term);
}

static bool surely_has_type(const Sorts *sorts, Term term, Term type) {
  const Terms *terms = sorts->work->terms;
  const TermNode *shape = term_node(terms, type), *node = term_node(terms, term);
  if (node->kind == TERM_VARIABLE && sorts_type_of(sorts, term) == type)
    return true;
  if (!is_compound_type(terms, type) || !node->arity)
    return type_admits(terms, type, term);
  bool fits = node->kind == shape->kind;
  for (uint32_t i = 0; i < shape->arity && fits; i++)
    fits = surely_has_type(sorts, node->args[i], shape->args[i]);
  return fits;
}

// Substitutes where it can, and leaves an equation to the solver where it cannot.
static void match(Builder *builder, Term pattern, Term value) {
  const TermNode *node = term_node(builder->terms, pattern);
  if (is_unbound(builder, pattern) &&
      surely_has_type(builder->sorts, value, type_in_model(builder, pattern))) {
    map_put(&builder->scratch, &builder->values, pattern, value);
  } else if (node->arity && same_head(node, term_node(builder->terms, value))) {
    for (uint32_t i = 0; i < node->arity && !builder->impossible; i++)
      match(builder, node->args[i], term_arg(builder->terms, value, i));
  } else {
    Term term = instantiate(builder, pattern, false);
    builder->impossible |= !sorts_compatible(builder->sorts, term, value);
    if (term != value && !builder->impossible)
      VEC_PUSH(builder->work->arena, builder->action->conditions,
               (IfCondition){IF_EQUAL, term, value});
  }
}

static void add_equalities(Builder *builder, const IfConditions *conditions) {
  VEC_EACH (condition, *conditions) {
    if (condition->relation != IF_EQUAL)
      continue;
    bool swap = is_unbound(builder, condition->right);
    Term value = instantiate(builder, swap ? condition->left : condition->right, false);
    match(builder, swap ? condition->right : condition->left, value);
  }
}

static void add_tests(Builder *builder, const IfConditions *conditions, bool universal) {
  VEC_EACH (condition, *conditions) {
    bool unequal = condition->relation == IF_UNEQUAL;
    if (condition->relation == IF_EQUAL || unequal != universal)
      continue;
    builder->wildcards = (Map){0};
    Term left = instantiate(builder, condition->left, unequal);
    Term right = instantiate(builder, condition->right, unequal);
    builder->impossible |= unequal && left == right;
    VEC_PUSH(builder->work->arena, builder->action->conditions,
             (IfCondition){condition->relation, left, right});
  }
}

static void mark_public(Builder *builder, Term term) {
  for (; term_kind(builder->terms, term) == TERM_PAIR; term = term_arg(builder->terms, term, 1)) {
    if (work_tick(builder->work))
      return;
    mark_public(builder, term_arg(builder->terms, term, 0));
  }
  if (lists(&builder->action->variables, term))
    variable_of(builder->sorts, term)->is_public = true;
}

static void receive(Builder *builder, Term term) {
  VEC_PUSH(builder->work->arena, builder->action->receives, instantiate(builder, term, false));
  mark_public(builder, VEC_LAST(builder->action->receives));
}

static void add_pattern(Builder *builder, const IfPattern *pattern, Anchor anchor) {
  Action *action = builder->action;
  Arena *arena = builder->work->arena;
  action->parent = anchor.parent;
  action->inherited = anchor.fact;
  if (anchor.fact)
    match(builder, pattern->facts.items[anchor.position], anchor.fact);
  if (builder->impossible)
    return;
  add_equalities(builder, &pattern->conditions);
  for (size_t i = 0; i < pattern->facts.count; i++)
    if (!anchor.fact || i != anchor.position)
      VEC_PUSH(arena, action->facts, instantiate(builder, pattern->facts.items[i], false));
  VEC_EACH (message, pattern->receives)
    receive(builder, message->term);
  add_tests(builder, &pattern->conditions, false);
  add_tests(builder, &pattern->conditions, true);
  VEC_EACH (fact, pattern->absent) {
    builder->wildcards = (Map){0};
    VEC_PUSH(arena, action->absent, instantiate(builder, *fact, true));
  }
}

static bool may_delete(Builder *builder, Term fact) {
  VEC_EACH (deleted, builder->action->deletes)
    if (sorts_compatible(builder->sorts, *deleted, fact))
      return true;
  return false;
}

static void add_effects(Builder *builder, const IfRule *rule) {
  Action *action = builder->action;
  Arena *arena = builder->work->arena;
  TermVec produced = {0};
  VEC_EACH (fact, rule->produces)
    VEC_PUSH(&builder->scratch, produced, instantiate(builder, *fact, false));
  VEC_EACH (fact, action->facts)
    if (!lists(&produced, *fact))
      VEC_PUSH(arena, action->deletes, *fact);
  if (action->inherited)
    VEC_PUSH(arena, action->deletes, action->inherited);
  VEC_EACH (fact, produced)
    VEC_PUSH(arena, action->adds,
             lists(&action->facts, *fact) && !may_delete(builder, *fact) ? NO_TERM : *fact);
  VEC_EACH (message, rule->sends)
    VEC_PUSH(arena, action->sends, instantiate(builder, message->term, false));
}

static Builder begin(Sorts *sorts, ActionKind kind) {
  Action *action = ARENA_NEW(sorts->work->arena, Action);
  action->kind = kind;
  return (Builder){
      .sorts = sorts, .work = sorts->work, .terms = sorts->work->terms, .action = action};
}

static Action *finish(Builder *builder) {
  Assignment *assignment = &builder->action->assignment;
  bool possible = !builder->impossible && !builder->work->stopped;
  if (possible)
    VEC_EACH (variable, assignment->variables)
      VEC_PUSH(builder->work->arena, assignment->values, instantiate(builder, *variable, false));
  arena_free(&builder->scratch);
  return possible ? builder->action : NULL;
}

Action *action_of_start(Sorts *sorts) {
  Builder builder = begin(sorts, ACTION_START);
  Action *action = builder.action;
  const IfInitialState *initial = &builder.work->problem->initial;
  if_initial_variables(builder.work->problem, &action->assignment.variables);
  VEC_EACH (variable, action->assignment.variables)
    receive(&builder, *variable);
  add_equalities(&builder, &initial->conditions);
  add_tests(&builder, &initial->conditions, false);
  add_tests(&builder, &initial->conditions, true);
  VEC_EACH (fact, initial->facts)
    VEC_PUSH(builder.work->arena, action->adds, instantiate(&builder, *fact, false));
  VEC_EACH (term, initial->knowledge)
    VEC_PUSH(builder.work->arena, action->sends, instantiate(&builder, *term, false));
  return finish(&builder);
}

Action *action_of_rule(Sorts *sorts, const IfRule *rule, Anchor anchor, uint32_t serial) {
  Builder builder = begin(sorts, ACTION_RULE);
  builder.always_typed = &rule->always_typed;
  VEC_EACH (variable, rule->fresh) {
    const TermNode *node = term_node(builder.terms, *variable);
    note_atom(&builder, node);
    map_put(&builder.scratch, &builder.values, *variable,
            term_atom(builder.terms, TERM_FRESH, node->name, node->type, serial));
  }
  add_pattern(&builder, &rule->left, anchor);
  if (!builder.impossible) {
    size_t matched = sorts->variables.count;
    add_effects(&builder, rule);
    if (sorts->variables.count > matched)
      builder.work->incomplete = "a rule uses a variable that nothing gives a value";
    if_rule_variables(builder.work->problem, rule, &builder.action->assignment.variables);
  }
  return finish(&builder);
}

Action *action_of_goal(Sorts *sorts, const IfPattern *pattern, Anchor anchor) {
  Builder builder = begin(sorts, ACTION_GOAL);
  add_pattern(&builder, pattern, anchor);
  if (!builder.impossible)
    if_pattern_variables(builder.work->problem, pattern, &builder.action->assignment.variables);
  return finish(&builder);
}

bool action_descends_from(const Action *action, const Action *ancestor) {
  for (; action; action = action->parent)
    if (action == ancestor)
      return true;
  return false;
}

bool term_as_number(const Terms *terms, Term term, uint64_t *number) {
  const TermNode *node = term_node(terms, term);
  if (node->kind != TERM_CONSTANT || !*node->name || node->name[strspn(node->name, "0123456789")])
    return false;
  *number = strtoull(node->name, NULL, 10);
  return true;
}
