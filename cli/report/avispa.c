#include "cli/report/text.h"

#include <inttypes.h>
#include <string.h>

static void write_section(Page page, const char *title, const char *content) {
  page_line(page, STYLE_PLAIN, "%s", title);
  page_block(page, 2, content);
  page_break(page);
}

static const GoalReport *decisive_goal(const Report *report) {
  VEC_EACH (goal, report->goals)
    if (goal->verdict == report->verdict)
      return goal;
  return NULL;
}

static const char *details(Arena *arena, const Report *report, const GoalReport *goal) {
  const char *model = report->problem.typed ? "TYPED_MODEL" : "UNTYPED_MODEL";
  const char *reason = goal && goal->reason ? goal->reason : "";
  if (report->verdict == VERDICT_ATTACK)
    return arena_printf(arena, "ATTACK_FOUND\n%s", model);
  if (report->verdict == VERDICT_SAFE)
    return arena_printf(arena, "BOUNDED_NUMBER_OF_%sSESSIONS\n%s",
                        report->problem.symbolic ? "SYMBOLIC_" : "", model);
  if (report->verdict == VERDICT_VACUOUS || strstr(reason, "--depth") || strstr(reason, "--shard"))
    return "UNDER_APPROXIMATION";
  if (strstr(reason, "--timeout") || strstr(reason, "interrupted"))
    return "TIME_OUT";
  return strstr(reason, "--memory") ? "MEMORY_OUT" : "NOT_SUPPORTED";
}

static void write_comments(Page page, const Report *report) {
  page_line(page, STYLE_PLAIN, "COMMENTS");
  page_line(page, STYLE_PLAIN, "  Bounds: %s.", report_bounds(report));
  VEC_EACH (goal, report->goals)
    page_line(page, STYLE_PLAIN, "  %s: %s. %s", goal->goal->name, verdict_name(goal->verdict),
              report_explanation(report, goal));
  if (!report->goals.count)
    page_line(page, STYLE_PLAIN, "  The file has no goal.");
  page_break(page);
}

static void write_trace(Page page, const Story *story) {
  page_line(page, STYLE_PLAIN, "ATTACK TRACE");
  VEC_EACH (event, story->events) {
    const char *honest =
        event->actor == NO_ACTOR
            ? "(leak,0)"
            : arena_printf(page.text->arena, "(%s,%zu)", story->actors.items[event->actor].agent,
                           event->actor + 1);
    bool received = story_is_received(event);
    page_line(page, STYLE_PLAIN, "  %s -> %s: %s", received ? "i" : honest, received ? honest : "i",
              event->message);
  }
  page_break(page);
}

void avispa_report(Text *out, const Report *report) {
  Page page = {out, false};
  const GoalReport *goal = decisive_goal(report);
  const Story *story = goal ? goal->story : NULL;
  write_section(page, "SUMMARY",
                story                             ? "UNSAFE"
                : report->verdict == VERDICT_SAFE ? "SAFE"
                                                  : "INCONCLUSIVE");
  write_section(page, "DETAILS", details(out->arena, report, goal));
  write_section(page, "PROTOCOL", report->unit->source.name);
  write_section(page, "GOAL", story ? goal->goal->name : "as_specified");
  write_section(page, "BACKEND", "hlpsl");
  write_comments(page, report);
  write_section(page, "STATISTICS",
                arena_printf(out->arena,
                             "Analysed   : %" PRIu64 " states\nComputation: %.2f seconds",
                             report->stats.states, report->seconds));
  if (story)
    write_trace(page, story);
}
