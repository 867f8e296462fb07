// What no rewriting makes CL-AtSe and OFMC read as we do.

#include "ifgen/text/fit.h"

// X(feature, only for the AVISPA flavour, why the verdict may differ, help)
#define FEATURES(X)                                                                                \
  X(ORDER, false, "CL-AtSe and OFMC refuse `leq`", "compare with `=` or `/=` instead")             \
  X(EQUATION, false, "OFMC refuses most equations in a condition, and ignores their types",        \
    "match the term in the received message instead")                                              \
  X(LONG_LOOP, true, "CL-AtSe follows a loop for only 3 rounds",                                   \
    "give it `--nb` with the value of `--runs`")                                                   \
  X(OPEN_LOOP, false,                                                                              \
    "a role may loop: OFMC does not bound that, and CL-AtSe has a bound of its own",               \
    "give CL-AtSe `--nb` with the value of `--runs`")                                              \
  X(SUMS, false, "OFMC misses attacks that need several XORs", "trust `hlpsl check` or CL-AtSe")   \
  X(COMPOUND_TYPE, false, "OFMC lets a variable of a compound type take any term",                 \
    "an attack that only OFMC finds is then a type flaw: compare with `--untyped`")                \
  X(NO_ATTACK_STATE, false, "OFMC refuses a file without an attack state", "add a goal")           \
  X(OPEN_VALUES, true,                                                                             \
    "CL-AtSe and OFMC 2006 miss some attacks on this kind of goal, in which the intruder may "     \
    "choose a name freely",                                                                        \
    "use OFMC 2024 with `--to ofmc`")                                                              \
  X(NEGATIONS, true, "OFMC 2006 refuses two negative facts in one rule or attack state",           \
    "use CL-AtSe, or OFMC 2024 with `--to ofmc`")                                                  \
  X(STATE_IN_GOAL, true, "CL-AtSe and OFMC 2006 refuse a state fact in an attack state",           \
    "let a rule record the event in a fact of its own")                                            \
  X(MANY_INSTANCES, true, "OFMC 2006 runs only the first 8 instances of a role",                   \
    "use CL-AtSe, or OFMC 2024 with `--to ofmc`")                                                  \
  X(OPEN_START, true, "CL-AtSe and OFMC 2006 take variables in the initial state for constants",   \
    "compile the source instead of OFMC's IF, or use `--to ofmc`")

typedef enum Feature {
#define X(feature, ...) feature,
  FEATURES(X)
#undef X
} Feature;

typedef struct Surveyor {
  const IfProblem *problem;
  const Terms *terms;
  IfFlavour flavour;
  IfInstances instances;
  IfStandardEvents events;
  unsigned reported;
  Map seen;
} Surveyor;

static void warn(const IfProblem *problem, Span span, const char *why, const char *help) {
  diagnose(problem->unit->diagnostics, SEVERITY_WARNING, "peer-differs", span,
           "another checker's verdict may differ: %s", why)
      ->help = help;
}

static void report(Surveyor *surveyor, Feature feature, Span span) {
  static const struct {
    bool avispa_only;
    const char *why, *help;
  } features[] = {
#define X(feature, ...) {__VA_ARGS__},
      FEATURES(X)
#undef X
  };
  bool applies = !features[feature].avispa_only || surveyor->flavour == IF_FLAVOUR_AVISPA;
  if (applies && !(surveyor->reported & 1U << feature))
    warn(surveyor->problem, span, features[feature].why, features[feature].help);
  surveyor->reported |= 1U << feature;
}

static void survey_term(Surveyor *surveyor, Term term, Span span) {
  if (map_has(&surveyor->seen, term))
    return;
  map_put(surveyor->terms->arena, &surveyor->seen, term, 1);
  const TermNode *node = term_node(surveyor->terms, term);
  if (node->kind == TERM_XOR)
    report(surveyor, SUMS, span);
  if (surveyor->problem->typed && term_operator_name(term_kind(surveyor->terms, node->type)))
    report(surveyor, COMPOUND_TYPE, span);
  for (uint32_t i = 0; i < node->arity; i++)
    survey_term(surveyor, node->args[i], span);
}

static void survey_pattern(Surveyor *surveyor, const IfPattern *pattern, Span span) {
  VEC_EACH (message, pattern->receives)
    survey_term(surveyor, message->term, span);
  if (pattern->absent.count > 1)
    report(surveyor, NEGATIONS, span);
  VEC_EACH (condition, pattern->conditions)
    if (condition->relation != IF_UNEQUAL)
      report(surveyor, condition->relation == IF_EQUAL ? EQUATION : ORDER, span);
}

static void survey_rule(Surveyor *surveyor, const IfRule *rule) {
  survey_pattern(surveyor, &rule->left, rule->span);
  VEC_EACH (message, rule->sends)
    if (term_kind(surveyor->terms, message->term) != TERM_VARIABLE)
      survey_term(surveyor, message->term, rule->span);
}

static void survey_initial_state(Surveyor *surveyor, Span span) {
  enum { OFMC_2006_INSTANCES = 8 };
  Map counts = {0};
  VEC_EACH (fact, surveyor->problem->initial.facts) {
    const TermNode *node = term_node(surveyor->terms, *fact);
    if (!node->ground)
      report(surveyor, OPEN_START, span);
    uint64_t count = map_get(&counts, symbol_key(node->name)) + 1;
    map_put(surveyor->terms->arena, &counts, symbol_key(node->name), count);
    if (count > OFMC_2006_INSTANCES &&
        if_is_state_fact(surveyor->problem, &surveyor->instances, *fact))
      report(surveyor, MANY_INSTANCES, span);
  }
}

static void survey_loops(Surveyor *surveyor) {
  enum { CL_ATSE_ROUNDS = 3 };
  IfLoops loops = if_loops(surveyor->problem, &surveyor->instances);
  if (loops.first && !loops.counted)
    report(surveyor, OPEN_LOOP, loops.first->span);
  else if (loops.first && surveyor->problem->firings > CL_ATSE_ROUNDS)
    report(surveyor, LONG_LOOP, loops.first->span);
}

static void survey_goal(Surveyor *surveyor, const IfGoal *goal) {
  if (goal->unsupported)
    warn(surveyor->problem, goal->span, goal->unsupported,
         "their `safe` says nothing about this goal");
  VEC_EACH (attack, goal->attacks) {
    survey_pattern(surveyor, &attack->pattern, goal->span);
    VEC_EACH (fact, attack->pattern.absent)
      if (!if_is_standard_fact(surveyor->problem, &surveyor->events, *fact))
        report(surveyor, OPEN_VALUES, goal->span);
    VEC_EACH (fact, attack->pattern.facts)
      if (if_is_state_fact(surveyor->problem, &surveyor->instances, *fact))
        report(surveyor, STATE_IN_GOAL, goal->span);
  }
}

void if_warn_of_peers(const IfProblem *problem, IfFlavour flavour) {
  Surveyor surveyor = {.problem = problem,
                       .terms = problem->unit->terms,
                       .flavour = flavour,
                       .instances = if_instances(problem),
                       .events = if_standard_events(problem)};
  Span top = source_line(&problem->unit->source, 1);
  if (problem->incomplete)
    warn(problem, top, problem->incomplete, "where they say `safe`, read `unknown`");
  survey_initial_state(&surveyor, top);
  VEC_EACH (rule, problem->rules)
    survey_rule(&surveyor, rule);
  survey_loops(&surveyor);
  size_t attack_states = 0;
  VEC_EACH (goal, problem->goals) {
    survey_goal(&surveyor, goal);
    attack_states += goal->attacks.count;
  }
  if (!attack_states)
    report(&surveyor, NO_ATTACK_STATE, top);
}
