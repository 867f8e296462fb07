#include "tests/differential/sketch.h"

#include "checker/ground/replay.h"

#include <ctype.h>
#include <string.h>

static bool chance(const Sketch *sketch, uint32_t percent) {
  return random_percent(sketch->random, percent);
}

static Term identifier(Sketch *sketch, const char *stem, uint32_t number, const char *type) {
  return term_variable(sketch->terms, arena_printf(sketch->arena, "%s%u", stem, number),
                       term_type(sketch->terms, type));
}

static bool has_type(const Sketch *sketch, Term term, const char *type) {
  return term_node(sketch->terms, term)->type == term_type(sketch->terms, type);
}

static Term inverse(const Sketch *sketch, Term key) {
  return normal_form(sketch->terms, term_inv(sketch->terms, key));
}

static void give(Sketch *sketch, uint32_t role, Term term, Term view) {
  Term key = normal_form(sketch->terms, term);
  if (map_has(&sketch->roles[role].view, key))
    return;
  map_put(sketch->arena, &sketch->roles[role].view, key, view);
  VEC_PUSH(sketch->arena, sketch->roles[role].has, term);
}

static void give_initially(Sketch *sketch, uint32_t role, Term term) {
  give(sketch, role, term, term);
  VEC_PUSH(sketch->arena, sketch->roles[role].initial, term);
}

static void publish(Sketch *sketch, Term term) {
  VEC_PUSH(sketch->arena, sketch->public_terms, term);
  for (uint32_t role = 0; role < sketch->role_count; role++)
    give_initially(sketch, role, term);
}

static Term parameter(Sketch *sketch, const char *stem, const char *type, uint32_t owners) {
  Term name = identifier(sketch, stem, (uint32_t)sketch->parameters.count + 1, type);
  VEC_PUSH(sketch->arena, sketch->parameters, (SketchParameter){name, owners});
  return name;
}

static void deal_key_pairs(Sketch *sketch) {
  if (chance(sketch, 40))
    publish(sketch, sketch->table = parameter(sketch, "T", "table", 0));
  for (uint32_t role = 0; role < sketch->role_count; role++) {
    Term key = sketch->table
                   ? term_binary(sketch->terms, TERM_APPLY, sketch->table, sketch->roles[role].name)
                   : parameter(sketch, "P", "public_key", 1U << role);
    if (!sketch->table)
      publish(sketch, key);
    give_initially(sketch, role, inverse(sketch, key));
  }
}

static void deal_knowledge(Sketch *sketch) {
  for (uint32_t role = 0; role < sketch->role_count; role++)
    publish(sketch, sketch->roles[role].name = parameter(sketch, "A", "agent", 1U << role));
  bool asymmetric = chance(sketch, 55);
  if (asymmetric)
    deal_key_pairs(sketch);
  for (uint32_t first = 0; first < sketch->role_count; first++)
    for (uint32_t second = 0; second < first; second++)
      if (chance(sketch, asymmetric ? 30 : 90)) {
        Term key = parameter(sketch, "K", "symmetric_key", 1U << first | 1U << second);
        give_initially(sketch, first, key);
        give_initially(sketch, second, key);
      }
  publish(sketch, sketch->hash = parameter(sketch, "H", "function", 0));
  if (sketch->uses_exp)
    publish(sketch, sketch->generator = parameter(sketch, "G", "text", 0));
}

Term sketch_express(const Sketch *sketch, uint32_t role, Term term) {
  Terms *terms = sketch->terms;
  Term view = (Term)map_get(&sketch->roles[role].view, normal_form(terms, term));
  const TermNode *node = term_node(terms, term);
  if (view || node->arity != 2)
    return view;
  Term left = sketch_express(sketch, role, node->args[0]), right = node->args[1];
  if ((!left || !sketch_express(sketch, role, right)) && node->kind == TERM_EXP &&
      term_kind(terms, node->args[0]) == TERM_EXP) {
    Term swapped = term_binary(terms, TERM_EXP, term_arg(terms, node->args[0], 0), right);
    left = sketch_express(sketch, role, swapped);
    right = term_arg(terms, node->args[0], 1);
  }
  right = sketch_express(sketch, role, right);
  return left && right ? term_binary(terms, node->kind, left, right) : NO_TERM;
}

static Term type_of(const Sketch *sketch, Term term) {
  const TermNode *node = term_node(sketch->terms, term);
  if (!node->arity)
    return node->type;
  if (node->kind == TERM_XOR)
    return TYPE_ANY;
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = type_of(sketch, node->args[i]);
  return term_rebuild(sketch->terms, term, args);
}

// The pattern with which the role receives the term. It learns the parts, from left to right.
static Term receive(Sketch *sketch, uint32_t role, Term term) {
  Terms *terms = sketch->terms;
  const TermNode *node = term_node(terms, term);
  Term known = sketch_express(sketch, role, term);
  if (known)
    return known;
  Term pattern = node->arity ? NO_TERM : term;
  if (node->kind == TERM_PAIR) {
    Term left = receive(sketch, role, node->args[0]);
    return term_binary(terms, TERM_PAIR, left, receive(sketch, role, node->args[1]));
  }
  if (node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT || node->kind == TERM_XOR) {
    bool asymmetric = node->kind == TERM_CRYPT;
    Term key =
        sketch_express(sketch, role, asymmetric ? inverse(sketch, node->args[0]) : node->args[0]);
    if (key)
      pattern = term_binary(terms, node->kind, asymmetric ? inverse(sketch, key) : key,
                            receive(sketch, role, node->args[1]));
  }
  if (!pattern)
    pattern = term_variable(terms, arena_printf(sketch->arena, "X%u", ++sketch->opaque_count),
                            sketch->typed_tickets ? type_of(sketch, term) : TYPE_ANY);
  give(sketch, role, term, pattern);
  return pattern;
}

static Term make_fresh(Sketch *sketch, SketchMessage *message, const char *stem, const char *type) {
  Term value = identifier(sketch, stem, (uint32_t)sketch->fresh.count + 1, type);
  VEC_PUSH(sketch->arena, sketch->fresh, value);
  VEC_PUSH(sketch->arena, message->fresh, value);
  give(sketch, message->from, value, value);
  if (has_type(sketch, value, "public_key"))
    give(sketch, message->from, inverse(sketch, value), inverse(sketch, value));
  return value;
}

// One of the terms that the role has, of the given kind and type; NO_TERM if there is none.
static Term pick(Sketch *sketch, uint32_t role, TermKind kind, const char *type) {
  TermVec fitting = {0};
  VEC_EACH (term, sketch->roles[role].has)
    if (term_kind(sketch->terms, *term) == kind && *term != sketch->generator &&
        (!type || has_type(sketch, *term, type)))
      VEC_PUSH(sketch->arena, fitting, *term);
  return fitting.count ? RANDOM_ITEM(sketch->random, fitting) : NO_TERM;
}

static Term nonce(Sketch *sketch, SketchMessage *message) {
  Term old = pick(sketch, message->from, TERM_VARIABLE, "text");
  bool renew = chance(sketch, message->fresh.count ? 10 : 45);
  return old && !renew ? old : make_fresh(sketch, message, "N", "text");
}

static Term power(Sketch *sketch, SketchMessage *message) {
  Term base = pick(sketch, message->from, TERM_EXP, NULL);
  if (!base || chance(sketch, 40))
    base = sketch->generator;
  return term_binary(sketch->terms, TERM_EXP, base, nonce(sketch, message));
}

static Term shared_key(Sketch *sketch, const SketchMessage *message) {
  Term key = NO_TERM;
  for (int tries = 0; tries < 4 && !(key && sketch_express(sketch, message->to, key)); tries++)
    key = pick(sketch, message->from, TERM_VARIABLE, "symmetric_key");
  return key;
}

static Term composed_key(Sketch *sketch, SketchMessage *message) {
  if (sketch->uses_exp && chance(sketch, 70))
    return power(sketch, message);
  Term first = nonce(sketch, message);
  Term second = chance(sketch, 60) ? shared_key(sketch, message) : NO_TERM;
  if (!second)
    second = nonce(sketch, message);
  if (sketch->uses_xor && first != second && chance(sketch, 40))
    return term_binary(sketch->terms, TERM_XOR, first, second);
  Term both = term_binary(sketch->terms, TERM_PAIR, first, second);
  return chance(sketch, 70) ? term_binary(sketch->terms, TERM_APPLY, sketch->hash, both) : both;
}

static Term public_key(Sketch *sketch, const SketchMessage *message) {
  Term key = pick(sketch, message->to, TERM_INV, NULL);
  if (!key || !sketch_express(sketch, message->from, inverse(sketch, key)) || chance(sketch, 10))
    return pick(sketch, message->from, TERM_VARIABLE, "public_key");
  return inverse(sketch, key);
}

static Term protect(Sketch *sketch, SketchMessage *message, Term content) {
  for (int tries = 0; tries < 4; tries++) {
    uint32_t way = random_below(sketch->random, 100);
    Term key = way < 35   ? public_key(sketch, message)
               : way < 50 ? pick(sketch, message->from, TERM_INV, NULL)
               : way < 88 ? shared_key(sketch, message)
                          : composed_key(sketch, message);
    if (key)
      return term_binary(sketch->terms, way < 50 ? TERM_CRYPT : TERM_SCRYPT, key, content);
  }
  return content;
}

// Names one of the two agents, and keeps the content both secret and authentic where it can.
static Term protect_well(Sketch *sketch, SketchMessage *message, Term content) {
  Terms *terms = sketch->terms;
  if (chance(sketch, 75))
    content = term_binary(terms, TERM_PAIR, sketch->roles[message->to].name, content);
  Term shared = shared_key(sketch, message), private = pick(sketch, message->from, TERM_INV, NULL);
  if (shared && sketch_express(sketch, message->to, shared))
    return term_binary(terms, TERM_SCRYPT, shared, content);
  Term public = public_key(sketch, message);
  if (!private || !public)
    return protect(sketch, message, content);
  return term_binary(terms, TERM_CRYPT, public, term_binary(terms, TERM_CRYPT, private, content));
}

static Term fields(Sketch *sketch, SketchMessage *message, uint32_t depth);

static Term masked(Sketch *sketch, SketchMessage *message) {
  Term mask = chance(sketch, 50) ? composed_key(sketch, message) : nonce(sketch, message);
  if (chance(sketch, 20))
    mask = pick(sketch, message->from, TERM_VARIABLE, "agent");
  Term value = nonce(sketch, message);
  return term_contains(sketch->terms, mask, value)
             ? value
             : term_binary(sketch->terms, TERM_XOR, mask, value);
}

static Term ticket(Sketch *sketch, const SketchMessage *message) {
  Term term = RANDOM_ITEM(sketch->random, sketch->roles[message->from].has);
  const TermNode *node = term_node(sketch->terms, term);
  return node->arity == 2 ? term : NO_TERM;
}

static Term field(Sketch *sketch, SketchMessage *message, uint32_t depth) {
  if (sketch->uses_xor && chance(sketch, 35))
    return masked(sketch, message);
  if (sketch->uses_exp && chance(sketch, 35))
    return power(sketch, message);
  uint32_t way = random_below(sketch->random, 100);
  Term term = NO_TERM;
  if (way < 22)
    term = pick(sketch, message->from, TERM_VARIABLE, "agent");
  else if (way < 30)
    term = make_fresh(sketch, message, "S", "symmetric_key");
  else if (way < 33)
    term = make_fresh(sketch, message, "E", "public_key");
  else if (way < 36)
    term = pick(sketch, message->from, TERM_VARIABLE,
                chance(sketch, 50) ? "symmetric_key" : "public_key");
  else if (way < 50)
    term = ticket(sketch, message);
  else if (way < 56 && depth < 2)
    term = term_binary(sketch->terms, TERM_APPLY, sketch->hash, fields(sketch, message, depth + 1));
  else if (way < 64 && depth < 2)
    term = protect(sketch, message, fields(sketch, message, depth + 1));
  return term ? term : nonce(sketch, message);
}

static Term fields(Sketch *sketch, SketchMessage *message, uint32_t depth) {
  Term items[3];
  size_t count = 1 + random_below(sketch->random, depth > 1 ? 2 : 3);
  for (size_t i = 0; i < count; i++)
    items[i] = field(sketch, message, depth);
  return term_tuple(sketch->terms, items, count);
}

static void add_message(Sketch *sketch, uint32_t from, uint32_t to) {
  SketchMessage message = {.from = from, .to = to};
  message.term = fields(sketch, &message, 1);
  if (sketch->careful)
    message.term = protect_well(sketch, &message, message.term);
  else if (chance(sketch, 85))
    message.term = protect(sketch, &message, message.term);
  if (chance(sketch, sketch->careful ? 10 : 25))
    message.term = term_binary(sketch->terms, TERM_PAIR, field(sketch, &message, 1), message.term);
  VEC_EACH (value, message.fresh)
    if (!term_contains(sketch->terms, message.term, *value))
      message.term = term_binary(sketch->terms, TERM_PAIR, *value, message.term);
  message.sent = sketch_express(sketch, from, message.term);
  message.expected = receive(sketch, to, message.term);
  VEC_PUSH(sketch->arena, sketch->messages, message);
}

static void add_messages(Sketch *sketch) {
  uint32_t count = sketch->role_count - 1 + random_below(sketch->random, 3), from = 0;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t to = i + 1;
    if (to >= sketch->role_count)
      to = (from + 1 + random_below(sketch->random, sketch->role_count - 1)) % sketch->role_count;
    add_message(sketch, from, to);
    from = to;
  }
}

// The first session is honest. A further one repeats it, swaps two agents or has the intruder.
static void add_sessions(Sketch *sketch) {
  uint32_t extra = chance(sketch, sketch->role_count > 2 ? 55 : 85);
  extra += sketch->role_count == 2 && sketch->runs == 1 && chance(sketch, 20);
  for (uint32_t i = 0; i <= extra; i++) {
    SketchSession session = {{"a1", "b1", "c1", "d1"}};
    uint32_t way = i ? random_below(sketch->random, 4) : 0;
    if (way == 1)
      session = (SketchSession){{"b1", "a1", "c1", "d1"}};
    if (way >= 2 || chance(sketch, 3))
      session.agents[random_below(sketch->random, sketch->role_count)] = "i";
    VEC_PUSH(sketch->arena, sketch->sessions, session);
  }
}

Sketch sketch_new(Unit *unit, Random *random) {
  Sketch sketch = {.random = random, .arena = unit->arena, .terms = unit->terms};
  uint32_t size = random_below(random, 100), theory = random_below(random, 100);
  sketch.role_count = size < 68 ? 2 : size < 92 ? 3 : 4;
  sketch.uses_exp = theory < 10;
  sketch.uses_xor = theory >= 9 && theory < 20;
  sketch.typed = chance(&sketch, 82);
  sketch.careful = chance(&sketch, 55);
  sketch.typed_tickets = chance(&sketch, 60);
  sketch.runs = sketch.role_count == 2 && chance(&sketch, 20) ? 2 : 1;
  deal_knowledge(&sketch);
  add_messages(&sketch);
  add_sessions(&sketch);
  return sketch;
}

Term sketch_shared_value(const Sketch *sketch, uint32_t first, uint32_t second) {
  TermVec shared = {0};
  VEC_EACH (value, sketch->fresh)
    if (sketch_express(sketch, first, *value) && sketch_express(sketch, second, *value))
      VEC_PUSH(sketch->arena, shared, *value);
  if (!shared.count || chance(sketch, 15))
    VEC_EACH (parameter, sketch->parameters)
      if (parameter->owners && sketch_express(sketch, first, parameter->name) &&
          sketch_express(sketch, second, parameter->name))
        VEC_PUSH(sketch->arena, shared, parameter->name);
  return shared.items ? RANDOM_ITEM(sketch->random, shared) : sketch->roles[first].name;
}

// A shared key is the same whichever role each of its owners plays.
const char *sketch_value(const Sketch *sketch, const SketchParameter *parameter,
                         const SketchSession *session) {
  char letters[MAX_ROLES + 1] = {0};
  size_t count = 0;
  for (uint32_t role = 0; role < sketch->role_count; role++) {
    if (parameter->name == sketch->roles[role].name)
      return session->agents[role];
    if (parameter->owners >> role & 1)
      letters[count++] = session->agents[role][0];
  }
  if (count == 2 && letters[0] > letters[1])
    memcpy(letters, (char[]){letters[1], letters[0]}, 2);
  char stem = (char)tolower(term_node(sketch->terms, parameter->name)->name[0]);
  return arena_printf(sketch->arena, "%c%s1", stem, letters);
}
