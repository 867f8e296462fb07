// Reads the `%@` annotations. A field that is absent keeps its default.
#include "ifgen/text/notes.h"
#include "ifgen/text/reader.h"

#include <stdlib.h>
#include <string.h>

#define REPAIR_HELP "compile the source again, or remove the line"

static bool has_key(const IfItem *note, const char *key) {
  return strcmp(note->name, key) == 0;
}

static bool has_flag(const IfItem *note, const char *name) {
  IF_EACH (node, note->left)
    if (if_node_is(node, name, 0))
      return true;
  return false;
}

// The `value` of `name(value)`, or NULL.
static const IfNode *field(const IfItem *note, const char *name) {
  IF_EACH (node, note->left)
    if (if_node_is(node, name, 1))
      return node->args;
  return NULL;
}

static Symbol text_field(const IfItem *note, const char *name) {
  const IfNode *value = field(note, name);
  return value ? value->name : NULL;
}

static Term term_field(IfReader *reader, const IfItem *note, const char *name) {
  const IfNode *value = field(note, name);
  return value ? if_read_message(reader, value) : NO_TERM;
}

static uint32_t number_field(IfReader *reader, const IfItem *note, const char *name) {
  enum { MOST_DIGITS = 9 };
  const IfNode *value = field(note, name);
  if (!value)
    return 0;
  size_t digits = strspn(value->name, "0123456789");
  if (digits <= MOST_DIGITS && !value->name[digits])
    return (uint32_t)strtoul(value->name, NULL, 10);
  if_reject(reader, "annotation", value->span, REPAIR_HELP,
            "`%s` must be a number of at most %d digits", name, MOST_DIGITS);
  return 0;
}

// The index of the first of `names` that the annotation has as a flag, else 0.
static size_t choice(const IfItem *note, const char *const *names, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (has_flag(note, names[i]))
      return i;
  return 0;
}

static bool well_formed(IfReader *reader, const IfItem *note, bool holds) {
  if (!holds)
    if_reject(reader, "annotation", note->span, REPAIR_HELP,
              "this `%s` annotation is incomplete, or does not fit what follows it", note->name);
  return holds;
}

static bool has_two_fields(IfReader *reader, const IfItem *note) {
  return well_formed(reader, note, note->left && note->left->next);
}

static void read_header(IfReader *reader, const IfItem *note) {
  IfProblem *problem = reader->problem;
  if (number_field(reader, note, "version") != IF_NOTES_VERSION)
    if_reject(reader, "annotation", note->span, "compile the source again with this hlpsl",
              "this hlpsl reads only version %d of the annotations", IF_NOTES_VERSION);
  reader->annotated = true;
  problem->protocol = text_field(note, "protocol");
  problem->typed = !has_flag(note, "untyped");
  problem->symbolic = has_flag(note, "symbolic");
  problem->sessions = number_field(reader, note, "sessions");
  problem->runs = number_field(reader, note, "runs");
  problem->firings = number_field(reader, note, "firings");
  problem->incomplete = text_field(note, "incomplete");
  for (Notation notation = 0; notation <= NOTATION_IF; notation++)
    if (has_flag(note, notation_name(notation)))
      problem->style = notation;
  well_formed(reader, note, problem->firings > 0);
}

void if_read_problem_notes(IfReader *reader) {
  const IfItems *notes = &reader->syntax.notes;
  VEC_EACH (note, *notes) {
    if (has_key(note, "hlpsl"))
      read_header(reader, note);
    else if (has_key(note, "name") && has_two_fields(reader, note))
      map_put(reader->unit->arena, &reader->originals, symbol_key(note->left->name),
              (uint64_t)(note - notes->items));
  }
}

static void read_true_types(IfReader *reader, const IfItem *note) {
  Term type = if_read_type(reader, note->left);
  IF_EACH (name, note->left->next)
    map_put(reader->unit->arena, &reader->types, symbol_key(name->name), type);
}

static void read_narration(IfReader *reader, const IfItem *note) {
  IfNarrationStep step = {text_field(note, "from"), text_field(note, "to"),
                          text_field(note, "arrow"), term_field(reader, note, "message")};
  if (well_formed(reader, note, step.from && step.to && step.message))
    VEC_PUSH(reader->unit->arena, reader->problem->narration, step);
}

void if_read_shown_notes(IfReader *reader) {
  VEC_EACH (note, reader->syntax.notes)
    if (has_key(note, "type") && has_two_fields(reader, note))
      read_true_types(reader, note);
  VEC_EACH (note, reader->syntax.notes) {
    if (has_key(note, "narration"))
      read_narration(reader, note);
    else if (has_key(note, "trust") && has_two_fields(reader, note))
      VEC_PUSH(reader->unit->arena, reader->problem->trust_hints,
               {note->left->name, note->left->next->name});
  }
}

static void read_fit_note(IfReader *reader, const IfItem *note, IfFit *fit) {
  Arena *arena = reader->unit->arena;
  if (has_key(note, "fit")) {
    fit->front = number_field(reader, note, "front");
    fit->back = number_field(reader, note, "back");
    IF_EACH (node, note->left)
      if (if_node_is(node, "scaffold", 1))
        VEC_PUSH(arena, fit->scaffold, if_read_message(reader, node->args));
  } else if (has_key(note, "relation") &&
             well_formed(reader, note, field(note, "set") && field(note, "predicate"))) {
    VEC_PUSH(arena, fit->relations,
             {term_field(reader, note, "set"), text_field(note, "predicate"),
              number_field(reader, note, "arity")});
  } else if (has_key(note, "singleton") &&
             well_formed(reader, note,
                         field(note, "set") && field(note, "value") && field(note, "variable"))) {
    VEC_PUSH(arena, fit->singletons,
             {term_field(reader, note, "set"), term_field(reader, note, "value"),
              term_field(reader, note, "variable")});
  }
}

IfFit if_read_fit_notes(IfReader *reader) {
  IfFit fit = {0};
  VEC_EACH (note, reader->syntax.notes)
    read_fit_note(reader, note, &fit);
  return fit;
}

static void read_message_note(IfReader *reader, const IfItem *note, IfMessages *messages) {
  static const char *const transfers[] = IF_TRANSFER_NAMES;
  uint32_t position = number_field(reader, note, "at");
  if (!well_formed(reader, note, position >= 1 && position <= messages->count))
    return;
  IfMessage *message = &messages->items[position - 1];
  message->transfer = (IfTransfer)choice(note, transfers, COUNT_OF(transfers));
  message->number = number_field(reader, note, "number");
  message->peer = term_field(reader, note, "peer");
  message->arrow = text_field(note, "arrow");
  message->payload = term_field(reader, note, "payload");
}

static void read_rule_note(IfReader *reader, const IfItem *note, IfRule *rule) {
  Arena *arena = reader->unit->arena;
  rule->role = text_field(note, "role");
  rule->label = text_field(note, "label");
  rule->actor = term_field(reader, note, "actor");
  IF_EACH (node, note->left) {
    if (if_node_is(node, "cast", 2))
      VEC_PUSH(arena, rule->cast, {node->args->name, if_read_message(reader, node->args->next)});
    else if (if_node_is(node, "typed", 1) &&
             well_formed(reader, note, if_node_is_variable(node->args)))
      VEC_PUSH(arena, rule->always_typed, if_read_message(reader, node->args));
  }
}

bool if_read_rule_notes(IfReader *reader, IfNotes notes, IfRule *rule) {
  bool described = false;
  VEC_EACH (note, notes) {
    if (has_key(note, "rule")) {
      read_rule_note(reader, note, rule);
      described = true;
    } else if (has_key(note, "receive")) {
      read_message_note(reader, note, &rule->left.receives);
    } else if (has_key(note, "send")) {
      read_message_note(reader, note, &rule->sends);
    }
  }
  return described;
}

void if_read_goal_notes(IfReader *reader, IfNotes notes) {
  Arena *arena = reader->unit->arena;
  IfProblem *problem = reader->problem;
  VEC_EACH (note, notes) {
    if (has_key(note, "goal") && well_formed(reader, note, field(note, "name")))
      VEC_PUSH(arena, problem->goals,
               {.name = text_field(note, "name"),
                .unsupported = text_field(note, "unsupported"),
                .span = note->span,
                .line = number_field(reader, note, "line")});
    else if (has_key(note, "test") && well_formed(reader, note, problem->goals.count))
      VEC_PUSH(arena, VEC_LAST(problem->goals).tests, if_read_pattern(reader, note->left));
  }
}

bool if_read_attack_notes(IfReader *reader, IfNotes notes, IfAttackState *attack) {
  static const char *const violations[] = IF_VIOLATION_NAMES;
  bool described = false;
  VEC_EACH (note, notes) {
    if (has_key(note, "receive")) {
      read_message_note(reader, note, &attack->pattern.receives);
    } else if (has_key(note, "attack") && well_formed(reader, note, reader->problem->goals.count)) {
      attack->violation = (IfViolation)choice(note, violations, COUNT_OF(violations));
      attack->victim = term_field(reader, note, "victim");
      attack->partner = term_field(reader, note, "partner");
      attack->value = term_field(reader, note, "value");
      described = true;
    }
  }
  return described;
}
