// From the items of IF text to a verified problem.
#include "ifgen/load.h"
#include "ifgen/text/reader.h"

#include <string.h>

enum { DEFAULT_RUNS = 2, MOST_ITEMS = 100000 };

static void give_up_on_safe(IfReader *reader, Span span, const char *reason, const char *help) {
  diagnose(reader->unit->diagnostics, SEVERITY_WARNING, "unsupported", span,
           "%s, so no goal can be called safe", reason)
      ->help = help;
  reader->problem->incomplete = reason;
}

static bool is_state(Symbol predicate) {
  return strncmp(predicate, "state", strlen("state")) == 0;
}

static void record_produced(IfReader *reader, const TermVec *facts) {
  VEC_EACH (fact, *facts)
    map_put(reader->unit->arena, &reader->produced,
            symbol_key(term_node(reader->unit->terms, *fact)->name), 1);
}

static void read_initial_state(IfReader *reader, const IfItem *item) {
  IfProblem *problem = reader->problem;
  IfPattern state = if_read_pattern(reader, item->left);
  if (state.absent.count)
    if_reject(reader, "misplaced-condition", item->span,
              "leave it out: what is not listed is false",
              "an initial state cannot have a negative fact");
  problem->initial = (IfInitialState){.facts = state.facts, .conditions = state.conditions};
  VEC_EACH (message, state.receives)
    VEC_PUSH(reader->unit->arena, problem->initial.knowledge, message->term);
  record_produced(reader, &state.facts);
  VEC_EACH (fact, state.facts)
    problem->symbolic |= !term_node(reader->unit->terms, *fact)->ground && !reader->annotated;
  reader->start = item->span;
}

static void verify_instances(IfReader *reader) {
  size_t instances = 0;
  VEC_EACH (fact, reader->problem->initial.facts)
    instances += is_state(term_node(reader->unit->terms, *fact)->name);
  if (instances > MAX_ROLE_INSTANCES)
    if_reject(reader, "limit", reader->start, "check fewer sessions",
              "there are more than 10,000 role instances, which is the limit");
}

static void bind_variables(Arena *scratch, const IfNode *node, Map *bound) {
  if (if_node_is_variable(node))
    map_put(scratch, bound, symbol_key(node->name), 1);
  IF_EACH (arg, node->args)
    bind_variables(scratch, arg, bound);
}

// Both translators leave a variable without a value now and then: hlpsl2if for a new set, OFMC in
// a state fact. Anywhere else it is anybody's guess what was meant.
static void require_bound(IfReader *reader, const IfNode *node, bool in_state, Map *bound,
                          IfRule *rule) {
  Unit *unit = reader->unit;
  IF_EACH (arg, node->args)
    require_bound(reader, arg, in_state, bound, rule);
  if (!if_node_is_variable(node) || map_has(bound, symbol_key(node->name)))
    return;
  Term variable = if_read_message(reader, node);
  map_put(unit->arena, bound, symbol_key(node->name), 1);
  VEC_PUSH(unit->arena, rule->fresh, variable);
  bool harmless =
      in_state || term_node(unit->terms, variable)->type == term_type(unit->terms, "set");
  if (!harmless)
    reader->problem->incomplete = "a rule uses a variable that has no value";
  Diagnostic *warning = diagnose(unit->diagnostics, SEVERITY_WARNING, "unbound-variable",
                                 node->span, "`%s` has no value here; it gets a fresh one%s",
                                 node->name, harmless ? "" : ", and no goal can be called safe");
  diagnostic_help(unit->diagnostics, warning,
                  "bind it on the left, or make it fresh: `=[exists %s]=>`", node->name);
}

static void read_fresh(IfReader *reader, const IfItem *item, IfRule *rule) {
  Arena scratch = {0};
  Map bound = {0};
  IF_EACH (literal, item->left)
    if (!if_node_is(literal, "not", 1))
      bind_variables(&scratch, literal, &bound);
  IF_EACH (fresh, item->fresh) {
    if (!if_node_is_variable(fresh) || map_has(&bound, symbol_key(fresh->name)))
      if_reject(reader, "not-fresh", fresh->span,
                "name a variable, in upper case, that the left-hand side does not use",
                "`%s` cannot be given a fresh value here", fresh->name);
    bind_variables(&scratch, fresh, &bound);
    bind_variables(reader->unit->arena, fresh, &reader->fresh);
    VEC_PUSH(reader->unit->arena, rule->fresh, if_read_message(reader, fresh));
  }
  IF_EACH (fact, item->right)
    if (!is_state(fact->name))
      require_bound(reader, fact, false, &bound, rule);
  IF_EACH (fact, item->right)
    if (is_state(fact->name))
      require_bound(reader, fact, true, &bound, rule);
  arena_free(&scratch);
}

static void add_spellings(IfReader *reader, const IfNode *nodes, Arena *scratch, Map *spellings) {
  IF_EACH (node, nodes) {
    add_spellings(reader, node->args, scratch, spellings);
    if (!if_node_is_variable(node))
      continue;
    Term variable = if_read_message(reader, node);
    if (map_has(spellings, variable) && map_get(spellings, variable) != symbol_key(node->name))
      if_reject(reader, "annotation", node->span,
                "use one of the two, or remove its `%@ name` line",
                "`%s` and another variable here both stand for the source's `%s`", node->name,
                if_original_name(reader, node->name));
    map_put(scratch, spellings, variable, symbol_key(node->name));
  }
}

// One variable of the source can have two spellings, which an edit may bring together.
static void reject_namesakes(IfReader *reader, const IfItem *item) {
  Arena scratch = {0};
  Map spellings = {0};
  const IfNode *parts[] = {item->left, item->fresh, item->right};
  for (size_t i = 0; reader->originals.count && i < COUNT_OF(parts); i++)
    add_spellings(reader, parts[i], &scratch, &spellings);
  arena_free(&scratch);
}

static void read_rule(IfReader *reader, const IfItem *item, IfNotes notes) {
  Arena *arena = reader->unit->arena;
  reject_namesakes(reader, item);
  IfRule rule = {.name = if_original_name(reader, item->name), .span = item->span};
  rule.left = if_read_pattern(reader, item->left);
  read_fresh(reader, item, &rule);
  IfPattern right = if_read_pattern(reader, item->right);
  if (right.absent.count || right.conditions.count)
    if_reject(reader, "misplaced-condition", item->span, "move it before the `=>`",
              "the right-hand side of `%s` has a condition or a negative fact", item->name);
  rule.produces = right.facts;
  rule.sends = right.receives;
  record_produced(reader, &rule.produces);
  if (!if_read_rule_notes(reader, notes, &rule))
    if_infer_rule(reader, &rule);
  VEC_PUSH(arena, reader->problem->rules, rule);
  reader->fresh = (Map){0};
}

static void read_attack_state(IfReader *reader, const IfItem *item, IfNotes notes) {
  reject_namesakes(reader, item);
  IfAttackState attack = {.name = if_original_name(reader, item->name),
                          .pattern = if_read_pattern(reader, item->left)};
  if (if_read_attack_notes(reader, notes, &attack))
    VEC_PUSH(reader->unit->arena, VEC_LAST(reader->problem->goals).attacks, attack);
  else
    if_infer_attack(reader, attack, item);
}

// The annotations that start before `offset`, which leave `remaining`.
static IfNotes take_notes(IfNotes *remaining, uint32_t offset) {
  IfNotes taken = {remaining->items, 0};
  for (; remaining->count && remaining->items->span.start < offset; remaining->items++) {
    remaining->count--;
    taken.count++;
  }
  return taken;
}

static void read_rules(IfReader *reader) {
  IfNotes remaining = {reader->syntax.notes.items, reader->syntax.notes.count};
  VEC_EACH (item, reader->syntax.items) {
    IfNotes notes = take_notes(&remaining, item->span.start);
    if (item->kind == IF_ITEM_RULE)
      read_rule(reader, item, notes);
  }
}

static void read_attack_states(IfReader *reader) {
  IfNotes remaining = {reader->syntax.notes.items, reader->syntax.notes.count};
  VEC_EACH (item, reader->syntax.items) {
    IfNotes notes = take_notes(&remaining, item->span.start);
    if_read_goal_notes(reader, notes);
    if (item->kind == IF_ITEM_ATTACK_STATE)
      read_attack_state(reader, item, notes);
  }
  if_read_goal_notes(reader, remaining);
}

// hlpsl2if states each standard goal twice: as a property, and as attack states of the same name.
static void read_properties(IfReader *reader) {
  Unit *unit = reader->unit;
  Map attack_states = {0};
  VEC_EACH (item, reader->syntax.items)
    if (item->kind == IF_ITEM_ATTACK_STATE)
      map_put(unit->arena, &attack_states, symbol_key(item->name), 1);
  VEC_EACH (item, reader->syntax.items)
    if (item->kind == IF_ITEM_PROPERTY && !map_has(&attack_states, symbol_key(item->name)))
      VEC_PUSH(unit->arena, reader->problem->goals,
               {.name = item->name,
                .unsupported = "LTL properties are not supported",
                .span = item->span,
                .line = item->line});
}

// A prelude has only a theory, and needs no initial state.
static void read_theory_and_start(IfReader *reader) {
  bool started = false, has_theory = false;
  VEC_EACH (item, reader->syntax.items) {
    if (item->kind == IF_ITEM_EQUATION || item->kind == IF_ITEM_INTRUDER_RULE) {
      has_theory = true;
      if (!if_theory_is_built_in(reader, item))
        give_up_on_safe(reader, item->span,
                        item->kind == IF_ITEM_EQUATION
                            ? "the file has an equation that the checker does not know"
                            : "the file has an intruder rule that the checker does not know",
                        "keep to those of stdlib/prelude.if");
    } else if (item->kind == IF_ITEM_INITIAL_STATE && started) {
      give_up_on_safe(reader, item->span, "only the first initial state is searched",
                      "put each initial state in a file of its own");
    } else if (item->kind == IF_ITEM_INITIAL_STATE) {
      started = true;
      read_initial_state(reader, item);
    }
  }
  if (!started && !has_theory)
    if_reject(reader, "no-initial-state", source_line(&reader->unit->source, 1),
              "add `section inits:` and `initial_state init1 := ...`",
              "the file has no initial state");
}

static void ignore_option(const IfReader *reader, const char *option) {
  Diagnostics *diagnostics = reader->unit->diagnostics;
  Diagnostic *warning =
      diagnose(diagnostics, SEVERITY_WARNING, "fixed-bound", source_line(&reader->unit->source, 1),
               "`%s` is ignored: this bound is built into the rules and the initial state", option);
  diagnostic_help(diagnostics, warning, "give `%s` when you compile the source", option);
}

static void apply_options(const IfReader *reader, const ModelOptions *options) {
  IfProblem *problem = reader->problem;
  if (options->typing != TYPING_DEFAULT)
    problem->typed = options->typing == TYPING_TYPED;
  if (options->sessions && options->sessions != problem->sessions)
    ignore_option(reader, "--sessions");
  if (!options->runs || options->runs == problem->runs)
    return;
  if (problem->style == NOTATION_ROLES || problem->style == NOTATION_IF)
    problem->runs = problem->firings = options->runs;
  else
    ignore_option(reader, "--runs");
}

// Each takes a kilobyte or two once it is read and searched, however short its text.
static bool has_few_items(IfReader *reader) {
  size_t count = 0;
  VEC_EACH (item, reader->syntax.items)
    if (item->kind != IF_ITEM_DECLARATION && ++count > MOST_ITEMS) {
      if_reject(reader, "limit", item->span, "split the problem over several files",
                "there are more than 100,000 rules and attack states, which is the limit");
      return false;
    }
  return true;
}

static void read_items(IfReader *reader) {
  if_read_problem_notes(reader);
  VEC_EACH (item, reader->syntax.items)
    if (item->kind == IF_ITEM_DECLARATION)
      if_read_declaration(reader, item);
  if_read_shown_notes(reader);
  read_theory_and_start(reader);
  read_rules(reader);
  read_attack_states(reader);
  if_infer_problem(reader);
  IfFit fit = if_read_fit_notes(reader);
  if_unfit(reader->problem, &fit);
  verify_instances(reader);
}

bool load_if(Unit *unit, const ModelOptions *options, IfProblem *problem, Outline *outline) {
  const IfProblem empty = {.unit = unit, .notation = NOTATION_IF, .style = NOTATION_IF};
  *problem = empty;
  problem->typed = true;
  problem->runs = problem->firings = DEFAULT_RUNS;
  IfReader reader = {.unit = unit, .problem = problem, .syntax = {.unit = unit}};
  size_t errors = unit->diagnostics->errors;
  if (if_parse(&reader.syntax) && has_few_items(&reader))
    read_items(&reader);
  if (outline)
    if_outline(&reader.syntax, outline);
  if (unit->diagnostics->errors > errors) {
    *problem = empty;
    return false;
  }
  read_properties(&reader);
  apply_options(&reader, options);
  return true;
}
