// A plan is the state of the search: the steps that some instances take, a partial order on them,
// and the tasks that remain before this is a run. It stands for all its interleavings at once.
//
// Besides steps, the order has a node for each term whose derivation has been chosen. It marks the
// moment when the intruder can first derive that term, so a derivation that needs its own result is
// a cycle. All changes go on stacks, and `plan_undo` cuts those back.
#pragma once

#include "checker/lazy/shortlist.h"

typedef uint32_t Node;

enum { NO_NODE = INT32_MAX, NO_STEP = INT32_MAX, MOST_NODES = 8192 };

typedef enum NodeKind {
  NODE_STEP,
  NODE_KNOWN, // a term is first derived
  NODE_SUM,   // a sum is first taken from a message
  NODE_GATE,  // just a moment
} NodeKind;

typedef struct NodeInfo {
  NodeKind kind;
  uint32_t step; // the step itself, or the one whose message holds the term; else NO_STEP
  Ref term;
} NodeInfo;

// A term that the intruder must derive before `node`.
typedef struct Want {
  Ref term;
  Node node;
  Ref pivot;      // in a sum: the summand that a sum from some message is to cancel
  Ref used;       // in a sum: a tuple of the sums that have been added to it
  uint32_t since; // the number of bindings before the last of those was added
  Node aid;       // if not 0, the term is to come out of a sum with the help of this node's term
} Want;

typedef enum TaskKind {
  TASK_NEED,     // derive `want`
  TASK_DIG,      // find `want` in `term`, a part of what `step` sends that is open from node `from`
  TASK_DETOUR,   // find `want` in a sum in an earlier message
  TASK_EQUATION, // unify `term` and `other`
  TASK_DEMAND,   // the fact `term` holds at `want.node`
  TASK_ABSENCE,  // the fact `other`, made at `from`, does not match `term` at `want.node`
  TASK_CLOBBER,  // `step` does not delete `term` as `other` between `from` and `want.node`
} TaskKind;

typedef struct Task {
  TaskKind kind;
  bool done;
  bool dormant; // a need that invented values for its variables would meet
  Want want;
  Ref term, other;
  uint32_t predicate, step;
  Node from;
} Task;

// A need for a variable waits on that variable until it is bound.
typedef struct Waiter {
  Ref variable;
  Node node;
  uint32_t previous; // 1 + the index of the variable's next waiter, as in its `note`
} Waiter;

// A fact that must hold from `from` to `to`, or with `absent`, must not hold at `to`.
typedef struct Watch {
  Fact fact;
  Node from, to;
  bool absent;
} Watch;

typedef struct Edge {
  Node from, to;
} Edge;

typedef struct OrderChange {
  uint32_t word, node;
  uint64_t previous;
} OrderChange;

typedef struct Limits {
  uint32_t instances, steps;
} Limits;

typedef struct Plan {
  const Program *program;
  Store store;
  Shortlists shortlists;
  STACK(NodeInfo) nodes;
  uint64_t *earlier[MOST_NODES / 64]; // bit a % 64 of earlier[a / 64][b]: a is before b
  STACK(OrderChange) order_changes;
  Node *node_of; // for each step, or NO_NODE
  uint32_t *tip; // for each instance, its latest step or OPEN_START
  STACK(Task) tasks;
  STACK(uint32_t) finished;
  STACK(Waiter) waiters;
  STACK(Condition) tests; // inequalities and comparisons
  STACK(Watch) watches;
  STACK(Layer) layers;
  STACK(Edge) causes; // forward only: the edges that a derivation or a fact relies on
  uint32_t bindings_seen, first_open_task;
  Limits taken, limits;
  Node goal;
  uint32_t enough_options; // a task with this many on the stack is not worth listing further
  bool forward;            // steps come one after another, and only `forward.c` adds them
  bool out_of_instances;   // a limit has cut a branch
  bool out_of_steps;
} Plan;

typedef struct PlanMark {
  uint32_t cells, bound, nodes, order_changes, tasks, finished, waiters, tests, watches, layers;
  uint32_t causes, bindings_seen, first_open_task;
  Limits taken;
  Node goal;
} PlanMark;

void plan_init(Plan *plan, const Program *program, const Budget *budget);
void plan_free(Plan *plan);
size_t plan_bytes(const Plan *plan);
PlanMark plan_mark(const Plan *plan);
void plan_undo(Plan *plan, const PlanMark *mark);

static inline const Step *step_at(const Plan *plan, uint32_t step) {
  return &plan->program->steps.items[step];
}

static inline bool is_before(const Plan *plan, Node a, Node b) {
  return (plan->earlier[a / 64][b] >> (a % 64)) & 1;
}

static inline bool is_at_or_before(const Plan *plan, Node a, Node b) {
  return a == b || is_before(plan, a, b);
}

Node add_node(Plan *plan, NodeKind kind, uint32_t step, Ref term);

// Each of the functions that return a bool returns false when the plan has become impossible.
bool put_before(Plan *plan, Node a, Node b);

// As put_before, where b makes use of a.
bool rely_on(Plan *plan, Node a, Node b);

// Adds a step, with those that lead to it in its instance.
bool take_step(Plan *plan, uint32_t step);

// Whether the search may start, or has started, the instance.
static inline bool is_instance_on_offer(const Plan *plan, uint32_t instance) {
  uint32_t twin = plan->program->instances.items[instance].twin;
  return twin == NO_INSTANCE || plan->tip[twin] != OPEN_START;
}

// Whether the step is in the plan or can join it, and can come before `node`.
static inline bool can_precede(const Plan *plan, uint32_t step, Node node) {
  if (plan->node_of[step] != NO_NODE)
    return !is_at_or_before(plan, node, plan->node_of[step]);
  uint32_t tip = plan->tip[step_at(plan, step)->instance];
  return !plan->forward &&
         (tip == OPEN_START || (tip < step && step <= step_at(plan, tip)->last_descendant &&
                                !is_at_or_before(plan, node, plan->node_of[tip])));
}

// The node that the sender of a wanted term must precede. A detour leads to an earlier message.
static inline Node sources_end(const Plan *plan, Want want) {
  return want.aid ? plan->node_of[plan->nodes.items[want.aid].step] : want.node;
}

static inline void add_task(Plan *plan, Task task) {
  STACK_PUSH(plan->tasks, task);
}

static inline void add_need(Plan *plan, Ref term, Node node) {
  if (!has_flag(&plan->store, follow(&plan->store, term), CELL_PUBLIC))
    add_task(plan, (Task){.kind = TASK_NEED, .want = {.term = term, .node = node}});
}

static inline void finish_task(Plan *plan, uint32_t task) {
  plan->tasks.items[task].done = true;
  STACK_PUSH(plan->finished, task);
}

bool equate(Plan *plan, Ref a, Ref b);
bool keep_apart(Plan *plan, Ref a, Ref b);
