// Included in the %code of a lemon grammar, where it can see the parser's tables, after defining
// PARSER as the grammar's %name. It defines run_parser; see grammars/scanner.h.
#include "grammars/scanner.h"

#define PARSER_JOIN(name, suffix) name##suffix
#define PARSER_FUNCTION(name, suffix) PARSER_JOIN(name, suffix)

// Plays the reductions that `kind` would cause, without their actions. States that they push go on
// a stack of their own, which only empty rules make grow.
static bool parser_accepts(const void *parser, int kind) {
  const yyStackEntry *kept = ((const yyParser *)parser)->yytos;
  YYACTIONTYPE pushed[YYNRULE + 1];
  int count = 0;
  YYACTIONTYPE action = yy_find_shift_action((YYCODETYPE)kind, kept->stateno);
  while (action >= YY_MIN_REDUCE) {
    int rule = action - YY_MIN_REDUCE;
    count += yyRuleInfoNRhs[rule];
    if (count < 0) {
      kept += count;
      count = 0;
    }
    YYACTIONTYPE below = count ? pushed[count - 1] : kept->stateno;
    pushed[count] = yy_find_reduce_action(below, yyRuleInfoLhs[rule]);
    action = yy_find_shift_action((YYCODETYPE)kind, pushed[count++]);
  }
  return action != YY_ERROR_ACTION;
}

static void parser_feed(void *parser, Token token) {
  PARSER(parser, token.kind, token);
}

static size_t parser_depth(const void *parser) {
  const yyParser *state = parser;
  return (size_t)(state->yytos - state->yystack);
}

// `context` is the grammar's %extra_context.
static bool run_parser(Unit *unit, const Syntax *syntax, void *context) {
  yyParser parser;
  PARSER_FUNCTION(PARSER, Init)(&parser, context);
  Automaton automaton = {&parser, YYNTOKEN, parser_accepts, parser_feed, parser_depth};
  bool parsed = scan(unit, syntax, &automaton);
  PARSER_FUNCTION(PARSER, Finalize)(&parser);
  return parsed;
}
