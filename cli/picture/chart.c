#include "cli/picture/chart.h"

#include "checker/ground/honest.h"
#include "cli/report/names.h"
#include "cli/report/written.h"

#include <assert.h>

static const char *titled(const IfProblem *problem, const char *subject) {
  bool named = problem->protocol && *problem->protocol;
  return arena_printf(problem->unit->arena, "%s: %s",
                      named ? problem->protocol : problem->unit->source.name, subject);
}

static const char *heading_of(Arena *arena, size_t number, const char *from, const char *arrow,
                              const char *to, const char *note) {
  Text heading = {.arena = arena};
  if (number)
    text_printf(&heading, "%zu. ", number);
  text_printf(&heading, "%s %s %s", from, arrow ? arrow : "->", to);
  if (note)
    text_printf(&heading, " (%s)", note);
  return text_string(&heading);
}

uint32_t chart_place(const IfProblem *problem, const StoryEvent *event) {
  return problem->narration.count ? event->number : event->span.start;
}

// Every arrow of an attack starts or ends at the intruder, so he stands in the middle.
Chart chart_of_attack(const Report *report, const GoalReport *goal) {
  Arena *arena = report->unit->arena;
  const Story *story = goal->story;
  Chart chart = {
      .title = titled(&report->problem, arena_printf(arena, "attack on %s", goal->goal->name)),
      .conclusion = story->conclusion};
  size_t middle = (story->actors.count + 1) / 2;
  for (size_t lane = 0; lane <= story->actors.count; lane++) {
    if (lane == middle) {
      VEC_PUSH(arena, chart.lanes, (ChartLane){"i", "the intruder", true});
      continue;
    }
    const StoryActor *actor = &story->actors.items[lane - (lane > middle)];
    const char *name = arena_printf(arena, "%s as %s", actor->agent, actor->role);
    const char *detail = *actor->cast ? arena_printf(arena, "with %s", actor->cast) : "";
    VEC_PUSH(arena, chart.lanes, (ChartLane){name, detail, false});
  }
  VEC_EACH (event, story->events) {
    size_t honest = event->actor == NO_ACTOR ? middle : event->actor + (event->actor >= middle);
    bool received = story_is_received(event);
    VEC_PUSH(arena, chart.arrows,
             (ChartArrow){.from = received ? middle : honest,
                          .to = received ? honest : middle,
                          .kind = event->kind,
                          .heading = heading_of(arena, event->number, event->from, event->arrow,
                                                event->to, event->note),
                          .message = event->message});
  }
  if (story->inventions)
    VEC_PUSH(arena, chart.captions, story->inventions);
  return chart;
}

typedef struct Sketch {
  Unit *unit;
  const IfProblem *problem;
  Chart chart;
  Map lanes; // symbol_key of a lane's two strings -> 1 + its index
  Map formats;
  Namer namer;
} Sketch;

static size_t lane_for(Sketch *sketch, const char *name, const char *detail) {
  Arena *arena = sketch->unit->arena;
  uint64_t key =
      symbol_key(symbol_of(sketch->unit->symbols, arena_printf(arena, "%s\n%s", name, detail)));
  if (!map_has(&sketch->lanes, key)) {
    VEC_PUSH(arena, sketch->chart.lanes, (ChartLane){name, detail, false});
    map_put(arena, &sketch->lanes, key, sketch->chart.lanes.count);
  }
  return (size_t)map_get(&sketch->lanes, key) - 1;
}

static void add_arrow(Sketch *sketch, ChartArrow arrow, const char *channel) {
  Chart *chart = &sketch->chart;
  assert(chart->lanes.items);
  arrow.heading =
      heading_of(sketch->unit->arena, chart->arrows.count + 1, chart->lanes.items[arrow.from].name,
                 channel, chart->lanes.items[arrow.to].name, NULL);
  VEC_PUSH(sketch->unit->arena, chart->arrows, arrow);
}

static void sketch_narration(Sketch *sketch) {
  VEC_EACH (step, sketch->problem->narration) {
    ChartArrow arrow = {.from = lane_for(sketch, step->from, "")};
    arrow.to = lane_for(sketch, step->to, "");
    arrow.message = term_string(sketch->unit->terms, step->message, sketch->problem->style);
    arrow.sent_at = arrow.received_at = (uint32_t)sketch->chart.arrows.count + 1;
    add_arrow(sketch, arrow, step->arrow);
  }
}

static const IfRule *rule_of(const Sketch *sketch, const TraceStep *step) {
  return &sketch->problem->rules.items[step->rule];
}

static const char *value_in(Sketch *sketch, const TraceStep *step, Term pattern) {
  Terms *terms = sketch->unit->terms;
  Term value =
      as_written(terms, &sketch->formats, assignment_apply(terms, &step->assignment, pattern));
  namer_visit(&sketch->namer, value);
  return term_string(terms, term_substitute(terms, value, &sketch->namer.shown),
                     sketch->problem->style);
}

static size_t lane_of_step(Sketch *sketch, const TraceStep *step) {
  const IfRule *rule = rule_of(sketch, step);
  const char *role = rule->role ? rule->role : rule->name;
  if (!rule->actor)
    return lane_for(sketch, role, "");
  return lane_for(sketch, value_in(sketch, step, rule->actor),
                  arena_printf(sketch->unit->arena, "as %s", role));
}

static uint32_t place_of(const IfRule *rule, const IfMessage *message) {
  return (message->span.end ? message->span : rule->span).start;
}

// `receiver` is NULL for a message that nobody takes.
static void add_transfer(Sketch *sketch, const TraceStep *sender, size_t send,
                         const TraceStep *receiver, size_t receive) {
  const IfMessage *message = &rule_of(sketch, sender)->sends.items[send];
  if (message->transfer != IF_NETWORK)
    return;
  ChartArrow arrow = {.from = lane_of_step(sketch, sender),
                      .sent_at = place_of(rule_of(sketch, sender), message)};
  arrow.to = receiver ? lane_of_step(sketch, receiver) : lane_for(sketch, "nobody", "");
  arrow.message = value_in(sketch, sender, message->payload ? message->payload : message->term);
  if (receiver) {
    const IfRule *rule = rule_of(sketch, receiver);
    arrow.received_at = place_of(rule, &rule->left.receives.items[receive]);
  }
  add_arrow(sketch, arrow, message->arrow);
}

static uint64_t send_key(size_t step, size_t send) {
  return (uint64_t)(step + 1) << 32 | send;
}

static void sketch_honest_run(Sketch *sketch) {
  HonestRun run = honest_run(sketch->problem);
  const TraceStep *steps = run.trace.steps.items;
  sketch->namer = namer_start(sketch->problem, &run.trace);
  sketch->formats = find_formats(sketch->problem);
  Map delivered = {0};
  VEC_EACH (delivery, run.deliveries) {
    add_transfer(sketch, &steps[delivery->from_step], delivery->send, &steps[delivery->to_step],
                 delivery->receive);
    map_put(sketch->unit->arena, &delivered, send_key(delivery->from_step, delivery->send), 1);
  }
  for (size_t step = 0; step < run.trace.steps.count; step++)
    for (size_t send = 0; send < rule_of(sketch, &steps[step])->sends.count; send++)
      if (!map_has(&delivered, send_key(step, send)))
        add_transfer(sketch, &steps[step], send, NULL, 0);
}

Chart chart_of_intended_run(const IfProblem *problem) {
  Sketch sketch = {problem->unit, problem, .chart.title = titled(problem, "the intended run")};
  if (problem->narration.count)
    sketch_narration(&sketch);
  else
    sketch_honest_run(&sketch);
  return sketch.chart;
}
