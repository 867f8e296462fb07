// The events that each goal adds to the steps of the roles. ifgen/alicebob/attacks.c says which
// combinations of them are attacks.
#include "hlpsl/alicebob/knowledge.h"
#include "ifgen/alicebob/guessing.h"

// A step of a role, from 1; step 0 stands for "never".
typedef struct Moment {
  AbLowering *lowering;
  const AbRole *role;
  uint32_t step;
} Moment;

static AbDraft *draft_at(Moment at) {
  return &at.lowering->plans[at.role->index].drafts[at.step - 1];
}

static Term view_at(Moment at, Term term) {
  return ab_view(at.role->knowledge, term, at.step);
}

static void emit(Moment at, Term fact) {
  VEC_PUSH(at.lowering->arena, draft_at(at)->rule.produces, fact);
}

static Term set_of_run(const AbLowering *lowering, Term id) {
  return ab_pair(lowering, id, lowering->run);
}

static void guard(Moment at, AbGoalPlan *goal, Term set, AbParty party) {
  if (!party.pseudonymous)
    VEC_PUSH(at.lowering->arena, draft_at(at)->guards, (AbGuard){party.term, set, goal});
}

// A name can always be taken from the instance, but a pseudonym must have been seen.
static Moment when_it_knows(AbLowering *lowering, const AbRole *role, const AbGoal *goal) {
  uint32_t step = ab_first_step_knowing(role, goal->value);
  VEC_EACH (party, goal->parties) {
    uint32_t seen = step && party->pseudonymous ? ab_first_step_knowing(role, party->term) : 0;
    step = seen > step ? seen : step;
  }
  return (Moment){lowering, role, step};
}

static Moment when_it_ends(AbLowering *lowering, const AbRole *role, const AbGoal *goal) {
  bool knows = !goal->value || ab_first_step_knowing(role, goal->value);
  return (Moment){lowering, role, knows ? ab_last_step(role) : 0};
}

static void note_sent(Moment at, Map *first_sent, Term term) {
  if (map_has(first_sent, term) || !ab_knows(at.role->knowledge, term, at.step))
    return;
  map_put(at.lowering->arena, first_sent, term, at.step);
  const TermNode *node = term_node(at.lowering->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    note_sent(at, first_sent, node->args[i]);
}

// A value that the role never sends, such as a key that it computes, counts once it is known.
static Moment when_it_sends(AbLowering *lowering, const AbRole *role, const AbGoal *goal) {
  Map *first_sent = &lowering->plans[role->index].first_sent;
  bool noted = first_sent->count;
  for (Moment at = {lowering, role, 1}; !noted && at.step <= ab_last_step(role); at.step++)
    VEC_EACH (view, role->steps.items[at.step - 1].sent)
      note_sent(at, first_sent, view->message->payload);
  Moment at = when_it_knows(lowering, role, goal);
  uint32_t sent = (uint32_t)map_get(first_sent, goal->value);
  if (at.step && sent > at.step)
    at.step = sent;
  return at;
}

// Returns the set of those who may know the goal's secret.
static Term add_audience(Moment at, AbGoalPlan *plan) {
  AbLowering *lowering = at.lowering;
  Term set = set_of_run(lowering, plan->secret_id);
  if (plan->names_claimant)
    set = ab_pair(lowering, at.role->name->term, set);
  for (uint32_t i = 0; i < plan->goal->parties.count; i++) {
    AbParty party = plan->goal->parties.items[i];
    Term member = view_at(at, party.term);
    if (party.pseudonymous)
      member = ab_pair(lowering, term_number(lowering->terms, i), member);
    emit(at, AB_FACT(lowering, "contains", member, set));
    guard(at, plan, set, party);
  }
  return set;
}

static void claim(Moment at, AbGoalPlan *plan, const char *predicate) {
  if (at.step)
    emit(at, AB_FACT(at.lowering, predicate, view_at(at, plan->goal->value), plan->secret_id,
                     add_audience(at, plan)));
}

static void claim_at_ends(AbLowering *lowering, AbGoalPlan *plan, const char *predicate) {
  plan->names_claimant = true;
  VEC_EACH (party, plan->goal->parties)
    claim(when_it_ends(lowering, party->role, plan->goal), plan, predicate);
}

static bool held_from_the_start(const AbRole *role, Term term) {
  return role->steps.count && ab_knows(role->knowledge, term, 0);
}

// The role that creates a fresh value or key pair, or NULL for any other term.
static const AbRole *creator_of(const AbLowering *lowering, Term value) {
  if (term_kind(lowering->terms, value) == TERM_INV)
    value = term_arg(lowering->terms, value, 0);
  const AbName *name = ab_name_of(lowering->protocol, value);
  return name && name->origin ? name->origin->from.role : NULL;
}

// A value is claimed where it comes from. One that nobody makes alone, by all who compute it.
static void claim_at_source(AbLowering *lowering, AbGoalPlan *plan) {
  const AbGoal *goal = plan->goal;
  const AbRole *creator = creator_of(lowering, goal->value);
  if (creator) {
    claim(when_it_knows(lowering, creator, goal), plan, "secret");
    return;
  }
  bool long_term = false;
  VEC_EACH (role, lowering->protocol->roles)
    if (held_from_the_start(*role, goal->value)) {
      long_term = true;
      claim(when_it_knows(lowering, *role, goal), plan, "secret");
    }
  if (!long_term)
    claim_at_ends(lowering, plan, "secret");
}

static void add_forward_secret(AbLowering *lowering, AbGoalPlan *plan) {
  const AbRole *creator = creator_of(lowering, plan->goal->value);
  if (creator && !plan->goal->syntax->peers.between)
    claim(when_it_ends(lowering, creator, plan->goal), plan, "settled");
  else
    claim_at_ends(lowering, plan, "settled");
}

static void add_value_secret(AbLowering *lowering, AbGoalPlan *plan) {
  Term nobody = ab_pair(lowering, plan->secret_id, term_number(lowering->terms, 0));
  if (lowering->problem->symbolic)
    claim_at_source(lowering, plan);
  else
    VEC_PUSH(lowering->arena, lowering->problem->initial.facts,
             AB_FACT(lowering, "secret", plan->goal->constant, plan->secret_id, nobody));
}

static void add_short_term_ends(AbLowering *lowering, const AbGoalPlan *plan) {
  VEC_EACH (role, lowering->protocol->roles) {
    Moment end = when_it_ends(lowering, *role, plan->goal);
    if (end.step)
      emit(end, AB_FACT(lowering, "done_with", view_at(end, plan->goal->value), plan->secret_id,
                        term_number(lowering->terms, (*role)->index)));
  }
}

static void add_guesses(AbLowering *lowering, AbGoalPlan *plan, const AbRole *role) {
  Term secret = plan->goal->value;
  for (Moment at = when_it_knows(lowering, role, plan->goal);
       at.step && at.step <= ab_last_step(role); at.step++) {
    Term password = view_at(at, secret);
    TermVec proofs = {0};
    if (at.step == 1 && held_from_the_start(role, secret))
      VEC_PUSH(lowering->arena, proofs, password);
    VEC_EACH (view, role->steps.items[at.step - 1].sent)
      ab_find_guess_proofs(lowering, view->wire, password, &proofs);
    Term set = proofs.count ? add_audience(at, plan) : NO_TERM;
    VEC_EACH (proof, proofs)
      emit(at,
           AB_FACT(lowering, "secret", ab_pair(lowering, password, *proof), plan->secret_id, set));
  }
}

static void add_request(AbLowering *lowering, AbGoalPlan *plan, const char *predicate) {
  const AbGoal *goal = plan->goal;
  AbParty voucher = goal->parties.items[0], checker = goal->parties.items[1];
  Moment end = when_it_ends(lowering, checker.role, goal);
  if (!end.step)
    return;
  emit(end, AB_FACT(lowering, predicate, view_at(end, checker.term), view_at(end, voucher.term),
                    plan->ids[0], view_at(end, goal->value), lowering->run));
  guard(end, plan, set_of_run(lowering, plan->ids[0]), voucher);
}

static void add_agreement(AbLowering *lowering, AbGoalPlan *plan) {
  const AbGoal *goal = plan->goal;
  AbParty voucher = goal->parties.items[0], checker = goal->parties.items[1];
  plan->ids[0] = ab_new_constant(lowering, "agreement", "protocol_id");
  Moment at = when_it_knows(lowering, voucher.role, goal);
  if (at.step)
    emit(at, AB_FACT(lowering, "witness", view_at(at, voucher.term), view_at(at, checker.term),
                     plan->ids[0], view_at(at, goal->value)));
  add_request(lowering, plan, goal->kind == AB_GOAL_WEAK_AUTHENTICATION ? "wrequest" : "request");
}

// Whether someone who only listens, and has all that is public, learns `term`.
static bool is_overheard(AbProtocol *protocol, Term term) {
  AbKnowledge *listener = ab_knowledge_new(protocol, NULL);
  VEC_EACH (name, protocol->names)
    if ((*name)->role || (*name)->given || ((*name)->type == AB_PUBLIC_KEY && (*name)->long_term))
      ab_learn(listener, (*name)->term);
  VEC_EACH (role, protocol->roles)
    VEC_EACH (held, (*role)->initial) {
      const AbName *name = ab_name_of(protocol, *held);
      if (name && ab_is_global(name) && !(*role)->name->constant)
        ab_learn(listener, *held);
      if (term_kind(protocol->terms, *held) == TERM_INV)
        ab_learn(listener, term_arg(protocol->terms, *held, 0));
    }
  VEC_EACH (message, protocol->messages)
    ab_learn(listener, message->wire);
  return ab_knows(listener, term, 0);
}

// No fact can say that the intruder lacks a value, but one can say that it was not meant for him.
static void add_awareness(AbLowering *lowering, AbGoalPlan *plan) {
  plan->ids[0] = ab_new_constant(lowering, "awareness", "protocol_id");
  AbGoal secrecy = {.value = plan->goal->value};
  VEC_EACH (role, lowering->protocol->roles) {
    Moment at = when_it_knows(lowering, *role, &secrecy);
    Term agent = (*role)->name->term;
    if (!at.step)
      continue;
    emit(at, AB_FACT(lowering, "witness", agent, agent, plan->ids[0], view_at(at, secrecy.value)));
    VEC_PUSH(lowering->arena, secrecy.parties, (AbParty){.role = *role, .term = agent});
  }
  add_request(lowering, plan, "wrequest");
  if (is_overheard(lowering->protocol, secrecy.value))
    return;
  const AbGoal *own = plan->goal;
  plan->secret_id = ab_new_constant(lowering, "secrecy", "protocol_id");
  plan->goal = &secrecy;
  claim_at_source(lowering, plan);
  plan->goal = own;
}

static bool receives_something(const AbRole *role) {
  return role->steps.count && VEC_LAST(role->steps).received.message;
}

static void add_correspondence(AbLowering *lowering, AbGoalPlan *plan, size_t direction) {
  AbParty ender = plan->goal->parties.items[direction];
  AbParty partner = plan->goal->parties.items[!direction];
  if (!receives_something(ender.role))
    return;
  Term id = plan->ids[direction] = ab_new_constant(lowering, "correspondence", "protocol_id");
  if (partner.role->steps.count)
    emit((Moment){lowering, partner.role, 1},
         AB_FACT(lowering, "began", partner.term, ender.term, id, lowering->run));
  Moment end = when_it_ends(lowering, ender.role, plan->goal);
  emit(end, AB_FACT(lowering, "ended", ender.term, partner.term, id, lowering->run));
  guard(end, plan, set_of_run(lowering, id), partner);
}

void ab_add_events(AbLowering *lowering, AbGoalPlan *plan) {
  const AbGoal *goal = plan->goal;
  if (ab_is_about_a_secret(goal) || goal->arrow.confidential)
    plan->secret_id = ab_new_constant(lowering, "secrecy", "protocol_id");
  switch (goal->kind) {
  case AB_GOAL_SHORT_TERM:
    add_short_term_ends(lowering, plan);
    claim_at_source(lowering, plan);
    break;
  case AB_GOAL_SECRECY:
    claim_at_source(lowering, plan);
    break;
  case AB_GOAL_SHARED_SECRECY:
    claim_at_ends(lowering, plan, "secret");
    break;
  case AB_GOAL_VALUE_SECRECY:
    add_value_secret(lowering, plan);
    break;
  case AB_GOAL_FORWARD_SECRECY:
    add_forward_secret(lowering, plan);
    break;
  case AB_GOAL_GUESSING:
    VEC_EACH (party, goal->parties)
      add_guesses(lowering, plan, party->role);
    break;
  case AB_GOAL_AUTHENTICATION:
  case AB_GOAL_WEAK_AUTHENTICATION:
    add_agreement(lowering, plan);
    break;
  case AB_GOAL_AWARENESS:
    add_awareness(lowering, plan);
    break;
  case AB_GOAL_CORRESPONDENCE:
    add_correspondence(lowering, plan, 0);
    add_correspondence(lowering, plan, 1);
    break;
  case AB_GOAL_CHANNEL:
    if (goal->arrow.confidential)
      claim(when_it_sends(lowering, goal->parties.items[0].role, goal), plan, "secret");
    if (goal->arrow.authentic)
      add_agreement(lowering, plan);
    break;
  }
}
