#include "hlpsl/roles/types.h"

#include "base/text.h"

enum { LONGEST_TYPE_STRING = 200 };

static const char *const SIMPLE_TYPES[] = {"agent",       "text",   "public_key", "symmetric_key",
                                           "hash_func",   "nat",    "bool",       "message",
                                           "protocol_id", "channel"};

static bool named(const Node *node, const char *name) {
  return node->name && strcmp(node->name, name) == 0;
}

static Term report_unknown(Spec *spec, const Node *written) {
  if (roles_enough_errors(spec))
    return TYPE_ANY;
  Diagnostic *error = diagnose(spec->diagnostics, SEVERITY_ERROR, "unknown-type", written->span,
                               "`%s` is not a type", roles_quote(spec, written->span));
  error->help = "the types are agent, text, nat, bool, public_key, symmetric_key, hash_func, "
                "protocol_id, message and channel(dy)";
  if (written->kind != NODE_NAME)
    return TYPE_ANY;
  error->fix = named(written, "nonce")
                   ? "text"
                   : nearest_name(written->name, SIMPLE_TYPES, COUNT_OF(SIMPLE_TYPES));
  error->fix_span = written->span;
  if (error->fix)
    diagnostic_help(spec->diagnostics, error, "write `%s`", error->fix);
  return TYPE_ANY;
}

static Term read_simple(Spec *spec, const Node *written) {
  if (named(written, "function") || named(written, "hash"))
    return term_type(spec->unit->terms, "hash_func");
  for (size_t i = 0; i < COUNT_OF(SIMPLE_TYPES); i++)
    if (named(written, SIMPLE_TYPES[i]))
      return term_type(spec->unit->terms, SIMPLE_TYPES[i]);
  return report_unknown(spec, written);
}

static Term read_call(Spec *spec, const Node *written) {
  Terms *terms = spec->unit->terms;
  const Node *argument = written->first;
  if (named(written, "channel") && (named(argument, "dy") || named(argument, "ota")))
    return term_type(terms, named(argument, "dy") ? "channel" : "channel(ota)");
  if (named(argument, "fresh"))
    return read_simple(spec, written);
  if (named(written, "inv"))
    return term_inv(terms, type_read(spec, argument));
  if (named(written, "hash"))
    return term_binary(terms, TERM_APPLY, term_type(terms, "hash_func"), type_read(spec, argument));
  return report_unknown(spec, written);
}

static Term read_concatenation(Spec *spec, const Node *part) {
  Term type = type_read(spec, part);
  if (!part->next)
    return type;
  return term_binary(spec->unit->terms, TERM_PAIR, type, read_concatenation(spec, part->next));
}

// Lowering keeps a variable to the listed values; their common type serves only to match numbers.
static Term read_enumeration(Spec *spec, const Node *written) {
  bool numbers = true;
  NODE_EACH (member, written) {
    if (member->kind != NODE_NAME && member->kind != NODE_NUMBER)
      return report_unknown(spec, written);
    numbers &= member->kind == NODE_NUMBER;
  }
  return numbers ? term_type(spec->unit->terms, "nat") : TYPE_ANY;
}

Term type_read(Spec *spec, const Node *written) {
  Terms *terms = spec->unit->terms;
  if (written->kind == NODE_NAME)
    return read_simple(spec, written);
  if (written->kind == NODE_CALL)
    return read_call(spec, written);
  if (written->kind == NODE_CONCATENATION)
    return read_concatenation(spec, written->first);
  if (written->kind == NODE_SET)
    return read_enumeration(spec, written);
  if (written->kind == NODE_NUMBER)
    return report_unknown(spec, written);
  Term first = type_read(spec, written->first);
  if (written->kind == NODE_SET_TYPE)
    return term_fact(terms, "set", &first, 1);
  Term second = type_read(spec, written->first->next);
  if (written->kind == NODE_MAP_TYPE)
    return term_fact(terms, "map", (Term[]){first, second}, 2);
  return term_binary(terms, type_cipher(spec, second), second, first);
}

bool type_is(const Spec *spec, Term type, const char *name) {
  Symbol own = term_node(spec->unit->terms, type)->name;
  return own && strcmp(own, name) == 0;
}

bool type_is_channel(const Spec *spec, Term type) {
  return type_is(spec, type, "channel") || type_is(spec, type, "channel(ota)");
}

Term type_element(const Spec *spec, Term type) {
  Terms *terms = spec->unit->terms;
  if (type_is(spec, type, "map"))
    return term_binary(terms, TERM_PAIR, term_arg(terms, type, 0), term_arg(terms, type, 1));
  return type_is(spec, type, "set") ? term_arg(terms, type, 0) : TYPE_ANY;
}

Term type_result(const Spec *spec, Term type) {
  return type_is(spec, type, "map") ? term_arg(spec->unit->terms, type, 1) : TYPE_ANY;
}

TermKind type_cipher(const Spec *spec, Term key_type) {
  bool asymmetric =
      type_is(spec, key_type, "public_key") || term_kind(spec->unit->terms, key_type) == TERM_INV;
  return asymmetric ? TERM_CRYPT : TERM_SCRYPT;
}

// An operand that may be any term can cancel the others.
static bool may_cancel(const Terms *terms, Term shape) {
  if (term_kind(terms, shape) != TERM_XOR)
    return shape == TYPE_ANY;
  return may_cancel(terms, term_arg(terms, shape, 0)) ||
         may_cancel(terms, term_arg(terms, shape, 1));
}

static bool is_collection(const Spec *spec, Term type) {
  return type_is(spec, type, "set") || type_is(spec, type, "map");
}

bool type_may_fit(const Spec *spec, Term declared, Term actual) {
  const Terms *terms = spec->unit->terms;
  if (declared == actual || declared == TYPE_ANY || may_cancel(terms, actual))
    return true;
  if (type_is_channel(spec, declared))
    return type_is_channel(spec, actual);
  if (is_collection(spec, declared) && is_collection(spec, actual))
    return type_may_fit(spec, type_element(spec, declared), type_element(spec, actual));
  if (type_is(spec, declared, "map") || type_is(spec, actual, "map"))
    return type_is(spec, declared, "hash_func") || type_is(spec, actual, "hash_func");
  const TermNode *want = term_node(terms, declared), *have = term_node(terms, actual);
  if (want->kind != have->kind || !want->arity)
    return false;
  for (uint32_t i = 0; i < want->arity; i++)
    if (!type_may_fit(spec, want->args[i], have->args[i]))
      return false;
  return true;
}

static void write_type(const Spec *spec, Text *out, Term type);

static void write_operand(const Spec *spec, Text *out, Term type) {
  bool loose = term_kind(spec->unit->terms, type) == TERM_PAIR || is_collection(spec, type);
  text_add(out, loose ? "(" : "");
  write_type(spec, out, type);
  text_add(out, loose ? ")" : "");
}

static void write_type(const Spec *spec, Text *out, Term type) {
  const TermNode *node = term_node(spec->unit->terms, type);
  if (out->length > LONGEST_TYPE_STRING || node->kind == TERM_EXP || node->kind == TERM_XOR) {
    text_add(out, "message");
  } else if (node->kind == TERM_PAIR) {
    write_operand(spec, out, node->args[0]);
    text_char(out, '.');
    write_type(spec, out, node->args[1]);
  } else if (node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT) {
    text_char(out, '{');
    write_type(spec, out, node->args[1]);
    text_add(out, "}_");
    write_operand(spec, out, node->args[0]);
  } else if (node->kind == TERM_APPLY || node->kind == TERM_INV) {
    text_add(out, node->kind == TERM_INV ? "inv(" : "hash(");
    write_type(spec, out, node->args[node->arity - 1]);
    text_char(out, ')');
  } else if (node->kind == TERM_FACT) {
    write_operand(spec, out, node->args[0]);
    text_add(out, node->arity == 1 ? " set" : " -> ");
    if (node->arity == 2)
      write_type(spec, out, node->args[1]);
  } else {
    text_add(out, type_is(spec, type, "channel") ? "channel(dy)" : node->name);
  }
}

const char *type_string(const Spec *spec, Term type) {
  Text text = {.arena = spec->unit->arena};
  write_type(spec, &text, type);
  return text_string(&text);
}
