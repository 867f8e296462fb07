#include "hlpsl/roles/types.h"
#include "ifgen/roles/lowering.h"

#include "grammars/scanner.h"

#include <stdio.h>

enum {
  // Assignments share subterms, so a short file can describe a term too large to print.
  LARGEST_TERM = 1 << 20,
  // In terms and variables handled. Instances and rules multiply both.
  MOST_WORK = 12 << 20,
  // An assignment that names another one adds a level without making the term deeper.
  DEEPEST_EVALUATION = 3 * MAX_TERM_DEPTH,
};

static void take(Lowering *lowering, const Declarations *declarations) {
  VEC_EACH (declaration, *declarations)
    map_put(lowering->arena, &lowering->taken, symbol_key((*declaration)->name), 1);
}

void lowering_init(Lowering *lowering, Spec *spec, IfProblem *problem) {
  Unit *unit = spec->unit;
  *lowering = (Lowering){.spec = spec,
                         .problem = problem,
                         .arena = unit->arena,
                         .terms = unit->terms,
                         .events = events_of(spec),
                         .set_type = term_fact(unit->terms, "set", &(Term){TYPE_ANY}, 1),
                         .layouts = ARENA_ARRAY(unit->arena, Layout, spec->roles.count)};
  take(lowering, &spec->constants);
  VEC_EACH (role, spec->roles)
    take(lowering, &(*role)->variables);
}

const char *lowering_name(Lowering *lowering, const char *wish) {
  Symbols *symbols = lowering->terms->symbols;
  Symbol name = symbol_of(symbols, wish);
  for (uint32_t variant = 2; map_has(&lowering->taken, symbol_key(name));
       variant++, lowering->work++)
    name = symbol_of(symbols, arena_printf(lowering->arena, "%s_v%u", wish, variant));
  return name;
}

Term lowering_type(Lowering *lowering, Term declared) {
  const Spec *spec = lowering->spec;
  const TermNode *node = term_node(lowering->terms, declared);
  if (type_is(spec, declared, "set"))
    return lowering->set_type;
  if (type_is(spec, declared, "map") || type_is_channel(spec, declared))
    return TYPE_ANY;
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = lowering_type(lowering, node->args[i]);
  return term_rebuild(lowering->terms, declared, args);
}

Term lowering_shaped(Lowering *lowering, Term type, LeafMaker *leaf, void *context) {
  const TermNode *node = term_node(lowering->terms, type);
  if (!term_operator_name(node->kind))
    return leaf(context, type);
  lowering->work++;
  Term args[2] = {0};
  for (uint32_t i = 0; i < node->arity; i++)
    args[i] = lowering_shaped(lowering, node->args[i], leaf, context);
  return term_rebuild(lowering->terms, type, args);
}

static Term dummy_atom(void *context, Term type) {
  Lowering *lowering = context;
  char name[32];
  snprintf(name, sizeof name, "dummy_%s", term_node(lowering->terms, type)->name);
  return term_constant(lowering->terms, lowering_name(lowering, name), type);
}

Term lowering_dummy(Lowering *lowering, Term declared) {
  return lowering_shaped(lowering, lowering_type(lowering, declared), dummy_atom, lowering);
}

static void report_too_large(Lowering *lowering, Span span, const char *message) {
  diagnose(lowering->spec->diagnostics, SEVERITY_ERROR, "limit", span, "%s", message)->help =
      "use fewer instances, variables or transitions, or smaller messages";
  lowering->failed = true;
}

bool lowering_spend(Lowering *lowering, size_t work, Span span) {
  lowering->work += work;
  if (lowering->work > MOST_WORK && !lowering->failed)
    report_too_large(lowering, span, "the model unfolds to more than 12 million terms");
  return !lowering->failed;
}

static size_t size_of(Lowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  size_t size = node->arity ? map_get(&lowering->sizes, term) : 1;
  if (size)
    return size;
  for (uint32_t i = 0; i < node->arity && size <= LARGEST_TERM; i++)
    size += size_of(lowering, node->args[i]);
  map_put(lowering->arena, &lowering->sizes, term, ++size);
  return size;
}

Term lowering_start(Lowering *lowering) {
  return term_constant(lowering->terms, "start", TYPE_ANY);
}

static Term give_up_as_too_deep(Lowering *lowering, Span span) {
  if (!lowering->failed)
    report_too_deep(lowering->spec->unit, span);
  lowering->failed = true;
  return lowering_start(lowering);
}

Term lowering_bounded(Lowering *lowering, Term term, Span span) {
  const TermNode *node = term_node(lowering->terms, term);
  if (node->depth > MAX_TERM_DEPTH + (node->kind == TERM_FACT))
    return give_up_as_too_deep(lowering, span);
  if (!lowering->failed && size_of(lowering, term) > LARGEST_TERM)
    report_too_large(lowering, span, "this term unfolds to more than a million parts");
  return lowering->failed ? lowering_start(lowering) : term;
}

Term lowering_contains(Lowering *lowering, Term element, Term set) {
  return term_fact(lowering->terms, "contains", (Term[]){element, set}, 2);
}

Term lowering_new_set(Lowering *lowering) {
  const char *name = arena_printf(lowering->arena, "set_%zu", lowering->sets.count + 1);
  Term set = term_constant(lowering->terms, lowering_name(lowering, name), lowering->set_type);
  lowering_elements(lowering, set);
  return set;
}

TermVec *lowering_elements(Lowering *lowering, Term set) {
  if (term_node(lowering->terms, set)->type != lowering->set_type)
    return NULL;
  if (!map_has(&lowering->set_indexes, set)) {
    VEC_PUSH(lowering->arena, lowering->sets, (TermVec){0});
    map_put(lowering->arena, &lowering->set_indexes, set, lowering->sets.count);
  }
  return &lowering->sets.items[map_get(&lowering->set_indexes, set) - 1];
}

static Term evaluate_name(Evaluator *evaluator, const Node *node) {
  Lowering *lowering = evaluator->lowering;
  if (node_variable(node))
    return evaluator->variable(evaluator, node);
  Term declared = node->declaration->type, type = lowering_type(lowering, declared);
  if (type_is(lowering->spec, declared, "map"))
    type = term_type(lowering->terms, "hash_func");
  Term constant = term_constant(lowering->terms, node->name, type);
  if (type == lowering->set_type)
    VEC_PUSH(lowering->arena, lowering->sets_in_rules, constant);
  return constant;
}

static Term evaluate_set(Evaluator *evaluator, const Node *literal, const Node *first) {
  Term set = evaluator->new_set(evaluator);
  for (const Node *element = first; element; element = element->next)
    evaluator->change_set(evaluator, literal, roles_evaluate(evaluator, element), set);
  return set;
}

static Term evaluate_application(Evaluator *evaluator, const Node *node) {
  Lowering *lowering = evaluator->lowering;
  Term function = evaluate_name(evaluator, node), argument = roles_evaluate_tuple(evaluator, node);
  bool map = type_is(lowering->spec, node->declaration->type, "map");
  Term entry = map && node_variable(node) ? evaluator->look_up(evaluator, node, function, argument)
                                          : NO_TERM;
  if (entry)
    return entry;
  Term result = term_binary(lowering->terms, TERM_APPLY, function, argument);
  if (map)
    map_put(lowering->arena, &lowering->function_results, result, 1);
  return result;
}

static Term evaluate_chain(Evaluator *evaluator, const Node *node, TermKind kind) {
  if (node_count(node) > MAX_TERM_DEPTH)
    return give_up_as_too_deep(evaluator->lowering, node->span);
  Term chain = roles_evaluate(evaluator, node->first);
  for (const Node *operand = node->first->next; operand; operand = operand->next)
    chain =
        term_binary(evaluator->lowering->terms, kind, chain, roles_evaluate(evaluator, operand));
  return chain;
}

static Term evaluate_binary(Evaluator *evaluator, const Node *node) {
  Lowering *lowering = evaluator->lowering;
  Term first = roles_evaluate(evaluator, node->first);
  Term second = roles_evaluate(evaluator, node->first->next);
  if (node->kind == NODE_ENCRYPTION)
    return term_binary(lowering->terms, type_cipher(lowering->spec, node->first->next->type),
                       second, first);
  evaluator->change_set(evaluator, node, first, second);
  return second;
}

static Term evaluate_node(Evaluator *evaluator, const Node *node) {
  Terms *terms = evaluator->lowering->terms;
  switch ((NodeKind)node->kind) {
  case NODE_NAME:
    return evaluate_name(evaluator, node);
  case NODE_NUMBER:
    return term_constant(terms, node->name, term_type(terms, "nat"));
  case NODE_CONCATENATION:
    return roles_evaluate_tuple(evaluator, node);
  case NODE_SET:
    return evaluate_set(evaluator, node, node->first);
  case NODE_APPLY:
    return evaluate_application(evaluator, node);
  case NODE_INV:
    return term_inv(terms, roles_evaluate(evaluator, node->first));
  case NODE_EXP:
    return evaluate_chain(evaluator, node, TERM_EXP);
  case NODE_XOR:
    return evaluate_chain(evaluator, node, TERM_XOR);
  default:
    return evaluate_binary(evaluator, node);
  }
}

Term roles_evaluate(Evaluator *evaluator, const Node *node) {
  Lowering *lowering = evaluator->lowering;
  if (!lowering_spend(lowering, 1, node->span))
    return lowering_start(lowering);
  if (evaluator->nesting >= DEEPEST_EVALUATION)
    return give_up_as_too_deep(lowering, node->span);
  evaluator->nesting++;
  Term value = evaluate_node(evaluator, node);
  evaluator->nesting--;
  return lowering_bounded(lowering, value, node->span);
}

static TermVec evaluate_children(Evaluator *evaluator, const Node *parent) {
  TermVec values = {0};
  NODE_EACH (child, parent) {
    // One agent in the place of a secret's set stands for the set of just that agent.
    bool lone = parent->kind == NODE_SECRET && !child->next &&
                type_is(evaluator->lowering->spec, child->type, "agent");
    VEC_PUSH(evaluator->lowering->arena, values,
             lone ? evaluate_set(evaluator, parent, child) : roles_evaluate(evaluator, child));
  }
  return values;
}

Term roles_evaluate_tuple(Evaluator *evaluator, const Node *parent) {
  Lowering *lowering = evaluator->lowering;
  if (!parent->first->next)
    return roles_evaluate(evaluator, parent->first);
  if (node_count(parent) > MAX_TERM_DEPTH)
    return give_up_as_too_deep(lowering, parent->span);
  TermVec parts = evaluate_children(evaluator, parent);
  return lowering_bounded(lowering, term_tuple(lowering->terms, parts.items, parts.count),
                          parent->span);
}

Term roles_evaluate_fact(Evaluator *evaluator, const Node *node, Term instance) {
  Lowering *lowering = evaluator->lowering;
  TermVec arguments = evaluate_children(evaluator, node);
  if (node->kind == NODE_REQUEST || node->kind == NODE_WREQUEST)
    VEC_PUSH(lowering->arena, arguments, instance);
  // The prefix keeps a user's predicate apart from `contains` and the state facts.
  const char *name =
      node->kind == NODE_FACT ? arena_printf(lowering->arena, "fact_%s", node->name) : node->name;
  return term_fact(lowering->terms, name, arguments.items, arguments.count);
}
