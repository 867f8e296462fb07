#include "hlpsl/roles/build.h"

#include "grammars/roles.h"
#include "grammars/scanner.h"

// Lowering measures terms exactly. Here they count with the statements around them.
enum { DEEPEST_NODE = MAX_TERM_DEPTH + 16 };

static Symbol spelling(Spec *spec, Token token) {
  return token_symbol(spec->unit->symbols, &spec->unit->source, token);
}

// The parts of a concatenation become pairs, nested to the right.
static void adopt(Spec *spec, Node *node, NodeList children) {
  node->first = children.first;
  size_t depth = 1, pairs = 0;
  NODE_EACH (child, node) {
    pairs += node->kind == NODE_CONCATENATION && child->next;
    size_t below = child->depth + (pairs ? pairs : 1);
    depth = below > depth ? below : depth;
  }
  if (depth > DEEPEST_NODE) {
    if (!spec->too_deep)
      report_too_deep(spec->unit, node->span);
    spec->too_deep = true;
    node->first = NULL;
    depth = 1;
  }
  node->depth = (uint16_t)depth;
}

static Node *node_new(Spec *spec, NodeKind kind, Span span, NodeList children) {
  Node *node = ARENA_NEW(spec->unit->arena, Node);
  *node = (Node){.kind = (uint8_t)kind, .span = span};
  adopt(spec, node, children);
  return node;
}

static Node *node_over(Spec *spec, NodeKind kind, NodeList list) {
  return node_new(spec, kind, span_join(list.first->span, list.last->span), list);
}

NodeList node_list(Node *node) {
  return (NodeList){node, node};
}

NodeList node_append(NodeList list, Node *node) {
  list.last->next = node;
  return (NodeList){list.first, node};
}

Node *node_name(Spec *spec, Token name) {
  Node *node = node_new(spec, NODE_NAME, name.span, (NodeList){0});
  node->name = spelling(spec, name);
  node->name_start = name.span.start;
  return node;
}

Node *node_number(Spec *spec, Token digits) {
  Node *node = node_new(spec, NODE_NUMBER, digits.span, (NodeList){0});
  while (digits.span.start + 1 < digits.span.end &&
         spec->unit->source.text[digits.span.start] == '0')
    digits.span.start++;
  node->name = spelling(spec, digits);
  node->name_start = digits.span.start;
  return node;
}

Node *node_primed(Node *name, Token prime) {
  name->primed = true;
  name->span.end = prime.span.end;
  return name;
}

Node *node_bracketed(Token open, Node *node, Token close) {
  node->span = span_join(open.span, close.span);
  return node;
}

Node *node_call(Spec *spec, Node *name, NodeList arguments, Token close) {
  name->kind = NODE_CALL;
  name->span.end = close.span.end;
  adopt(spec, name, arguments);
  return name;
}

Node *node_set(Spec *spec, Token open, NodeList elements, Token close) {
  return node_new(spec, NODE_SET, span_join(open.span, close.span), elements);
}

Node *node_encryption(Spec *spec, Token open, NodeList message, Node *key) {
  NodeList children = node_append(node_list(node_concatenation(spec, message)), key);
  return node_new(spec, NODE_ENCRYPTION, span_join(open.span, key->span), children);
}

Node *node_unary(Spec *spec, NodeKind kind, Token sign, Node *operand) {
  Span span = sign.span.start < operand->span.start ? span_join(sign.span, operand->span)
                                                    : span_join(operand->span, sign.span);
  return node_new(spec, kind, span, node_list(operand));
}

Node *node_binary(Spec *spec, NodeKind kind, Node *left, Node *right) {
  return node_over(spec, kind, node_append(node_list(left), right));
}

Node *node_relation(Spec *spec, Node *left, Token sign, Node *right) {
  NodeKind kind = sign.kind == ROLES_EQUAL     ? NODE_EQUAL
                  : sign.kind == ROLES_UNEQUAL ? NODE_UNEQUAL
                  : sign.kind == ROLES_AT_MOST ? NODE_AT_MOST
                                               : NODE_ASSIGN;
  Node *node = node_binary(spec, kind, left, right);
  node->name = spelling(spec, sign);
  node->name_start = sign.span.start;
  return node;
}

Node *node_group(Spec *spec, NodeKind kind, NodeList list) {
  return list.first == list.last ? list.first : node_over(spec, kind, list);
}

Node *node_concatenation(Spec *spec, NodeList parts) {
  return node_group(spec, NODE_CONCATENATION, parts);
}

void roles_begin_role(Spec *spec, Token keyword, Token name) {
  Role *role = ARENA_NEW(spec->unit->arena, Role);
  *role = (Role){.name = spelling(spec, name),
                 .span = {keyword.span.start, spec->unit->source.length},
                 .name_span = name.span,
                 .index = (uint32_t)spec->roles.count};
  VEC_PUSH(spec->unit->arena, spec->roles, role);
  spec->declaring = DECLARED_PARAMETER;
}

void roles_end_role(Spec *spec, Token keyword) {
  roles_current(spec)->span.end = keyword.span.end;
}

Role *roles_current(const Spec *spec) {
  return VEC_LAST(spec->roles);
}

void roles_declare(Spec *spec, NodeList names, Node *type) {
  Role *role = roles_current(spec);
  Declarations *list = spec->declaring == DECLARED_CONSTANT ? &spec->constants : &role->variables;
  for (const Node *name = names.first; name; name = name->next) {
    Declaration *declaration = ARENA_NEW(spec->unit->arena, Declaration);
    *declaration = (Declaration){.name = name->name,
                                 .how = spec->declaring,
                                 .span = name->span,
                                 .written_type = type,
                                 .index = (uint32_t)list->count};
    VEC_PUSH(spec->unit->arena, *list, declaration);
    role->parameter_count += spec->declaring == DECLARED_PARAMETER;
  }
}

// Splices the conjuncts of bracketed conjunctions into the list.
static void flatten(Node *first, NodeList *flat) {
  for (Node *node = first, *next = NULL; node; node = next) {
    next = node->next;
    node->next = NULL;
    if (node->kind == NODE_AND && node->first)
      flatten(node->first, flat);
    else
      *flat = flat->first ? node_append(*flat, node) : node_list(node);
  }
}

static Node *conjunction(Spec *spec, NodeList conjuncts) {
  Span span = span_join(conjuncts.first->span, conjuncts.last->span);
  NodeList flat = {0};
  flatten(conjuncts.first, &flat);
  return node_new(spec, NODE_AND, span, flat);
}

static void push_all(Spec *spec, Nodes *nodes, Node *first) {
  for (Node *node = first; node; node = node->next)
    VEC_PUSH(spec->unit->arena, *nodes, node);
}

void roles_add_init(Spec *spec, NodeList statements) {
  push_all(spec, &roles_current(spec)->init, conjunction(spec, statements)->first);
}

void roles_add_knowledge(Spec *spec, NodeList terms) {
  push_all(spec, &roles_current(spec)->knowledge, terms.first);
}

void roles_add_ignored(Spec *spec, Token keyword, NodeList contents) {
  Node *section = node_new(spec, NODE_AND, keyword.span, contents);
  VEC_PUSH(spec->unit->arena, roles_current(spec)->ignored, section);
}

void roles_add_transition(Spec *spec, Token label, NodeList guard, NodeList actions) {
  Transition transition = {.label = spelling(spec, label),
                           .span = span_join(label.span, actions.last->span),
                           .guard = conjunction(spec, guard),
                           .actions = conjunction(spec, actions)};
  VEC_PUSH(spec->unit->arena, roles_current(spec)->transitions, transition);
}

NodeList roles_append_in_sequence(Spec *spec, NodeList calls, Token semicolon, Node *call) {
  roles_add_ignored(spec, semicolon, (NodeList){0});
  return node_append(calls, call);
}

void roles_add_goals(Spec *spec, Token keyword, NodeList subjects) {
  GoalKind kind = keyword.kind == ROLES_SECRECY          ? GOAL_SECRECY
                  : keyword.kind == ROLES_AUTHENTICATION ? GOAL_AUTHENTICATION
                  : keyword.kind == ROLES_ALWAYS         ? GOAL_TEMPORAL
                                                         : GOAL_WEAK;
  for (Node *subject = subjects.first; subject; subject = subject->next) {
    Span span = subject == subjects.first ? span_join(keyword.span, subject->span) : subject->span;
    VEC_PUSH(spec->unit->arena, spec->goals, (Goal){kind, subject, span});
  }
}
