// Plain text inside SVG and HTML.
#pragma once

#include "base/text.h"

// Appends text that stays text, both between tags and in a quoted attribute.
void markup_bytes(Text *out, const char *bytes, size_t length);
void markup_text(Text *out, const char *string);

// `open` and `close` are the caller's own markup.
void markup_between(Text *out, const char *open, const char *string, const char *close);
