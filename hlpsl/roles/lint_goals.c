// Goals and events that do not meet.
#include "hlpsl/roles/events.h"
#include "hlpsl/roles/lint.h"

typedef struct Linter {
  Spec *spec;
  Events events;
  const Role *role;
  Map reported; // identifiers that have drawn `event-without-goal`
} Linter;

static const char *event_shape(const Linter *linter, NodeKind kind, Symbol identifier) {
  Arena *arena = linter->spec->unit->arena;
  if (kind == NODE_SECRET)
    return arena_printf(arena, "secret(Value, %s, {A,B})", identifier);
  return arena_printf(arena, "%srequest(Self, Partner, %s, Value)",
                      kind == NODE_WREQUEST ? "w" : "", identifier);
}

// The kind of goal that the events of an identifier would serve, or GOAL_TEMPORAL for none.
static GoalKind goal_that_fits(const Linter *linter, Symbol identifier) {
  GoalKind kind = GOAL_SECRECY;
  while (kind < GOAL_TEMPORAL && !events_has_event(&linter->events, identifier, goal_event(kind)))
    kind++;
  return kind;
}

static void lint_goal(const Linter *linter, const Goal *goal) {
  Diagnostics *diagnostics = linter->spec->diagnostics;
  if (goal->kind == GOAL_TEMPORAL) {
    diagnose(diagnostics, SEVERITY_WARNING, "unsupported-feature", goal->span,
             "an LTL goal is not checked, so its verdict is `unknown`")
        ->help = "state it with `secrecy_of`, `authentication_on` or `weak_authentication_on`";
    return;
  }
  Symbol identifier = goal->subject->name;
  if (events_has_event(&linter->events, identifier, goal_event(goal->kind)))
    return;
  Diagnostic *idle =
      diagnose(diagnostics, SEVERITY_WARNING, "goal-without-event", goal->subject->span,
               "no transition puts `%s %s` to the test", goal_keyword(goal->kind), identifier);
  const char *shape = event_shape(linter, goal_event(goal->kind), identifier);
  GoalKind other = goal_that_fits(linter, identifier);
  if (other == GOAL_TEMPORAL || events_has_goal(&linter->events, identifier, other))
    diagnostic_help(diagnostics, idle, "add `%s` to a transition, or remove the goal", shape);
  else
    diagnostic_help(diagnostics, idle, "its events belong to `%s %s`: write that, or use `%s`",
                    goal_keyword(other), identifier, shape);
}

static void lint_unread(Linter *linter, const Node *event) {
  Symbol identifier = event_identifier(event)->name;
  if (map_has(&linter->reported, symbol_key(identifier)))
    return;
  map_put(linter->spec->unit->arena, &linter->reported, symbol_key(identifier), 1);
  Diagnostics *diagnostics = linter->spec->diagnostics;
  Diagnostic *unread = diagnose(diagnostics, SEVERITY_WARNING, "event-without-goal", event->span,
                                "no goal asks about this `%s` of `%s`, so it is not checked",
                                event->name, identifier);
  bool weak = event->kind == NODE_WREQUEST ||
              (event->kind == NODE_WITNESS && goal_that_fits(linter, identifier) == GOAL_WEAK);
  GoalKind kind = event->kind == NODE_SECRET ? GOAL_SECRECY
                  : weak                     ? GOAL_WEAK
                                             : GOAL_AUTHENTICATION;
  diagnostic_help(diagnostics, unread, "add `%s %s` to the goal section", goal_keyword(kind),
                  identifier);
}

static void lint_secret(const Linter *linter, const Node *event) {
  Spec *spec = linter->spec;
  if (event_is_void(event)) {
    Diagnostic *set = diagnose(spec->diagnostics, SEVERITY_WARNING, "set-as-message",
                               event->first->span, "a set is no message, so this claims nothing");
    set->help = "write one `secret` for each value, without the braces";
  }
  const Node *agents = node_child(event, 2);
  for (const Node *agent = agents->kind == NODE_SET ? agents->first : agents; agent;
       agent = agent->next)
    if (agent->kind == NODE_NAME && strcmp(agent->name, "i") == 0 && !roles_enough_warnings(spec))
      diagnose(spec->diagnostics, SEVERITY_WARNING, "secret-shared-with-intruder", agent->span,
               "the intruder may know this secret, so it can never be violated")
          ->help = "list only the agents who are meant to know it; `i` is the intruder";
}

static bool is_player(const Linter *linter, const Node *agent) {
  return agent->kind == NODE_NAME && agent->declaration == linter->role->player->declaration;
}

static void lint_agents(const Linter *linter, const Node *event) {
  Spec *spec = linter->spec;
  const Node *self = event->first, *partner = self->next;
  if (is_player(linter, self) || !is_player(linter, partner) || self->kind != NODE_NAME)
    return;
  Span both = span_join(self->span, partner->span);
  Diagnostic *swapped = diagnose(spec->diagnostics, SEVERITY_WARNING, "swapped-agents", both,
                                 "`%s` names its own agent first, and this role is played by `%s`",
                                 event->name, partner->name);
  swapped->fix = arena_printf(spec->unit->arena, "%s, %s", roles_quote(spec, partner->span),
                              roles_quote(spec, self->span));
  swapped->fix_span = both;
  diagnostic_help(spec->diagnostics, swapped, "write `%s(%s, ...)`", event->name, swapped->fix);
}

static void lint_request(const Linter *linter, const Node *event) {
  Spec *spec = linter->spec;
  const Node *identifier = event_identifier(event);
  if (identifier->kind != NODE_NAME || node_variable(identifier) ||
      events_has_event(&linter->events, identifier->name, NODE_WITNESS))
    return;
  Diagnostic *alone = diagnose(
      spec->diagnostics, SEVERITY_WARNING, "request-without-witness", event->span,
      "no role vouches for `%s`, so every `%s` of it is an attack", identifier->name, event->name);
  diagnostic_help(spec->diagnostics, alone,
                  "add `witness(%s, %s, %s, ...)` where the partner first sends the value",
                  roles_quote(spec, event->first->next->span),
                  roles_quote(spec, event->first->span), identifier->name);
}

static void lint_event(Linter *linter, const Node *event) {
  if (!events_is_read(&linter->events, event)) {
    lint_unread(linter, event);
    return;
  }
  if (event->kind == NODE_SECRET) {
    lint_secret(linter, event);
    return;
  }
  lint_agents(linter, event);
  if (event->kind != NODE_WITNESS)
    lint_request(linter, event);
}

void roles_lint_goals(Spec *spec) {
  Linter linter = {.spec = spec, .events = events_of(spec)};
  VEC_EACH (role, spec->roles) {
    linter.role = *role;
    VEC_EACH (transition, (*role)->transitions) {
      NODE_EACH (action, transition->actions)
        if (node_is_event(action) && !roles_enough_warnings(spec))
          lint_event(&linter, action);
    }
  }
  VEC_EACH (goal, spec->goals)
    if (!roles_enough_warnings(spec))
      lint_goal(&linter, goal);
  if (!spec->goals.count)
    diagnose(spec->diagnostics, SEVERITY_WARNING, "no-goal", spec->main->span,
             "the file states no goal, so there is nothing to check")
        ->help = "add a section such as `goal secrecy_of sec_na end goal` before this line";
}
