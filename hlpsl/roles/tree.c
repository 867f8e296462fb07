#include "hlpsl/roles/tree.h"

#include "base/text.h"

#include <ctype.h>

enum { LONGEST_QUOTE = 60 };

Node *node_child(const Node *node, size_t index) {
  Node *child = node->first;
  while (index-- > 0)
    child = child->next;
  return child;
}

size_t node_count(const Node *node) {
  size_t count = 0;
  NODE_EACH (child, node)
    count++;
  return count;
}

Node *event_identifier(const Node *event) {
  return node_child(event, event->kind == NODE_SECRET ? 1 : 2);
}

void node_walk(Node *node, Visitor *visit, void *context) {
  visit(node, context);
  NODE_EACH (child, node)
    node_walk(child, visit, context);
}

void role_each_setup(const Role *role, Visitor *visit, void *context) {
  VEC_EACH (statement, role->init)
    visit(*statement, context);
  if (role->player)
    visit(role->player, context);
  VEC_EACH (term, role->knowledge)
    visit(*term, context);
  if (role->composition)
    visit(role->composition, context);
}

void role_each_tree(const Role *role, Visitor *visit, void *context) {
  role_each_setup(role, visit, context);
  VEC_EACH (transition, role->transitions) {
    visit(transition->guard, context);
    visit(transition->actions, context);
  }
}

typedef struct Walk {
  Visitor *visit;
  void *context;
} Walk;

static void walk_tree(Node *root, void *context) {
  const Walk *walk = context;
  node_walk(root, walk->visit, walk->context);
}

void role_walk(const Role *role, Visitor *visit, void *context) {
  role_each_tree(role, walk_tree, &(Walk){visit, context});
}

const char *roles_quote(const Spec *spec, Span span) {
  const char *text = spec->unit->source.text;
  Text quote = {.arena = spec->unit->arena};
  bool in_comment = false;
  for (uint32_t at = span.start; at < span.end; at++) {
    if (quote.length >= LONGEST_QUOTE) {
      text_add(&quote, "...");
      break;
    }
    in_comment = text[at] == '%' || (in_comment && text[at] != '\n');
    if (!in_comment && !isspace((unsigned char)text[at]))
      text_char(&quote, text[at]);
    else if (quote.length && quote.bytes[quote.length - 1] != ' ')
      text_char(&quote, ' ');
  }
  return text_string(&quote);
}
