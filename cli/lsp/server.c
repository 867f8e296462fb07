#include "cli/lsp/server.h"

#include "cli/lsp/session.h"
#include "cli/lsp/transport.h"

#include <string.h>

enum { DEFAULT_CHECK_SECONDS = 10, SYNC_INCREMENTAL = 2, MESSAGE_WARNING = 2 };

typedef enum Needs { NEEDS_NOTHING, NEEDS_DOCUMENT, NEEDS_POSITION } Needs;

typedef struct Method {
  const char *name;
  Handler *handle;
  Needs needs;
  const char *capability; // that announces it, where `true` says all
} Method;

static Handler on_initialize, on_shutdown, on_exit_server;

static const Method METHODS[] = {
    {"initialize", on_initialize, NEEDS_NOTHING, NULL},
    {"shutdown", on_shutdown, NEEDS_NOTHING, NULL},
    {"exit", on_exit_server, NEEDS_NOTHING, NULL},
    {"textDocument/didOpen", on_open, NEEDS_NOTHING, NULL},
    {"textDocument/didChange", on_change, NEEDS_DOCUMENT, NULL},
    {"textDocument/didSave", on_save, NEEDS_DOCUMENT, NULL},
    {"textDocument/didClose", on_close, NEEDS_DOCUMENT, NULL},
    {"textDocument/formatting", on_formatting, NEEDS_DOCUMENT, "documentFormattingProvider"},
    {"textDocument/codeAction", on_code_action, NEEDS_DOCUMENT, "codeActionProvider"},
    {"textDocument/documentSymbol", on_symbols, NEEDS_DOCUMENT, "documentSymbolProvider"},
    {"textDocument/semanticTokens/full", on_semantic_tokens, NEEDS_DOCUMENT, NULL},
    {"textDocument/completion", on_completion, NEEDS_POSITION, NULL},
    {"textDocument/definition", on_definition, NEEDS_POSITION, "definitionProvider"},
    {"textDocument/references", on_references, NEEDS_POSITION, "referencesProvider"},
    {"textDocument/documentHighlight", on_highlight, NEEDS_POSITION, "documentHighlightProvider"},
    {"textDocument/hover", on_hover, NEEDS_POSITION, "hoverProvider"},
    {"textDocument/prepareRename", on_prepare_rename, NEEDS_POSITION, NULL},
    {"textDocument/rename", on_rename, NEEDS_POSITION, NULL},
};

json_t *request_fail(Request *request, ErrorCode error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  request->failure = arena_vprintf(request->arena, format, arguments);
  va_end(arguments);
  request->error = error;
  return NULL;
}

static void send_message(Session *session, json_t *message) {
  json_object_set_new(message, "jsonrpc", json_string("2.0"));
  if (!frame_write(session->out, message))
    session->ended = true;
}

void session_notify(Session *session, const char *method, json_t *params) {
  send_message(session, json_pack("{ss so}", "method", method, "params", params));
}

static void send_error(Session *session, json_t *id, ErrorCode code, const char *message) {
  send_message(session, json_pack("{sO? s{si so}}", "id", id, "error", "code", (int)code, "message",
                                  text_as_json(message)));
}

static json_t *capabilities(void) {
  json_t *all = json_pack("{ss s{sb si s{}} s{} s{sb} s{so sb}}", "positionEncoding", "utf-16",
                          "textDocumentSync", "openClose", true, "change", SYNC_INCREMENTAL, "save",
                          "completionProvider", "renameProvider", "prepareProvider", true,
                          "semanticTokensProvider", "legend", semantic_legend(), "full", true);
  for (const Method *method = METHODS; method < METHODS + COUNT_OF(METHODS); method++)
    if (method->capability)
      json_object_set_new(all, method->capability, json_true());
  return all;
}

static json_t *on_initialize(Request *request) {
  Session *session = request->session;
  if (session->phase != PHASE_NEW)
    return request_fail(request, ERROR_INVALID_REQUEST, "the server is initialized already");
  const json_t *options = json_object_get(request->params, "initializationOptions");
  const json_t *seconds = json_object_get(options, "checkSeconds");
  if (json_is_number(seconds))
    session->check_seconds = json_number_value(seconds);
  session->phase = PHASE_RUNNING;
  return json_pack("{so s{ss ss}}", "capabilities", capabilities(), "serverInfo", "name", "hlpsl",
                   "version", HLPSL_VERSION);
}

static json_t *on_shutdown(Request *request) {
  Session *session = request->session;
  session->phase = PHASE_SHUT_DOWN;
  free_documents(session);
  return NULL;
}

static json_t *on_exit_server(Request *request) {
  request->session->ended = true;
  return NULL;
}

static json_t *call_method(const Method *method, Request *request) {
  if (method->needs == NEEDS_NOTHING)
    return method->handle(request);
  const char *uri = request_uri(request);
  if (!uri)
    return request_fail(request, ERROR_INVALID_PARAMS, "`textDocument.uri` is missing");
  request->document = find_document(request->session, uri);
  if (!request->document)
    return request_fail(request, ERROR_INVALID_PARAMS, "%s is not open", uri);
  request->analysis = request->document->analysis;
  if (method->needs == NEEDS_POSITION) {
    ClientPosition position;
    if (!position_from_json(json_object_get(request->params, "position"), &position))
      return request_fail(request, ERROR_INVALID_PARAMS, "`position` needs a line and a character");
    request->offset = analysis_offset(request->analysis, position);
  }
  return method->handle(request);
}

static json_t *dispatch(const char *name, Request *request) {
  Phase phase = request->session->phase;
  bool leaving = !strcmp(name, "exit");
  if (phase == PHASE_NEW && !leaving && strcmp(name, "initialize") != 0)
    return request_fail(request, ERROR_NOT_INITIALIZED, "send `initialize` first");
  if (phase == PHASE_SHUT_DOWN && !leaving)
    return request_fail(request, ERROR_INVALID_REQUEST, "the server is shut down");
  for (const Method *method = METHODS; method < METHODS + COUNT_OF(METHODS); method++)
    if (!strcmp(method->name, name))
      return call_method(method, request);
  return request_fail(request, ERROR_METHOD_NOT_FOUND, "there is no method `%s`", name);
}

// A notification has no id and gets no reply, so its faults go to the client's log.
static void answer(Session *session, const char *name, json_t *id, const json_t *params) {
  Arena arena = {0};
  Request request = {.session = session, .params = params, .arena = &arena};
  json_t *result = dispatch(name, &request);
  if (id && request.failure)
    send_error(session, id, request.error, request.failure);
  else if (id)
    send_message(session, json_pack("{sO sO?}", "id", id, "result", result));
  else if (request.error == ERROR_INVALID_PARAMS)
    session_notify(session, "window/logMessage",
                   json_pack("{si so}", "type", MESSAGE_WARNING, "message",
                             text_as_json(arena_printf(&arena, "%s: %s", name, request.failure))));
  json_decref(result);
  arena_free(&arena);
}

static void handle_message(Session *session, const json_t *message) {
  json_t *id = json_object_get(message, "id");
  const json_t *method = json_object_get(message, "method");
  if (!method && (json_object_get(message, "result") || json_object_get(message, "error")))
    return; // a reply, though this server asks nothing
  if (id && !json_is_number(id) && !json_is_string(id))
    send_error(session, NULL, ERROR_INVALID_REQUEST, "`id` must be a number or a string");
  else if (!json_is_string(method))
    send_error(session, id, ERROR_INVALID_REQUEST, "a request is an object with a `method`");
  else
    answer(session, json_string_value(method), id, json_object_get(message, "params"));
}

bool lsp_serve(FILE *in, FILE *out) {
  Session session = {.out = out,
                     .check_seconds = DEFAULT_CHECK_SECONDS,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .work_arrived = PTHREAD_COND_INITIALIZER};
  Frame frame;
  for (bool ended = false; !ended && frame_read(in, &frame); json_decref(frame.message)) {
    pthread_mutex_lock(&session.lock);
    if (frame.message)
      handle_message(&session, frame.message);
    else
      send_error(&session, NULL, ERROR_PARSE, frame.damage);
    ended = session.ended;
    pthread_mutex_unlock(&session.lock);
  }
  stop_checker(&session);
  free_documents(&session);
  return session.phase == PHASE_SHUT_DOWN;
}
