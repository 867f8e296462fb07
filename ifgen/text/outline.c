// The names, rules and attack states of IF text, for an editor.
#include "ifgen/text/reader.h"

#include <string.h>

typedef struct Outliner {
  const Unit *unit;
  Outline *outline;
  Map index; // identifier -> its place in outline->names
} Outliner;

static NameKind kind_of(const IfNode *name, const IfNode *type) {
  static const struct {
    const char *type;
    NameKind kind;
  } kinds[] = {{"agent", NAME_ROLE},      {"public_key", NAME_KEY},    {"symmetric_key", NAME_KEY},
               {"text", NAME_NONCE},      {"function", NAME_FUNCTION}, {"hash_func", NAME_FUNCTION},
               {"protocol_id", NAME_GOAL}};
  for (size_t i = 0; type && i < COUNT_OF(kinds); i++)
    if (strcmp(kinds[i].type, type->name) == 0)
      return kinds[i].kind;
  return if_node_is_variable(name) ? NAME_VARIABLE : NAME_CONSTANT;
}

// `type` is NULL but in a declaration.
static void add_names(Outliner *outliner, const IfNode *nodes, const char *written_type,
                      const IfNode *type) {
  Arena *arena = outliner->unit->arena;
  Outline *outline = outliner->outline;
  IF_EACH (node, nodes) {
    uint64_t key = symbol_key(node->name);
    if (node->arity) {
      add_names(outliner, node->args, written_type, type);
    } else if (map_has(&outliner->index, key)) {
      VEC_PUSH(arena, outline->names.items[map_get(&outliner->index, key)].uses, node->span);
    } else if (!node->quoted) {
      map_put(arena, &outliner->index, key, outline->names.count);
      VEC_PUSH(arena, outline->names,
               {.name = node->name,
                .kind = kind_of(node, type),
                .type = written_type,
                .declaration = node->span,
                .scope = {0, outliner->unit->source.length}});
    }
  }
}

void if_outline(const IfSyntax *syntax, Outline *outline) {
  const Unit *unit = syntax->unit;
  Outliner outliner = {.unit = unit, .outline = outline};
  VEC_EACH (item, syntax->items) {
    if (item->kind == IF_ITEM_DECLARATION) {
      Span type = item->right->span;
      add_names(&outliner, item->left,
                arena_string(unit->arena, unit->source.text + type.start, type.end - type.start),
                item->right);
      continue;
    }
    add_names(&outliner, item->left, "message", NULL);
    add_names(&outliner, item->fresh, "message", NULL);
    add_names(&outliner, item->right, "message", NULL);
    if (item->kind != IF_ITEM_EQUATION)
      VEC_PUSH(unit->arena, outline->items, {.title = item->name, .span = item->span});
  }
}
