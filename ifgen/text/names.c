// Spellings that are valid IF, unique, and special to no other checker.
#include "ifgen/text/printer.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_TYPE_STEM = 7 }; // OFMC takes ten characters, and a suffix may follow

// Each list starts and ends with a space.
static const char keywords[] =
    " section step property goal attack_state initial_state exists not equal leq less and or"
    " implies hc iknows pair crypt scrypt apply exp xor inv i I dummy etc error give switness"
    " wwitness srequest fact nonce ";
static const char standard_types[] =
    " message agent text nat bool symmetric_key public_key function hash_func protocol_id set ";

static bool is_listed(const char *list, const char *name) {
  size_t length = strlen(name);
  for (const char *at = list; length && (at = strstr(at + 1, name));)
    if (at[-1] == ' ' && at[length] == ' ')
      return true;
  return false;
}

static Symbol name_for(IfPrinter *printer, uint64_t identity, IfName name) {
  uint64_t key = identity << 3 | name.kind;
  if (!map_has(&printer->name_by_key, key)) {
    map_put(printer->arena, &printer->name_by_key, key, printer->names.count);
    VEC_PUSH(printer->arena, printer->names, name);
  }
  const IfName *known = &printer->names.items[map_get(&printer->name_by_key, key)];
  return known->printed ? known->printed : known->original;
}

static Symbol own_name(const IfPrinter *printer, Term term) {
  return term_node(printer->problem->unit->terms, term)->name;
}

Symbol if_atom_name(IfPrinter *printer, Term atom) {
  IfNameKind kind = map_has(&printer->typed_here, atom) ? IF_NAME_TYPED_VARIABLE : IF_NAME_ATOM;
  return name_for(printer, atom,
                  (IfName){.kind = kind, .term = atom, .original = own_name(printer, atom)});
}

Symbol if_type_name(IfPrinter *printer, Term type) {
  return name_for(
      printer, type,
      (IfName){.kind = IF_NAME_TYPE, .term = type, .original = own_name(printer, type)});
}

Symbol if_predicate_name(IfPrinter *printer, Term fact) {
  Symbol name = own_name(printer, fact);
  return name_for(printer, symbol_key(name),
                  (IfName){.kind = IF_NAME_PREDICATE, .term = fact, .original = name});
}

// Two items may bear one name, so an item is known by its address.
Symbol if_item_name(IfPrinter *printer, const Symbol *name, Symbol wanted) {
  Symbol original = symbol_of(printer->problem->unit->symbols, *name ? *name : "unnamed");
  return name_for(printer, (uintptr_t)name,
                  (IfName){.kind = IF_NAME_ITEM, .original = original, .wanted = wanted});
}

static bool is_free(const IfPrinter *printer, const Map *taken, const IfName *name,
                    Symbol spelling) {
  Terms *terms = printer->problem->unit->terms;
  if (name->term == term_intruder(terms))
    return true;
  return !map_has(taken, symbol_key(spelling)) && !is_listed(keywords, spelling) &&
         (name->kind == IF_NAME_TYPE || !is_listed(standard_types, spelling)) &&
         (name->kind == IF_NAME_PREDICATE || !if_is_standard_predicate(spelling));
}

// Letters, digits and underscores; a variable starts in upper case, and all else in lower.
static Symbol well_spelt(const IfPrinter *printer, const IfName *name) {
  const Unit *unit = printer->problem->unit;
  TermKind kind = name->term ? term_kind(unit->terms, name->term) : TERM_FACT;
  if (name->kind == IF_NAME_ATOM && if_is_numeral(term_node(unit->terms, name->term)))
    return name->original;
  const char *wanted = name->wanted ? name->wanted : name->original;
  char *spelling =
      arena_printf(printer->arena, "%s%s", isalpha((unsigned char)*wanted) ? "" : "n", wanted);
  for (char *at = spelling; *at; at++)
    *at = (char)(isalnum((unsigned char)*at) ? *at : '_');
  spelling[0] = (char)(kind == TERM_VARIABLE ? toupper : tolower)(spelling[0]);
  size_t length = strlen(spelling);
  if (name->kind == IF_NAME_TYPE && length > LONGEST_TYPE_STEM &&
      !is_listed(standard_types, spelling))
    length = LONGEST_TYPE_STEM;
  return symbol_intern(unit->symbols, spelling, length);
}

// `taken` maps a spelling to the last suffix that was tried after it.
static void respell(const IfPrinter *printer, Map *taken, IfName *name) {
  Symbol stem = well_spelt(printer, name), spelling = stem;
  while (!is_free(printer, taken, name, spelling)) {
    uint64_t suffix = map_get(taken, symbol_key(stem)) + 1;
    map_put(printer->arena, taken, symbol_key(stem), suffix);
    spelling =
        symbol_of(printer->problem->unit->symbols,
                  arena_printf(printer->arena, "%s%s_%u", isdigit((unsigned char)*stem) ? "n" : "",
                               stem, (unsigned)suffix));
  }
  name->printed = spelling;
  map_put(printer->arena, taken, symbol_key(spelling), 1);
}

bool if_name_is_added(const IfPrinter *printer, const IfName *name) {
  return name->kind == IF_NAME_ATOM && term_node(printer->problem->unit->terms, name->term)->serial;
}

void if_assign_names(IfPrinter *printer) {
  Map taken = {0};
  VEC_EACH (name, printer->names)
    if (name->kind != IF_NAME_TYPED_VARIABLE && !if_name_is_added(printer, name) &&
        well_spelt(printer, name) == name->original &&
        is_free(printer, &taken, name, name->original))
      respell(printer, &taken, name);
  VEC_EACH (name, printer->names)
    if (!name->printed)
      respell(printer, &taken, name);
}
