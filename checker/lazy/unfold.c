// Unfolds each instance into the tree of its runs. The bindings of a path stay in force while its
// subtree is built, so a rule that contradicts the path leaves no step.
#include "checker/lazy/translate.h"
#include "checker/lazy/unify.h"
#include "ifgen/instances.h"

enum { MOST_STEPS_OF_AN_INSTANCE = 50000, MOST_STEPS = 400000 };

typedef VEC(uint32_t) RuleList;

typedef struct State {
  Symbol predicate; // NULL when the instance has ended
  RefVec arguments;
  Ref tag;      // names the instance
  Fact watched; // no arguments unless a pattern asks about this predicate
} State;

typedef struct Unfolder {
  Program *program;
  const IfProblem *problem;
  Store *store;
  Arena *arena;
  Translator translator;
  IfInstances instances;
  Map predicates; // symbol -> 1 + index
  Map rule_lists; // state predicate -> 1 + index in `rules_of`
  Map watched;    // the state predicates that a goal or an absent fact asks about
  VEC(RuleList) rules_of;
  TermVec *variables; // of each rule
  uint32_t *firings;  // of each rule, on the current path
} Unfolder;

static const TermNode *node_of(const Unfolder *unfolder, Term term) {
  return term_node(unfolder->store->types, term);
}

static uint32_t predicate_index(Unfolder *unfolder, Term fact) {
  uint64_t key = symbol_key(node_of(unfolder, fact)->name);
  if (!map_has(&unfolder->predicates, key)) {
    VEC_PUSH(unfolder->arena, unfolder->program->predicates, (Predicate){0});
    map_put(unfolder->arena, &unfolder->predicates, key, unfolder->program->predicates.count);
  }
  return (uint32_t)map_get(&unfolder->predicates, key) - 1;
}

static Ref settled(Unfolder *unfolder, Term term) {
  return resolve(&unfolder->translator, translate(&unfolder->translator, term));
}

// A watched state fact is an ordinary fact too, tagged so that instances cannot delete each
// other's.
static Fact tagged_fact(Unfolder *unfolder, Term fact, Ref tag) {
  Ref arguments = settled(unfolder, fact);
  return (Fact){predicate_index(unfolder, fact),
                new_cell(unfolder->store, CELL_PAIR, tag, arguments)};
}

static void add_fact(Unfolder *unfolder, FactVec *facts, Term fact) {
  if (!if_is_state_fact(unfolder->problem, &unfolder->instances, fact)) {
    VEC_PUSH(unfolder->arena, *facts,
             (Fact){predicate_index(unfolder, fact), settled(unfolder, fact)});
    return;
  }
  Ref any_instance = new_variable(unfolder->store, TYPE_ANY);
  cell(unfolder->store, any_instance)->flags = unfolder->translator.universal ? CELL_UNIVERSAL : 0;
  VEC_PUSH(unfolder->arena, *facts, tagged_fact(unfolder, fact, any_instance));
}

static bool has_fact(const FactVec *facts, Fact wanted, bool any_arguments) {
  VEC_EACH (fact, *facts)
    if (fact->predicate == wanted.predicate &&
        (any_arguments || fact->arguments == wanted.arguments))
      return true;
  return false;
}

// A fact that is taken and put back is only read, unless the step might also delete it.
static void separate_reads(Unfolder *unfolder, Step *step) {
  VEC_EACH (fact, step->reads)
    if (!has_fact(&step->produces, *fact, false))
      VEC_PUSH(unfolder->arena, step->deletes, *fact);
  size_t kept = 0;
  VEC_EACH (fact, step->produces)
    if (!has_fact(&step->reads, *fact, false) || has_fact(&step->deletes, *fact, true))
      step->produces.items[kept++] = *fact;
  step->produces.count = kept;
}

static bool match_state(Unfolder *unfolder, Term fact, const State *state) {
  Translator *translator = &unfolder->translator;
  const TermNode *pattern = node_of(unfolder, fact);
  if (pattern->arity != state->arguments.count)
    return false;
  // Control points first: most rules fail there, before any cell is made.
  for (uint32_t i = 0; i < pattern->arity; i++)
    if (node_of(unfolder, pattern->args[i])->ground &&
        !may_unify(unfolder->store, translate(translator, pattern->args[i]),
                   state->arguments.items[i]))
      return false;
  for (uint32_t i = 0; i < pattern->arity; i++) {
    Term wanted = pattern->args[i];
    Ref value = state->arguments.items[i];
    if (node_of(unfolder, wanted)->kind == TERM_VARIABLE && !translated(translator, wanted)) {
      Term type = enforced_type(translator, wanted);
      if (type == TYPE_ANY || type == cell(unfolder->store, value)->type) {
        assign(translator, wanted, value);
        continue;
      }
    }
    if (!unify(unfolder->store, translate(translator, wanted), value))
      return false;
  }
  return true;
}

static bool solve_equalities(Unfolder *unfolder, const IfConditions *conditions) {
  VEC_EACH (condition, *conditions)
    if (condition->relation == IF_EQUAL) {
      Ref left = translate(&unfolder->translator, condition->left);
      if (!unify(unfolder->store, left, translate(&unfolder->translator, condition->right)))
        return false;
    }
  return true;
}

static bool add_tests(Unfolder *unfolder, Step *step, const IfConditions *conditions) {
  VEC_EACH (condition, *conditions) {
    if (condition->relation == IF_EQUAL)
      continue;
    Ref left = settled(unfolder, condition->left), right = settled(unfolder, condition->right);
    if (condition->relation == IF_UNEQUAL && must_match(unfolder->store, left, right))
      return false;
    if (condition->relation != IF_UNEQUAL || may_unify(unfolder->store, left, right))
      VEC_PUSH(unfolder->arena, step->conditions, (Condition){condition->relation, left, right});
  }
  return true;
}

// What matching did to the variables of earlier steps is a condition of this one.
static void add_equalities(Unfolder *unfolder, Step *step, uint32_t bound, Ref first_own) {
  Store *store = unfolder->store;
  for (uint32_t i = bound; i < store->bound.count; i++)
    if (store->bound.items[i] < first_own)
      VEC_PUSH(unfolder->arena, step->conditions,
               (Condition){IF_EQUAL, store->bound.items[i],
                           resolve(&unfolder->translator, store->bound.items[i])});
  for (uint32_t i = 0; i < store->deferred.count; i++) {
    Ref left = resolve(&unfolder->translator, store->deferred.items[i].left);
    Ref right = resolve(&unfolder->translator, store->deferred.items[i].right);
    VEC_PUSH(unfolder->arena, step->conditions, (Condition){IF_EQUAL, left, right});
  }
}

static bool compile_left(Unfolder *unfolder, Step *step, const IfPattern *left, int state_fact,
                         const State *state) {
  Store *store = unfolder->store;
  uint32_t bound = store->bound.count;
  Ref first_own = store->cells.count;
  store->deferred.count = 0;
  if ((state && !match_state(unfolder, left->facts.items[state_fact], state)) ||
      !solve_equalities(unfolder, &left->conditions))
    return false;
  add_equalities(unfolder, step, bound, first_own);
  for (size_t i = 0; i < left->facts.count; i++)
    if ((int)i != state_fact)
      add_fact(unfolder, &step->reads, left->facts.items[i]);
  VEC_EACH (message, left->receives)
    VEC_PUSH(unfolder->arena, step->receives, settled(unfolder, message->term));
  return true;
}

// The variables that are still new belong to the negative parts alone.
static bool compile_negations(Unfolder *unfolder, Step *step, const IfPattern *left) {
  unfolder->translator.universal = true;
  VEC_EACH (fact, left->absent)
    add_fact(unfolder, &step->absent, *fact);
  return add_tests(unfolder, step, &left->conditions);
}

static void record_values(Unfolder *unfolder, Step *step, const TermVec *variables) {
  step->values.items = ARENA_ARRAY(unfolder->arena, Ref, variables->count);
  VEC_EACH (variable, *variables)
    step->values.items[step->values.count++] = settled(unfolder, *variable);
}

static State state_of(Unfolder *unfolder, Term fact, Ref tag, Step *maker) {
  const TermNode *node = node_of(unfolder, fact);
  State state = {.predicate = node->name,
                 .tag = tag,
                 .arguments.items = ARENA_ARRAY(unfolder->arena, Ref, node->arity)};
  if (map_has(&unfolder->watched, symbol_key(node->name))) {
    state.watched = tagged_fact(unfolder, fact, tag);
    VEC_PUSH(unfolder->arena, maker->produces, state.watched);
  }
  for (uint32_t i = 0; i < node->arity; i++)
    state.arguments.items[state.arguments.count++] = settled(unfolder, node->args[i]);
  return state;
}

static uint32_t add_step(Unfolder *unfolder, Step step) {
  Program *program = unfolder->program;
  step.last_descendant = (uint32_t)program->steps.count;
  VEC_PUSH(unfolder->arena, program->steps, step);
  unfolder->store->other_bytes = unfolder->arena->reserved;
  return step.last_descendant;
}

static bool compile_rule(Unfolder *unfolder, Step *step, const State *state, State *next) {
  const IfRule *rule = &unfolder->problem->rules.items[step->rule];
  const IfRuleRole *role = &unfolder->instances.rules[step->rule];
  begin_round(&unfolder->translator, &rule->always_typed);
  if (!compile_left(unfolder, step, &rule->left, role->consumed, state))
    return false;
  uint32_t index = (uint32_t)unfolder->program->steps.count;
  VEC_EACH (variable, rule->fresh)
    assign(&unfolder->translator, *variable,
           new_fresh_atom(&unfolder->translator, *variable, index));
  record_values(unfolder, step, &unfolder->variables[step->rule]);
  for (size_t i = 0; i < rule->produces.count; i++)
    if ((int)i == role->produced)
      *next = state_of(unfolder, rule->produces.items[i], state ? state->tag : NO_REF, step);
    else
      add_fact(unfolder, &step->produces, rule->produces.items[i]);
  VEC_EACH (message, rule->sends)
    VEC_PUSH(unfolder->arena, step->sends, settled(unfolder, message->term));
  separate_reads(unfolder, step);
  if (state && state->watched.arguments)
    VEC_PUSH(unfolder->arena, step->deletes, state->watched);
  return compile_negations(unfolder, step, &rule->left);
}

static bool has_room(Unfolder *unfolder) {
  Program *program = unfolder->program;
  size_t steps = program->steps.count;
  if (steps < MOST_STEPS &&
      steps - VEC_LAST(program->instances).first_step < MOST_STEPS_OF_AN_INSTANCE)
    return !overrun(unfolder->store);
  program->gap = "the roles have too many different runs to list; try a lower --runs";
  return false;
}

static void unfold_from(Unfolder *unfolder, uint32_t parent, const State *state);

static void unfold_rule(Unfolder *unfolder, uint32_t parent, uint32_t rule, const State *state) {
  Program *program = unfolder->program;
  uint32_t bound = unfolder->store->bound.count;
  Step step = {.rule = rule, .parent = parent, .instance = (uint32_t)program->instances.count - 1};
  State next = {0};
  if (has_room(unfolder) && compile_rule(unfolder, &step, state, &next)) {
    uint32_t index = add_step(unfolder, step);
    unfolder->firings[rule]++;
    unfold_from(unfolder, index, &next);
    unfolder->firings[rule]--;
    program->steps.items[index].last_descendant = (uint32_t)program->steps.count - 1;
  }
  unbind_to(unfolder->store, bound);
}

static void unfold_from(Unfolder *unfolder, uint32_t parent, const State *state) {
  uint64_t list =
      state->predicate ? map_get(&unfolder->rule_lists, symbol_key(state->predicate)) : 0;
  if (!list)
    return;
  VEC_EACH (rule, unfolder->rules_of.items[list - 1])
    if (unfolder->firings[*rule] < unfolder->instances.rules[*rule].limit)
      unfold_rule(unfolder, parent, *rule, state);
}

static void begin_instance(Program *program) {
  VEC_PUSH(&program->arena, program->instances,
           (Instance){.first_step = (uint32_t)program->steps.count, .twin = NO_INSTANCE});
}

static void end_instance(Program *program) {
  VEC_LAST(program->instances).end_step = (uint32_t)program->steps.count;
}

// Returns the first state of each instance.
static State *compile_start(Unfolder *unfolder) {
  const IfInitialState *initial = &unfolder->problem->initial;
  Step ground = {0}, open = {0};
  TermVec variables = {0};
  if_initial_variables(unfolder->problem, &variables);
  bool possible = solve_equalities(unfolder, &initial->conditions);
  add_equalities(unfolder, &open, 0, 0);
  record_values(unfolder, &open, &variables);
  open.receives = open.values;
  VEC_EACH (term, initial->knowledge) {
    Step *step = node_of(unfolder, *term)->ground ? &ground : &open;
    VEC_PUSH(unfolder->arena, step->sends, settled(unfolder, *term));
  }
  VEC_EACH (fact, initial->facts)
    if (!if_is_state_fact(unfolder->problem, &unfolder->instances, *fact))
      add_fact(unfolder, &open.produces, *fact);
  if (!possible || !add_tests(unfolder, &open, &initial->conditions))
    VEC_PUSH(unfolder->arena, open.conditions, (Condition){IF_UNEQUAL, ZERO_REF, ZERO_REF});
  State *starts = ARENA_ARRAY(unfolder->arena, State, unfolder->instances.starts.count);
  for (size_t i = 0; i < unfolder->instances.starts.count; i++) {
    Ref tag = new_cell(unfolder->store, CELL_ATOM, 0, 0);
    starts[i] = state_of(unfolder, unfolder->instances.starts.items[i], tag, &open);
  }
  begin_instance(unfolder->program);
  add_step(unfolder, ground);
  add_step(unfolder, open);
  end_instance(unfolder->program);
  unbind_to(unfolder->store, 0);
  return starts;
}

// A pattern that cannot hold keeps its place, with a condition that fails.
static void compile_pattern(Unfolder *unfolder, const IfPattern *pattern) {
  Step step = {.instance = NO_INSTANCE, .parent = OPEN_START};
  TermVec variables = {0};
  if_pattern_variables(unfolder->problem, pattern, &variables);
  begin_round(&unfolder->translator, NULL);
  bool possible = compile_left(unfolder, &step, pattern, NO_STATE_FACT, NULL);
  record_values(unfolder, &step, &variables);
  if (!possible || !compile_negations(unfolder, &step, pattern))
    VEC_PUSH(unfolder->arena, step.conditions, (Condition){IF_UNEQUAL, ZERO_REF, ZERO_REF});
  unbind_to(unfolder->store, 0);
  add_step(unfolder, step);
}

static void compile_goals(Unfolder *unfolder) {
  Program *program = unfolder->program;
  program->goals = ARENA_ARRAY(unfolder->arena, GoalSteps, unfolder->problem->goals.count);
  GoalSteps *steps = program->goals;
  VEC_EACH (goal, unfolder->problem->goals) {
    steps->first_attack = (uint32_t)program->steps.count;
    VEC_EACH (attack, goal->attacks)
      compile_pattern(unfolder, &attack->pattern);
    steps->first_test = (uint32_t)program->steps.count;
    VEC_EACH (test, goal->tests)
      compile_pattern(unfolder, test);
    steps++->end = (uint32_t)program->steps.count;
  }
}

static void watch_all(Unfolder *unfolder, const TermVec *facts) {
  VEC_EACH (fact, *facts)
    map_put(unfolder->arena, &unfolder->watched, symbol_key(node_of(unfolder, *fact)->name), 1);
}

static void find_watched_predicates(Unfolder *unfolder) {
  VEC_EACH (rule, unfolder->problem->rules)
    watch_all(unfolder, &rule->left.absent);
  VEC_EACH (goal, unfolder->problem->goals) {
    VEC_EACH (attack, goal->attacks) {
      watch_all(unfolder, &attack->pattern.facts);
      watch_all(unfolder, &attack->pattern.absent);
    }
    VEC_EACH (test, goal->tests) {
      watch_all(unfolder, &test->facts);
      watch_all(unfolder, &test->absent);
    }
  }
}

static void index_rules(Unfolder *unfolder) {
  for (uint32_t index = 0; index < unfolder->problem->rules.count; index++) {
    const IfRule *rule = &unfolder->problem->rules.items[index];
    if_rule_variables(unfolder->problem, rule, &unfolder->variables[index]);
    int consumed = unfolder->instances.rules[index].consumed;
    if (consumed == NO_STATE_FACT)
      continue;
    uint64_t key = symbol_key(node_of(unfolder, rule->left.facts.items[consumed])->name);
    if (!map_has(&unfolder->rule_lists, key)) {
      VEC_PUSH(unfolder->arena, unfolder->rules_of, (RuleList){0});
      map_put(unfolder->arena, &unfolder->rule_lists, key, unfolder->rules_of.count);
    }
    VEC_PUSH(unfolder->arena, unfolder->rules_of.items[map_get(&unfolder->rule_lists, key) - 1],
             index);
  }
}

// Each firing of a free rule is an instance of one step.
static void unfold_free_rules(Unfolder *unfolder) {
  for (uint32_t rule = 0; rule < unfolder->problem->rules.count; rule++) {
    const IfRuleRole *role = &unfolder->instances.rules[rule];
    for (uint32_t i = 0; role->consumed == NO_STATE_FACT && i < role->limit; i++) {
      if (unfolder->program->gap || unfolder->store->halt)
        return;
      begin_instance(unfolder->program);
      unfold_rule(unfolder, OPEN_START, rule, NULL);
      end_instance(unfolder->program);
    }
  }
}

void unfold_steps(Program *program) {
  const IfProblem *problem = program->problem;
  Unfolder unfolder = {.program = program,
                       .problem = problem,
                       .store = &program->store,
                       .arena = &program->arena,
                       .instances = if_instances(problem),
                       .variables = ARENA_ARRAY(&program->arena, TermVec, problem->rules.count),
                       .firings = ARENA_ARRAY(&program->arena, uint32_t, problem->rules.count)};
  translator_init(&unfolder.translator, program);
  index_rules(&unfolder);
  find_watched_predicates(&unfolder);
  State *starts = compile_start(&unfolder);
  for (size_t i = 0; i < unfolder.instances.starts.count; i++) {
    begin_instance(program);
    unfold_from(&unfolder, OPEN_START, &starts[i]);
    end_instance(program);
  }
  unfold_free_rules(&unfolder);
  compile_goals(&unfolder);
  program->store.deferred.count = 0;
  translator_free(&unfolder.translator);
}
