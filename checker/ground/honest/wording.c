// The warnings about stuck steps.
#include "checker/ground/excerpt.h"
#include "checker/ground/guard.h"
#include "checker/ground/honest/stuck.h"

#include <string.h>

#define SAY(network, ...) arena_printf((network)->terms->arena, __VA_ARGS__)

const char *step_name(const Network *network, uint32_t rule) {
  const IfRule *step = network_rule(network, rule);
  const char *label = step->label ? step->label : step->name;
  return step->role ? SAY(network, "%s of %s", label, step->role) : label;
}

static const char *type_string(Network *network, Term term) {
  return term_excerpt(network->terms, term_node(network->terms, term)->type,
                      network->problem->style);
}

static bool is_type_clash(const Network *network, const Mismatch *mismatch) {
  return term_kind(network->terms, mismatch->expected) == TERM_VARIABLE;
}

static const char *receive_clause(Network *network, const StuckStep *stuck) {
  const Mismatch *mismatch = &stuck->mismatch;
  if (!stuck->nearest)
    return "no other role sends it a message";
  const char *sender = step_name(network, stuck->nearest->sender->move.rule);
  if (!mismatch->expected)
    return SAY(network, "what %s sends does not match what it expects", sender);
  const char *expected = pattern_string(network, mismatch->expected);
  if (is_type_clash(network, mismatch))
    expected = SAY(network, "%s of type %s", expected, type_string(network, mismatch->expected));
  return SAY(network, "it expects %s where %s sends %s", expected, sender,
             pattern_string(network, mismatch->sent));
}

static const char *fact_clause(Network *network, const StuckStep *stuck) {
  Term pattern = network_rule(network, stuck->rule)->left.facts.items[stuck->obstacle.index];
  Term fact = match_apply(&network->matcher, stuck->obstacle.move.match, pattern);
  const TermNode *node = term_node(network->terms, fact);
  if (node->arity == 2 && strcmp(node->name, "contains") == 0)
    return SAY(network, "the set that it looks in never holds %s",
               pattern_string(network, node->args[0]));
  return SAY(network, "%s never holds", pattern_string(network, fact));
}

const char *stuck_clause(Network *network, const StuckStep *stuck) {
  const IfConditions *conditions = &network_rule(network, stuck->rule)->left.conditions;
  switch (stuck->obstacle.kind) {
  case OBSTACLE_FACT:
    return fact_clause(network, stuck);
  case OBSTACLE_CONDITION:
    return SAY(network, "it tests %s, which is false",
               condition_string(&network->matcher, stuck->obstacle.move.match,
                                &conditions->items[stuck->obstacle.index],
                                network->problem->style));
  default:
    return receive_clause(network, stuck);
  }
}

static Span message_span(const IfRule *rule, const IfMessages *messages, size_t index) {
  bool located = index < messages->count && messages->items[index].span.end;
  return located ? messages->items[index].span : rule->span;
}

static const char *help_for(Network *network, const StuckStep *stuck) {
  if (stuck->obstacle.kind != OBSTACLE_RECEIVE)
    return "correct this guard, or the step that should make it true";
  if (!stuck->nearest)
    return "add the step that sends this message, and a session in which both roles are honest";
  const Mismatch *mismatch = &stuck->mismatch;
  const IfRule *sender = network_rule(network, stuck->nearest->sender->move.rule);
  Span sent = message_span(sender, &sender->sends, stuck->nearest->send);
  uint32_t line = source_position(&network->problem->unit->source, sent.start).line;
  if (mismatch->expected && is_type_clash(network, mismatch)) {
    const char *variable = term_node(network->terms, mismatch->expected)->name;
    bool atomic = !term_node(network->terms, mismatch->sent)->arity;
    return SAY(network, "declare %s as %s, or change what line %u sends", variable,
               atomic ? type_string(network, mismatch->sent) : "message", line);
  }
  return SAY(network, "make this message and the one sent at line %u agree", line);
}

void warn_of_stuck_steps(Network *network, const StuckSteps *stuck) {
  VEC_EACH (step, *stuck) {
    if (!step->is_cause)
      continue;
    const IfRule *rule = network_rule(network, step->rule);
    bool receives = step->obstacle.kind == OBSTACLE_RECEIVE;
    Span span =
        receives ? message_span(rule, &rule->left.receives, step->obstacle.index) : rule->span;
    Diagnostic *warning =
        diagnose(network->problem->unit->diagnostics, SEVERITY_WARNING, "stuck-step", span,
                 "%s cannot fire in a run without an attacker: %s", step_name(network, step->rule),
                 stuck_clause(network, step));
    warning->help = help_for(network, step);
    if (step->nearest)
      warning->detail = mismatch_detail(network, &step->mismatch);
  }
}
