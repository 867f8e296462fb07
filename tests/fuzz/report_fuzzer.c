// Saved reports, as `replay` and `merge` read them. Run it from the top of the source tree.
#include "cli/commands.h"
#include "cli/report/saved.h"
#include "cli/report/text.h"
#include "tests/fuzz/target.h"

#include <assert.h>

static void replay(Page page, const json_t *saved, const json_t *goal) {
  ModelOptions model = saved_model(saved, goal);
  Report *protocol = load_file("stdlib/nspk.hlpsl", &model);
  assert(protocol->read);
  const Story *story = NULL;
  if (protocol->loaded && !saved_replay(protocol, goal, &story))
    text_story(page, story);
  report_free(protocol);
}

static void merge(Page page, const json_t *reports) {
  json_t *merged = NULL;
  if (saved_merge(page.text->arena, reports, &merged))
    return;
  Report *report = saved_as_report(merged);
  text_report(page, report);
  report_free(report);
  write_json(page.text, merged);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Arena arena = {0};
  Page page = {.text = &(Text){.arena = &arena}};
  json_t *reports = json_array();
  if (!saved_read(&arena, (const char *)data, size, reports)) {
    const json_t *first = json_array_get(reports, 0), *goal = NULL;
    size_t i = 0;
    json_array_foreach (json_object_get(first, "goals"), i, goal)
      if (json_object_get(goal, "trace"))
        replay(page, first, goal);
    merge(page, reports);
  }
  json_decref(reports);
  arena_free(&arena);
  return 0;
}
