#include "hlpsl/roles/lint.h"

#include "base/text.h"
#include "hlpsl/roles/flow.h"
#include "hlpsl/roles/types.h"

enum { MOST_SUGGESTIONS = 20, LONGEST_LIST = 60 };

typedef struct States {
  Spec *spec;
  Map assigned;  // a variable together with a value
  Text *choices; // for each variable, its values
} States;

static uint64_t state_key(const States *states, const Node *statement) {
  Term value = term_constant(states->spec->unit->terms, statement->first->next->name, TYPE_ANY);
  return (uint64_t)statement->first->declaration->index << 32 | value;
}

static void note_state(Node *node, void *context) {
  States *states = context;
  if (node->kind != NODE_ASSIGN || !control_variable_of(node) ||
      map_has(&states->assigned, state_key(states, node)))
    return;
  Text *choices = &states->choices[node->first->declaration->index];
  choices->arena = states->spec->unit->arena;
  map_put(choices->arena, &states->assigned, state_key(states, node), 1);
  if (choices->length < LONGEST_LIST)
    text_printf(choices, "%s%s", choices->length ? ", " : "", node->first->next->name);
}

static void lint_states(Spec *spec, const Role *role) {
  States states = {spec, {0}, ARENA_ARRAY(spec->unit->arena, Text, role->variables.count)};
  const bool *qualified = role_control_variables(spec, role);
  role_walk(role, note_state, &states);
  VEC_EACH (transition, role->transitions) {
    NODE_EACH (test, transition->guard) {
      const Declaration *tested = control_variable_of(test);
      if (roles_enough_warnings(spec) || !tested || !qualified[tested->index] ||
          !states.choices[tested->index].length ||
          map_has(&states.assigned, state_key(&states, test)))
        continue;
      Diagnostic *never =
          diagnose(spec->diagnostics, SEVERITY_WARNING, "unreachable-state", test->span,
                   "nothing sets `%s` to %s, so transition %s of `%s` never fires", tested->name,
                   test->first->next->name, transition->label, role->name);
      diagnostic_help(spec->diagnostics, never, "test one of the values that `%s` is given: %s",
                      tested->name, text_string(&states.choices[tested->index]));
    }
  }
}

static void lint_commas(Spec *spec, const Node *transfer) {
  Text joined = {.arena = spec->unit->arena};
  NODE_EACH (part, transfer) {
    text_add(&joined, joined.length ? "." : "");
    text_bytes(&joined, spec->unit->source.text + part->span.start,
               part->span.end - part->span.start);
  }
  Diagnostic *commas =
      diagnose(spec->diagnostics, SEVERITY_WARNING, "comma-in-message", transfer->span,
               "a channel carries one message, so these parts are read as a concatenation");
  commas->help = "join the parts with `.`; AVISPA's translator drops all but the first";
  commas->fix = text_string(&joined);
  commas->fix_span =
      span_join(transfer->first->span, node_child(transfer, node_count(transfer) - 1)->span);
}

static void lint_set_in_message(Node *node, void *context) {
  Spec *spec = context;
  if (node->kind == NODE_SET && !roles_enough_warnings(spec))
    diagnose(spec->diagnostics, SEVERITY_WARNING, "set-as-message", node->span,
             "braces without a key make a set, and a message holds only its name, not its elements")
        ->help = "write `{M}_K` to encrypt, or use round brackets to group";
}

static bool names_a_function(const Node *fact) {
  return fact->declaration || strcmp(fact->name, "xor") == 0 || strcmp(fact->name, "exp") == 0;
}

static void lint_statement(Node *node, void *context) {
  Spec *spec = context;
  if (roles_enough_warnings(spec))
    return;
  if (node->kind == NODE_ASSIGN && node->first->type == TYPE_ANY) {
    lint_set_in_message(node->first->next, spec);
  } else if (node->kind == NODE_TRANSFER) {
    if (node->first->next)
      lint_commas(spec, node);
    node_walk(node, lint_set_in_message, spec);
  } else if (node->kind == NODE_FACT && names_a_function(node)) {
    Diagnostic *fact =
        diagnose(spec->diagnostics, SEVERITY_WARNING, "not-a-channel", node->span,
                 "`%s` is no channel, so this neither sends nor receives", node->name);
    diagnostic_help(
        spec->diagnostics, fact,
        "use a variable of type `channel(dy)`, or assign the value, as in `X' := %s(...)`",
        node->name);
  }
}

static void lint_ignored(Spec *spec, const Node *section) {
  const char *keyword = roles_quote(spec, section->span);
  bool sequence = *keyword == ';';
  Diagnostic *ignored =
      diagnose(spec->diagnostics, SEVERITY_WARNING, "ignored-section", section->span, "`%s` is %s",
               keyword, sequence ? "read as `/\\`: the roles run side by side" : "ignored");
  ignored->help = sequence ? "write `/\\`; to order steps, put them into one role"
                           : "remove the section: it has no effect on any verdict";
}

// Models give one value the same name in every role, so two types are two views of one message.
static void lint_differing_types(Spec *spec, const Role *role, Map *firsts) {
  for (size_t i = role->parameter_count; i < role->variables.count; i++) {
    const Declaration *variable = role->variables.items[i];
    if (!variable->in_transitions || variable->type == TYPE_ANY)
      continue;
    uint64_t place = map_get(firsts, symbol_key(variable->name));
    if (!place) {
      map_put(spec->unit->arena, firsts, symbol_key(variable->name),
              ((uint64_t)role->index + 1) << 32 | i);
      continue;
    }
    const Role *other = spec->roles.items[(place >> 32) - 1];
    Term type = other->variables.items[(uint32_t)place]->type;
    if (roles_enough_warnings(spec) || type_may_fit(spec, type, variable->type))
      continue;
    Diagnostic *differs =
        diagnose(spec->diagnostics, SEVERITY_WARNING, "types-disagree", variable->span,
                 "`%s` is of type `%s` here, but of type `%s` in role `%s`", variable->name,
                 type_string(spec, variable->type), type_string(spec, type), other->name);
    differs->help =
        "if they are one value, give both one type: a typed variable receives no other. "
        "If not, rename one";
  }
}

static void lint_undeclared_constants(Spec *spec) {
  VEC(const char *) declared = {0};
  VEC_EACH (constant, spec->constants)
    if ((*constant)->written_type)
      VEC_PUSH(spec->unit->arena, declared, (*constant)->name);
  size_t count = 0;
  VEC_EACH (entry, spec->constants) {
    const Declaration *constant = *entry;
    if (constant->how != DECLARED_BY_USE || roles_enough_warnings(spec))
      continue;
    const char *nearest = count++ < MOST_SUGGESTIONS
                              ? nearest_name(constant->name, declared.items, declared.count)
                              : NULL;
    const char *type = type_string(spec, constant->type);
    Diagnostic *note =
        diagnose(spec->diagnostics, SEVERITY_NOTE, "undeclared-constant", constant->span,
                 "`%s` is not declared, so it is a constant of type `%s`", constant->name, type);
    if (nearest)
      diagnostic_help(spec->diagnostics, note, "did you mean `%s`? If not, add `const %s : %s`",
                      nearest, constant->name, type);
    else
      diagnostic_help(spec->diagnostics, note, "add `const %s : %s`", constant->name, type);
  }
}

void roles_lint(Spec *spec) {
  Map first_declarations = {0};
  VEC_EACH (role, spec->roles) {
    VEC_EACH (section, (*role)->ignored)
      if (!roles_enough_warnings(spec))
        lint_ignored(spec, *section);
    lint_differing_types(spec, *role, &first_declarations);
    lint_states(spec, *role);
    roles_lint_variables(spec, *role);
    role_walk(*role, lint_statement, spec);
  }
  roles_lint_goals(spec);
  lint_undeclared_constants(spec);
}
