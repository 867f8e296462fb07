#include "ifgen/text/printer.h"

#define NEXT_FACT ".\n  "
#define NEXT_CONDITION " &\n  "

// A rule may have too many variables for term_variables, which searches its list for each.
typedef struct Parameters {
  const Terms *terms;
  Arena scratch;
  Map seen;
  TermVec list;
} Parameters;

static void add_term(Parameters *parameters, Term term) {
  const TermNode *node = term_node(parameters->terms, term);
  if (node->ground || map_has(&parameters->seen, term))
    return;
  map_put(&parameters->scratch, &parameters->seen, term, 1);
  if (node->kind == TERM_VARIABLE)
    VEC_PUSH(&parameters->scratch, parameters->list, term);
  for (uint32_t i = 0; i < node->arity; i++)
    add_term(parameters, node->args[i]);
}

static void add_pattern(Parameters *parameters, const IfPattern *pattern) {
  VEC_EACH (fact, pattern->facts)
    add_term(parameters, *fact);
  VEC_EACH (message, pattern->receives)
    add_term(parameters, message->term);
  VEC_EACH (fact, pattern->absent)
    add_term(parameters, *fact);
  VEC_EACH (condition, pattern->conditions) {
    add_term(parameters, condition->left);
    add_term(parameters, condition->right);
  }
}

static void write_list(IfPrinter *printer, const char *open, const TermVec *terms,
                       const char *close) {
  const char *separator = open;
  if_write_facts(printer, terms, &separator, ",");
  if (terms->count)
    text_add(printer->out, close);
}

static void write_parameters(IfPrinter *printer, const IfPattern *pattern, const TermVec *fresh) {
  Terms *terms = printer->problem->unit->terms;
  Parameters parameters = {.terms = terms};
  add_pattern(&parameters, pattern);
  VEC_EACH (variable, *fresh)
    add_term(&parameters, *variable);
  if (!parameters.list.count) // CL-AtSe takes no empty list
    add_term(&parameters, if_session_variable(terms));
  write_list(printer, " (", &parameters.list, ")");
  arena_free(&parameters.scratch);
}

static void write_head(IfPrinter *printer, const char *keyword, Symbol name,
                       const IfPattern *pattern, const TermVec *fresh) {
  text_printf(printer->out, "%s %s", keyword, name);
  if (printer->flavour == IF_FLAVOUR_AVISPA)
    write_parameters(printer, pattern, fresh);
  text_add(printer->out, " :=");
  if_write_pattern(printer, pattern, "\n  ", NEXT_FACT, NEXT_CONDITION);
  text_char(printer->out, '\n');
}

static void write_initial_state(IfPrinter *printer) {
  const IfInitialState *initial = &printer->problem->initial;
  text_add(printer->out, "\nsection inits:\n\ninitial_state init1 :=");
  const char *separator = "\n  ";
  VEC_EACH (known, initial->knowledge)
    if_write_iknows(printer, *known, &separator, NEXT_FACT);
  if_write_facts(printer, &initial->facts, &separator, NEXT_FACT);
  if (initial->knowledge.count || initial->facts.count)
    separator = NEXT_CONDITION;
  if_write_conditions(printer, &initial->conditions, &separator, NEXT_CONDITION);
  text_char(printer->out, '\n');
}

static void write_rule(IfPrinter *printer, const IfRule *rule) {
  if (!printer->problem->typed)
    VEC_EACH (variable, rule->always_typed)
      map_put(printer->arena, &printer->typed_here, *variable, 1);
  text_char(printer->out, '\n');
  if_write_rule_notes(printer, rule);
  write_head(printer, "step", if_item_name(printer, &rule->name, NULL), &rule->left, &rule->fresh);
  write_list(printer, "=[exists ", &rule->fresh, "]");
  text_add(printer->out, "=>");
  const char *separator = "\n  ";
  if_write_facts(printer, &rule->produces, &separator, NEXT_FACT);
  VEC_EACH (message, rule->sends)
    if_write_iknows(printer, message->term, &separator, NEXT_FACT);
  text_char(printer->out, '\n');
  printer->typed_here = (Map){0};
}

static void write_goal(IfPrinter *printer, const IfGoal *goal, size_t *written) {
  text_char(printer->out, '\n');
  if_write_goal_notes(printer, goal);
  VEC_EACH (attack, goal->attacks) {
    if_write_attack_notes(printer, attack);
    printer->in_attack_state = true;
    Symbol wanted = printer->fit.attack_names.items[(*written)++];
    write_head(printer, "attack_state", if_item_name(printer, &attack->name, wanted),
               &attack->pattern, &(TermVec){0});
    printer->in_attack_state = false;
  }
}

static void write_body(IfPrinter *printer) {
  write_initial_state(printer);
  text_add(printer->out, "\nsection rules:\n");
  VEC_EACH (rule, printer->problem->rules)
    write_rule(printer, rule);
  text_add(printer->out, "\nsection attack_states:\n");
  size_t attack_states = 0;
  VEC_EACH (goal, printer->problem->goals)
    write_goal(printer, goal, &attack_states);
}

static void learn_names(IfPrinter *printer) {
  if_write_problem_notes(printer);
  write_body(printer);
  if_write_fit_notes(printer);
  if_write_declarations(printer);
  if_assign_names(printer);
}

static void write_all(IfPrinter *printer) {
  text_add(printer->out,
           "% Written by hlpsl. The comments that start with an at sign are for `hlpsl check`.\n");
  if_write_problem_notes(printer);
  if_write_declarations(printer);
  if_write_name_notes(printer);
  if_write_fit_notes(printer);
  write_body(printer);
}

bool if_print(Text *out, const IfProblem *problem, IfFlavour flavour) {
  IfFit fit = {0};
  IfProblem fitted = if_fit(problem, flavour, &fit);
  Arena scratch = {0};
  Text draft = {.arena = &scratch}, text = {.arena = &scratch};
  IfPrinter printer = {
      .problem = &fitted, .fit = fit, .flavour = flavour, .arena = &scratch, .out = &draft};
  learn_names(&printer);
  printer.out = &text;
  if (draft.length <= MAX_FILE_BYTES)
    write_all(&printer);
  bool fits = draft.length <= MAX_FILE_BYTES && text.length <= MAX_FILE_BYTES;
  if (fits) {
    text_bytes(out, text.bytes, text.length);
    if_warn_of_peers(problem, flavour);
  } else {
    diagnose(problem->unit->diagnostics, SEVERITY_ERROR, "limit",
             source_line(&problem->unit->source, 1),
             "the IF text would be larger than 16 MiB, which is the limit for a file")
        ->help = "give the source itself to `hlpsl check`, or compile fewer sessions";
  }
  arena_free(&scratch);
  return fits;
}
