// A sketch as IF: one rule a step, then what only IF and role-based HLPSL can say.
#include "ifgen/text/print.h"
#include "tests/differential/sketch.h"

#include <assert.h>
#include <string.h>

// A step of a role, and the variables that have a value after it.
typedef struct Step {
  uint32_t role;
  IfRule rule;
  TermVec bound;
  Term first_state;
} Step;

typedef struct Builder {
  const Sketch *sketch;
  Random *random;
  Arena *arena;
  Terms *terms;
  IfProblem problem;
  Term session; // the variable for an instance's number
  Term keeper;  // the initial fact of an instance that belongs to no session, or NO_TERM
  VEC(Step) steps;
  VEC(IfRule) extra_rules;
} Builder;

#define FACT(builder, name, ...)                                                                   \
  term_fact((builder)->terms, name, (Term[]){__VA_ARGS__},                                         \
            sizeof((Term[]){__VA_ARGS__}) / sizeof(Term))

static Term variable(Builder *builder, const char *name, const char *type) {
  return term_variable(builder->terms, name, term_type(builder->terms, type));
}

static Term constant(Builder *builder, const char *name, const char *type) {
  return term_constant(builder->terms, name, term_type(builder->terms, type));
}

static Term agent_of(const Builder *builder, uint32_t role) {
  return builder->sketch->roles[role].name;
}

static void add_message(Builder *builder, IfMessages *messages, Term term, IfTransfer transfer) {
  VEC_PUSH(builder->arena, *messages, (IfMessage){.term = term, .transfer = transfer});
}

static void require_unequal(Builder *builder, IfPattern *pattern, Term left, Term right) {
  VEC_PUSH(builder->arena, pattern->conditions, (IfCondition){IF_UNEQUAL, left, right});
}

static Term state_fact(Builder *builder, uint32_t role, uint32_t point, const TermVec *bound) {
  TermVec args = {0};
  VEC_PUSH(builder->arena, args, term_number(builder->terms, point));
  VEC_EACH (value, *bound)
    VEC_PUSH(builder->arena, args, *value);
  VEC_PUSH(builder->arena, args, builder->session);
  return term_fact(builder->terms, arena_printf(builder->arena, "state_%c", 'a' + role), args.items,
                   args.count);
}

static TermVec copy_of(Builder *builder, const TermVec *terms) {
  return (TermVec){arena_copy(builder->arena, terms->items, terms->count, sizeof(Term)),
                   terms->count, terms->count};
}

static TermVec initial_variables(Builder *builder, uint32_t role) {
  TermVec bound = {0};
  VEC_EACH (term, builder->sketch->roles[role].initial)
    term_variables(builder->terms, *term, &bound);
  return bound;
}

// `heard` and `said` may be NULL.
static void add_step(Builder *builder, uint32_t role, const SketchMessage *heard,
                     const SketchMessage *said) {
  Step step = {.role = role, .bound = initial_variables(builder, role)};
  step.first_state = state_fact(builder, role, 0, &step.bound);
  uint32_t point = 0;
  VEC_EACH (earlier, builder->steps)
    if (earlier->role == role)
      step.bound = copy_of(builder, &earlier->bound), point++;
  VEC_PUSH(builder->arena, step.rule.left.facts, state_fact(builder, role, point, &step.bound));
  if (heard) {
    add_message(builder, &step.rule.left.receives, heard->expected, IF_NETWORK);
    term_variables(builder->terms, heard->expected, &step.bound);
  }
  if (said) {
    step.rule.fresh = said->fresh;
    add_message(builder, &step.rule.sends, said->sent, IF_NETWORK);
    VEC_EACH (value, said->fresh)
      VEC_PUSH(builder->arena, step.bound, *value);
  }
  VEC_PUSH(builder->arena, step.rule.produces, state_fact(builder, role, point + 1, &step.bound));
  VEC_PUSH(builder->arena, builder->steps, step);
}

// Now and then a role receives in one step and answers in the next.
static void add_steps(Builder *builder) {
  const SketchMessage *heard = NULL;
  VEC_EACH (message, builder->sketch->messages) {
    if (heard && random_percent(builder->random, 12)) {
      add_step(builder, message->from, heard, NULL);
      heard = NULL;
    }
    add_step(builder, message->from, heard, message);
    heard = message;
  }
  if (heard)
    add_step(builder, heard->to, heard, NULL);
}

static bool lists(const TermVec *terms, Term term) {
  VEC_EACH (other, *terms)
    if (*other == term)
      return true;
  return false;
}

// The first or the last step of the role after which it has the value.
static Step *step_with(Builder *builder, uint32_t role, Term value, bool last) {
  Step *found = NULL;
  VEC_EACH (step, builder->steps)
    if (step->role == role && lists(&step->bound, value) && (last || !found))
      found = step;
  return found;
}

// Two roles, a value that they share, and a step of each that has it.
typedef struct Link {
  Term speaker, listener, value;
  Step *early, *late;
} Link;

static Link random_link(Builder *builder) {
  const SketchMessage *message = &RANDOM_ITEM(builder->random, builder->sketch->messages);
  Term value = sketch_shared_value(builder->sketch, message->from, message->to);
  Link link = {agent_of(builder, message->from), agent_of(builder, message->to), .value = value};
  link.early = step_with(builder, message->from, value, random_percent(builder->random, 20));
  link.late = step_with(builder, message->to, value, random_percent(builder->random, 75));
  return link;
}

static void produce(Builder *builder, Step *step, Term fact) {
  assert(step);
  VEC_PUSH(builder->arena, step->rule.produces, fact);
}

static void add_attack(Builder *builder, IfGoal *goal, IfPattern pattern, Term partner) {
  require_unequal(builder, &pattern, partner, term_intruder(builder->terms));
  const char *name = arena_printf(builder->arena, "attack%zu_%zu", builder->problem.goals.count,
                                  goal->attacks.count);
  VEC_PUSH(builder->arena, goal->attacks,
           (IfAttackState){.name = symbol_of(builder->terms->symbols, name), .pattern = pattern});
}

static void add_secrecy(Builder *builder, IfGoal *goal, Link link, Term id) {
  bool by_listener = random_percent(builder->random, 40);
  produce(builder, by_listener ? link.late : link.early,
          FACT(builder, "hidden", link.value, id, by_listener ? link.speaker : link.listener));
  Term value = variable(builder, "M1", "message"), partner = variable(builder, "U1", "agent");
  IfPattern attack = {0};
  VEC_PUSH(builder->arena, attack.facts, FACT(builder, "hidden", value, id, partner));
  add_message(builder, &attack.receives, value, IF_SILENT);
  add_attack(builder, goal, attack, partner);
}

static void add_authentication(Builder *builder, IfGoal *goal, Link link, Term id) {
  produce(builder, link.early,
          FACT(builder, "witness", link.speaker, link.listener, id, link.value));
  produce(builder, link.late,
          FACT(builder, "request", link.listener, link.speaker, id, link.value, builder->session));
  Term value = variable(builder, "M1", "message"), partner = variable(builder, "U1", "agent");
  Term victim = variable(builder, "U2", "agent"), other = variable(builder, "Sid2", "nat");
  Term request = FACT(builder, "request", victim, partner, id, value, builder->session);
  bool only_alive = random_percent(builder->random, 20);
  IfPattern unmeant = {0}, twice = {0};
  VEC_PUSH(builder->arena, unmeant.facts, request);
  VEC_PUSH(builder->arena, unmeant.absent,
           FACT(builder, "witness", partner, victim, id,
                only_alive ? variable(builder, "Any1", "message") : value));
  add_attack(builder, goal, unmeant, partner);
  if (random_percent(builder->random, 60))
    return;
  VEC_PUSH(builder->arena, twice.facts, request);
  VEC_PUSH(builder->arena, twice.facts,
           FACT(builder, "request", victim, partner, id, value, other));
  require_unequal(builder, &twice, builder->session, other);
  add_attack(builder, goal, twice, partner);
}

static void add_goal(Builder *builder) {
  const char *name = arena_printf(builder->arena, "goal%zu", builder->problem.goals.count + 1);
  IfGoal goal = {.name = name};
  Link link = random_link(builder);
  Term id = constant(builder, name, "protocol_id");
  if (random_percent(builder->random, 45))
    add_secrecy(builder, &goal, link, id);
  else
    add_authentication(builder, &goal, link, id);
  if_derive_tests(&builder->problem, &goal);
  VEC_PUSH(builder->arena, builder->problem.goals, goal);
}

static Term member(Builder *builder, Term element) {
  return FACT(builder, "contains", element, constant(builder, "set1", "set"));
}

// The listener refuses a value that any instance has seen, or a partner that any has served.
static void add_cache(Builder *builder, Link link) {
  if (lists(&link.late->rule.fresh, link.value))
    return;
  Term entry = term_binary(builder->terms, TERM_PAIR, link.speaker, link.value), refused = entry;
  if (random_percent(builder->random, 30))
    refused =
        term_binary(builder->terms, TERM_PAIR, link.speaker, variable(builder, "Any1", "message"));
  VEC_PUSH(builder->arena, link.late->rule.left.absent, member(builder, refused));
  produce(builder, link.late, member(builder, entry));
}

// The listener looks the value up, and may take it out.
static void add_register(Builder *builder, Link link) {
  if (lists(&link.late->rule.fresh, link.value))
    return;
  produce(builder, link.early, member(builder, link.value));
  VEC_PUSH(builder->arena, link.late->rule.left.facts, member(builder, link.value));
  if (random_percent(builder->random, 50))
    produce(builder, link.late, member(builder, link.value));
}

static void add_revocation(Builder *builder, Link link) {
  if (lists(&link.late->rule.fresh, link.value))
    return;
  produce(builder, link.early, FACT(builder, "revoked", link.value));
  VEC_PUSH(builder->arena, link.late->rule.left.absent, FACT(builder, "revoked", link.value));
}

// One instance at a time, or only one at all, passes a step.
static void add_lock(Builder *builder, Link link) {
  Term lock = FACT(builder, "unlocked", constant(builder, "lock1", "text"));
  if (lists(&builder->problem.initial.facts, lock))
    return;
  VEC_PUSH(builder->arena, builder->problem.initial.facts, lock);
  VEC_PUSH(builder->arena, link.early->rule.left.facts, lock);
  if (random_percent(builder->random, 70))
    produce(builder, link.late, lock);
}

static void add_comparison(Builder *builder, Link link) {
  IfRule *rule = &link.late->rule;
  TermVec peers = {0};
  VEC_EACH (other, link.late->bound)
    if (*other != link.value && !lists(&rule->fresh, *other) &&
        term_node(builder->terms, *other)->type == term_node(builder->terms, link.value)->type)
      VEC_PUSH(builder->arena, peers, *other);
  if (!peers.count || lists(&rule->fresh, link.value))
    return;
  IfRelation relation = random_percent(builder->random, 80) ? IF_UNEQUAL : IF_EQUAL;
  VEC_PUSH(builder->arena, rule->left.conditions,
           (IfCondition){relation, link.value, RANDOM_ITEM(builder->random, peers)});
}

// A rule of no role gives the value away once the listener is past its step.
static void add_leak(Builder *builder, Link link) {
  produce(builder, link.late, FACT(builder, "old", link.value));
  IfRule leak = {0};
  Term value = variable(builder, "M1", "message");
  VEC_PUSH(builder->arena, leak.left.facts, FACT(builder, "old", value));
  add_message(builder, &leak.sends, value, IF_LEAK);
  VEC_PUSH(builder->arena, builder->extra_rules, leak);
}

// In place of its step, the role may give up and answer with the hash of a value, or the value.
static void add_branch(Builder *builder, Link link) {
  const IfRule *rule = &link.late->rule;
  IfRule branch = {0};
  TermVec held = {0};
  term_variables(builder->terms, rule->left.facts.items[0], &held);
  VEC_PUSH(builder->arena, branch.left.facts, rule->left.facts.items[0]);
  Term answer = held.items[held.count - 2 - random_below(builder->random, 2)];
  if (random_percent(builder->random, 50))
    answer = term_binary(builder->terms, TERM_APPLY, builder->sketch->hash, answer);
  add_message(builder, &branch.sends, answer, IF_NETWORK);
  VEC_PUSH(builder->arena, builder->extra_rules, branch);
}

// Whether the rule's state fact holds every variable of the term.
static bool holds_already(Builder *builder, const IfRule *rule, Term term) {
  TermVec variables = {0};
  term_variables(builder->terms, term, &variables);
  VEC_EACH (needed, variables)
    if (!term_contains(builder->terms, rule->left.facts.items[0], *needed))
      return false;
  return true;
}

// In place of its step, the role may take one layer off a message, or put one on, without looking
// at the rest.
static void add_oracle(Builder *builder, Link link) {
  const IfRule *rule = &link.late->rule;
  Term layer = rule->left.receives.count ? rule->left.receives.items[0].term : NO_TERM;
  while (term_kind(builder->terms, layer) == TERM_PAIR)
    layer = term_arg(builder->terms, layer, 1);
  const TermNode *node = term_node(builder->terms, layer);
  if ((node->kind != TERM_CRYPT && node->kind != TERM_SCRYPT) ||
      !holds_already(builder, rule, node->args[0]))
    return;
  Term inside = variable(builder, "Y1", "message");
  Term sealed = term_binary(builder->terms, node->kind, node->args[0], inside);
  bool opens = random_percent(builder->random, 75);
  IfRule oracle = {0};
  VEC_PUSH(builder->arena, oracle.left.facts, rule->left.facts.items[0]);
  add_message(builder, &oracle.left.receives, opens ? sealed : inside, IF_NETWORK);
  add_message(builder, &oracle.sends, opens ? inside : sealed, IF_NETWORK);
  VEC_PUSH(builder->arena, builder->extra_rules, oracle);
}

// An instance that neither sends nor receives must go before a step, for the sake of a fact alone.
static void add_gatekeeper(Builder *builder, Link link) {
  if (builder->keeper)
    return;
  Term session = term_number(builder->terms, 9);
  Term open = FACT(builder, "open", session), passed = FACT(builder, "passed", session);
  builder->keeper = FACT(builder, "state_z", term_number(builder->terms, 0), session);
  IfRule keeper = {0};
  VEC_PUSH(builder->arena, keeper.left.facts, builder->keeper);
  VEC_PUSH(builder->arena, keeper.produces, open);
  Step *gated = link.early;
  if (random_percent(builder->random, 40)) {
    produce(builder, link.early, passed);
    VEC_PUSH(builder->arena, keeper.left.absent, passed);
    gated = link.late;
  }
  VEC_PUSH(builder->arena, gated->rule.left.facts, open);
  produce(builder, gated, open);
  VEC_PUSH(builder->arena, builder->extra_rules, keeper);
}

// The role's last step starts it again, or can be taken again.
static void add_loop(Builder *builder, uint32_t role) {
  Step *last = step_with(builder, role, agent_of(builder, role), true);
  bool restart = random_percent(builder->random, 70);
  last->rule.produces.items[0] = restart ? last->first_state : last->rule.left.facts.items[0];
}

static void add_features(Builder *builder) {
  static void (*const features[])(Builder *, Link) = {
      add_cache,  add_cache,      add_register,   add_register,  add_revocation,
      add_lock,   add_comparison, add_leak,       add_branch,    add_oracle,
      add_oracle, add_oracle,     add_gatekeeper, add_gatekeeper};
  for (uint32_t count = random_below(builder->random, 4); count > 0; count--) {
    Link link = random_link(builder);
    features[random_below(builder->random, COUNT_OF(features))](builder, link);
  }
  for (uint32_t role = 0; role < builder->sketch->role_count && builder->sketch->runs > 1; role++)
    if (random_percent(builder->random, 65))
      add_loop(builder, role);
}

static void add_knowledge(Builder *builder, const TermVec *terms, const Map *values) {
  VEC_EACH (term, *terms) {
    Term known = term_substitute(builder->terms, *term, values);
    if (!lists(&builder->problem.initial.knowledge, known))
      VEC_PUSH(builder->arena, builder->problem.initial.knowledge, known);
  }
}

static void add_session(Builder *builder, const SketchSession *session) {
  const Sketch *sketch = builder->sketch;
  Map values = {0};
  VEC_EACH (parameter, sketch->parameters)
    map_put(builder->arena, &values, parameter->name,
            term_constant(builder->terms, sketch_value(sketch, parameter, session),
                          term_node(builder->terms, parameter->name)->type));
  add_knowledge(builder, &sketch->public_terms, &values);
  for (uint32_t role = 0; role < sketch->role_count; role++) {
    TermVec *facts = &builder->problem.initial.facts;
    map_put(builder->arena, &values, builder->session,
            term_number(builder->terms, 10 + (uint32_t)facts->count));
    Term start = step_with(builder, role, agent_of(builder, role), false)->first_state;
    if (strcmp(session->agents[role], "i") == 0)
      add_knowledge(builder, &sketch->roles[role].initial, &values);
    else
      VEC_PUSH(builder->arena, *facts, term_substitute(builder->terms, start, &values));
  }
}

static void add_rule(Builder *builder, IfRule rule) {
  rule.name = symbol_of(builder->terms->symbols,
                        arena_printf(builder->arena, "step%zu", builder->problem.rules.count + 1));
  VEC_PUSH(builder->arena, builder->problem.rules, rule);
}

const char *sketch_as_if(const Sketch *sketch, Unit *unit) {
  Builder builder = {sketch, sketch->random, sketch->arena, sketch->terms,
                     .problem = {.unit = unit,
                                 .protocol = "Generated",
                                 .notation = NOTATION_IF,
                                 .style = NOTATION_IF,
                                 .typed = sketch->typed,
                                 .sessions = (uint32_t)sketch->sessions.count,
                                 .runs = sketch->runs,
                                 .firings = sketch->runs}};
  builder.session = variable(&builder, "Sid1", "nat");
  add_steps(&builder);
  add_goal(&builder);
  if (random_percent(builder.random, 45))
    add_goal(&builder);
  add_features(&builder);
  VEC_EACH (session, sketch->sessions)
    add_session(&builder, session);
  if (builder.keeper)
    VEC_PUSH(builder.arena, builder.problem.initial.facts, builder.keeper);
  VEC_EACH (step, builder.steps)
    add_rule(&builder, step->rule);
  VEC_EACH (rule, builder.extra_rules)
    add_rule(&builder, *rule);
  Text out = {.arena = sketch->arena};
  if_print(&out, &builder.problem, IF_FLAVOUR_AVISPA);
  return text_string(&out);
}
