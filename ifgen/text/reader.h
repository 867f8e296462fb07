// What the parts of the IF reader share. read.c drives them: declarations first, then each rule and
// attack state with the annotations that stand before it. What has none is annotated by infer.c.
#pragma once

#include "hlpsl/outline.h"
#include "ifgen/text/fit.h"
#include "ifgen/text/syntax.h"

typedef struct IfReader {
  Unit *unit;
  IfProblem *problem;
  IfSyntax syntax;
  bool annotated;             // `compile` wrote the text
  Span start;                 // the initial state's name
  Map types;                  // identifier -> its type
  Map fresh;                  // the fresh variables of the rule being read
  Map originals;              // identifier -> the index of the `name` note that restores it
  Map arities;                // free function -> the number of its arguments
  Map produced;               // the predicates of the initial state and of right-hand sides
  VEC(IfGoal) inferred_goals; // for attack states without annotations
  Map goal_by_name;           // name -> index in those
} IfReader;

// A run of annotations.
typedef struct IfNotes {
  const IfItem *items;
  size_t count;
} IfNotes;

// read_terms.c. After an error these return a harmless value, so that reading goes on.
void if_reject(IfReader *reader, const char *code, Span span, const char *help, const char *format,
               ...) __attribute__((format(printf, 5, 6)));
void if_read_declaration(IfReader *reader, const IfItem *item);
Term if_read_type(IfReader *reader, const IfNode *node);
Symbol if_original_name(const IfReader *reader, Symbol identifier);
Term if_read_message(IfReader *reader, const IfNode *node);
IfPattern if_read_pattern(IfReader *reader, const IfNode *literals);

// read_notes.c. The last two return false when the annotations say nothing of the item.
void if_read_problem_notes(IfReader *reader);
void if_read_shown_notes(IfReader *reader);
IfFit if_read_fit_notes(IfReader *reader);
void if_read_goal_notes(IfReader *reader, IfNotes notes);
bool if_read_rule_notes(IfReader *reader, IfNotes notes, IfRule *rule);
bool if_read_attack_notes(IfReader *reader, IfNotes notes, IfAttackState *attack);

// infer.c
void if_infer_rule(const IfReader *reader, IfRule *rule);
void if_infer_attack(IfReader *reader, IfAttackState attack, const IfItem *item);
void if_infer_problem(IfReader *reader);

// theory.c: whether the checker has this equation or intruder rule built in.
bool if_theory_is_built_in(const IfReader *reader, const IfItem *item);

// outline.c
void if_outline(const IfSyntax *syntax, Outline *outline);
