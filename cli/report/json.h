// Reports for programs: the JSON of docs/cli.md, and SARIF.
#pragma once

#include "cli/report/report.h"

#include <jansson.h>

enum { REPORT_FORMAT = 1 };

json_t *report_as_json(const Report *report);

// A hash of the text that the front end read.
const char *report_digest(const Report *report);

// A SARIF log of one run, with no result yet.
json_t *sarif_new(void);
void sarif_add(json_t *log, const Report *report);

// A string with U+FFFD for what is not UTF-8, or null for NULL.
json_t *text_as_json(const char *text);

// Appends one line, and releases `value`.
void write_json(Text *out, json_t *value);

// A member that is a string, or else "".
const char *member_text(const json_t *object, const char *key);
