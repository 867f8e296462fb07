// Primes, and values that are read before they are set.
#include "hlpsl/roles/flow.h"
#include "hlpsl/roles/lint.h"
#include "hlpsl/roles/types.h"

// `matched` and `assigned` hold the transition that last did so.
typedef struct Usage {
  const Transition *matched, *assigned;
  const Transition *setter; // the first that primes it
  bool set_twice;           // by another transition too, or from the start
  bool created;             // some transition assigns it `new()`
  bool claimed;             // an event is about it
  bool reported;            // one slip draws one warning, not one for each later read
} Usage;

typedef enum Reading {
  READ_PATTERN,   // a prime here would learn the value
  READ_VALUE,     // a key, an argument of a function, or part of an action
  READ_EXCLUSION, // in `not(in(...))`, where a prime means "for no value"
} Reading;

typedef struct Linter {
  Spec *spec;
  const Role *role;
  Flow flow;
  Usage *usages;
  const Transition *transition;
} Linter;

static Usage *usage_of(const Linter *linter, const Node *node) {
  return &linter->usages[node->declaration->index];
}

static bool is_set_variable(const Spec *spec, const Declaration *variable) {
  return type_is(spec, variable->type, "set");
}

static bool had_value(const Linter *linter, const Node *node) {
  size_t index = (size_t)(linter->transition - linter->role->transitions.items);
  const Usage *usage = usage_of(linter, node);
  // A loop does not help a transition that fires for the first time.
  bool only_here = usage->setter == linter->transition && !usage->set_twice;
  return !only_here && flow_may_be_set(&linter->flow, index, node->declaration);
}

static bool gets_value(const Linter *linter, const Node *node) {
  const Usage *usage = usage_of(linter, node);
  return usage->matched == linter->transition || usage->assigned == linter->transition;
}

static Diagnostic *warn(const Linter *linter, const char *code, const Node *node,
                        const char *complaint) {
  Span span = node->kind == NODE_NAME ? node->span : node_name_span(node);
  return diagnose(linter->spec->diagnostics, SEVERITY_WARNING, code, span, "`%s%s` %s", node->name,
                  node->primed ? "'" : "", complaint);
}

static void offer_prime(const Linter *linter, Diagnostic *warning, const Node *node, bool primed) {
  Span name = node_name_span(node);
  if (node->primed && linter->spec->unit->source.text[name.end++] != '\'')
    return;
  warning->fix = arena_printf(linter->spec->unit->arena, "%s%s", node->name, primed ? "'" : "");
  warning->fix_span = name;
}

static void report_unset(const Linter *linter, const Node *node) {
  Spec *spec = linter->spec;
  Diagnostic *unset = warn(linter, "unset-variable", node, "is read before anything sets it");
  const char *advice =
      is_set_variable(spec, node->declaration)
          ? "write `init %s := {}`; until then it is one set that all unset sets share"
      : linter->role->basic
          ? "set `%s` first: as a parameter, in `init`, with `new()` or from a message; until then "
            "it holds a dummy value that the intruder does not know"
          : "set `%s` in `init`, or use a constant; until then it holds a dummy value";
  diagnostic_help(spec->diagnostics, unset, advice, node->name);
}

static void check_old_value(const Linter *linter, const Node *node, Reading reading) {
  Spec *spec = linter->spec;
  if (had_value(linter, node) || type_is_channel(spec, node->declaration->type))
    return;
  Usage *usage = usage_of(linter, node);
  bool primeable = !is_set_variable(spec, node->declaration);
  if (primeable && gets_value(linter, node)) {
    Diagnostic *old = warn(linter, "missing-prime", node,
                           "is the value from before this transition, and there is none");
    diagnostic_help(spec->diagnostics, old, "write `%s'` for the value that it gets here",
                    node->name);
    offer_prime(linter, old, node, true);
    return;
  }
  if (usage->reported)
    return;
  usage->reported = true;
  if (!primeable || reading != READ_PATTERN) {
    report_unset(linter, node);
    return;
  }
  Diagnostic *compared =
      warn(linter, "missing-prime", node, "has no value yet, so this compares with a dummy");
  diagnostic_help(spec->diagnostics, compared,
                  "write `%s'` to learn the value, or set `%s` earlier to compare with it",
                  node->name, node->name);
  offer_prime(linter, compared, node, true);
}

// A partner may well answer with a choice of its own, so only values that goals rest on count.
static void check_relearnt(const Linter *linter, const Node *node) {
  Usage *usage = usage_of(linter, node);
  if (!usage->created || !usage->claimed || usage->reported ||
      usage->assigned == linter->transition || !had_value(linter, node))
    return;
  usage->reported = true;
  Diagnostic *stray = warn(linter, "stray-prime", node,
                           "accepts any value, in place of the one that this role made");
  diagnostic_help(
      linter->spec->diagnostics, stray,
      "write `%s` to check that the same value comes back, or receive into another variable",
      node->name);
  offer_prime(linter, stray, node, false);
}

static void check_new_value(const Linter *linter, const Node *node, Reading reading) {
  Usage *usage = usage_of(linter, node);
  if (reading == READ_PATTERN && usage->matched == linter->transition)
    check_relearnt(linter, node);
  if (gets_value(linter, node) || reading == READ_EXCLUSION || usage->reported)
    return;
  Diagnostics *diagnostics = linter->spec->diagnostics;
  Diagnostic *stray = warn(linter, "stray-prime", node,
                           "is neither received nor assigned here, so it is an unrelated value");
  if (!had_value(linter, node)) {
    diagnostic_help(diagnostics, stray, "if it is a new value, add `/\\ %s' := new()`", node->name);
    return;
  }
  diagnostic_help(diagnostics, stray,
                  "write `%s` for the value that it already has, or add `/\\ %s' := new()`",
                  node->name, node->name);
  offer_prime(linter, stray, node, false);
}

static void check_reads(const Linter *linter, const Node *node, Reading reading) {
  if (node_variable(node) && node->kind != NODE_FACT && !roles_enough_warnings(linter->spec)) {
    Reading own = node->kind == NODE_APPLY && reading == READ_PATTERN ? READ_VALUE : reading;
    (node->primed ? check_new_value : check_old_value)(linter, node, own);
  }
  NODE_EACH (child, node) {
    bool opens = node->kind == NODE_CONCATENATION || node->kind == NODE_TRANSFER ||
                 (child == node->first && (node->kind == NODE_ENCRYPTION || node->kind == NODE_IN));
    check_reads(linter, child, opens || reading != READ_PATTERN ? reading : READ_VALUE);
  }
}

static bool is_negative(const Node *condition) {
  return condition->kind == NODE_NOT || condition->kind == NODE_UNEQUAL ||
         condition->kind == NODE_AT_MOST;
}

static void note_match(Node *node, void *context) {
  const Linter *linter = context;
  if (node->primed)
    usage_of(linter, node)->matched = linter->transition;
}

static void note_assignment(const Linter *linter, const Node *assignment) {
  const Node *target = assignment->first;
  Usage *usage = usage_of(linter, target);
  Diagnostics *diagnostics = linter->spec->diagnostics;
  if (usage->matched == linter->transition)
    diagnostic_help(diagnostics,
                    warn(linter, "value-overwritten", target,
                         "is both received and assigned, so what arrives is never checked"),
                    "to check it, move this into the guard as `%s' = ...`", target->name);
  else if (usage->assigned == linter->transition &&
           !is_set_variable(linter->spec, target->declaration))
    warn(linter, "value-overwritten", target, "is assigned twice in one transition")->help =
        "all actions happen at once, and the first assignment counts: use a second variable";
  usage->assigned = linter->transition;
}

static void lint_transition(Linter *linter, const Transition *transition) {
  linter->transition = transition;
  NODE_EACH (condition, transition->guard)
    if (!is_negative(condition))
      node_walk(condition, note_match, linter);
  NODE_EACH (action, transition->actions)
    if (action->kind == NODE_ASSIGN && !roles_enough_warnings(linter->spec))
      note_assignment(linter, action);
  NODE_EACH (condition, transition->guard) {
    bool excludes = condition->kind == NODE_NOT && condition->first->kind != NODE_EQUAL;
    check_reads(linter, condition, excludes ? READ_EXCLUSION : READ_PATTERN);
  }
  NODE_EACH (action, transition->actions)
    check_reads(linter, action->kind == NODE_ASSIGN ? action->first->next : action, READ_VALUE);
}

static void note_claim(Node *node, void *linter) {
  if (node_variable(node))
    usage_of(linter, node)->claimed = true;
}

static void note_setter(Node *node, void *context) {
  const Linter *linter = context;
  if (node_is_event(node))
    node_walk(node, note_claim, context);
  if (node->kind == NODE_ASSIGN && node->first->next->kind == NODE_NEW)
    usage_of(linter, node->first)->created = true;
  if (!node->primed)
    return;
  Usage *usage = usage_of(linter, node);
  usage->setter = usage->setter ? usage->setter : linter->transition;
  usage->set_twice |= usage->setter != linter->transition;
}

static void find_setters(Linter *linter) {
  const bool *initialised = role_initialised(linter->spec, linter->role);
  for (size_t i = 0; i < linter->role->variables.count; i++)
    linter->usages[i].set_twice = initialised[i];
  VEC_EACH (transition, linter->role->transitions) {
    linter->transition = transition;
    node_walk(transition->guard, note_setter, linter);
    node_walk(transition->actions, note_setter, linter);
  }
}

typedef struct Setup {
  Linter *linter;
  bool *set;
} Setup;

static void mark_set(Node *node, void *set) {
  if (node_variable(node))
    ((bool *)set)[node->declaration->index] = true;
}

// Outside transitions the order is that of the text.
static void check_setup(Node *node, void *context) {
  const Setup *setup = context;
  if (node->kind == NODE_ASSIGN) {
    check_setup(node->first->next, context);
    setup->set[node->first->declaration->index] = true;
    return;
  }
  if (node->kind == NODE_FOR_EACH)
    node_walk(node->first->first, mark_set, setup->set);
  const Declaration *variable = node_variable(node);
  if (variable && !setup->set[variable->index] && !roles_enough_warnings(setup->linter->spec) &&
      !type_is_channel(setup->linter->spec, variable->type)) {
    report_unset(setup->linter, node);
    setup->set[variable->index] = true;
  }
  NODE_EACH (child, node)
    check_setup(child, context);
}

void roles_lint_variables(Spec *spec, const Role *role) {
  Arena *arena = spec->unit->arena;
  Linter linter = {spec, role, flow_of(spec, role),
                   ARENA_ARRAY(arena, Usage, role->variables.count), NULL};
  Setup setup = {&linter, ARENA_ARRAY(arena, bool, role->variables.count)};
  memset(setup.set, true, role->parameter_count);
  role_each_setup(role, check_setup, &setup);
  find_setters(&linter);
  VEC_EACH (transition, role->transitions)
    lint_transition(&linter, transition);
}
