#include "cli/report/text.h"

#include "base/utf8.h"

#include <string.h>

enum { INDENT = 2 };

static Style verdict_style(Verdict verdict) {
  return verdict == VERDICT_SAFE    ? STYLE_GOOD
         : verdict > VERDICT_ATTACK ? STYLE_DOUBTFUL
                                    : STYLE_BAD;
}

typedef struct Columns {
  int run, number, from, arrow, to;
} Columns;

static void widen(int *width, const char *string) {
  int length = (int)utf8_length(string);
  if (length > *width)
    *width = length;
}

static bool agents_tell_runs_apart(const Story *story) {
  VEC_EACH (actor, story->actors)
    for (const StoryActor *earlier = story->actors.items; earlier < actor; earlier++)
      if (strcmp(earlier->agent, actor->agent) == 0)
        return false;
  return true;
}

static const char *run_label(Arena *arena, size_t actor) {
  return actor == NO_ACTOR ? "" : arena_printf(arena, "run %zu  ", actor + 1);
}

static const char *number_label(Arena *arena, const StoryEvent *event) {
  return event->number ? arena_printf(arena, "%u.", event->number) : "";
}

static void write_event(Page page, const StoryEvent *event, Columns columns) {
  Arena *arena = page.text->arena;
  page_add(page, STYLE_FAINT, "%*s%-*s", INDENT, "", columns.run,
           columns.run ? run_label(arena, event->actor) : "");
  page_add(page, STYLE_PLAIN, "%*s %*s %s %-*s : ", columns.number, number_label(arena, event),
           columns.from, event->from, event->arrow,
           columns.to + columns.arrow - (int)strlen(event->arrow), event->to);
  page_add(page, event->kind == STORY_FORGED ? STYLE_BAD : STYLE_PLAIN, "%s", event->message);
  if (event->note)
    page_add(page, STYLE_FAINT, "   (%s)", event->note);
  page_break(page);
}

static void write_roles(Page page, const Story *story, bool numbered) {
  Arena *arena = page.text->arena;
  if (!numbered && story->actors.count <= 2) {
    page_paragraph(page, STYLE_PLAIN, INDENT, story->roles);
    return;
  }
  for (size_t i = 0; i < story->actors.count; i++)
    page_line(page, STYLE_PLAIN, "%*s%s%s.", INDENT, "",
              numbered ? arena_printf(arena, "In run %zu, ", i + 1) : "",
              story_part(arena, &story->actors.items[i]));
}

static void write_messages(Page page, const Story *story) {
  Arena *arena = page.text->arena;
  bool numbered = !agents_tell_runs_apart(story);
  Columns columns = {0};
  VEC_EACH (event, story->events) {
    widen(&columns.run, numbered ? run_label(arena, event->actor) : "");
    widen(&columns.number, number_label(arena, event));
    widen(&columns.from, event->from);
    widen(&columns.arrow, event->arrow);
    widen(&columns.to, event->to);
  }
  write_roles(page, story, numbered);
  if (story->inventions)
    page_paragraph(page, STYLE_PLAIN, INDENT, story->inventions);
  page_break(page);
  VEC_EACH (event, story->events)
    write_event(page, event, columns);
  if (story->events.count)
    page_break(page);
}

static void write_ending(Page page, const Story *story) {
  page_paragraph(page, STYLE_STRONG, INDENT, story->conclusion);
  VEC_EACH (hint, story->hints)
    page_paragraph(page, STYLE_HINT, INDENT, arena_printf(page.text->arena, "hint: %s", *hint));
}

void text_story(Page page, const Story *story) {
  write_messages(page, story);
  write_ending(page, story);
}

static bool same_messages(const Story *one, const Story *other) {
  if (one->events.count != other->events.count || strcmp(one->roles, other->roles) != 0)
    return false;
  for (size_t i = 0; i < one->events.count; i++) {
    const StoryEvent *a = &one->events.items[i], *b = &other->events.items[i];
    if (a->actor != b->actor || strcmp(a->from, b->from) != 0 || strcmp(a->to, b->to) != 0 ||
        strcmp(a->message, b->message) != 0)
      return false;
  }
  return one->events.count > 0;
}

static void write_attack(Page page, const Report *report, const GoalReport *goal) {
  page_break(page);
  page_add(page, STYLE_BAD, "Attack on %s", goal->goal->name);
  if (goal->sessions != report->problem.sessions)
    page_add(page, STYLE_PLAIN, " (%u session%s)", goal->sessions, goal->sessions == 1 ? "" : "s");
  page_break(page);
  const GoalReport *earlier = report->goals.items;
  while (earlier < goal && !(earlier->story && same_messages(earlier->story, goal->story)))
    earlier++;
  if (earlier < goal)
    page_line(page, STYLE_PLAIN, "%*sThe same messages as in the attack on %s.", INDENT, "",
              earlier->goal->name);
  else
    write_messages(page, goal->story);
  write_ending(page, goal->story);
}

// Neighbours with one explanation share it.
static void write_goals(Page page, const Report *report) {
  enum { VERDICT_WIDTH = 9 };
  VEC_EACH (goal, report->goals) {
    page_add(page, verdict_style(goal->verdict), "%*s%-*s", INDENT, "", VERDICT_WIDTH,
             verdict_name(goal->verdict));
    page_line(page, STYLE_PLAIN, "%s", goal->goal->name);
    bool own_bounds = goal->verdict == VERDICT_SAFE && goal->sessions != report->problem.sessions;
    if (!goal->reason && !own_bounds)
      continue;
    const char *explanation = report_explanation(report, goal);
    if (goal == &VEC_LAST(report->goals) ||
        strcmp(explanation, report_explanation(report, goal + 1)) != 0)
      page_paragraph(page, STYLE_PLAIN, INDENT + VERDICT_WIDTH, explanation);
  }
  if (!report->goals.count)
    page_line(page, STYLE_PLAIN, "%*sThe file has no goal, so nothing was put to the test.", INDENT,
              "");
}

void text_report(Page page, const Report *report) {
  const char *protocol = report->problem.protocol;
  if (protocol && *protocol)
    page_line(page, STYLE_STRONG, "Protocol %s", protocol);
  write_goals(page, report);
  VEC_EACH (goal, report->goals)
    if (goal->story)
      write_attack(page, report, goal);
  page_break(page);
  page_add(page, STYLE_PLAIN, "%s: ", report->unit->source.name);
  page_add(page, verdict_style(report->verdict), "%s", report_verdict(report));
  page_line(page, STYLE_PLAIN, " (%s)", report_bounds(report));
}
