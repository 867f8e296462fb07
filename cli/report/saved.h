// JSON reports read back, for `replay` and `merge`. They may come from anywhere, so nothing here
// trusts their shape. Nothing here prints or exits.
#pragma once

#include "cli/report/json.h"

enum { MAX_REPORT_BYTES = 4 * MAX_FILE_BYTES };

// Appends each report in `bytes` to the array `reports`. Returns NULL, or a clause that says why
// the bytes are not reports.
const char *saved_read(Arena *arena, const char *bytes, size_t length, json_t *reports);

// A member that is a count, or else 0.
uint32_t member_count(const json_t *object, const char *key);

// The options under which a goal of a saved report was decided.
ModelOptions saved_model(const json_t *saved, const json_t *goal);

// Replays the attack on a saved goal against a loaded protocol, and compares the messages shown.
// Returns NULL and sets `story`, or returns a sentence on the first step that fails.
const char *saved_replay(const Report *report, const json_t *goal, const Story **story);

// Joins the reports of shards. Returns NULL and sets `merged`, or a clause that says why they do
// not belong together.
const char *saved_merge(Arena *arena, const json_t *reports, json_t **merged);

// As much of a report as text_report shows. It borrows the strings of `saved`.
Report *saved_as_report(const json_t *saved);
