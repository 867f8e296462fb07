// The ways in which a rule can fire: each part of its left-hand side narrows a list of moves.
#include "checker/ground/guard.h"
#include "checker/ground/honest/network.h"

typedef struct Narrowing {
  Network *network;
  const IfRule *rule;
  Moves moves, next;
  Obstacle obstacle;
} Narrowing;

static void keep(Narrowing *narrowing, Move move, const Matches *matches) {
  VEC_EACH (match, *matches) {
    move.match = *match;
    VEC_PUSH(&narrowing->network->arena, narrowing->next, move);
  }
}

// Ends the work on one part, which is the obstacle if no move has survived it.
static void advance(Narrowing *narrowing, ObstacleKind kind, size_t index) {
  if (narrowing->moves.count && !narrowing->next.count)
    narrowing->obstacle = (Obstacle){kind, index, narrowing->moves.items[0]};
  Moves used = narrowing->moves;
  narrowing->moves = narrowing->next;
  narrowing->next = used;
  narrowing->next.count = 0;
}

static Matches matches_of(Network *network, Match match, Term pattern, Term value) {
  Matches partial = {0}, settled = {0};
  if (!network_exhausted(network))
    match_term(&network->matcher, match, pattern, value, &partial);
  VEC_EACH (next, partial)
    match_settle(&network->matcher, *next, &settled);
  return settled;
}

static Matches state_matches(Network *network, const Event *from, uint32_t rule) {
  int consumed = network->instances.rules[rule].consumed;
  Matches matches = {0};
  network->matcher.work++;
  if (!from && consumed == NO_STATE_FACT)
    VEC_PUSH(&network->arena, matches, (Match){0});
  if (!from || !from->state || consumed == NO_STATE_FACT)
    return matches;
  Term pattern = network_rule(network, rule)->left.facts.items[consumed];
  return could_be_equal(network->terms, pattern, from->state)
             ? matches_of(network, (Match){0}, pattern, from->state)
             : matches;
}

static void narrow_by_receive(Narrowing *narrowing, uint32_t receive, uint32_t seen) {
  Network *network = narrowing->network;
  Term pattern = narrowing->rule->left.receives.items[receive].term;
  if (map_get(&network->signals, pattern)) {
    VEC_EACH (move, narrowing->moves)
      move->signalled = true;
    return;
  }
  VEC_EACH (move, narrowing->moves)
    for (size_t i = seen; i < network->posted.count && !network_exhausted(network); i++) {
      Posted *posted = network->posted.items[i];
      if (move->from && posted->sender->instance == move->from->instance)
        continue;
      Matches matches = matches_of(network, move->match, pattern, posted->term);
      if (!matches.count)
        continue;
      Move served = *move;
      served.receipts = arena_copy(&network->arena, &(Receipt){posted, receive, move->receipts}, 1,
                                   sizeof(Receipt));
      keep(narrowing, served, &matches);
    }
  advance(narrowing, OBSTACLE_RECEIVE, receive);
}

static const TermVec *facts_of(const Network *network) {
  return network->optimistic ? &network->past_facts : &network->facts;
}

static void narrow_by_fact(Narrowing *narrowing, size_t index) {
  Network *network = narrowing->network;
  const TermVec *facts = facts_of(network);
  VEC_EACH (move, narrowing->moves)
    for (size_t i = 0; i < facts->count && !network_exhausted(network); i++) {
      Matches matches = matches_of(network, move->match, narrowing->rule->left.facts.items[index],
                                   facts->items[i]);
      keep(narrowing, *move, &matches);
    }
  advance(narrowing, OBSTACLE_FACT, index);
}

static void narrow_by_equation(Narrowing *narrowing, size_t index) {
  const IfCondition *equation = &narrowing->rule->left.conditions.items[index];
  VEC_EACH (move, narrowing->moves) {
    Matches matches = {0};
    match_equation(&narrowing->network->matcher, move->match, equation->left, equation->right,
                   &matches);
    keep(narrowing, *move, &matches);
  }
  advance(narrowing, OBSTACLE_CONDITION, index);
}

static bool is_fresh(const IfRule *rule, Term variable) {
  VEC_EACH (fresh, rule->fresh)
    if (*fresh == variable)
      return true;
  return false;
}

// An agent is named after its role, so that all instances choose alike.
static Match choose_value(Narrowing *narrowing, Match match, Term variable) {
  Network *network = narrowing->network;
  const TermNode *node = term_node(network->terms, variable);
  const char *name = node->name;
  VEC_EACH (cast, narrowing->rule->cast)
    if (cast->agent == variable)
      name = cast->role;
  return match_bind(&network->matcher, match, variable,
                    network_placeholder(network, name, node->type));
}

// Gives a value to each variable that no message or fact has determined.
static void choose_values(Narrowing *narrowing, Move move) {
  Network *network = narrowing->network;
  const TermVec *variables = network_variables(network, move.rule);
  for (size_t i = 0; i < variables->count && !network_exhausted(network);) {
    network->matcher.work += 1 + variables->count / 32;
    Term variable = variables->items[i];
    if (match_value(move.match, variable) || is_fresh(narrowing->rule, variable)) {
      i++;
      continue;
    }
    Matches matches = {0};
    if (move.match.postponed)
      match_finish(&network->matcher, move.match, &matches);
    if (!matches.count)
      match_settle(&network->matcher, choose_value(narrowing, move.match, variable), &matches);
    if (!matches.count)
      return;
    move.match = matches.items[0];
  }
  Matches settled = {0};
  if (!network_exhausted(network))
    match_settle(&network->matcher, move.match, &settled);
  keep(narrowing, move, &settled);
}

static void narrow_by_guards(Narrowing *narrowing) {
  Network *network = narrowing->network;
  const IfPattern *left = &narrowing->rule->left;
  for (size_t i = 0; i < left->conditions.count; i++) {
    VEC_EACH (move, narrowing->moves)
      if (condition_holds(&network->matcher, move->match, &left->conditions.items[i]))
        VEC_PUSH(&network->arena, narrowing->next, *move);
    advance(narrowing, OBSTACLE_CONDITION, i);
  }
  if (network->optimistic)
    return;
  VEC_EACH (move, narrowing->moves)
    if (!forbidden_fact(&network->matcher, move->match, &left->absent, &network->facts))
      VEC_PUSH(&network->arena, narrowing->next, *move);
  advance(narrowing, OBSTACLE_ABSENT, 0);
}

static void narrow(Narrowing *narrowing, int consumed, uint32_t seen) {
  const IfPattern *left = &narrowing->rule->left;
  bool needs_one_message = left->receives.count == 1 && left->facts.count == 1 && consumed == 0;
  for (uint32_t i = 0; i < left->receives.count; i++)
    if (left->receives.items[i].transfer == IF_NETWORK)
      narrow_by_receive(narrowing, i, needs_one_message ? seen : 0);
  for (size_t i = 0; i < left->facts.count; i++)
    if ((int)i != consumed)
      narrow_by_fact(narrowing, i);
  for (size_t i = 0; i < left->conditions.count; i++)
    if (left->conditions.items[i].relation == IF_EQUAL)
      narrow_by_equation(narrowing, i);
  VEC_EACH (move, narrowing->moves)
    choose_values(narrowing, *move);
  advance(narrowing, left->conditions.count ? OBSTACLE_CONDITION : OBSTACLE_RECEIVE, 0);
  narrow_by_guards(narrowing);
}

Moves network_moves(Network *network, Event *from, uint32_t rule, uint32_t seen,
                    Obstacle *obstacle) {
  const IfRuleRole *role = &network->instances.rules[rule];
  Narrowing narrowing = {
      .network = network, .rule = network_rule(network, rule), .obstacle.kind = OBSTACLE_STATE};
  Matches matches = state_matches(network, from, rule);
  if (matches.count && network_firings(network, from, rule) < role->limit) {
    keep(&narrowing, (Move){.rule = rule, .from = from}, &matches);
    advance(&narrowing, OBSTACLE_STATE, 0);
    narrow(&narrowing, role->consumed, seen);
  }
  if (obstacle)
    *obstacle = narrowing.moves.count ? (Obstacle){.kind = OBSTACLE_NONE} : narrowing.obstacle;
  return narrowing.moves;
}
