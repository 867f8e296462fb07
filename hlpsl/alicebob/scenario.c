// What only Alice&Bob HLPSL can say: options, session instances and the intruder.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/stages.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static uint32_t option_value(AbProtocol *protocol, const AbEntry *option) {
  const AbNode *node = option->terms.first;
  char *end = NULL;
  unsigned long value = node ? strtoul(ab_symbol(protocol, node->span), &end, 10) : 0;
  if (value && value <= MAX_ROLE_INSTANCES && !*end)
    return (uint32_t)value;
  Symbol name = ab_symbol(protocol, option->name);
  Diagnostic *error = AB_REPORT(protocol, ERROR, "unknown-option", node ? node->span : option->name,
                                "`%s` needs a number from 1 to 10,000", name);
  AB_HELP(protocol, error, "write, say, `%s 2`", name);
  return 0;
}

static void resolve_option(AbProtocol *protocol, const AbEntry *option) {
  AbOptions *options = &protocol->options;
  Symbol name = ab_symbol(protocol, option->name);
  bool typed = !strcasecmp(name, "typed");
  if (!strcasecmp(name, "sessions")) {
    options->sessions = option_value(protocol, option);
  } else if (!strcasecmp(name, "runs")) {
    options->runs = option_value(protocol, option);
  } else if ((typed || !strcasecmp(name, "untyped")) && !option->terms.first) {
    options->typed = typed;
    options->untyped = !typed;
  } else {
    AB_REPORT(protocol, ERROR, "unknown-option", option->name, "cannot read the option `%s`", name)
        ->help =
        "the options are `typed`, `untyped`, `sessions N` and `runs N`, with commas between";
  }
}

static Term resolve_value(AbProtocol *protocol, AbName *name, Span span) {
  Terms *terms = protocol->terms;
  Symbol symbol = ab_symbol(protocol, span);
  Term type = term_node(terms, name->term)->type;
  Term value = (Term)map_get(&protocol->values, symbol_key(symbol));
  if (!value) {
    value = strcasecmp(symbol, "i") ? term_constant(terms, symbol, type) : term_intruder(terms);
    map_put(protocol->unit->arena, &protocol->values, symbol_key(symbol), value);
  }
  if (type != TYPE_ANY && term_node(terms, value)->type != type) {
    name->mistyped = true;
    Diagnostic *warning = AB_REPORT(protocol, WARNING, "wrong-type", span,
                                    "`%s` already stands for a value of another type than %s",
                                    symbol, name->type_text);
    AB_HELP(protocol, warning, "give `%s` a value of its own", name->name);
  }
  if (name->role && name->constant && value == term_intruder(terms)) {
    Diagnostic *error = AB_REPORT(protocol, ERROR, "trusted-intruder", span,
                                  "%s is trusted, so the intruder cannot play it", name->name);
    AB_HELP(protocol, error, "bind %s to an honest agent, or declare it as a plain role",
            name->name);
  }
  return value;
}

static Diagnostic *ignore_binding(AbProtocol *protocol, Span span, const char *why) {
  return AB_REPORT(protocol, WARNING, "ignored-binding", span,
                   "`%s` %s, so this binding is ignored", ab_symbol(protocol, span), why);
}

static void resolve_binding(AbProtocol *protocol, AbInstance *instance, const AbEntry *binding,
                            Map *ignored) {
  Span value = binding->terms.first->span;
  AbName *name = ab_find_name(protocol, ab_symbol(protocol, binding->name));
  if (name)
    ab_use_name(protocol, binding->name, name->type);
  if (!name) {
    ignore_binding(protocol, binding->name, "is not declared")->help =
        "check its spelling against Identifiers, or remove the binding";
  } else if (ab_is_fresh(name)) {
    AB_HELP(protocol, ignore_binding(protocol, binding->name, "is fresh in every run"),
            "if `%s` is a long-term value, list it in the Knowledge of the roles that hold it",
            name->name);
  } else if (map_has(&instance->values, name->term)) {
    ignore_binding(protocol, binding->name, "already has a value in this instance")->help =
        "remove one of the two bindings";
  } else if (name->type == AB_FORMAT) {
    ignore_binding(protocol, binding->name, "is a format")->help = "remove the binding";
  } else {
    map_put(protocol->unit->arena, &instance->values, name->term,
            resolve_value(protocol, name, value));
    return;
  }
  map_put(protocol->unit->arena, ignored, symbol_key(ab_symbol(protocol, value)), 1);
}

static void check_bound(AbProtocol *protocol, const AbName *name) {
  bool needs_value = name->role ? name->used : name->long_term;
  if (!needs_value || ab_is_global(name))
    return;
  VEC_EACH (instance, protocol->instances) {
    if (map_has(&instance->values, name->term) || instance->only_role)
      continue;
    Diagnostic *warning =
        AB_REPORT(protocol, WARNING, "unbound-identifier", instance->syntax->span,
                  "this instance gives `%s` no value, so it gets a new one", name->name);
    AB_HELP(protocol, warning, "add `%s: %s`%s", name->name, ab_lower_case(protocol, name->name),
            name->role ? "" : "; or, if it is to be fresh in each run, take it out of Knowledge");
    return;
  }
}

static void resolve_abilities(AbProtocol *protocol, const AbTree *tree) {
  static const char *const words[] = {"impersonate", "forge", "divert", "eaves_dropping",
                                      "eavesdropping"};
  enum { ACTIVE_WORDS = 2 };
  protocol->passive = tree->lists_abilities;
  VEC_EACH (node, tree->abilities) {
    Symbol word = ab_symbol(protocol, (*node)->span);
    size_t found = 0;
    while (found < COUNT_OF(words) && strcasecmp(word, words[found]) != 0)
      found++;
    protocol->passive &= found >= ACTIVE_WORDS;
    if (found < COUNT_OF(words))
      continue;
    Diagnostic *error = AB_REPORT(protocol, ERROR, "unknown-ability", (*node)->span,
                                  "`%s` is no ability of the intruder", word);
    error->help = "write `divert, impersonate` for the full intruder, or `eaves_dropping` for one "
                  "who only listens";
    error->fix = nearest_name(word, words, COUNT_OF(words));
    error->fix_span = (*node)->span;
  }
}

// A name in `node` that stands for nothing that the intruder could be given.
static const AbNode *unknown_name(const AbProtocol *protocol, const AbNode *node) {
  if (node->kind == AB_NODE_NAME) {
    Symbol symbol = ab_symbol(protocol, node->span);
    const AbName *name = ab_find_name(protocol, symbol);
    bool known = map_has(&protocol->values, symbol_key(symbol)) || !strcasecmp(symbol, "i") ||
                 (name && !ab_is_fresh(name));
    return known ? NULL : node;
  }
  const AbNode *first = node->first;
  if (node->kind == AB_NODE_CALL)
    for (TermKind kind = TERM_EXP; kind <= TERM_INV; kind++)
      if (!strcasecmp(ab_symbol(protocol, node->first->span), term_operator_name(kind)))
        first = node->first->next;
  const AbNode *unknown = NULL;
  for (const AbNode *part = first; part && !unknown; part = part->next)
    unknown = unknown_name(protocol, part);
  return unknown;
}

// An unbound function, constant or trusted role goes by its own name in lower case.
static Map default_names(const AbProtocol *protocol) {
  Map names = {0};
  VEC_EACH (name, protocol->names)
    if (ab_is_global(*name) && !ab_is_fresh(*name)) {
      Symbol lower = symbol_of(protocol->unit->symbols, ab_lower_case(protocol, (*name)->name));
      map_put(protocol->unit->arena, &names, symbol_key(lower), (*name)->term);
    }
  return names;
}

static void resolve_intruder_term(AbProtocol *protocol, const AbNode *node, const Map *ignored,
                                  const Map *defaults) {
  const AbNode *unknown = unknown_name(protocol, node);
  if (!unknown) {
    VEC_PUSH(protocol->unit->arena, protocol->intruder_knowledge,
             ab_normal(protocol, ab_resolve_term(protocol, node, true)));
    return;
  }
  Symbol symbol = ab_symbol(protocol, unknown->span);
  if (unknown == node && map_has(defaults, symbol_key(symbol))) {
    VEC_PUSH(protocol->unit->arena, protocol->intruder_knowledge,
             (Term)map_get(defaults, symbol_key(symbol)));
    return;
  }
  bool fresh = ab_find_name(protocol, symbol);
  if (fresh)
    ab_use_name(protocol, unknown->span, AB_MESSAGE);
  if (!map_has(ignored, symbol_key(symbol)))
    AB_REPORT(protocol, WARNING, "unknown-value", unknown->span,
              fresh ? "`%s` is fresh in every run, so the intruder cannot know it from the start"
                    : "no instance has a value `%s`, so the intruder gains nothing from it",
              symbol)
        ->help = "list values of Session_instances, or identifiers of Knowledge";
}

static bool is_intruders_key(const AbProtocol *protocol, const AbInstance *instance,
                             const AbName *name) {
  if (name->type == AB_SYMMETRIC_KEY)
    VEC_EACH (holder, name->holders)
      if (map_get(&instance->values, (*holder)->name->term) == term_intruder(protocol->terms))
        return true;
  return false;
}

// Symbolic sessions have no values, so what the file says of values must carry over to names.
static void mark_given(AbProtocol *protocol) {
  Arena *arena = protocol->unit->arena;
  Map listed = {0}, withheld = {0};
  VEC_EACH (term, protocol->intruder_knowledge)
    map_put(arena, &listed, *term, 1);
  VEC_EACH (instance, protocol->instances)
    VEC_EACH (binding, instance->syntax->entries) {
      AbName *name = ab_find_name(protocol, ab_symbol(protocol, binding->name));

      uint64_t value = name ? map_get(&instance->values, name->term) : 0;
      if (!value || is_intruders_key(protocol, instance, name))
        continue;
      if (!map_has(&listed, value))
        map_put(arena, &withheld, name->term, 1);
      name->given = !map_has(&withheld, name->term);
    }
  VEC_EACH (name, protocol->names)
    (*name)->given |= map_has(&listed, (*name)->term);
}

void ab_resolve_scenario(AbProtocol *protocol, const AbTree *tree) {
  Map ignored_values = {0};
  VEC_EACH (option, tree->options)
    resolve_option(protocol, option);
  VEC_EACH (syntax, tree->instances) {
    AbInstance instance = {.syntax = syntax};
    if (syntax->only_role.end)
      instance.only_role = ab_use_role(protocol, syntax->only_role);
    VEC_EACH (binding, syntax->entries)
      resolve_binding(protocol, &instance, binding, &ignored_values);
    VEC_PUSH(protocol->unit->arena, protocol->instances, instance);
  }
  VEC_EACH (name, protocol->names)
    check_bound(protocol, *name);
  resolve_abilities(protocol, tree);
  Map defaults = default_names(protocol);
  VEC_EACH (node, tree->intruder_knowledge)
    resolve_intruder_term(protocol, *node, &ignored_values, &defaults);
  mark_given(protocol);
}
