// The equations and intruder rules that the checker has built in. stdlib/prelude.if explains them.
#include "ifgen/text/reader.h"

#include <string.h>

// Variables are numbered in the order of their first use.
static const char *const built_in[] = {
    "inv(inv(1)) = 1",
    "exp(exp(1,2),3) = exp(exp(1,3),2)",
    "xor(1,xor(2,3)) = xor(xor(1,2),3)",
    "xor(1,2) = xor(2,1)",
    "xor(xor(1,1),2) = 2",
    "iknows(1),iknows(2) => iknows(pair(1,2))",
    "iknows(1),iknows(2) => iknows(crypt(1,2))",
    "iknows(1),iknows(2) => iknows(scrypt(1,2))",
    "iknows(1),iknows(2) => iknows(apply(1,2))",
    "iknows(1),iknows(2) => iknows(exp(1,2))",
    "iknows(1),iknows(2) => iknows(xor(1,2))",
    "iknows(pair(1,2)) => iknows(1),iknows(2)",
    "iknows(crypt(1,2)),iknows(inv(1)) => iknows(2)",
    "iknows(scrypt(1,2)),iknows(1) => iknows(2)",
    "1 => iknows(1)",
    "1 => iknows(1),iknows(inv(1))",
};

typedef struct Shape {
  Text text;
  Map numbers;
} Shape;

static void write_list(Shape *shape, const IfNode *first) {
  IF_EACH (node, first) {
    uint64_t key = symbol_key(node->name);
    if (node != first)
      text_char(&shape->text, ',');
    if (if_node_is_variable(node)) {
      if (!map_has(&shape->numbers, key))
        map_put(shape->text.arena, &shape->numbers, key, shape->numbers.count + 1);
      text_printf(&shape->text, "%u", (unsigned)map_get(&shape->numbers, key));
    } else {
      text_printf(&shape->text, "%s(", node->name);
      write_list(shape, node->args);
      text_char(&shape->text, ')');
    }
  }
}

static bool is_listed(Arena *arena, const IfNode *fresh, const IfNode *left, const char *sign,
                      const IfNode *right) {
  Shape shape = {.text = {.arena = arena}};
  write_list(&shape, fresh);
  write_list(&shape, left);
  text_add(&shape.text, sign);
  write_list(&shape, right);
  for (size_t i = 0; i < COUNT_OF(built_in); i++)
    if (strcmp(built_in[i], text_string(&shape.text)) == 0)
      return true;
  return false;
}

bool if_theory_is_built_in(const IfReader *reader, const IfItem *item) {
  Arena *arena = reader->unit->arena;
  if (item->kind == IF_ITEM_INTRUDER_RULE)
    return is_listed(arena, item->fresh, item->left, " => ", item->right);
  return is_listed(arena, NULL, item->left, " = ", item->right) ||
         is_listed(arena, NULL, item->right, " = ", item->left);
}
