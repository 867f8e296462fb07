// The outline for editors, with what the receiver of each message makes of it.
#include "hlpsl/alicebob/knowledge.h"
#include "hlpsl/alicebob/stages.h"

typedef enum Finding { CHECKS, LEARNS, CANNOT_OPEN, REVISITS, FINDINGS } Finding;

typedef struct Reading {
  AbProtocol *protocol;
  const AbRole *role;
  uint32_t step;
  Arena scratch;
  Map seen;
  Text findings[FINDINGS];
} Reading;

static void add_finding(Reading *reading, Finding finding, Term term) {
  Text *list = &reading->findings[finding];
  list->arena = &reading->scratch;
  text_printf(list, "%s`%s`", list->length ? ", " : "", ab_show(reading->protocol, term));
}

static bool knew(const Reading *reading, Term term) {
  if (ab_knows(reading->role->knowledge, term, reading->step - 1))
    return true;
  if (ab_is_agent(reading->protocol, term))
    VEC_EACH (taken, reading->role->taken)
      if (*taken == term)
        return true;
  return false;
}

static void read_part(Reading *reading, Term term) {
  AbKnowledge *knowledge = reading->role->knowledge;
  const TermNode *node = term_node(reading->protocol->terms, term);
  const AbName *name = ab_name_of(reading->protocol, term);
  if (map_has(&reading->seen, term) || (name && name->type == AB_FORMAT))
    return;
  map_put(&reading->scratch, &reading->seen, term, true);
  bool readable_sum = node->kind == TERM_XOR && !knew(reading, term) &&
                      ab_knows(knowledge, node->args[1], reading->step);
  if (node->kind == TERM_PAIR || readable_sum) {
    read_part(reading, node->args[0]);
    read_part(reading, node->args[1]);
  } else if (ab_has_opened(knowledge, term, reading->step)) {
    read_part(reading, node->args[1]);
  } else if (knew(reading, term) ||
             (node->kind != TERM_XOR && ab_can_build(knowledge, term, reading->step))) {
    add_finding(reading, CHECKS, term);
  } else {
    add_finding(reading, node->arity == 2 ? CANNOT_OPEN : LEARNS, term);
  }
}

static const char *hover_text(AbProtocol *protocol, const AbMessage *message) {
  static const char *const verbs[FINDINGS] = {"checks", "learns", "cannot open",
                                              "goes back to open or check"};
  Reading reading = {protocol, message->to.role, message->received_in, {0}, {0}, {{0}}};
  read_part(&reading, message->payload);
  VEC_EACH (refinement, reading.role->steps.items[reading.step - 1].refinements)
    add_finding(&reading, REVISITS, refinement->term);
  Text hover = {.arena = protocol->unit->arena};
  text_printf(&hover, "**%s** receives message %u\n", reading.role->name->name, message->number);
  for (size_t i = 0; i < FINDINGS; i++)
    if (reading.findings[i].length || i != REVISITS)
      text_printf(&hover, "\n- %s: %s", verbs[i],
                  reading.findings[i].length ? text_string(&reading.findings[i]) : "nothing");
  arena_free(&reading.scratch);
  return text_string(&hover);
}

static NameKind kind_of(const AbName *name) {
  switch (name->type) {
  case AB_ROLE:
    return NAME_ROLE;
  case AB_SYMMETRIC_KEY:
  case AB_PUBLIC_KEY:
  case AB_TABLE:
    return NAME_KEY;
  case AB_FUNCTION:
  case AB_FORMAT:
    return NAME_FUNCTION;
  default:
    return name->constant ? NAME_CONSTANT : name->type == AB_NONCE ? NAME_NONCE : NAME_VARIABLE;
  }
}

void ab_fill_outline(AbProtocol *protocol, Outline *outline) {
  Arena *arena = protocol->unit->arena;
  VEC_EACH (entry, protocol->names) {
    const AbName *name = *entry;
    OutlineName listed = {.name = name->name,
                          .kind = kind_of(name),
                          .type = name->type_text,
                          .declaration = name->declaration,
                          .scope = {0, protocol->unit->source.length},
                          .uses = {name->uses.items, name->uses.count, name->uses.capacity}};
    VEC_PUSH(arena, outline->names, listed);
  }
  VEC_EACH (message, protocol->messages) {
    const char *title =
        arena_printf(arena, "%u. %s %s %s", message->number, message->from.role->name->name,
                     message->arrow ? message->arrow : "->", message->to.role->name->name);
    const char *hover = message->received_in ? hover_text(protocol, message) : NULL;
    VEC_PUSH(arena, outline->items, (OutlineItem){title, hover, message->syntax->span});
  }
  VEC_EACH (goal, protocol->goals)
    VEC_PUSH(arena, outline->items, (OutlineItem){goal->name, NULL, goal->syntax->span});
}
