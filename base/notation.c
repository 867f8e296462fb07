#include "base/notation.h"

#include <ctype.h>
#include <string.h>

const char *notation_name(Notation notation) {
  static const char *const names[] = {"alicebob", "anb", "roles", "if"};
  return names[notation];
}

typedef struct Writer {
  Text *out;
  const Terms *terms;
  Notation notation;
} Writer;

static void write_term(const Writer *writer, Term term);

static void write_enclosed(const Writer *writer, const char *open, Term term, const char *close) {
  text_add(writer->out, open);
  write_term(writer, term);
  text_add(writer->out, close);
}

static void write_unless_pair(const Writer *writer, Term term) {
  bool pair = writer->notation != NOTATION_IF && term_kind(writer->terms, term) == TERM_PAIR;
  write_enclosed(writer, pair ? "(" : "", term, pair ? ")" : "");
}

// Where a key or a function stands, pairs and encryptions need brackets.
static void write_tight(const Writer *writer, Term term) {
  TermKind kind = term_kind(writer->terms, term);
  bool loose = kind == TERM_PAIR || kind == TERM_CRYPT || kind == TERM_SCRYPT;
  write_enclosed(writer, loose ? "(" : "", term, loose ? ")" : "");
}

static void write_call(const Writer *writer, const TermNode *node) {
  text_add(writer->out, node->kind == TERM_FACT ? node->name : term_operator_name(node->kind));
  for (uint32_t i = 0; i < node->arity; i++) {
    text_char(writer->out, i ? ',' : '(');
    if (writer->notation == NOTATION_ROLES)
      write_term(writer, node->args[i]);
    else
      write_unless_pair(writer, node->args[i]);
  }
  if (node->arity)
    text_char(writer->out, ')');
}

static void write_atom(const Writer *writer, const TermNode *node) {
  text_add(writer->out, node->name);
  if (!node->serial)
    return;
  size_t length = strlen(node->name);
  bool after_digit = length && isdigit((unsigned char)node->name[length - 1]);
  text_printf(writer->out, after_digit ? "_%u" : "%u", node->serial);
}

static void write_encryption(const Writer *writer, const TermNode *node) {
  bool barred = writer->notation == NOTATION_ANB && node->kind == TERM_SCRYPT;
  write_enclosed(writer, barred ? "{|" : "{", node->args[1], barred ? "|}" : "}");
  if (writer->notation == NOTATION_ROLES)
    text_char(writer->out, '_');
  write_tight(writer, node->args[0]);
}

static void write_term(const Writer *writer, Term term) {
  const TermNode *node = term_node(writer->terms, term);
  bool source = writer->notation != NOTATION_IF;
  if (!node->arity) {
    write_atom(writer, node);
  } else if (source && node->kind == TERM_PAIR) {
    write_unless_pair(writer, node->args[0]);
    text_char(writer->out, writer->notation == NOTATION_ROLES ? '.' : ',');
    write_term(writer, node->args[1]);
  } else if (source && (node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT)) {
    write_encryption(writer, node);
  } else if (source && node->kind == TERM_APPLY) {
    write_tight(writer, node->args[0]);
    write_enclosed(writer, "(", node->args[1], ")");
  } else if (writer->notation == NOTATION_ALICEBOB && node->kind == TERM_INV) {
    write_tight(writer, node->args[0]);
    text_char(writer->out, '\'');
  } else {
    write_call(writer, node);
  }
}

void term_write(Text *out, const Terms *terms, Term term, Notation notation) {
  write_term(&(Writer){out, terms, notation}, term);
}

const char *term_string(const Terms *terms, Term term, Notation notation) {
  Text text = {.arena = terms->arena};
  term_write(&text, terms, term, notation);
  return text_string(&text);
}
