// Terms, types, facts and conditions.
#include "ifgen/text/printer.h"

#include <string.h>

typedef void TermWriter(IfPrinter *printer, Term term);

static void write_call(IfPrinter *printer, const char *name, const TermNode *node,
                       TermWriter *write) {
  text_add(printer->out, name);
  // Terms share subterms, so their text can be far larger than they are.
  for (uint32_t i = 0; i < node->arity && printer->out->length <= MAX_FILE_BYTES; i++) {
    text_char(printer->out, i ? ',' : '(');
    write(printer, node->args[i]);
  }
  if (node->arity)
    text_char(printer->out, ')');
}

void if_write_term(IfPrinter *printer, Term term) {
  Terms *terms = printer->problem->unit->terms;
  const TermNode *node = term_node(terms, term);
  if (node->kind == TERM_ZERO)
    if_write_term(printer,
                  term_binary(terms, TERM_XOR, term_intruder(terms), term_intruder(terms)));
  else if (node->kind == TERM_FACT)
    write_call(printer, if_predicate_name(printer, term), node, if_write_term);
  else if (node->arity)
    write_call(printer, term_operator_name(node->kind), node, if_write_term);
  else
    text_add(printer->out, if_atom_name(printer, term));
}

void if_write_type(IfPrinter *printer, Term type) {
  const TermNode *node = term_node(printer->problem->unit->terms, type);
  if (node->arity)
    write_call(printer, node->kind == TERM_FACT ? node->name : term_operator_name(node->kind), node,
               if_write_type);
  else
    text_add(printer->out, if_type_name(printer, type));
}

static void write_literal(IfPrinter *printer, const char *open, Term term, const char *close,
                          const char **separator, const char *next) {
  text_add(printer->out, *separator);
  text_add(printer->out, open);
  if_write_term(printer, term);
  text_add(printer->out, close);
  *separator = next;
}

void if_write_facts(IfPrinter *printer, const TermVec *facts, const char **separator,
                    const char *next) {
  VEC_EACH (fact, *facts)
    write_literal(printer, "", *fact, "", separator, next);
}

void if_write_iknows(IfPrinter *printer, Term term, const char **separator, const char *next) {
  write_literal(printer, "iknows(", term, ")", separator, next);
}

void if_write_conditions(IfPrinter *printer, const IfConditions *conditions, const char **separator,
                         const char *next) {
  static const char *const openings[] = {[IF_EQUAL] = "equal(",
                                         [IF_UNEQUAL] = "not(equal(",
                                         [IF_AT_MOST] = "leq(",
                                         [IF_GREATER] = "not(leq("};
  VEC_EACH (condition, *conditions) {
    write_literal(printer, openings[condition->relation], condition->left, ",", separator, next);
    if_write_term(printer, condition->right);
    bool negated = condition->relation == IF_UNEQUAL || condition->relation == IF_GREATER;
    text_add(printer->out, negated ? "))" : ")");
  }
}

// CL-AtSe works through an attack state's sets from the last to the first, and must know a fact's
// variables by the time it tests that the fact is absent.
static bool absent_goes_first(const IfPrinter *printer, const IfPattern *pattern) {
  const Terms *terms = printer->problem->unit->terms;
  if (printer->in_attack_state && printer->flavour == IF_FLAVOUR_AVISPA)
    VEC_EACH (fact, pattern->facts)
      if (strcmp(term_node(terms, *fact)->name, "contains") == 0)
        return true;
  return false;
}

void if_write_pattern(IfPrinter *printer, const IfPattern *pattern, const char *first,
                      const char *between_facts, const char *before_condition) {
  const char *separator = first;
  bool absent_first = absent_goes_first(printer, pattern);
  if (absent_first)
    VEC_EACH (fact, pattern->absent)
      write_literal(printer, "not(", *fact, ")", &separator, between_facts);
  if_write_facts(printer, &pattern->facts, &separator, between_facts);
  VEC_EACH (message, pattern->receives)
    if_write_iknows(printer, message->term, &separator, between_facts);
  if (pattern->facts.count || pattern->receives.count)
    separator = before_condition;
  if (!absent_first)
    VEC_EACH (fact, pattern->absent)
      write_literal(printer, "not(", *fact, ")", &separator, before_condition);
  if_write_conditions(printer, &pattern->conditions, &separator, before_condition);
}
