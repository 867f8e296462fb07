#include "checker/sat/values.h"

void values_init(Values *values, Formula *formula, Sorts *sorts) {
  *values = (Values){.formula = formula,
                     .sorts = sorts,
                     .choices = ARENA_ARRAY(sorts->work->arena, Literals, sorts->variables.count),
                     .constrained = formula_variable(formula)};
  FORMULA_NAME(formula, values->constrained, "variables take only values of their own name");
}

static void show(Text *out, const Terms *terms, Term term) {
  enum { LONGEST_NAME = 200 };
  const TermNode *node = term_node(terms, term);
  if (out->length > LONGEST_NAME) {
    text_add(out, "...");
    return;
  }
  text_add(out, node->kind == TERM_INVENTED ? "i_" : "");
  text_add(out, node->name ? node->name : term_operator_name(node->kind));
  if (node->serial)
    text_printf(out, node->kind == TERM_VARIABLE ? "?%u" : "#%u", node->serial);
  for (uint32_t i = 0; i < node->arity; i++) {
    text_char(out, i ? ',' : '(');
    show(out, terms, node->args[i]);
  }
  text_add(out, node->arity ? ")" : "");
}

const char *values_show(const Values *values, Term term) {
  if (values->formula->solver)
    return NULL;
  Text text = {.arena = values->sorts->work->arena};
  show(&text, values->sorts->work->terms, term);
  return text_string(&text);
}

static Literals *choices_of(const Values *values, Term variable) {
  return &values->choices[term_node(values->sorts->work->terms, variable)->serial - 1];
}

static void declare_choices(Values *values, const Variable *variable) {
  Formula *formula = values->formula;
  Work *work = formula->work;
  Literals *choices = choices_of(values, variable->term);
  VEC_EACH (value, variable->values) {
    Literal chosen = variable->values.count == 1 ? ALWAYS : formula_variable(formula);
    const TermNode *node = term_node(work->terms, *value);
    if (chosen != ALWAYS)
      FORMULA_NAME(formula, chosen, "%s = %s", values_show(values, variable->term),
                   values_show(values, *value));
    if (node->kind == TERM_FRESH && node->name != term_node(work->terms, variable->term)->name)
      CLAUSE(formula, -values->constrained, -chosen);
    map_put(work->arena, &values->atoms, key_of_two(variable->term, *value), (uint64_t)chosen);
    VEC_PUSH(work->arena, *choices, chosen);
  }
  formula_add(formula, choices->items, choices->count);
  formula_at_most(formula, ALWAYS, choices, 1);
}

Literal values_choice(Values *values, Term flexible, size_t choice) {
  const Variable *variable = variable_of(values->sorts, flexible);
  if (!choices_of(values, variable->term)->count)
    declare_choices(values, variable);
  return choices_of(values, variable->term)->items[choice];
}

Term values_read(const Values *values, Term variable) {
  const Literals *choices = choices_of(values, variable);
  size_t choice = 0;
  while (choice + 1 < choices->count && !formula_holds(values->formula, choices->items[choice]))
    choice++;
  return variable_of(values->sorts, variable)->values.items[choice];
}

static bool is_atomic(const Terms *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  return node->ground && (!node->arity || (node->kind == TERM_INV && node->depth == 2));
}

static Literal equals_atom(Values *values, Term flexible, Term atom) {
  values_choice(values, flexible, 0);
  Term variable = variable_of(values->sorts, flexible)->term;
  Term value = flexible_with(values->sorts->work->terms, flexible, atom);
  uint64_t chosen = map_get(&values->atoms, key_of_two(variable, value));
  return chosen ? (Literal)chosen : NEVER;
}

static bool may_take(Values *values, Term flexible, Term term) {
  Terms *terms = values->sorts->work->terms;
  const TermVec *sort = &variable_of(values->sorts, flexible)->values;
  VEC_EACH (value, *sort) {
    Term instance = flexible_with(terms, flexible, *value);
    if (is_flexible(terms, term) && is_atomic(terms, instance)
            ? equals_atom(values, term, instance) != NEVER
            : sorts_compatible(values->sorts, instance, term))
      return true;
  }
  return false;
}

// An equality on a variable is defined later, since its definition may lead back to it.
static Literal promise(Values *values, Term flexible, Term other) {
  if (!may_take(values, flexible, other))
    return NEVER;
  VEC_PUSH(values->sorts->work->arena, values->undefined, (Equation){flexible, other});
  Literal equal = formula_variable(values->formula);
  FORMULA_NAME(values->formula, equal, "%s = %s", values_show(values, flexible),
               values_show(values, other));
  return equal;
}

static Literal equal(Values *values, Term first, Term second) {
  Work *work = values->sorts->work;
  bool flexible = is_flexible(work->terms, first);
  bool swap = flexible == is_flexible(work->terms, second) ? first > second : !flexible;
  Term left = swap ? second : first, right = swap ? first : second;
  flexible = is_flexible(work->terms, left);
  if (left == right)
    return ALWAYS;
  if (flexible && is_atomic(work->terms, right))
    return equals_atom(values, left, right);
  if (map_has(&values->equalities, key_of_two(left, right)))
    return (Literal)map_get(&values->equalities, key_of_two(left, right));
  if (work_tick(work) || !sorts_compatible(values->sorts, left, right))
    return NEVER;
  Literal result = flexible ? promise(values, left, right) : ALWAYS;
  const TermNode *a = term_node(work->terms, left), *b = term_node(work->terms, right);
  for (uint32_t i = 0; !flexible && i < a->arity && result != NEVER; i++)
    result = formula_and(values->formula, result, equal(values, a->args[i], b->args[i]));
  map_put(work->arena, &values->equalities, key_of_two(left, right), (uint64_t)result);
  return result;
}

void values_seal(Values *values) {
  Work *work = values->sorts->work;
  while (values->undefined.count && !work->stopped) {
    Equation equation = values->undefined.items[--values->undefined.count];
    Literal whole = equal(values, equation.left, equation.right);
    const TermVec *sort = &variable_of(values->sorts, equation.left)->values;
    for (size_t i = 0; i < sort->count; i++) {
      Literal chosen = values_choice(values, equation.left, i);
      Literal then =
          equal(values, flexible_with(work->terms, equation.left, sort->items[i]), equation.right);
      CLAUSE(values->formula, -chosen, -whole, then);
      CLAUSE(values->formula, -chosen, whole, -then);
    }
  }
}

static bool holds_wildcard(Values *values, Term term) {
  Work *work = values->sorts->work;
  const TermNode *node = term_node(work->terms, term);
  if (node->ground || !node->arity)
    return is_wildcard(work->terms, term);
  if (!map_has(&values->wildcards, term)) {
    bool found = false;
    for (uint32_t i = 0; i < node->arity && !found; i++)
      found = holds_wildcard(values, node->args[i]);
    map_put(work->arena, &values->wildcards, term, found);
  }
  return map_get(&values->wildcards, term);
}

// Equations that share their wildcards.
typedef struct System {
  Equation equation;
  const struct System *rest;
} System;

static Literal solvable(Values *values, const System *system);

static Term replace(Values *values, Term term, Term wildcard, Term value) {
  Work *work = values->sorts->work;
  const TermNode *node = term_node(work->terms, term);
  if (term == wildcard || !node->arity || !holds_wildcard(values, term))
    return term == wildcard ? value : term;
  Term *args = ARENA_ARRAY(work->arena, Term, node->arity);
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = replace(values, node->args[i], wildcard, value);
  return node->kind == TERM_INV ? inverse_of(work->terms, args[0])
                                : term_rebuild(work->terms, term, args);
}

static const System *system_with(Values *values, Term left, Term right, const System *rest) {
  System system = {{left, right}, rest};
  return arena_copy(values->sorts->work->arena, &system, 1, sizeof system);
}

static Literal solvable_with(Values *values, Term wildcard, Term value, const System *rest) {
  const System *replaced = NULL;
  if (term_contains(values->sorts->work->terms, value, wildcard))
    return NEVER;
  for (; rest; rest = rest->rest)
    replaced = system_with(values, replace(values, rest->equation.left, wildcard, value),
                           replace(values, rest->equation.right, wildcard, value), replaced);
  return solvable(values, replaced);
}

static Literal solvable_by_cases(Values *values, Term flexible, Term other, const System *rest) {
  Literal result = NEVER;
  const TermVec *sort = &variable_of(values->sorts, flexible)->values;
  for (size_t i = 0; i < sort->count; i++) {
    Term value = flexible_with(values->sorts->work->terms, flexible, sort->items[i]);
    Literal then = solvable(values, &(System){{other, value}, rest});
    then = formula_and(values->formula, values_choice(values, flexible, i), then);
    result = formula_or(values->formula, result, then);
  }
  return result;
}

static Literal is_atom_of_type(Values *values, Term term, Term type) {
  Terms *terms = values->sorts->work->terms;
  if (!is_flexible(terms, term))
    return type_admits(terms, type, term) ? ALWAYS : NEVER;
  Literal result = NEVER;
  const TermVec *sort = &variable_of(values->sorts, term)->values;
  for (size_t i = 0; i < sort->count; i++)
    if (type_admits(terms, type, flexible_with(terms, term, sort->items[i])))
      result = formula_or(values->formula, result, values_choice(values, term, i));
  return result;
}

static Literal solvable_for(Values *values, Term wildcard, Term other, const System *rest) {
  Terms *terms = values->sorts->work->terms;
  Term value = flexible_with(terms, wildcard, other);
  Term variable = flexible_with(terms, wildcard, wildcard);
  const TermNode *node = term_node(terms, variable);
  if (type_admits(terms, node->type, value))
    return solvable_with(values, variable, value, rest);
  if (is_wildcard(terms, value) &&
      term_node(terms, flexible_with(terms, value, value))->type == TYPE_ANY)
    return solvable_for(values, value, variable, rest);
  Literal result = NEVER;
  if (!is_wildcard(terms, value))
    result = is_atom_of_type(values, value, node->type);
  if (result != NEVER)
    result = formula_and(values->formula, result, solvable_with(values, variable, value, rest));
  if (!is_compound_type(terms, node->type))
    return result;
  Term shape = sorts_declare_shape(values->sorts, node->name, node->type, true);
  return formula_or(values->formula, result,
                    solvable_with(values, variable, shape, &(System){{shape, value}, rest}));
}

static Literal solvable(Values *values, const System *system) {
  const Terms *terms = values->sorts->work->terms;
  if (!system)
    return ALWAYS;
  Term left = system->equation.left, right = system->equation.right;
  const System *rest = system->rest;
  if (work_tick(values->sorts->work) || !sorts_compatible(values->sorts, left, right))
    return NEVER;
  if (left == right || (!holds_wildcard(values, left) && !holds_wildcard(values, right))) {
    Literal first = equal(values, left, right);
    return first == NEVER ? NEVER : formula_and(values->formula, first, solvable(values, rest));
  }
  if (is_wildcard(terms, left))
    return solvable_for(values, left, right, rest);
  if (is_wildcard(terms, right))
    return solvable_for(values, right, left, rest);
  if (is_flexible(terms, left))
    return solvable_by_cases(values, left, right, rest);
  if (is_flexible(terms, right))
    return solvable_by_cases(values, right, left, rest);
  for (uint32_t i = term_node(terms, left)->arity; i-- > 0;)
    rest = system_with(values, term_arg(terms, left, i), term_arg(terms, right, i), rest);
  return solvable(values, rest);
}

Literal values_equal(Values *values, Term left, Term right) {
  return solvable(values, &(System){.equation = {left, right}});
}

static Literal in_order(Values *values, IfRelation relation, Term left, Term right) {
  Terms *terms = values->sorts->work->terms;
  Term flexible = is_flexible(terms, left) ? left : is_flexible(terms, right) ? right : NO_TERM;
  uint64_t a = 0, b = 0;
  if (!flexible) {
    bool numbers = term_as_number(terms, left, &a) && term_as_number(terms, right, &b);
    return numbers && (a <= b) == (relation == IF_AT_MOST) ? ALWAYS : NEVER;
  }
  Literal result = NEVER;
  const TermVec *sort = &variable_of(values->sorts, flexible)->values;
  for (size_t i = 0; i < sort->count; i++) {
    Term value = flexible_with(terms, flexible, sort->items[i]);
    Literal then = in_order(values, relation, flexible == left ? value : left,
                            flexible == right ? value : right);
    then = formula_and(values->formula, values_choice(values, flexible, i), then);
    result = formula_or(values->formula, result, then);
  }
  return result;
}

Literal values_condition(Values *values, const IfCondition *condition) {
  if (condition->relation != IF_EQUAL && condition->relation != IF_UNEQUAL)
    return in_order(values, condition->relation, condition->left, condition->right);
  Literal equal = values_equal(values, condition->left, condition->right);
  return condition->relation == IF_EQUAL ? equal : -equal;
}
