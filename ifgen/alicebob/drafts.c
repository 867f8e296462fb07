// One draft of a rule for each step of a role.
#include "ifgen/alicebob/lowering.h"

static IfMessage transfer(const AbLowering *lowering, const AbView *view, AbParty peer) {
  const AbMessage *message = view->message;
  Term payload = ab_written(lowering->protocol, view->payload);
  return (IfMessage){.term = view->wire,
                     .payload = payload == view->wire ? NO_TERM : payload,
                     .arrow = message->arrow,
                     .peer = peer.pseudonymous ? NO_TERM : peer.term,
                     .number = message->number,
                     .span = message->syntax->span};
}

// Past an intruder who only listens, a message travels in an envelope that is delivered once.
static Term envelope(const AbLowering *lowering, const AbView *view, Term run) {
  const AbMessage *message = view->message;
  return AB_FACT(lowering, "in_transit", term_number(lowering->terms, message->index + 1),
                 message->from.role->name->term, message->to.role->name->term, view->wire, run);
}

static void draft_step(AbLowering *lowering, const AbRole *role, uint32_t index, AbDraft *draft) {
  Arena *arena = lowering->arena;
  const AbStep *step = &role->steps.items[index];
  const AbMessage *received = step->received.message;
  const AbMessage *first = received ? received : step->sent.items[0].message;
  const char *name = arena_printf(arena, "%s_%u", role->name->name, index + 1);
  IfRule *rule = &draft->rule;
  *rule = (IfRule){.name = ab_unused_name(lowering->protocol, name),
                   .role = role->name->name,
                   .label = arena_printf(arena, "message %u", first->number),
                   .span = first->syntax->span};
  VEC_PUSH(arena, rule->left.receives,
           received ? transfer(lowering, &step->received, received->from)
                    : ab_silent(lowering->start));
  if (received && lowering->protocol->passive)
    VEC_PUSH(arena, rule->left.facts, envelope(lowering, &step->received, lowering->other_run));
  VEC_EACH (refinement, step->refinements)
    VEC_PUSH(arena, draft->refinements, *refinement);
  VEC_EACH (fresh, step->fresh)
    VEC_PUSH(arena, rule->fresh, *fresh);
  VEC_EACH (view, step->sent) {
    VEC_PUSH(arena, rule->sends, transfer(lowering, view, view->message->to));
    if (lowering->protocol->passive)
      VEC_PUSH(arena, rule->produces, envelope(lowering, view, lowering->run));
  }
}

void ab_draft_role(AbLowering *lowering, AbPlan *plan) {
  plan->actor = plan->role->name->term;
  plan->step_count = (uint32_t)plan->role->steps.count;
  plan->drafts = ARENA_ARRAY(lowering->arena, AbDraft, plan->step_count);
  for (uint32_t i = 0; i < plan->step_count; i++)
    draft_step(lowering, plan->role, i, &plan->drafts[i]);
}
