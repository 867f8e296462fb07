// Gives nodes their meaning as types, messages, facts and conditions.
#include "grammars/scanner.h"
#include "ifgen/text/reader.h"

#include <ctype.h>
#include <string.h>

typedef struct Operator {
  const char *name;
  TermKind kind;
  uint32_t arity;
} Operator;

static const Operator operators[] = {
#define X(kind, name, arity) {name, kind, arity},
    TERM_OPERATORS(X)
#undef X
};

static const Operator *operator_of(const IfNode *node) {
  for (size_t i = 0; i < COUNT_OF(operators); i++)
    if (strcmp(operators[i].name, node->name) == 0)
      return &operators[i];
  return NULL;
}

void if_reject(IfReader *reader, const char *code, Span span, const char *help, const char *format,
               ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_vprintf(reader->unit->arena, format, arguments);
  va_end(arguments);
  diagnose(reader->unit->diagnostics, SEVERITY_ERROR, code, span, "%s", message)->help = help;
}

static bool has_arity(IfReader *reader, const IfNode *node, uint32_t arity) {
  if (node->arity != arity)
    if_reject(reader, "arity", node->span,
              "join several messages into one with `pair`, as in `crypt(K,pair(A,Na))`",
              "`%s` takes %u argument%s, but has %u here", node->name, arity, arity == 1 ? "" : "s",
              node->arity);
  return node->arity == arity;
}

Symbol if_original_name(const IfReader *reader, Symbol identifier) {
  if (!map_has(&reader->originals, symbol_key(identifier)))
    return identifier;
  size_t note = map_get(&reader->originals, symbol_key(identifier));
  return reader->syntax.notes.items[note].left->next->name;
}

typedef Term NodeReader(IfReader *reader, const IfNode *node);

static Term *read_args(IfReader *reader, const IfNode *node, NodeReader *read) {
  Term *args = ARENA_ARRAY(reader->unit->arena, Term, node->arity);
  size_t count = 0;
  IF_EACH (arg, node->args)
    args[count++] = read(reader, arg);
  return args;
}

static Term read_operation(IfReader *reader, const IfNode *node, const Operator *operation,
                           NodeReader *read) {
  Terms *terms = reader->unit->terms;
  if (operation->kind == TERM_XOR && node->arity == 1) // hlpsl2if lets this through
    return read(reader, node->args);
  if (!has_arity(reader, node, operation->arity))
    return term_zero(terms);
  Term first = read(reader, node->args);
  if (operation->arity == 1)
    return term_inv(terms, first);
  return term_binary(terms, operation->kind, first, read(reader, node->args->next));
}

static bool within_depth(IfReader *reader, const IfNode *node, size_t depth) {
  enum { ROOM_FOR_LOWERING = 12 }; // a term of the greatest depth may sit in a tuple
  bool within = depth <= MAX_TERM_DEPTH + 1U + (reader->annotated ? ROOM_FOR_LOWERING : 0U);
  if (!within)
    report_too_deep(reader->unit, node->span);
  return within;
}

static Term read_enumeration(IfReader *reader, const IfNode *node) {
  diagnose(reader->unit->diagnostics, SEVERITY_WARNING, "enumerated-type", node->span,
           "an enumerated type is read as `message`, so an attack may use another value")
      ->help = "declare a named type, and give the listed constants that type";
  return TYPE_ANY;
}

Term if_read_type(IfReader *reader, const IfNode *node) {
  Terms *terms = reader->unit->terms;
  if (!within_depth(reader, node, node->depth))
    return TYPE_ANY;
  if (strcmp(node->name, IF_ENUMERATION) == 0)
    return read_enumeration(reader, node);
  // hlpsl2if gives a set's name the type `set`, and the variables that hold it `set(agent)`.
  if (!node->arity || (!reader->annotated && strcmp(node->name, "set") == 0))
    return term_type(terms, if_original_name(reader, node->name));
  const Operator *operation = operator_of(node);
  if (operation)
    return read_operation(reader, node, operation, if_read_type);
  return term_fact(terms, node->name, read_args(reader, node, if_read_type), node->arity);
}

void if_read_declaration(IfReader *reader, const IfItem *item) {
  Term type = if_read_type(reader, item->right);
  IF_EACH (name, item->left) {
    uint64_t key = symbol_key(name->name);
    if (name->arity)
      if_reject(reader, "syntax", name->span, "list plain names, as in `Na, Nb: text`",
                "only a name can be given a type");
    else if (!map_has(&reader->types, key))
      map_put(reader->unit->arena, &reader->types, key, type);
    else if (map_get(&reader->types, key) != type)
      diagnose(reader->unit->diagnostics, SEVERITY_WARNING, "two-types", name->span,
               "`%s` already has another type, which it keeps", name->name)
          ->help = "remove one of the declarations, or rename one of the two";
  }
}

static Term type_of(const IfReader *reader, Symbol name) {
  Terms *terms = reader->unit->terms;
  if (strcmp(name, "i") == 0)
    return term_type(terms, "agent");
  if (map_has(&reader->types, symbol_key(name)))
    return (Term)map_get(&reader->types, symbol_key(name));
  if (map_has(&reader->fresh, symbol_key(name))) // as OFMC has it
    return term_type(terms, "text");
  if (isdigit((unsigned char)name[0]))
    return term_type(terms, "nat");
  return strcmp(name, "true") == 0 || strcmp(name, "false") == 0 ? term_type(terms, "bool")
                                                                 : TYPE_ANY;
}

static Term read_atom(const IfReader *reader, const IfNode *node) {
  return term_atom(reader->unit->terms, if_node_is_variable(node) ? TERM_VARIABLE : TERM_CONSTANT,
                   if_original_name(reader, node->name), type_of(reader, node->name), 0);
}

// A symbol of the file's own is a one-way function, like any other.
static Term read_free_function(IfReader *reader, const IfNode *node) {
  Unit *unit = reader->unit;
  uint64_t key = symbol_key(node->name);
  if (!map_has(&reader->arities, key)) {
    map_put(unit->arena, &reader->arities, key, node->arity);
    Diagnostic *warning =
        diagnose(unit->diagnostics, SEVERITY_WARNING, "free-function", node->span,
                 "`%s` is no operator of IF; it is read as a one-way function", node->name);
    diagnostic_help(unit->diagnostics, warning,
                    "write `apply(%s,...)`; the intruder can apply it only if he knows `%s`",
                    node->name, node->name);
  }
  if (!has_arity(reader, node, (uint32_t)map_get(&reader->arities, key)))
    return term_zero(unit->terms);
  Term function = term_atom(unit->terms, isupper(node->name[0]) ? TERM_VARIABLE : TERM_CONSTANT,
                            node->name, type_of(reader, node->name), 0);
  Term argument = term_tuple(unit->terms, read_args(reader, node, if_read_message), node->arity);
  Term call = term_binary(unit->terms, TERM_APPLY, function, argument);
  return within_depth(reader, node, term_node(unit->terms, call)->depth) ? call : function;
}

// IF has no name for the neutral element of XOR.
static bool is_zero(const IfNode *node) {
  return if_node_is(node, "xor", 2) && if_node_is(node->args, "i", 0) &&
         if_node_is(node->args->next, "i", 0);
}

Term if_read_message(IfReader *reader, const IfNode *node) {
  if (is_zero(node) || !within_depth(reader, node, node->depth))
    return term_zero(reader->unit->terms);
  if (!node->arity)
    return read_atom(reader, node);
  const Operator *operation = operator_of(node);
  return operation ? read_operation(reader, node, operation, if_read_message)
                   : read_free_function(reader, node);
}

static Term read_fact(IfReader *reader, const IfNode *node) {
  if (operator_of(node) || !islower((unsigned char)node->name[0]))
    if_reject(reader, "not-a-fact", node->span, "to send or receive a message, write `iknows(...)`",
              "a fact must stand here, and `%s` starts a message", node->name);
  return term_fact(reader->unit->terms, if_original_name(reader, node->name),
                   read_args(reader, node, if_read_message), node->arity);
}

typedef struct Comparison {
  const char *name;
  IfRelation holds, fails;
  bool swapped;
} Comparison;

static const Comparison comparisons[] = {
    {"equal", IF_EQUAL, IF_UNEQUAL, false},
    {"leq", IF_AT_MOST, IF_GREATER, false},
    {"less", IF_GREATER, IF_AT_MOST, true},
};

static bool read_condition(IfReader *reader, const IfNode *node, bool negated, IfPattern *pattern) {
  for (const Comparison *it = comparisons; it < comparisons + COUNT_OF(comparisons); it++) {
    if (strcmp(node->name, it->name) != 0)
      continue;
    if (has_arity(reader, node, 2)) {
      const Term *sides = read_args(reader, node, if_read_message);
      VEC_PUSH(reader->unit->arena, pattern->conditions,
               {negated ? it->fails : it->holds, sides[it->swapped], sides[!it->swapped]});
    }
    return true;
  }
  return false;
}

static void read_literal(IfReader *reader, const IfNode *node, IfPattern *pattern) {
  Arena *arena = reader->unit->arena;
  bool negated = false;
  for (; if_node_is(node, "not", 1); node = node->args)
    negated = !negated;
  if (read_condition(reader, node, negated, pattern))
    return;
  if (strcmp(node->name, "iknows") != 0) {
    TermVec *facts = negated ? &pattern->absent : &pattern->facts;
    VEC_PUSH(arena, *facts, read_fact(reader, node));
  } else if (negated) {
    diagnose(reader->unit->diagnostics, SEVERITY_WARNING, "unsupported", node->span,
             "the checker cannot test that the intruder does not know a term")
        ->help = "record what matters in a fact of your own, and negate that";
    // No match, so every attack that is found stands.
    Term intruder = term_intruder(reader->unit->terms);
    VEC_PUSH(arena, pattern->conditions, {IF_UNEQUAL, intruder, intruder});
    reader->problem->incomplete = "`not(iknows(...))` is not supported";
  } else if (has_arity(reader, node, 1)) {
    VEC_PUSH(arena, pattern->receives,
             {.term = if_read_message(reader, node->args), .span = node->span});
  }
}

IfPattern if_read_pattern(IfReader *reader, const IfNode *literals) {
  IfPattern pattern = {0};
  IF_EACH (literal, literals)
    read_literal(reader, literal, &pattern);
  return pattern;
}
