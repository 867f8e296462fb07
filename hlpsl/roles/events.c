#include "hlpsl/roles/events.h"

enum { EVENT_KINDS = NODE_WREQUEST - NODE_SECRET + 1, IN_GUARD_SHIFT = 2 * EVENT_KINDS };

static uint64_t event_flag(NodeKind kind) {
  return (uint64_t)1 << (kind - NODE_SECRET);
}

static uint64_t goal_flag(GoalKind kind) {
  return (uint64_t)1 << (EVENT_KINDS + kind);
}

static uint64_t flags_of(const Events *events, Symbol identifier) {
  return map_get(&events->flags, symbol_key(identifier));
}

static void add_flag(Events *events, Symbol identifier, uint64_t flag) {
  map_put(events->arena, &events->flags, symbol_key(identifier),
          flags_of(events, identifier) | flag);
}

static bool has_fixed_identifier(const Node *event) {
  const Node *identifier = event_identifier(event);
  return !identifier->first && identifier->name && !node_variable(identifier);
}

static void note_event(Node *node, void *context) {
  Events *events = context;
  if (!node_is_event(node))
    return;
  if (has_fixed_identifier(node))
    add_flag(events, event_identifier(node)->name, event_flag(node->kind));
  else
    events->anywhere |= event_flag(node->kind);
}

static void note_test(Node *node, void *events) {
  if (node_is_event(node))
    ((Events *)events)->anywhere |= event_flag(node->kind) << IN_GUARD_SHIFT;
}

Events events_of(const Spec *spec) {
  Events events = {.arena = spec->unit->arena};
  VEC_EACH (goal, spec->goals)
    if (goal->kind != GOAL_TEMPORAL)
      add_flag(&events, goal->subject->name, goal_flag(goal->kind));
  VEC_EACH (role, spec->roles) {
    VEC_EACH (statement, (*role)->init)
      note_event(*statement, &events);
    VEC_EACH (transition, (*role)->transitions) {
      node_walk(transition->guard, note_test, &events);
      NODE_EACH (action, transition->actions)
        note_event(action, &events);
    }
  }
  return events;
}

bool events_has_event(const Events *events, Symbol identifier, NodeKind kind) {
  return (flags_of(events, identifier) | events->anywhere) & event_flag(kind);
}

bool events_has_goal(const Events *events, Symbol identifier, GoalKind kind) {
  return flags_of(events, identifier) & goal_flag(kind);
}

bool events_is_read(const Events *events, const Node *event) {
  if (!has_fixed_identifier(event) || events->anywhere & event_flag(event->kind) << IN_GUARD_SHIFT)
    return true;
  for (GoalKind kind = GOAL_SECRECY; kind < GOAL_TEMPORAL; kind++) {
    bool concerns =
        event->kind == goal_event(kind) || (event->kind == NODE_WITNESS && kind != GOAL_SECRECY);
    if (concerns && events_has_goal(events, event_identifier(event)->name, kind))
      return true;
  }
  return false;
}

bool event_is_void(const Node *event) {
  return event->kind == NODE_SECRET && event->first->kind == NODE_SET;
}

const char *goal_keyword(GoalKind kind) {
  static const char *const keywords[] = {"secrecy_of", "authentication_on",
                                         "weak_authentication_on", "[]"};
  return keywords[kind];
}

NodeKind goal_event(GoalKind kind) {
  return kind == GOAL_SECRECY ? NODE_SECRET : kind == GOAL_WEAK ? NODE_WREQUEST : NODE_REQUEST;
}
