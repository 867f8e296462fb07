#include "ifgen/text/fit.h"

#include "ifgen/instances.h"

#include <string.h>

typedef struct Fitter {
  const IfProblem *problem;
  IfFlavour flavour;
  Terms *terms;
  Arena *arena;
  IfFit *fit;
  IfInstances instances;
  IfStandardEvents events;
  Map predicates; // each one -> 1 + the place of the first numeral, for those of states
  Map sets;       // a relation's set -> itself; a singleton's value -> its index
  bool pads_step, uses_public_keys;
  TermVec starts; // initial facts to add
  size_t attack_sessions;
} Fitter;

Term if_fit_atom(Terms *terms, TermKind kind, const char *name, const char *type, size_t index) {
  return term_atom(terms, kind, name, term_type(terms, type), (uint32_t)index + 1);
}

Term if_session_variable(Terms *terms) {
  return if_fit_atom(terms, TERM_VARIABLE, "Session", "nat", 0);
}

bool if_is_numeral(const char *name) {
  enum { MOST_DIGITS = 9 };
  size_t digits = strspn(name, "0123456789");
  return digits && digits <= MOST_DIGITS && !name[digits];
}

Term if_declared_type(const IfProblem *problem, const IfFit *fit, Term atom, bool always_typed) {
  const TermNode *node = term_node(problem->unit->terms, atom);
  bool keeps_type = problem->typed || always_typed || node->serial ||
                    (node->kind == TERM_CONSTANT &&
                     (if_is_numeral(node->name) || map_has(&fit->chosen_types, node->type + 1U)));
  return keeps_type ? node->type : TYPE_ANY;
}

static bool is_state(const Fitter *fitter, Term fact) {
  return term_node(fitter->terms, fact)->arity &&
         if_is_state_fact(fitter->problem, &fitter->instances, fact);
}

// Surveying

static uint32_t first_numeral(const Terms *terms, const TermNode *fact) {
  uint32_t place = 0;
  for (; place < fact->arity; place++) {
    const TermNode *arg = term_node(terms, fact->args[place]);
    if (arg->kind == TERM_CONSTANT && if_is_numeral(arg->name))
      break;
  }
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
  fitter->fit->back = fitter->flavour == IF_FLAVOUR_AVISPA;
  fitter->fit->front = (uint32_t)fitter->pads_step + (fitter->flavour == IF_FLAVOUR_OFMC);
}

// Facts

static Term pad(Fitter *fitter, Term fact, Term session) {
  const TermNode *node = term_node(fitter->terms, fact);
  TermVec args = {0};
  VEC_PUSH(fitter->arena, args, node->args[0]);
  if (!fitter->fit->back)
    VEC_PUSH(fitter->arena, args, session);
  if (fitter->pads_step)
    VEC_PUSH(fitter->arena, args, term_number(fitter->terms, 0));
  for (uint32_t i = 1; i < node->arity; i++)
    VEC_PUSH(fitter->arena, args, node->args[i]);
  if (fitter->fit->back)
    VEC_PUSH(fitter->arena, args, session);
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

static Term fit_fact(Fitter *fitter, Term fact, Term session) {
  if (is_state(fitter, fact))
    return pad(fitter, fact,
               session ? session
                       : if_fit_atom(fitter->terms, TERM_VARIABLE, "Session", "nat",
                                     ++fitter->attack_sessions));
  const TermNode *node = term_node(fitter->terms, fact);
  bool tuple_too_deep = node->arity + node->depth > MAX_TERM_DEPTH;
  return tuple_too_deep || reads_as_it_is(fitter, fact) ? fact : as_relation(fitter, node);
}

// Without a `session`, each state fact gets a variable of its own.
static TermVec fit_facts(Fitter *fitter, const TermVec *facts, Term session) {
  TermVec fitted = {0};
  VEC_EACH (fact, *facts)
    VEC_PUSH(fitter->arena, fitted, fit_fact(fitter, *fact, session));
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

static IfPattern fit_pattern(Fitter *fitter, const IfPattern *pattern, Term session,
                             const TermVec *always_typed, TermVec *lookups) {
  IfPattern fitted = {.facts = fit_facts(fitter, &pattern->facts, session),
                      .absent = fit_facts(fitter, &pattern->absent, NO_TERM),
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
static void add_missing_states(Fitter *fitter, const IfRule *rule, uint32_t limit, IfRule *fitted) {
  if (has_state(fitter, &rule->produces))
    return;
  Term session = if_session_variable(fitter->terms);
  Symbol predicate = unused_predicate(fitter, rule->name ? rule->name : "rule");
  VEC_PUSH(fitter->arena, fitted->produces,
           pad(fitter, scaffold_state(fitter, predicate, 1), session));
  if (has_state(fitter, &rule->left.facts))
    return;
  Term ready = scaffold_state(fitter, predicate, 0);
  VEC_PUSH(fitter->arena, fitted->left.facts, pad(fitter, ready, session));
  for (uint32_t i = 0; i < limit && fitter->starts.count < MAX_ROLE_INSTANCES; i++)
    VEC_PUSH(fitter->arena, fitter->starts, ready);
}

// The whole

static IfRule fit_rule(Fitter *fitter, const IfRule *rule, uint32_t limit) {
  Term session = if_session_variable(fitter->terms);
  IfRule fitted = *rule;
  TermVec lookups = {0};
  fitted.left = fit_pattern(fitter, &rule->left, session, &rule->always_typed, &lookups);
  bool continues = has_state(fitter, &rule->left.facts);
  fitted.produces =
      fit_facts(fitter, &rule->produces, continues ? session : term_number(fitter->terms, 0));
  VEC_EACH (lookup, lookups)
    VEC_PUSH(fitter->arena, fitted.produces, *lookup);
  add_missing_states(fitter, rule, limit, &fitted);
  return fitted;
}

static IfGoal fit_goal(Fitter *fitter, const IfGoal *goal) {
  IfGoal fitted = *goal;
  fitted.attacks.items =
      arena_copy(fitter->arena, goal->attacks.items, goal->attacks.count, sizeof(IfAttackState));
  VEC_EACH (attack, fitted.attacks) {
    if (fitter->flavour == IF_FLAVOUR_AVISPA)
      attack->name = if_fit_attack_name(fitter->problem, &fitter->events, attack);
    attack->pattern = fit_pattern(fitter, &attack->pattern, NO_TERM, &(TermVec){0}, &(TermVec){0});
  }
  return fitted;
}

// OFMC 2006 merges neighbouring numbers, and expects those of one role to be evenly spaced.
static Term session_number(Fitter *fitter, Map *roles, Term fact) {
  uint64_t key = symbol_key(term_node(fitter->terms, fact)->name);
  uint64_t stride = fitter->fit->back ? 2 * fitter->predicates.count : 1;
  uint64_t first = fitter->fit->back ? 2 * (roles->count + 1) : 1;
  uint64_t number = map_has(roles, key) ? map_get(roles, key) + stride : first;
  map_put(fitter->arena, roles, key, number);
  return term_number(fitter->terms, (uint32_t)number);
}

static IfInitialState fit_initial_state(Fitter *fitter) {
  const IfInitialState *initial = &fitter->problem->initial;
  IfInitialState fitted = {.conditions = initial->conditions};
  Map roles = {0}, seen = {0};
  VEC_EACH (fact, initial->facts) {
    if (map_has(&seen, *fact))
      continue;
    map_put(fitter->arena, &seen, *fact, 1);
    Term session = is_state(fitter, *fact) ? session_number(fitter, &roles, *fact) : NO_TERM;
    VEC_PUSH(fitter->arena, fitted.facts, fit_fact(fitter, *fact, session));
  }
  VEC_EACH (fact, fitter->starts)
    VEC_PUSH(fitter->arena, fitted.facts,
             if_is_standard_fact(fitter->problem, NULL, *fact)
                 ? *fact
                 : pad(fitter, *fact, session_number(fitter, &roles, *fact)));
  VEC_EACH (known, initial->knowledge)
    VEC_PUSH(fitter->arena, fitted.knowledge, *known);
  if (fitter->uses_public_keys) {
    Term key = scaffold_atom(fitter, "own_key", "public_key");
    VEC_PUSH(fitter->arena, fitted.knowledge, key);
    VEC_PUSH(fitter->arena, fitted.knowledge, term_inv(fitter->terms, key));
  }
  return fitted;
}

IfProblem if_fit(const IfProblem *problem, IfFlavour flavour, IfFit *fit) {
  Arena *arena = problem->unit->arena;
  Fitter fitter = {.problem = problem,
                   .flavour = flavour,
                   .terms = problem->unit->terms,
                   .arena = arena,
                   .fit = fit,
                   .instances = if_instances(problem),
                   .events = if_standard_events(problem)};
  survey(&fitter);
  IfProblem fitted = *problem;
  fitted.rules.items = ARENA_ARRAY(arena, IfRule, problem->rules.count);
  for (size_t i = 0; i < problem->rules.count; i++)
    fitted.rules.items[i] =
        fit_rule(&fitter, &problem->rules.items[i], fitter.instances.rules[i].limit);
  fitted.goals.items = ARENA_ARRAY(arena, IfGoal, problem->goals.count);
  for (size_t i = 0; i < problem->goals.count; i++)
    fitted.goals.items[i] = fit_goal(&fitter, &problem->goals.items[i]);
  fitted.initial = fit_initial_state(&fitter);
  return fitted;
}
