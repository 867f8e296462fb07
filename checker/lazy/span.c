#include "checker/lazy/span.h"

#include "checker/lazy/needs.h"
#include "checker/lazy/probe.h"
#include "checker/lazy/unify.h"

enum { WORDS = 4, MOST = 64 * WORDS, NO_COLUMN = MOST, MANY_COLUMNS };

typedef struct Bits {
  uint64_t words[WORDS];
} Bits;

typedef struct Row {
  Bits columns;
  Bits sums; // the sent sums that add up to this row
} Row;

typedef struct Summand {
  Ref term;
  uint32_t column;
  bool alone; // may be derived other than from sums
} Summand;

typedef struct LinearSystem {
  Plan *plan;
  Store *store;
  Summand summands[MOST];
  Ref sums[MOST];
  Bits members[MOST]; // the summands of each sum
  Row basis[MOST];    // by lowest column
  Bits pivots;
  uint32_t summand_count, sum_count;
} LinearSystem;

static bool has_bit(const Bits *bits, uint32_t index) {
  return (bits->words[index / 64] >> (index % 64)) & 1;
}

static void flip_bit(Bits *bits, uint32_t index) {
  bits->words[index / 64] ^= UINT64_C(1) << (index % 64);
}

// Returns the lowest column that is left, or NO_COLUMN if the row lies in the span.
static uint32_t eliminate(const LinearSystem *system, Row *row) {
  for (uint32_t word = 0; word < WORDS; word++)
    while (row->columns.words[word]) {
      uint32_t column = 64 * word + (uint32_t)__builtin_ctzll(row->columns.words[word]);
      if (!has_bit(&system->pivots, column))
        return column;
      for (uint32_t i = 0; i < WORDS; i++) {
        row->columns.words[i] ^= system->basis[column].columns.words[i];
        row->sums.words[i] ^= system->basis[column].sums.words[i];
      }
    }
  return NO_COLUMN;
}

static void add_row(LinearSystem *system, Row row) {
  uint32_t column = eliminate(system, &row);
  if (column == NO_COLUMN)
    return;
  system->basis[column] = row;
  flip_bit(&system->pivots, column);
}

static Row unit_row(uint32_t column) {
  Row row = {0};
  flip_bit(&row.columns, column);
  return row;
}

static uint32_t add_summand(LinearSystem *system, Ref term) {
  for (uint32_t i = 0; i < system->summand_count; i++)
    if (same(system->store, system->summands[i].term, term))
      return i;
  uint32_t index = system->summand_count;
  if (index == MOST)
    return NO_COLUMN;
  system->summands[system->summand_count++] =
      (Summand){term, index, has_plain_source(system->plan, term)};
  for (uint32_t i = 0; i < index; i++) {
    uint32_t other = system->summands[i].column;
    if (other != index && may_unify(system->store, system->summands[i].term, term))
      for (uint32_t j = 0; j < index; j++)
        system->summands[j].column =
            system->summands[j].column == other ? index : system->summands[j].column;
  }
  return index;
}

// Returns false if the sum has no fixed summands, or there is no room.
static bool add_sum(LinearSystem *system, const Option *sent) {
  Store *store = system->store;
  if (sent->kind != OPTION_ADD || system->sum_count == MOST)
    return false;
  Parts sum = summands(store, sent->term, ZERO_REF);
  Bits members = {0};
  bool fixed = true;
  for (uint32_t i = 0; fixed && i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    uint32_t index = is_unsettled(store, summand) ? NO_COLUMN : add_summand(system, summand);
    fixed = index != NO_COLUMN;
    if (fixed)
      flip_bit(&members, index);
  }
  release(store, sum);
  system->members[system->sum_count] = members;
  system->sums[system->sum_count++] = sent->term;
  return fixed;
}

// Rows that come first are preferred in solutions: single summands, then sums not yet taken.
static void build_basis(LinearSystem *system) {
  system->pivots = (Bits){0};
  for (uint32_t i = 0; i < system->summand_count; i++)
    if (system->summands[i].alone)
      add_row(system, unit_row(system->summands[i].column));
  for (uint32_t at = 0; at < 2 * system->sum_count; at++) {
    uint32_t sum = at % system->sum_count;
    if ((find_node(system->plan, NODE_SUM, system->sums[sum]) != NO_NODE) != (at != sum))
      continue;
    Row row = {0};
    flip_bit(&row.sums, sum);
    for (uint32_t i = 0; i < system->summand_count; i++)
      if (has_bit(&system->members[sum], i))
        flip_bit(&row.columns, system->summands[i].column);
    add_row(system, row);
  }
}

static uint32_t column_of(const LinearSystem *system, Ref term) {
  uint32_t column = NO_COLUMN;
  for (uint32_t i = 0; i < system->summand_count; i++)
    if (system->summands[i].column != column &&
        may_unify(system->store, system->summands[i].term, term)) {
      if (column != NO_COLUMN)
        return MANY_COLUMNS;
      column = system->summands[i].column;
    }
  return column;
}

static bool may_derive(const LinearSystem *system, Ref term);

static bool may_compose(const LinearSystem *system, Ref term) {
  Cell at = *cell(system->store, term);
  if (at.kind == CELL_INV)
    return kind_of(system->store, head(system->store, at.left)) == CELL_VARIABLE;
  if (at.kind < CELL_PAIR || at.kind >= CELL_EXP)
    return at.kind != CELL_ATOM;
  return may_derive(system, at.left) && may_derive(system, at.right);
}

static bool may_derive(const LinearSystem *system, Ref term) {
  term = head(system->store, term);
  if (has_flag(system->store, term, CELL_PUBLIC) || is_unsettled(system->store, term) ||
      overrun(system->store) || may_compose(system, term))
    return true;
  uint32_t column = column_of(system, term);
  Row row = column < NO_COLUMN ? unit_row(column) : (Row){0};
  return (column != NO_COLUMN && eliminate(system, &row) == NO_COLUMN) ||
         has_plain_source(system->plan, term);
}

static void close_under_composition(LinearSystem *system) {
  for (bool grown = true; grown;) {
    grown = false;
    build_basis(system);
    for (uint32_t i = 0; i < system->summand_count; i++) {
      Summand *summand = &system->summands[i];
      if (!summand->alone && may_compose(system, summand->term))
        grown = summand->alone = true;
    }
  }
}

// Whether the need may lie in the span; `row->sums` then lists a way there.
static bool solve(const LinearSystem *system, Ref need, Row *row) {
  Store *store = system->store;
  Parts sum = summands(store, need, ZERO_REF);
  bool placed = true;
  *row = (Row){0};
  for (uint32_t i = 0; placed && i < sum.count; i++) {
    Ref summand = part(store, sum, i);
    uint32_t column = is_unsettled(store, summand) ? MANY_COLUMNS : column_of(system, summand);
    bool exact = false;
    for (uint32_t j = 0; column < NO_COLUMN && !exact && j < system->summand_count; j++)
      exact = same(store, system->summands[j].term, summand);
    // A summand that only may be in a column may as well be in none.
    placed = exact || column == NO_COLUMN;
    if (exact)
      flip_bit(&row->columns, column);
  }
  release(store, sum);
  if (!placed)
    *row = (Row){0};
  return eliminate(system, row) == NO_COLUMN;
}

static bool is_in_solution(const LinearSystem *system, const Row *solution, const Option *option) {
  Layer layer = system->plan->layers.items[option->layer];
  Ref sum = option->kind == OPTION_ADD      ? option->term
            : layer.summand == option->term ? layer.term
                                            : NO_REF;
  for (uint32_t i = 0; i < system->sum_count; i++)
    if (sum && same(system->store, system->sums[i], sum))
      return has_bit(&solution->sums, i);
  return false;
}

static bool uses_a_sum(const Plan *plan, const Option *option) {
  return option->kind == OPTION_ADD || plan->layers.items[option->layer].summand;
}

static void promote(const LinearSystem *system, const Row *solution, Option *options,
                    uint32_t count) {
  uint32_t best = 0;
  while (best < count && !is_in_solution(system, solution, &options[best]))
    best++;
  for (uint32_t i = count; best == count && i-- > 0;)
    if (!uses_a_sum(system->plan, &options[i]))
      best = i;
  if (best == count)
    return;
  Option promoted = options[best];
  memmove(options + 1, options, best * sizeof *options);
  options[0] = promoted;
}

bool consult_span(Plan *plan, uint32_t task, Options *options, uint32_t first) {
  uint32_t end = options->count, with_sums = 0;
  for (uint32_t i = first; i < end; i++)
    with_sums += uses_a_sum(plan, &options->items[i]);
  if (!with_sums || plan->tasks.items[task].kind != TASK_NEED)
    return true;
  LinearSystem system;
  system.plan = plan;
  system.store = &plan->store;
  system.summand_count = system.sum_count = 0;
  list_sent_sums(plan, options);
  bool linear = true;
  for (uint32_t i = end; linear && i < options->count; i++)
    linear = add_sum(&system, &options->items[i]);
  options->count = end;
  if (!linear)
    return true;
  close_under_composition(&system);
  for (uint32_t i = plan->first_open_task; i < plan->tasks.count; i++) {
    Row solution;
    if (plan->tasks.items[i].done || plan->tasks.items[i].kind != TASK_NEED)
      continue;
    if (!solve(&system, plan->tasks.items[i].want.term, &solution))
      return false;
    if (i == task)
      promote(&system, &solution, options->items + first, end - first);
  }
  return true;
}
