#include "hlpsl/alicebob/stages.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_SHOWN = 100, MOST_BYTES = 600 << 20, MOST_EFFORT = 100 * 1000 * 1000 };

Symbol ab_symbol(const AbProtocol *protocol, Span span) {
  return token_symbol(protocol->unit->symbols, &protocol->unit->source, (Token){.span = span});
}

bool ab_within_means(AbProtocol *protocol, Span span, size_t more_bytes) {
  if (!protocol->exhausted && (protocol->unit->arena->reserved + more_bytes > MOST_BYTES ||
                               protocol->effort > MOST_EFFORT)) {
    protocol->exhausted = true;
    AB_REPORT(protocol, ERROR, "limit", span,
              "this protocol is too large: working out its roles may take at most 600 MB and "
              "100,000,000 steps")
        ->help = "split it into smaller protocols";
  }
  return !protocol->exhausted;
}

AbName *ab_find_name(const AbProtocol *protocol, Symbol symbol) {
  uint64_t position = map_get(&protocol->by_symbol, symbol_key(symbol));
  return position ? protocol->names.items[position - 1] : NULL;
}

AbName *ab_name_of(const AbProtocol *protocol, Term term) {
  const TermNode *node = term_node(protocol->terms, term);
  AbName *name = node->name ? ab_find_name(protocol, node->name) : NULL;
  return name && name->term == term ? name : NULL;
}

bool ab_is_agent(const AbProtocol *protocol, Term term) {
  const AbName *name = ab_name_of(protocol, term);
  return name && name->role;
}

bool ab_is_fresh(const AbName *name) {
  return !name->long_term && !name->constant && !name->role;
}

bool ab_is_global(const AbName *name) {
  return name->constant || name->type == AB_FUNCTION || name->type == AB_TABLE;
}

static bool in_use(const AbProtocol *protocol, Symbol name) {
  uint64_t key = symbol_key(name);
  return !strcmp(name, "i") || map_has(&protocol->by_symbol, key) ||
         map_has(&protocol->values, key) || map_has(&protocol->spoken_for, key);
}

const char *ab_unused_name(AbProtocol *protocol, const char *wanted) {
  Unit *unit = protocol->unit;
  Symbol base = symbol_of(unit->symbols, wanted), name = base;
  uint64_t number = map_get(&protocol->spoken_for, symbol_key(base));
  number += !number;
  while (in_use(protocol, name))
    name = symbol_of(unit->symbols, arena_printf(unit->arena, "%s%u", base, (unsigned)++number));
  map_put(unit->arena, &protocol->spoken_for, symbol_key(name), 0);
  map_put(unit->arena, &protocol->spoken_for, symbol_key(base), number);
  return name;
}

const char *ab_lower_case(const AbProtocol *protocol, const char *name) {
  char *lower = arena_string(protocol->unit->arena, name, strlen(name));
  for (char *letter = lower; *letter; letter++)
    *letter = (char)tolower((unsigned char)*letter);
  return lower;
}

Term ab_written(const AbProtocol *protocol, Term term) {
  const TermNode *node = term_node(protocol->terms, term);
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = ab_written(protocol, node->args[i]);
  const AbName *tag = node->kind == TERM_PAIR ? ab_name_of(protocol, args[0]) : NULL;
  if (tag && tag->type == AB_FORMAT)
    return term_binary(protocol->terms, TERM_APPLY, args[0], args[1]);
  return term_rebuild(protocol->terms, term, args);
}

const char *ab_show(const AbProtocol *protocol, Term term) {
  const char *text = term_string(protocol->terms, ab_written(protocol, term), protocol->notation);
  if (strlen(text) <= LONGEST_SHOWN)
    return text;
  return arena_printf(protocol->unit->arena, "%.*s...", LONGEST_SHOWN, text);
}

static void resolve(AbProtocol *protocol, const AbTree *tree) {
  ab_declare_names(protocol, tree);
  if (protocol->exhausted)
    return;
  ab_resolve_knowledge(protocol, tree);
  ab_resolve_messages(protocol, tree);
  if (protocol->exhausted)
    return;
  ab_resolve_scenario(protocol, tree);
  ab_resolve_goals(protocol, tree);
}

// An editor still wants the names of a half-typed file, but no complaints about what is cut off.
static void resolve_quietly(AbProtocol *protocol, const AbTree *tree) {
  Unit *unit = protocol->unit;
  Diagnostics *heard = unit->diagnostics, unheard = {.arena = unit->arena};
  unit->diagnostics = &unheard;
  resolve(protocol, tree);
  unit->diagnostics = heard;
}

static void analyse(AbProtocol *protocol, const AbTree *tree) {
  const Diagnostics *diagnostics = protocol->unit->diagnostics;
  resolve(protocol, tree);
  if (diagnostics->errors)
    return;
  ab_assign_private_keys(protocol);
  ab_trace_roles(protocol);
  if (protocol->exhausted)
    return;
  if (!diagnostics->errors)
    ab_check_goals(protocol);
  ab_lint(protocol);
}

bool ab_read(Unit *unit, Notation notation, AbProtocol *protocol, Outline *outline) {
  AbTree *tree = ARENA_NEW(unit->arena, AbTree);
  bool parsed = notation == NOTATION_ANB ? anb_parse(unit, tree) : alicebob_parse(unit, tree);
  *protocol = (AbProtocol){.unit = unit, .terms = unit->terms, .notation = notation};
  protocol->title_span = tree->name;
  protocol->title = tree->name.end ? ab_symbol(protocol, tree->name) : NULL;
  if (parsed)
    analyse(protocol, tree);
  else if (outline && !tree->too_deep)
    resolve_quietly(protocol, tree);
  if (outline)
    ab_fill_outline(protocol, outline);
  return !unit->diagnostics->errors;
}
