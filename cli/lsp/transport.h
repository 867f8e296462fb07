// The framing of the Language Server Protocol: headers, an empty line, and a JSON body.
//
// A frame that is damaged or too large is reported and skipped, and reading resumes at the next
// `Content-Length` header, wherever in a line that starts.
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct Frame {
  json_t *message;                     // owned by the caller; NULL for a damaged frame
  char damage[JSON_ERROR_TEXT_LENGTH]; // what is wrong with it
} Frame;

// Returns false at the end of the input.
bool frame_read(FILE *in, Frame *frame);

// Takes over `message`. Returns false when the client no longer listens.
bool frame_write(FILE *out, json_t *message);
