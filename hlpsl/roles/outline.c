#include "hlpsl/roles/outline.h"

#include "base/text.h"
#include "hlpsl/roles/events.h"
#include "hlpsl/roles/types.h"

enum { MOST_LISTED = 24 };

typedef struct Outliner {
  const Spec *spec;
  Arena *arena;
  Outline *outline;
  size_t first_role, first_variable; // indexes in outline->names
  Map constants, facts;              // symbol_key -> index + 1
} Outliner;

static NameKind kind_of(const Spec *spec, const Declaration *declaration) {
  static const struct {
    const char *type;
    NameKind kind;
  } kinds[] = {{"agent", NAME_ROLE},         {"public_key", NAME_KEY}, {"symmetric_key", NAME_KEY},
               {"hash_func", NAME_FUNCTION}, {"map", NAME_FUNCTION},   {"protocol_id", NAME_GOAL}};
  for (size_t i = 0; i < COUNT_OF(kinds); i++)
    if (type_is(spec, declaration->type, kinds[i].type))
      return kinds[i].kind;
  if (!is_variable(declaration))
    return NAME_CONSTANT;
  return type_is(spec, declaration->type, "text") ? NAME_NONCE : NAME_VARIABLE;
}

static Span whole_file(const Outliner *outliner) {
  return (Span){0, outliner->spec->unit->source.length};
}

static void add_name(const Outliner *outliner, OutlineName name) {
  VEC_PUSH(outliner->arena, outliner->outline->names, name);
}

static void add_declaration(const Outliner *outliner, const Declaration *declaration, Span scope) {
  const Spec *spec = outliner->spec;
  const Node *written = declaration->written_type;
  add_name(outliner, (OutlineName){.name = declaration->name,
                                   .kind = kind_of(spec, declaration),
                                   .type = written ? roles_quote(spec, written->span)
                                                   : type_string(spec, declaration->type),
                                   .declaration = declaration->span,
                                   .scope = scope});
}

static void add_use(const Outliner *outliner, size_t index, Span span) {
  OutlineName *name = &outliner->outline->names.items[index];
  if (span.start != name->declaration.start)
    VEC_PUSH(outliner->arena, name->uses, span);
}

// A constant may be declared in several roles. `i` and `start` are nobody's to rename.
static void add_constants(Outliner *outliner) {
  VEC_EACH (entry, outliner->spec->constants) {
    const Declaration *constant = *entry;
    uint64_t known = map_get(&outliner->constants, symbol_key(constant->name));
    if (constant->how == DECLARED_BUILT_IN || strcmp(constant->name, "i") == 0 ||
        strcmp(constant->name, "start") == 0)
      continue;
    if (known) {
      add_use(outliner, known - 1, constant->span);
      continue;
    }
    add_declaration(outliner, constant, whole_file(outliner));
    map_put(outliner->arena, &outliner->constants, symbol_key(constant->name),
            outliner->outline->names.count);
  }
}

static void add_fact_use(Outliner *outliner, const Node *fact) {
  uint64_t known = map_get(&outliner->facts, symbol_key(fact->name));
  if (known) {
    add_use(outliner, known - 1, node_name_span(fact));
    return;
  }
  add_name(outliner, (OutlineName){.name = fact->name,
                                   .kind = NAME_FUNCTION,
                                   .type = "fact",
                                   .declaration = node_name_span(fact),
                                   .scope = whole_file(outliner)});
  map_put(outliner->arena, &outliner->facts, symbol_key(fact->name),
          outliner->outline->names.count);
}

static void note_use(Node *node, void *context) {
  Outliner *outliner = context;
  if (node->kind == NODE_ROLE_CALL && node->role)
    add_use(outliner, outliner->first_role + node->role->index, node_name_span(node));
  else if (node_variable(node))
    add_use(outliner, outliner->first_variable + node->declaration->index, node_name_span(node));
  else if (node_declaration(node) && map_has(&outliner->constants, symbol_key(node->name)))
    add_use(outliner, map_get(&outliner->constants, symbol_key(node->name)) - 1,
            node_name_span(node));
  else if (node->kind == NODE_FACT)
    add_fact_use(outliner, node);
}

typedef struct Listing {
  const Spec *spec;
  VEC(const char *) entries;
} Listing;

static void list(Listing *listing, Span span) {
  if (listing->entries.count >= MOST_LISTED)
    return;
  const char *text = roles_quote(listing->spec, span);
  VEC_EACH (entry, listing->entries)
    if (strcmp(*entry, text) == 0)
      return;
  VEC_PUSH(listing->spec->unit->arena, listing->entries, text);
}

static void write_listing(Text *out, const char *title, const Listing *listing) {
  for (size_t i = 0; i < listing->entries.count; i++) {
    if (i == 0)
      text_printf(out, "%s- **%s**: ", out->length ? "\n" : "", title);
    text_printf(out, "%s`%s`", i ? ", " : "", listing->entries.items[i]);
  }
}

typedef struct Summary {
  Listing learns, checks, opaque, creates, sends, claims;
} Summary;

static void find_prime(Node *node, void *found) {
  *(bool *)found |= node->primed;
}

// Whatever a pattern primes is learnt, and the rest is compared.
static void summarise_pattern(Summary *summary, Node *node) {
  const Spec *spec = summary->learns.spec;
  bool learns = false;
  node_walk(node, find_prime, &learns);
  if (!learns) {
    list(&summary->checks, node->span);
  } else if (node->kind == NODE_NAME) {
    Term type = node->declaration ? node->declaration->type : TYPE_ANY;
    bool whole = type == TYPE_ANY || term_node(spec->unit->terms, type)->arity;
    list(whole ? &summary->opaque : &summary->learns, node_name_span(node));
  } else {
    NODE_EACH (child, node)
      summarise_pattern(summary, child);
  }
}

static const char *describe(const Spec *spec, const Transition *transition) {
  Listing empty = {.spec = spec};
  Summary summary = {empty, empty, empty, empty, empty, empty};
  NODE_EACH (condition, transition->guard) {
    if (condition->kind != NODE_TRANSFER) {
      list(&summary.checks, condition->span);
      continue;
    }
    NODE_EACH (part, condition)
      if (part->kind != NODE_NAME || strcmp(part->name, "start") != 0)
        summarise_pattern(&summary, part);
  }
  NODE_EACH (action, transition->actions) {
    if (action->kind == NODE_ASSIGN && action->first->next->kind == NODE_NEW && action->first->name)
      list(&summary.creates, node_name_span(action->first));
    else if (action->kind == NODE_TRANSFER && action->first)
      list(&summary.sends, action->first->span);
    else if (node_is_event(action))
      list(&summary.claims, action->span);
  }
  Text hover = {.arena = spec->unit->arena};
  write_listing(&hover, "checks", &summary.checks);
  write_listing(&hover, "learns", &summary.learns);
  write_listing(&hover, "keeps unopened", &summary.opaque);
  write_listing(&hover, "creates", &summary.creates);
  write_listing(&hover, "sends", &summary.sends);
  write_listing(&hover, "events", &summary.claims);
  return hover.length ? text_string(&hover) : NULL;
}

static void add_item(const Outliner *outliner, const char *word, const char *name,
                     const char *hover, Span span) {
  const char *title = arena_printf(outliner->arena, "%s %s", word, name);
  VEC_PUSH(outliner->arena, outliner->outline->items, (OutlineItem){title, hover, span});
}

static void note_enumerations(Outliner *outliner, const Declarations *declarations) {
  const Node *previous = NULL;
  VEC_EACH (declaration, *declarations) {
    Node *written = (*declaration)->written_type;
    if (written && written != previous)
      node_walk(written, note_use, outliner);
    previous = written;
  }
}

static void add_role(Outliner *outliner, const Role *role) {
  outliner->first_variable = outliner->outline->names.count;
  VEC_EACH (variable, role->variables)
    add_declaration(outliner, *variable, role->span);
  note_enumerations(outliner, &role->variables);
  role_walk(role, note_use, outliner);
  VEC_EACH (section, role->ignored)
    node_walk(*section, note_use, outliner);
  add_item(outliner, "role", role->name, NULL, role->span);
  VEC_EACH (transition, role->transitions)
    add_item(outliner, "transition", transition->label, describe(outliner->spec, transition),
             transition->span);
}

void roles_outline(const Spec *spec, Outline *outline) {
  Outliner outliner = {.spec = spec,
                       .arena = spec->unit->arena,
                       .outline = outline,
                       .first_role = outline->names.count};
  VEC_EACH (role, spec->roles)
    add_name(&outliner, (OutlineName){.name = (*role)->name,
                                      .kind = NAME_ROLE,
                                      .type = "role",
                                      .declaration = (*role)->name_span,
                                      .scope = whole_file(&outliner)});
  add_constants(&outliner);
  VEC_EACH (role, spec->roles)
    add_role(&outliner, *role);
  VEC_EACH (goal, spec->goals) {
    node_walk(goal->subject, note_use, &outliner);
    add_item(&outliner, goal_keyword(goal->kind), roles_quote(spec, goal->subject->span), NULL,
             goal->span);
  }
  if (spec->main)
    node_walk(spec->main, note_use, &outliner);
}
