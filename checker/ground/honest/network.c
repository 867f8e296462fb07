#include "checker/ground/honest/network.h"

#include <ctype.h>
#include <string.h>

enum { MAX_WORK = 500000 }; // about 15 ms

bool network_exhausted(const Network *network) {
  return network->matcher.work > MAX_WORK;
}

// The value of a variable that nothing determines: its name in lower case.
Term network_placeholder(Network *network, const char *name, Term type) {
  const TermNode *shape = term_node(network->terms, type);
  if (shape->kind == TERM_INV)
    return term_inv(network->terms, network_placeholder(network, name, shape->args[0]));
  char *lower = arena_string(&network->arena, name, strlen(name));
  for (char *letter = lower; *letter; letter++)
    *letter = (char)tolower((unsigned char)*letter);
  return term_atom(network->terms, TERM_CONSTANT, lower, type, strcmp(lower, "i") == 0);
}

// OFMC ends the name of an agent variable with one digit for the role and one for the session.
static void choose_initial_values(Network *network) {
  TermVec variables = {0};
  if_initial_variables(network->problem, &variables);
  VEC_EACH (variable, variables) {
    const TermNode *node = term_node(network->terms, *variable);
    size_t length = strlen(node->name);
    if (length > 2 && strspn(node->name + length - 2, "0123456789") == 2)
      length -= 2;
    const char *name = arena_string(&network->arena, node->name, length);
    network->initial = match_bind(&network->matcher, network->initial, *variable,
                                  network_placeholder(network, name, node->type));
  }
}

static void group_rules(Network *network) {
  Symbols *symbols = network->terms->symbols;
  Map first_rules = {0};
  for (uint32_t i = 0; i < network->problem->rules.count; i++) {
    const IfRule *rule = network_rule(network, i);
    uint64_t key = hash_with(0, i);
    if (rule->role && rule->label)
      key =
          hash_with(hash_with(symbol_key(rule->role), symbol_key(symbol_of(symbols, rule->label))),
                    network->problem->notation == NOTATION_IF ? 0 : rule->span.start);
    if (!map_has(&first_rules, key))
      map_put(&network->arena, &first_rules, key, i);
    network->records[i].step = (uint32_t)map_get(&first_rules, key);
  }
}

static void find_signals(Network *network) {
  VEC_EACH (term, network->problem->initial.knowledge)
    if (term_kind(network->terms, *term) == TERM_CONSTANT)
      map_put(&network->arena, &network->signals, *term, true);
  VEC_EACH (rule, network->problem->rules)
    VEC_EACH (send, rule->sends)
      if (map_has(&network->signals, send->term))
        map_put(&network->arena, &network->signals, send->term, false);
}

static Event *add_event(Network *network, Event event) {
  event.time = (uint32_t)network->events.count;
  Event *added = arena_copy(&network->arena, &event, 1, sizeof event);
  VEC_PUSH(&network->arena, network->events, added);
  return added;
}

static bool mentions_intruder(Network *network, Term state) {
  return term_contains(network->terms, state, term_intruder(network->terms));
}

static size_t position_of(Network *network, Term fact) {
  size_t at = 0;
  while (at < network->facts.count && network->facts.items[at] != fact)
    at++;
  network->matcher.work += at / 16;
  return at;
}

static void add_fact(Network *network, Term fact, uint32_t producer) {
  bool is_new = !map_has(&network->producers, fact);
  if (is_new) {
    map_put(&network->arena, &network->producers, fact, producer);
    VEC_PUSH(&network->arena, network->past_facts, fact);
  }
  if (is_new || position_of(network, fact) == network->facts.count)
    VEC_PUSH(&network->arena, network->facts, fact);
}

static void remove_fact(Network *network, Term fact) {
  size_t at = position_of(network, fact);
  if (at < network->facts.count)
    network->facts.items[at] = network->facts.items[--network->facts.count];
}

void network_start(Network *network, const IfProblem *problem) {
  *network = (Network){
      .problem = problem, .terms = problem->unit->terms, .instances = if_instances(problem)};
  Arena *arena = &network->arena;
  network->algebra = (Algebra){.terms = network->terms, .arena = arena};
  network->matcher =
      (Matcher){.algebra = &network->algebra, .arena = arena, .typed = problem->typed};
  network->records = ARENA_ARRAY(arena, StepRecord, problem->rules.count);
  network->variables = ARENA_ARRAY(arena, TermVec, problem->rules.count);
  group_rules(network);
  find_signals(network);
  choose_initial_values(network);
  for (uint32_t i = 0; i < network->instances.starts.count; i++) {
    Term state =
        match_apply(&network->matcher, network->initial, network->instances.starts.items[i]);
    add_event(network, (Event){.move = {.rule = NO_RULE},
                               .instance = i,
                               .state = state,
                               .honest = !mentions_intruder(network, state)});
  }
  VEC_EACH (fact, problem->initial.facts)
    if (!if_is_state_fact(problem, &network->instances, *fact) && !network_exhausted(network))
      add_fact(network, match_apply(&network->matcher, network->initial, *fact), 0);
}

void network_free(Network *network) {
  arena_free(&network->arena);
}

const TermVec *network_variables(Network *network, uint32_t rule) {
  if (!network->variables[rule].count)
    if_rule_variables(network->problem, network_rule(network, rule), &network->variables[rule]);
  return &network->variables[rule];
}

uint32_t network_firings(const Network *network, const Event *from, uint32_t rule) {
  uint32_t firings = 0;
  if (from)
    for (; from; from = from->move.from)
      firings += from->move.rule == rule;
  else
    VEC_EACH (event, network->events)
      firings += (*event)->move.rule == rule;
  return firings;
}

Move network_complete(Network *network, Move move) {
  uint64_t firing = hash_with(hash_with(move.rule, network_firings(network, move.from, move.rule)),
                              move.from ? move.from->instance : NO_INSTANCE);
  VEC_EACH (variable, network_rule(network, move.rule)->fresh) {
    uint64_t key = hash_with(firing, *variable);
    if (!map_has(&network->fresh_values, key)) {
      const TermNode *node = term_node(network->terms, *variable);
      uint32_t serial = (uint32_t)map_get(&network->serials, symbol_key(node->name)) + 1;
      map_put(&network->arena, &network->serials, symbol_key(node->name), serial);
      map_put(&network->arena, &network->fresh_values, key,
              term_atom(network->terms, TERM_FRESH, node->name, node->type, serial));
    }
    move.match = match_bind(&network->matcher, move.match, *variable,
                            (Term)map_get(&network->fresh_values, key));
  }
  return move;
}

static void post(Network *network, Event *sender) {
  const IfRule *rule = network_rule(network, sender->move.rule);
  for (uint32_t i = 0; i < rule->sends.count; i++) {
    const IfMessage *send = &rule->sends.items[i];
    if (send->transfer != IF_NETWORK)
      continue;
    Posted posted = {.term = match_apply(&network->matcher, sender->move.match, send->term),
                     .addressee = match_apply(&network->matcher, sender->move.match, send->peer),
                     .sender = sender,
                     .send = i,
                     .time = (uint32_t)network->posted.count};
    VEC_PUSH(&network->arena, network->posted,
             arena_copy(&network->arena, &posted, 1, sizeof posted));
  }
}

Event *network_fire(Network *network, Move move) {
  const IfRule *rule = network_rule(network, move.rule);
  const IfRuleRole *role = &network->instances.rules[move.rule];
  Event *event =
      add_event(network, (Event){.move = move,
                                 .instance = move.from ? move.from->instance : NO_INSTANCE,
                                 .honest = !move.from || move.from->honest});
  for (size_t i = 0; i < rule->left.facts.count && !network->optimistic; i++)
    if ((int)i != role->consumed)
      remove_fact(network, match_apply(&network->matcher, move.match, rule->left.facts.items[i]));
  for (size_t i = 0; i < rule->produces.count; i++) {
    Term fact = match_apply(&network->matcher, move.match, rule->produces.items[i]);
    if ((int)i == role->produced)
      event->state = fact;
    else
      add_fact(network, fact, event->time + 1);
  }
  event->honest &= !event->state || !mentions_intruder(network, event->state);
  for (const Receipt *receipt = move.receipts; receipt; receipt = receipt->next)
    receipt->posted->delivered = true;
  post(network, event);
  network_step(network, move.rule)->fired = true;
  network_step(network, move.rule)->fired_honestly |= event->honest;
  return event;
}
