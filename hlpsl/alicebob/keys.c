// Who has the private keys that no role lists, as CAS+ files never do.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/stages.h"

typedef struct Search {
  AbProtocol *protocol;
  const AbMessage *message;
  Map last_sent;  // (role, encryption) -> 1 + the last message in which the role sends it
  Map table_keys; // the private table keys that are handed out
} Search;

typedef void Visit(Search *search, Term term);

static uint64_t held_by(const AbRole *role, Term term) {
  return (uint64_t)role->index << 32 | term;
}

static void visit_parts(Search *search, Term term, Visit *visit) {
  visit(search, term);
  const TermNode *node = term_node(search->protocol->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    visit_parts(search, node->args[i], visit);
}

static void visit_messages(Search *search, Visit *visit) {
  VEC_EACH (message, search->protocol->messages) {
    search->message = message;
    visit_parts(search, message->payload, visit);
  }
}

static AbName *unowned_key(const AbProtocol *protocol, Term key) {
  AbName *name = ab_name_of(protocol, key);
  bool unowned = name && name->type == AB_PUBLIC_KEY && !ab_is_fresh(name) && !name->owners.count;
  return unowned ? name : NULL;
}

static void assign(Search *search, AbName *key, AbRole *owner, const char *deed) {
  AbProtocol *protocol = search->protocol;
  VEC_PUSH(protocol->unit->arena, key->owners, owner);
  VEC_PUSH(protocol->unit->arena, owner->initial, term_inv(protocol->terms, key->term));
  Diagnostic *note = AB_REPORT(protocol, NOTE, "private-key-owner", search->message->syntax->span,
                               "no role lists `%s'`, so it goes to %s, who %s this message",
                               key->name, owner->name->name, deed);
  AB_HELP(protocol, note, "to say who owns it, add `%s'` to that role's Knowledge", key->name);
}

static void assign_to_user(Search *search, Term term) {
  const Terms *terms = search->protocol->terms;
  AbName *key = term_kind(terms, term) == TERM_INV
                    ? unowned_key(search->protocol, term_arg(terms, term, 0))
                    : NULL;
  if (key && !map_has(&search->last_sent, held_by(search->message->from.role, term)))
    assign(search, key, search->message->from.role, "uses it in");
}

static void note_sent(Search *search, Term term) {
  if (term_kind(search->protocol->terms, term) == TERM_CRYPT)
    map_put(search->protocol->unit->arena, &search->last_sent,
            held_by(search->message->from.role, term), search->message->index + 1);
}

// A receiver who passes the encryption on need not open it.
static void assign_to_reader(Search *search, Term term) {
  const Terms *terms = search->protocol->terms;
  const AbMessage *message = search->message;
  AbName *key = term_kind(terms, term) == TERM_CRYPT
                    ? unowned_key(search->protocol, term_arg(terms, term, 0))
                    : NULL;
  if (key && map_get(&search->last_sent, held_by(message->to.role, term)) <= message->index)
    assign(search, key, message->to.role, "must open");
}

static void assign_table_key(Search *search, Term term) {
  AbProtocol *protocol = search->protocol;
  const TermNode *node = term_node(protocol->terms, term);
  if (node->kind != TERM_APPLY || map_has(&search->table_keys, term))
    return;
  const AbName *table = ab_name_of(protocol, node->args[0]);
  const AbName *agent = ab_name_of(protocol, node->args[1]);
  if (!table || table->type != AB_TABLE || ab_is_fresh(table) || !agent || !agent->role)
    return;
  map_put(protocol->unit->arena, &search->table_keys, term, 1);
  VEC_PUSH(protocol->unit->arena, agent->role->initial, term_inv(protocol->terms, term));
}

// A role that holds a certificate from the start does not use the key that signed it.
static void note_certified(Search *search, Term term) {
  if (term_kind(search->protocol->terms, term) == TERM_INV)
    map_put(search->protocol->unit->arena, &search->last_sent,
            held_by(search->message->from.role, term), 0);
}

void ab_assign_private_keys(AbProtocol *protocol) {
  if (protocol->notation == NOTATION_ANB)
    return;
  Search search = {.protocol = protocol};
  VEC_EACH (role, protocol->roles) {
    AbMessage start = {.from.role = *role};
    search.message = &start;
    VEC_EACH (term, (*role)->initial)
      visit_parts(&search, *term, note_certified);
  }
  visit_messages(&search, assign_to_user);
  visit_messages(&search, note_sent);
  visit_messages(&search, assign_to_reader);
  visit_messages(&search, assign_table_key);
}
