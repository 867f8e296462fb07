// State facts, which turn the drafts of a role into rules. Slots are handed out like registers, so
// that a long protocol does not make every state long.
#include "ifgen/alicebob/lowering.h"

// Arguments of state facts, for one role. Past this, memory runs out before any search would end.
enum { MOST_STATE_ARGUMENTS = 20 * 1000 * 1000 };

typedef struct Slots {
  Map slot_of;         // a variable -> 1 + its slot
  TermVec *ending;     // by step: the variables that it needs last
  Map free;            // a dummy -> 1 + the first free slot that it fills
  uint64_t *next_free; // by slot: 1 + the next free slot for the same dummy
} Slots;

Term ab_dummy(AbLowering *lowering, Term variable) {
  Term type = term_node(lowering->terms, variable)->type;
  uint64_t key = (uint64_t)type + 1;
  if (!map_has(&lowering->dummies, key)) {
    const TermNode *node = type ? term_node(lowering->terms, type) : NULL;
    const char *name =
        arena_printf(lowering->arena, "dummy_%s", node && !node->arity ? node->name : "message");
    map_put(lowering->arena, &lowering->dummies, key,
            term_constant(lowering->terms, ab_unused_name(lowering->protocol, name), type));
  }
  return (Term)map_get(&lowering->dummies, key);
}

static void take_slot(AbLowering *lowering, AbPlan *plan, Slots *slots, Term variable) {
  Term dummy = ab_dummy(lowering, variable);
  uint64_t slot = map_get(&slots->free, dummy);
  if (slot) {
    map_put(lowering->arena, &slots->free, dummy, slots->next_free[slot - 1]);
  } else {
    VEC_PUSH(lowering->arena, plan->empty_slots, dummy);

    slot = plan->empty_slots.count;
  }
  map_put(lowering->arena, &slots->slot_of, variable, slot);
}

static void release_slot(AbLowering *lowering, Slots *slots, Term variable) {
  uint64_t slot = map_get(&slots->slot_of, variable);
  Term dummy = ab_dummy(lowering, variable);
  slots->next_free[slot - 1] = map_get(&slots->free, dummy);
  map_put(lowering->arena, &slots->free, dummy, slot);
}

// Returns, by step, the variables that get a slot there.
static TermVec *assign_slots(AbLowering *lowering, AbPlan *plan, Slots *slots) {
  TermVec *starting = ARENA_ARRAY(lowering->arena, TermVec, plan->step_count + 1);
  slots->ending = ARENA_ARRAY(lowering->arena, TermVec, plan->step_count + 1);
  slots->next_free = ARENA_ARRAY(lowering->arena, uint64_t, plan->locals.count);
  VEC_EACH (local, plan->locals) {
    uint64_t first = map_get(&plan->bound_in, *local), last = map_get(&plan->last_used_in, *local);
    if (first < last) {
      VEC_PUSH(lowering->arena, starting[first], *local);
      VEC_PUSH(lowering->arena, slots->ending[last], *local);
    }
  }
  for (uint32_t step = 1; step <= plan->step_count; step++) {
    VEC_EACH (variable, slots->ending[step])
      release_slot(lowering, slots, *variable);
    VEC_EACH (variable, starting[step])
      take_slot(lowering, plan, slots, *variable);
  }
  return starting;
}

static Term state(AbLowering *lowering, const AbPlan *plan, const Term *parameters, uint32_t point,
                  const Term *slots, Term session) {
  Arena scratch = {0};
  TermVec args = {0};
  for (size_t i = 0; i < plan->parameters.count; i++)
    VEC_PUSH(&scratch, args, parameters[i]);
  VEC_PUSH(&scratch, args, term_number(lowering->terms, point));
  for (size_t i = 0; i < plan->empty_slots.count; i++)
    VEC_PUSH(&scratch, args, slots[i]);
  VEC_PUSH(&scratch, args, session);
  const char *name = arena_printf(&scratch, "state_%s", plan->role->name->name);
  Term fact = term_fact(lowering->terms, name, args.items, args.count);
  arena_free(&scratch);
  return fact;
}

Term ab_first_state(AbLowering *lowering, const AbPlan *plan, const Term *parameters, Term session,
                    bool unchosen) {
  return state(lowering, plan, parameters, lowering->problem->symbolic && !unchosen,
               plan->empty_slots.items, session);
}

// The state after `done` steps, as `draft` sees it.
static Term state_in(AbLowering *lowering, const AbPlan *plan, const AbDraft *draft, uint32_t done,
                     const Term *slots) {
  bool again = done == plan->step_count && lowering->problem->runs > 1;
  uint32_t point = (again ? 0 : done) + lowering->problem->symbolic;
  Term fact = state(lowering, plan, plan->parameters.items, point, slots, lowering->session);
  Map patterns = {0};
  VEC_EACH (refinement, draft->refinements)
    map_put(lowering->arena, &patterns, refinement->variable, refinement->pattern);
  return patterns.count ? term_substitute(lowering->terms, fact, &patterns) : fact;
}

static void put_first(Arena *arena, TermVec *facts, Term first) {
  TermVec all = {0};
  VEC_PUSH(arena, all, first);
  VEC_EACH (fact, *facts)
    VEC_PUSH(arena, all, *fact);
  *facts = all;
}

static bool within_size_limit(const AbLowering *lowering, const AbPlan *plan) {
  uint64_t width = plan->parameters.count + plan->empty_slots.count;
  if (width * (plan->step_count + lowering->problem->sessions) <= MOST_STATE_ARGUMENTS)
    return true;
  const AbName *name = plan->role->name;
  AB_REPORT(lowering->protocol, ERROR, "limit", name->declaration,
            "%s keeps %u values over %u steps; their product may be at most 20,000,000", name->name,
            (unsigned)width, plan->step_count)
      ->help = "split the protocol into smaller ones";
  return false;
}

bool ab_add_role_rules(AbLowering *lowering, AbPlan *plan) {
  Arena *arena = lowering->arena;
  Slots slots = {0};
  TermVec *starting = assign_slots(lowering, plan, &slots);
  if (!within_size_limit(lowering, plan))
    return false;
  Term *held = arena_copy(arena, plan->empty_slots.items, plan->empty_slots.count, sizeof(Term));
  for (uint32_t step = 1; step <= plan->step_count; step++) {
    AbDraft *draft = &plan->drafts[step - 1];
    put_first(arena, &draft->rule.left.facts, state_in(lowering, plan, draft, step - 1, held));
    VEC_EACH (variable, slots.ending[step])
      held[map_get(&slots.slot_of, *variable) - 1] = ab_dummy(lowering, *variable);
    VEC_EACH (variable, starting[step])
      held[map_get(&slots.slot_of, *variable) - 1] = *variable;
    put_first(arena, &draft->rule.produces, state_in(lowering, plan, draft, step, held));
    VEC_PUSH(arena, lowering->problem->rules, draft->rule);
  }
  return true;
}
