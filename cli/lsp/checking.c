// The attack search after a save. One thread checks the saved documents in turn, each on its own
// copy, so the main thread never waits for a search: it only marks one as no longer wanted.
#include "cli/lsp/session.h"

enum { CHECK_MEMORY_BYTES = 1 << 30, CHECKER_STACK_BYTES = 512 << 20 };

static json_t *check_text(const char *uri, const char *text, size_t length, Budget *budget) {
  Analysis *analysis = analysis_new(uri, text, length);
  Report *report = analysis->report;
  report->search.jobs = 1;
  CheckResult result = check_problem(&report->problem, ENGINE_LAZY, &report->search, budget);
  VEC_EACH (goal, result.results)
    report_add_result(report, goal);
  report_conclude(report);
  json_t *verdicts = verdict_diagnostics(analysis);
  analysis_free(analysis);
  return verdicts;
}

// Lets go of the lock for the search, during which the document may change or be freed.
static void check_document(Session *session, Document *document) {
  Arena arena = {0};
  size_t length = document->length;
  const char *text = arena_string(&arena, document->text, length);
  const char *uri = arena_printf(&arena, "%s", document->uri);
  Budget budget = {.deadline = budget_clock() + session->check_seconds,
                   .memory_bytes = CHECK_MEMORY_BYTES};
  document->wants_check = false;
  session->checking = document;
  session->budget = &budget;
  pthread_mutex_unlock(&session->lock);
  json_t *verdicts = check_text(uri, text, length, &budget);
  arena_free(&arena);
  pthread_mutex_lock(&session->lock);
  if (session->checking) {
    document->verdicts = json_incref(verdicts);
    publish_diagnostics(session, document);
  }
  json_decref(verdicts);
  session->checking = NULL;
  session->budget = NULL;
}

static void *run_checker(void *argument) {
  Session *session = argument;
  pthread_mutex_lock(&session->lock);
  while (!session->ended) {
    Document *document = session->documents;
    while (document && !document->wants_check)
      document = document->next;
    if (document)
      check_document(session, document);
    else
      pthread_cond_wait(&session->work_arrived, &session->lock);
  }
  pthread_mutex_unlock(&session->lock);
  return NULL;
}

static bool start_checker(Session *session) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, CHECKER_STACK_BYTES);
  bool started = !pthread_create(&session->checker, &attributes, run_checker, session) ||
                 !pthread_create(&session->checker, NULL, run_checker, session);
  pthread_attr_destroy(&attributes);
  return started;
}

void start_check(Session *session, Document *document) {
  if (session->check_seconds <= 0 || !document->analysis->report->loaded)
    return;
  cancel_check(session, document);
  document->wants_check = true;
  if (!session->checker_started)
    session->checker_started = start_checker(session);
  pthread_cond_signal(&session->work_arrived);
}

void cancel_check(Session *session, Document *document) {
  document->wants_check = false;
  json_decref(document->verdicts);
  document->verdicts = NULL;
  if (session->checking == document) {
    session->budget->cancelled = true;
    session->checking = NULL;
  }
}

void stop_checker(Session *session) {
  pthread_mutex_lock(&session->lock);
  session->ended = true;
  for (Document *document = session->documents; document; document = document->next)
    cancel_check(session, document);
  pthread_cond_signal(&session->work_arrived);
  pthread_mutex_unlock(&session->lock);
  if (session->checker_started)
    pthread_join(session->checker, NULL);
}
