#include "cli/lsp/analysis.h"

#include <stdlib.h>
#include <string.h>

Analysis *analysis_new(const char *name, const char *text, size_t length) {
  Analysis *analysis = memory_zeroed(1, sizeof *analysis);
  analysis->report = report_load(name, text, length, &(ModelOptions){0});
  return analysis;
}

void analysis_free(Analysis *analysis) {
  if (!analysis)
    return;
  if (analysis->outline_unit)
    unit_free(analysis->outline_unit);
  report_free(analysis->report);
  free(analysis);
}

bool analysis_is_parsed(const Analysis *analysis) {
  VEC_EACH (diagnostic, analysis->report->unit->diagnostics->list)
    if ((*diagnostic)->severity == SEVERITY_ERROR &&
        (!strcmp((*diagnostic)->code, "syntax") || !strcmp((*diagnostic)->code, "limit")))
      return false;
  return analysis->report->read;
}

// Most versions of a document are replaced before anybody asks about them.
const Outline *analysis_outline(Analysis *analysis) {
  if (!analysis->outline_unit && analysis->report->read) {
    analysis->outline_unit = unit_new();
    analysis->outline_unit->source = *analysis_source(analysis);
    load_problem(analysis->outline_unit, &(ModelOptions){0}, &(IfProblem){0}, &analysis->outline);
  }
  return &analysis->outline;
}

// A character counts at its first byte; those of four bytes are a surrogate pair.
static uint32_t code_units(char byte) {
  unsigned char value = (unsigned char)byte;
  return value >= 0xF0 ? 2 : (value & 0xC0) != 0x80;
}

size_t line_prefix_bytes(const char *line, size_t length, uint32_t character) {
  size_t bytes = 0;
  for (size_t units = 0; bytes < length && line[bytes] != '\n' && line[bytes] != '\r'; bytes++) {
    units += code_units(line[bytes]);
    if (units > character)
      break;
  }
  return bytes;
}

static uint32_t line_index(const Source *source, uint32_t offset) {
  size_t low = 0, high = source->line_starts.count;
  while (high - low > 1) {
    size_t middle = (low + high) / 2;
    *(source->line_starts.items[middle] <= offset ? &low : &high) = middle;
  }
  return (uint32_t)low;
}

ClientPosition analysis_position(Analysis *analysis, uint32_t offset) {
  const Input *input = &analysis->report->input;
  const Source *typed = &input->original;
  uint32_t target = input_original_offset(input, offset);
  if (target > typed->length)
    target = typed->length;
  uint32_t line = line_index(typed, target), at = analysis->last_offset;
  ClientPosition position = analysis->last_position;
  if (line != position.line) {
    position = (ClientPosition){line, 0};
    at = typed->line_starts.items[line];
  }
  while (at < target)
    position.character += code_units(typed->text[at++]);
  while (at > target)
    position.character -= code_units(typed->text[--at]);
  analysis->last_offset = at;
  return analysis->last_position = position;
}

uint32_t analysis_offset(const Analysis *analysis, ClientPosition position) {
  const Input *input = &analysis->report->input;
  if (!analysis->report->read)
    return 0;
  Span line = source_line(&input->original, position.line + 1);
  size_t bytes = line_prefix_bytes(input->original.text + line.start, line.end - line.start,
                                   position.character);
  return input_simple_offset(input, line.start + (uint32_t)bytes);
}

static json_t *position_to_json(ClientPosition position) {
  return json_pack("{si si}", "line", (int)position.line, "character", (int)position.character);
}

json_t *analysis_range(Analysis *analysis, Span span) {
  json_t *start = position_to_json(analysis_position(analysis, span.start));
  json_t *end = position_to_json(analysis_position(analysis, span.end));
  return json_pack("{so so}", "start", start, "end", end);
}

json_t *analysis_edit(Analysis *analysis, Span span, const char *replacement) {
  return json_pack("{so so}", "range", analysis_range(analysis, span), "newText",
                   text_as_json(replacement));
}

static bool index_from_json(const json_t *json, uint32_t *index) {
  json_int_t value = json_integer_value(json);
  *index = value > INT32_MAX ? INT32_MAX : (uint32_t)value;
  return json_is_integer(json) && value >= 0;
}

bool position_from_json(const json_t *json, ClientPosition *position) {
  return index_from_json(json_object_get(json, "line"), &position->line) &&
         index_from_json(json_object_get(json, "character"), &position->character);
}
