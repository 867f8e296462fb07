#include "hlpsl/roles/types.h"
#include "ifgen/roles/step.h"

#include <stdlib.h>

// An element that is deleted without being tested may be there or not, and may or may not be one
// that the guard reads. Each such doubt doubles the rules of a transition.
enum { MOST_SPLITS = 4 };

static Term named_variable(const Step *step, const Declaration *declaration) {
  Lowering *lowering = step->evaluator.lowering;
  // What a transition learns or makes has the declared type, even where the state holds more.
  return term_variable(lowering->terms, declaration->name,
                       lowering_type(lowering, declaration->type));
}

static Term helper_variable(Step *step, const char *stem, Term type) {
  Lowering *lowering = step->evaluator.lowering;
  const char *name = arena_printf(lowering->arena, "%s_%u", stem, ++step->helpers);
  return term_variable(lowering->terms, lowering_name(lowering, name), type);
}

static Term make_fresh(Step *step, Term variable) {
  VEC_PUSH(step->evaluator.lowering->arena, step->rule.fresh, variable);
  return variable;
}

typedef struct Novelty {
  Step *step;
  const char *name;
} Novelty;

static Term fresh_part(void *context, Term type) {
  const Novelty *novelty = context;
  return make_fresh(novelty->step, helper_variable(novelty->step, novelty->name, type));
}

// A new value of a compound type has that shape, over new atoms.
static Term fresh_value(Step *step, const Declaration *declaration) {
  Lowering *lowering = step->evaluator.lowering;
  Term variable = named_variable(step, declaration);
  Term type = term_node(lowering->terms, variable)->type;
  if (step->variables[declaration->index].in_guard ||
      term_operator_name(term_kind(lowering->terms, type)))
    return lowering_shaped(lowering, type, fresh_part, &(Novelty){step, declaration->name});
  return make_fresh(step, variable);
}

static Term new_value(Step *step, const Declaration *declaration) {
  Variable *variable = &step->variables[declaration->index];
  if (variable->assigned)
    return variable->assigned;
  if (variable->learnt && (!variable->assignment || variable->evaluating))
    return variable->learnt;
  if (variable->evaluating)
    return variable->old;
  // As in AVISPA 1.0, a new value that nothing defines is fresh.
  const Node *value = variable->assignment ? variable->assignment->first->next : NULL;
  variable->evaluating = true;
  variable->assigned = value && value->kind != NODE_NEW ? roles_evaluate(&step->evaluator, value)
                                                        : fresh_value(step, declaration);
  variable->evaluating = false;
  return variable->assigned;
}

static Term read_variable(Evaluator *evaluator, const Node *node) {
  Step *step = (Step *)evaluator;
  Variable *variable = &step->variables[node->declaration->index];
  if (!node->primed)
    return variable->old;
  if (!step->in_guard)
    return new_value(step, node->declaration);
  variable->in_guard = true;
  variable->learnt = named_variable(step, node->declaration);
  return variable->learnt;
}

// Each firing makes its own set, so the rounds of a loop do not add to each other's.
static Term new_set(Evaluator *evaluator) {
  Step *step = (Step *)evaluator;
  return make_fresh(step, helper_variable(step, "Set", evaluator->lowering->set_type));
}

static void change_set(Evaluator *evaluator, const Node *change, Term element, Term set) {
  Step *step = (Step *)evaluator;
  if (step->in_guard)
    step_refuse(step, change, "change the set after `=|>`");
  TermVec *facts = change->kind == NODE_DELETE ? &step->deletions : &step->rule.produces;
  VEC_PUSH(evaluator->lowering->arena, *facts,
           lowering_contains(evaluator->lowering, element, set));
}

static Term look_up(Evaluator *evaluator, const Node *call, Term map, Term key) {
  Step *step = (Step *)evaluator;
  Lowering *lowering = evaluator->lowering;
  const Slot *slot = &step->slots[call->declaration->index];
  if (!slot->table)
    return NO_TERM;
  if (slot->function)
    step_refuse(step, call, "give this map as a set of pairs in all instances, or in none");
  else if (!step->in_guard && !step_is_determined(step, key))
    step_refuse(step, call, "a map has no entry for a new value: use a `hash_func`");
  Term type = lowering_type(lowering, type_result(lowering->spec, call->declaration->type));
  Term entry = helper_variable(step, call->name, type);
  map_put(lowering->arena, &step->bound, entry, 1);
  step_require_element(step, term_binary(lowering->terms, TERM_PAIR, key, entry), map);
  return entry;
}

static void lower_action(Step *step, const Node *action) {
  Lowering *lowering = step->evaluator.lowering;
  if (action->kind == NODE_ASSIGN) {
    const Declaration *target = action->first->declaration;
    const Node *value = action->first->next;
    if (step->variables[target->index].assignment == action)
      new_value(step, target);
    else if (value->kind == NODE_CONS || value->kind == NODE_DELETE)
      roles_evaluate(&step->evaluator, value);
  } else if (action->kind == NODE_TRANSFER || action->kind == NODE_IKNOWS) {
    IfMessage message = {.term = roles_evaluate_tuple(&step->evaluator, action),
                         .transfer = action->kind == NODE_IKNOWS ? IF_LEAK : IF_NETWORK,
                         .span = action->span};
    VEC_PUSH(lowering->arena, step->rule.sends, message);
  } else if (action->kind == NODE_FACT ||
             (node_is_event(action) && events_is_read(&lowering->events, action) &&
              !event_is_void(action))) {
    VEC_PUSH(lowering->arena, step->rule.produces,
             roles_evaluate_fact(&step->evaluator, action, step->instance));
  }
}

static void mark_changed(Node *node, void *variables) {
  if (node->primed)
    ((Variable *)variables)[node->declaration->index].changes = true;
}

static void name_old_values(Step *step) {
  Lowering *lowering = step->evaluator.lowering;
  node_walk(step->transition->guard, mark_changed, step->variables);
  node_walk(step->transition->actions, mark_changed, step->variables);
  VEC_EACH (entry, step->role->variables) {
    const Declaration *declaration = *entry;
    Variable *variable = &step->variables[declaration->index];
    const Slot *slot = &step->slots[declaration->index];
    const char *name = declaration->name;
    if (variable->changes)
      name = lowering_name(lowering, arena_printf(lowering->arena, "Old_%s", name));
    bool stored = slot->stored || declaration == step->role->player->declaration;
    variable->old = stored ? term_variable(lowering->terms, name, slot->type)
                           : lowering_dummy(lowering, TYPE_ANY);
  }
  NODE_EACH (action, step->transition->actions)
    if (action->kind == NODE_ASSIGN &&
        !step->variables[action->first->declaration->index].assignment)
      step->variables[action->first->declaration->index].assignment = action;
}

static void put_first(Arena *arena, TermVec *terms, Term first) {
  VEC_PUSH(arena, *terms, first);
  memmove(terms->items + 1, terms->items, (terms->count - 1) * sizeof(Term));
  terms->items[0] = first;
}

// Between two roles, the one other agent that a role knows of is whom it talks to.
static void show_partner(Step *step, const Term *values) {
  Lowering *lowering = step->evaluator.lowering;
  const Role *other = roles_only_other(lowering, step->role);
  Term partner = NO_TERM;
  size_t candidates = 0;
  VEC_EACH (entry, step->role->variables) {
    const Declaration *agent = *entry;
    if (step->slots[agent->index].stored && agent != step->role->player->declaration &&
        type_is(lowering->spec, agent->type, "agent")) {
      const Variable *variable = &step->variables[agent->index];
      bool known = agent->how == DECLARED_PARAMETER || variable->learnt;
      partner = known ? values[agent->index] : NO_TERM;
      candidates++;
    }
  }
  if (!other || !partner || candidates > 1)
    return;
  VEC_PUSH(lowering->arena, step->rule.cast, (IfCast){other->name, partner});
  VEC_EACH (message, step->rule.left.receives)
    message->peer = message->transfer == IF_NETWORK ? partner : NO_TERM;
  VEC_EACH (message, step->rule.sends)
    message->peer = message->transfer == IF_NETWORK ? partner : NO_TERM;
}

static void add_states(Step *step) {
  Lowering *lowering = step->evaluator.lowering;
  size_t count = step->role->variables.count;
  Term *values = memory_zeroed(count + 1, sizeof(Term));
  for (size_t i = 0; i < count; i++)
    values[i] = step->variables[i].old;
  put_first(lowering->arena, &step->rule.left.facts,
            roles_state_fact(lowering, step->role, values, step->instance));
  step->rule.actor = roles_player(lowering, step->role, values);
  VEC_PUSH(lowering->arena, step->rule.cast, (IfCast){step->role->name, step->rule.actor});
  for (size_t i = 0; i < count; i++) {
    const Variable *variable = &step->variables[i];
    if (variable->assigned || variable->learnt)
      values[i] = variable->assigned ? variable->assigned : variable->learnt;
  }
  put_first(lowering->arena, &step->rule.produces,
            roles_state_fact(lowering, step->role, values, step->instance));
  show_partner(step, values);
  free(values);
}

// Takes out of `kept` the facts that an action deletes, and out of `deletions` the ones that the
// guard tests. Returns all the deletions.
static TermVec separate_deletions(Step *step) {
  Arena *arena = step->evaluator.lowering->arena;
  Map deleted = {0}, tested = {0};
  TermVec all = {0}, kept = {0}, untested = {0};
  VEC_EACH (fact, step->kept)
    map_put(arena, &tested, *fact, true);
  VEC_EACH (fact, step->deletions) {
    if (map_has(&deleted, *fact))
      continue;
    map_put(arena, &deleted, *fact, true);
    VEC_PUSH(arena, all, *fact);
    if (!map_has(&tested, *fact))
      VEC_PUSH(arena, untested, *fact);
  }
  VEC_EACH (fact, step->kept)
    if (!map_has(&deleted, *fact))
      VEC_PUSH(arena, kept, *fact);
  step->kept = kept;
  step->deletions = untested;
  return all;
}

// An element that the guard reads, and one that an action deletes from the same set.
typedef struct Overlap {
  Term kept, read, deleted;
} Overlap;

typedef VEC(Overlap) Overlaps;

// Stops early once there are too many to split on.
static Overlaps find_overlaps(const Step *step, const TermVec *deletions) {
  const Terms *terms = step->evaluator.lowering->terms;
  Overlaps overlaps = {0};
  VEC_EACH (deletion, *deletions)
    VEC_EACH (fact, step->kept) {
      const TermNode *read = term_node(terms, *fact), *deleted = term_node(terms, *deletion);
      if (overlaps.count > MOST_SPLITS)
        return overlaps;
      if (read->name == deleted->name && read->args[1] == deleted->args[1] &&
          !(term_node(terms, read->args[0])->ground && term_node(terms, deleted->args[0])->ground))
        VEC_PUSH(terms->arena, overlaps, (Overlap){*fact, read->args[0], deleted->args[0]});
    }
  return overlaps;
}

static TermVec copy_of(Arena *arena, const TermVec *terms) {
  TermVec copy = {0};
  VEC_EACH (term, *terms)
    VEC_PUSH(arena, copy, *term);
  return copy;
}

// Puts back the facts that the guard only reads. Bit n of `equal` says whether the elements of the
// nth overlap are one, which is then gone.
static void put_back_kept(const Step *step, IfRule *rule, const Overlaps *overlaps,
                          unsigned equal) {
  Arena *arena = step->evaluator.lowering->arena;
  rule->left.conditions.capacity = rule->produces.capacity = 0; // so that a push makes a copy
  for (size_t i = 0; i < overlaps->count; i++)
    VEC_PUSH(arena, rule->left.conditions,
             (IfCondition){equal >> i & 1 ? IF_EQUAL : IF_UNEQUAL, overlaps->items[i].read,
                           overlaps->items[i].deleted});
  VEC_EACH (fact, step->kept) {
    bool gone = false;
    for (size_t i = 0; i < overlaps->count; i++)
      gone |= (equal >> i & 1) && overlaps->items[i].kept == *fact;
    if (!gone)
      VEC_PUSH(arena, rule->produces, *fact);
  }
}

// Bit n of `choice` says whether the nth untested deletion finds its element; the bits above those
// are for the overlaps.
static void emit_rule(const Step *step, const Overlaps *overlaps, unsigned choice) {
  Lowering *lowering = step->evaluator.lowering;
  IfRule rule = step->rule;
  const char *name = arena_printf(lowering->arena, "step_%zu", lowering->problem->rules.count);
  rule.name = symbol_of(lowering->terms->symbols, name);
  rule.left.facts = copy_of(lowering->arena, &rule.left.facts);
  rule.left.absent = copy_of(lowering->arena, &rule.left.absent);
  for (size_t i = 0; i < step->deletions.count; i++) {
    TermVec *facts = choice >> i & 1 ? &rule.left.facts : &rule.left.absent;
    VEC_PUSH(lowering->arena, *facts, step->deletions.items[i]);
  }
  put_back_kept(step, &rule, overlaps, choice >> step->deletions.count);
  VEC_PUSH(lowering->arena, lowering->problem->rules, rule);
}

static void lower_step(Step *step) {
  Lowering *lowering = step->evaluator.lowering;
  name_old_values(step);
  roles_lower_guard(step);
  NODE_EACH (action, step->transition->actions)
    lower_action(step, action);
  if (!step->rule.left.receives.count)
    VEC_PUSH(lowering->arena, step->rule.left.receives,
             (IfMessage){.term = lowering_start(lowering),
                         .transfer = IF_SILENT,
                         .span = step->transition->span});
  add_states(step);
  TermVec deletions = separate_deletions(step);
  Overlaps overlaps = find_overlaps(step, &deletions);
  size_t splits = step->deletions.count + overlaps.count;
  if (splits > MOST_SPLITS)
    step_refuse(
        step, step->transition->actions,
        "test each deleted element with `in` in the guard, or delete fewer in one transition");
  for (unsigned choice = 0; !step->inexpressible && choice < 1U << splits; choice++)
    emit_rule(step, &overlaps, choice);
}

void roles_lower_role(Lowering *lowering, const Role *role) {
  Terms *terms = lowering->terms;
  Variable *variables = ARENA_ARRAY(lowering->arena, Variable, role->variables.count + 1);
  VEC_EACH (transition, role->transitions) {
    if (!lowering_spend(lowering, 32 + 8 * role->variables.count, transition->span))
      return;
    memset(variables, 0, role->variables.count * sizeof(Variable));
    lower_step(&(Step){
        .evaluator = {lowering, read_variable, new_set, change_set, look_up, 0},
        .role = role,
        .transition = transition,
        .slots = lowering->layouts[role->index].slots,
        .variables = variables,
        .instance = term_variable(terms, lowering_name(lowering, "SID"), term_type(terms, "nat")),
        .rule = {.role = role->name,
                 .label = arena_printf(lowering->arena, "transition %s", transition->label),
                 .span = transition->span}});
  }
}
