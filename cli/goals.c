// Which goals the values of --goal mean.
#include "cli/commands.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// Lower case, with spaces for underscores: `secrecy_of Nb` and `secrecy of nb` are one name.
static const char *loosely(Arena *arena, const char *name) {
  char *loose = arena_printf(arena, " %s ", name);
  for (char *at = loose; *at; at++)
    *at = (char)(*at == '_' || *at == ',' ? ' ' : tolower((unsigned char)*at));
  return loose;
}

typedef enum Likeness { SAME_NAME, SAME_LOOSELY, SOME_WORDS, LIKENESS_COUNT } Likeness;

static bool is_like(Arena *arena, const char *name, const char *wanted, Likeness likeness) {
  if (likeness == SAME_NAME)
    return strcmp(name, wanted) == 0;
  name = loosely(arena, name);
  wanted = loosely(arena, wanted);
  return likeness == SAME_LOOSELY ? strcmp(name, wanted) == 0 : strstr(name, wanted) != NULL;
}

static bool mark_goals(const IfProblem *problem, const char *wanted, bool *selected) {
  if (!wanted[strspn(wanted, "0123456789")]) {
    size_t index = strtoull(wanted, NULL, 10) - 1;
    if (index < problem->goals.count)
      selected[index] = true;
    return index < problem->goals.count;
  }
  bool found = false;
  for (Likeness likeness = 0; likeness < LIKENESS_COUNT && !found; likeness++)
    for (size_t i = 0; i < problem->goals.count; i++)
      if (is_like(problem->unit->arena, problem->goals.items[i].name, wanted, likeness))
        found = selected[i] = true;
  return found;
}

static void report_no_such_goal(const IfProblem *problem, const char *wanted) {
  Unit *unit = problem->unit;
  Text list = {.arena = unit->arena};
  Words names = {0};
  VEC_EACH (goal, problem->goals) {
    VEC_PUSH(unit->arena, names, goal->name);
    text_printf(&list, "%zu. %s\n", names.count, goal->name);
  }
  Span span = problem->goals.count ? problem->goals.items[0].span : (Span){0};
  Diagnostic *error = diagnose(unit->diagnostics, SEVERITY_ERROR, "no-such-goal", span,
                               "--goal `%s` is none of this file's goals", wanted);
  const char *meant = nearest_name(wanted, names.items, names.count);
  error->detail = names.count ? text_string(&list) : NULL;
  error->help = names.count ? "give one of these numbers or names" : "add a goal to the file";
  if (meant)
    diagnostic_help(unit->diagnostics, error, "did you mean `--goal '%s'`?", meant);
}

bool select_goals(Report *report, const Arguments *arguments, const bool **selected) {
  const IfProblem *problem = &report->problem;
  bool *flags = ARENA_ARRAY(report->unit->arena, bool, problem->goals.count);
  VEC_EACH (wanted, arguments->goals)
    if (!mark_goals(problem, *wanted, flags)) {
      report_no_such_goal(problem, *wanted);
      report->loaded = false;
    }
  *selected = arguments->goals.count ? flags : NULL;
  return report->loaded;
}
