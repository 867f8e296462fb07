// The signature and the types. The other checkers see declarations under which their default, typed
// search is ours: in an untyped problem, variables are `message`. Annotations keep the true types.
#include "ifgen/text/printer.h"

#include <string.h>

enum { LINE_WIDTH = 90 };

typedef struct TypeGroup {
  Term type;
  VEC(Symbol) names;
} TypeGroup;

typedef struct TypeGroups {
  VEC(TypeGroup) list; // in the order of first use
  Map index;
} TypeGroups;

static void add_to_group(IfPrinter *printer, TypeGroups *groups, Term type, Symbol name) {
  size_t index =
      map_has(&groups->index, type + 1U) ? map_get(&groups->index, type + 1U) : groups->list.count;
  if (!groups->list.items || index == groups->list.count) {
    map_put(printer->arena, &groups->index, type + 1U, index);
    VEC_PUSH(printer->arena, groups->list, {.type = type});
  }
  VEC_PUSH(printer->arena, groups->list.items[index].names, name);
}

static void write_signature(IfPrinter *printer) {
  const Terms *terms = printer->problem->unit->terms;
  text_add(printer->out, "\nsection signature:\n\n");
  for (size_t i = 0, count = printer->names.count; i < count; i++) {
    IfName name = printer->names.items[i];
    const TermNode *fact = term_node(terms, name.term);
    if (name.kind != IF_NAME_PREDICATE || !fact->arity ||
        strncmp(fact->name, "state", strlen("state")) != 0)
      continue;
    text_printf(printer->out, "%s: ", if_predicate_name(printer, name.term));
    for (uint32_t arg = 0; arg < fact->arity; arg++)
      text_add(printer->out, arg ? " * message" : "message");
    text_add(printer->out, " -> fact\n");
  }
}

static void write_group(IfPrinter *printer, const TypeGroup *group, bool as_note) {
  Text *out = printer->out;
  for (size_t next = 0; next < group->names.count;) {
    if (as_note) {
      text_add(out, "%@ type ");
      if_write_type(printer, group->type);
    }
    for (size_t start = out->length; next < group->names.count && out->length - start < LINE_WIDTH;)
      text_printf(out, as_note || out->length > start ? ", %s" : "%s", group->names.items[next++]);
    if (!as_note) {
      text_add(out, ": ");
      if_write_type(printer, group->type);
    }
    text_char(out, '\n');
  }
}

void if_write_declarations(IfPrinter *printer) {
  const Terms *terms = printer->problem->unit->terms;
  TypeGroups declared = {0}, hidden = {0};
  VEC_EACH (name, printer->names) {
    if (name->kind != IF_NAME_ATOM && name->kind != IF_NAME_TYPED_VARIABLE)
      continue;
    const TermNode *atom = term_node(terms, name->term);
    Symbol spelling = name->printed ? name->printed : name->original;
    Term type = if_declared_type(printer->problem, &printer->fit, name->term,
                                 name->kind == IF_NAME_TYPED_VARIABLE);
    add_to_group(printer, &declared, type, spelling);
    if (type != atom->type)
      add_to_group(printer, &hidden, atom->type, spelling);
  }
  if (printer->flavour == IF_FLAVOUR_AVISPA)
    write_signature(printer);
  text_add(printer->out, "\nsection types:\n\n");
  VEC_EACH (group, declared.list)
    write_group(printer, group, false);
  VEC_EACH (group, hidden.list)
    write_group(printer, group, true);
}
