// The syntax tree of IF text. Types, messages, facts, conditions and the fields of annotations all
// have the form name(arguments), so one kind of node serves; the reader gives them their meaning.
#pragma once

#include "base/unit.h"
#include "hlpsl/token.h"

typedef struct IfNode {
  Symbol name;
  Span span;
  struct IfNode *args, *next;
  uint32_t arity;
  uint16_t depth; // 1 for an atom
  bool quoted;    // a string, which only annotations have
} IfNode;

typedef struct IfList {
  IfNode *first, *last;
} IfList;

#define IF_EACH(node, first) for (const IfNode *(node) = (first); (node); (node) = (node)->next)

typedef enum IfItemKind {
  IF_ITEM_DECLARATION,   // left: the names; right: their type
  IF_ITEM_EQUATION,      // left = right
  IF_ITEM_INTRUDER_RULE, // left =[exists fresh]=> right
  IF_ITEM_INITIAL_STATE, // left
  IF_ITEM_RULE,          // left =[exists fresh]=> right
  IF_ITEM_PROPERTY,      // only its name is kept
  IF_ITEM_ATTACK_STATE,  // left
  IF_ITEM_NOTE,          // a `%@` comment. name: its key; left: its fields
} IfItemKind;

typedef struct IfItem {
  IfItemKind kind;
  Symbol name;
  Span span; // of the name
  uint32_t line;
  const IfNode *left, *fresh, *right;
} IfItem;

typedef VEC(IfItem) IfItems;

typedef struct IfSyntax {
  Unit *unit;
  IfItems items, notes; // each in the order of the text
} IfSyntax;

// The name of the node that stands for the type `{a,b,c}`.
#define IF_ENUMERATION "{}"

Lexer if_lex, if_lex_notes;

// Returns false after an error.
bool if_parse(IfSyntax *syntax);

IfNode *if_atom(IfSyntax *syntax, Span span);
IfNode *if_string(IfSyntax *syntax, Span span);
IfNode *if_call(IfSyntax *syntax, Span name, IfList args, Span close);

// The node of an infix or bracketed form, under the name of its prefix form.
IfNode *if_operation(IfSyntax *syntax, const char *name, IfList args);
IfNode *if_equality(IfSyntax *syntax, IfNode *left, IfNode *right);
IfNode *if_negation(IfSyntax *syntax, IfNode *negated);
IfList if_list(IfNode *first);
IfList if_append(IfList list, IfNode *node);
void if_add_item(IfSyntax *syntax, IfItemKind kind, Span name, const IfNode *left,
                 const IfNode *fresh, const IfNode *right);

bool if_node_is(const IfNode *node, const char *name, uint32_t arity);
bool if_node_is_variable(const IfNode *node);
