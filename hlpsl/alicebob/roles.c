// Follows the messages in order, and cuts what each role does into steps.
#include "hlpsl/alicebob/knowledge.h"
#include "hlpsl/alicebob/stages.h"

// After this many, further errors are mostly echoes of the first.
enum { MOST_MISSING_PIECES = 10 };

// Views wait for the end of a step, when all that the step reveals is known.
static void close_step(AbRole *role) {
  if (!role->steps.count)
    return;
  AbKnowledge *knowledge = role->knowledge;
  AbStep *step = &VEC_LAST(role->steps);
  ab_refine(knowledge, step);
  for (size_t i = step->received.message ? 0 : 1; i <= step->sent.count; i++) {
    AbView *view = i ? &step->sent.items[i - 1] : &step->received;
    view->wire = ab_view(knowledge, view->message->wire, knowledge->now);
    view->payload = view->message->arrow
                        ? ab_view(knowledge, view->message->payload, knowledge->now)
                        : view->wire;
  }
}

static void open_step(AbProtocol *protocol, AbRole *role) {
  close_step(role);
  VEC_PUSH(protocol->unit->arena, role->steps, (AbStep){0});
  ab_next_step(role->knowledge);
}

// Takes from the instance each agent's name that the role lacks to build `term`.
static void take_names(AbProtocol *protocol, AbRole *role, Term term) {
  if (ab_knows(role->knowledge, term, role->knowledge->now))
    return;
  if (ab_is_agent(protocol, term)) {
    VEC_PUSH(protocol->unit->arena, role->taken, term);
    ab_learn(role->knowledge, term);
  }
  const TermNode *node = term_node(protocol->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    take_names(protocol, role, node->args[i]);
}

static void create_fresh(AbProtocol *protocol, const AbMessage *message, Term term) {
  const TermNode *node = term_node(protocol->terms, term);
  for (uint32_t i = 0; i < node->arity; i++)
    create_fresh(protocol, message, node->args[i]);
  AbName *name = ab_name_of(protocol, term);
  if (!name || !ab_is_fresh(name) || name->origin)
    return;
  AbRole *role = message->from.role;
  name->origin = message;
  VEC_PUSH(protocol->unit->arena, VEC_LAST(role->steps).fresh, term);
  ab_learn(role->knowledge, term);
  if (name->type == AB_PUBLIC_KEY)
    ab_learn(role->knowledge, term_inv(protocol->terms, term));
}

static void send(AbProtocol *protocol, const AbMessage *message) {
  AbRole *role = message->from.role;
  if (!role->steps.count)
    open_step(protocol, role);
  create_fresh(protocol, message, message->wire);
  take_names(protocol, role, message->wire);
  // OFMC addresses nothing, and a pseudonym stands in for the name.
  if (protocol->notation != NOTATION_ANB && !message->to.pseudonymous)
    take_names(protocol, role, message->to.term);
  while (!ab_knows(role->knowledge, message->wire, role->knowledge->now)) {
    bool enough = protocol->unit->diagnostics->errors >= MOST_MISSING_PIECES;
    ab_learn(role->knowledge, enough ? message->wire : ab_report_missing(protocol, message));
  }
  VEC_PUSH(protocol->unit->arena, VEC_LAST(role->steps).sent, (AbView){.message = message});
}

static void receive(AbProtocol *protocol, AbMessage *message) {
  AbRole *role = message->to.role;
  open_step(protocol, role);
  VEC_LAST(role->steps).received.message = message;
  message->received_in = ab_last_step(role);
  if (message->authentic && !message->from.pseudonymous)
    take_names(protocol, role, message->from.term);
  ab_learn(role->knowledge, message->wire);
}

void ab_trace_roles(AbProtocol *protocol) {
  VEC_EACH (role, protocol->roles)
    if (ab_within_means(protocol, (*role)->name->declaration, 0))
      (*role)->knowledge = ab_knowledge_new(protocol, *role);
  VEC_EACH (message, protocol->messages) {
    if (!ab_within_means(protocol, message->syntax->span, 0))
      return;
    send(protocol, message);
    receive(protocol, message);
  }
  VEC_EACH (role, protocol->roles)
    close_step(*role);
}
