// What the front end makes of one version of a document, and positions in it.
//
// Offsets and spans refer to the text that the lexers read. Positions and ranges are the client's:
// lines from 0, columns in UTF-16 code units of the text as the user typed it.
#pragma once

#include "cli/report/json.h"

typedef struct ClientPosition {
  uint32_t line, character;
} ClientPosition;

typedef struct Analysis {
  Report *report;
  Unit *outline_unit; // NULL until the outline is first asked for
  Outline outline;
  uint32_t last_offset; // the latest conversion, so that a walk along a long line stays linear
  ClientPosition last_position;
} Analysis;

Analysis *analysis_new(const char *name, const char *text, size_t length);
void analysis_free(Analysis *analysis);

// Whether the text was parsed to its end, whatever else is wrong with it.
bool analysis_is_parsed(const Analysis *analysis);
const Outline *analysis_outline(Analysis *analysis);

static inline const Source *analysis_source(const Analysis *analysis) {
  return &analysis->report->unit->source;
}

ClientPosition analysis_position(Analysis *analysis, uint32_t offset);
uint32_t analysis_offset(const Analysis *analysis, ClientPosition position);
json_t *analysis_range(Analysis *analysis, Span span);

// A TextEdit.
json_t *analysis_edit(Analysis *analysis, Span span, const char *replacement);

// Returns false unless `json` is a Position.
bool position_from_json(const json_t *json, ClientPosition *position);

// How many bytes of a line make up `character` code units; no more than the line has.
size_t line_prefix_bytes(const char *line, size_t length, uint32_t character);

static inline bool span_touches(Span span, uint32_t offset) {
  return span.start <= offset && offset <= span.end;
}

static inline bool spans_touch(Span one, Span other) {
  return one.start <= other.end && other.start <= one.end;
}
