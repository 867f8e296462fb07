#include "hlpsl/alicebob/tree.h"

#include "grammars/scanner.h"

AbList ab_list(AbNode *first) {
  return (AbList){first, first};
}

AbList ab_append(AbList list, AbNode *last) {
  list.last->next = last;
  return (AbList){list.first, last};
}

// `chain` and what follows it nest to the right, as the parts of a tuple do.
static uint32_t chain_depth(const AbNode *chain) {
  uint32_t deepest = 0, before = 0;
  AB_EACH (part, chain) {
    uint32_t depth = part->depth + before++ + (part->next != NULL);
    deepest = depth > deepest ? depth : deepest;
  }
  return deepest;
}

static AbNode *new_node(AbTree *tree, AbNodeKind kind, uint32_t depth, Span span, AbNode *first) {
  if (depth > MAX_TERM_DEPTH && !tree->too_deep) {
    tree->too_deep = true;
    report_too_deep(tree->unit, span);
  }
  AbNode *node = ARENA_NEW(tree->unit->arena, AbNode);
  *node = (AbNode){.kind = kind, .depth = depth, .span = span, .first = first};
  return node;
}

AbNode *ab_name_node(AbTree *tree, Token name) {
  return new_node(tree, AB_NODE_NAME, 0, name.span, NULL);
}

AbNode *ab_tuple(AbTree *tree, AbList parts) {
  if (parts.first == parts.last)
    return parts.first;
  Span span = span_join(parts.first->span, parts.last->span);
  return new_node(tree, AB_NODE_TUPLE, chain_depth(parts.first), span, parts.first);
}

// The span of a name is its text, so it leaves the brackets out.
AbNode *ab_grouped(AbNode *node, Token open, Token close) {
  if (node->kind != AB_NODE_NAME)
    node->span = span_join(open.span, close.span);
  return node;
}

AbNode *ab_call(AbTree *tree, Token name, AbList arguments, Token close) {
  AbNode *function = ab_name_node(tree, name);
  function->next = arguments.first;
  return new_node(tree, AB_NODE_CALL, chain_depth(arguments.first) + 1,
                  span_join(name.span, close.span), function);
}

AbNode *ab_operation(AbTree *tree, AbNodeKind kind, AbNode *left, AbNode *right, Span span) {
  left->next = right;
  uint32_t deeper = right && right->depth > left->depth ? right->depth : left->depth;
  return new_node(tree, kind, deeper + 1, span, left);
}

AbNode *ab_infix(AbTree *tree, AbNodeKind kind, AbNode *left, AbNode *right) {
  return ab_operation(tree, kind, left, right, span_join(left->span, right->span));
}

AbNode *ab_encryption(AbTree *tree, AbNodeKind kind, Token open, AbNode *message, AbNode *key) {
  return ab_operation(tree, kind, message, key, span_join(open.span, key->span));
}

AbPeer ab_peer(Token name) {
  return (AbPeer){.name = name.span, .span = name.span};
}

AbPeer ab_pseudonym(Token open, Token name, Token close) {
  return (AbPeer){name.span, span_join(open.span, close.span), true};
}

AbPeers ab_more_peers(AbTree *tree, AbPeers peers, AbPeer last) {
  VEC_PUSH(tree->unit->arena, peers.list, last);
  peers.span = span_join(peers.list.items[0].span, last.span);
  return peers;
}

AbArrow ab_arrow(const AbTree *tree, Token arrow) {
  const char *text = tree->unit->source.text;
  char first = text[arrow.span.start], last = text[arrow.span.end - 1];
  return (AbArrow){.authentic = first != '-', .confidential = first == '=' || last == '*'};
}

AbTransfer ab_transfer(AbPeer from, AbArrow arrow, AbPeer to, AbNode *term) {
  Span span = span_join(from.span, term->span);
  return (AbTransfer){.from = from, .to = to, .arrow = arrow, .term = term, .span = span};
}

void ab_add_option(AbTree *tree, Token name, AbNode *value) {
  VEC_PUSH(tree->unit->arena, tree->options, (AbEntry){name.span, ab_list(value)});
}

void ab_add_declaration(AbTree *tree, AbList names, Token type, AbModifier modifier) {
  VEC_PUSH(tree->unit->arena, tree->declarations,
           (AbDeclaration){names.first, type.span, modifier});
}

void ab_add_knowledge(AbTree *tree, Token role, AbList terms) {
  VEC_PUSH(tree->unit->arena, tree->knowledge, (AbEntry){role.span, terms});
}

void ab_add_inequality(AbTree *tree, AbNode *left, AbNode *right) {
  VEC_PUSH(tree->unit->arena, tree->inequalities, ab_append(ab_list(left), right));
}

void ab_add_message(AbTree *tree, Span label, AbTransfer transfer) {
  transfer.label = label;
  if (label.end)
    transfer.span.start = label.start;
  VEC_PUSH(tree->unit->arena, tree->messages, transfer);
}

void ab_open_instance(AbTree *tree, Span only_role, Token open) {
  VEC_PUSH(tree->unit->arena, tree->instances,
           (AbBindings){.only_role = only_role, .span = open.span});
}

void ab_add_binding(AbTree *tree, Token name, AbNode *value) {
  VEC_PUSH(tree->unit->arena, VEC_LAST(tree->instances).entries,
           (AbEntry){name.span, ab_list(value)});
}

void ab_close_instance(AbTree *tree, Token close) {
  VEC_LAST(tree->instances).span.end = close.span.end;
}

void ab_add_abilities(AbTree *tree, AbList words) {
  tree->lists_abilities = true;
  for (AbNode *word = words.first; word; word = word->next)
    VEC_PUSH(tree->unit->arena, tree->abilities, word);
}

void ab_add_intruder_knowledge(AbTree *tree, AbList terms) {
  for (AbNode *term = terms.first; term; term = term->next)
    VEC_PUSH(tree->unit->arena, tree->intruder_knowledge, term);
}

void ab_add_secrets(AbTree *tree, AbGoalKind kind, Span start, AbList terms, AbPeers peers) {
  if (kind == AB_GOAL_SECRECY && peers.between)
    kind = AB_GOAL_SHARED_SECRECY;
  for (AbNode *term = terms.first; term; term = term->next) {
    Span span = span_join(term == terms.first ? start : term->span,
                          term == terms.last && peers.span.end ? peers.span : term->span);
    VEC_PUSH(tree->unit->arena, tree->goals,
             (AbClaim){.kind = kind, .term = term, .peers = peers, .span = span});
  }
}

static AbPeers two_peers(AbTree *tree, AbPeer first, AbPeer second) {
  return ab_more_peers(tree, ab_more_peers(tree, (AbPeers){0}, first), second);
}

void ab_add_agreement(AbTree *tree, AbGoalKind kind, AbPeer checker, AbPeer partner, AbNode *term) {
  VEC_PUSH(tree->unit->arena, tree->goals,
           (AbClaim){.kind = kind,
                     .term = term,
                     .peers = two_peers(tree, partner, checker),
                     .span = span_join(checker.span, term->span)});
}

void ab_add_correspondence(AbTree *tree, Token keyword, Token first, Token second) {
  VEC_PUSH(tree->unit->arena, tree->goals,
           (AbClaim){.kind = AB_GOAL_CORRESPONDENCE,
                     .peers = two_peers(tree, ab_peer(first), ab_peer(second)),
                     .span = span_join(keyword.span, second.span)});
}

void ab_add_channel_goal(AbTree *tree, AbTransfer transfer) {
  VEC_PUSH(tree->unit->arena, tree->goals,
           (AbClaim){.kind = AB_GOAL_CHANNEL,
                     .term = transfer.term,
                     .peers = two_peers(tree, transfer.from, transfer.to),
                     .arrow = transfer.arrow,
                     .span = transfer.span});
}
