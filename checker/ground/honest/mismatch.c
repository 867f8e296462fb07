#include "checker/ground/honest/mismatch.h"

#include "checker/ground/excerpt.h"

#include <string.h>

enum { MAX_PARTS = 400, SENTENCE_PARTS = 12, MAX_WIDTH = 88, LEAD_IN = 36 };

typedef struct Comparison {
  Network *network;
  Match match;
  Mismatch mismatch;
  VEC(uint32_t) path;
  uint32_t parts;
} Comparison;

static bool absorb(Comparison *comparison, Term pattern, Term message) {
  Matches partial = {0}, settled = {0};
  match_term(&comparison->network->matcher, comparison->match, pattern, message, &partial);
  VEC_EACH (match, partial)
    match_settle(&comparison->network->matcher, *match, &settled);
  if (settled.count)
    comparison->match = settled.items[0];
  return settled.count;
}

static void note_difference(Comparison *comparison, Term pattern, Term message) {
  Mismatch *mismatch = &comparison->mismatch;
  mismatch->likeness--;
  if (mismatch->expected)
    return;
  mismatch->expected = match_apply(&comparison->network->matcher, comparison->match, pattern);
  mismatch->sent = message;
  mismatch->path_length = comparison->path.count;
  mismatch->path = arena_copy(&comparison->network->arena, comparison->path.items,
                              comparison->path.count, sizeof(uint32_t));
}

static void compare(Comparison *comparison, Term pattern, Term message) {
  const TermNode *a = term_node(comparison->network->terms, pattern);
  const TermNode *b = term_node(comparison->network->terms, message);
  if (++comparison->parts > MAX_PARTS)
    return;
  if (!a->arity || a->kind != b->kind || a->kind == TERM_XOR || a->kind == TERM_EXP ||
      a->arity != b->arity) {
    if (absorb(comparison, pattern, message))
      comparison->mismatch.likeness += a->kind == TERM_VARIABLE ? 1 : 2;
    else
      note_difference(comparison, pattern, message);
    comparison->mismatch.likeness += a->arity && a->kind == b->kind;
    return;
  }
  comparison->mismatch.likeness++;
  // In the order of writing, where the key follows the message.
  bool key_last = (a->kind == TERM_CRYPT || a->kind == TERM_SCRYPT) &&
                  comparison->network->problem->style != NOTATION_IF;
  for (uint32_t i = 0; i < a->arity; i++) {
    uint32_t arg = key_last ? 1 - i : i;
    VEC_PUSH(&comparison->network->arena, comparison->path, arg);
    compare(comparison, a->args[arg], b->args[arg]);
    comparison->path.count--;
  }
}

Mismatch mismatch_of(Network *network, Match match, Term pattern, Term message) {
  pattern = match_apply(&network->matcher, match, pattern);
  Comparison comparison = {
      .network = network, .match = match, .mismatch = {.pattern = pattern, .message = message}};
  compare(&comparison, pattern, message);
  return comparison.mismatch;
}

// As its author would write it: in role-based HLPSL, unknowns have a prime.
static const char *pattern_string(Network *network, Term pattern) {
  Terms *terms = network->terms;
  TermVec unknowns = {0};
  Map primed = {0};
  pattern = term_abridged(terms, pattern, MAX_PARTS);
  if (network->problem->style == NOTATION_ROLES)
    term_variables(terms, pattern, &unknowns);
  VEC_EACH (unknown, unknowns) {
    const char *name = arena_printf(&network->arena, "%s'", term_node(terms, *unknown)->name);
    map_put(&network->arena, &primed, *unknown, term_constant(terms, name, TYPE_ANY));
  }
  return term_string(terms, term_substitute(terms, pattern, &primed), network->problem->style);
}

const char *part_string(Network *network, Term pattern) {
  const char *text =
      pattern_string(network, term_abridged(network->terms, pattern, SENTENCE_PARTS));
  bool is_list =
      term_kind(network->terms, pattern) == TERM_PAIR && network->problem->style != NOTATION_IF;
  return is_list ? arena_printf(network->terms->arena, "(%s)", text) : text;
}

static Term replace_at(Network *network, Term term, const uint32_t *path, size_t length,
                       Term part) {
  if (!length)
    return part;
  const TermNode *node = term_node(network->terms, term);
  Term *args = arena_copy(&network->arena, node->args, node->arity, sizeof(Term));
  args[*path] = replace_at(network, args[*path], path + 1, length - 1, part);
  return term_rebuild(network->terms, term, args);
}

// Writing the term again with a marker in place of the part shows where the part stands.
static void add_underlined(Network *network, const Mismatch *mismatch, const char *label, Term term,
                           Text *out) {
  Term marker = term_constant(network->terms, "\n", TYPE_ANY);
  const char *whole = pattern_string(network, term);
  const char *marked = pattern_string(
      network, replace_at(network, term, mismatch->path, mismatch->path_length, marker));
  size_t length = strlen(whole), start = strcspn(marked, "\n");
  size_t after = marked[start] ? strlen(marked + start + 1) : 0;
  if (start >= length)
    start = length - 1;
  size_t end = start + after < length ? length - after : start + 1;
  size_t from = length > MAX_WIDTH && start > LEAD_IN ? start - LEAD_IN : 0;
  size_t to = length - from > MAX_WIDTH ? from + MAX_WIDTH : length;
  const char *lead = from ? "..." : "";
  text_printf(out, "%s%s%.*s%s\n%*s", label, lead, (int)(to - from), whole + from,
              to < length ? "..." : "", (int)(strlen(label) + strlen(lead) + start - from), "");
  for (size_t column = start; column < end && column < to; column++)
    text_char(out, '^');
}

const char *mismatch_detail(Network *network, const Mismatch *mismatch) {
  Text detail = {.arena = network->terms->arena};
  add_underlined(network, mismatch, "expected: ", mismatch->pattern, &detail);
  text_char(&detail, '\n');
  add_underlined(network, mismatch, "    sent: ", mismatch->message, &detail);
  return text_string(&detail);
}
