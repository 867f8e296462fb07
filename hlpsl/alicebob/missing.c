// The error for a message that its sender cannot build: what it lacks, and where that could come
// from.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/knowledge.h"
#include "hlpsl/alicebob/stages.h"

typedef struct Inquiry {
  AbProtocol *protocol;
  const AbMessage *message;
  AbRole *role;
  Map locks;    // a part of what the role could not open -> the encryption that is in its way
  Map arrivals; // such an encryption -> the number of its message
  Map sent;     // all parts of the role's messages; what it passes on is not meant for it to open
} Inquiry;

static bool knows(const Inquiry *inquiry, Term term) {
  return ab_knows(inquiry->role->knowledge, term, inquiry->role->knowledge->now);
}

static void note_sent(Inquiry *inquiry, Term term) {
  const TermNode *node = term_node(inquiry->protocol->terms, term);
  map_put(inquiry->protocol->unit->arena, &inquiry->sent, term, true);
  for (uint32_t i = 0; i < node->arity; i++)
    note_sent(inquiry, node->args[i]);
}

static void find_locks(Inquiry *inquiry, Term term, Term lock, uint32_t number) {
  Arena *arena = inquiry->protocol->unit->arena;
  const AbKnowledge *knowledge = inquiry->role->knowledge;
  const TermNode *node = term_node(inquiry->protocol->terms, term);
  uint64_t earlier = map_get(&inquiry->locks, term);
  if (lock && (!earlier || map_has(&inquiry->sent, earlier)))
    map_put(arena, &inquiry->locks, term, lock);
  if (node->kind == TERM_PAIR) {
    find_locks(inquiry, node->args[0], lock, number);
    find_locks(inquiry, node->args[1], lock, number);
  } else if (node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT) {
    if (!lock && !ab_has_opened(knowledge, term, knowledge->now)) {
      lock = term;
      map_put(arena, &inquiry->arrivals, lock, number);
    }
    find_locks(inquiry, node->args[1], lock, number);
  }
}

static const AbRole *initial_holder(const AbProtocol *protocol, Term term) {
  VEC_EACH (role, protocol->roles)
    if (ab_holds((*role)->knowledge, term, 0))
      return *role;
  return NULL;
}

// The smallest part of `term` that is worth naming. `sk(A,s)` is, while `sk` would mislead.
static Term missing_piece(const Inquiry *inquiry, Term term) {
  const TermNode *node = term_node(inquiry->protocol->terms, term);
  if (node->arity != 2)
    return term;
  bool whole = map_has(&inquiry->locks, term) || node->kind == TERM_EXP ||
               (node->kind == TERM_APPLY && !knows(inquiry, node->args[0]) &&
                !initial_holder(inquiry->protocol, node->args[0]));
  if (whole && node->kind != TERM_PAIR)
    return term;
  bool body_first = node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT;
  Term first = node->args[body_first], second = node->args[!body_first];
  if (node->kind == TERM_APPLY && !knows(inquiry, first) && knows(inquiry, second) &&
      initial_holder(inquiry->protocol, term))
    return term;
  return missing_piece(inquiry, knows(inquiry, first) ? second : first);
}

static Span locate(AbProtocol *protocol, const AbNode *node, Term piece) {
  const AbName *name = ab_name_of(protocol, piece);
  if (name && node->kind == AB_NODE_NAME && ab_symbol(protocol, node->span) == name->name)
    return node->span;
  AB_EACH (part, node->first) {
    Span span = locate(protocol, part, piece);
    if (span.end)
      return span;
  }
  return (Span){0};
}

static void offer_to_list(const Inquiry *inquiry, Diagnostic *error, Term term) {
  AbProtocol *protocol = inquiry->protocol;
  if (!inquiry->role->initial_end.end)
    return;
  error->fix = arena_printf(protocol->unit->arena, ", %s",
                            term_string(protocol->terms, term, protocol->notation));
  error->fix_span = inquiry->role->initial_end;
}

static void help_with_lock(const Inquiry *inquiry, Diagnostic *error, Term lock) {
  AbProtocol *protocol = inquiry->protocol;
  Terms *terms = protocol->terms;
  Term key = ab_opening_key(terms, lock);
  const AbName *name = ab_name_of(protocol, key);
  const char *who = inquiry->role->name->name, *key_text = ab_show(protocol, key);
  Text help = {.arena = protocol->unit->arena};
  text_printf(&help, "%s gets it in message %u, inside `%s`, but cannot open that without `%s`",
              who, (unsigned)map_get(&inquiry->arrivals, lock), ab_show(protocol, lock), key_text);
  if (term_kind(terms, key) == TERM_INV && knows(inquiry, term_arg(terms, key, 0)) &&
      protocol->notation == NOTATION_ANB)
    text_add(&help, ". If the key is a shared one, write `{|...|}` for the encryption");
  else if (name && name->origin)
    text_printf(&help,
                ". No role lists that key, so %s creates it; if it is a long-term key, list it in "
                "the Knowledge of %s and of %s",
                name->origin->from.role->name->name, name->origin->from.role->name->name, who);
  else
    text_printf(&help, ": add the key to the Knowledge of %s, or send it to %s first", who, who);
  error->help = text_string(&help);
}

static void help_with(const Inquiry *inquiry, Diagnostic *error, Term piece) {
  AbProtocol *protocol = inquiry->protocol;
  const char *who = inquiry->role->name->name, *what = ab_show(protocol, piece);
  const AbName *name = ab_name_of(protocol, piece);
  const AbRole *holder = initial_holder(protocol, piece);
  if (map_has(&inquiry->locks, piece)) {
    help_with_lock(inquiry, error, (Term)map_get(&inquiry->locks, piece));
  } else if (name && name->origin) {
    AB_HELP(protocol, error,
            "%s creates `%s` for message %u: send it to %s in time, or, if it is a long-term "
            "value, list it in the Knowledge of both",
            name->origin->from.role->name->name, what, name->origin->number, who);
  } else if (holder) {
    AB_HELP(protocol, error,
            "%s knows `%s` from the start: add it to the Knowledge of %s too, or send it to %s "
            "first",
            holder->name->name, what, who, who);
    offer_to_list(inquiry, error, piece);
  } else if (term_kind(protocol->terms, piece) == TERM_EXP) {
    AB_HELP(protocol, error,
            "to compute a power, %s needs the base and every exponent, or a power that it has "
            "received and the remaining exponents",
            who);
  } else {
    AB_HELP(protocol, error, "add `%s` to the Knowledge of %s, or send it to %s first", what, who,
            who);
  }
}

static void report_unknown_pseudonym(AbProtocol *protocol, const AbMessage *message) {
  const char *sender = message->from.role->name->name, *owner = message->to.role->name->name;
  Diagnostic *error = AB_REPORT(protocol, ERROR, "cannot-build", message->to.span,
                                "%s cannot send message %u: it has not seen the pseudonym of %s",
                                sender, message->number, owner);
  AB_HELP(protocol, error, "let %s use it first, as in `[%s] *->* %s`, or drop the brackets", owner,
          owner, sender);
}

Term ab_report_missing(AbProtocol *protocol, const AbMessage *message) {
  Inquiry inquiry = {.protocol = protocol, .message = message, .role = message->from.role};
  if (knows(&inquiry, message->payload)) {
    report_unknown_pseudonym(protocol, message);
    return message->to.term;
  }
  VEC_EACH (other, protocol->messages)
    if (other->from.role == inquiry.role)
      note_sent(&inquiry, other->payload);
  VEC_EACH (step, inquiry.role->steps)
    if (step->received.message)
      find_locks(&inquiry, step->received.message->payload, NO_TERM,
                 step->received.message->number);
  Term piece = missing_piece(&inquiry, message->payload);
  Span span = locate(protocol, message->syntax->term, piece);
  Diagnostic *error =
      AB_REPORT(protocol, ERROR, "cannot-build", span.end ? span : message->syntax->term->span,
                "%s cannot build message %u: it does not know `%s`", inquiry.role->name->name,
                message->number, ab_show(protocol, piece));
  help_with(&inquiry, error, piece);
  // Granting the key, and not only what it hides, avoids a second error for the same slip.
  Term lock = (Term)map_get(&inquiry.locks, piece);
  return lock ? ab_opening_key(protocol->terms, lock) : piece;
}
