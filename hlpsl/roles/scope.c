#include "hlpsl/roles/scope.h"

#include "base/text.h"
#include "hlpsl/roles/types.h"

#include <ctype.h>

// Each suggestion looks at all names, so only the first errors get one.
enum { MOST_SUGGESTIONS = 20 };

// They are the cheapest names to write, so they could fill the memory first.
enum { MOST_UNDECLARED_CONSTANTS = 500000 };

typedef VEC(const char *) Names;

static Declaration *find_in(const Map *map, const Declarations *list, Symbol name) {
  uint64_t place = map_get(map, symbol_key(name));
  return place ? list->items[place - 1] : NULL;
}

static uint32_t line_of(const Scope *scope, Span span) {
  return source_position(&scope->spec->unit->source, span.start).line;
}

static Declaration *add(Scope *scope, Map *map, Declarations *list, Declaration declaration) {
  Arena *arena = scope->spec->unit->arena;
  declaration.index = (uint32_t)list->count;
  VEC_PUSH(arena, *list, arena_copy(arena, &declaration, 1, sizeof declaration));
  map_put(arena, map, symbol_key(declaration.name), list->count);
  return VEC_LAST(*list);
}

// Names that are declared together share their written type, which is read once.
static void read_types(Spec *spec, const Declarations *list) {
  const Declaration *previous = NULL;
  VEC_EACH (declaration, *list) {
    const Node *written = (*declaration)->written_type;
    bool shared = previous && previous->written_type == written;
    (*declaration)->type = shared ? previous->type : type_read(spec, written);
    previous = *declaration;
  }
}

static void report_duplicate(Scope *scope, Severity severity, Symbol name, Span span, Span first) {
  if (severity == SEVERITY_ERROR ? roles_enough_errors(scope->spec)
                                 : roles_enough_warnings(scope->spec))
    return;
  Diagnostics *diagnostics = scope->spec->diagnostics;
  Diagnostic *duplicate =
      diagnose(diagnostics, severity, "duplicate-declaration", span,
               "`%s` is already declared on line %u", name, line_of(scope, first));
  duplicate->help = severity == SEVERITY_ERROR
                        ? "rename or remove one of the two"
                        : "constants are global, so the first type counts; rename one of the two";
}

static void declare_constants(Scope *scope) {
  static const char *const built_in[][2] = {
      {"i", "agent"}, {"start", "message"}, {"true", "bool"}, {"false", "bool"}};
  Spec *spec = scope->spec;
  read_types(spec, &spec->constants);
  for (size_t i = 0; i < spec->constants.count; i++) {
    const Declaration *constant = spec->constants.items[i];
    const Declaration *first = find_in(&scope->constants, &spec->constants, constant->name);
    if (!first)
      map_put(spec->unit->arena, &scope->constants, symbol_key(constant->name), i + 1);
    else if (first->type != constant->type)
      report_duplicate(scope, SEVERITY_WARNING, constant->name, constant->span, first->span);
  }
  for (size_t i = 0; i < COUNT_OF(built_in); i++) {
    Declaration constant = {.name = symbol_of(spec->unit->symbols, built_in[i][0]),
                            .how = DECLARED_BUILT_IN,
                            .type = term_type(spec->unit->terms, built_in[i][1])};
    bool overridden = type_is(spec, constant.type, "bool") && scope_find(scope, constant.name);
    if (!overridden)
      add(scope, &scope->constants, &spec->constants, constant);
  }
}

void scope_open(Scope *scope, Spec *spec) {
  *scope = (Scope){.spec = spec};
  VEC_EACH (role, spec->roles) {
    uint64_t first = map_get(&scope->roles, symbol_key((*role)->name));
    if (first)
      report_duplicate(scope, SEVERITY_ERROR, (*role)->name, (*role)->name_span,
                       spec->roles.items[first - 1]->name_span);
    else
      map_put(spec->unit->arena, &scope->roles, symbol_key((*role)->name), (*role)->index + 1);
    read_types(spec, &(*role)->variables);
  }
  declare_constants(scope);
}

void scope_enter(Scope *scope, Role *role) {
  scope->role = role;
  scope->variables = (Map){0};
  VEC_EACH (variable, role->variables) {
    const Declaration *first = find_in(&scope->variables, &role->variables, (*variable)->name);
    if (first)
      report_duplicate(scope, SEVERITY_ERROR, first->name, (*variable)->span, first->span);
    else
      map_put(scope->spec->unit->arena, &scope->variables, symbol_key((*variable)->name),
              (*variable)->index + 1);
  }
}

Declaration *scope_find(const Scope *scope, Symbol name) {
  Declaration *variable =
      scope->role ? find_in(&scope->variables, &scope->role->variables, name) : NULL;
  return variable ? variable : find_in(&scope->constants, &scope->spec->constants, name);
}

// Names are short here, so a slip of one letter is near to many: the fix is left to the user.
static const char *suggest(const Scope *scope, Symbol name, const Names *names) {
  const char *nearest = nearest_name(name, names->items, names->count);
  return nearest ? arena_printf(scope->spec->unit->arena, "did you mean `%s`? If not, ", nearest)
                 : "";
}

static void add_names(const Scope *scope, Names *names, const Declarations *list) {
  if (scope->spec->diagnostics->errors > MOST_SUGGESTIONS)
    return;
  VEC_EACH (declaration, *list)
    if ((*declaration)->written_type)
      VEC_PUSH(scope->spec->unit->arena, *names, (*declaration)->name);
}

static void report_undeclared(Scope *scope, const Node *node) {
  Spec *spec = scope->spec;
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "undeclared-variable",
                               node_name_span(node), "`%s` is not declared", node->name);
  if (!scope->role) {
    error->help = "only constants, which start with a lower-case letter, can stand outside a role";
    return;
  }
  Names names = {0};
  add_names(scope, &names, &scope->role->variables);
  add_names(scope, &names, &spec->constants);
  diagnostic_help(spec->diagnostics, error, "%sdeclare it in role `%s`, as in `local %s : text`",
                  suggest(scope, node->name, &names), scope->role->name, node->name);
}

Declaration *scope_bind(Scope *scope, Node *node) {
  node->declaration = scope_find(scope, node->name);
  if (node->declaration)
    return node->declaration;
  Declaration implied = {.name = node->name, .how = DECLARED_BY_USE, .span = node_name_span(node)};
  bool variable = isupper((unsigned char)node->name[0]);
  if (variable && !roles_enough_errors(scope->spec))
    report_undeclared(scope, node);
  if (variable && scope->role) {
    implied.how = DECLARED_LOCAL;
    node->declaration = add(scope, &scope->variables, &scope->role->variables, implied);
  } else {
    if (scope->undeclared++ == MOST_UNDECLARED_CONSTANTS)
      diagnose(scope->spec->diagnostics, SEVERITY_ERROR, "limit", implied.span,
               "a file may have at most 500,000 undeclared constants")
          ->help = "use fewer names";
    node->declaration = add(scope, &scope->constants, &scope->spec->constants, implied);
  }
  return node->declaration;
}

Role *scope_find_role(Scope *scope, const Node *call) {
  Spec *spec = scope->spec;
  uint64_t place = map_get(&scope->roles, symbol_key(call->name));
  if (place)
    return spec->roles.items[place - 1];
  Names names = {0};
  if (spec->diagnostics->errors <= MOST_SUGGESTIONS) {
    VEC_EACH (role, spec->roles)
      VEC_PUSH(spec->unit->arena, names, (*role)->name);
  }
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "undeclared-role",
                               node_name_span(call), "there is no role `%s`", call->name);
  diagnostic_help(spec->diagnostics, error, "%sdefine it with `role %s(...) ... end role`",
                  suggest(scope, call->name, &names), call->name);
  return NULL;
}
