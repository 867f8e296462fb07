#include "ifgen/text/fit.h"

#include <string.h>

typedef struct Fitter {
  const IfProblem *problem;
  IfFlavour flavour;
  Terms *terms;
  Arena *arena;
  IfFit *fit;
  IfInstances instances;
  IfStandardEvents events;
  IfLoops loops;
  Map predicates; // each one -> 1 + the place of the first numeral, for those of states
  Map sets;       // a relation's set -> itself; a singleton's value -> its index
  bool pads_step, uses_public_keys;
  TermVec starts; // initial facts to add
  size_t open_paddings;
} Fitter;

Term if_fit_atom(Terms *terms, TermKind kind, const char *name, const char *type, size_t index) {
  return term_atom(terms, kind, name, term_type(terms, type), (uint32_t)index + 1);
}

Term if_session_variable(Terms *terms) {
  return if_fit_atom(terms, TERM_VARIABLE, "Session", "nat", 0);
}

bool if_is_numeral(const TermNode *node) {
  enum { MOST_DIGITS = 9 };
  size_t digits = node->kind == TERM_CONSTANT ? strspn(node->name, "0123456789") : 0;
  return digits && digits <= MOST_DIGITS && !node->name[digits];
}

Term if_declared_type(const IfProblem *problem, const IfFit *fit, Term atom, bool always_typed) {
  const TermNode *node = term_node(problem->unit->terms, atom);
  if (node->kind == TERM_CONSTANT &&
      term_operator_name(term_kind(problem->unit->terms, node->type)))
    return TYPE_ANY; // CL-AtSe gives no constant a compound type
  bool keeps_type = problem->typed || always_typed || node->serial ||
                    (node->kind == TERM_CONSTANT &&
                     (if_is_numeral(node) || map_has(&fit->chosen_types, node->type + 1U)));
  return keeps_type ? node->type : TYPE_ANY;
}

static bool is_state(const Fitter *fitter, Term fact) {
  return term_node(fitter->terms, fact)->arity &&
         if_is_state_fact(fitter->problem, &fitter->instances, fact);
}

// Surveying

static uint32_t first_numeral(const Terms *terms, const TermNode *fact) {
  uint32_t place = 0;
  while (place < fact->arity && !if_is_numeral(term_node(terms, fact->args[place])))
    place++;
  return place;
}

static void survey_facts(Fitter *fitter, const TermVec *facts) {
  VEC_EACH (fact, *facts) {
    const TermNode *node = term_node(fitter->terms, *fact);
    uint64_t key = symbol_key(node->name), place = first_numeral(fitter->terms, node) + 1U;
    if (!map_has(&fitter->predicates, key))
      map_put(fitter->arena, &fitter->predicates, key, place);
    if (is_state(fitter, *fact))
      fitter->pads_step |=
          place == 1 || place > node->arity || place != map_get(&fitter->predicates, key);
  }
}

static bool has_variable_key(Fitter *fitter, Map *seen, Term term) {
  const TermNode *node = term_node(fitter->terms, term);
  if (node->ground || map_has(seen, term))
    return false;
  map_put(fitter->arena, seen, term, 1);
  if (node->kind == TERM_CRYPT) {
    Term key = node->args[0];
    while (term_kind(fitter->terms, key) == TERM_INV)
      key = term_arg(fitter->terms, key, 0);
    if (term_kind(fitter->terms, key) == TERM_VARIABLE)
      return true;
  }
  for (uint32_t i = 0; i < node->arity; i++)
    if (has_variable_key(fitter, seen, node->args[i]))
      return true;
  return false;
}

static void survey(Fitter *fitter) {
  const IfProblem *problem = fitter->problem;
  Map seen = {0};
  survey_facts(fitter, &problem->initial.facts);
  VEC_EACH (rule, problem->rules) {
    survey_facts(fitter, &rule->left.facts);
    survey_facts(fitter, &rule->left.absent);
    survey_facts(fitter, &rule->produces);
    VEC_EACH (variable, rule->always_typed)
      map_put(fitter->arena, &fitter->fit->chosen_types,
              term_node(fitter->terms, *variable)->type + 1U, 1);
    VEC_EACH (message, rule->sends)
      fitter->uses_public_keys |= has_variable_key(fitter, &seen, message->term);
    VEC_EACH (message, rule->left.receives)
      fitter->uses_public_keys |= has_variable_key(fitter, &seen, message->term);
  }
  VEC_EACH (goal, problem->goals)
    VEC_EACH (attack, goal->attacks) {
      survey_facts(fitter, &attack->pattern.facts);
      survey_facts(fitter, &attack->pattern.absent);
    }
  fitter->fit->back = (uint32_t)fitter->loops.counted + (fitter->flavour == IF_FLAVOUR_AVISPA);
  fitter->fit->front = (uint32_t)fitter->pads_step + (fitter->flavour == IF_FLAVOUR_OFMC);
}

// Facts

typedef struct Padding {
  Term session, counters;
} Padding;

static Term pad(Fitter *fitter, Term fact, Padding padding) {
  const TermNode *node = term_node(fitter->terms, fact);
  TermVec args = {0};
  VEC_PUSH(fitter->arena, args, node->args[0]);
  if (fitter->flavour == IF_FLAVOUR_OFMC)
    VEC_PUSH(fitter->arena, args, padding.session);
  if (fitter->pads_step)
    VEC_PUSH(fitter->arena, args, term_number(fitter->terms, 0));
  for (uint32_t i = 1; i < node->arity; i++)
    VEC_PUSH(fitter->arena, args, node->args[i]);
  if (fitter->loops.counted)
    VEC_PUSH(fitter->arena, args, padding.counters);
  if (fitter->flavour == IF_FLAVOUR_AVISPA)
    VEC_PUSH(fitter->arena, args, padding.session);
  return term_fact(fitter->terms, node->name, args.items, args.count);
}

static Term membership(Fitter *fitter, Term element, Term set) {
  return term_fact(fitter->terms, "contains", (Term[]){element, set}, 2);
}

static Term as_relation(Fitter *fitter, const TermNode *fact) {
  Terms *terms = fitter->terms;
  Term set = if_fit_atom(terms, TERM_CONSTANT, arena_printf(fitter->arena, "%s_facts", fact->name),
                         "set", fact->arity);
  if (!map_has(&fitter->sets, set)) {
    map_put(fitter->arena, &fitter->sets, set, set);
    VEC_PUSH(fitter->arena, fitter->fit->relations, {set, fact->name, fact->arity});
  }
  Term element = fact->arity ? term_tuple(terms, fact->args, fact->arity) : term_intruder(terms);
  return membership(fitter, element, set);
}

// OFMC 2024 takes any predicate, and goes by the attack states.
static bool reads_as_it_is(const Fitter *fitter, Term fact) {
  const TermNode *node = term_node(fitter->terms, fact);
  if (fitter->flavour == IF_FLAVOUR_AVISPA)
    return if_is_standard_fact(fitter->problem, &fitter->events, fact);
  if (if_is_standard_predicate(node->name))
    return if_is_standard_fact(fitter->problem, NULL, fact);
  return node->arity && strncmp(node->name, "state", strlen("state")) != 0;
}

static Padding any_padding(Fitter *fitter) {
  size_t index = fitter->open_paddings++;
  return (Padding){if_fit_atom(fitter->terms, TERM_VARIABLE, "AnySession", "nat", index),
                   if_fit_atom(fitter->terms, TERM_VARIABLE, "AnyRounds", "message", index)};
}

// Without `padding`, a state fact gets variables of its own.
static Term fit_fact(Fitter *fitter, Term fact, const Padding *padding) {
  if (is_state(fitter, fact))
    return pad(fitter, fact, padding ? *padding : any_padding(fitter));
  const TermNode *node = term_node(fitter->terms, fact);
  bool tuple_too_deep = node->arity + node->depth > MAX_TERM_DEPTH;
  return tuple_too_deep || reads_as_it_is(fitter, fact) ? fact : as_relation(fitter, node);
}

static TermVec fit_facts(Fitter *fitter, const TermVec *facts, const Padding *padding) {
  TermVec fitted = {0};
  VEC_EACH (fact, *facts)
    VEC_PUSH(fitter->arena, fitted, fit_fact(fitter, *fact, padding));
  return fitted;
}

// Conditions

static bool is_listed(const TermVec *terms, Term term) {
  VEC_EACH (listed, *terms)
    if (*listed == term)
      return true;
  return false;
}

static Term declared_type(const Fitter *fitter, Term atom, const TermVec *always_typed) {
  return if_declared_type(fitter->problem, fitter->fit, atom, is_listed(always_typed, atom));
}

static const IfFitSingleton *singleton(Fitter *fitter, Term value) {
  IfFit *fit = fitter->fit;
  if (!map_has(&fitter->sets, value)) {
    const char *name =
        arena_printf(fitter->arena, "only_%s", term_node(fitter->terms, value)->name);
    size_t index = fit->singletons.count;
    Term set = if_fit_atom(fitter->terms, TERM_CONSTANT, name, "set", index);
    Term variable = if_fit_atom(fitter->terms, TERM_VARIABLE, name, "message", index);
    map_put(fitter->arena, &fitter->sets, value, index);
    VEC_PUSH(fitter->arena, fit->singletons, {set, value, variable});
    VEC_PUSH(fitter->arena, fitter->starts, membership(fitter, value, set));
  }
  return &fit->singletons.items[map_get(&fitter->sets, value)];
}

// `side` as OFMC can compare it with `other`. The facts that this takes go to `lookups`.
static Term fit_side(Fitter *fitter, Term side, Term other, const TermVec *always_typed,
                     TermVec *lookups) {
  if (term_kind(fitter->terms, side) != TERM_CONSTANT ||
      term_kind(fitter->terms, other) != TERM_VARIABLE ||
      declared_type(fitter, side, always_typed) == TYPE_ANY ||
      declared_type(fitter, other, always_typed) != TYPE_ANY)
    return side;
  const IfFitSingleton *only = singleton(fitter, side);
  Term lookup = membership(fitter, only->variable, only->set);
  if (!is_listed(lookups, lookup))
    VEC_PUSH(fitter->arena, *lookups, lookup);
  return only->variable;
}

static IfPattern fit_pattern(Fitter *fitter, const IfPattern *pattern, const Padding *padding,
                             const TermVec *always_typed, TermVec *lookups) {
  IfPattern fitted = {.facts = fit_facts(fitter, &pattern->facts, padding),
                      .absent = fit_facts(fitter, &pattern->absent, NULL),
                      .receives = pattern->receives};
  VEC_EACH (it, pattern->conditions)
    VEC_PUSH(fitter->arena, fitted.conditions,
             {it->relation, fit_side(fitter, it->left, it->right, always_typed, lookups),
              fit_side(fitter, it->right, it->left, always_typed, lookups)});
  VEC_EACH (lookup, *lookups)
    VEC_PUSH(fitter->arena, fitted.facts, *lookup);
  return fitted;
}

// Scaffold

static Term scaffold_atom(Fitter *fitter, const char *name, const char *type) {
  Term atom = if_fit_atom(fitter->terms, TERM_CONSTANT, name, type, 0);
  if (!is_listed(&fitter->fit->scaffold, atom))
    VEC_PUSH(fitter->arena, fitter->fit->scaffold, atom);
  return atom;
}

static Symbol unused_predicate(Fitter *fitter, const char *rule) {
  Symbol name = symbol_of(fitter->terms->symbols, arena_printf(fitter->arena, "state_%s", rule));
  while (map_has(&fitter->predicates, symbol_key(name)))
    name = symbol_of(fitter->terms->symbols,
                     arena_printf(fitter->arena, "%s_%zu", name, fitter->predicates.count));
  map_put(fitter->arena, &fitter->predicates, symbol_key(name), 1);
  return name;
}

static Term scaffold_state(Fitter *fitter, Symbol predicate, uint32_t step) {
  Term args[] = {scaffold_atom(fitter, "nobody", "agent"), term_number(fitter->terms, step)};
  return term_fact(fitter->terms, predicate, args, COUNT_OF(args));
}

static bool has_state(const Fitter *fitter, const TermVec *facts) {
  VEC_EACH (fact, *facts)
    if (is_state(fitter, *fact))
      return true;
  return false;
}

// A free rule becomes a role of one step, with an instance for each time that it may fire.
static void add_missing_states(Fitter *fitter, const IfRule *rule, uint32_t limit, Padding padding,
                               IfRule *fitted) {
  if (has_state(fitter, &rule->left.facts) && has_state(fitter, &rule->produces))
    return;
  Symbol predicate = unused_predicate(fitter, rule->name ? rule->name : "rule");
  VEC_PUSH(fitter->arena, fitted->produces,
           pad(fitter, scaffold_state(fitter, predicate, 1), padding));
  if (has_state(fitter, &rule->left.facts))
    return;
  Term ready = scaffold_state(fitter, predicate, 0);
  VEC_PUSH(fitter->arena, fitted->left.facts, pad(fitter, ready, padding));
  for (uint32_t i = 0; i < limit && fitter->starts.count < MAX_ROLE_INSTANCES; i++)
    VEC_PUSH(fitter->arena, fitter->starts, ready);
}

// The whole

static Padding rule_padding(Fitter *fitter, size_t index, bool before) {
  uint32_t counter = fitter->loops.counted ? fitter->loops.counter[index] : 0;
  Symbol predicate = NULL;
  if (counter) {
    const TermVec *facts = &fitter->problem->rules.items[index].left.facts;
    predicate =
        term_node(fitter->terms, facts->items[fitter->instances.rules[index].consumed])->name;
  }
  return (Padding){if_session_variable(fitter->terms),
                   if_rule_counters(fitter->terms, &fitter->loops, predicate, counter, before)};
}

static IfRule fit_rule(Fitter *fitter, size_t index) {
  const IfRule *rule = &fitter->problem->rules.items[index];
  Padding before = rule_padding(fitter, index, true), after = rule_padding(fitter, index, false);
  IfRule fitted = *rule;
  TermVec lookups = {0};
  fitted.left = fit_pattern(fitter, &rule->left, &before, &rule->always_typed, &lookups);
  fitted.produces = fit_facts(fitter, &rule->produces, &after);
  VEC_EACH (lookup, lookups)
    VEC_PUSH(fitter->arena, fitted.produces, *lookup);
  add_missing_states(fitter, rule, fitter->instances.rules[index].limit, after, &fitted);
  return fitted;
}

static void fit_attack(Fitter *fitter, IfAttackState *attack) {
  VEC_PUSH(fitter->arena, fitter->fit->attack_names,
           fitter->flavour == IF_FLAVOUR_AVISPA
               ? if_fit_attack_name(fitter->problem, &fitter->events, attack)
               : attack->name);
  attack->pattern = fit_pattern(fitter, &attack->pattern, NULL, &(TermVec){0}, &(TermVec){0});
}

// Each role counts on its own. OFMC 2006 merges neighbouring numbers, and runs none above 16.
static Padding initial_padding(Fitter *fitter, Map *roles, Term fact) {
  Symbol predicate = term_node(fitter->terms, fact)->name;
  uint64_t key = symbol_key(predicate);
  uint64_t number = map_get(roles, key) + (fitter->flavour == IF_FLAVOUR_AVISPA ? 2 : 1);
  map_put(fitter->arena, roles, key, number);
  return (Padding){term_number(fitter->terms, (uint32_t)number),
                   fitter->loops.counted
                       ? if_initial_counters(fitter->problem, &fitter->loops, predicate)
                       : NO_TERM};
}

static IfInitialState fit_initial_state(Fitter *fitter) {
  const IfInitialState *initial = &fitter->problem->initial;
  IfInitialState fitted = {.conditions = initial->conditions};
  Map roles = {0}, seen = {0};
  VEC_EACH (fact, initial->facts) {
    if (map_has(&seen, *fact))
      continue;
    map_put(fitter->arena, &seen, *fact, 1);
    VEC_PUSH(fitter->arena, fitted.facts,
             is_state(fitter, *fact) ? pad(fitter, *fact, initial_padding(fitter, &roles, *fact))
                                     : fit_fact(fitter, *fact, NULL));
  }
  VEC_EACH (fact, fitter->starts)
    VEC_PUSH(fitter->arena, fitted.facts,
             if_is_standard_fact(fitter->problem, NULL, *fact)
                 ? *fact
                 : pad(fitter, *fact, initial_padding(fitter, &roles, *fact)));
  VEC_EACH (known, initial->knowledge)
    VEC_PUSH(fitter->arena, fitted.knowledge, *known);
  if (fitter->uses_public_keys) {
    Term key = scaffold_atom(fitter, "own_key", "public_key");
    VEC_PUSH(fitter->arena, fitted.knowledge, key);
    VEC_PUSH(fitter->arena, fitted.knowledge, term_inv(fitter->terms, key));
  }
  return fitted;
}

// With rules, goals and attack states of its own.
static IfProblem copy_of(const IfProblem *problem) {
  Arena *arena = problem->unit->arena;
  IfProblem copy = *problem;
  copy.rules.items = arena_copy(arena, copy.rules.items, copy.rules.count, sizeof(IfRule));
  copy.goals.items = arena_copy(arena, copy.goals.items, copy.goals.count, sizeof(IfGoal));
  VEC_EACH (goal, copy.goals)
    goal->attacks.items =
        arena_copy(arena, goal->attacks.items, goal->attacks.count, sizeof(IfAttackState));
  return copy;
}

IfProblem if_fit(const IfProblem *problem, IfFlavour flavour, IfFit *fit) {
  Fitter fitter = {.problem = problem,
                   .flavour = flavour,
                   .terms = problem->unit->terms,
                   .arena = problem->unit->arena,
                   .fit = fit,
                   .instances = if_instances(problem)};
  IfProblem fitted = copy_of(problem);
  if (flavour == IF_FLAVOUR_AVISPA)
    if_name_members(&fitted, &fitter.instances, fit);
  fitter.events = if_standard_events(&fitted);
  fitter.loops = if_loops(problem, &fitter.instances);
  survey(&fitter);
  for (size_t i = 0; i < problem->rules.count; i++)
    fitted.rules.items[i] = fit_rule(&fitter, i);
  VEC_EACH (goal, fitted.goals)
    VEC_EACH (attack, goal->attacks)
      fit_attack(&fitter, attack);
  fitted.initial = fit_initial_state(&fitter);
  return fitted;
}
