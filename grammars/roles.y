// Role-based HLPSL, dialects 1.0 and 1.1. Guards, actions and messages share one expression
// grammar; hlpsl/roles/resolve.c decides what may stand where, and says so in better words.
%name Roles
%token_prefix ROLES_
%token_type {Token}
%default_type {Node *}
%extra_context {Spec *spec}
%stack_size 0

%include {
#include "grammars/scanner.h"
#include "hlpsl/roles/build.h"
#include "hlpsl/roles/parse.h"
}

%code {
#define PARSER Roles
#include "grammars/automaton.inc"

bool roles_parse(Spec *spec) {
  size_t errors = spec->unit->diagnostics->errors;
  Syntax syntax = roles_syntax();
  return run_parser(spec->unit, &syntax, spec) && spec->unit->diagnostics->errors == errors;
}
}

// An error lists what it expected in this order.
%token NAME VARIABLE NUMBER RPAREN RBRACE AND FIRES COMMA COLON DOT.
%fallback NAME ACCEPT OWNS SET.
%token_class identifier NAME|VARIABLE.
%token_class label NAME|NUMBER.
%token_class relation EQUAL|UNEQUAL|AT_MOST|ASSIGN.
%token_class property SECRECY|AUTHENTICATION|WEAK_AUTHENTICATION.

%type names {NodeList}
%type arguments {NodeList}
%type formulas {NodeList}
%type conjuncts {NodeList}
%type parts {NodeList}
%type type_parts {NodeList}
%type types {NodeList}
%type calls {NodeList}

file ::= definitions.
file ::= definitions main trailing_goals.
main ::= role_call(C). { spec->main = C; }
trailing_goals ::= .
trailing_goals ::= trailing_goals goal_section.

definitions ::= definition.
definitions ::= definitions definition.
definition ::= goal_section.
definition ::= role_name LPAREN parameters RPAREN player DEF sections body END ROLE(E).
  { roles_end_role(spec, E); }

role_name ::= ROLE(R) identifier(N). { roles_begin_role(spec, R, N); }
parameters ::= .
parameters ::= declarations.
player ::= .
player ::= PLAYED_BY name(N). { roles_current(spec)->player = N; }

sections ::= .
sections ::= sections section.
section ::= declaration_keyword declarations.
section ::= INIT conjuncts(L). { roles_add_init(spec, L); }
section ::= KNOWLEDGE EQUAL LBRACE arguments(L) RBRACE. { roles_add_knowledge(spec, L); }
section ::= ACCEPT(K) conjuncts(L). { roles_add_ignored(spec, K, L); }
section ::= OWNS(K) names(L). { roles_add_ignored(spec, K, L); }

declaration_keyword ::= LOCAL. { spec->declaring = DECLARED_LOCAL; }
declaration_keyword ::= CONST. { spec->declaring = DECLARED_CONSTANT; }
declarations ::= declaration.
declarations ::= declarations COMMA declaration.
declaration ::= names(L) COLON type(T). { roles_declare(spec, L, T); }
names(R) ::= name(N). { R = node_list(N); }
names(R) ::= names(L) COMMA name(N). { R = node_append(L, N); }

type(R) ::= type_parts(L). { R = node_concatenation(spec, L); }
type(R) ::= type_parts(L) MAPS_TO type(T).
  { R = node_binary(spec, NODE_MAP_TYPE, node_concatenation(spec, L), T); }
type_parts(R) ::= set_type(T). { R = node_list(T); }
type_parts(R) ::= type_parts(L) DOT set_type(T). { R = node_append(L, T); }
set_type(R) ::= simple_type(T). { R = T; }
set_type(R) ::= set_type(T) SET(K). { R = node_unary(spec, NODE_SET_TYPE, K, T); }
simple_type(R) ::= name(N). { R = N; }
simple_type(R) ::= name(N) LPAREN type(T) RPAREN(E). { R = node_call(spec, N, node_list(T), E); }
simple_type(R) ::= NUMBER(N). { R = node_number(spec, N); }
simple_type(R) ::= LPAREN(B) type(T) RPAREN(E). { R = node_bracketed(B, T, E); }
simple_type(R) ::= LBRACE(B) types(L) RBRACE(E). { R = node_set(spec, B, L, E); }
simple_type(R) ::= LBRACE(B) types(L) RBRACE UNDERSCORE simple_type(K).
  { R = node_encryption(spec, B, L, K); }
types(R) ::= type(T). { R = node_list(T); }
types(R) ::= types(L) COMMA type(T). { R = node_append(L, T); }

body ::= transition_keyword transitions.
body ::= COMPOSITION.
body ::= COMPOSITION composition(C). { roles_current(spec)->composition = C; }
transition_keyword ::= TRANSITION. { roles_current(spec)->basic = true; }
transitions ::= .
transitions ::= transitions label(L) DOT conjuncts(G) FIRES conjuncts(A).
  { roles_add_transition(spec, L, G, A); }

composition(R) ::= calls(L). { R = node_group(spec, NODE_AND, L); }
calls(R) ::= component(C). { R = node_list(C); }
calls(R) ::= calls(L) AND component(C). { R = node_append(L, C); }
calls(R) ::= calls(L) SEMICOLON(S) component(C). { R = roles_append_in_sequence(spec, L, S, C); }
component(R) ::= role_call(C). { R = C; }
component(R) ::= LPAREN composition(C) RPAREN. { R = C; }
component(R) ::= AND UNDERSCORE LBRACE formula(F) RBRACE component(C).
  { R = node_binary(spec, NODE_FOR_EACH, F, C); }
role_call(R) ::= name(N) LPAREN arguments(L) RPAREN(E). { R = node_call(spec, N, L, E); }

goal_section ::= GOAL goals END GOAL.
goals ::= .
goals ::= goals property(K) names(L). { roles_add_goals(spec, K, L); }
goals ::= goals ALWAYS(K) temporal(F). { roles_add_goals(spec, K, node_list(F)); }

formula(R) ::= disjunction(F). { R = F; }
formula(R) ::= disjunction(A) IMPLIES formula(B). { R = node_binary(spec, NODE_TEMPORAL, A, B); }
disjunction(R) ::= conjuncts(L). { R = node_group(spec, NODE_AND, L); }
disjunction(R) ::= disjunction(A) OR conjuncts(L).
  { R = node_binary(spec, NODE_TEMPORAL, A, node_group(spec, NODE_AND, L)); }
conjuncts(R) ::= temporal(F). { R = node_list(F); }
conjuncts(R) ::= conjuncts(L) AND temporal(F). { R = node_append(L, F); }
temporal(R) ::= MODALITY(K) temporal(F). { R = node_unary(spec, NODE_TEMPORAL, K, F); }
temporal(R) ::= term(T). { R = T; }
temporal(R) ::= term(A) relation(K) term(B). { R = node_relation(spec, A, K, B); }

term(R) ::= parts(L). { R = node_concatenation(spec, L); }
parts(R) ::= part(P). { R = node_list(P); }
parts(R) ::= parts(L) DOT part(P). { R = node_append(L, P); }
part(R) ::= reference(N). { R = N; }
part(R) ::= reference(N) LPAREN arguments(L) RPAREN(E). { R = node_call(spec, N, L, E); }
part(R) ::= NUMBER(N). { R = node_number(spec, N); }
part(R) ::= LPAREN(B) formula(F) RPAREN(E). { R = node_bracketed(B, F, E); }
part(R) ::= LBRACE(B) RBRACE(E). { R = node_set(spec, B, (NodeList){0}, E); }
part(R) ::= LBRACE(B) formulas(L) RBRACE(E). { R = node_set(spec, B, L, E); }
part(R) ::= LBRACE(B) formulas(L) RBRACE UNDERSCORE part(K). { R = node_encryption(spec, B, L, K); }
reference(R) ::= name(N). { R = N; }
reference(R) ::= name(N) PRIME(P). { R = node_primed(N, P); }
name(R) ::= identifier(N). { R = node_name(spec, N); }

arguments(R) ::= . { R = (NodeList){0}; }
arguments(R) ::= formulas(L). { R = L; }
formulas(R) ::= formula(F). { R = node_list(F); }
formulas(R) ::= formulas(L) COMMA formula(F). { R = node_append(L, F); }
