// Alice&Bob HLPSL: the form of the OFMC report, the AVISS files and CAS+.
// Sections come in any order. No list needs its `;`, as each ends where no comma follows.
%name AliceBob
%token_prefix ALICEBOB_
%token_type {Token}
%extra_context {AbTree *tree}
%stack_size 0

%include {
#include "grammars/scanner.h"
#include "hlpsl/alicebob/tree.h"
}

%token NAME.
%type term {AbNode *}
%type power {AbNode *}
%type primary {AbNode *}
%type keyed {AbNode *}
%type tuple {AbNode *}
%type name {AbNode *}
%type terms {AbList}
%type names {AbList}
%type modifier {AbModifier}
%type peer {AbPeer}
%type receiver {AbPeer}
%type peers {AbPeers}
%type audience {AbPeers}
%type transfer {AbTransfer}
%type secrecy {struct { AbGoalKind kind; Span span; }}
%type agreement {AbGoalKind}

file ::= title sections.

title ::= PROTOCOL colon NAME(N) semicolons. { tree->name = N.span; }

colon ::= .
colon ::= COLON.
semicolons ::= .
semicolons ::= semicolons SEMICOLON.

sections ::= .
sections ::= sections OPTIONS options semicolons.
sections ::= sections IDENTIFIERS colon declarations.
sections ::= sections KNOWLEDGE colon knowledge where.
sections ::= sections MESSAGES colon messages.
sections ::= sections INSTANCES colon instances.
sections ::= sections parallel bindings semicolons parallel_secrets.
sections ::= sections INTRUDER colon abilities semicolons.
sections ::= sections INTRUDER_KNOWLEDGE colon intruder_knowledge semicolons.
sections ::= sections GOAL colon goals.

options ::= option.
options ::= options COMMA option.
option ::= NAME(N). { ab_add_option(tree, N, NULL); }
option ::= NAME(N) name(V). { ab_add_option(tree, N, V); }

declarations ::= .
declarations ::= declarations SEMICOLON.
declarations ::= declarations names(N) COLON modifier(M) NAME(T). {
  ab_add_declaration(tree, N, T, M);
}
modifier(M) ::= . { M = AB_PLAIN; }
modifier(M) ::= TRUSTED. { M = AB_TRUSTED; }
modifier(M) ::= CONSTANT. { M = AB_CONSTANT; }

knowledge ::= .
knowledge ::= knowledge SEMICOLON.
knowledge ::= knowledge NAME(R) COLON terms(T). { ab_add_knowledge(tree, R, T); }
knowledge ::= knowledge NAME(R) COLON SEMICOLON. { ab_add_knowledge(tree, R, ab_list(NULL)); }

where ::= .
where ::= WHERE inequalities semicolons.
inequalities ::= inequality.
inequalities ::= inequalities COMMA|AND inequality.
inequality ::= name(L) UNEQUAL name(R). { ab_add_inequality(tree, L, R); }

messages ::= .
messages ::= messages SEMICOLON.
messages ::= messages transfer(T). { ab_add_message(tree, (Span){0}, T); }
messages ::= messages LABEL(L) transfer(T). { ab_add_message(tree, L.span, T); }

transfer(T) ::= peer(F) ARROW(A) receiver(R) COLON tuple(M). {
  T = ab_transfer(F, ab_arrow(tree, A), R, M);
}
peer(P) ::= NAME(N). { P = ab_peer(N); }
peer(P) ::= PSEUDONYM(L) NAME(N) RBRACKET(R). { P = ab_pseudonym(L, N, R); }
receiver(P) ::= NAME(N). { P = ab_peer(N); }
receiver(P) ::= LBRACKET|AUDIENCE(L) NAME(N) RBRACKET(R). { P = ab_pseudonym(L, N, R); }

instances ::= .
instances ::= instances SEMICOLON|COMMA.
instances ::= instances instance bindings.
instance ::= LBRACKET(L). { ab_open_instance(tree, (Span){0}, L); }
parallel ::= PARALLEL COLON NAME(R) LBRACKET(L). { ab_open_instance(tree, R.span, L); }
bindings ::= binding_list RBRACKET(R). { ab_close_instance(tree, R); }
binding_list ::= .
binding_list ::= binding_list SEMICOLON|COMMA.
binding_list ::= binding_list NAME(N) COLON name(V). { ab_add_binding(tree, N, V); }

parallel_secrets ::= .
parallel_secrets ::= SECRET(K) COLON names(N) semicolons. {
  ab_add_secrets(tree, AB_GOAL_VALUE_SECRECY, K.span, N, (AbPeers){0});
}
parallel_secrets ::= SECRET COLON semicolons.

abilities ::= . { ab_add_abilities(tree, ab_list(NULL)); }
abilities ::= names(N). { ab_add_abilities(tree, N); }

intruder_knowledge ::= .
intruder_knowledge ::= terms(T). { ab_add_intruder_knowledge(tree, T); }

goals ::= .
goals ::= goals SEMICOLON.
goals ::= goals goal.
goal ::= secrecy(S) terms(T) audience(P). { ab_add_secrets(tree, S.kind, S.span, T, P); }
goal ::= peer(B) agreement(K) receiver(A) ON tuple(M). { ab_add_agreement(tree, K, B, A, M); }
goal ::= peer(B) CONFIRMS NAME(A) KNOWS tuple(M). {
  ab_add_agreement(tree, AB_GOAL_AWARENESS, B, ab_peer(A), M);
}
goal ::= CORRESPONDENCE_BETWEEN(K) NAME(A) comma NAME(B). { ab_add_correspondence(tree, K, A, B); }
goal ::= transfer(T). { ab_add_channel_goal(tree, T); }

comma ::= .
comma ::= COMMA.

secrecy(S) ::= SECRECY_OF(K). { S.kind = AB_GOAL_SECRECY, S.span = K.span; }
secrecy(S) ::= FORWARD_SECRECY_OF(K). { S.kind = AB_GOAL_FORWARD_SECRECY, S.span = K.span; }
secrecy(S) ::= GUESSABLE_SECRECY_OF(K). { S.kind = AB_GOAL_GUESSING, S.span = K.span; }
secrecy(S) ::= SHORT_TERM_SECRET(K). { S.kind = AB_GOAL_SHORT_TERM, S.span = K.span; }

agreement(K) ::= AUTHENTICATES. { K = AB_GOAL_AUTHENTICATION; }
agreement(K) ::= WEAK_AUTHENTICATES. { K = AB_GOAL_WEAK_AUTHENTICATION; }
agreement(K) ::= WEAKLY AUTHENTICATES. { K = AB_GOAL_WEAK_AUTHENTICATION; }

audience(P) ::= . { P = (AbPeers){0}; }
audience(P) ::= AUDIENCE RBRACKET(R). { P = (AbPeers){.span = R.span}; }
audience(P) ::= AUDIENCE peers(L) RBRACKET(R). { P = L, P.span.end = R.span.end; }
audience(P) ::= BETWEEN peers(L). { P = L, P.between = true; }
peers(L) ::= receiver(P). { L = ab_more_peers(tree, (AbPeers){0}, P); }
peers(L) ::= peers(F) COMMA receiver(P). { L = ab_more_peers(tree, F, P); }

name(T) ::= NAME(N). { T = ab_name_node(tree, N); }
names(L) ::= name(N). { L = ab_list(N); }
names(L) ::= names(F) COMMA name(N). { L = ab_append(F, N); }
terms(L) ::= term(T). { L = ab_list(T); }
terms(L) ::= terms(F) COMMA term(T). { L = ab_append(F, T); }
tuple(T) ::= terms(L). { T = ab_tuple(tree, L); }

term(T) ::= power(T).
term(T) ::= term(L) XOR power(R). { T = ab_infix(tree, AB_NODE_XOR, L, R); }
power(T) ::= keyed(T).
power(T) ::= power(L) CARET keyed(R). { T = ab_infix(tree, AB_NODE_POWER, L, R); }

keyed(T) ::= primary(T).
keyed(T) ::= LBRACE(L) tuple(M) RBRACE keyed(K). {
  T = ab_encryption(tree, AB_NODE_BRACES, L, M, K);
}
keyed(T) ::= LBRACE_BAR(L) tuple(M) BAR_RBRACE keyed(K). {
  T = ab_encryption(tree, AB_NODE_SYMMETRIC, L, M, K);
}

primary(T) ::= name(T).
primary(T) ::= LPAREN(L) tuple(M) RPAREN(R). { T = ab_grouped(M, L, R); }
primary(T) ::= NAME(F) LPAREN terms(A) RPAREN(R). { T = ab_call(tree, F, A, R); }
primary(T) ::= XOR(F) LPAREN terms(A) RPAREN(R). { T = ab_call(tree, F, A, R); }
primary(T) ::= name(N) LBRACKET tuple(A) RBRACKET(R). {
  T = ab_operation(tree, AB_NODE_LOOKUP, N, A, span_join(N->span, R.span));
}
primary(T) ::= primary(K) PRIME(P). {
  T = ab_operation(tree, AB_NODE_PRIME, K, NULL, span_join(K->span, P.span));
}

%code {
#define PARSER AliceBob
#include "grammars/automaton.inc"
#include "hlpsl/alicebob/slips.h"

static const char *const token_names[YYNTOKEN] = {
    [ALICEBOB_NAME] = "a name",
    [ALICEBOB_PROTOCOL] = "`Protocol`",
    [ALICEBOB_GOAL] = "a section",
    [ALICEBOB_COLON] = "`:`",
    [ALICEBOB_COMMA] = "`,`",
    [ALICEBOB_SEMICOLON] = "`;`",
    [ALICEBOB_ARROW] = "`->`",
    [ALICEBOB_LABEL] = "the next message",
    [ALICEBOB_UNEQUAL] = "`!=`",
    [ALICEBOB_RBRACKET] = "`]`",
    [ALICEBOB_RPAREN] = "`)`",
    [ALICEBOB_LBRACE] = "`{`",
    [ALICEBOB_RBRACE] = "`}`",
    [ALICEBOB_BAR_RBRACE] = "`|}`",
    [ALICEBOB_SECRECY_OF] = "a goal",
    [ALICEBOB_AUTHENTICATES] = "`authenticates`",
    [ALICEBOB_ON] = "`on`",
    [ALICEBOB_KNOWS] = "`knows`",
};

bool alicebob_parse(Unit *unit, AbTree *tree) {
  *tree = (AbTree){.unit = unit, .notation = NOTATION_ALICEBOB};
  Syntax syntax = {alicebob_lex, token_names, COUNT_OF(token_names), alicebob_explain};
  return run_parser(unit, &syntax, tree) && !tree->too_deep;
}
}
