// Which goals and events each goal identifier has.
#pragma once

#include "hlpsl/roles/tree.h"

typedef struct Events {
  Arena *arena;
  Map flags;         // symbol_key of an identifier -> the kinds of goal and event that name it
  uint64_t anywhere; // the kinds of event that have a variable as identifier, or stand in a guard
} Events;

Events events_of(const Spec *spec);

// An event whose identifier is a variable may belong to any goal.
bool events_has_event(const Events *events, Symbol identifier, NodeKind kind);
bool events_has_goal(const Events *events, Symbol identifier, GoalKind kind);

// Whether a goal or a guard can ever look at this event.
bool events_is_read(const Events *events, const Node *event);

// A set has no value that the intruder could learn, so its secrecy claims nothing.
bool event_is_void(const Node *event);

// The keyword of a goal, and the event that puts it to the test.
const char *goal_keyword(GoalKind kind);
NodeKind goal_event(GoalKind kind);
