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
  const char *expected = part_string(network, mismatch->expected);
  if (is_type_clash(network, mismatch))
    expected = SAY(network, "%s of type %s", expected, type_string(network, mismatch->expected));
  return SAY(network, "it expects %s where %s sends %s", expected, sender,
             part_string(network, mismatch->sent));
}

static const char *fact_clause(Network *network, const StuckStep *stuck) {
  Term pattern = network_rule(network, stuck->rule)->left.facts.items[stuck->obstacle.index];
  Term fact = match_apply(&network->matcher, stuck->obstacle.move.match, pattern);
  const TermNode *node = term_node(network->terms, fact);
  if (node->arity == 2 && strcmp(node->name, "contains") == 0)
    return SAY(network, "the set that it looks in never holds %s",
               part_string(network, node->args[0]));
  return SAY(network, "%s never holds", part_string(network, fact));
}

// A guard on a variable that is already set may be part of the pattern for the state fact.
static const char *state_clause(Network *network, const Mismatch *mismatch) {
  if (!mismatch->expected)
    return "its guard is false";
  const char *held = part_string(network, mismatch->sent);
  if (is_type_clash(network, mismatch))
    return SAY(network, "%s is declared as %s, but holds %s",
               term_node(network->terms, mismatch->expected)->name,
               type_string(network, mismatch->expected), held);
  return SAY(network, "its guard expects %s where the role holds %s",
             part_string(network, mismatch->expected), held);
}

const char *stuck_clause(Network *network, const StuckStep *stuck) {
  const IfConditions *conditions = &network_rule(network, stuck->rule)->left.conditions;
  switch (stuck->obstacle.kind) {
  case OBSTACLE_STATE:
    return state_clause(network, &stuck->mismatch);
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

// A list stands as the first field of another on one side only.
static bool is_regrouped(const Network *network, const Mismatch *mismatch) {
  if (!mismatch->path_length || mismatch->path[mismatch->path_length - 1] != 0)
    return false;
  Term parent = mismatch->message;
  for (size_t i = 0; i + 1 < mismatch->path_length; i++)
    parent = term_arg(network->terms, parent, mismatch->path[i]);
  return term_kind(network->terms, parent) == TERM_PAIR &&
         (term_kind(network->terms, mismatch->expected) == TERM_PAIR ||
          term_kind(network->terms, mismatch->sent) == TERM_PAIR);
}

static const char *help_for(Network *network, const StuckStep *stuck) {
  const Mismatch *mismatch = &stuck->mismatch;
  if (mismatch->expected && is_type_clash(network, mismatch)) {
    bool atomic = !term_node(network->terms, mismatch->sent)->arity;
    return SAY(network, "declare %s as %s, or give it a value of type %s",
               term_node(network->terms, mismatch->expected)->name,
               atomic ? type_string(network, mismatch->sent) : "message",
               type_string(network, mismatch->expected));
  }
  if (stuck->obstacle.kind != OBSTACLE_RECEIVE)
    return "correct this guard, or the step that should make it true";
  if (!stuck->nearest)
    return "add the step that sends this message, and a session in which both roles are honest";
  const IfRule *sender = network_rule(network, stuck->nearest->sender->move.rule);
  Span sent = message_span(sender, &sender->sends, stuck->nearest->send);
  return SAY(network, "make this message and the one sent at line %u agree%s",
             source_position(&network->problem->unit->source, sent.start).line,
             is_regrouped(network, mismatch)
                 ? "; a list in brackets or in a variable counts as one field"
                 : "");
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
