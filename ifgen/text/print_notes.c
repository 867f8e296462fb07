// Writes the `%@` annotations. A field that has its default is left out.
#include "ifgen/text/notes.h"
#include "ifgen/text/printer.h"

typedef struct Note {
  IfPrinter *printer;
  const char *separator;
} Note;

static Note open_note(IfPrinter *printer, const char *key) {
  text_printf(printer->out, "%%@ %s", key);
  return (Note){printer, " "};
}

static void close_note(const Note *note) {
  text_char(note->printer->out, '\n');
}

static Text *next_field(Note *note) {
  text_add(note->printer->out, note->separator);
  note->separator = ", ";
  return note->printer->out;
}

static void write_string(Text *out, const char *string) {
  text_char(out, '"');
  for (const char *at = string; *at; at++) {
    if (*at == '"' || *at == '\\')
      text_printf(out, "\\%c", *at);
    else if (*at == '\n')
      text_add(out, "\\n");
    else
      text_char(out, (char)((unsigned char)*at < ' ' ? ' ' : *at));
  }
  text_char(out, '"');
}

static void flag(Note *note, const char *name, bool set) {
  if (set)
    text_add(next_field(note), name);
}

static void number_field(Note *note, const char *name, size_t number) {
  if (number)
    text_printf(next_field(note), "%s(%zu)", name, number);
}

static void text_field(Note *note, const char *name, const char *string) {
  if (!string)
    return;
  text_printf(next_field(note), "%s(", name);
  write_string(note->printer->out, string);
  text_char(note->printer->out, ')');
}

static void term_field(Note *note, const char *name, Term term) {
  if (!term)
    return;
  text_printf(next_field(note), "%s(", name);
  if_write_term(note->printer, term);
  text_char(note->printer->out, ')');
}

static void write_header(IfPrinter *printer) {
  const IfProblem *problem = printer->problem;
  Note note = open_note(printer, "hlpsl");
  number_field(&note, "version", IF_NOTES_VERSION);
  text_field(&note, "protocol", problem->protocol);
  flag(&note, notation_name(problem->style), true);
  flag(&note, problem->typed ? "typed" : "untyped", true);
  flag(&note, "symbolic", problem->symbolic);
  number_field(&note, "sessions", problem->sessions);
  number_field(&note, "runs", problem->runs);
  number_field(&note, "firings", problem->firings);
  text_field(&note, "incomplete", problem->incomplete);
  close_note(&note);
}

void if_write_problem_notes(IfPrinter *printer) {
  write_header(printer);
  VEC_EACH (step, printer->problem->narration) {
    Note note = open_note(printer, "narration");
    text_field(&note, "from", step->from);
    text_field(&note, "to", step->to);
    text_field(&note, "arrow", step->arrow);
    term_field(&note, "message", step->message);
    close_note(&note);
  }
  VEC_EACH (hint, printer->problem->trust_hints) {
    Note note = open_note(printer, "trust");
    write_string(next_field(&note), hint->role);
    write_string(next_field(&note), hint->advice);
    close_note(&note);
  }
}

void if_write_name_notes(IfPrinter *printer) {
  VEC_EACH (name, printer->names) {
    if (name->printed == name->original || if_name_is_added(printer, name))
      continue;
    Note note = open_note(printer, "name");
    flag(&note, name->printed, true);
    write_string(next_field(&note), name->original);
    close_note(&note);
  }
}

void if_write_fit_notes(IfPrinter *printer) {
  const IfFit *fit = &printer->fit;
  Note note = open_note(printer, "fit");
  number_field(&note, "front", fit->front);
  number_field(&note, "back", fit->back);
  VEC_EACH (atom, fit->scaffold)
    term_field(&note, "scaffold", *atom);
  close_note(&note);
  VEC_EACH (relation, fit->relations) {
    note = open_note(printer, "relation");
    term_field(&note, "set", relation->set);
    text_field(&note, "predicate", relation->predicate);
    number_field(&note, "arity", relation->arity);
    close_note(&note);
  }
  VEC_EACH (singleton, fit->singletons) {
    note = open_note(printer, "singleton");
    term_field(&note, "set", singleton->set);
    term_field(&note, "value", singleton->value);
    term_field(&note, "variable", singleton->variable);
    close_note(&note);
  }
}

static void write_message_notes(IfPrinter *printer, const char *key, const IfMessages *messages) {
  static const char *const transfers[] = IF_TRANSFER_NAMES;
  for (size_t i = 0; i < messages->count; i++) {
    const IfMessage *message = &messages->items[i];
    if (!message->transfer && !message->number && !message->peer && !message->arrow &&
        !message->payload)
      continue;
    Note note = open_note(printer, key);
    number_field(&note, "at", i + 1);
    flag(&note, transfers[message->transfer], message->transfer != IF_NETWORK);
    number_field(&note, "number", message->number);
    term_field(&note, "peer", message->peer);
    text_field(&note, "arrow", message->arrow);
    term_field(&note, "payload", message->payload);
    close_note(&note);
  }
}

void if_write_rule_notes(IfPrinter *printer, const IfRule *rule) {
  Note note = open_note(printer, "rule");
  text_field(&note, "role", rule->role);
  text_field(&note, "label", rule->label);
  term_field(&note, "actor", rule->actor);
  VEC_EACH (cast, rule->cast) {
    if (!cast->agent)
      continue;
    text_add(next_field(&note), "cast(");
    write_string(printer->out, cast->role);
    text_char(printer->out, ',');
    if_write_term(printer, cast->agent);
    text_char(printer->out, ')');
  }
  VEC_EACH (variable, rule->always_typed)
    term_field(&note, "typed", *variable);
  close_note(&note);
  write_message_notes(printer, "receive", &rule->left.receives);
  write_message_notes(printer, "send", &rule->sends);
}

void if_write_goal_notes(IfPrinter *printer, const IfGoal *goal) {
  Note note = open_note(printer, "goal");
  text_field(&note, "name", goal->name);
  number_field(&note, "line", goal->line);
  text_field(&note, "unsupported", goal->unsupported);
  close_note(&note);
  VEC_EACH (test, goal->tests) {
    note = open_note(printer, "test");
    if_write_pattern(printer, test, " ", ", ", ", ");
    close_note(&note);
  }
}

void if_write_attack_notes(IfPrinter *printer, const IfAttackState *attack) {
  static const char *const violations[] = IF_VIOLATION_NAMES;
  Note note = open_note(printer, "attack");
  flag(&note, violations[attack->violation], true);
  term_field(&note, "victim", attack->victim);
  term_field(&note, "partner", attack->partner);
  term_field(&note, "value", attack->value);
  close_note(&note);
  write_message_notes(printer, "receive", &attack->pattern.receives);
}
