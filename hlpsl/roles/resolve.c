#include "hlpsl/roles/resolve.h"

#include "base/text.h"
#include "hlpsl/roles/scope.h"
#include "hlpsl/roles/types.h"

#include <ctype.h>

typedef enum Place { IN_GUARD, IN_ACTIONS, IN_INIT, IN_COMPOSITION } Place;

typedef struct Resolver {
  Spec *spec;
  Scope scope;
  Place place;
} Resolver;

typedef struct Builtin {
  NodeKind kind;
  const char *name;
  size_t arity;
} Builtin;

static const Builtin BUILTINS[] = {
#define X(kind, name, arity) {kind, name, arity},
    ROLES_BUILTINS(X)
#undef X
};

static const Builtin *builtin_of(const Node *node) {
  for (size_t i = 0; node->kind == NODE_CALL && i < COUNT_OF(BUILTINS); i++)
    if (strcmp(BUILTINS[i].name, node->name) == 0)
      return &BUILTINS[i];
  return NULL;
}

static NodeKind meaning_of(const Node *node) {
  const Builtin *builtin = builtin_of(node);
  return builtin ? builtin->kind : node->kind;
}

static Diagnostic *misplaced(Resolver *resolver, const Node *node, const char *what,
                             const char *help) {
  Spec *spec = resolver->spec;
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "misplaced", node->span,
                               "`%s` %s", roles_quote(spec, node->span), what);
  error->help = help;
  return error;
}

static Diagnostic *report_count(Spec *spec, Severity severity, const Node *call, size_t wanted) {
  return diagnose(spec->diagnostics, severity, "argument-count", call->span,
                  "`%s` takes %zu argument%s, not %zu", call->name, wanted, wanted == 1 ? "" : "s",
                  node_count(call));
}

static void refuse_prime(Resolver *resolver, const Node *call) {
  if (call->primed)
    misplaced(resolver, call, "has a prime on a name that is no variable", "remove the prime");
}

// Gives the call its kind, unless it has the wrong number of arguments. AVISPA's translator lets
// two such calls pass: a malformed event, which is ignored, and `xor` or `exp` of one value, which
// is it.
static bool accept_builtin(Resolver *resolver, Node *call) {
  static const char *const shapes[] = {"", "M", "X, Y", "Value, goal_id, {A,B}",
                                       "A, B, goal_id, Value"};
  const Builtin *builtin = builtin_of(call);
  size_t count = node_count(call);
  refuse_prime(resolver, call);
  bool chain = (builtin->kind == NODE_XOR || builtin->kind == NODE_EXP) && count > 0;
  if (count == builtin->arity || chain)
    call->kind = (uint8_t)builtin->kind;
  if (count == builtin->arity || (chain && count > 1))
    return true;
  const char *leniency = builtin->kind >= NODE_SECRET ? "this event is ignored; "
                         : chain                      ? "this stands for its one argument; "
                                                      : "";
  Spec *spec = resolver->spec;
  if (*leniency && roles_enough_warnings(spec))
    return chain;
  Diagnostic *wrong =
      report_count(spec, *leniency ? SEVERITY_WARNING : SEVERITY_ERROR, call, builtin->arity);
  diagnostic_help(spec->diagnostics, wrong, "%swrite `%s(%s)`, with `.` to join values into one",
                  leniency, call->name, shapes[builtin->arity]);
  return chain;
}

static void resolve_name(Resolver *resolver, Node *node) {
  Declaration *declaration = scope_bind(&resolver->scope, node);
  bool in_transition = resolver->place == IN_GUARD || resolver->place == IN_ACTIONS;
  declaration->in_transitions |= in_transition;
  if (!node->primed || (in_transition && is_variable(declaration)))
    return;
  node->primed = false;
  if (roles_enough_warnings(resolver->spec))
    return;
  Diagnostics *diagnostics = resolver->spec->diagnostics;
  Diagnostic *stray = diagnose(diagnostics, SEVERITY_WARNING, "stray-prime", node_name_span(node),
                               in_transition ? "`%s` is a constant, so it has no new value"
                                             : "`%s` has no new value outside a transition",
                               node->name);
  diagnostic_help(diagnostics, stray, "write `%s` without the prime", node->name);
  if (node->kind == NODE_NAME && node->span.start == node->name_start) {
    stray->fix = node->name;
    stray->fix_span = node->span;
  }
}

static void resolve_term(Resolver *resolver, Node *node);

static void resolve_terms(Resolver *resolver, Node *parent) {
  NODE_EACH (child, parent)
    resolve_term(resolver, child);
}

static void resolve_application(Resolver *resolver, Node *node) {
  resolve_name(resolver, node);
  if (node->first)
    node->kind = NODE_APPLY;
  else
    report_count(resolver->spec, SEVERITY_ERROR, node, 1)->help = "give it the value to apply to";
}

static void resolve_term(Resolver *resolver, Node *node) {
  if (roles_enough_errors(resolver->spec))
    return;
  NodeKind kind = meaning_of(node);

  if (kind == NODE_NAME) {
    resolve_name(resolver, node);
  } else if (kind == NODE_CALL || kind >= NODE_SECRET) {
    resolve_application(resolver, node);
  } else if (resolver->place == IN_GUARD && kind == NODE_SET) {
    misplaced(resolver, node, "makes a set, which a guard cannot do",
              "an encryption needs its key, as in `{M}_K`; test a set variable with `in(X, Set)`");
  } else if (kind == NODE_INV || kind == NODE_EXP || kind == NODE_XOR || kind == NODE_CONS ||
             kind == NODE_DELETE) {
    accept_builtin(resolver, node);
  } else if (kind == NODE_NEW) {
    misplaced(resolver, node, "can only be the whole value of an assignment in a transition",
              "write `X' := new()` after `=|>`, and use `X'`");
  } else if (kind != NODE_NUMBER && kind != NODE_CONCATENATION && kind != NODE_ENCRYPTION &&
             kind != NODE_SET) {
    misplaced(resolver, node, "is not a message",
              "check the brackets before it; the parts of a message are joined with `.`");
    return;
  }
  resolve_terms(resolver, node);
}

// A call that is no built-in: a transfer on a channel, or a fact of the user's own.
static void resolve_predicate(Resolver *resolver, Node *node) {
  Spec *spec = resolver->spec;
  const Declaration *known = scope_find(&resolver->scope, node->name);
  node->kind = NODE_FACT;
  if (isupper((unsigned char)node->name[0]) || (known && type_is_channel(spec, known->type))) {
    resolve_name(resolver, node);
    if (type_is_channel(spec, node->declaration->type))
      node->kind = NODE_TRANSFER;
  } else {
    refuse_prime(resolver, node);
  }
  if (node->kind == NODE_TRANSFER && !node->first)
    report_count(spec, SEVERITY_ERROR, node, 1)->help = "give it a message, or `start`";
  resolve_terms(resolver, node);
}

// AVISPA's translator does not reserve `xor` and `exp`, so on their own they are facts.
static bool is_predicate(NodeKind kind) {
  return kind == NODE_CALL || kind == NODE_XOR || kind == NODE_EXP;
}

static bool is_shared_statement(NodeKind kind) {
  return is_predicate(kind) || (kind >= NODE_IKNOWS && kind <= NODE_WREQUEST);
}

// What may stand in a guard, among the actions and in `init` alike.
static void resolve_shared_statement(Resolver *resolver, Node *node) {
  if (is_predicate(meaning_of(node))) {
    resolve_predicate(resolver, node);
    return;
  }
  accept_builtin(resolver, node);
  resolve_terms(resolver, node);
}

static void resolve_condition(Resolver *resolver, Node *node) {
  if (roles_enough_errors(resolver->spec))
    return;
  NodeKind kind = meaning_of(node);
  if (is_shared_statement(kind)) {
    resolve_shared_statement(resolver, node);
  } else if (kind == NODE_AND || kind == NODE_NOT) {
    if (kind == NODE_NOT)
      accept_builtin(resolver, node);
    NODE_EACH (child, node)
      resolve_condition(resolver, child);
  } else if (kind == NODE_EQUAL || kind == NODE_UNEQUAL || kind == NODE_AT_MOST) {
    resolve_terms(resolver, node);
  } else if (kind == NODE_IN) {
    accept_builtin(resolver, node);
    resolve_terms(resolver, node);
  } else if (kind == NODE_ASSIGN) {
    Diagnostic *error = misplaced(resolver, node, "is an assignment, but it stands in a guard",
                                  "compare with `=`, or move it behind `=|>`");
    error->fix = "=";
    error->fix_span = node_name_span(node);
  } else {
    misplaced(resolver, node, "is not a condition",
              "a guard joins with `/\\`: `X = Y`, `X /= Y`, `Rcv(M)`, `in(X, Set)` and `not(...)`; "
              "for a choice, write two transitions");
  }
}

static void require_prime(Resolver *resolver, Node *target) {
  if (resolver->place != IN_ACTIONS || target->primed)
    return;
  target->primed = true;
  if (roles_enough_warnings(resolver->spec))
    return;
  Diagnostics *diagnostics = resolver->spec->diagnostics;
  Diagnostic *missing = diagnose(diagnostics, SEVERITY_WARNING, "missing-prime", target->span,
                                 "an assignment sets the new value of `%s`", target->name);
  diagnostic_help(diagnostics, missing, "write `%s' := ...`", target->name);
  missing->fix = arena_printf(diagnostics->arena, "%s'", target->name);
  missing->fix_span = node_name_span(target);
}

// Dialect 1.0 assigns with `=`.
static void resolve_assignment(Resolver *resolver, Node *node) {
  Node *target = node->first, *value = target->next;
  node->kind = NODE_ASSIGN;
  resolve_term(resolver, target);
  if (target->kind == NODE_NAME && node_variable(target))
    require_prime(resolver, target);
  else
    misplaced(resolver, target, "is not a variable, so it cannot be assigned",
              "to take a value apart, match it in the guard, as in `X = Y'.Z'`");
  if (meaning_of(value) == NODE_NEW && resolver->place == IN_ACTIONS)
    accept_builtin(resolver, value);
  else
    resolve_term(resolver, value);
}

static void resolve_action(Resolver *resolver, Node *node) {
  if (roles_enough_errors(resolver->spec))
    return;
  NodeKind kind = meaning_of(node);
  if (kind == NODE_ASSIGN || kind == NODE_EQUAL)
    resolve_assignment(resolver, node);
  else if (is_shared_statement(kind))
    resolve_shared_statement(resolver, node);
  else
    misplaced(resolver, node, "is not an action",
              "actions are assignments (`X' := M`), sends (`Snd(M)`) and events; conditions go "
              "before `=|>`");
}

static void report_role_arguments(Spec *spec, const Node *call, const Role *role) {
  Text parameters = {.arena = spec->unit->arena};
  for (uint32_t i = 0; i < role->parameter_count && parameters.length < 200; i++)
    text_printf(&parameters, "%s%s", i ? ", " : "", role->variables.items[i]->name);
  diagnostic_help(spec->diagnostics,
                  report_count(spec, SEVERITY_ERROR, call, role->parameter_count),
                  "the role is defined as `%s(%s)`", role->name, text_string(&parameters));
}

static void resolve_composition(Resolver *resolver, Node *node) {
  if (roles_enough_errors(resolver->spec))
    return;
  if (node->kind == NODE_AND) {
    NODE_EACH (child, node)
      resolve_composition(resolver, child);
  } else if (node->kind == NODE_FOR_EACH) {
    if (meaning_of(node->first) != NODE_IN)
      misplaced(resolver, node->first, "does not range over a set",
                "write `/\\_{in(A.B, Instances)} session(A, B)`");
    else if (accept_builtin(resolver, node->first))
      resolve_terms(resolver, node->first);
    resolve_composition(resolver, node->first->next);
  } else {
    node->kind = NODE_ROLE_CALL;
    node->role = scope_find_role(&resolver->scope, node);
    if (node->role && node->role->parameter_count != node_count(node))
      report_role_arguments(resolver->spec, node, node->role);
    resolve_terms(resolver, node);
  }
}

// For text that is not analysed, so that editors still see its names.
static void link_known_name(Node *node, void *scope) {
  if (node->kind == NODE_NAME || node->kind == NODE_CALL)
    node->declaration = scope_find(scope, node->name);
}

static void bind_enumerations(Resolver *resolver, const Declarations *list) {
  const Node *previous = NULL;
  for (size_t i = 0; i < list->count; i++) {
    Node *written = list->items[i]->written_type;
    if (written && written != previous && written->kind == NODE_SET) {
      NODE_EACH (member, written)
        if (member->kind == NODE_NAME && is_variable(scope_bind(&resolver->scope, member)) &&
            !roles_enough_errors(resolver->spec))
          misplaced(resolver, member, "is a variable, but a type can only list constants",
                    "list constants or numbers, as in `{yes, no}`");
    }
    previous = written;
  }
}

static void require_player(Spec *spec, const Role *role) {
  if (role->player || !role->basic)
    return;
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "no-player", role->name_span,
                               "role `%s` has transitions, but nobody plays it", role->name);
  diagnostic_help(spec->diagnostics, error, "write `played_by %s` before `def=`",
                  role->parameter_count ? role->variables.items[0]->name : "A");
}

static void resolve_role(Resolver *resolver, Role *role) {
  scope_enter(&resolver->scope, role);
  bind_enumerations(resolver, &role->variables);
  require_player(resolver->spec, role);
  resolver->place = IN_INIT;
  if (role->player)
    resolve_name(resolver, role->player);
  VEC_EACH (statement, role->init)
    resolve_action(resolver, *statement);
  resolver->place = IN_COMPOSITION;
  VEC_EACH (term, role->knowledge)
    resolve_term(resolver, *term);
  if (role->composition)
    resolve_composition(resolver, role->composition);
  VEC_EACH (transition, role->transitions) {
    resolver->place = IN_GUARD;
    resolve_condition(resolver, transition->guard);
    resolver->place = IN_ACTIONS;
    NODE_EACH (action, transition->actions)
      resolve_action(resolver, action);
  }
  VEC_EACH (section, role->ignored)
    node_walk(*section, link_known_name, &resolver->scope);
}

static void report_no_main(Spec *spec) {
  Span last = spec->roles.count ? VEC_LAST(spec->roles)->name_span : (Span){0};
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "no-main-role", last,
                               "the file never calls its main role");
  const char *name = spec->roles.count ? VEC_LAST(spec->roles)->name : "environment";
  diagnostic_help(spec->diagnostics, error, "end the file with `%s()`", name);
  error->fix = arena_printf(spec->unit->arena, "\n%s()\n", name);
  error->fix_span = (Span){spec->unit->source.length, spec->unit->source.length};
}

bool roles_resolve(Spec *spec) {
  size_t errors = spec->diagnostics->errors;
  Resolver resolver = {.spec = spec};
  scope_open(&resolver.scope, spec);
  VEC_EACH (role, spec->roles)
    resolve_role(&resolver, *role);
  resolver.scope.role = NULL;
  resolver.place = IN_COMPOSITION;
  VEC_EACH (goal, spec->goals) {
    if (goal->kind == GOAL_TEMPORAL)
      node_walk(goal->subject, link_known_name, &resolver.scope);
    else
      resolve_name(&resolver, goal->subject);
  }
  if (spec->main)
    resolve_composition(&resolver, spec->main);
  else
    report_no_main(spec);
  return spec->diagnostics->errors == errors;
}
