#include "cli/commands.h"
#include "cli/lsp/server.h"

// The protocol asks for exit code 1 when the client leaves without `shutdown`.
Status run_lsp(const Arguments *arguments, Output *output) {
  (void)arguments;
  (void)output;
  return lsp_serve(stdin, stdout) ? STATUS_OK : STATUS_ATTACK;
}
