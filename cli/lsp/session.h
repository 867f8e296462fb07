// The state of the language server, and the handlers that work on it.
//
// The main thread holds `lock` while it handles a message. The checking thread takes it to pick up
// work and to publish verdicts, so all that is here, the output too, has one user at a time.
#pragma once

#include "cli/lsp/analysis.h"

#include <pthread.h>
#include <stdio.h>

typedef struct Document {
  struct Document *next;
  char *uri;
  json_int_t version;
  char *text; // as the client has it
  size_t length;
  Analysis *analysis;
  Analysis *last_parsed; // an earlier version, while this one has a syntax error; else NULL
  bool wants_check;
  json_t *verdicts; // diagnostics from the check of this very version, or NULL
} Document;

typedef enum Phase { PHASE_NEW, PHASE_RUNNING, PHASE_SHUT_DOWN } Phase;

typedef struct Session {
  FILE *out;
  Phase phase;
  bool ended;
  Document *documents;
  double check_seconds; // the time limit of a check; 0 turns checks off
  pthread_mutex_t lock;
  pthread_cond_t work_arrived;
  pthread_t checker;
  bool checker_started;
  const Document *checking; // whose check is under way and still wanted, or NULL
  Budget *budget;           // of that check
} Session;

typedef enum ErrorCode {
  ERROR_PARSE = -32700,
  ERROR_INVALID_REQUEST = -32600,
  ERROR_METHOD_NOT_FOUND = -32601,
  ERROR_INVALID_PARAMS = -32602,
  ERROR_NOT_INITIALIZED = -32002,
  ERROR_REQUEST_FAILED = -32803,
} ErrorCode;

// A request or a notification. The methods table says which of the middle fields are filled.
typedef struct Request {
  Session *session;
  const json_t *params;
  Arena *arena; // freed after the reply
  Document *document;
  Analysis *analysis; // the document's
  uint32_t offset;    // of `params.position`
  ErrorCode error;
  const char *failure;
} Request;

// Returns the result, or NULL for `null`.
typedef json_t *Handler(Request *request);

// Makes the reply an error. Returns NULL.
json_t *request_fail(Request *request, ErrorCode error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Takes over `params`.
void session_notify(Session *session, const char *method, json_t *params);

// documents.c
Handler on_open, on_change, on_save, on_close, on_formatting;
const char *request_uri(const Request *request);
Document *find_document(const Session *session, const char *uri);
void free_documents(Session *session);

// diagnostics.c
Handler on_code_action;
void publish_diagnostics(Session *session, const Document *document);
json_t *verdict_diagnostics(Analysis *checked);

// checking.c
void start_check(Session *session, Document *document);
void cancel_check(Session *session, Document *document);
void stop_checker(Session *session); // without the lock

// names.c
Handler on_definition, on_references, on_highlight, on_prepare_rename, on_rename, on_hover;

// symbols.c
Handler on_symbols, on_completion;

// colours.c
Handler on_semantic_tokens;
json_t *semantic_legend(void);
