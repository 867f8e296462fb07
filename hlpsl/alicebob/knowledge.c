#include "hlpsl/alicebob/knowledge.h"

#include "hlpsl/alicebob/algebra.h"

static Arena *arena_of(const AbKnowledge *knowledge) {
  return knowledge->protocol->unit->arena;
}

static bool since(const Map *stamps, Term term, uint32_t step) {
  uint64_t stamp = map_get(stamps, term);
  return stamp && stamp - 1 <= step;
}

static void stamp(AbKnowledge *knowledge, Map *stamps, Term term, uint32_t step) {
  map_put(arena_of(knowledge), stamps, term, (uint64_t)step + 1);
}

static TermVec listed(const AbKnowledge *knowledge, const Map *index, Term key) {
  uint64_t position = map_get(index, key);
  return position ? knowledge->lists.items[position - 1] : (TermVec){0};
}

static void enlist(AbKnowledge *knowledge, Map *index, Term key, Term term) {
  if (!map_has(index, key)) {
    VEC_PUSH(arena_of(knowledge), knowledge->lists, (TermVec){0});
    map_put(arena_of(knowledge), index, key, knowledge->lists.count);
  }
  TermVec *list = &knowledge->lists.items[map_get(index, key) - 1];
  if (!list->count || VEC_LAST(*list) != term)
    VEC_PUSH(arena_of(knowledge), *list, term);
}

static bool is_public(const AbProtocol *protocol, Term term) {
  const AbName *name = ab_name_of(protocol, term);
  if (name)
    return name->public;
  const TermNode *node = term_node(protocol->terms, term);
  return !node->arity && term != protocol->pseudonym;
}

bool ab_holds(const AbKnowledge *knowledge, Term term, uint32_t step) {
  knowledge->protocol->effort++;
  return since(&knowledge->held, term, step) || is_public(knowledge->protocol, term);
}

bool ab_has_opened(const AbKnowledge *knowledge, Term term, uint32_t step) {
  return since(&knowledge->opened, term, step);
}

bool ab_knows(AbKnowledge *knowledge, Term term, uint32_t step) {
  return ab_holds(knowledge, term, step) || ab_can_build(knowledge, term, step);
}

// Fills `missing` with the exponents in `wanted` beyond those in `have`; both are sorted.
static bool can_raise(AbKnowledge *knowledge, Arena *scratch, const TermVec *have,
                      const TermVec *wanted, uint32_t step, TermVec *missing) {
  size_t matched = 0;
  *missing = (TermVec){0};
  VEC_EACH (exponent, *wanted) {
    if (matched < have->count && have->items[matched] == *exponent)
      matched++;
    else if (ab_knows(knowledge, *exponent, step))
      VEC_PUSH(scratch, *missing, *exponent);
    else
      return false;
  }
  return matched == have->count && missing->count;
}

// Of the held powers that have the exponent `shared`, the one with the fewest exponents that fits.
static Term held_root(AbKnowledge *knowledge, Arena *scratch, Term power, Term shared,
                      uint32_t step, TermVec *exponents) {
  const Terms *terms = knowledge->protocol->terms;
  TermVec wanted = {0}, candidates = listed(knowledge, &knowledge->powers, shared);
  Term base = ab_exponents(terms, scratch, power, &wanted), best = NO_TERM;
  VEC_EACH (candidate, candidates) {
    TermVec have = {0}, missing;
    knowledge->protocol->effort += wanted.count;
    if (ab_holds(knowledge, *candidate, step) &&
        ab_exponents(terms, scratch, *candidate, &have) == base && have.count < wanted.count &&
        can_raise(knowledge, scratch, &have, &wanted, step, &missing) &&
        (!best || missing.count > exponents->count)) {
      best = *candidate;
      *exponents = missing;
    }
  }
  return best;
}

Term ab_power_root(AbKnowledge *knowledge, Arena *scratch, Term power, uint32_t step,
                   TermVec *exponents) {
  TermVec wanted = {0};
  Term base = ab_exponents(knowledge->protocol->terms, scratch, power, &wanted);
  VEC_EACH (exponent, wanted)
    if (!ab_knows(knowledge, *exponent, step))
      return held_root(knowledge, scratch, power, *exponent, step, exponents);
  if (ab_knows(knowledge, base, step)) {
    *exponents = wanted;
    return base;
  }
  Term root = NO_TERM;
  for (size_t i = 0; i < wanted.count && !root; i++)
    root = held_root(knowledge, scratch, power, wanted.items[i], step, exponents);
  return root;
}

static bool can_compute(AbKnowledge *knowledge, Term term, uint32_t step) {
  Arena scratch = {0};
  TermVec parts = {0}, residues = {0};
  bool can = term_kind(knowledge->protocol->terms, term) == TERM_EXP
                 ? ab_power_root(knowledge, &scratch, term, step, &parts) != NO_TERM
                 : ab_split_sum(knowledge, &scratch, term, step, &parts, &residues);
  arena_free(&scratch);
  return can;
}

bool ab_can_build(AbKnowledge *knowledge, Term term, uint32_t step) {
  const TermNode *node = term_node(knowledge->protocol->terms, term);
  if (node->arity != 2)
    return false;
  if (since(&knowledge->buildable, term, step))
    return true;
  bool can =
      node->kind == TERM_EXP || node->kind == TERM_XOR
          ? can_compute(knowledge, term, step)
          : ab_knows(knowledge, node->args[0], step) && ab_knows(knowledge, node->args[1], step);
  if (can)
    stamp(knowledge, &knowledge->buildable, term, step);
  return can;
}

uint32_t ab_first_step_knowing(const AbRole *role, Term term) {
  uint32_t low = 1, high = ab_last_step(role);
  if (!high || !ab_knows(role->knowledge, term, high))
    return 0;
  while (low < high) {
    uint32_t middle = (low + high) / 2;
    if (ab_knows(role->knowledge, term, middle))
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static void schedule(AbKnowledge *knowledge, Term term) {
  knowledge->protocol->effort++;
  if (map_get(&knowledge->on_agenda, term))
    return;
  map_put(arena_of(knowledge), &knowledge->on_agenda, term, true);
  VEC_PUSH(arena_of(knowledge), knowledge->agenda, term);
}

void ab_wake(AbKnowledge *knowledge, Term part) {
  TermVec watchers = listed(knowledge, &knowledge->watchers, part);
  VEC_EACH (watcher, watchers)
    schedule(knowledge, *watcher);
}

static void watch_parts(AbKnowledge *knowledge, Term watcher, Term part) {
  if (part != watcher && ab_holds(knowledge, part, knowledge->now))
    return;
  if (part != watcher)
    enlist(knowledge, &knowledge->watchers, part, watcher);
  const TermNode *node = term_node(knowledge->protocol->terms, part);
  for (uint32_t i = 0; i < node->arity; i++)
    watch_parts(knowledge, watcher, node->args[i]);
}

void ab_watch(AbKnowledge *knowledge, Term term) {
  if (map_has(&knowledge->watching, term))
    return;
  map_put(arena_of(knowledge), &knowledge->watching, term, true);
  watch_parts(knowledge, term, term);
  Term key = ab_opening_key(knowledge->protocol->terms, term);
  if (key)
    watch_parts(knowledge, term, key);
}

// A new power can help to build any term that lacks its base or one of its exponents.
static void index_power(AbKnowledge *knowledge, Term power) {
  const Terms *terms = knowledge->protocol->terms;
  Term rest = power;
  for (; term_kind(terms, rest) == TERM_EXP; rest = term_arg(terms, rest, 0)) {
    Term exponent = term_arg(terms, rest, 1);
    enlist(knowledge, &knowledge->powers, exponent, power);
    if (!ab_holds(knowledge, exponent, knowledge->now))
      ab_wake(knowledge, exponent);
  }
  if (!ab_holds(knowledge, rest, knowledge->now))
    ab_wake(knowledge, rest);
}

void ab_hold(AbKnowledge *knowledge, Term term) {
  if (map_has(&knowledge->held, term))
    return;
  stamp(knowledge, &knowledge->held, term, knowledge->now);
  const TermNode *node = term_node(knowledge->protocol->terms, term);
  ab_wake(knowledge, term);
  if (node->kind == TERM_PAIR) {
    ab_hold(knowledge, node->args[0]);
    ab_hold(knowledge, node->args[1]);
  } else if (node->kind == TERM_EXP) {
    index_power(knowledge, term);
  } else if (node->arity) {
    schedule(knowledge, term);
  }
}

static void examine(AbKnowledge *knowledge, Term term) {
  Terms *terms = knowledge->protocol->terms;
  uint32_t now = knowledge->now;
  if (map_get(&knowledge->opaque, term))
    VEC_PUSH(arena_of(knowledge), knowledge->touched, term);
  if (!ab_holds(knowledge, term, now) || ab_has_opened(knowledge, term, now))
    return;
  Term key = ab_opening_key(terms, term);
  if (key && ab_knows(knowledge, key, now)) {
    stamp(knowledge, &knowledge->opened, term, now);
    ab_hold(knowledge, term_arg(terms, term, 1));
  } else if (key) {
    ab_watch(knowledge, term);
  } else if (term_kind(terms, term) == TERM_XOR) {
    ab_examine_sum(knowledge, term);
  }
}

void ab_learn(AbKnowledge *knowledge, Term term) {
  ab_hold(knowledge, term);
  while (knowledge->agenda.count || knowledge->sums_changed) {
    for (size_t i = 0; i < knowledge->agenda.count; i++) {
      Term next = knowledge->agenda.items[i];
      map_put(arena_of(knowledge), &knowledge->on_agenda, next, false);
      examine(knowledge, next);
    }
    knowledge->agenda.count = 0;
    if (knowledge->sums_changed)
      ab_solve_sums(knowledge);
  }
}

static void fix(AbKnowledge *knowledge, Term term) {
  map_put(arena_of(knowledge), &knowledge->fixed, term, true);
  const TermNode *node = term_node(knowledge->protocol->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    fix(knowledge, node->args[i]);
}

static void start_with(AbKnowledge *knowledge, Term term) {
  fix(knowledge, term);
  ab_learn(knowledge, term);
}

AbKnowledge *ab_knowledge_new(AbProtocol *protocol, const AbRole *role) {
  AbKnowledge *knowledge = ARENA_NEW(protocol->unit->arena, AbKnowledge);
  knowledge->protocol = protocol;
  VEC_PUSH(arena_of(knowledge), knowledge->bases, (AbBasis){0});
  if (!role)
    return knowledge;
  start_with(knowledge, role->name->term);
  TermVec channel_keys = ab_channel_keys(protocol, role->name->term);
  VEC_EACH (term, channel_keys)
    start_with(knowledge, *term);
  VEC_EACH (term, role->initial)
    start_with(knowledge, *term);
  return knowledge;
}

void ab_next_step(AbKnowledge *knowledge) {
  knowledge->now++;
  VEC_PUSH(arena_of(knowledge), knowledge->bases, VEC_LAST(knowledge->bases));
}
