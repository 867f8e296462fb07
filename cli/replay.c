// The commands that read saved reports: `replay` and `merge`.
#include "cli/commands.h"
#include "cli/report/saved.h"
#include "cli/report/text.h"

#include <string.h>

static Status read_reports(Arena *arena, const char *path, json_t *reports) {
  Text content = {.arena = arena};
  int error = read_file(path, MAX_REPORT_BYTES, &content);
  if (error)
    return complain("check the path", "cannot read %s: %s", path, strerror(error));
  const char *flaw = saved_read(arena, text_string(&content), content.length, reports);
  if (flaw)
    return complain("`hlpsl check --format json` writes reports", "%s is not a report: %s", path,
                    flaw);
  return STATUS_OK;
}

// A file may hold reports on several protocols.
static const json_t *report_on(const json_t *reports, const Report *protocol) {
  const json_t *found = json_array_size(reports) == 1 ? json_array_get(reports, 0) : NULL;
  const json_t *saved = NULL;
  size_t i = 0;
  json_array_foreach (reports, i, saved) {
    if (strcmp(member_text(saved, "digest"), report_digest(protocol)) == 0)
      return saved;
    if (strcmp(basename(member_text(saved, "file")), basename(protocol->unit->source.name)) == 0)
      found = saved;
  }
  return found;
}

static Status replay_goal(Page page, const Report *protocol, const json_t *saved,
                          const json_t *goal) {
  const Source *source = &protocol->input.original;
  ModelOptions model = saved_model(saved, goal);
  Report *report = report_load(source->name, source->text, source->length, &model);
  const Story *story = NULL;
  const char *failure = report->loaded ? saved_replay(report, goal, &story)
                                       : "The protocol has errors under the report's options.";
  print_diagnostics(report, true);
  page_add(page, failure ? STYLE_BAD : STYLE_GOOD, failure ? "rejected" : "confirmed");
  page_line(page, STYLE_PLAIN, ": the attack on %s", member_text(goal, "name"));
  if (failure)
    page_paragraph(page, STYLE_PLAIN, 2, failure);
  else
    text_story(page, story);
  page_break(page);
  report_free(report);
  return failure ? STATUS_ERROR : STATUS_OK;
}

static Status replay_goals(Page page, const Report *protocol, const json_t *saved) {
  size_t i = 0, attacks = 0, confirmed = 0;
  const json_t *goal = NULL;
  json_array_foreach (json_object_get(saved, "goals"), i, goal)
    if (strcmp(member_text(goal, "verdict"), "attack") == 0 || json_object_get(goal, "trace")) {
      attacks++;
      confirmed += replay_goal(page, protocol, saved, goal) == STATUS_OK;
    }
  if (!attacks && strcmp(member_text(saved, "verdict"), "attack") == 0)
    return complain("save the report again", "the report says `attack`, but holds none");
  page_add(page, STYLE_PLAIN, "%s: ", protocol->unit->source.name);
  if (attacks)
    page_add(page, STYLE_PLAIN, "%zu of %zu attack%s confirmed", confirmed, attacks,
             attacks == 1 ? "" : "s");
  else
    page_add(page, STYLE_PLAIN, "the report holds no attack, so nothing was checked");
  bool same = strcmp(member_text(saved, "digest"), report_digest(protocol)) == 0;
  page_line(page, STYLE_PLAIN, "%s", same ? "" : "; the report was made from another text");
  return confirmed == attacks ? STATUS_OK : STATUS_ERROR;
}

static Status replay_reports(const Arguments *arguments, const json_t *reports, Output *output) {
  Report *protocol = load_file(arguments->operands.items[0], &(ModelOptions){0});
  const json_t *saved = report_on(reports, protocol);
  Text text = {.arena = protocol->unit->arena};
  Status status = STATUS_ERROR;
  print_diagnostics(protocol, true);
  if (protocol->loaded && saved)
    status = replay_goals((Page){&text, output->colour}, protocol, saved);
  else if (protocol->loaded)
    complain("`hlpsl check --format json` writes one", "%s holds no report on %s",
             arguments->operands.items[1], arguments->operands.items[0]);
  output_write_raw(output, &text);
  report_free(protocol);
  return status;
}

Status run_replay(const Arguments *arguments, Output *output) {
  Arena arena = {0};
  json_t *reports = json_array();
  Status status = read_reports(&arena, arguments->operands.items[1], reports);
  if (status == STATUS_OK)
    status = replay_reports(arguments, reports, output);
  json_decref(reports);
  arena_free(&arena);
  return status;
}

static Status merge_reports(Arena *arena, const json_t *reports, Format format, Output *output) {
  json_t *merged = NULL;
  const char *obstacle = saved_merge(arena, reports, &merged);
  if (obstacle)
    return complain("run every shard on one file, with the same options and --format json",
                    "the reports cannot be merged: %s", obstacle);
  Report *report = saved_as_report(merged);
  Status status = verdict_status(report->verdict);
  Text text = {.arena = arena};
  if (format == FORMAT_TEXT) {
    text_report((Page){&text, output->colour}, report);
    output_write_raw(output, &text);
  } else {
    write_json(&text, json_incref(merged));
    output_write(output, &text);
  }
  report_free(report);
  json_decref(merged);
  return status;
}

Status run_merge(const Arguments *arguments, Output *output) {
  Arena arena = {0};
  json_t *reports = json_array();
  Status status = STATUS_OK;
  VEC_EACH (path, arguments->operands)
    status = worse_status(status, read_reports(&arena, *path, reports));
  if (status == STATUS_OK)
    status = merge_reports(&arena, reports, arguments->format, output);
  json_decref(reports);
  arena_free(&arena);
  return status;
}
