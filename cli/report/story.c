#include "cli/report/story.h"

#include "cli/report/names.h"
#include "cli/report/written.h"

#include <string.h>

typedef VEC(IfCast) Cast;

// What is known of an actor before the values have names.
typedef struct Player {
  Term agent;
  Cast cast;
} Player;

typedef struct Teller {
  const IfProblem *problem;
  Terms *terms;
  Arena *arena;
  Story *story;
  Namer namer;
  VEC(Player) players; // parallel to the story's actors
  Map deliveries;      // message that was sent -> 1 + how often it has arrived
  Map makers;          // fresh value -> 1 + the actor who made it
  const Assignment *values;
} Teller;

const char *story_term(const Story *story, Term term) {
  Terms *terms = story->problem->unit->terms;
  Term named = term_substitute(terms, as_written(terms, &story->formats, term), &story->names);
  // IF's prefix form is hard to read. AnB's is as exact, having two kinds of braces.
  Notation style = story->problem->style;
  return term_string(terms, named, style == NOTATION_IF ? NOTATION_ANB : style);
}

// NO_TERM where the step leaves a part of `pattern` open.
static Term value_of(const Teller *teller, Term pattern) {
  Term value = pattern ? assignment_apply(teller->terms, teller->values, pattern) : NO_TERM;
  return value && term_node(teller->terms, value)->ground ? value : NO_TERM;
}

static const char *show(Teller *teller, Term value) {
  namer_visit(&teller->namer, as_written(teller->terms, &teller->story->formats, value));
  teller->story->names = teller->namer.shown;
  return story_term(teller->story, value);
}

static const char *show_or(Teller *teller, Term pattern, const char *otherwise) {
  Term value = value_of(teller, pattern);
  return value ? show(teller, value) : otherwise;
}

// NO_TERM while the run does not know the partner: an unset variable holds a dummy.
static Term partner_in(const Teller *teller, const IfCast *part) {
  Term agent = value_of(teller, part->agent);
  const TermNode *node = agent ? term_node(teller->terms, agent) : NULL;
  bool unset = node && node->kind == TERM_CONSTANT && strncmp(node->name, "dummy", 5) == 0;
  return unset ? NO_TERM : agent;
}

static void update_cast(Teller *teller, Player *player, const IfRule *rule) {
  VEC_EACH (part, rule->cast) {
    Term agent = partner_in(teller, part);
    bool known = part->role == rule->role;
    VEC_EACH (earlier, player->cast)
      known |= earlier->role == part->role;
    if (agent && !known)
      VEC_PUSH(teller->arena, player->cast, (IfCast){part->role, agent});
  }
}

static bool changes_partners(const Teller *teller, const Player *player, const IfRule *rule) {
  VEC_EACH (part, rule->cast) {
    Term agent = partner_in(teller, part);
    VEC_EACH (known, player->cast)
      if (agent && known->role == part->role && known->agent != agent)
        return true;
  }
  return false;
}

// An instance that turns to other partners is a new actor.
static size_t find_actor(const Teller *teller, const IfRule *rule, uint32_t instance) {
  Term agent = value_of(teller, rule->actor);
  for (size_t index = teller->players.count; index--;) {
    const StoryActor *actor = &teller->story->actors.items[index];
    const Player *player = &teller->players.items[index];
    if (actor->instance == instance && (!agent || player->agent == agent) &&
        (!rule->role || strcmp(actor->role, rule->role) == 0))
      return changes_partners(teller, player, rule) ? NO_ACTOR : index;
  }
  return NO_ACTOR;
}

static size_t actor_of(Teller *teller, const IfRule *rule, uint32_t instance) {
  size_t index = find_actor(teller, rule, instance);
  if (index != NO_ACTOR)
    return index;
  const char *role = rule->role ? rule->role : rule->name;
  VEC_PUSH(teller->arena, teller->story->actors,
           (StoryActor){show_or(teller, rule->actor, role), role, "", instance});
  VEC_PUSH(teller->arena, teller->players, (Player){.agent = value_of(teller, rule->actor)});
  return teller->players.count - 1;
}

static const char *intruder_as(Teller *teller, Term peer) {
  Term agent = value_of(teller, peer);
  if (!agent || agent == term_intruder(teller->terms))
    return "i";
  return arena_printf(teller->arena, "i(%s)", show(teller, agent));
}

static StoryEvent event_for(Teller *teller, const IfRule *rule, const IfMessage *message,
                            size_t actor, uint32_t step) {
  Term payload = value_of(teller, message->payload);
  return (StoryEvent){.actor = actor,
                      .number = message->number,
                      .from = actor == NO_ACTOR ? "leak" : teller->story->actors.items[actor].agent,
                      .to = intruder_as(teller, message->peer),
                      .arrow = message->arrow ? message->arrow : "->",
                      .message = show(teller, payload ? payload : value_of(teller, message->term)),
                      .step = step,
                      .span = message->span.end ? message->span : rule->span};
}

static void tell_arrival(Teller *teller, StoryEvent event, const IfMessage *message) {
  Term term = normal_form(teller->terms, value_of(teller, message->term));
  uint64_t deliveries = map_get(&teller->deliveries, term);
  const char *intruder = event.to;
  event.to = event.from;
  event.from = intruder;
  event.kind = deliveries ? STORY_FORWARDED : STORY_FORGED;
  bool own_name = value_of(teller, message->peer) == term_intruder(teller->terms);
  if (deliveries) {
    event.note = deliveries > 1 ? "replayed" : "forwarded";
    map_put(teller->arena, &teller->deliveries, term, deliveries + 1);
  } else if (!own_name) {
    event.note = "forged";
  }
  VEC_PUSH(teller->arena, teller->story->events, event);
}

static void tell_departure(Teller *teller, StoryEvent event, const IfMessage *message) {
  if (message->transfer == IF_LEAK) {
    event.kind = STORY_LEAKED;
    event.note = "leaked";
    event.to = "i";
    event.number = 0;
  } else {
    Term term = normal_form(teller->terms, value_of(teller, message->term));
    map_put(teller->arena, &teller->deliveries, term, 1);
  }
  VEC_PUSH(teller->arena, teller->story->events, event);
}

static void tell_step(Teller *teller, const IfRule *rule, const ReplayedStep *replayed,
                      uint32_t step) {
  for (size_t i = 0; i < rule->left.receives.count; i++) {
    const IfMessage *message = &rule->left.receives.items[i];
    if (message->transfer != IF_NETWORK)
      continue;
    size_t actor = actor_of(teller, rule, replayed->instance);
    StoryEvent event = event_for(teller, rule, message, actor, step);
    event.derivation = replayed->receives.items[i];
    tell_arrival(teller, event, message);
  }
  VEC_EACH (message, rule->sends)
    if (message->transfer != IF_SILENT) {
      bool nobodys = message->transfer == IF_LEAK && !rule->role;
      size_t actor = nobodys ? NO_ACTOR : actor_of(teller, rule, replayed->instance);
      tell_departure(teller, event_for(teller, rule, message, actor, step), message);
    }
  size_t actor = find_actor(teller, rule, replayed->instance);
  if (!rule->role || actor >= teller->players.count)
    return;
  update_cast(teller, &teller->players.items[actor], rule);
  VEC_EACH (fresh, rule->fresh)
    map_put(teller->arena, &teller->makers, value_of(teller, *fresh), actor + 1);
}

// The source's numbers serve only if every message has one.
static void number_events(Story *story) {
  bool numbered = true;
  VEC_EACH (event, story->events)
    numbered &= event->number || event->kind == STORY_LEAKED;
  uint32_t place = 0;
  VEC_EACH (event, story->events)
    if (!numbered && event->kind != STORY_LEAKED)
      event->number = ++place;
}

static const char *list_joint(size_t index, size_t count) {
  return !index ? "" : index + 1 == count ? " and " : ", ";
}

const char *story_part(Arena *arena, const StoryActor *actor) {
  bool fixed = strcmp(actor->agent, actor->role) == 0;
  return arena_printf(arena, "%s %s%s%s%s", actor->agent, fixed ? "takes part" : "plays ",
                      fixed ? "" : actor->role, *actor->cast ? " with " : "", actor->cast);
}

static void tell_roles(Teller *teller) {
  Text sentence = {.arena = teller->arena};
  for (size_t i = 0; i < teller->players.count; i++) {
    StoryActor *actor = &teller->story->actors.items[i];
    const Cast *cast = &teller->players.items[i].cast;
    Text partners = {.arena = teller->arena};
    for (size_t j = 0; j < cast->count; j++)
      text_printf(&partners, "%s%s as %s", list_joint(j, cast->count),
                  show(teller, cast->items[j].agent), cast->items[j].role);
    actor->cast = text_string(&partners);
    text_printf(&sentence, "%s%s", i ? "; " : "", story_part(teller->arena, actor));
  }
  text_add(&sentence, teller->players.count ? "." : "No message is needed.");
  teller->story->roles = text_string(&sentence);
}

static void tell_inventions(Teller *teller) {
  const TermVec *inventions = &teller->namer.inventions;
  Text sentence = {.arena = teller->arena};
  text_add(&sentence, "The intruder makes up ");
  for (size_t i = 0; i < inventions->count; i++)
    text_printf(&sentence, "%s%s", list_joint(i, inventions->count),
                term_node(teller->terms, inventions->items[i])->name);
  text_char(&sentence, '.');
  teller->story->inventions = inventions->count ? text_string(&sentence) : NULL;
}

static void tell_origin(Teller *teller, Text *sentence, size_t maker) {
  const Cast *cast = &teller->players.items[maker].cast;
  text_printf(sentence, "a secret that %s made", teller->story->actors.items[maker].agent);
  for (size_t i = 0; i < cast->count; i++)
    text_printf(sentence, "%s%s", i ? list_joint(i, cast->count) : " in a run with ",
                show(teller, cast->items[i].agent));
}

static const char *tell_disclosure(Teller *teller, const IfAttackState *attack, const char *value) {
  const char *victim = show_or(teller, attack->victim, NULL);
  const char *partner = show_or(teller, attack->partner, NULL);
  Text sentence = {.arena = teller->arena};
  text_add(&sentence, attack->violation == IF_VIOLATES_FORWARD_SECRECY
                          ? "With long-term keys that leak after the run, the intruder learns "
                          : "The intruder learns ");
  Term secret = value_of(teller, attack->value);
  size_t maker = secret ? map_get(&teller->makers, secret) : 0;
  text_printf(&sentence, "%s, ", value);
  if (victim && partner)
    text_printf(&sentence, "which %s means to share with %s", victim, partner);
  else if (victim)
    text_printf(&sentence, "which %s takes to be secret", victim);
  else if (maker && maker <= teller->players.count)
    tell_origin(teller, &sentence, maker - 1);
  else
    text_add(&sentence, "which should be secret");
  text_char(&sentence, '.');
  return text_string(&sentence);
}

static const char *tell_conclusion(Teller *teller, const IfAttackState *attack) {
  Arena *arena = teller->arena;
  const char *value = show_or(teller, attack->value, "a value");
  Term shown = value_of(teller, attack->value);
  if (shown && term_kind(teller->terms,
                         as_written(teller->terms, &teller->story->formats, shown)) == TERM_PAIR)
    value = arena_printf(arena, "(%s)", value);
  if (attack->violation == IF_VIOLATES_SECRECY || attack->violation == IF_VIOLATES_FORWARD_SECRECY)
    return tell_disclosure(teller, attack, value);
  const char *victim = show_or(teller, attack->victim, "an agent");
  const char *partner = show_or(teller, attack->partner, "its partner");
  switch (attack->violation) {
  case IF_VIOLATES_AGREEMENT:
    return arena_printf(arena, "%s accepts %s as coming from %s, but %s never meant it for %s.",
                        victim, value, partner, partner, victim);
  case IF_VIOLATES_FRESHNESS:
    return arena_printf(arena, "%s accepts %s from %s twice: the second time it is a replay.",
                        victim, value, partner);
  case IF_VIOLATES_CORRESPONDENCE:
    return arena_printf(arena, "%s finishes more runs with %s than %s has begun with %s.", victim,
                        partner, partner, victim);
  case IF_VIOLATES_GUESSING:
    return arena_printf(arena, "The intruder can test his guesses of %s off line.", value);
  case IF_VIOLATES_AWARENESS:
    return arena_printf(arena, "%s believes that %s knows %s, but %s never knew it.", victim,
                        partner, value, partner);
  default:
    return arena_printf(arena, "The run reaches the attack state %s.", attack->name);
  }
}

static void tell_hints(Teller *teller) {
  VEC_EACH (hint, teller->problem->trust_hints) {
    bool played = false;
    VEC_EACH (player, teller->players)
      VEC_EACH (part, player->cast)
        played |= part->role == hint->role && part->agent == term_intruder(teller->terms);
    if (played)
      VEC_PUSH(teller->arena, teller->story->hints, hint->advice);
  }
}

const Story *story_tell(const IfProblem *problem, size_t goal, const Trace *trace,
                        const Replay *replay) {
  Arena *arena = problem->unit->arena;
  Story *story = ARENA_NEW(arena, Story);
  *story =
      (Story){.problem = problem, .secrets = replay->secrets, .formats = find_formats(problem)};
  Teller teller = {problem, problem->unit->terms, arena, story,
                   .namer = namer_start(problem, trace)};
  for (uint32_t i = 0; i < trace->steps.count; i++) {
    const TraceStep *step = &trace->steps.items[i];
    teller.values = &step->assignment;
    tell_step(&teller, &problem->rules.items[step->rule], &replay->steps.items[i], i);
  }
  number_events(story);
  tell_roles(&teller);
  teller.values = &trace->final;
  story->conclusion =
      tell_conclusion(&teller, &problem->goals.items[goal].attacks.items[trace->attack]);
  tell_inventions(&teller);
  tell_hints(&teller);
  namer_finish(&teller.namer, trace);
  story->names = teller.namer.shown;
  return story;
}
