#include "cli/report/evidence.h"

#include "cli/report/json.h"

#include <string.h>

// Terms grow during a search, but a table that passes these was not written by one.
enum { DEEPEST_VALUE = 20 * MAX_TERM_DEPTH, LARGEST_VALUE = 1 << 22 };

static const char *const atom_kinds[] = {[TERM_CONSTANT] = "constant",
                                         [TERM_FRESH] = "fresh",
                                         [TERM_INVENTED] = "invented",
                                         [TERM_ZERO] = "zero"};

typedef struct Writer {
  const Story *story;
  Unit *unit;
  json_t *table;
  Map rows;
} Writer;

static json_int_t row_of(Writer *writer, Term term) {
  if (!term || map_has(&writer->rows, term))
    return term ? (json_int_t)map_get(&writer->rows, term) : 0;
  const TermNode *node = term_node(writer->unit->terms, term);
  json_t *row = NULL;
  if (node->kind <= TERM_ZERO)
    row = json_pack("[s? o I]", atom_kinds[node->kind],
                    text_as_json(story_term(writer->story, term)), row_of(writer, node->type));
  else if (node->kind == TERM_FACT)
    row = json_pack("[s o]", "fact", text_as_json(node->name));
  else
    row = json_pack("[s]", term_operator_name(node->kind));
  for (uint32_t i = 0; i < node->arity; i++)
    json_array_append_new(row, json_integer(row_of(writer, node->args[i])));
  json_array_append_new(writer->table, row);
  map_put(writer->unit->arena, &writer->rows, term, json_array_size(writer->table));
  return (json_int_t)json_array_size(writer->table);
}

static json_t *values_json(Writer *writer, const Assignment *assignment) {
  json_t *values = json_array();
  for (size_t i = 0; i < assignment->variables.count; i++) {
    const TermNode *variable = term_node(writer->unit->terms, assignment->variables.items[i]);
    json_array_append_new(values, json_pack("[o I]", text_as_json(variable->name),
                                            row_of(writer, assignment->values.items[i])));
  }
  return values;
}

json_t *evidence_write(const Story *story, size_t goal, const Trace *trace) {
  const IfProblem *problem = story->problem;
  Writer writer = {story, problem->unit, json_array(), {0}};
  json_t *initial = values_json(&writer, &trace->initial), *steps = json_array();
  VEC_EACH (step, trace->steps)
    json_array_append_new(steps, json_pack("{so si so}", "rule",
                                           text_as_json(problem->rules.items[step->rule].name),
                                           "number", (int)step->rule + 1, "values",
                                           values_json(&writer, &step->assignment)));
  const IfAttackState *attack = &problem->goals.items[goal].attacks.items[trace->attack];
  json_t *final = json_pack("{so si so}", "attack_state", text_as_json(attack->name), "number",
                            (int)trace->attack + 1, "values", values_json(&writer, &trace->final));
  return json_pack("{so so so so}", "initial", initial, "steps", steps, "final", final, "terms",
                   writer.table);
}

typedef struct Reader {
  const IfProblem *problem;
  Arena *arena;
  Terms *terms;
  Map rows;  // number -> term
  Map sizes; // term -> its size when written out
  Map types; // term -> 1 if it has `message` in it, and so is no value
} Reader;

// NO_TERM unless `number` is that of a row that has been read.
static Term term_at(const Reader *reader, const json_t *number) {
  json_int_t row = json_integer_value(number);
  return row ? (Term)map_get(&reader->rows, (uint64_t)row) : NO_TERM;
}

static Term read_atom(Reader *reader, TermKind kind, const json_t *row) {
  const char *name = json_string_value(json_array_get(row, 1));
  const json_t *type = json_array_get(row, 2);
  if (!name || (json_integer_value(type) && !term_at(reader, type)))
    return NO_TERM;
  if (kind == TERM_ZERO)
    return term_zero(reader->terms);
  return term_atom(reader->terms, kind, name, term_at(reader, type), 0);
}

static Term read_compound(Reader *reader, const char *kind, const json_t *row, size_t *size) {
  const char *fact = strcmp(kind, "fact") == 0 ? json_string_value(json_array_get(row, 1)) : NULL;
  TermVec args = {0};
  for (size_t i = fact ? 2 : 1; i < json_array_size(row); i++) {
    Term argument = term_at(reader, json_array_get(row, i));
    if (!argument && json_integer_value(json_array_get(row, i)))
      return NO_TERM;
    VEC_PUSH(reader->arena, args, argument);
    *size += argument ? map_get(&reader->sizes, argument) : 0;
  }
  if (fact)
    return term_fact(reader->terms, fact, args.items, args.count);
#define X(operator, name, arity)                                                                   \
  if (strcmp(kind, name) == 0 && args.count == (arity))                                            \
    return (arity) == 1 ? term_inv(reader->terms, args.items[0])                                   \
                        : term_binary(reader->terms, operator, args.items[0], VEC_LAST(args));
  TERM_OPERATORS(X)
#undef X
  return NO_TERM;
}

static Term read_row(Reader *reader, const json_t *row, size_t *size) {
  const char *kind = json_string_value(json_array_get(row, 0));
  if (!kind)
    return NO_TERM;
  for (TermKind atom = TERM_CONSTANT; atom <= TERM_ZERO; atom++)
    if (strcmp(kind, atom_kinds[atom]) == 0)
      return read_atom(reader, atom, row);
  return read_compound(reader, kind, row, size);
}

static const char *read_table(Reader *reader, const json_t *table) {
  for (size_t i = 0; i < json_array_size(table); i++) {
    size_t size = 1;
    Term term = read_row(reader, json_array_get(table, i), &size);
    if (!term || size > LARGEST_VALUE || term_node(reader->terms, term)->depth > DEEPEST_VALUE)
      return arena_printf(reader->arena, "row %zu of its table of terms is no term", i + 1);
    map_put(reader->arena, &reader->rows, i + 1, term);
    map_put(reader->arena, &reader->sizes, term, size);
    const TermNode *node = term_node(reader->terms, term);
    for (uint32_t j = 0; j < node->arity; j++)
      if (node->args[j] == TYPE_ANY || map_has(&reader->types, node->args[j]))
        map_put(reader->arena, &reader->types, term, 1);
  }
  return NULL;
}

// The search starts at the variable's own place, which tells apart variables that share a name.
static const json_t *find_value(const json_t *values, const char *name, size_t place) {
  size_t count = json_array_size(values);
  for (size_t i = 0; i < count; i++) {
    const json_t *pair = json_array_get(values, (place + i) % count);
    const char *listed = json_string_value(json_array_get(pair, 0));
    if (listed && strcmp(listed, name) == 0)
      return json_array_get(pair, 1);
  }
  return NULL;
}

static const char *read_values(Reader *reader, const json_t *values, Assignment *assignment) {
  for (size_t i = 0; i < assignment->variables.count; i++) {
    const char *name = term_node(reader->terms, assignment->variables.items[i])->name;
    Term value = term_at(reader, find_value(values, name, i));
    if (!value || map_has(&reader->types, value))
      return arena_printf(reader->arena, "the report has no value for %s", name);
    VEC_PUSH(reader->arena, assignment->values, value);
  }
  return NULL;
}

static size_t listed_index(const json_t *object) {
  return (size_t)json_integer_value(json_object_get(object, "number")) - 1;
}

static const char *read_step(Reader *reader, const json_t *object, Trace *trace) {
  const IfProblem *problem = reader->problem;
  const char *name = member_text(object, "rule");
  size_t found = SIZE_MAX;
  for (size_t i = 0; i < problem->rules.count; i++)
    if (!strcmp(problem->rules.items[i].name, name) &&
        (found == SIZE_MAX || i == listed_index(object)))
      found = i;
  if (found == SIZE_MAX)
    return arena_printf(reader->arena, "the protocol has no rule `%s`", name);
  TraceStep step = {.rule = (uint32_t)found};
  if_rule_variables(problem, &problem->rules.items[found], &step.assignment.variables);
  const char *failure = read_values(reader, json_object_get(object, "values"), &step.assignment);
  if (!failure)
    VEC_PUSH(reader->arena, trace->steps, step);
  return failure;
}

static const char *read_final(Reader *reader, const IfGoal *goal, const json_t *object,
                              Trace *trace) {
  const char *name = member_text(object, "attack_state");
  size_t found = SIZE_MAX;
  for (size_t i = 0; i < goal->attacks.count; i++)
    if (!strcmp(goal->attacks.items[i].name, name) &&
        (found == SIZE_MAX || i == listed_index(object)))
      found = i;
  if (found == SIZE_MAX)
    return arena_printf(reader->arena, "the goal has no attack state `%s`", name);
  trace->attack = (uint32_t)found;
  if_pattern_variables(reader->problem, &goal->attacks.items[found].pattern,
                       &trace->final.variables);
  const char *failure = read_values(reader, json_object_get(object, "values"), &trace->final);
  if (failure)
    trace->final = (Assignment){0};
  return failure;
}

const char *evidence_read(const IfProblem *problem, size_t goal, const json_t *evidence,
                          Trace *trace, bool *started) {
  Reader reader = {
      .problem = problem, .arena = problem->unit->arena, .terms = problem->unit->terms};
  const json_t *steps = json_object_get(evidence, "steps");
  *trace = (Trace){0};
  if_initial_variables(problem, &trace->initial.variables);
  const char *failure = json_is_array(steps)
                            ? read_table(&reader, json_object_get(evidence, "terms"))
                            : "the report holds no evidence for it";
  if (!failure)
    failure = read_values(&reader, json_object_get(evidence, "initial"), &trace->initial);
  *started = !failure;
  for (size_t i = 0; !failure && i < json_array_size(steps); i++)
    failure = read_step(&reader, json_array_get(steps, i), trace);
  return failure ? failure
                 : read_final(&reader, &problem->goals.items[goal],
                              json_object_get(evidence, "final"), trace);
}
