#include "cli/report/saved.h"

#include "cli/report/evidence.h"

#include <ctype.h>
#include <string.h>

const char *saved_read(Arena *arena, const char *bytes, size_t length, json_t *reports) {
  if (length > MAX_REPORT_BYTES)
    return arena_printf(arena, "it is over the limit of %d MiB", MAX_REPORT_BYTES >> 20);
  size_t at = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  for (int line = 1; at < length;) {
    json_error_t error = {.position = 1};
    if (!isspace((unsigned char)bytes[at])) {
      json_t *report = json_loadb(bytes + at, length - at, JSON_DISABLE_EOF_CHECK, &error);
      if (!report)
        return arena_printf(arena, "line %d is not JSON: %s", line + error.line - 1, error.text);
      json_array_append_new(reports, report);
      if (!json_is_array(json_object_get(report, "goals")) || !member_count(report, "format"))
        return "it lacks the members `format` and `goals`";
      if (member_count(report, "format") != REPORT_FORMAT)
        return arena_printf(arena, "its format is %u, and this version reads format %d",
                            member_count(report, "format"), REPORT_FORMAT);
    }
    for (size_t end = at + (size_t)error.position; at < end; at++)
      line += bytes[at] == '\n';
  }
  return NULL;
}

uint32_t member_count(const json_t *object, const char *key) {
  json_int_t count = json_integer_value(json_object_get(object, key));
  return count > 0 && count <= INT32_MAX ? (uint32_t)count : 0;
}

ModelOptions saved_model(const json_t *saved, const json_t *goal) {
  const json_t *options = json_object_get(saved, "options");
  const json_t *typed = json_object_get(options, "typed");
  return (ModelOptions){.sessions =
                            member_count(options, "sessions") ? member_count(goal, "sessions") : 0,
                        .runs = member_count(options, "runs"),
                        .typing = !typed                ? TYPING_DEFAULT
                                  : json_is_true(typed) ? TYPING_TYPED
                                                        : TYPING_UNTYPED};
}

static size_t find_goal(const IfProblem *problem, const json_t *goal) {
  size_t found = SIZE_MAX;
  for (size_t i = 0; i < problem->goals.count; i++)
    if (strcmp(problem->goals.items[i].name, member_text(goal, "name")) == 0 &&
        (found == SIZE_MAX || i + 1 == member_count(goal, "number")))
      found = i;
  return found;
}

static const char *step_failure(const IfProblem *problem, const Trace *trace, size_t step,
                                const char *failure) {
  Text text = {.arena = problem->unit->arena};
  const IfRule *rule =
      step < trace->steps.count ? &problem->rules.items[trace->steps.items[step].rule] : NULL;
  text_printf(&text, "Step %zu", step + 1);
  if (rule && rule->role && rule->label)
    text_printf(&text, " (%s of %s)", rule->label, rule->role);
  text_printf(&text, " fails: %s.", failure);
  return text_string(&text);
}

static const char *event_line(Arena *arena, const char *from, const char *to, const char *message) {
  return arena_printf(arena, "`%s -> %s : %s`", from, to, message);
}

static const char *compare_messages(const Story *story, const Trace *trace, const json_t *shown) {
  Arena *arena = story->problem->unit->arena;
  for (size_t i = 0; i < story->events.count || i < json_array_size(shown); i++) {
    const json_t *item = json_array_get(shown, i);
    const StoryEvent *event = i < story->events.count ? &story->events.items[i] : NULL;
    const char *claimed = item ? event_line(arena, member_text(item, "from"),
                                            member_text(item, "to"), member_text(item, "message"))
                               : "nothing";
    const char *actual =
        event ? event_line(arena, event->from, event->to, event->message) : "nothing";
    if (strcmp(claimed, actual) != 0)
      return step_failure(story->problem, trace, event ? event->step : trace->steps.count,
                          arena_printf(arena, "line %zu of the trace shows %s where the run has %s",
                                       i + 1, claimed, actual));
  }
  return NULL;
}

// Steps that were read may fail before the one that could not be read.
static const char *first_failure(const IfProblem *problem, const Trace *trace, const Replay *replay,
                                 const char *unread, size_t steps) {
  if (replay->failure && replay->failed_step < trace->steps.count)
    return step_failure(problem, trace, replay->failed_step, replay->failure);
  if (trace->steps.count < steps)
    return step_failure(problem, trace, trace->steps.count, unread);
  if (!unread && !replay->failure)
    return NULL;
  return arena_printf(problem->unit->arena,
                      "After step %zu, the last, the goal is not violated: %s.", steps,
                      unread ? unread : replay->failure);
}

const char *saved_replay(const Report *report, const json_t *goal, const Story **story) {
  const IfProblem *problem = &report->problem;
  const json_t *evidence = json_object_get(goal, "evidence");
  size_t index = find_goal(problem, goal);
  if (index == SIZE_MAX || !problem->goals.items[index].attacks.count)
    return "The protocol has no such goal.";
  Trace trace;
  bool started = false;
  const char *unread = evidence_read(problem, index, evidence, &trace, &started);
  if (!started)
    return arena_printf(report->unit->arena, "The attack cannot start: %s.", unread);
  Replay replay = replay_trace(problem, index, &trace);
  const char *failure = first_failure(problem, &trace, &replay, unread,
                                      json_array_size(json_object_get(evidence, "steps")));
  if (failure)
    return failure;
  *story = story_tell(problem, index, &trace, &replay);
  return compare_messages(*story, &trace, json_object_get(goal, "trace"));
}
