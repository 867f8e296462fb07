// Joins the reports of the parts of one search.
#include "cli/report/saved.h"

#include <string.h>

static Verdict verdict_of(const json_t *goal) {
  for (Verdict verdict = VERDICT_FAULT; verdict <= VERDICT_SAFE; verdict++)
    if (strcmp(member_text(goal, "verdict"), verdict_name(verdict)) == 0)
      return verdict;
  return VERDICT_UNKNOWN;
}

static const char *text_or_null(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}

static const Story *saved_story(Arena *arena, const json_t *goal) {
  Story *story = ARENA_NEW(arena, Story);
  *story = (Story){.roles = member_text(goal, "roles"),
                   .inventions = text_or_null(goal, "inventions"),
                   .conclusion = member_text(goal, "explanation")};
  size_t i = 0;
  const json_t *item = NULL;
  json_array_foreach (json_object_get(goal, "runs"), i, item)
    VEC_PUSH(arena, story->actors,
             (StoryActor){member_text(item, "agent"), member_text(item, "role"),
                          .cast = member_text(item, "with")});
  json_array_foreach (json_object_get(goal, "trace"), i, item)
    VEC_PUSH(arena, story->events,
             (StoryEvent){.kind = strcmp(member_text(item, "kind"), "forged") ? STORY_SENT
                                                                              : STORY_FORGED,
                          .actor = (size_t)member_count(item, "run") - 1,
                          .number = member_count(item, "number"),
                          .from = member_text(item, "from"),
                          .to = member_text(item, "to"),
                          .arrow = member_text(item, "arrow"),
                          .message = member_text(item, "message"),
                          .note = text_or_null(item, "note")});
  json_array_foreach (json_object_get(goal, "hints"), i, item)
    if (json_is_string(item))
      VEC_PUSH(arena, story->hints, json_string_value(item));
  return story;
}

static uint64_t states_of(const json_t *saved) {
  return (uint64_t)json_integer_value(json_object_get(json_object_get(saved, "stats"), "states"));
}

Report *saved_as_report(const json_t *saved) {
  Report *report = report_new(member_text(saved, "file"));
  Arena *arena = report->unit->arena;
  const json_t *bounds = json_object_get(saved, "bounds"), *goal = NULL;
  report->loaded = true;
  report->problem.protocol = member_text(saved, "protocol");
  report->problem.sessions = member_count(bounds, "sessions");
  report->problem.runs = member_count(bounds, "runs");
  report->problem.typed = json_is_true(json_object_get(bounds, "typed"));
  report->problem.symbolic = json_is_true(json_object_get(bounds, "symbolic"));
  report->stats.states = states_of(saved);
  size_t i = 0;
  json_array_foreach (json_object_get(saved, "goals"), i, goal) {
    IfGoal *declared = ARENA_NEW(arena, IfGoal);
    declared->name = member_text(goal, "name");
    Verdict verdict = verdict_of(goal);
    VEC_PUSH(arena, report->goals,
             (GoalReport){.goal = declared,
                          .verdict = verdict,
                          .reason = text_or_null(goal, "reason"),
                          .sessions = report->problem.sessions,
                          .story = verdict == VERDICT_ATTACK ? saved_story(arena, goal) : NULL});
  }
  report_conclude(report);
  return report;
}

static const json_t *goal_at(const json_t *saved, size_t index) {
  return json_array_get(json_object_get(saved, "goals"), index);
}

static uint32_t shard_member(const json_t *saved, const char *key) {
  return member_count(json_object_get(saved, "shard"), key);
}

static bool agree_on(const json_t *one, const json_t *other, const char *key) {
  return json_equal(json_object_get(one, key), json_object_get(other, key));
}

static const char *mismatch(const json_t *first, const json_t *saved) {
  if (!shard_member(saved, "part") || shard_member(saved, "part") > shard_member(saved, "of"))
    return "one of them is not the report of a search with --shard";
  if (!agree_on(first, saved, "digest"))
    return "they are reports on different inputs";
  if (!agree_on(first, saved, "version"))
    return "different versions of hlpsl wrote them";
  if (shard_member(first, "of") != shard_member(saved, "of"))
    return "they split the search into different numbers of parts";
  if (!agree_on(first, saved, "options") || !agree_on(first, saved, "bounds"))
    return "they were made with different options";
  for (size_t i = 0; goal_at(first, i) || goal_at(saved, i); i++)
    if (!agree_on(goal_at(first, i), goal_at(saved, i), "number"))
      return "they were made with different options (--goal)";
  return NULL;
}

// A fault, else the shortest attack, from the lowest part: the order of the files does not matter.
static const json_t *best_attack(const json_t *reports, size_t index) {
  const json_t *best = NULL, *saved = NULL;
  uint64_t lowest = UINT64_MAX;
  size_t i = 0;
  json_array_foreach (reports, i, saved) {
    const json_t *goal = goal_at(saved, index);
    uint64_t length =
        verdict_of(goal) == VERDICT_FAULT ? 0 : json_array_size(json_object_get(goal, "trace")) + 1;
    uint64_t rank = length << 32 | shard_member(saved, "part");
    if (verdict_of(goal) <= VERDICT_ATTACK && rank < lowest) {
      lowest = rank;
      best = goal;
    }
  }
  return best;
}

static bool searched_in_full(const json_t *goal) {
  return verdict_of(goal) >= VERDICT_VACUOUS ||
         strcmp(member_text(goal, "reason"), REASON_OTHER_SHARDS) == 0;
}

// Why the parts do not cover the search for a goal, or NULL. A part may have been run twice.
static const char *first_gap(Arena *arena, const json_t *reports, size_t index) {
  Map covered = {0};
  const json_t *saved = NULL;
  size_t i = 0;
  json_array_foreach (reports, i, saved)
    if (searched_in_full(goal_at(saved, index)))
      map_put(arena, &covered, shard_member(saved, "part"), 1);
  uint32_t parts = shard_member(json_array_get(reports, 0), "of"), part = 1;
  while (map_has(&covered, part))
    part++;
  if (part > parts)
    return NULL;
  json_array_foreach (reports, i, saved)
    if (shard_member(saved, "part") == part)
      return arena_printf(arena, "in shard %u/%u, %s", part, parts,
                          member_text(goal_at(saved, index), "reason"));
  return arena_printf(arena, "the report of shard %u/%u is missing", part, parts);
}

static json_t *merge_goal(Arena *arena, const json_t *reports, size_t index) {
  const json_t *attack = best_attack(reports, index), *saved = NULL;
  if (attack)
    return json_deep_copy(attack);
  bool tested = false;
  size_t i = 0;
  json_array_foreach (reports, i, saved)
    tested |= json_is_true(json_object_get(goal_at(saved, index), "tested"));
  json_t *goal = json_deep_copy(goal_at(json_array_get(reports, 0), index));
  const char *gap = first_gap(arena, reports, index);
  Verdict verdict = gap ? VERDICT_UNKNOWN : tested ? VERDICT_SAFE : VERDICT_VACUOUS;
  json_object_update_new(goal, json_pack("{ss sb so}", "verdict", verdict_name(verdict), "tested",
                                         tested, "reason",
                                         text_as_json(gap ? gap : member_text(goal, "vacuity"))));
  json_object_del(goal, "vacuity");
  if (verdict == VERDICT_SAFE)
    json_object_del(goal, "reason");
  return goal;
}

static json_t *total_stats(const json_t *reports) {
  uint64_t states = 0;
  double seconds = 0;
  const json_t *saved = NULL;
  size_t i = 0;
  json_array_foreach (reports, i, saved) {
    states += states_of(saved);
    seconds += json_number_value(json_object_get(json_object_get(saved, "stats"), "seconds"));
  }
  return json_pack("{sI sf}", "states", (json_int_t)states, "seconds", seconds);
}

static void conclude(json_t *merged) {
  Report *report = saved_as_report(merged);
  json_t *goal = NULL;
  size_t i = 0;
  json_array_foreach (json_object_get(merged, "goals"), i, goal)
    json_object_set_new(goal, "explanation",
                        text_as_json(report_explanation(report, &report->goals.items[i])));
  json_object_set_new(merged, "verdict", json_string(report_verdict(report)));
  report_free(report);
}

const char *saved_merge(Arena *arena, const json_t *reports, json_t **merged) {
  const json_t *first = json_array_get(reports, 0), *saved = NULL;
  const char *obstacle = first ? NULL : "they are all empty";
  size_t i = 0;
  json_array_foreach (reports, i, saved)
    obstacle = obstacle ? obstacle : mismatch(first, saved);
  if (obstacle)
    return obstacle;
  json_t *goals = json_array();
  for (i = 0; goal_at(first, i); i++)
    json_array_append_new(goals, merge_goal(arena, reports, i));
  *merged = json_deep_copy(first);
  json_object_del(*merged, "shard");
  json_object_set_new(*merged, "goals", goals);
  json_object_set_new(*merged, "stats", total_stats(reports));
  conclude(*merged);
  return NULL;
}
