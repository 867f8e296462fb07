#include "ifgen/load.h"

#include "hlpsl/roles/lint.h"
#include "hlpsl/roles/outline.h"
#include "hlpsl/roles/parse.h"
#include "hlpsl/roles/resolve.h"
#include "ifgen/roles/lowering.h"

enum { DEFAULT_RUNS = 2 };

// The language names no protocol, so the file does.
static const char *protocol_name(const Unit *unit) {
  const char *name = unit->source.name ? unit->source.name : "";
  const char *slash = strrchr(name, '/');
  name = slash ? slash + 1 : name;
  const char *dot = strrchr(name, '.');
  if (!*name || *name == '<' || strcmp(name, "-") == 0)
    return "protocol";
  return arena_string(unit->arena, name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

static bool check(Spec *spec, bool for_outline) {
  if (roles_parse(spec)) {
    if (!roles_resolve(spec))
      return false;
    roles_assign_types(spec);
    roles_lint(spec);
    return true;
  }
  // What is wrong with half a file is no news to its author, but its names are of use to editors.
  if (for_outline && !spec->too_deep) {
    spec->diagnostics = ARENA_NEW(spec->unit->arena, Diagnostics);
    spec->diagnostics->arena = spec->unit->arena;
    roles_resolve(spec);
  }
  return false;
}

static bool lower(Spec *spec, IfProblem *problem) {
  Lowering lowering;
  lowering_init(&lowering, spec, problem);
  roles_unfold(&lowering);
  if (lowering.failed)
    return false;
  roles_lint_scenario(&lowering);
  roles_lay_out(&lowering);
  VEC_EACH (role, spec->roles) {
    const Layout *layout = &lowering.layouts[(*role)->index];
    if (layout->played)
      roles_lower_role(&lowering, *role);
    if (layout->instances > problem->sessions)
      problem->sessions = layout->instances;
  }
  roles_finish_initial_state(&lowering);
  roles_lower_goals(&lowering);
  return !lowering.failed;
}

static void warn_of_sessions(const Spec *spec) {
  diagnose(spec->diagnostics, SEVERITY_WARNING, "sessions-ignored", spec->main->span,
           "`--sessions` has no effect: a role-based file composes its own sessions")
      ->help = "add sessions to the `composition` of the main role";
}

bool load_roles(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline) {
  *problem = (IfProblem){.unit = unit,
                         .protocol = protocol_name(unit),
                         .notation = NOTATION_ROLES,
                         .style = NOTATION_ROLES};
  Spec spec = {.unit = unit, .diagnostics = unit->diagnostics};
  bool checked = check(&spec, outline != NULL);
  if (outline && !spec.too_deep)
    roles_outline(&spec, outline);
  if (!checked)
    return false;
  if (options->sessions)
    warn_of_sessions(&spec);
  IfProblem lowered = *problem;
  lowered.typed = options->typing != TYPING_UNTYPED;
  lowered.runs = lowered.firings = options->runs ? options->runs : DEFAULT_RUNS;
  if (!lower(&spec, &lowered))
    return false;
  *problem = lowered;
  return true;
}
