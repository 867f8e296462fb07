// IF as AVISPA defines it, OFMC 2024's flavour, and the annotations that `compile` adds.
// Sections may come in any order, and keywords may serve as names wherever that is clear.
%name If
%token_prefix IFT_
%token_type {Token}
%extra_context {IfSyntax *syntax}
%stack_size 0

%include {
#include "grammars/scanner.h"
#include "ifgen/text/syntax.h"

#include <string.h>
}

%type term {IfNode *}
%type type {IfNode *}
%type literal {IfNode *}
%type terms {IfList}
%type literals {IfList}
%type state {IfNode *}
%type fresh {IfNode *}
%type fields {IfNode *}

%token NAME.
%fallback NAME TYPE_SYMBOLS SIGNATURE TYPES EQUATIONS INTRUDER INITS RULES PROPERTIES ATTACK_STATES.

%right IMPLIES.
%left CONNECTIVE.
%right TILDE TEMPORAL.

file ::= sections.
file ::= notes.

sections ::= section.
sections ::= sections section.

section ::= SECTION TYPE_SYMBOLS COLON fields.
section ::= SECTION SIGNATURE COLON signatures.
section ::= SECTION TYPES COLON declarations.
section ::= SECTION EQUATIONS COLON equations.
section ::= SECTION INTRUDER COLON intruder_rules.
section ::= SECTION INITS COLON initial_states.
section ::= SECTION RULES COLON rules.
section ::= SECTION PROPERTIES COLON properties.
section ::= SECTION ATTACK_STATES COLON attack_states.

// A signature says nothing that the terms themselves do not.
signatures ::= .
signatures ::= signatures term INCLUDES term.
signatures ::= signatures terms COLON product.
signatures ::= signatures terms COLON product ARROW type.
product ::= type.
product ::= product STAR type.

declarations ::= .
declarations ::= declarations terms(N) COLON(C) type(T).
  { if_add_item(syntax, IF_ITEM_DECLARATION, C.span, N.first, NULL, T); }

type(A) ::= term(A).
type(A) ::= LBRACE terms(T) RBRACE. { A = if_operation(syntax, IF_ENUMERATION, T); }

equations ::= .
equations ::= equations term(L) EQUALS(E) term(R).
  { if_add_item(syntax, IF_ITEM_EQUATION, E.span, L, NULL, R); }

intruder_rules ::= .
intruder_rules ::= intruder_rules STEP NAME(N) parameters DEFINES state(L) fresh(F) IMPLIES state(R).
  { if_add_item(syntax, IF_ITEM_INTRUDER_RULE, N.span, L, F, R); }

initial_states ::= .
initial_states ::= initial_states INITIAL_STATE NAME(N) DEFINES state(S).
  { if_add_item(syntax, IF_ITEM_INITIAL_STATE, N.span, S, NULL, NULL); }

rules ::= .
rules ::= rules STEP NAME(N) parameters DEFINES state(L) fresh(F) IMPLIES state(R).
  { if_add_item(syntax, IF_ITEM_RULE, N.span, L, F, R); }

properties ::= .
properties ::= properties PROPERTY NAME(N) parameters DEFINES formula.
  { if_add_item(syntax, IF_ITEM_PROPERTY, N.span, NULL, NULL, NULL); }

attack_states ::= .
attack_states ::= attack_states ATTACK_STATE NAME(N) parameters DEFINES state(S).
  { if_add_item(syntax, IF_ITEM_ATTACK_STATE, N.span, S, NULL, NULL); }

parameters ::= .
parameters ::= LPAREN fields RPAREN.

fresh(A) ::= .                         { A = NULL; }
fresh(A) ::= EXISTS terms(T) RBRACKET. { A = T.first; }

state(A) ::= .            { A = NULL; }
state(A) ::= literals(L). { A = L.first; }

literals(A) ::= literal(B).                           { A = if_list(B); }
literals(A) ::= literals(L) DOT|AMPERSAND literal(B). { A = if_append(L, B); }

literal(A) ::= term(A).
literal(A) ::= term(L) EQUALS term(R).        { A = if_equality(syntax, L, R); }
literal(A) ::= term(L) DIFFERS term(R).       { A = if_negation(syntax, if_equality(syntax, L, R)); }
literal(A) ::= TILDE term(T).                 { A = if_negation(syntax, T); }
literal(A) ::= TILDE LPAREN term(T) RPAREN.   { A = if_negation(syntax, T); }

formula ::= term.
formula ::= LPAREN formula RPAREN.
formula ::= TILDE|TEMPORAL formula.
formula ::= formula CONNECTIVE formula.
formula ::= formula IMPLIES formula.

term(A) ::= NAME(N).                           { A = if_atom(syntax, N.span); }
term(A) ::= NAME(N) LPAREN terms(T) RPAREN(C). { A = if_call(syntax, N.span, T, C.span); }
term(A) ::= STRING(S).                         { A = if_string(syntax, S.span); }

terms(A) ::= term(B).                { A = if_list(B); }
terms(A) ::= terms(L) COMMA term(B). { A = if_append(L, B); }

fields(A) ::= .         { A = NULL; }
fields(A) ::= terms(T). { A = T.first; }

notes ::= note.
notes ::= notes note.
note ::= NOTE NAME|ATTACK_STATE(K) fields(F) NOTE_END.
  { if_add_item(syntax, IF_ITEM_NOTE, K.span, F, NULL, NULL); }

%code {
#define PARSER If
#include "grammars/automaton.inc"

static const char *const token_names[] = {
    [IFT_NAME] = "a name",   [IFT_COLON] = "`:`",     [IFT_COMMA] = "`,`",
    [IFT_DOT] = "`.`",       [IFT_AMPERSAND] = "`&`", [IFT_RPAREN] = "`)`",
    [IFT_RBRACKET] = "`]`",  [IFT_RBRACE] = "`}`",    [IFT_DEFINES] = "`:=`",
    [IFT_IMPLIES] = "`=>`",  [IFT_EQUALS] = "`=`",    [IFT_NOTE_END] = "the end of the line",
};

// Where no name fits, a fact or an item has ended and the keywords say more than a list of signs.
static int explain(const SyntaxError *error) {
  static const struct {
    int kind;
    const char *expected, *help;
  } keywords[] = {
      {IFT_RULES, "a section's name",
       "the sections are `signature`, `types`, `inits`, `rules`, `properties` and `attack_states`"},
      {IFT_STEP, "`.`, `step` or `section`",
       "join facts with `.`; a rule reads `step NAME (VARIABLES) := FACTS => FACTS`"},
      {IFT_INITIAL_STATE, "`.`, `initial_state` or `section`",
       "join facts with `.`; the state reads `initial_state NAME := FACTS`"},
      {IFT_ATTACK_STATE, "`.`, `&`, `attack_state` or `section`",
       "join facts with `.`; an attack reads `attack_state NAME (VARIABLES) := FACTS`"},
      {IFT_SECTION, "`section`", "start each part with a line such as `section rules:`"},
  };
  for (size_t i = 0; i < COUNT_OF(keywords) && !syntax_expects(error, IFT_NAME); i++) {
    if (!syntax_expects(error, keywords[i].kind))
      continue;
    error->diagnostic->message =
        arena_printf(error->unit->arena, "expected %s", keywords[i].expected);
    error->diagnostic->help = keywords[i].help;
    break;
  }
  return TOKEN_END;
}

bool if_parse(IfSyntax *syntax) {
  Unit *unit = syntax->unit;
  Syntax text = {if_lex, token_names, COUNT_OF(token_names), explain};
  Syntax notes = {if_lex_notes, token_names, COUNT_OF(token_names), NULL};
  bool annotated = strstr(unit->source.text, "%@ hlpsl ");
  return run_parser(unit, &text, syntax) && (!annotated || run_parser(unit, &notes, syntax));
}
}
