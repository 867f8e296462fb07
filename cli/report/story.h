// An attack as people read it, in the one form that every report format shows.
//
// A story is told from a trace that replay has confirmed. Steps that only keep books are left out.
// Values are named after the user's identifiers and numbered in order of appearance. All strings
// are plain text, which each format must escape.
#pragma once

#include "checker/ground/replay.h"

// One honest role instance: a lifeline of a chart.
typedef struct StoryActor {
  const char *agent; // "b"
  const char *role;  // "B"
  const char *cast;  // whom it takes for the other roles: "a as A, s as S"; may be empty
  uint32_t instance; // as in ReplayedStep
} StoryActor;

typedef enum StoryEventKind {
  STORY_SENT,      // from the actor to the intruder, who is the network
  STORY_FORWARDED, // to the actor: a whole message that was sent before
  STORY_FORGED,    // to the actor: put together by the intruder
  STORY_LEAKED,    // a value that the model gives away
} StoryEventKind;

#define NO_ACTOR SIZE_MAX

typedef struct StoryEvent {
  StoryEventKind kind;
  size_t actor;          // in `actors`, the honest end; NO_ACTOR for a leak that is no role's
  uint32_t number;       // in the source, or else its place in the story; 0 for a leak
  const char *from, *to; // "a", "i", or "i(a)" where the actor takes the intruder for a
  const char *arrow;     // "->", or the channel as the source writes it
  const char *message;
  const char *note;             // "forged", "forwarded", "replayed", "leaked", or NULL
  const Derivation *derivation; // how the intruder came by a message to the actor; else NULL
  uint32_t step;                // index in the trace, as in Derivation.step
  Span span;                    // of the message, or else of its rule
} StoryEvent;

typedef struct Story {
  const IfProblem *problem;
  VEC(StoryActor) actors; // in order of appearance
  VEC(StoryEvent) events;
  const char *roles;       // a sentence: who plays which role
  const char *inventions;  // a sentence that lists the intruder's own values, or NULL
  const char *conclusion;  // a sentence: what went wrong
  Derivations secrets;     // how the intruder derives what he must not know
  VEC(const char *) hints; // advice on the model
  Map names;               // from the trace's values to the ones shown
  Map formats;             // see cli/report/written.h
} Story;

const Story *story_tell(const IfProblem *problem, size_t goal, const Trace *trace,
                        const Replay *replay);

// A term of the trace or of a derivation, in the story's names and the source's notation.
const char *story_term(const Story *story, Term term);

// "b plays B with a as A"
const char *story_part(Arena *arena, const StoryActor *actor);

static inline bool story_is_received(const StoryEvent *event) {
  return event->kind == STORY_FORWARDED || event->kind == STORY_FORGED;
}
