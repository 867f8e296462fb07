// AnB, as OFMC reads it. Beyond that, sections come in any order, messages may be numbered, and a
// `;` may be missing or left over anywhere between two items.
%name Anb
%token_prefix ANB_
%token_type {Token}
%extra_context {AbTree *tree}
%stack_size 0

%include {
#include "grammars/scanner.h"
#include "hlpsl/alicebob/tree.h"
}

%type term {AbNode *}
%type tuple {AbNode *}
%type terms {AbList}
%type names {AbList}
%type peer {AbPeer}
%type peers {AbPeers}
%type transfer {AbTransfer}
%type secrecy {AbGoalKind}
%type agreement {AbGoalKind}

// A goal may start with a bracket. After a name, the bracket opens the name's arguments instead.
%nonassoc NAME.
%nonassoc LPAREN.

file ::= title sections.

title ::= PROTOCOL COLON NAME(N) semicolons. { tree->name = N.span; }

semicolons ::= .
semicolons ::= semicolons SEMICOLON.

sections ::= .
sections ::= sections TYPES COLON declarations.
sections ::= sections KNOWLEDGE COLON knowledge where.
sections ::= sections ACTIONS COLON messages.
sections ::= sections GOALS COLON goals.
sections ::= sections ABSTRACTION COLON abstractions.

declarations ::= .
declarations ::= declarations SEMICOLON.
declarations ::= declarations NAME(T) names(N). { ab_add_declaration(tree, N, T, AB_PLAIN); }

knowledge ::= .
knowledge ::= knowledge SEMICOLON.
knowledge ::= knowledge NAME(R) COLON terms(T). { ab_add_knowledge(tree, R, T); }
knowledge ::= knowledge NAME(R) COLON SEMICOLON. { ab_add_knowledge(tree, R, ab_list(NULL)); }

where ::= .
where ::= where WHERE inequalities.
inequalities ::= inequality.
inequalities ::= inequalities inequality.
inequalities ::= inequalities COMMA|SEMICOLON.
inequality ::= term(L) UNEQUAL term(R). { ab_add_inequality(tree, L, R); }

messages ::= .
messages ::= messages SEMICOLON.
messages ::= messages transfer(T). { ab_add_message(tree, (Span){0}, T); }
messages ::= messages LABEL(L) transfer(T). { ab_add_message(tree, L.span, T); }

transfer(T) ::= peer(F) ARROW(A) peer(R) COLON tuple(M). {
  T = ab_transfer(F, ab_arrow(tree, A), R, M);
}
peer(P) ::= NAME(N). { P = ab_peer(N); }
peer(P) ::= LBRACKET(L) NAME(N) RBRACKET(R). { P = ab_pseudonym(L, N, R); }
peers(L) ::= peer(P). { L = ab_more_peers(tree, (AbPeers){.between = true}, P); }
peers(L) ::= peers(F) COMMA peer(P). { L = ab_more_peers(tree, F, P); }

goals ::= .
goals ::= goals SEMICOLON.
goals ::= goals goal.
goal ::= transfer(T). { ab_add_channel_goal(tree, T); }
goal ::= peer(B) agreement(K) peer(A) ON tuple(M). { ab_add_agreement(tree, K, B, A, M); }
goal ::= peer(B) CONFIRMS NAME(A) KNOWS tuple(M). {
  ab_add_agreement(tree, AB_GOAL_AWARENESS, B, ab_peer(A), M);
}
goal ::= tuple(M) secrecy(K) BETWEEN peers(P). { ab_add_secrets(tree, K, M->span, ab_list(M), P); }

agreement(K) ::= AUTHENTICATES. { K = AB_GOAL_AUTHENTICATION; }
agreement(K) ::= WEAKLY AUTHENTICATES. { K = AB_GOAL_WEAK_AUTHENTICATION; }
secrecy(K) ::= SECRET. { K = AB_GOAL_SHARED_SECRECY; }
secrecy(K) ::= GUESSABLE SECRET. { K = AB_GOAL_GUESSING; }
secrecy(K) ::= FORWARD SECRET. { K = AB_GOAL_FORWARD_SECRECY; }

abstractions ::= .
abstractions ::= abstractions SEMICOLON.
abstractions ::= abstractions NAME ARROW term.

names(L) ::= NAME(N). { L = ab_list(ab_name_node(tree, N)); }
names(L) ::= names(F) COMMA NAME(N). { L = ab_append(F, ab_name_node(tree, N)); }
terms(L) ::= term(T). { L = ab_list(T); }
terms(L) ::= terms(F) COMMA term(T). { L = ab_append(F, T); }
tuple(T) ::= terms(L). { T = ab_tuple(tree, L); }

term(T) ::= NAME(N). { T = ab_name_node(tree, N); }
term(T) ::= NAME(F) LPAREN terms(A) RPAREN(R). { T = ab_call(tree, F, A, R); }
term(T) ::= LPAREN(L) tuple(M) RPAREN(R). { T = ab_grouped(M, L, R); }
term(T) ::= LBRACE(L) tuple(M) RBRACE term(K). { T = ab_encryption(tree, AB_NODE_BRACES, L, M, K); }
term(T) ::= LBRACE_BAR(L) tuple(M) BAR_RBRACE term(K). {
  T = ab_encryption(tree, AB_NODE_SYMMETRIC, L, M, K);
}

%code {
#define PARSER Anb
#include "grammars/automaton.inc"
#include "hlpsl/alicebob/slips.h"

static const char *const token_names[YYNTOKEN] = {
    [ANB_NAME] = "a name",
    [ANB_PROTOCOL] = "`Protocol:`",
    [ANB_GOALS] = "a section",
    [ANB_COLON] = "`:`",
    [ANB_COMMA] = "`,`",
    [ANB_ARROW] = "`->`",
    [ANB_UNEQUAL] = "`!=`",
    [ANB_RBRACKET] = "`]`",
    [ANB_RPAREN] = "`)`",
    [ANB_LBRACE] = "`{`",
    [ANB_RBRACE] = "`}`",
    [ANB_BAR_RBRACE] = "`|}`",
    [ANB_AUTHENTICATES] = "`authenticates`",
    [ANB_ON] = "`on`",
    [ANB_KNOWS] = "`knows`",
    [ANB_SECRET] = "`secret`",
    [ANB_BETWEEN] = "`between`",
};

bool anb_parse(Unit *unit, AbTree *tree) {
  *tree = (AbTree){.unit = unit, .notation = NOTATION_ANB};
  Syntax syntax = {anb_lex, token_names, COUNT_OF(token_names), anb_explain};
  return run_parser(unit, &syntax, tree) && !tree->too_deep;
}
}
