#include "ifgen/alicebob/lowering.h"

#include "ifgen/load.h"

enum { DEFAULT_SESSIONS = 2, DEFAULT_RUNS = 2, BYTES_A_MESSAGE_OR_GOAL = 3000 };

Term ab_new_variable(AbLowering *lowering, const char *name, const char *type) {
  return term_variable(lowering->terms, ab_unused_name(lowering->protocol, name),
                       term_type(lowering->terms, type));
}

Term ab_new_constant(AbLowering *lowering, const char *name, const char *type) {
  return term_constant(lowering->terms, ab_unused_name(lowering->protocol, name),
                       term_type(lowering->terms, type));
}

void ab_collect_variables(AbLowering *lowering, Term term, Map *seen, TermVec *variables) {
  const TermNode *node = term_node(lowering->terms, term);
  if (node->kind == TERM_VARIABLE && !map_has(seen, term)) {
    map_put(lowering->arena, seen, term, true);
    VEC_PUSH(lowering->arena, *variables, term);
  }
  for (uint32_t i = 0; i < node->arity && !node->ground; i++)
    ab_collect_variables(lowering, node->args[i], seen, variables);
}

void ab_tell_intruder(AbLowering *lowering, Term term) {
  if (map_has(&lowering->told, term))
    return;
  map_put(lowering->arena, &lowering->told, term, true);
  VEC_PUSH(lowering->arena, lowering->problem->initial.knowledge, term);
}

void ab_leak(AbLowering *lowering, IfRule *rule, Map *leaked, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  bool agent = !node->arity && node->type == term_type(lowering->terms, "agent");
  if (agent || map_has(&lowering->told, term) || map_has(leaked, term))
    return;
  map_put(lowering->arena, leaked, term, true);
  VEC_PUSH(lowering->arena, rule->sends, (IfMessage){.term = term, .transfer = IF_LEAK});
}

Term ab_next_session(AbLowering *lowering) {
  return term_number(lowering->terms, ++lowering->instance_count);
}

static uint32_t first_given(uint32_t asked, uint32_t stated, uint32_t otherwise) {
  return asked ? asked : stated ? stated : otherwise;
}

static void choose_bounds(const AbProtocol *protocol, const ModelOptions *asked,
                          IfProblem *problem) {
  const AbOptions *stated = &protocol->options;
  bool typed = stated->typed || (protocol->notation == NOTATION_ANB && !stated->untyped);
  problem->typed = asked->typing == TYPING_DEFAULT ? typed : asked->typing == TYPING_TYPED;
  problem->symbolic = asked->sessions || stated->sessions || !protocol->instances.count;
  problem->sessions = problem->symbolic
                          ? first_given(asked->sessions, stated->sessions, DEFAULT_SESSIONS)
                          : (uint32_t)protocol->instances.count;
  problem->runs = problem->symbolic ? 1 : first_given(asked->runs, stated->runs, DEFAULT_RUNS);
  problem->firings = problem->runs;
}

static bool within_instance_limit(const AbProtocol *protocol, const IfProblem *problem) {
  uint64_t actors = 0, count = 0;
  Span culprit = protocol->title_span;
  VEC_EACH (role, protocol->roles)
    actors += (*role)->steps.count > 0;
  if (problem->symbolic)
    count = actors * problem->sessions;
  for (size_t i = 0; !problem->symbolic && i < problem->sessions && count <= MAX_ROLE_INSTANCES;
       i++) {
    count += protocol->instances.items[i].only_role ? 1 : actors;
    culprit = protocol->instances.items[i].syntax->span;
  }
  if (count > MAX_ROLE_INSTANCES)
    AB_REPORT(protocol, ERROR, "limit", culprit, "there may be at most 10,000 role instances")
        ->help = "use fewer sessions: each has one instance of every role";
  return count <= MAX_ROLE_INSTANCES;
}

static AbLowering new_lowering(AbProtocol *protocol, IfProblem *problem) {
  Arena *arena = protocol->unit->arena;
  AbLowering lowering = {.protocol = protocol,
                         .problem = problem,
                         .arena = arena,
                         .terms = protocol->terms,
                         .plans = ARENA_ARRAY(arena, AbPlan, protocol->roles.count),
                         .goals = ARENA_ARRAY(arena, AbGoalPlan, protocol->goals.count)};
  if (problem->symbolic)
    protocol->values = (Map){0};
  lowering.session = ab_new_variable(&lowering, "SID", "nat");
  lowering.run = problem->runs > 1 ? ab_new_variable(&lowering, "Run", "nat") : lowering.session;
  lowering.other_run = ab_new_variable(&lowering, "OtherRun", "nat");
  lowering.start = ab_new_constant(&lowering, "start", "message");
  for (size_t i = 0; i < protocol->roles.count; i++)
    lowering.plans[i].role = protocol->roles.items[i];
  for (size_t i = 0; i < protocol->goals.count; i++)
    lowering.goals[i].goal = &protocol->goals.items[i];
  return lowering;
}

static void tell_what_is_public(AbLowering *lowering) {
  const AbProtocol *protocol = lowering->protocol;
  Term intruder = term_intruder(lowering->terms);
  ab_tell_intruder(lowering, intruder);
  ab_tell_intruder(lowering, lowering->start);
  // As in OFMC, he learns of a fixed agent only from a role that he can play, or from a message.
  VEC_EACH (name, protocol->names)
    if ((*name)->public && !(*name)->role && term_node(lowering->terms, (*name)->term)->ground)
      ab_tell_intruder(lowering, (*name)->term);
  TermVec keys = ab_channel_keys(protocol, intruder);
  VEC_EACH (key, keys)
    ab_tell_intruder(lowering, *key);
  if (keys.count) {
    ab_tell_intruder(lowering, protocol->authentic_key);
    ab_tell_intruder(lowering, protocol->confidential_key);
  }
}

// Otherwise the typed model would drop each instance that binds such a name.
static void untype_mistyped(AbLowering *lowering) {
  VEC_EACH (name, lowering->protocol->names)
    if ((*name)->mistyped)
      map_put(lowering->arena, &lowering->retyped, (*name)->term,
              term_variable(lowering->terms, (*name)->name, TYPE_ANY));
}

static void add_narration(AbLowering *lowering) {
  VEC_EACH (message, lowering->protocol->messages)
    VEC_PUSH(lowering->arena, lowering->problem->narration,
             (IfNarrationStep){message->from.role->name->name, message->to.role->name->name,
                               message->arrow, message->written});
}

static bool lower(AbProtocol *protocol, IfProblem *problem) {
  size_t items = protocol->messages.count + protocol->goals.count;
  if (!ab_within_means(protocol, protocol->title_span, items * BYTES_A_MESSAGE_OR_GOAL))
    return false;
  AbLowering lowering = new_lowering(protocol, problem);
  tell_what_is_public(&lowering);
  if (problem->symbolic)
    ab_find_symbolic_values(&lowering);
  else
    untype_mistyped(&lowering);
  for (size_t i = 0; i < protocol->roles.count; i++)
    ab_draft_role(&lowering, &lowering.plans[i]);
  for (size_t i = 0; i < protocol->goals.count; i++) {
    if (!ab_within_means(protocol, protocol->goals.items[i].syntax->span, 0))
      return false;
    ab_add_events(&lowering, &lowering.goals[i]);
  }
  for (size_t i = 0; i < protocol->roles.count; i++) {
    AbPlan *plan = &lowering.plans[i];
    if (!plan->step_count)
      continue;
    ab_settle_variables(&lowering, plan);
    if (!ab_add_role_rules(&lowering, plan))
      return false;
  }
  (problem->symbolic ? ab_add_symbolic_sessions : ab_add_instances)(&lowering);
  ab_add_goals(&lowering);
  ab_add_trust_hints(&lowering);
  add_narration(&lowering);
  return true;
}

static bool load(Unit *unit, Notation notation, const ModelOptions *options, IfProblem *problem,
                 Outline *outline) {
  AbProtocol protocol;
  bool read = ab_read(unit, notation, &protocol, outline);
  *problem = (IfProblem){
      .unit = unit, .protocol = protocol.title, .notation = notation, .style = notation};
  IfProblem lowered = *problem;
  choose_bounds(&protocol, options, &lowered);
  if (!read || !within_instance_limit(&protocol, &lowered) || !lower(&protocol, &lowered))
    return false;
  *problem = lowered;
  return true;
}

bool load_alicebob(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline) {
  return load(unit, NOTATION_ALICEBOB, options, problem, outline);
}

bool load_anb(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline) {
  return load(unit, NOTATION_ANB, options, problem, outline);
}
