// Warnings about what is allowed, but is seldom what its author meant.
#include "hlpsl/alicebob/stages.h"

enum { ENOUGH_WARNINGS = 100 };

static void lint_name(AbProtocol *protocol, const AbName *name) {
  if (!name->used) {
    AB_REPORT(protocol, WARNING, "unused-identifier", name->declaration, "`%s` is never used",
              name->name)
        ->help = "remove it from the declaration";
  } else if (!name->declared && name->type == AB_NONCE && !name->public) {
    ab_report_undeclared(protocol, name->declaration, AB_NONCE);
  } else if (name->origin && (name->type == AB_FUNCTION || name->type == AB_TABLE)) {
    Diagnostic *warning =
        AB_REPORT(protocol, WARNING, "fresh-function", name->origin->syntax->span,
                  "no role lists `%s`, so %s makes up a new function that nobody else can apply",
                  name->name, name->origin->from.role->name->name);
    AB_HELP(protocol, warning, "list `%s` in the Knowledge of the roles that use it", name->name);
  }
}

// With instances, such a value has no binding, which is reported there.
static void lint_listed_nonce(AbProtocol *protocol, const AbName *name) {
  if (name->type != AB_NONCE || name->constant || name->given || name->holders.count != 1 ||
      protocol->instances.count || name->uses.count < 2)
    return;
  Diagnostic *warning = AB_REPORT(protocol, WARNING, "fresh-in-knowledge", name->uses.items[0],
                                  "%s knows `%s` from the start, so it is the same in every run",
                                  name->holders.items[0]->name->name, name->name);
  AB_HELP(protocol, warning,
          "if `%s` is to be fresh, remove it from Knowledge: its first sender creates it",
          name->name);
}

// Alice&Bob HLPSL has such messages on purpose, but OFMC refuses them.
static void lint_turn(AbProtocol *protocol, const AbMessage *previous, const AbMessage *message) {
  const AbRole *sender = message->from.role;
  bool anb = protocol->notation == NOTATION_ANB;
  if (sender == previous->to.role || (!anb && sender == previous->from.role))
    return;
  Diagnostic *report = diagnose(
      protocol->unit->diagnostics, anb ? SEVERITY_WARNING : SEVERITY_NOTE, "out-of-turn",
      message->from.span, "%s sends message %u, but message %u went to %s", sender->name->name,
      message->number, previous->number, previous->to.role->name->name);
  AB_HELP(protocol, report,
          "%s does not wait for that message. If it should, add a message from %s to %s in between",
          sender->name->name, previous->to.role->name->name, sender->name->name);
}

static bool looks_symmetric(const AbProtocol *protocol, const AbNode *key) {
  if (key->kind != AB_NODE_NAME && key->kind != AB_NODE_CALL)
    return key->kind == AB_NODE_TUPLE;
  Symbol head = ab_symbol(protocol, key->first ? key->first->span : key->span);
  const AbName *name = ab_find_name(protocol, head);
  if (!name)
    return head != symbol_of(protocol->unit->symbols, "inv");
  if (name->owners.count || name->type == AB_PUBLIC_KEY)
    return false;
  // A function of one agent is most likely a public key whose owner takes no part.
  return !key->first || key->first->next->next;
}

static void lint_braces(AbProtocol *protocol, const AbNode *node) {
  AB_EACH (part, node->first)
    lint_braces(protocol, part);
  if (node->kind != AB_NODE_BRACES || !looks_symmetric(protocol, node->first->next))
    return;
  AB_REPORT(protocol, WARNING, "asymmetric-braces", node->first->next->span,
            "`{...}` is public-key encryption, and nobody has the private key for this key")
      ->help = "write `{|...|}` to encrypt with a symmetric key";
}

void ab_lint(AbProtocol *protocol) {
  const Diagnostics *diagnostics = protocol->unit->diagnostics;
  VEC_EACH (name, protocol->names) {
    if (diagnostics->list.count >= ENOUGH_WARNINGS)
      break;
    lint_name(protocol, *name);
    lint_listed_nonce(protocol, *name);
  }
  VEC_EACH (message, protocol->messages) {
    if (message->index)
      lint_turn(protocol, message - 1, message);
    if (protocol->notation == NOTATION_ANB)
      lint_braces(protocol, message->syntax->term);
  }
}
