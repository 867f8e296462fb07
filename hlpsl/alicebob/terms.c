// From the nodes of the syntax tree to terms.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/stages.h"

#include <string.h>
#include <strings.h>

typedef struct Resolver {
  AbProtocol *protocol;
  bool values;
} Resolver;

static Term resolve(const Resolver *resolver, const AbNode *node);

static Term resolve_name(const Resolver *resolver, const AbNode *node, AbType likely) {
  AbProtocol *protocol = resolver->protocol;
  Symbol symbol = ab_symbol(protocol, node->span);
  if (resolver->values && map_has(&protocol->values, symbol_key(symbol)))
    return (Term)map_get(&protocol->values, symbol_key(symbol));
  bool intruder = !(protocol->notation == NOTATION_ANB ? strcmp : strcasecmp)(symbol, "i");
  if (intruder && !ab_find_name(protocol, symbol))
    return term_intruder(protocol->terms);
  return ab_use_name(protocol, node->span, likely)->term;
}

static Term resolve_chain(const Resolver *resolver, const AbNode *first) {
  Term head = resolve(resolver, first);
  if (!first->next)
    return head;
  return term_binary(resolver->protocol->terms, TERM_PAIR, head,
                     resolve_chain(resolver, first->next));
}

static Term fold_chain(const Resolver *resolver, TermKind kind, const AbNode *first) {
  Term folded = resolve(resolver, first);
  AbName *base = kind == TERM_EXP ? ab_name_of(resolver->protocol, folded) : NULL;
  if (base && base->type == AB_NONCE)
    base->generator = true;
  AB_EACH (next, first->next)
    folded = term_binary(resolver->protocol->terms, kind, folded, resolve(resolver, next));
  return folded;
}

static bool has_type(const AbProtocol *protocol, Term atom, AbType type) {
  const AbName *name = ab_name_of(protocol, atom);
  return name && name->type == type;
}

static Term resolve_inverse(const Resolver *resolver, const AbNode *node) {
  AbProtocol *protocol = resolver->protocol;
  Term key = resolve(resolver, node);
  const AbName *name = ab_name_of(protocol, key);
  if (name && name->declared && name->type != AB_PUBLIC_KEY && name->type < AB_MESSAGE) {
    Diagnostic *warning = AB_REPORT(protocol, WARNING, "wrong-type", node->span,
                                    "`%s` is of type %s, but is used as a public key here",
                                    name->name, name->type_text);
    warning->help = "only a public key has a private key: change the type, or use the name alone";
  }
  return ab_inverse(protocol->terms, key);
}

static TermKind built_in(const AbProtocol *protocol, Symbol symbol) {
  static const TermKind kinds[] = {TERM_INV, TERM_EXP, TERM_XOR};
  bool anb = protocol->notation == NOTATION_ANB;
  for (size_t i = 0; i < COUNT_OF(kinds); i++)
    if (!(anb ? strcmp : strcasecmp)(symbol, term_operator_name(kinds[i])))
      return anb || !ab_find_name(protocol, symbol) ? kinds[i] : TERM_APPLY;
  return TERM_APPLY;
}

static Term resolve_built_in(const Resolver *resolver, TermKind kind, const AbNode *call) {
  const AbNode *first = call->first->next;
  if ((kind == TERM_INV) == (first->next != NULL)) {
    Diagnostic *error = AB_REPORT(resolver->protocol, ERROR, "wrong-arity", call->span,
                                  "`%s` takes %s", term_operator_name(kind),
                                  kind == TERM_INV ? "one argument" : "two arguments or more");
    error->help = kind == TERM_INV   ? "write `inv(K)` for the private key of K"
                  : kind == TERM_EXP ? "write `exp(G,X)` for G to the power X"
                                     : "write `xor(A,B)`";
    return resolve_chain(resolver, first);
  }
  return kind == TERM_INV ? resolve_inverse(resolver, first) : fold_chain(resolver, kind, first);
}

static void check_head(AbProtocol *protocol, const AbNode *node, Term head, AbType wanted) {
  const AbName *name = ab_name_of(protocol, head);
  if (!name || !name->declared || name->type == wanted || name->type >= AB_MESSAGE ||
      (wanted == AB_FUNCTION && (name->type == AB_TABLE || name->type == AB_FORMAT)))
    return;
  bool refused = wanted == AB_TABLE && name->type != AB_FUNCTION;
  Diagnostic *report =
      diagnose(protocol->unit->diagnostics, refused ? SEVERITY_ERROR : SEVERITY_WARNING,
               "wrong-type", node->span, "`%s` is of type %s, but is used as a %s here", name->name,
               name->type_text, wanted == AB_TABLE ? "table" : "function");
  AB_HELP(protocol, report, "change the type of `%s`, or separate it from the bracket%s",
          name->name, wanted == AB_TABLE ? "" : " with a comma");
}

static Term resolve_application(const Resolver *resolver, const AbNode *node, AbType wanted) {
  Term head = resolve_name(resolver, node->first, wanted);
  check_head(resolver->protocol, node->first, head, wanted);
  return term_binary(resolver->protocol->terms, TERM_APPLY, head,
                     resolve_chain(resolver, node->first->next));
}

// A term is a public key too once some role lists its private key, as in `PK(A)'`.
static bool is_asymmetric(const AbProtocol *protocol, const AbNode *node, Term key) {
  const TermNode *shape = term_node(protocol->terms, key);
  if (protocol->notation == NOTATION_ANB || shape->kind == TERM_INV ||
      node->kind == AB_NODE_LOOKUP || has_type(protocol, key, AB_PUBLIC_KEY))
    return true;
  const AbName *head = shape->kind == TERM_APPLY ? ab_name_of(protocol, shape->args[0]) : NULL;
  return head && (head->type == AB_TABLE || head->owners.count);
}

static Term resolve_encryption(const Resolver *resolver, const AbNode *node) {
  Term message = resolve(resolver, node->first), key = resolve(resolver, node->first->next);
  bool asymmetric =
      node->kind == AB_NODE_BRACES && is_asymmetric(resolver->protocol, node->first->next, key);
  return term_binary(resolver->protocol->terms, asymmetric ? TERM_CRYPT : TERM_SCRYPT, key,
                     message);
}

static Term resolve_call(const Resolver *resolver, const AbNode *node) {
  TermKind kind = built_in(resolver->protocol, ab_symbol(resolver->protocol, node->first->span));
  return kind == TERM_APPLY ? resolve_application(resolver, node, AB_FUNCTION)
                            : resolve_built_in(resolver, kind, node);
}

static Term resolve(const Resolver *resolver, const AbNode *node) {
  switch (node->kind) {
  case AB_NODE_NAME:
    return resolve_name(resolver, node, AB_MESSAGE);
  case AB_NODE_TUPLE:
    return resolve_chain(resolver, node->first);
  case AB_NODE_BRACES:
  case AB_NODE_SYMMETRIC:
    return resolve_encryption(resolver, node);
  case AB_NODE_CALL:
    return resolve_call(resolver, node);
  case AB_NODE_LOOKUP:
    return resolve_application(resolver, node, AB_TABLE);
  case AB_NODE_PRIME:
    return resolve_inverse(resolver, node->first);
  case AB_NODE_POWER:
    return fold_chain(resolver, TERM_EXP, node->first);
  case AB_NODE_XOR:
    return fold_chain(resolver, TERM_XOR, node->first);
  }
  return NO_TERM;
}

Term ab_resolve_term(AbProtocol *protocol, const AbNode *node, bool values) {
  return resolve(&(Resolver){protocol, values}, node);
}
