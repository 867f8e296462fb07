// What the parts of the IF printer share.
//
// The text is written twice. The first time only learns which names it needs; those that IF and the
// other checkers can take as they are then keep their spelling, and the rest get a new one.
#pragma once

#include "ifgen/text/fit.h"

typedef enum IfNameKind {
  IF_NAME_ATOM,
  IF_NAME_TYPED_VARIABLE, // one of a rule's `always_typed`, in an untyped problem
  IF_NAME_TYPE,
  IF_NAME_PREDICATE,
  IF_NAME_ITEM, // a rule or an attack state
} IfNameKind;

typedef struct IfName {
  IfNameKind kind;
  Term term; // the atom, the type, or the predicate's first fact
  Symbol original, wanted, printed;
} IfName;

typedef struct IfPrinter {
  const IfProblem *problem; // fitted
  IfFit fit;
  IfFlavour flavour;
  Arena *arena;
  Text *out;
  VEC(IfName) names; // in the order of their first use
  Map name_by_key;
  bool in_attack_state;
  Map typed_here; // the variables that are IF_NAME_TYPED_VARIABLE in the rule being written
} IfPrinter;

// names.c. Until names are assigned, these note the need and return the original.
Symbol if_atom_name(IfPrinter *printer, Term atom);
Symbol if_type_name(IfPrinter *printer, Term type);
Symbol if_predicate_name(IfPrinter *printer, Term fact);
Symbol if_item_name(IfPrinter *printer, const Symbol *name, Symbol wanted);
bool if_name_is_added(const IfPrinter *printer, const IfName *name); // by fitting
void if_assign_names(IfPrinter *printer);

// print_terms.c. A list writer puts `*separator` in front of an item, and then sets it to `next`.
void if_write_term(IfPrinter *printer, Term term);
void if_write_type(IfPrinter *printer, Term type);
void if_write_facts(IfPrinter *printer, const TermVec *facts, const char **separator,
                    const char *next);
void if_write_iknows(IfPrinter *printer, Term term, const char **separator, const char *next);
void if_write_conditions(IfPrinter *printer, const IfConditions *conditions, const char **separator,
                         const char *next);
void if_write_pattern(IfPrinter *printer, const IfPattern *pattern, const char *first,
                      const char *between_facts, const char *before_condition);

// print_types.c
void if_write_declarations(IfPrinter *printer);

// print_notes.c
void if_write_problem_notes(IfPrinter *printer);
void if_write_name_notes(IfPrinter *printer);
void if_write_fit_notes(IfPrinter *printer);
void if_write_rule_notes(IfPrinter *printer, const IfRule *rule);
void if_write_goal_notes(IfPrinter *printer, const IfGoal *goal);
void if_write_attack_notes(IfPrinter *printer, const IfAttackState *attack);
