// The explicit engine: depth-first search over ground states, with a table of those visited.
//
// It has no reduction: every instance may take every step in every state. So that it does not get
// lost in one corner, it searches in passes with a growing allowance. A step costs one, and so does
// each value that the intruder guesses. A pass that cuts nothing off has seen every state.
#include "checker/engine.h"
#include "checker/ground/explicit/choices.h"
#include "checker/ground/key.h"
#include "checker/ground/schedule.h"

enum { STEP_COST = 1, GUESS_COST = 3, MAX_ALLOWANCE = 0xFFFF };

// The table keeps 112 bits of each state, and beside them the allowance that it was left with.
typedef struct Fingerprint {
  uint64_t low, high;
} Fingerprint;

// A state, and the step that led to it. The chooser holds what the intruder knows in it.
typedef struct State {
  const struct State *before;
  uint32_t rule, instance; // NO_RULE at the start
  Match match;
  uint32_t steps;
  Term *instances;     // the state fact of each, or NO_TERM
  TermVec facts;       // the other facts, then those
  size_t other_facts;  // how many of the first kind
  Fingerprint history; // of the firings so far and what they sent, in any order
} State;

typedef struct Explorer {
  const IfProblem *problem;
  const SearchOptions *options;
  Budget *budget;
  Finding *findings;
  IfInstances instances;
  Chooser chooser;
  TermVec *variables; // for each rule, all but its fresh ones
  Arena table;
  Map visited;
  size_t open_goals;
  bool too_deep;
  uint64_t states;
} Explorer;

static void include(Fingerprint *print, uint64_t place, uint64_t item) {
  print->low += scramble(scramble(place + 1) + item);
  print->high += scramble(scramble(~item) ^ (place * 0x9E3779B97F4A7C15U));
}

static Fingerprint fingerprint_of(const Explorer *explorer, const State *state) {
  Fingerprint print = state->history;
  for (size_t i = 0; i < state->other_facts; i++)
    include(&print, 0, state->facts.items[i]);
  for (size_t i = 0; i < explorer->instances.starts.count; i++)
    include(&print, i + 1, state->instances[i]);
  return print;
}

// Says whether the state is new, or has more allowance than it ever had.
static bool record_visit(Explorer *explorer, const State *state, uint32_t allowance, bool *is_new) {
  Fingerprint print = fingerprint_of(explorer, state);
  uint64_t key = print.low | 1, check = print.high << 16;
  while (map_has(&explorer->visited, key) && (map_get(&explorer->visited, key) ^ check) >> 16)
    key += 2;
  *is_new = !map_has(&explorer->visited, key);
  if (!*is_new && (map_get(&explorer->visited, key) ^ check) >= allowance)
    return false;
  map_put(&explorer->table, &explorer->visited, key, check | allowance);
  return true;
}

static Trace trace_to(Explorer *explorer, const State *state) {
  const IfProblem *problem = explorer->problem;
  Trace trace = {.steps = {ARENA_ARRAY(problem->unit->arena, TraceStep, state->steps), state->steps,
                           state->steps}};
  for (; state->before; state = state->before) {
    TermVec variables = {0};
    if_rule_variables(problem, &problem->rules.items[state->rule], &variables);
    trace.steps.items[state->steps - 1] = (TraceStep){
        state->rule, match_assignment(&explorer->chooser.matcher, state->match, variables)};
  }
  TermVec variables = {0};
  if_initial_variables(problem, &variables);
  trace.initial = match_assignment(&explorer->chooser.matcher, state->match, variables);
  return trace;
}

// The variables of a goal's pattern all occur in its facts, messages or equations.
static Choices matches_in(Explorer *explorer, const State *state, const IfPattern *pattern) {
  return chooser_answer(&explorer->chooser, &(Question){.pattern = pattern,
                                                        .variables = &(TermVec){0},
                                                        .facts = &state->facts,
                                                        .matched_fact = NO_STATE_FACT,
                                                        .rule = NO_RULE,
                                                        .occasion = 1,
                                                        .max_guesses = UINT32_MAX,
                                                        .wants_one = true});
}

static void check_goal(Explorer *explorer, const State *state, const IfGoal *goal,
                       Finding *finding) {
  VEC_EACH (test, goal->tests)
    finding->tested = finding->tested || matches_in(explorer, state, test).count;
  for (uint32_t i = 0; i < goal->attacks.count && !finding->attacked; i++) {
    const IfPattern *pattern = &goal->attacks.items[i].pattern;
    Choices choices = matches_in(explorer, state, pattern);
    if (!choices.count)
      continue;
    TermVec variables = {0};
    if_pattern_variables(explorer->problem, pattern, &variables);
    finding->attacked = true;
    finding->trace = trace_to(explorer, state);
    finding->trace.attack = i;
    finding->trace.final =
        match_assignment(&explorer->chooser.matcher, choices.items[0].match, variables);
    explorer->budget->goals_decided++;
    if (--explorer->open_goals == 0 || explorer->options->first)
      explorer->chooser.stop = GAP_FIRST_ATTACK;
  }
}

static uint32_t firings_of(const State *state, uint32_t instance, uint32_t rule) {
  uint32_t firings = 0;
  for (; state; state = state->before)
    firings += state->rule == rule && state->instance == instance;
  return firings;
}

static uint64_t occasion_of(const State *state, uint32_t instance, uint32_t rule) {
  return hash_with((uint64_t)instance << 32 | rule, firings_of(state, instance, rule));
}

static size_t position_of(const TermVec *terms, Term term) {
  size_t at = 0;
  while (at < terms->count && terms->items[at] != term)
    at++;
  return at;
}

static void add_once(Arena *arena, TermVec *terms, Term term) {
  if (position_of(terms, term) == terms->count)
    VEC_PUSH(arena, *terms, term);
}

static void list_state_facts(Explorer *explorer, State *state) {
  state->other_facts = state->facts.count;
  for (size_t i = 0; i < explorer->instances.starts.count; i++)
    if (state->instances[i])
      VEC_PUSH(explorer->chooser.matcher.arena, state->facts, state->instances[i]);
}

// Fills in the facts and the history of a state from the step that leads to it.
static void fire(Explorer *explorer, State *state) {
  Chooser *chooser = &explorer->chooser;
  Matcher *matcher = &chooser->matcher;
  const State *before = state->before;
  const IfRule *rule = &explorer->problem->rules.items[state->rule];
  const IfRuleRole *role = &explorer->instances.rules[state->rule];
  uint64_t occasion = occasion_of(before, state->instance, state->rule);
  VEC_EACH (variable, rule->fresh)
    state->match = match_bind(matcher, state->match, *variable,
                              chooser_new_atom(chooser, TERM_FRESH, occasion, *variable));
  state->instances =
      arena_copy(matcher->arena, before->instances, explorer->instances.starts.count, sizeof(Term));
  state->facts =
      (TermVec){arena_copy(matcher->arena, before->facts.items, before->facts.count, sizeof(Term)),
                before->other_facts, before->facts.count};
  for (size_t i = 0; i < rule->left.facts.count; i++) {
    if ((int)i == role->consumed) {
      state->instances[state->instance] = NO_TERM;
      continue;
    }
    size_t at =
        position_of(&state->facts, match_apply(matcher, state->match, rule->left.facts.items[i]));
    if (at < state->facts.count)
      state->facts.items[at] = state->facts.items[--state->facts.count];
  }
  for (size_t i = 0; i < rule->produces.count; i++) {
    Term fact = match_apply(matcher, state->match, rule->produces.items[i]);
    if ((int)i == role->produced)
      state->instances[state->instance] = fact;
    else
      add_once(matcher->arena, &state->facts, fact);
  }
  list_state_facts(explorer, state);
  state->history = before->history;
  include(&state->history, occasion, NO_TERM);
  VEC_EACH (send, rule->sends)
    include(&state->history, occasion, match_apply(matcher, state->match, send->term));
}

static void tell_intruder(Explorer *explorer, const State *state) {
  Chooser *chooser = &explorer->chooser;
  for (const Link *link = state->match.bindings; link; link = link->next) {
    TermKind kind = term_kind(chooser->terms, link->right);
    if (kind == TERM_FRESH || kind == TERM_INVENTED)
      add_once(&chooser->arena, &chooser->atoms, link->right);
  }
  if (state->before)
    VEC_EACH (send, explorer->problem->rules.items[state->rule].sends)
      knowledge_add(&chooser->knowledge, match_apply(&chooser->matcher, state->match, send->term),
                    DERIVED_HEARD, state->steps - 1);
  else
    VEC_EACH (term, explorer->problem->initial.knowledge)
      knowledge_add(&chooser->knowledge, match_apply(&chooser->matcher, state->match, *term),
                    DERIVED_INITIAL, 0);
  knowledge_close(&chooser->knowledge);
}

static void visit(Explorer *explorer, State *state, uint32_t allowance);

static void try_rule(Explorer *explorer, const State *state, uint32_t instance, uint32_t index,
                     uint32_t allowance) {
  Chooser *chooser = &explorer->chooser;
  const IfRule *rule = &explorer->problem->rules.items[index];
  const IfRuleRole *role = &explorer->instances.rules[index];
  Matches starts = {0};
  if (instance == NO_INSTANCE)
    VEC_PUSH(chooser->matcher.arena, starts, (Match){0});
  else if (could_be_equal(chooser->terms, rule->left.facts.items[role->consumed],
                          state->instances[instance]))
    match_term(&chooser->matcher, (Match){0}, rule->left.facts.items[role->consumed],
               state->instances[instance], &starts);
  if (!starts.count || firings_of(state, instance, index) >= role->limit)
    return;
  bool at_depth_limit = explorer->options->depth && state->steps == explorer->options->depth;
  VEC_EACH (start, starts) {
    Question question = {.pattern = &rule->left,
                         .variables = &explorer->variables[index],
                         .facts = &state->facts,
                         .start = *start,
                         .matched_fact = role->consumed,
                         .rule = index,
                         .occasion = occasion_of(state, instance, index),
                         .max_guesses = (allowance - STEP_COST) / GUESS_COST,
                         .wants_one = at_depth_limit};
    Choices choices = chooser_answer(chooser, &question);
    explorer->too_deep |= at_depth_limit && choices.count;
    for (size_t i = 0; i < choices.count && !at_depth_limit && !chooser->stop; i++)
      visit(explorer,
            &(State){state, index, instance, choices.items[i].match, .steps = state->steps + 1},
            allowance - STEP_COST - GUESS_COST * choices.items[i].guesses);
  }
}

static void try_all_rules(Explorer *explorer, const State *state, uint32_t allowance) {
  if (allowance < STEP_COST) {
    explorer->chooser.cut = true;
    return;
  }
  for (uint32_t rule = 0; rule < explorer->problem->rules.count; rule++) {
    if (explorer->instances.rules[rule].consumed == NO_STATE_FACT)
      try_rule(explorer, state, NO_INSTANCE, rule, allowance);
    else
      for (uint32_t i = 0; i < explorer->instances.starts.count && !explorer->chooser.stop; i++)
        if (state->instances[i])
          try_rule(explorer, state, i, rule, allowance);
  }
}

static void count_state(Explorer *explorer, const State *state) {
  Chooser *chooser = &explorer->chooser;
  explorer->budget->states++;
  chooser->work_at_state = chooser->matcher.work;
  if (state->steps > explorer->budget->depth)
    explorer->budget->depth = state->steps;
  if (++explorer->states % 64 == 0 && !chooser->stop)
    chooser->stop =
        budget_spent(explorer->budget, explorer->table.reserved + chooser->arena.reserved +
                                           chooser->terms->arena->reserved);
}

static void visit(Explorer *explorer, State *state, uint32_t allowance) {
  Chooser *chooser = &explorer->chooser;
  Arena arena = {0}, *outer = chooser->matcher.arena;
  chooser->matcher.arena = &arena;
  count_state(explorer, state);
  if (state->before)
    fire(explorer, state);
  bool is_new = false;
  if (record_visit(explorer, state, allowance, &is_new)) {
    KnowledgeMark mark = knowledge_mark(&chooser->knowledge);
    size_t atoms = chooser->atoms.count;
    tell_intruder(explorer, state);
    for (size_t i = 0; is_new && i < explorer->problem->goals.count && !chooser->stop; i++)
      if (goal_is_wanted(explorer->problem, explorer->options, i))
        check_goal(explorer, state, &explorer->problem->goals.items[i], &explorer->findings[i]);
    try_all_rules(explorer, state, allowance);
    chooser->atoms.count = atoms;
    knowledge_undo(&chooser->knowledge, mark);
  }
  chooser->matcher.arena = outer;
  arena_free(&arena);
}

static void visit_start(Explorer *explorer, Match match, uint32_t allowance) {
  const IfProblem *problem = explorer->problem;
  Matcher *matcher = &explorer->chooser.matcher;
  const TermVec *starts = &explorer->instances.starts;
  State state = {.rule = NO_RULE,
                 .match = match,
                 .instances = ARENA_ARRAY(matcher->arena, Term, starts->count)};
  for (size_t i = 0; i < starts->count; i++)
    state.instances[i] = match_apply(matcher, match, starts->items[i]);
  VEC_EACH (fact, problem->initial.facts)
    if (!if_is_state_fact(problem, &explorer->instances, *fact))
      add_once(matcher->arena, &state.facts, match_apply(matcher, match, *fact));
  list_state_facts(explorer, &state);
  for (const Link *link = match.bindings; link; link = link->next)
    include(&state.history, hash_with(0, link->left), link->right);
  visit(explorer, &state, allowance);
}

// The intruder chooses the variables of the initial state, as if it received them.
static IfPattern prepare_start(Explorer *explorer, TermVec *variables) {
  const IfProblem *problem = explorer->problem;
  Chooser *chooser = &explorer->chooser;
  IfPattern start = {.conditions = problem->initial.conditions};
  if_initial_variables(problem, variables);
  VEC_EACH (variable, *variables)
    VEC_PUSH(&chooser->arena, start.receives, (IfMessage){.term = *variable});
  VEC_EACH (term, problem->initial.knowledge) {
    const TermNode *node = term_node(chooser->terms, *term);
    if (node->ground)
      knowledge_add(&chooser->knowledge, algebra_normal(&chooser->algebra, *term), DERIVED_INITIAL,
                    0);
    else if (node->arity && !chooser->gap)
      chooser->gap = "the explicit engine does not handle variables inside the initial knowledge";
  }
  knowledge_close(&chooser->knowledge);
  return start;
}

static void search_in_passes(Explorer *explorer) {
  Chooser *chooser = &explorer->chooser;
  TermVec variables = {0};
  IfPattern start = prepare_start(explorer, &variables);
  uint32_t allowance = 0, stride = 1;
  do {
    size_t before = explorer->visited.count;
    arena_free(&explorer->table);
    explorer->visited = (Map){0};
    chooser->cut = false;
    chooser->matcher.arena = &explorer->table;
    Choices choices = chooser_answer(chooser, &(Question){.pattern = &start,
                                                          .variables = &variables,
                                                          .facts = &(TermVec){0},
                                                          .matched_fact = NO_STATE_FACT,
                                                          .rule = NO_RULE,
                                                          .max_guesses = allowance / GUESS_COST});
    for (size_t i = 0; i < choices.count && !chooser->stop; i++)
      visit_start(explorer, choices.items[i].match,
                  allowance - GUESS_COST * choices.items[i].guesses);
    // Passes that find little new only repeat each other.
    stride = explorer->visited.count < 2 * before ? 2 * stride : (stride + 1) / 2;
    allowance += stride;
    if (chooser->cut && allowance > MAX_ALLOWANCE && !chooser->stop)
      chooser->stop = "a run has more steps than the explicit engine handles";
  } while (chooser->cut && !chooser->stop);
}

static void list_variables(Explorer *explorer) {
  const IfProblem *problem = explorer->problem;
  explorer->variables = ARENA_ARRAY(&explorer->chooser.arena, TermVec, problem->rules.count);
  for (size_t i = 0; i < problem->rules.count; i++) {
    const IfRule *rule = &problem->rules.items[i];
    TermVec all = {0};
    if_rule_variables(problem, rule, &all);
    VEC_EACH (variable, all)
      if (position_of(&rule->fresh, *variable) == rule->fresh.count)
        VEC_PUSH(&explorer->chooser.arena, explorer->variables[i], *variable);
  }
}

void explicit_search(const IfProblem *problem, const SearchOptions *options, Budget *budget,
                     Finding *findings, SearchStats *stats) {
  Explorer explorer = {.problem = problem,
                       .options = options,
                       .budget = budget,
                       .findings = findings,
                       .instances = if_instances(problem)};
  Chooser *chooser = &explorer.chooser;
  chooser_start(chooser, problem, &explorer.instances, budget);
  list_variables(&explorer);
  for (size_t i = 0; i < problem->goals.count; i++)
    explorer.open_goals += goal_is_wanted(problem, options, i);
  if (explorer.open_goals)
    search_in_passes(&explorer);
  const char *gap = chooser->stop ? chooser->stop : chooser->gap;
  if (!gap && explorer.too_deep)
    gap = GAP_DEPTH;
  for (size_t i = 0; i < problem->goals.count; i++)
    if (!findings[i].attacked)
      findings[i].gap = gap;
  stats->states = explorer.states;
  arena_free(&explorer.table);
  arena_free(&chooser->arena);
}
