// Finds the roles that look like servers, but that symbolic sessions let the intruder play.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/knowledge.h"
#include "ifgen/alicebob/lowering.h"

// The search compares all roles with each other.
enum { MOST_ROLES_COMPARED = 16 };

static bool knows_at_first(const AbRole *role, Term term) {
  return ab_knows(role->knowledge, term, 0);
}

static bool known_to_all(const AbProtocol *protocol, Term term) {
  VEC_EACH (role, protocol->roles)
    if ((*role)->steps.count && !knows_at_first(*role, term))
      return false;
  return true;
}

// The client lists a secret that the server has too, or a key whose private half the server has.
static bool relies_on(const AbProtocol *protocol, const AbRole *client, const AbRole *server) {
  VEC_EACH (term, client->initial) {
    bool shared = !ab_is_agent(protocol, *term) && knows_at_first(server, *term) &&
                  !known_to_all(protocol, *term);
    if (shared || (term_kind(protocol->terms, *term) != TERM_INV &&
                   knows_at_first(server, ab_inverse(protocol->terms, *term))))
      return true;
  }
  return false;
}

// A function that the server has whole, and the client only for some arguments.
static Term master_key(const AbProtocol *protocol, const AbRole *client, const AbRole *server) {
  VEC_EACH (term, client->initial) {
    if (term_kind(protocol->terms, *term) != TERM_APPLY)
      continue;
    Term function = term_arg(protocol->terms, *term, 0);
    bool shared = term_kind(protocol->terms, term_arg(protocol->terms, *term, 1)) == TERM_PAIR;
    if (shared && knows_at_first(server, function) && !knows_at_first(client, function))
      return function;
  }
  return NO_TERM;
}

static void add_hint(AbLowering *lowering, const AbRole *server) {
  const AbProtocol *protocol = lowering->protocol;
  const char *name = server->name->name;
  AbRoles clients = {0};
  VEC_EACH (role, protocol->roles)
    if (*role != server && relies_on(protocol, *role, server))
      VEC_PUSH(lowering->arena, clients, *role);
  if (clients.count < 2)
    return;
  const char *remedy =
      protocol->notation == NOTATION_ANB
          ? arena_printf(lowering->arena, "write it in lower case, `%s`",
                         ab_lower_case(protocol, name))
          : arena_printf(lowering->arena, "declare it as `%s: trusted role`", name);
  // He has this from the start, so no attack needs to cast him as the server.
  Term master = master_key(protocol, clients.items[0], server);
  if (master) {
    Diagnostic *warning =
        AB_REPORT(protocol, WARNING, "untrusted-server", server->name->declaration,
                  "the intruder may play %s, so he knows `%s` and with it everybody's keys", name,
                  ab_show(protocol, master));
    AB_HELP(protocol, warning, "if %s is a trusted server, %s", name, remedy);
  }
  const char *advice = arena_printf(
      lowering->arena,
      "the intruder plays %s here, and %s holds keys that both %s and %s rely on. If %s is a "
      "trusted server, %s",
      name, name, clients.items[0]->name->name, clients.items[1]->name->name, name, remedy);
  VEC_PUSH(lowering->arena, lowering->problem->trust_hints, (IfTrustHint){name, advice});
}

void ab_add_trust_hints(AbLowering *lowering) {
  const AbProtocol *protocol = lowering->protocol;
  if (!lowering->problem->symbolic || protocol->roles.count > MOST_ROLES_COMPARED)
    return;
  VEC_EACH (role, protocol->roles)
    if (!(*role)->name->constant)
      add_hint(lowering, *role);
}
