// Unfolds the main role's composition into instances of basic roles.
#include "hlpsl/roles/types.h"
#include "ifgen/roles/lowering.h"

typedef struct Scenario {
  Lowering *lowering;
  bool *unfolding; // by Role.index: the role is among the callers
  size_t depth;
} Scenario;

// One call of a role. The evaluator comes first, so that its functions can find the rest.
typedef struct Frame {
  Evaluator evaluator;
  Scenario *scenario;
  Binding *variables;
} Frame;

static Term read_variable(Evaluator *evaluator, const Node *node) {
  return ((Frame *)evaluator)->variables[node->declaration->index].value;
}

static Term new_set(Evaluator *evaluator) {
  return lowering_new_set(evaluator->lowering);
}

static void change_set(Evaluator *evaluator, const Node *change, Term element, Term set) {
  Lowering *lowering = evaluator->lowering;
  TermVec *elements = lowering_elements(lowering, set);
  if (!elements)
    return;
  if (change->kind != NODE_DELETE) {
    VEC_PUSH(lowering->arena, *elements, element);
    return;
  }
  size_t kept = 0;
  lowering_spend(lowering, elements->count, change->span);
  VEC_EACH (other, *elements)
    if (*other != element)
      elements->items[kept++] = *other;
  elements->count = kept;
}

static Term look_up(Evaluator *evaluator, const Node *call, Term map, Term key) {
  Lowering *lowering = evaluator->lowering;
  const Terms *terms = lowering->terms;
  const TermVec *entries = lowering_elements(lowering, map);
  if (!entries || !lowering_spend(lowering, entries->count / 16, call->span))
    return NO_TERM;
  VEC_EACH (entry, *entries)
    if (term_kind(terms, *entry) == TERM_PAIR && term_arg(terms, *entry, 0) == key)
      return term_arg(terms, *entry, 1);
  const char *shown = term_string(terms, key, NOTATION_ROLES);
  Diagnostic *missing = diagnose(lowering->spec->diagnostics, SEVERITY_ERROR, "missing-entry",
                                 call->span, "`%s` has no entry for `%s`", call->name, shown);
  diagnostic_help(lowering->spec->diagnostics, missing, "add `%s.Value` to the map", shown);
  lowering->failed = true;
  return NO_TERM;
}

static Frame new_frame(Scenario *scenario, size_t variables) {
  Lowering *lowering = scenario->lowering;
  return (Frame){{lowering, read_variable, new_set, change_set, look_up, 0},
                 scenario,
                 ARENA_ARRAY(lowering->arena, Binding, variables)};
}

static Binding bind(Frame *frame, const Node *node) {
  if (node->kind == NODE_NAME && node_variable(node))
    return frame->variables[node->declaration->index];
  return (Binding){roles_evaluate(&frame->evaluator, node), node->span};
}

static void tell_intruder(Lowering *lowering, Term term) {
  VEC_PUSH(lowering->arena, lowering->problem->initial.knowledge, term);
}

static void initialise(Frame *frame, const Node *statement) {
  Lowering *lowering = frame->evaluator.lowering;
  if (statement->kind == NODE_ASSIGN) {
    frame->variables[statement->first->declaration->index] = bind(frame, statement->first->next);
  } else if (statement->kind == NODE_IKNOWS || statement->kind == NODE_TRANSFER) {
    tell_intruder(lowering, roles_evaluate_tuple(&frame->evaluator, statement));
  } else if (statement->kind != NODE_CALL) {
    Term fact = roles_evaluate_fact(&frame->evaluator, statement, term_number(lowering->terms, 0));
    VEC_PUSH(lowering->arena, lowering->problem->initial.facts, fact);
  }
}

static void fail(Lowering *lowering, const char *code, Span span, const char *message,
                 const char *help) {
  diagnose(lowering->spec->diagnostics, SEVERITY_ERROR, code, span, "%s", message)->help = help;
  lowering->failed = true;
}

static bool is_played_by_intruder(Frame *frame, const Role *role) {
  return role->basic &&
         bind(frame, role->player).value == term_intruder(frame->evaluator.lowering->terms);
}

static void add_instance(Frame *frame, const Node *call) {
  Lowering *lowering = frame->evaluator.lowering;
  Layout *layout = &lowering->layouts[call->role->index];
  bool honest = !is_played_by_intruder(frame, call->role);
  if (lowering->honest.count + lowering->dropped.count == MAX_ROLE_INSTANCES)
    fail(lowering, "limit", call->span, "a scenario may have at most 10,000 role instances",
         "compose fewer sessions; two or three find most attacks");
  if (layout->instances++ == 0)
    VEC_PUSH(lowering->arena, lowering->cast, call->role);
  layout->played += honest;
  Instances *instances = honest ? &lowering->honest : &lowering->dropped;
  VEC_PUSH(lowering->arena, *instances, (Instance){call->role, frame->variables});
}

static void unfold(Frame *frame, const Node *composition);

static void enter(Frame *frame, const Role *role) {
  Lowering *lowering = frame->evaluator.lowering;
  for (size_t i = role->parameter_count; i < role->variables.count; i++) {
    const Declaration *local = role->variables.items[i];
    frame->variables[i] = (Binding){lowering_dummy(lowering, local->type), local->span};
  }
  if (!is_played_by_intruder(frame, role)) {
    VEC_EACH (statement, role->init)
      initialise(frame, *statement);
  }
  VEC_EACH (term, role->knowledge)
    tell_intruder(lowering, roles_evaluate(&frame->evaluator, *term));
}

static void unfold_call(Frame *caller, const Node *call) {
  Scenario *scenario = caller->scenario;
  Lowering *lowering = scenario->lowering;
  const Role *role = call->role;
  if (scenario->unfolding[role->index]) {
    fail(lowering, "recursive-role", call->span,
         arena_printf(lowering->arena, "role `%s` is composed of itself", role->name),
         "remove this call; to repeat steps, let a transition return to an earlier state");
    return;
  }
  if (!lowering_spend(lowering, 4 + role->variables.count, call->span))
    return;
  Frame frame = new_frame(scenario, role->variables.count);
  size_t count = 0;
  NODE_EACH (argument, call)
    frame.variables[count++] = bind(caller, argument);
  enter(&frame, role);
  if (role->basic)
    add_instance(&frame, call);
  scenario->unfolding[role->index] = true;
  if (role->composition)
    unfold(&frame, role->composition);
  scenario->unfolding[role->index] = false;
}

// Binds the variables of `pattern`, a concatenation, to the parts of `value`.
static bool match(Frame *frame, const Node *pattern, Term value) {
  const Terms *terms = frame->evaluator.lowering->terms;
  if (pattern->kind == NODE_NAME && node_variable(pattern)) {
    frame->variables[pattern->declaration->index] = (Binding){value, pattern->span};
    return true;
  }
  if (pattern->kind != NODE_CONCATENATION)
    return roles_evaluate(&frame->evaluator, pattern) == value;
  const Node *part = pattern->first;
  for (; part->next; part = part->next) {
    if (term_kind(terms, value) != TERM_PAIR || !match(frame, part, term_arg(terms, value, 0)))
      return false;
    value = term_arg(terms, value, 1);
  }
  return match(frame, part, value);
}

static void unfold_for_each(Frame *frame, const Node *loop) {
  Lowering *lowering = frame->evaluator.lowering;
  const Node *pattern = loop->first->first, *range = pattern->next;
  const TermVec *set = lowering_elements(lowering, roles_evaluate(&frame->evaluator, range));
  if (!set) {
    if (!lowering->failed)
      fail(lowering, "misplaced", range->span, "this is not a set, so nothing can range over it",
           "give a set of sessions, such as `{a.b, a.i}`");
    return;
  }
  TermVec elements = *set;
  Map seen = {0};
  for (size_t i = 0; i < elements.count && lowering_spend(lowering, 4, loop->span); i++) {
    if (map_has(&seen, elements.items[i]))
      continue;
    map_put(lowering->arena, &seen, elements.items[i], 1);
    if (match(frame, pattern, elements.items[i]))
      unfold(frame, loop->first->next);
  }
}

static void unfold(Frame *frame, const Node *composition) {
  Scenario *scenario = frame->scenario;
  if (scenario->lowering->failed)
    return;
  if (++scenario->depth > 2 * (size_t)MAX_TERM_DEPTH) {
    fail(scenario->lowering, "limit", composition->span,
         "compositions may be nested at most 1,000 deep", "compose the basic roles more directly");
  } else if (composition->kind == NODE_ROLE_CALL) {
    unfold_call(frame, composition);
  } else if (composition->kind == NODE_FOR_EACH) {
    unfold_for_each(frame, composition);
  } else {
    NODE_EACH (component, composition)
      unfold(frame, component);
  }
  scenario->depth--;
}

void roles_unfold(Lowering *lowering) {
  Scenario scenario = {lowering, ARENA_ARRAY(lowering->arena, bool, lowering->spec->roles.count),
                       0};
  tell_intruder(lowering, lowering_start(lowering));
  tell_intruder(lowering, term_intruder(lowering->terms));
  Frame outside = new_frame(&scenario, 0);
  unfold(&outside, lowering->spec->main);
}
