// Terms, facts and types, hash-consed: two terms are written alike exactly when their handles are
// equal. Constructors apply no equation, so a term prints as it was read.
//
// A type is a term too: a constant such as `agent`, or a constructor over types, such as
// pair(agent,text) or the fact set(agent). TYPE_ANY is `message`. In the typed model a variable of
// an atomic type takes only atoms of that type, and one of a compound type only terms of that
// shape.
#pragma once

#include "base/symbol.h"
#include "base/vec.h"

typedef uint32_t Term;
typedef VEC(Term) TermVec;

enum { NO_TERM = 0, TYPE_ANY = 0 };

// X(kind, its name in IF, arity)
#define TERM_OPERATORS(X)                                                                          \
  X(TERM_PAIR, "pair", 2)     /* left, right */                                                    \
  X(TERM_CRYPT, "crypt", 2)   /* key, message: opens with the key's inverse */                     \
  X(TERM_SCRYPT, "scrypt", 2) /* key, message */                                                   \
  X(TERM_APPLY, "apply", 2)   /* function, argument */                                             \
  X(TERM_EXP, "exp", 2)       /* base, exponent */                                                 \
  X(TERM_XOR, "xor", 2)                                                                            \
  X(TERM_INV, "inv", 1)

typedef enum TermKind {
  TERM_VARIABLE,
  TERM_CONSTANT, // numbers too
  TERM_FRESH,    // made by a rule's `exists`; traces only
  TERM_INVENTED, // made by the intruder, who knows it and its inverse from the start; traces only
  TERM_ZERO,     // the neutral element of XOR, which everybody knows
#define X(kind, name, arity) kind,
  TERM_OPERATORS(X)
#undef X
      TERM_FACT, // name(arguments); never inside a message
} TermKind;

typedef struct TermNode {
  TermKind kind;
  bool ground;
  uint32_t depth;  // 1 for an atom
  uint32_t serial; // tells fresh or invented values of one name apart
  uint32_t arity;
  Term type;   // atoms and variables
  Symbol name; // atoms, variables and facts
  const Term *args;
} TermNode;

typedef struct Terms {
  Arena *arena;
  Symbols *symbols;
  VEC(const TermNode *) nodes;
  Map by_hash;
} Terms;

void terms_init(Terms *terms, Arena *arena, Symbols *symbols);

// Nodes never move.
static inline const TermNode *term_node(const Terms *terms, Term term) {
  return terms->nodes.items[term];
}

static inline TermKind term_kind(const Terms *terms, Term term) {
  return term_node(terms, term)->kind;
}

static inline Term term_arg(const Terms *terms, Term term, size_t index) {
  return term_node(terms, term)->args[index];
}

// An atom is its kind, name, type and serial together. Names need not be interned.
Term term_atom(Terms *terms, TermKind kind, const char *name, Term type, uint32_t serial);
Term term_variable(Terms *terms, const char *name, Term type);
Term term_constant(Terms *terms, const char *name, Term type);
Term term_number(Terms *terms, uint32_t number); // a constant of type `nat`
Term term_zero(Terms *terms);
Term term_intruder(Terms *terms);               // `i`, of type `agent`
Term term_type(Terms *terms, const char *name); // TYPE_ANY for "message"
Term term_inv(Terms *terms, Term key);
Term term_binary(Terms *terms, TermKind kind, Term left, Term right);
Term term_tuple(Terms *terms, const Term *items, size_t count); // pairs nested to the right
Term term_fact(Terms *terms, const char *name, const Term *args, size_t arity);

// The operator or fact of `term` over other arguments.
Term term_rebuild(Terms *terms, Term term, const Term *args);

// Replaces each subterm that is a key of `replacements`, outermost first.
Term term_substitute(Terms *terms, Term term, const Map *replacements);

bool term_contains(const Terms *terms, Term term, Term part);

// Appends the variables of `term` that `variables` lacks, from left to right.
void term_variables(const Terms *terms, Term term, TermVec *variables);

// The same for many terms in a row, in linear time.
typedef struct VariableSet {
  TermVec *variables;
  Map seen; // holds each of the variables
  Arena scratch;
} VariableSet;

VariableSet variable_set_open(TermVec *variables);
void variable_set_add(const Terms *terms, Term term, VariableSet *set);
void variable_set_close(VariableSet *set);

// The IF name of an operator, such as "pair"; NULL for other kinds.
const char *term_operator_name(TermKind kind);
