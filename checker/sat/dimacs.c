#include "checker/sat/dimacs.h"

#include "checker/sat/encoding.h"

#include <inttypes.h>

static void demand_an_attack(Encoding *encoding, const SearchOptions *options) {
  const IfProblem *problem = encoding->work->problem;
  Formula *formula = encoding->formula;
  Literals attacks = {0};
  for (size_t goal = 0; goal < problem->goals.count; goal++) {
    if (options->selected && !options->selected[goal])
      continue;
    if (problem->goals.items[goal].unsupported)
      encoding->work->incomplete = problem->goals.items[goal].unsupported;
    Fluent attacked = encoding->goals[goal].attacked;
    Literal ever = fluent_ever(&encoding->fluents, attacked);
    CLAUSE(formula, -ever, fluent_now(&encoding->fluents, attacked));
    VEC_PUSH(encoding->work->arena, attacks, ever);
  }
  formula_add(formula, attacks.items, attacks.count);
  CLAUSE(formula, encoding->limited);
}

// Names come from the user, and a comment must stay one line.
static void add_line(Text *out, const char *text) {
  for (; *text; text++)
    text_bytes(out, (unsigned char)*text < ' ' ? " " : text, 1);
  text_char(out, '\n');
}

static void write_file(Text *out, const Encoding *encoding, uint32_t depth) {
  const IfProblem *problem = encoding->work->problem;
  const Formula *formula = encoding->formula;
  text_add(out, "c protocol: ");
  add_line(out, problem->protocol ? problem->protocol : "unnamed");
  text_printf(out, "c Satisfiable exactly when an attack of at most %u rule firings exists.\n",
              depth);
  for (size_t goal = 0; goal < problem->goals.count; goal++) {
    text_printf(out, "c goal %zu: ", goal + 1);
    add_line(out, problem->goals.items[goal].name);
  }
  text_add(out, "c X?n is a variable of one firing, X#n a fresh value, i_X#n the intruder's own.\n"
                "c Variables with no name below are conjunctions, disjunctions and counters.\n");
  text_bytes(out, formula->names.bytes, formula->names.length);
  text_printf(out, "p cnf %d %" PRIu64 "\n", formula->variables, formula->clauses);
  text_bytes(out, formula->text.bytes, formula->text.length);
}

const char *dimacs_write(Text *out, const IfProblem *problem, const SearchOptions *options,
                         Budget *budget) {
  Arena arena = {0};
  Work work = {.problem = problem,
               .terms = problem->unit->terms,
               .budget = budget,
               .arena = &arena,
               .incomplete = problem->incomplete};
  Formula formula;
  Encoding encoding;
  formula_open_text(&formula, &work);
  encoding_build(&encoding, &formula, options);
  while (encoding.fluents.steps < encoding.most_steps && !work.stopped && !work.incomplete)
    fluents_add_step(&encoding.fluents);
  demand_an_attack(&encoding, options);
  const char *failure = work.stopped ? work.stopped : work.incomplete;
  if (!failure)
    write_file(out, &encoding, options->depth);
  arena_free(&arena);
  return failure;
}
