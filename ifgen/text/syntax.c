#include "ifgen/text/syntax.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

static Symbol spelling(const IfSyntax *syntax, Span span) {
  const Unit *unit = syntax->unit;
  return symbol_intern(unit->symbols, unit->source.text + span.start, span.end - span.start);
}

static IfNode *new_node(IfSyntax *syntax, Symbol name, Span span, IfNode *args) {
  IfNode *node = ARENA_NEW(syntax->unit->arena, IfNode);
  *node = (IfNode){.name = name, .span = span, .args = args, .depth = 1};
  IF_EACH (arg, args) {
    node->arity++;
    if (arg->depth >= node->depth)
      node->depth = (uint16_t)(arg->depth + 1); // the parser's stack bounds it
  }
  return node;
}

IfNode *if_atom(IfSyntax *syntax, Span span) {
  return new_node(syntax, spelling(syntax, span), span, NULL);
}

IfNode *if_string(IfSyntax *syntax, Span span) {
  const char *source = syntax->unit->source.text;
  Text text = {.arena = syntax->unit->arena};
  for (uint32_t at = span.start + 1; at + 1 < span.end; at++) {
    if (source[at] == '\\' && source[++at] == 'n')
      text_char(&text, '\n');
    else
      text_char(&text, source[at]);
  }
  IfNode *node = new_node(syntax, symbol_of(syntax->unit->symbols, text_string(&text)), span, NULL);
  node->quoted = true;
  return node;
}

IfNode *if_call(IfSyntax *syntax, Span name, IfList args, Span close) {
  return new_node(syntax, spelling(syntax, name), span_join(name, close), args.first);
}

IfNode *if_operation(IfSyntax *syntax, const char *name, IfList args) {
  return new_node(syntax, symbol_of(syntax->unit->symbols, name),
                  span_join(args.first->span, args.last->span), args.first);
}

IfNode *if_equality(IfSyntax *syntax, IfNode *left, IfNode *right) {
  return if_operation(syntax, "equal", if_append(if_list(left), right));
}

IfNode *if_negation(IfSyntax *syntax, IfNode *negated) {
  return if_operation(syntax, "not", if_list(negated));
}

IfList if_list(IfNode *first) {
  return (IfList){first, first};
}

IfList if_append(IfList list, IfNode *node) {
  list.last->next = node;
  return (IfList){list.first, node};
}

// Items come in order, and source_position would walk a long line once for each.
static uint32_t line_of(const Source *source, const IfItems *earlier, uint32_t offset) {
  uint32_t line = earlier->count ? VEC_LAST(*earlier).line : 1;
  while (line < source->line_starts.count && source->line_starts.items[line] <= offset)
    line++;
  return line;
}

void if_add_item(IfSyntax *syntax, IfItemKind kind, Span name, const IfNode *left,
                 const IfNode *fresh, const IfNode *right) {
  IfItems *items = kind == IF_ITEM_NOTE ? &syntax->notes : &syntax->items;
  uint32_t line = line_of(&syntax->unit->source, items, name.start);
  VEC_PUSH(syntax->unit->arena, *items,
           {kind, spelling(syntax, name), name, line, left, fresh, right});
}

bool if_node_is(const IfNode *node, const char *name, uint32_t arity) {
  return !node->quoted && node->arity == arity && strcmp(node->name, name) == 0;
}

bool if_node_is_variable(const IfNode *node) {
  return !node->quoted && !node->arity && isupper((unsigned char)node->name[0]);
}
