#include "checker/sat/fluents.h"

void fluents_init(Fluents *fluents, Formula *formula) {
  *fluents = (Fluents){.formula = formula};
  VEC_PUSH(formula->work->arena, fluents->nodes,
           (FluentNode){.ever = ALWAYS, .now = ALWAYS, .before = ALWAYS});
}

Fluent fluent_new(Fluents *fluents, Join join, const char *name) {
  Literal ever = formula_variable(fluents->formula);
  FORMULA_NAME(fluents->formula, ever, "%s", name);
  VEC_PUSH(fluents->formula->work->arena, fluents->nodes,
           (FluentNode){.join = join, .name = name, .ever = ever, .now = NEVER, .before = NEVER});
  return (Fluent)fluents->nodes.count - 1;
}

void fluent_needs(Fluents *fluents, Fluent fluent, Literal when, Fluent needed) {
  FluentNode *node = &fluents->nodes.items[fluent];
  if (when != NEVER && (needed != GIVEN || node->join == JOIN_ANY))
    VEC_PUSH(fluents->formula->work->arena, node->needs,
             (Need){needed, when, node->join == JOIN_ACTION});
}

// Turns the condition of each alternative into a variable that picks it.
static void choose_support(Fluents *fluents, FluentNode *node, Literals *clause) {
  Formula *formula = fluents->formula;
  clause->count = 0;
  VEC_PUSH(formula->work->arena, *clause, -node->ever);
  VEC_EACH (need, node->needs) {
    Literal picked = node->needs.count == 1 ? node->ever : formula_variable(formula);
    CLAUSE(formula, -picked, need->when);
    if (node->needs.count > 1)
      FORMULA_NAME(formula, picked, "%d rests on %d", node->ever,
                   fluent_ever(fluents, need->fluent));
    VEC_PUSH(formula->work->arena, *clause, picked);
    need->when = node->needs.count == 1 ? ALWAYS : picked;
  }
  if (node->needs.count != 1)
    formula_add(formula, clause->items, clause->count);
}

// A depth-first walk over needs, with its own stack.
typedef struct Frame {
  Fluent fluent;
  size_t next;
  bool supported;
} Frame;

typedef enum Mark { UNSEEN, OPEN, CLOSED } Mark;

typedef struct Walk {
  const Fluents *fluents;
  Arena scratch;
  VEC(Frame) stack;
  unsigned char *marks;
  FluentVec *closed;
} Walk;

static Walk walk_begin(const Fluents *fluents, FluentVec *closed) {
  Walk walk = {.fluents = fluents, .closed = closed};
  walk.marks = ARENA_ARRAY(&walk.scratch, unsigned char, fluents->nodes.count);
  walk.marks[GIVEN] = CLOSED;
  closed->count = 0;
  return walk;
}

static void walk_enter(Walk *walk, Fluent fluent) {
  if (walk->marks[fluent] != UNSEEN)
    return;
  walk->marks[fluent] = OPEN;
  VEC_PUSH(&walk->scratch, walk->stack, (Frame){.fluent = fluent});
}

// The next need of the innermost open fluent; NULL when all are closed.
static Need *walk_next(Walk *walk) {
  for (; walk->stack.count; walk->stack.count--) {
    Frame *frame = &VEC_LAST(walk->stack);
    const FluentNode *node = &walk->fluents->nodes.items[frame->fluent];
    if (frame->next < node->needs.count)
      return &node->needs.items[frame->next++];
    walk->marks[frame->fluent] = CLOSED;
    VEC_PUSH(walk->fluents->formula->work->arena, *walk->closed, frame->fluent);
  }
  return NULL;
}

// A chain of support meets each fluent once, so it holds at most one delay for each that is needed
// with a delay.
static void break_circles(Fluents *fluents) {
  Walk walk = walk_begin(fluents, &fluents->order);
  Map delayed = {0};
  for (Fluent root = 1; root < fluents->nodes.count; root++) {
    walk_enter(&walk, root);
    for (Need *need; (need = walk_next(&walk));) {
      if (need->earlier)
        continue;
      need->earlier = walk.marks[need->fluent] == OPEN;
      if (need->earlier)
        map_put(&walk.scratch, &delayed, need->fluent, 1);
      walk_enter(&walk, need->fluent);
    }
  }
  fluents->delays = (uint32_t)delayed.count;
  arena_free(&walk.scratch);
}

void fluents_seal(Fluents *fluents) {
  Literals clause = {0};
  VEC_EACH (node, fluents->nodes) {
    if (node->join == JOIN_ANY)
      choose_support(fluents, node, &clause);
    VEC_EACH (need, node->needs)
      CLAUSE(fluents->formula, -node->ever, -need->when, fluent_ever(fluents, need->fluent));
  }
  break_circles(fluents);
}

static Literal is_met(const Fluents *fluents, const Need *need) {
  const FluentNode *needed = &fluents->nodes.items[need->fluent];
  return need->earlier ? needed->before : needed->now;
}

static bool is_too_early(const Fluents *fluents, const FluentNode *node) {
  for (size_t i = 0; i < node->needs.count; i++) {
    const Need *need = &node->needs.items[i];
    bool possible = is_met(fluents, need) != NEVER;
    if (node->join == JOIN_ANY ? possible : !possible && need->when == ALWAYS)
      return !possible;
  }
  return node->join == JOIN_ANY;
}

static Literal unroll(Fluents *fluents, const FluentNode *node) {
  Formula *formula = fluents->formula;
  if (is_too_early(fluents, node))
    return NEVER;
  size_t open = 0;
  const Need *last = NULL;
  VEC_EACH (need, node->needs)
    if (is_met(fluents, need) != ALWAYS) {
      open++;
      last = need;
    }
  if (!last)
    return ALWAYS;
  if (open == 1 && last->when == ALWAYS)
    return is_met(fluents, last);
  Literal now = formula_variable(formula);
  FORMULA_NAME(formula, now, "by step %u: %s", fluents->steps, node->name);
  CLAUSE(formula, -node->before, now);
  VEC_EACH (need, node->needs)
    CLAUSE(formula, -now, -need->when, is_met(fluents, need));
  return now;
}

void fluents_add_step(Fluents *fluents) {
  fluents->steps++;
  VEC_EACH (node, fluents->nodes)
    node->before = node->now;
  VEC_EACH (fluent, fluents->order)
    fluents->nodes.items[*fluent].now = unroll(fluents, &fluents->nodes.items[*fluent]);
}

static void forbid_circle(Fluents *fluents, Walk *walk, Fluent first) {
  Literals clause = {0};
  VEC_PUSH(&walk->scratch, clause, -fluent_ever(fluents, first));
  for (size_t i = walk->stack.count; i-- > 0;) {
    Frame frame = walk->stack.items[i];
    VEC_PUSH(&walk->scratch, clause,
             -fluents->nodes.items[frame.fluent].needs.items[frame.next - 1].when);
    if (frame.fluent == first)
      break;
  }
  formula_add(fluents->formula, clause.items, clause.count);
}

bool fluents_read_plan(Fluents *fluents, Fluent goal, FluentVec *plan) {
  Walk walk = walk_begin(fluents, plan);
  walk_enter(&walk, goal);
  const Need *need = NULL;
  while ((need = walk_next(&walk))) {
    Frame frame = VEC_LAST(walk.stack);
    if ((frame.supported && fluents->nodes.items[frame.fluent].join == JOIN_ANY) ||
        !formula_holds(fluents->formula, need->when))
      continue;
    if (walk.marks[need->fluent] == OPEN) {
      forbid_circle(fluents, &walk, need->fluent);
      break;
    }
    VEC_LAST(walk.stack).supported = true;
    walk_enter(&walk, need->fluent);
  }
  arena_free(&walk.scratch);
  return !need;
}
