#include "hlpsl/roles/flow.h"

// The fixed point is cubic in the worst case. Larger roles are taken to fire in any order.
enum { MOST_TRANSITIONS = 128, MOST_VARIABLES = 1024, WORD_BITS = 64, ANY_POINT = 0 };

// Control points count from 1.
typedef struct Edge {
  size_t from, to; // ANY_POINT: it fires anywhere, or stays where it is
  uint64_t *sets;
} Edge;

typedef struct Analysis {
  Arena *arena;
  const Declaration *control;
  size_t words;
  Map points;         // symbol_key of a value -> its control point
  uint64_t **reached; // for each control point: what may be set there; NULL until it is reached
} Analysis;

static bool is_literal(const Node *node) {
  return node->kind == NODE_NUMBER || (node->kind == NODE_NAME && !node_variable(node));
}

const Declaration *control_variable_of(const Node *statement) {
  bool test = statement->kind == NODE_EQUAL && !statement->first->primed;
  if ((!test && statement->kind != NODE_ASSIGN) || statement->first->kind != NODE_NAME)
    return NULL;
  return is_literal(statement->first->next) ? node_variable(statement->first) : NULL;
}

bool *role_initialised(const Spec *spec, const Role *role) {
  bool *initialised = ARENA_ARRAY(spec->unit->arena, bool, role->variables.count);
  memset(initialised, true, role->parameter_count);
  VEC_EACH (statement, role->init)
    if ((*statement)->kind == NODE_ASSIGN)
      initialised[(*statement)->first->declaration->index] = true;
  return initialised;
}

static void disqualify_primed(Node *node, void *qualified) {
  if (node->primed)
    ((bool *)qualified)[node->declaration->index] = false;
}

static void disqualify_computed(const Node *statement, bool *qualified) {
  if (statement->kind == NODE_ASSIGN && !control_variable_of(statement))
    qualified[statement->first->declaration->index] = false;
}

bool *role_control_variables(const Spec *spec, const Role *role) {
  bool *qualified = ARENA_ARRAY(spec->unit->arena, bool, role->variables.count);
  for (size_t i = role->parameter_count; i < role->variables.count; i++)
    qualified[i] = true;
  VEC_EACH (statement, role->init)
    disqualify_computed(*statement, qualified);
  VEC_EACH (transition, role->transitions) {
    node_walk(transition->guard, disqualify_primed, qualified);
    NODE_EACH (action, transition->actions)
      disqualify_computed(action, qualified);
  }
  return qualified;
}

// The one that most guards test.
static const Declaration *choose_control(const Spec *spec, const Role *role) {
  const bool *qualified = role_control_variables(spec, role);
  size_t *tests = ARENA_ARRAY(spec->unit->arena, size_t, role->variables.count);
  const Declaration *best = NULL;
  VEC_EACH (transition, role->transitions) {
    NODE_EACH (condition, transition->guard) {
      const Declaration *tested = control_variable_of(condition);
      if (!tested || !qualified[tested->index])
        continue;
      tests[tested->index]++;
      if (!best || tests[tested->index] > tests[best->index])
        best = tested;
    }
  }
  return best;
}

static size_t point_of(Analysis *analysis, const Node *statement) {
  if (!analysis->control || control_variable_of(statement) != analysis->control)
    return ANY_POINT;
  uint64_t key = symbol_key(statement->first->next->name);
  if (!map_has(&analysis->points, key))
    map_put(analysis->arena, &analysis->points, key, analysis->points.count + 1);
  return map_get(&analysis->points, key);
}

static size_t first_point(Analysis *analysis, const Node *conjunction) {
  size_t point = ANY_POINT;
  for (const Node *part = conjunction->first; part && point == ANY_POINT; part = part->next)
    point = point_of(analysis, part);
  return point;
}

static void set_bit(uint64_t *bits, size_t index) {
  bits[index / WORD_BITS] |= (uint64_t)1 << (index % WORD_BITS);
}

static void mark_primed(Node *node, void *bits) {
  if (node->primed)
    set_bit(bits, node->declaration->index);
}

static void mark_set_by(const Transition *transition, uint64_t *bits) {
  node_walk(transition->guard, mark_primed, bits);
  node_walk(transition->actions, mark_primed, bits);
}

// Returns whether `*into` grew.
static bool merge(const Analysis *analysis, uint64_t **into, const uint64_t *bits) {
  bool grew = !*into;
  if (!*into)
    *into = ARENA_ARRAY(analysis->arena, uint64_t, analysis->words);
  for (size_t i = 0; i < analysis->words; i++) {
    grew |= (bits[i] & ~(*into)[i]) != 0;
    (*into)[i] |= bits[i];
  }
  return grew;
}

static bool follow(const Analysis *analysis, const Edge *edge, uint64_t **before) {
  bool grew = false;
  size_t last = edge->from == ANY_POINT ? analysis->points.count : edge->from;
  for (size_t from = edge->from; from <= last; from++) {
    if (!analysis->reached[from])
      continue;
    uint64_t **target = &analysis->reached[edge->to == ANY_POINT ? from : edge->to];
    merge(analysis, before, analysis->reached[from]);
    grew |= merge(analysis, target, analysis->reached[from]);
    grew |= merge(analysis, target, edge->sets);
  }
  return grew;
}

static bool is_last(const Edge *edge, const Edge *edges, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (edges[i].from == ANY_POINT || edges[i].from == edge->to)
      return false;
  return edge->to != ANY_POINT;
}

// Leaves NULL in `before` for a transition that never fires.
static void propagate(Analysis *analysis, const Role *role, const uint64_t *initial,
                      uint64_t **before, bool *last) {
  size_t start = ANY_POINT;
  VEC_EACH (statement, role->init)
    if (point_of(analysis, *statement) != ANY_POINT)
      start = point_of(analysis, *statement);
  Edge edges[MOST_TRANSITIONS];
  for (size_t i = 0; i < role->transitions.count; i++) {
    const Transition *transition = &role->transitions.items[i];
    edges[i].from = first_point(analysis, transition->guard);
    edges[i].to = first_point(analysis, transition->actions);
    edges[i].sets = ARENA_ARRAY(analysis->arena, uint64_t, analysis->words);
    mark_set_by(transition, edges[i].sets);
  }
  for (size_t i = 0; i < role->transitions.count; i++)
    last[i] = is_last(&edges[i], edges, role->transitions.count);
  analysis->reached = ARENA_ARRAY(analysis->arena, uint64_t *, analysis->points.count + 1);
  for (bool grew = merge(analysis, &analysis->reached[start], initial); grew;) {
    grew = false;
    for (size_t i = 0; i < role->transitions.count; i++)
      grew |= follow(analysis, &edges[i], &before[i]);
  }
}

Flow flow_of(const Spec *spec, const Role *role) {
  Analysis analysis = {.arena = spec->unit->arena,
                       .control = choose_control(spec, role),
                       .words = role->variables.count / WORD_BITS + 1};
  uint64_t *ever = ARENA_ARRAY(analysis.arena, uint64_t, analysis.words);
  const bool *initialised = role_initialised(spec, role);
  for (size_t i = 0; i < role->variables.count; i++)
    if (initialised[i])
      set_bit(ever, i);
  uint64_t **before = ARENA_ARRAY(analysis.arena, uint64_t *, role->transitions.count);
  bool *last = ARENA_ARRAY(analysis.arena, bool, role->transitions.count);
  if (role->transitions.count <= MOST_TRANSITIONS && role->variables.count <= MOST_VARIABLES)
    propagate(&analysis, role, ever, before, last);
  for (size_t i = 0; i < role->transitions.count; i++) {
    mark_set_by(&role->transitions.items[i], ever);
    before[i] = before[i] ? before[i] : ever;
  }
  return (Flow){(const uint64_t **)before, last};
}

bool flow_may_be_set(const Flow *flow, size_t transition, const Declaration *variable) {
  return flow->before[transition][variable->index / WORD_BITS] >> (variable->index % WORD_BITS) & 1;
}
