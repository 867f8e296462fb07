#include "hlpsl/roles/flow.h"
#include "hlpsl/roles/resolve.h"
#include "hlpsl/roles/types.h"

// A place in the tree that wants a value of some type.
typedef struct Demand {
  Node *value;
  Term type;
  const Node *parent;
  const Declaration *target; // the variable that takes the value, or NULL
} Demand;

typedef struct Typer {
  Spec *spec;
  void (*meet)(const struct Typer *typer, const Demand *demand);
  bool in_last_step; // where a value that does not fit its variable does no harm
} Typer;

static Term simple_type(const Spec *spec, const char *name) {
  return term_type(spec->unit->terms, name);
}

static Term set_of(const Spec *spec, Term element) {
  return term_fact(spec->unit->terms, "set", &element, 1);
}

static void demand_of_event(const Typer *typer, Node *event) {
  Spec *spec = typer->spec;
  Term agent = simple_type(spec, "agent");
  typer->meet(typer,
              &(Demand){event_identifier(event), simple_type(spec, "protocol_id"), event, NULL});
  if (event->kind == NODE_SECRET) {
    typer->meet(typer, &(Demand){node_child(event, 2), set_of(spec, agent), event, NULL});
    return;
  }
  typer->meet(typer, &(Demand){event->first, agent, event, NULL});
  typer->meet(typer, &(Demand){event->first->next, agent, event, NULL});
}

static void demand_of_node(Node *node, void *context) {
  const Typer *typer = context;
  Spec *spec = typer->spec;
  if (node->kind == NODE_ROLE_CALL) {
    Declaration **parameter = node->role->variables.items;
    NODE_EACH (argument, node) {
      typer->meet(typer, &(Demand){argument, (*parameter)->type, node, *parameter});
      parameter++;
    }
  } else if (node->kind == NODE_ASSIGN) {
    const Declaration *target = node->first->declaration;
    typer->meet(typer, &(Demand){node->first->next, target->type, node, target});
  } else if (node->kind == NODE_IN || node->kind == NODE_CONS || node->kind == NODE_DELETE) {
    const Node *set = node->first->next;
    if (set->kind == NODE_NAME)
      typer->meet(typer,
                  &(Demand){node->first, type_element(spec, set->declaration->type), node, NULL});
    typer->meet(typer, &(Demand){node->first->next, set_of(spec, TYPE_ANY), node, NULL});
  } else if (node_is_event(node)) {
    demand_of_event(typer, node);
  }
}

static void walk_demands(Node *root, void *typer) {
  node_walk(root, demand_of_node, typer);
}

static void walk_roles(Spec *spec, Visitor *visit, void *context) {
  VEC_EACH (role, spec->roles)
    role_walk(*role, visit, context);
  node_walk(spec->main, visit, context);
}

static void settle(const Spec *spec, Declaration *constant, Term type) {
  bool simple = term_kind(spec->unit->terms, type) == TERM_CONSTANT || type_is(spec, type, "map");
  if (constant->how == DECLARED_BY_USE && constant->type == TYPE_ANY && simple)
    constant->type = type;
}

static void infer_from(const Spec *spec, const Node *value, Term type) {
  const Terms *terms = spec->unit->terms;
  if (value->kind == NODE_NAME) {
    settle(spec, value->declaration, type);
  } else if (value->kind == NODE_SET) {
    NODE_EACH (element, value)
      infer_from(spec, element, type_element(spec, type));
  } else if (value->kind == NODE_CONCATENATION) {
    const Node *part = value->first;
    for (; part->next && term_kind(terms, type) == TERM_PAIR; part = part->next) {
      infer_from(spec, part, term_arg(terms, type, 0));
      type = term_arg(terms, type, 1);
    }
    if (!part->next)
      infer_from(spec, part, type);
  }
}

static void infer(const Typer *typer, const Demand *demand) {
  infer_from(typer->spec, demand->value, demand->type);
}

static void infer_from_use(Node *node, void *context) {
  Spec *spec = context;
  if (node->kind == NODE_APPLY)
    settle(spec, node->declaration, simple_type(spec, "hash_func"));
  if ((node->kind == NODE_EQUAL || node->kind == NODE_UNEQUAL) && node->first->kind == NODE_NAME)
    infer_from(spec, node->first->next, node->first->declaration->type);
}

static Term shape_of_tuple(const Spec *spec, const Node *parent) {
  if (node_count(parent) > MAX_TERM_DEPTH)
    return TYPE_ANY;
  TermVec parts = {0};
  NODE_EACH (part, parent)
    VEC_PUSH(spec->unit->arena, parts, part->type);
  return term_tuple(spec->unit->terms, parts.items, parts.count);
}

static Term shape_of_chain(const Spec *spec, const Node *node, TermKind kind) {
  if (node_count(node) > MAX_TERM_DEPTH)
    return TYPE_ANY;
  Term shape = node->first->type;
  for (const Node *operand = node->first->next; operand; operand = operand->next)
    shape = term_binary(spec->unit->terms, kind, shape, operand->type);
  return shape;
}

// Elements of several types make a set of messages.
static Term shape_of_set(const Spec *spec, const Node *set) {
  Term element = set->first ? set->first->type : TYPE_ANY;
  NODE_EACH (other, set)
    if (other->type != element)
      element = TYPE_ANY;
  return set_of(spec, element);
}

static Term shape_of(const Spec *spec, const Node *node) {
  Terms *terms = spec->unit->terms;
  switch ((NodeKind)node->kind) {
  case NODE_NAME:
    return node->declaration->type;
  case NODE_NUMBER:
    return simple_type(spec, "nat");
  case NODE_CONCATENATION:
    return shape_of_tuple(spec, node);
  case NODE_ENCRYPTION:
    return term_binary(terms, type_cipher(spec, node->first->next->type), node->first->next->type,
                       node->first->type);
  case NODE_APPLY:
    if (type_is(spec, node->declaration->type, "map"))
      return type_result(spec, node->declaration->type);
    return term_binary(terms, TERM_APPLY, node->declaration->type, shape_of_tuple(spec, node));
  case NODE_INV:
    return term_kind(terms, node->first->type) == TERM_INV ? term_arg(terms, node->first->type, 0)
                                                           : term_inv(terms, node->first->type);
  case NODE_EXP:
    return shape_of_chain(spec, node, TERM_EXP);
  case NODE_XOR:
    return shape_of_chain(spec, node, TERM_XOR);
  case NODE_SET:
    return shape_of_set(spec, node);
  case NODE_CONS:
  case NODE_DELETE:
    return node->first->next->type;
  default:
    return TYPE_ANY;
  }
}

static void assign_shapes(Node *node, void *context) {
  const Spec *spec = context;
  NODE_EACH (child, node)
    assign_shapes(child, context);
  Term shape = shape_of(spec, node);
  node->type = term_node(spec->unit->terms, shape)->depth > MAX_TERM_DEPTH ? TYPE_ANY : shape;
}

static void advise_on_variable(Spec *spec, Diagnostic *mismatch, const Demand *demand) {
  const Declaration *target = demand->target;
  const char *shape = type_string(spec, demand->value->type);
  if (demand->parent->kind == NODE_ROLE_CALL) {
    diagnostic_help(spec->diagnostics, mismatch,
                    "check the order of the arguments of `%s`, or declare `%s : %s`",
                    demand->parent->name, target->name, shape);
    return;
  }
  diagnostic_help(spec->diagnostics, mismatch,
                  "declare `%s : %s`; in the typed model a role takes no further step once a "
                  "variable holds a value of another type",
                  target->name, shape);
}

static void report_mismatch(const Typer *typer, const Demand *demand) {
  Spec *spec = typer->spec;
  Severity severity = demand->target && typer->in_last_step ? SEVERITY_NOTE : SEVERITY_WARNING;
  const Node *value = demand->value;
  const char *text = roles_quote(spec, value->span), *wanted = type_string(spec, demand->type);
  const char *place =
      demand->target ? arena_printf(spec->unit->arena, "`%s` is declared", demand->target->name)
                     : arena_printf(spec->unit->arena, "`%s` needs", demand->parent->name);
  Diagnostic *mismatch = diagnose(spec->diagnostics, severity, "type-mismatch", value->span,
                                  "`%s` is of type `%s`, but %s `%s`", text,
                                  type_string(spec, value->type), place, wanted);
  if (demand->target) {
    advise_on_variable(spec, mismatch, demand);
  } else if (type_is(spec, demand->type, "set") && type_is(spec, value->type, "agent")) {
    mismatch->fix = arena_printf(spec->unit->arena, "{%s}", text);
    mismatch->fix_span = value->span;
    diagnostic_help(spec->diagnostics, mismatch, "write `%s`", mismatch->fix);
  } else {
    diagnostic_help(spec->diagnostics, mismatch,
                    "check the order of the arguments, or declare it as `%s`", wanted);
  }
}

static void check(const Typer *typer, const Demand *demand) {
  const Spec *spec = typer->spec;
  Node *value = demand->value;
  bool collection = type_is(spec, demand->type, "set") || type_is(spec, demand->type, "map");
  if (value->kind == NODE_SET && collection) {
    NODE_EACH (element, value)
      check(typer, &(Demand){element, type_element(spec, demand->type), demand->parent, NULL});
  } else if (!roles_enough_warnings(spec) && !type_may_fit(spec, demand->type, value->type)) {
    report_mismatch(typer, demand);
  }
}

static void check_role(Spec *spec, const Role *role) {
  Typer typer = {spec, check, false};
  role_each_setup(role, walk_demands, &typer);
  Flow flow = flow_of(spec, role);
  for (size_t i = 0; i < role->transitions.count; i++) {
    typer.in_last_step = flow.last[i];
    walk_demands(role->transitions.items[i].guard, &typer);
    walk_demands(role->transitions.items[i].actions, &typer);
  }
}

void roles_assign_types(Spec *spec) {
  VEC_EACH (goal, spec->goals)
    if (goal->kind != GOAL_TEMPORAL)
      settle(spec, goal->subject->declaration, simple_type(spec, "protocol_id"));
  walk_roles(spec, demand_of_node, &(Typer){spec, infer, false});
  walk_roles(spec, infer_from_use, spec);
  VEC_EACH (role, spec->roles)
    role_each_tree(*role, assign_shapes, spec);
  assign_shapes(spec->main, spec);
  VEC_EACH (role, spec->roles)
    check_role(spec, *role);
  walk_demands(spec->main, &(Typer){spec, check, false});
}
