// Warnings about the unfolded scenario: who plays what, and with which keys.
#include "hlpsl/roles/types.h"
#include "ifgen/roles/lowering.h"

// Bits for what a role does with a key.
enum { USES_KEY = 1, USES_INVERSE = 2 };

typedef struct Linter {
  Lowering *lowering;
  Map known;           // what the intruder holds at the start, pairs taken apart
  Map reported;        // keys
  Map honest_keys;     // those of sessions without the intruder, and private ones of honest agents
  unsigned char **use; // by Role.index, then by variable; filled on demand
} Linter;

static bool has_intruder(const Lowering *lowering, const Instance *instance) {
  for (size_t i = 0; i < instance->role->parameter_count; i++)
    if (instance->variables[i].value == term_intruder(lowering->terms))
      return true;
  return false;
}

// A server outside the sessions is honest in any case, so each role is looked at on its own.
static void lint_honest_session(Lowering *lowering) {
  Spec *spec = lowering->spec;
  bool *honest = ARENA_ARRAY(lowering->arena, bool, spec->roles.count);
  VEC_EACH (instance, lowering->honest)
    honest[instance->role->index] |= !has_intruder(lowering, instance);
  const Role *lacking = NULL;
  VEC_EACH (role, lowering->cast)
    if (!lacking && !honest[(*role)->index])
      lacking = *role;
  if (!lacking)
    return;
  const Node *sessions = spec->main->role->composition;
  Diagnostic *none = diagnose(spec->diagnostics, SEVERITY_WARNING, "no-honest-session",
                              sessions ? sessions->span : spec->main->span,
                              "the intruder takes part in every session of `%s`", lacking->name);
  none->help = "add a session between honest agents: goals claim nothing about runs with `i`";
}

static void learn(Linter *linter, Term term) {
  const Terms *terms = linter->lowering->terms;
  if (map_has(&linter->known, term))
    return;
  map_put(linter->lowering->arena, &linter->known, term, 1);
  if (term_kind(terms, term) == TERM_PAIR) {
    learn(linter, term_arg(terms, term, 0));
    learn(linter, term_arg(terms, term, 1));
  }
}

static bool can_build(Linter *linter, Term term) {
  const TermNode *node = term_node(linter->lowering->terms, term);
  if (map_has(&linter->known, term))
    return map_get(&linter->known, term);
  bool built =
      node->arity == 2 && can_build(linter, node->args[0]) && can_build(linter, node->args[1]);
  map_put(linter->lowering->arena, &linter->known, term, built);
  return built;
}

static void mark(unsigned char *use, const Node *key, unsigned char how) {
  if (key->kind == NODE_NAME && node_variable(key) && !key->primed)
    use[key->declaration->index] |= how;
}

// Returns whether `node` holds a value that is learnt from it.
static bool mark_opened(unsigned char *use, const Node *node) {
  bool learns = node->primed;
  NODE_EACH (child, node)
    learns |= mark_opened(use, child);
  if (node->kind == NODE_ENCRYPTION && learns)
    mark(use, node->first->next, USES_INVERSE);
  return learns;
}

static void mark_signed(Node *node, void *use) {
  if (node->kind == NODE_INV)
    mark(use, node->first, USES_INVERSE);
}

static void mark_named(Node *node, void *use) {
  mark(use, node, USES_KEY);
}

static const unsigned char *key_use(Linter *linter, const Role *role) {
  unsigned char **use = &linter->use[role->index];
  if (*use)
    return *use;
  *use = ARENA_ARRAY(linter->lowering->arena, unsigned char, role->variables.count);
  VEC_EACH (transition, role->transitions) {
    mark_opened(*use, transition->guard);
    node_walk(transition->guard, mark_named, *use);
    node_walk(transition->actions, mark_named, *use);
    NODE_EACH (action, transition->actions)
      if (action->kind == NODE_TRANSFER)
        node_walk(action, mark_signed, *use);
  }
  return *use;
}

// The key that a player needs for a parameter, or NO_TERM.
static Term key_for(Linter *linter, const Instance *instance, size_t parameter) {
  const Spec *spec = linter->lowering->spec;
  unsigned char use = key_use(linter, instance->role)[parameter];
  Term type = instance->role->variables.items[parameter]->type;
  Term value = instance->variables[parameter].value;
  if (type_is(spec, type, "public_key") && use & USES_INVERSE)
    return term_inv(linter->lowering->terms, value);
  return type_is(spec, type, "symmetric_key") && use ? value : NO_TERM;
}

static void note_honest_keys(Linter *linter, const Instance *instance) {
  Lowering *lowering = linter->lowering;
  bool with_intruder = has_intruder(lowering, instance);
  for (size_t i = 0; i < instance->role->parameter_count; i++) {
    Term key = key_for(linter, instance, i);
    if (key && (!with_intruder || term_kind(lowering->terms, key) == TERM_INV))
      map_put(lowering->arena, &linter->honest_keys, key, 1);
  }
}

static void require_key(Linter *linter, const Instance *instance, size_t parameter, Term key) {
  Lowering *lowering = linter->lowering;
  bool honest = map_has(&linter->honest_keys, key);
  // Models write a certificate as the authority's signature, in every role that holds one.
  bool authority = honest && term_kind(lowering->terms, key) == TERM_INV;
  if (authority || roles_enough_warnings(lowering->spec) || can_build(linter, key) ||
      map_has(&linter->reported, key))
    return;
  map_put(lowering->arena, &linter->reported, key, 1);
  Diagnostics *diagnostics = lowering->spec->diagnostics;
  const char *shown = term_string(lowering->terms, key, NOTATION_ROLES);
  Diagnostic *lacking = diagnose(
      diagnostics, SEVERITY_WARNING, "intruder-lacks-key", instance->variables[parameter].origin,
      "the intruder plays `%s` without its key `%s`, so attacks by an insider may be missed",
      instance->role->name, shown);
  if (honest)
    lacking->help = "give this session a key of its own, and add that to `intruder_knowledge`";
  else
    diagnostic_help(diagnostics, lacking, "add `%s` to `intruder_knowledge`", shown);
}

static void lint_keys(Linter *linter, const Instance *instance) {
  for (size_t i = 0; i < instance->role->parameter_count; i++) {
    Term key = key_for(linter, instance, i);
    if (key)
      require_key(linter, instance, i, key);
  }
}

static void lint_unplayed(Lowering *lowering) {
  Spec *spec = lowering->spec;
  VEC_EACH (entry, spec->roles) {
    const Role *role = *entry;
    if (!role->basic || roles_enough_warnings(spec) || lowering->layouts[role->index].instances)
      continue;
    Diagnostic *idle = diagnose(spec->diagnostics, SEVERITY_WARNING, "unused-role", role->name_span,
                                "the scenario has no instance of `%s`", role->name);
    diagnostic_help(spec->diagnostics, idle, "add `%s(...)` to a composition, or remove the role",
                    role->name);
  }
}

void roles_lint_scenario(Lowering *lowering) {
  Linter linter = {.lowering = lowering,
                   .use =
                       ARENA_ARRAY(lowering->arena, unsigned char *, lowering->spec->roles.count)};
  lint_unplayed(lowering);
  lint_honest_session(lowering);
  VEC_EACH (term, lowering->problem->initial.knowledge)
    learn(&linter, *term);
  VEC_EACH (instance, lowering->honest)
    note_honest_keys(&linter, instance);
  VEC_EACH (instance, lowering->dropped)
    lint_keys(&linter, instance);
}
