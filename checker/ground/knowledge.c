#include "checker/ground/knowledge.h"

static Known *known_at(const Knowledge *knowledge, Entry entry) {
  return &knowledge->log.items[entry - 1];
}

static Entry entry_of(const Knowledge *knowledge, Term term) {
  return (Entry)map_get(&knowledge->entries, term);
}

static Entry append(Knowledge *knowledge, Known known) {
  Arena *arena = knowledge->algebra->arena;
  VEC_PUSH(arena, knowledge->log, known);
  map_put(arena, &knowledge->entries, known.term, knowledge->log.count);
  return (Entry)knowledge->log.count;
}

// Logs a term that he did not build from its parts, so they may be news to him.
static Entry learn(Knowledge *knowledge, Known known) {
  Entry entry = entry_of(knowledge, known.term);
  if (entry)
    return entry;
  entry = append(knowledge, known);
  knowledge->version++;
  const TermNode *node = term_node(knowledge->algebra->terms, known.term);
  if (node->kind == TERM_PAIR)
    for (size_t i = 0; i < 2; i++)
      learn(knowledge, (Known){.term = node->args[i], .rule = DERIVED_SPLIT, .premises = {entry}});
  else if (node->kind == TERM_EXP)
    VEC_PUSH(knowledge->algebra->arena, knowledge->powers, entry);
  else if (node->kind == TERM_CRYPT || node->kind == TERM_SCRYPT ||
           (node->kind == TERM_XOR && known.rule != DERIVED_XORED))
    VEC_PUSH(knowledge->algebra->arena, knowledge->sealed, entry);
  return entry;
}

void knowledge_add(Knowledge *knowledge, Term term, DerivationRule rule, uint32_t step) {
  learn(knowledge, (Known){.term = term, .rule = rule, .step = step});
}

static Entry build(Knowledge *knowledge, Term term, Entry left, Entry right) {
  Entry entry = entry_of(knowledge, term);
  Known built = {.term = term, .rule = DERIVED_BUILT, .premises = {left, right}};
  return entry ? entry : append(knowledge, built);
}

static Entry add_entries(Knowledge *knowledge, Entry left, Entry right) {
  Term sum = algebra_xor(knowledge->algebra, known_at(knowledge, left)->term,
                         known_at(knowledge, right)->term);
  return learn(knowledge, (Known){.term = sum, .rule = DERIVED_XORED, .premises = {left, right}});
}

static Term greatest_operand(const Terms *terms, Term sum) {
  while (term_kind(terms, sum) == TERM_XOR)
    sum = term_arg(terms, sum, 1);
  return sum;
}

// Cancels the greatest operand until none is left. A term's handle is greater than those of its
// parts, so each call of knowledge_derive from here is for a smaller term.
static Entry derive_by_cancelling(Knowledge *knowledge, Term term) {
  const Terms *terms = knowledge->algebra->terms;
  Arena scratch = {0};
  Entry few[16];
  Entries summands = {few, 0, COUNT_OF(few)};
  Term rest = term;
  while (term_kind(terms, rest) != TERM_ZERO) {
    Term operand = greatest_operand(terms, rest);
    Entry summand = (Entry)map_get(&knowledge->basis, operand);
    if (!summand && operand != term)
      summand = knowledge_derive(knowledge, operand);
    if (!summand)
      break;
    VEC_PUSH(&scratch, summands, summand);
    rest = algebra_xor(knowledge->algebra, rest, known_at(knowledge, summand)->term);
  }
  Entry sum = 0;
  if (term_kind(terms, rest) == TERM_ZERO)
    VEC_EACH (summand, summands)
      sum = sum ? add_entries(knowledge, sum, *summand) : *summand;
  arena_free(&scratch);
  return sum;
}

// Raises `start` to the exponents of `missing`, which is a power of the same base or that base.
static Entry raise(Knowledge *knowledge, Entry start, Term missing) {
  const Terms *terms = knowledge->algebra->terms;
  for (; start && term_kind(terms, missing) == TERM_EXP; missing = term_arg(terms, missing, 0)) {
    Term exponent = term_arg(terms, missing, 1);
    Entry known = knowledge_derive(knowledge, exponent);
    if (!known)
      return 0;
    Term power = algebra_power(knowledge->algebra, known_at(knowledge, start)->term, exponent);
    start = build(knowledge, power, start, known);
  }
  return start;
}

static Term base_of(const Terms *terms, Term power) {
  while (term_kind(terms, power) == TERM_EXP)
    power = term_arg(terms, power, 0);
  return power;
}

static Entry derive_power(Knowledge *knowledge, Term power) {
  const Terms *terms = knowledge->algebra->terms;
  Term base = base_of(terms, power);
  for (size_t i = 0; i < knowledge->powers.count; i++) {
    Entry start = knowledge->powers.items[i];
    Term has = known_at(knowledge, start)->term, missing = power;
    if (base_of(terms, has) != base)
      continue;
    for (; missing && has != base; has = term_arg(terms, has, 0))
      missing = algebra_root(knowledge->algebra, missing, term_arg(terms, has, 1));
    Entry raised = missing ? raise(knowledge, start, missing) : 0;
    if (raised)
      return raised;
  }
  return raise(knowledge, knowledge_derive(knowledge, base), power);
}

static Entry derive_from_parts(Knowledge *knowledge, Term term) {
  const Terms *terms = knowledge->algebra->terms;
  const TermNode *node = term_node(terms, term);
  if (node->kind == TERM_ZERO || node->kind == TERM_INVENTED ||
      (node->kind == TERM_INV && term_kind(terms, node->args[0]) == TERM_INVENTED))
    return append(knowledge, (Known){.term = term, .rule = DERIVED_INVENTED});
  if (node->kind == TERM_EXP)
    return derive_power(knowledge, term);
  if (node->kind != TERM_PAIR && node->kind != TERM_CRYPT && node->kind != TERM_SCRYPT &&
      node->kind != TERM_APPLY)
    return 0;
  Entry left = knowledge_derive(knowledge, node->args[0]);
  Entry right = left ? knowledge_derive(knowledge, node->args[1]) : 0;
  return right ? build(knowledge, term, left, right) : 0;
}

Entry knowledge_derive(Knowledge *knowledge, Term term) {
  Entry entry = entry_of(knowledge, term);
  uint64_t version = knowledge->version + 1;
  if (entry || map_get(&knowledge->failures, term) == version)
    return entry;
  entry = derive_from_parts(knowledge, term);
  if (!entry && (knowledge->pivots.count || term_kind(knowledge->algebra->terms, term) == TERM_XOR))
    entry = derive_by_cancelling(knowledge, term);
  if (!entry)
    map_put(knowledge->algebra->arena, &knowledge->failures, term, version);
  return entry;
}

// Gaussian elimination of one more row.
static void extend_basis(Knowledge *knowledge, Entry entry) {
  const Terms *terms = knowledge->algebra->terms;
  for (;;) {
    Term pivot = greatest_operand(terms, known_at(knowledge, entry)->term);
    Entry row = (Entry)map_get(&knowledge->basis, pivot);
    if (row == entry)
      return;
    if (!row) {
      map_put(knowledge->algebra->arena, &knowledge->basis, pivot, entry);
      VEC_PUSH(knowledge->algebra->arena, knowledge->pivots, pivot);
      knowledge->version++;
      return;
    }
    entry = add_entries(knowledge, entry, row);
  }
}

// An operand that he can derive cancels like any other sum.
static void offer_operands(Knowledge *knowledge, Term sum) {
  const TermNode *node = term_node(knowledge->algebra->terms, sum);
  if (node->kind == TERM_XOR) {
    offer_operands(knowledge, node->args[0]);
    offer_operands(knowledge, node->args[1]);
    return;
  }
  Entry operand = knowledge_derive(knowledge, sum);
  if (operand)
    extend_basis(knowledge, operand);
}

static void unseal(Knowledge *knowledge, Entry entry) {
  Term term = known_at(knowledge, entry)->term;
  const TermNode *node = term_node(knowledge->algebra->terms, term);
  if (node->kind == TERM_XOR) {
    extend_basis(knowledge, entry);
    offer_operands(knowledge, term);
    return;
  }
  if (entry_of(knowledge, node->args[1]))
    return;
  Term key = node->args[0];
  Entry opener = knowledge_derive(
      knowledge, node->kind == TERM_CRYPT ? algebra_inverse(knowledge->algebra, key) : key);
  if (opener)
    learn(knowledge,
          (Known){.term = node->args[1], .rule = DERIVED_OPENED, .premises = {entry, opener}});
}

void knowledge_close(Knowledge *knowledge) {
  uint64_t before;
  do {
    before = knowledge->version;
    for (size_t i = 0; i < knowledge->sealed.count; i++)
      unseal(knowledge, knowledge->sealed.items[i]);
  } while (knowledge->version != before);
}

// A sum is logged two terms at a time. Its explanation lists the summands that do not cancel.
static void explain_sum(Knowledge *knowledge, Entry entry, Derivation *derivation) {
  bool *odd = ARENA_ARRAY(knowledge->algebra->arena, bool, entry + 1);
  odd[entry] = true;
  for (Entry at = entry; at > 0; at--) {
    const Known *known = known_at(knowledge, at);
    if (!odd[at] || known->rule != DERIVED_XORED)
      continue;
    odd[at] = false;
    odd[known->premises[0]] ^= true;
    odd[known->premises[1]] ^= true;
  }
  for (Entry at = 1; at < entry; at++)
    if (odd[at])
      VEC_PUSH(knowledge->algebra->terms->arena, derivation->premises,
               knowledge_explain(knowledge, at));
}

const Derivation *knowledge_explain(Knowledge *knowledge, Entry entry) {
  Known *known = known_at(knowledge, entry);
  if (known->explained)
    return known->explained;
  Arena *arena = knowledge->algebra->terms->arena;
  Derivation *derivation = ARENA_NEW(arena, Derivation);
  *derivation = (Derivation){.rule = known->rule, .term = known->term, .step = known->step};
  if (known->rule == DERIVED_XORED)
    explain_sum(knowledge, entry, derivation);
  else
    for (size_t i = 0; i < 2 && known->premises[i]; i++)
      VEC_PUSH(arena, derivation->premises, knowledge_explain(knowledge, known->premises[i]));
  return known->explained = derivation;
}

KnowledgeMark knowledge_mark(const Knowledge *knowledge) {
  return (KnowledgeMark){knowledge->log.count, knowledge->sealed.count, knowledge->powers.count,
                         knowledge->pivots.count};
}

void knowledge_undo(Knowledge *knowledge, KnowledgeMark mark) {
  Arena *arena = knowledge->algebra->arena;
  for (; knowledge->log.count > mark.log; knowledge->log.count--)
    map_put(arena, &knowledge->entries, VEC_LAST(knowledge->log).term, 0);
  for (; knowledge->pivots.count > mark.pivots; knowledge->pivots.count--)
    map_put(arena, &knowledge->basis, VEC_LAST(knowledge->pivots), 0);
  knowledge->sealed.count = mark.sealed;
  knowledge->powers.count = mark.powers;
  knowledge->version++;
}
