// What a role's state fact holds, and the initial state.
#include "hlpsl/roles/types.h"
#include "ifgen/roles/lowering.h"

#include <stdlib.h>

static void refuse_ota(Lowering *lowering, const Declaration *channel) {
  lowering->unsupported = "only Dolev-Yao channels are modelled, and the file uses `channel(ota)`";
  diagnose(lowering->spec->diagnostics, SEVERITY_WARNING, "unsupported-feature",
           channel->written_type->span,
           "`channel(ota)` is not modelled, so every verdict is `unknown`")
      ->help = "write `channel(dy)`, which gives the intruder more power: `safe` then carries over";
}

// IF has no type for the result of a function such as `tick : text -> text`. A variable that is
// assigned one must still hold it.
static void widen_for_functions(const Lowering *lowering, const Node *statement, Slot *slots) {
  const Node *value = statement->kind == NODE_ASSIGN ? statement->first->next : NULL;
  if (value && value->kind == NODE_APPLY &&
      type_is(lowering->spec, value->declaration->type, "map"))
    slots[statement->first->declaration->index].type = TYPE_ANY;
}

static void lay_out(Lowering *lowering, const Role *role) {
  const Spec *spec = lowering->spec;
  Layout *layout = &lowering->layouts[role->index];
  layout->predicate = arena_printf(lowering->arena, "state_%s", role->name);
  layout->slots = ARENA_ARRAY(lowering->arena, Slot, role->variables.count);
  VEC_EACH (entry, role->variables) {
    const Declaration *variable = *entry;
    // Even an unused agent tells whether the instance belongs to an honest session.
    bool names_session =
        variable->how == DECLARED_PARAMETER && type_is(spec, variable->type, "agent");
    layout->slots[variable->index] = (Slot){.type = lowering_type(lowering, variable->type),
                                            .stored = (variable->in_transitions || names_session) &&
                                                      !type_is_channel(spec, variable->type)};
    if (variable->in_transitions && type_is(spec, variable->type, "channel(ota)"))
      refuse_ota(lowering, variable);
  }
  VEC_EACH (statement, role->init)
    widen_for_functions(lowering, *statement, layout->slots);
  VEC_EACH (transition, role->transitions) {
    NODE_EACH (action, transition->actions)
      widen_for_functions(lowering, action, layout->slots);
  }
}

// A parameter may likewise be given a function's result, and a map may be given as a table.
static void adapt_to(Lowering *lowering, const Instance *instance) {
  Slot *slots = lowering->layouts[instance->role->index].slots;
  VEC_EACH (variable, instance->role->variables) {
    const Binding *binding = &instance->variables[(*variable)->index];
    const TermNode *value = term_node(lowering->terms, binding->value);
    Slot *slot = &slots[(*variable)->index];
    if (slot->stored && type_is(lowering->spec, (*variable)->type, "map")) {
      slot->table |= value->type == lowering->set_type;
      slot->function |= value->type != lowering->set_type;
    }
    if (map_has(&lowering->function_results, binding->value))
      slot->type = TYPE_ANY;
  }
}

void roles_lay_out(Lowering *lowering) {
  VEC_EACH (role, lowering->spec->roles)
    if (lowering->layouts[(*role)->index].played)
      lay_out(lowering, *role);
  VEC_EACH (instance, lowering->honest)
    adapt_to(lowering, instance);
}

Term roles_state_fact(Lowering *lowering, const Role *role, const Term *values, Term instance) {
  const Layout *layout = &lowering->layouts[role->index];
  const Declaration *player = node_variable(role->player);
  Term *arguments = memory_zeroed(role->variables.count + 2, sizeof(Term));
  size_t count = 0;
  arguments[count++] = roles_player(lowering, role, values);
  for (size_t i = 0; i < role->variables.count; i++)
    if (layout->slots[i].stored && role->variables.items[i] != player)
      arguments[count++] = values[i];
  arguments[count++] = instance;
  Term fact = term_fact(lowering->terms, layout->predicate, arguments, count);
  free(arguments);
  return fact;
}

Term roles_player(Lowering *lowering, const Role *role, const Term *values) {
  const Declaration *player = role->player->declaration;
  if (is_variable(player))
    return values[player->index];
  return term_constant(lowering->terms, player->name, lowering_type(lowering, player->type));
}

const Role *roles_only_other(const Lowering *lowering, const Role *role) {
  return lowering->cast.count == 2 ? lowering->cast.items[lowering->cast.items[0] == role] : NULL;
}

static void remove_repeats(Arena *arena, TermVec *terms) {
  Map seen = {0};
  size_t kept = 0;
  VEC_EACH (term, *terms) {
    if (!map_has(&seen, *term))
      terms->items[kept++] = *term;
    map_put(arena, &seen, *term, 1);
  }
  terms->count = kept;
}

static void mark_sets(Lowering *lowering, Term term, Map *seen, TermVec *found) {
  if (map_has(seen, term))
    return;
  map_put(lowering->arena, seen, term, 1);
  const TermNode *node = term_node(lowering->terms, term);
  if (node->kind == TERM_CONSTANT && node->type == lowering->set_type)
    VEC_PUSH(lowering->arena, *found, term);
  for (uint32_t i = 0; i < node->arity; i++)
    mark_sets(lowering, node->args[i], seen, found);
}

// Sets that only served to compose the scenario are left out.
static void add_elements(Lowering *lowering) {
  IfInitialState *initial = &lowering->problem->initial;
  Map seen = {0};
  TermVec sets = {0};
  VEC_EACH (set, lowering->sets_in_rules)
    mark_sets(lowering, *set, &seen, &sets);
  VEC_EACH (fact, initial->facts)
    mark_sets(lowering, *fact, &seen, &sets);
  VEC_EACH (term, initial->knowledge)
    mark_sets(lowering, *term, &seen, &sets);
  for (size_t i = 0; i < sets.count; i++) {
    Term set = sets.items[i];
    const TermVec *elements = lowering_elements(lowering, set);
    VEC_EACH (element, *elements) {
      VEC_PUSH(lowering->arena, initial->facts, lowering_contains(lowering, *element, set));
      mark_sets(lowering, *element, &seen, &sets);
    }
  }
}

void roles_finish_initial_state(Lowering *lowering) {
  IfInitialState *initial = &lowering->problem->initial;
  uint32_t number = 0;
  VEC_EACH (instance, lowering->honest) {
    Term *values = ARENA_ARRAY(lowering->arena, Term, instance->role->variables.count);
    for (size_t i = 0; i < instance->role->variables.count; i++)
      values[i] = instance->variables[i].value;
    VEC_PUSH(
        lowering->arena, initial->facts,
        roles_state_fact(lowering, instance->role, values, term_number(lowering->terms, ++number)));
  }
  add_elements(lowering);
  remove_repeats(lowering->arena, &initial->facts);
  remove_repeats(lowering->arena, &initial->knowledge);
}
