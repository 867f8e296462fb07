// What a role can do with XOR, by Gaussian elimination over the operands that it does not know.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/knowledge.h"

// Further sums stay whole until all their operands but one are known.
enum { MOST_OPEN_SUMS = 64 };

static TermVec unknown_operands(AbKnowledge *knowledge, Arena *arena, Term sum, uint32_t step,
                                TermVec *known) {
  TermVec operands = ab_operands(knowledge->protocol->terms, arena, sum), unknown = {0};
  VEC_EACH (operand, operands) {
    TermVec *side = ab_knows(knowledge, *operand, step) ? known : &unknown;
    if (side)
      VEC_PUSH(arena, *side, *operand);
  }
  return unknown;
}

static const AbRow *row_led_by(const AbBasis *basis, Term operand) {
  VEC_EACH (row, *basis)
    if (row->operands.items[0] == operand)
      return row;
  return NULL;
}

static AbRow reduce(Arena *arena, const AbBasis *basis, AbRow row) {
  const AbRow *pivot;
  while (row.operands.count && (pivot = row_led_by(basis, row.operands.items[0]))) {
    row.operands = ab_cancel(arena, &row.operands, &pivot->operands);
    row.residues = ab_cancel(arena, &row.residues, &pivot->residues);
  }
  return row;
}

bool ab_split_sum(AbKnowledge *knowledge, Arena *scratch, Term sum, uint32_t step, TermVec *known,
                  TermVec *residues) {
  AbRow row = {.operands = unknown_operands(knowledge, scratch, sum, step, known)};
  row = reduce(scratch, &knowledge->bases.items[step], row);
  *residues = row.residues;
  return !row.operands.count;
}

static bool is_open(const AbKnowledge *knowledge, Term sum) {
  VEC_EACH (open, knowledge->open_sums)
    if (*open == sum)
      return true;
  return false;
}

void ab_examine_sum(AbKnowledge *knowledge, Term sum) {
  Arena scratch = {0};
  TermVec unknown = unknown_operands(knowledge, &scratch, sum, knowledge->now, NULL);
  if (unknown.count == 1)
    ab_hold(knowledge, unknown.items[0]);
  if (unknown.count > 1)
    ab_watch(knowledge, sum);
  if (is_open(knowledge, sum)) {
    knowledge->sums_changed = true;
  } else if (unknown.count > 1 && knowledge->open_sums.count < MOST_OPEN_SUMS) {
    VEC_PUSH(knowledge->protocol->unit->arena, knowledge->open_sums, sum);
    knowledge->sums_changed = true;
  }
  arena_free(&scratch);
}

static TermVec just(Arena *arena, Term term) {
  return (TermVec){arena_copy(arena, &term, 1, sizeof term), 1, 1};
}

// Returns whether the sum is still open.
static bool add_row(AbKnowledge *knowledge, AbBasis *basis, Term sum) {
  Arena *arena = knowledge->protocol->unit->arena;
  TermVec unknown = unknown_operands(knowledge, arena, sum, knowledge->now, NULL);
  if (unknown.count == 1)
    ab_hold(knowledge, unknown.items[0]);
  if (unknown.count < 2)
    return false;
  Term residue = ab_fold(knowledge->protocol->terms, TERM_XOR, NO_TERM, &unknown);
  AbRow row = reduce(arena, basis, (AbRow){unknown, just(arena, residue)});
  if (row.operands.count)
    VEC_PUSH(arena, *basis, row);
  // Only news wakes anyone, as the sum itself is among the watchers.
  if (!map_has(&knowledge->residues_seen, residue)) {
    map_put(arena, &knowledge->residues_seen, residue, true);
    VEC_EACH (operand, unknown)
      ab_wake(knowledge, *operand);
  }
  return true;
}

void ab_solve_sums(AbKnowledge *knowledge) {
  Arena *arena = knowledge->protocol->unit->arena;
  AbBasis basis = {0};
  size_t kept = 0;
  knowledge->sums_changed = false;
  VEC_EACH (sum, knowledge->open_sums)
    if (add_row(knowledge, &basis, *sum))
      knowledge->open_sums.items[kept++] = *sum;
  knowledge->open_sums.count = kept;
  VEC_LAST(knowledge->bases) = basis;
  VEC_EACH (row, basis) {
    Term leader = row->operands.items[0];
    if (!reduce(arena, &basis, (AbRow){.operands = just(arena, leader)}).operands.count)
      ab_hold(knowledge, leader);
  }
}
