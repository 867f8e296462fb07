// Declarations, and the uses of what they declare.
#include "hlpsl/alicebob/stages.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

// Looking for a near name takes a pass over all names.
enum { MOST_SUGGESTIONS = 50 };

typedef struct TypeName {
  const char *name;
  AbType type;
} TypeName;

static const TypeName HLPSL_TYPES[] = {
#define X(type, hlpsl, anb, in_if) {hlpsl, type},
    AB_TYPES(X)
#undef X
        {"user", AB_ROLE},
    {"agent", AB_ROLE},
    {"number", AB_NONCE},
    {"text", AB_NONCE},
};

static const TypeName ANB_TYPES[] = {
#define X(type, hlpsl, anb, in_if) {anb, type},
    AB_TYPES(X)
#undef X
        {"Public_key", AB_PUBLIC_KEY},
    {"Public_Key", AB_PUBLIC_KEY},

};

static const char *const IF_TYPES[] = {
#define X(type, hlpsl, anb, in_if) in_if,
    AB_TYPES(X)
#undef X
};

static bool is_anb(const AbProtocol *protocol) {
  return protocol->notation == NOTATION_ANB;
}

static const char *type_word(const AbProtocol *protocol, AbType type) {
  return (is_anb(protocol) ? ANB_TYPES : HLPSL_TYPES)[type].name;
}

static void report_unknown_type(AbProtocol *protocol, Span span, const char *nearest) {
  Symbol word = ab_symbol(protocol, span);
  Diagnostic *report =
      is_anb(protocol)
          ? AB_REPORT(protocol, WARNING, "unknown-type", span, "`%s` is taken as a new type", word)
          : AB_REPORT(protocol, ERROR, "unknown-type", span, "there is no type `%s`", word);
  report->help = "the types are role, nonce, symmetric_key, public_key, function, table, format, "
                 "sequence_number and message";
  if (nearest)
    AB_HELP(protocol, report, "did you mean `%s`?", nearest);
  report->fix = nearest;
  report->fix_span = span;
}

static AbType resolve_type(AbProtocol *protocol, Span span) {
  Symbol word = ab_symbol(protocol, span);
  bool anb = is_anb(protocol);
  const TypeName *types = anb ? ANB_TYPES : HLPSL_TYPES;
  size_t count = anb ? COUNT_OF(ANB_TYPES) : COUNT_OF(HLPSL_TYPES);
  const char *words[COUNT_OF(ANB_TYPES) + COUNT_OF(HLPSL_TYPES)];
  for (size_t i = 0; i < count; i++) {
    words[i] = types[i].name;
    if (!(anb ? strcmp : strcasecmp)(word, words[i]))
      return types[i].type;
  }
  const char *nearest = nearest_name(word, words, count);
  if (!anb || nearest)
    report_unknown_type(protocol, span, nearest);
  return anb ? AB_CUSTOM : AB_MESSAGE;
}

static Term type_term(AbProtocol *protocol, const AbName *name) {
  if (name->type != AB_CUSTOM)
    return term_type(protocol->terms, IF_TYPES[name->type]);
  return term_type(protocol->terms, arena_printf(protocol->unit->arena, "t_%s", name->type_text));
}

static AbName *add_name(AbProtocol *protocol, AbName fields) {
  Arena *arena = protocol->unit->arena;
  AbName *name = arena_copy(arena, &fields, 1, sizeof fields);
  bool numeral = isdigit((unsigned char)name->name[0]);
  bool literal = numeral || name->type == AB_FORMAT ||
                 (is_anb(protocol) && !isupper((unsigned char)name->name[0]));
  name->constant |= literal;
  name->public |= numeral || name->type == AB_FORMAT || (name->constant && name->type == AB_ROLE);
  name->term = term_atom(protocol->terms, literal ? TERM_CONSTANT : TERM_VARIABLE, name->name,
                         type_term(protocol, name), 0);
  VEC_PUSH(arena, protocol->names, name);
  map_put(arena, &protocol->by_symbol, symbol_key(name->name), protocol->names.count);

  if (name->type == AB_ROLE) {
    name->role = ARENA_NEW(arena, AbRole);
    name->role->name = name;
  }
  return name;
}

static void report_redeclared(AbProtocol *protocol, AbName *earlier, Span span, AbType type) {

  bool harmless = earlier->type == type || is_anb(protocol);
  Diagnostic *report = diagnose(
      protocol->unit->diagnostics, harmless ? SEVERITY_WARNING : SEVERITY_ERROR, "redeclared", span,
      "`%s` is already declared, as %s", earlier->name, earlier->type_text);
  report->help = "remove one of the declarations, or rename one of the two";
  VEC_PUSH(protocol->unit->arena, earlier->uses, span);
}

static void declare(AbProtocol *protocol, const AbDeclaration *declaration) {
  AbType type = resolve_type(protocol, declaration->type);
  bool constant = declaration->modifier != AB_PLAIN;
  if (declaration->modifier == AB_TRUSTED && type != AB_ROLE)
    AB_REPORT(protocol, ERROR, "wrong-type", declaration->type, "only a role can be trusted")
        ->help = "write `trusted role`; a fixed public value is `constant`";
  AB_EACH (node, declaration->names) {
    if (!ab_within_means(protocol, node->span, 0))
      return;
    Symbol symbol = ab_symbol(protocol, node->span);
    AbName *earlier = ab_find_name(protocol, symbol);
    if (earlier)
      report_redeclared(protocol, earlier, node->span, type);
    else
      add_name(protocol, (AbName){.name = symbol,
                                  .type = type,
                                  .type_text = ab_symbol(protocol, declaration->type),
                                  .declared = true,
                                  .constant = constant,
                                  .public = constant,
                                  .declaration = node->span});
  }
}

void ab_declare_names(AbProtocol *protocol, const AbTree *tree) {
  VEC_EACH (declaration, tree->declarations)
    declare(protocol, declaration);
}

static const char *nearest_declared(const AbProtocol *protocol, Symbol symbol) {
  if (protocol->unit->diagnostics->list.count >= MOST_SUGGESTIONS)
    return NULL;
  Arena scratch = {0};
  VEC(const char *) candidates = {0};
  VEC_EACH (name, protocol->names)
    if ((*name)->declared && (strlen(symbol) > 1 || !strcasecmp(symbol, (*name)->name)))
      VEC_PUSH(&scratch, candidates, (*name)->name);
  const char *nearest = nearest_name(symbol, candidates.items, candidates.count);
  arena_free(&scratch);
  return nearest;
}

void ab_report_undeclared(AbProtocol *protocol, Span span, AbType likely) {
  Symbol symbol = ab_symbol(protocol, span);
  const char *nearest = nearest_declared(protocol, symbol);
  const char *type = type_word(protocol, likely == AB_MESSAGE ? AB_NONCE : likely);
  Arena *arena = protocol->unit->arena;
  const char *advice = is_anb(protocol)
                           ? arena_printf(arena, "add `%s %s;` to Types", type, symbol)
                           : arena_printf(arena, "add `%s: %s;` to Identifiers", symbol, type);
  Diagnostic *report =
      diagnose(protocol->unit->diagnostics, is_anb(protocol) ? SEVERITY_WARNING : SEVERITY_ERROR,
               "undeclared", span, "`%s` is not declared%s", symbol,
               is_anb(protocol) && likely == AB_MESSAGE ? ", so it has no type" : "");
  report->help = advice;
  if (!nearest)
    return;
  AB_HELP(protocol, report, "did you mean `%s`? If not, %s", nearest, advice);
  report->fix = nearest;
  report->fix_span = span;
}

static AbName *add_undeclared(AbProtocol *protocol, Span span, AbType likely) {
  Symbol symbol = ab_symbol(protocol, span);
  // A constant of AnB may yet turn out to be a function, which needs no declaration.
  bool constant = is_anb(protocol) && !isupper((unsigned char)symbol[0]);
  if (isdigit((unsigned char)symbol[0]) || (constant && likely == AB_MESSAGE))
    likely = AB_NONCE;
  else if (!constant || likely != AB_FUNCTION)
    ab_report_undeclared(protocol, span, likely);
  return add_name(protocol, (AbName){.name = symbol,
                                     .type = likely,
                                     .type_text = type_word(protocol, likely),
                                     .declaration = span});
}

AbName *ab_use_name(AbProtocol *protocol, Span span, AbType likely) {
  AbName *name = ab_find_name(protocol, ab_symbol(protocol, span));
  bool first_use = !name || !name->used;
  if (name)
    VEC_PUSH(protocol->unit->arena, name->uses, span);
  else
    name = add_undeclared(protocol, span, likely);
  name->used = true;
  if (!name->declared && name->type == AB_NONCE && likely == AB_FUNCTION) {
    name->type = likely;
    name->type_text = type_word(protocol, likely);
  }
  if (first_use && name->role) {
    name->role->index = (uint32_t)protocol->roles.count;
    VEC_PUSH(protocol->unit->arena, protocol->roles, name->role);
  }
  return name;
}

AbRole *ab_use_role(AbProtocol *protocol, Span span) {
  AbName *name = ab_use_name(protocol, span, AB_ROLE);
  if (!name->role) {
    Diagnostic *error =
        AB_REPORT(protocol, ERROR, "wrong-type", span,
                  "`%s` is of type %s, but a role must stand here", name->name, name->type_text);
    AB_HELP(protocol, error, "name a role, or give `%s` the type %s", name->name,
            type_word(protocol, AB_ROLE));
  }
  return name->role;
}
