// Initial knowledge and messages, with channels turned into cryptography.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/stages.h"

#include <stdlib.h>

static void add_once(Arena *arena, AbRoles *roles, AbRole *role) {
  if (!roles->count || VEC_LAST(*roles) != role)
    VEC_PUSH(arena, *roles, role);
}

static void mark_long_term(AbProtocol *protocol, AbRole *role, Term term) {
  const TermNode *node = term_node(protocol->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    mark_long_term(protocol, role, node->args[i]);
  AbName *name = ab_name_of(protocol, term);
  if (name) {
    name->long_term = true;
    add_once(protocol->unit->arena, &name->holders, role);
  }
}

// For `K'`, `T[A]'` and `inv(pk(A))`, the role owns K, T or pk.
static void mark_owner(AbProtocol *protocol, AbRole *role, Term term) {
  const Terms *terms = protocol->terms;
  if (term_kind(terms, term) != TERM_INV)
    return;
  Term key = term_arg(terms, term, 0);
  if (term_kind(terms, key) == TERM_APPLY)
    key = term_arg(terms, key, 0);
  AbName *name = ab_name_of(protocol, key);
  if (name)
    add_once(protocol->unit->arena, &name->owners, role);
}

static void refuse_variables(AbProtocol *protocol, const AbRole *role, const AbNode *node) {
  AB_EACH (part, node->first)
    refuse_variables(protocol, role, part);
  const AbName *name =
      node->kind == AB_NODE_NAME ? ab_find_name(protocol, ab_symbol(protocol, node->span)) : NULL;
  if (!name || name->constant || name->role)
    return;
  Diagnostic *error = AB_REPORT(protocol, ERROR, "fresh-in-knowledge", node->span,
                                "`%s` is a variable, so each run makes it anew: %s cannot know it "
                                "from the start",
                                name->name, role->name->name);
  const char *constant = ab_lower_case(protocol, name->name);
  AB_HELP(protocol, error,
          "remove it from Knowledge: its first sender creates it. For a long-term value, write a "
          "constant `%s`, or a function of its holders such as `%s(%s)`",
          constant, constant, role->name->name);
}

static void resolve_entry(AbProtocol *protocol, const AbEntry *entry) {
  AbRole *role = ab_use_role(protocol, entry->name);
  if (!role)
    return;
  AB_EACH (node, entry->terms.first) {
    if (!ab_within_means(protocol, node->span, 0))
      return;
    Term term = ab_normal(protocol, ab_resolve_term(protocol, node, false));
    VEC_PUSH(protocol->unit->arena, role->initial, term);
    mark_long_term(protocol, role, term);
    mark_owner(protocol, role, term);
    if (protocol->notation == NOTATION_ANB)
      refuse_variables(protocol, role, node);
    role->initial_end = (Span){node->span.end, node->span.end};
  }
}

void ab_resolve_knowledge(AbProtocol *protocol, const AbTree *tree) {
  VEC_EACH (entry, tree->knowledge)
    resolve_entry(protocol, entry);
  VEC_EACH (sides, tree->inequalities) {
    Term left = ab_resolve_term(protocol, sides->first, false);
    Term right = ab_resolve_term(protocol, sides->last, false);
    if (ab_is_agent(protocol, left) || ab_is_agent(protocol, right))
      VEC_PUSH(protocol->unit->arena, protocol->inequalities, (AbInequality){left, right});
    else
      AB_REPORT(protocol, WARNING, "ignored-inequality",
                span_join(sides->first->span, sides->last->span),
                "this inequality compares no agents, and is ignored")
          ->help = "`where` keeps agents apart, as in `where A != B`";
  }
}

static Term channel_function(AbProtocol *protocol, const char *name) {
  Terms *terms = protocol->terms;
  return term_constant(terms, ab_unused_name(protocol, name), term_type(terms, "hash_func"));
}

static void need_channels(AbProtocol *protocol) {
  if (protocol->pseudonym)
    return;
  protocol->authentic_key = channel_function(protocol, "authentic");
  protocol->confidential_key = channel_function(protocol, "confidential");
  protocol->pseudonym = channel_function(protocol, "pseudonym");
}

static Term key_of(const AbProtocol *protocol, Term function, Term agent) {
  return term_binary(protocol->terms, TERM_APPLY, function, agent);
}

TermVec ab_channel_keys(const AbProtocol *protocol, Term agent) {
  Arena *arena = protocol->unit->arena;
  TermVec keys = {0};
  if (!protocol->pseudonym)
    return keys;
  Term functions[] = {protocol->authentic_key, protocol->confidential_key, protocol->pseudonym};
  for (size_t i = 0; i < COUNT_OF(functions); i++)
    VEC_PUSH(arena, keys, term_inv(protocol->terms, key_of(protocol, functions[i], agent)));
  VEC_PUSH(arena, keys, key_of(protocol, protocol->pseudonym, agent));
  return keys;
}

AbParty ab_resolve_party(AbProtocol *protocol, AbPeer peer) {
  AbParty party = {ab_use_role(protocol, peer.name), NO_TERM, peer.pseudonymous, peer.span};
  if (party.role)
    party.term = party.role->name->term;
  if (party.role && peer.pseudonymous) {
    need_channels(protocol);
    party.term = key_of(protocol, protocol->pseudonym, party.term);
  }
  return party;
}

const char *ab_arrow_text(AbArrow arrow) {
  static const char *const arrows[2][2] = {{"->", "->*"}, {"*->", "*->*"}};
  return arrows[arrow.authentic][arrow.confidential];
}

// A pseudonym is itself a public key.
static Term end_key(AbProtocol *protocol, Term function, AbParty end) {
  return end.pseudonymous ? end.term : key_of(protocol, function, end.term);
}

// OFMC's encoding: a signature, an encryption, or the first inside the second.
static void encode_channel(AbProtocol *protocol, AbMessage *message, AbArrow arrow) {
  Terms *terms = protocol->terms;
  Term wire = message->payload;
  if (arrow.authentic || arrow.confidential || message->from.pseudonymous) {
    need_channels(protocol);
    message->arrow = ab_arrow_text(arrow);
  }
  if (arrow.authentic) {
    Term key = end_key(protocol, protocol->authentic_key, message->from);
    wire = term_binary(terms, TERM_CRYPT, term_inv(terms, key), wire);
  }
  if (arrow.confidential)
    wire = term_binary(terms, TERM_CRYPT,
                       end_key(protocol, protocol->confidential_key, message->to), wire);
  if (message->from.pseudonymous)
    wire = term_binary(terms, TERM_PAIR, message->from.term, wire);
  message->authentic = arrow.authentic;
  message->wire = wire;
}

static void resolve_message(AbProtocol *protocol, const AbTransfer *syntax) {
  AbMessage message = {.index = (uint32_t)protocol->messages.count, .syntax = syntax};
  message.number = message.index + 1;
  if (syntax->label.end)
    message.number = (uint32_t)strtoul(protocol->unit->source.text + syntax->label.start, NULL, 10);
  message.from = ab_resolve_party(protocol, syntax->from);
  message.to = ab_resolve_party(protocol, syntax->to);
  message.written = ab_resolve_term(protocol, syntax->term, false);
  message.payload = ab_normal(protocol, message.written);
  if (!message.from.role || !message.to.role)
    return;
  encode_channel(protocol, &message, syntax->arrow);
  VEC_PUSH(protocol->unit->arena, protocol->messages, message);
}

void ab_resolve_messages(AbProtocol *protocol, const AbTree *tree) {
  VEC_EACH (syntax, tree->messages)
    if (ab_within_means(protocol, syntax->span, 0))
      resolve_message(protocol, syntax);
  if (tree->messages.count)
    return;
  Diagnostic *error =
      AB_REPORT(protocol, ERROR, "no-messages", tree->name, "this protocol has no messages");
  error->help = protocol->notation == NOTATION_ANB
                    ? "add a section `Actions:` with lines such as `A -> B: {NA,A}pk(B)`"
                    : "add a section `Messages` with lines such as `1. A -> B: {Na,A}Kb`";
}
