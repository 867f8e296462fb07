// The language server: JSON-RPC over two streams.
//
// Messages are handled one at a time, in order. Each edit runs the real front end, which takes
// milliseconds; only the attack search after a save has a thread of its own. Whatever the input, a
// request gets a result or an error, and the server goes on.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// Serves until `exit` or the end of either stream, and frees all that it took. Returns whether the
// client asked for a shutdown first.
bool lsp_serve(FILE *in, FILE *out);
