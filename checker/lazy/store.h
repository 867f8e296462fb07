// The terms of the lazy engine. A term is a handle to a cell; variables are bound in place and
// unbound from a trail. Nothing is ever rewritten: `head` looks through bindings and through the
// equations that can change a term's outermost symbol.
//
// An exponent may be a bag: a multiset of exponents, perhaps with variables that stand for more.
// Bags say "raised to whatever else the intruder knows" without a guess at how many that is.
#pragma once

#include "base/term.h"
#include "checker/budget.h"
#include "checker/lazy/stack.h"

typedef uint32_t Ref;
typedef VEC(Ref) RefVec;

enum { NO_REF, ZERO_REF, EMPTY_BAG };

typedef enum CellKind {
  CELL_VARIABLE,
  CELL_ATOM,
  CELL_PAIR, // the kinds from here on have arguments
  CELL_CRYPT,
  CELL_SCRYPT,
  CELL_APPLY,
  CELL_BAG, // the union of two bags or exponents
  CELL_INV, // the kinds from here on have equations
  CELL_EXP,
  CELL_XOR,
} CellKind;

typedef enum CellFlag {
  CELL_GROUND = 1 << 0,
  CELL_UNIQUE = 1 << 1,    // ground, and equal to no other cell with this flag
  CELL_PUBLIC = 1 << 2,    // the intruder knows every instance from the start
  CELL_EXPOSED = 1 << 3,   // a fresh atom that its own step sends in clear
  CELL_UNIVERSAL = 1 << 4, // a variable of an absent fact or inequality alone
  CELL_SHAPED = 1 << 5,    // a variable of a compound type
  CELL_MANY = 1 << 6,      // a variable that stands for a bag
} CellFlag;

typedef struct Cell {
  uint16_t kind, flags;
  union {
    Ref left;
    Ref value;        // of a variable
    uint32_t creator; // the step that makes a fresh atom
  };
  union {
    Ref right;
    uint32_t note; // of a variable or atom: kept by the plan
  };
  Term type;
} Cell;

typedef struct Equation {
  Ref left, right;
} Equation;

typedef struct Store {
  STACK(Cell) cells;
  STACK(Ref) bound;         // the trail
  STACK(Equation) deferred; // what unification left for checker/lazy/equations.c
  STACK(Ref) parts;         // scratch for the operands of sums and powers
  const Terms *types;
  const Budget *budget;
  size_t other_bytes; // memory in use elsewhere, for the budget
  uintptr_t stack_floor;
  int32_t fuel;
  uint64_t fuel_taken; // a measure of all the work so far
  const char *halt;    // why the work must stop; results mean nothing once this is set
  const char *gap;     // why a solution may have been missed
} Store;

// Call on the thread that will use the store.
void store_init(Store *store, const Terms *types, const Budget *budget);
void store_free(Store *store);
bool store_refuel(Store *store);

// Bindings can make terms of any size, so each recursion asks this on its way down.
static inline bool overrun(Store *store) {
  return __builtin_expect(
             --store->fuel < 0 || (uintptr_t)__builtin_frame_address(0) < store->stack_floor, 0) &&
         !store_refuel(store);
}

static inline Cell *cell(const Store *store, Ref term) {
  return &store->cells.items[term];
}

static inline CellKind kind_of(const Store *store, Ref term) {
  return (CellKind)cell(store, term)->kind;
}

static inline bool has_flag(const Store *store, Ref term, unsigned flags) {
  return cell(store, term)->flags & flags;
}

static inline Ref new_cell(Store *store, CellKind kind, Ref left, Ref right) {
  STACK_PUSH(store->cells, (Cell){.kind = (uint16_t)kind, .left = left, .right = right});
  return store->cells.count - 1;
}

// For a type built by inv, exp or xor, this is that operator over new variables.
Ref new_variable(Store *store, Term type);
Ref new_bag_variable(Store *store);

// The outermost constructor of a compound type, over new variables.
Ref new_shape(Store *store, Term type);
CellKind cell_kind_for(TermKind kind);

static inline void bind(Store *store, Ref variable, Ref value) {
  cell(store, variable)->value = value;
  STACK_PUSH(store->bound, variable);
}

static inline void unbind_to(Store *store, uint32_t count) {
  while (store->bound.count > count)
    cell(store, store->bound.items[--store->bound.count])->value = NO_REF;
}

static inline Ref follow(const Store *store, Ref term) {
  for (const Cell *at = cell(store, term); at->kind == CELL_VARIABLE && at->value;
       at = cell(store, term))
    term = at->value;
  return term;
}

Ref head_modulo_equations(Store *store, Ref term);

static inline Ref head(Store *store, Ref term) {
  term = follow(store, term);
  return kind_of(store, term) < CELL_INV ? term : head_modulo_equations(store, term);
}

// Equality modulo the equations, with variables taken as they stand.
bool same(Store *store, Ref a, Ref b);
bool occurs(Store *store, Ref variable, Ref term);

// A range of `store->parts`. Release ranges in the reverse order of their making.
typedef struct Parts {
  uint32_t start, count;
} Parts;

static inline Ref part(const Store *store, Parts parts, uint32_t index) {
  return store->parts.items[parts.start + index];
}

static inline void release(Store *store, Parts parts) {
  store->parts.count = parts.start;
}

// The operands of a XOR b that do not cancel, as heads.
Parts summands(Store *store, Ref a, Ref b);

// The exponents and bag variables of a term, as heads; none if it is no power.
Parts exponents(Store *store, Ref term, Ref *base);

// These leave out the part at `skipped`; pass ALL_PARTS for none.
enum { ALL_PARTS = INT32_MAX };
Ref new_sum(Store *store, Parts parts, uint32_t skipped);
Ref new_power(Store *store, Ref base, Parts parts, uint32_t skipped);

// Each of these takes a head.
static inline bool is_untyped_variable(const Store *store, Ref term) {
  return kind_of(store, term) == CELL_VARIABLE && cell(store, term)->type == TYPE_ANY;
}

// X if the term is X or inv(X) for an untyped X, and so can become any term; else NO_REF.
Ref wildcard(Store *store, Ref term);

// Whether the term is a power with only bag variables for exponents, and so may equal its base.
bool is_hollow_power(Store *store, Ref term);

// Whether later bindings can change the term's outermost symbol.
bool is_unsettled(Store *store, Ref term);
