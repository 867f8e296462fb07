// A sketch as Alice&Bob HLPSL.
#include "tests/differential/sketch.h"

#include <string.h>

static const char *name_of(const Sketch *sketch, Term term) {
  return term_node(sketch->terms, term)->name;
}

static const char *role_name(const Sketch *sketch, uint32_t role) {
  return name_of(sketch, sketch->roles[role].name);
}

static void write_term(Text *out, const Sketch *sketch, Term term, bool tight);

static void write_between(Text *out, const Sketch *sketch, const char *open, Term term,
                          const char *close) {
  text_add(out, open);
  write_term(out, sketch, term, false);
  text_add(out, close);
}

static void write_term(Text *out, const Sketch *sketch, Term term, bool tight) {
  const TermNode *node = term_node(sketch->terms, term);
  switch (node->kind) {
  case TERM_PAIR:
    text_add(out, tight ? "(" : "");
    write_term(out, sketch, node->args[0], true);
    write_between(out, sketch, ", ", node->args[1], tight ? ")" : "");
    break;
  case TERM_CRYPT:
  case TERM_SCRYPT:
    write_between(out, sketch, "{", node->args[1], "}");
    if (term_node(sketch->terms, node->args[0])->arity == 2)
      write_between(out, sketch, "(", node->args[0], ")");
    else
      write_term(out, sketch, node->args[0], true);
    break;
  case TERM_APPLY:
    text_add(out, name_of(sketch, node->args[0]));
    write_between(out, sketch, node->args[0] == sketch->table ? "[" : "(", node->args[1],
                  node->args[0] == sketch->table ? "]" : ")");
    break;
  case TERM_INV:
    write_between(out, sketch, "", node->args[0], "'");
    break;
  case TERM_EXP:
  case TERM_XOR:
    text_printf(out, "%s(", term_operator_name(node->kind));
    write_term(out, sketch, node->args[0], true);
    write_between(out, sketch, ", ", node->args[1], ")");
    break;
  default:
    text_add(out, node->name);
  }
}

static void write_list(Text *out, const Sketch *sketch, const TermVec *terms) {
  VEC_EACH (term, *terms)
    write_between(out, sketch, term == terms->items ? " " : ", ", *term, "");
  text_add(out, ";\n");
}

static void declare(Text *out, const Sketch *sketch, Term name, bool trusted) {
  const char *type = name_of(sketch, term_node(sketch->terms, name)->type);
  if (strcmp(type, "agent") == 0)
    type = trusted ? "trusted role" : "role";
  else if (strcmp(type, "text") == 0)
    type = name == sketch->generator ? "constant number" : "nonce";
  text_printf(out, "  %s: %s;\n", name_of(sketch, name), type);
}

static void write_sessions(Text *out, const Sketch *sketch) {
  text_add(out, "Session_instances\n");
  VEC_EACH (session, sketch->sessions) {
    const char *separator = "  [";
    VEC_EACH (parameter, sketch->parameters)
      if (parameter->owners) {
        text_printf(out, "%s%s: %s", separator, name_of(sketch, parameter->name),
                    sketch_value(sketch, parameter, session));
        separator = "; ";
      }
    text_add(out, "]\n");
  }
  text_add(out, ";\n");
}

static void write_goal(Text *out, const Sketch *sketch) {
  const SketchMessage *message = &RANDOM_ITEM(sketch->random, sketch->messages);
  const char *from = role_name(sketch, message->from), *to = role_name(sketch, message->to);
  const char *value = name_of(sketch, sketch_shared_value(sketch, message->from, message->to));
  uint32_t kind = random_below(sketch->random, 100);
  text_add(out, "Goal ");
  if (kind < 22)
    text_printf(out, "Secrecy_of %s", value);
  else if (kind < 36)
    text_printf(out, "Secrecy_of %s between %s, %s", value, from, to);
  else if (kind < 54)
    text_printf(out, "%s authenticates %s on %s", to, from, value);
  else if (kind < 76)
    text_printf(out, "%s weak_authenticates %s on %s", to, from, value);
  else if (kind < 84)
    text_printf(out, "Correspondence_between %s %s", from, to);
  else if (kind < 90)
    text_printf(out, "Short_term_secret %s", value);
  else if (kind < 94)
    text_printf(out, "Forward_secrecy_of %s between %s, %s", value, from, to);
  else if (kind < 97)
    text_printf(out, "Guessable_secrecy_of %s between %s, %s", value, from, to);
  else
    text_printf(out, "%s confirms %s knows %s", to, from, value);
  text_add(out, ";\n");
}

static void write_messages(Text *out, const Sketch *sketch) {
  static const char *const arrows[] = {"*->", "->*", "*->*"};
  bool has_channels = random_percent(sketch->random, 12);
  text_add(out, "Messages\n");
  VEC_EACH (message, sketch->messages) {
    uint32_t arrow = has_channels ? random_below(sketch->random, 5) : UINT32_MAX;
    text_printf(out, "  %td. %s %s %s", message - sketch->messages.items + 1,
                role_name(sketch, message->from), arrow < COUNT_OF(arrows) ? arrows[arrow] : "->",
                role_name(sketch, message->to));
    write_between(out, sketch, ": ", message->term, "\n");
  }
}

const char *sketch_as_alicebob(const Sketch *sketch, bool symbolic) {
  Text out = {.arena = sketch->arena};
  text_printf(&out, "Protocol Generated;\nOptions %s, runs %u", sketch->typed ? "typed" : "untyped",
              symbolic ? 1 : sketch->runs);
  if (symbolic)
    text_printf(&out, ", sessions %u",
                sketch->role_count == 2 && sketch->sessions.count > 2 ? 2 : 1);
  text_add(&out, ";\nIdentifiers\n");
  VEC_EACH (parameter, sketch->parameters)
    declare(&out, sketch, parameter->name, symbolic && parameter->owners >= 1U << 2);
  VEC_EACH (value, sketch->fresh)
    declare(&out, sketch, *value, false);
  text_add(&out, "Knowledge\n");
  for (uint32_t role = 0; role < sketch->role_count; role++) {
    text_printf(&out, "  %s:", role_name(sketch, role));
    write_list(&out, sketch, &sketch->roles[role].initial);
  }
  if (symbolic && random_percent(sketch->random, 50))
    text_printf(&out, "  where %s != %s;\n", role_name(sketch, 0), role_name(sketch, 1));
  write_messages(&out, sketch);
  if (!symbolic)
    write_sessions(&out, sketch);
  if (random_percent(sketch->random, 4))
    text_add(&out, "Intruder divert;\n");
  text_add(&out, "Intruder_knowledge");
  write_list(&out, sketch, &sketch->public_terms);
  write_goal(&out, sketch);
  if (random_percent(sketch->random, 45))
    write_goal(&out, sketch);
  return text_string(&out);
}
