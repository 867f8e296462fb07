// The stages of ab_read, in their order, and what they share. Each reports what it finds wrong and
// leaves the protocol fit for the next.
#pragma once

#include "hlpsl/alicebob/protocol.h"

void ab_declare_names(AbProtocol *protocol, const AbTree *tree);
void ab_resolve_knowledge(AbProtocol *protocol, const AbTree *tree);
void ab_resolve_messages(AbProtocol *protocol, const AbTree *tree);
void ab_resolve_scenario(AbProtocol *protocol, const AbTree *tree);
void ab_resolve_goals(AbProtocol *protocol, const AbTree *tree);
void ab_assign_private_keys(AbProtocol *protocol);
void ab_trace_roles(AbProtocol *protocol);
void ab_check_goals(AbProtocol *protocol);
void ab_lint(AbProtocol *protocol);
void ab_fill_outline(AbProtocol *protocol, Outline *outline);

Symbol ab_symbol(const AbProtocol *protocol, Span span);

// Records a use. An undeclared name is reported once, and from then on has the type `likely`.
AbName *ab_use_name(AbProtocol *protocol, Span span, AbType likely);

void ab_report_undeclared(AbProtocol *protocol, Span span, AbType likely);

// Reports a name that is no agent's, and then returns NULL.
AbRole *ab_use_role(AbProtocol *protocol, Span span);

// The term as it is written, not yet in normal form. Where `values` is set, the values of instances
// may stand in it too.
Term ab_resolve_term(AbProtocol *protocol, const AbNode *node, bool values);

// `role` is NULL after an error.
AbParty ab_resolve_party(AbProtocol *protocol, AbPeer peer);
const char *ab_arrow_text(AbArrow arrow);

// Reports that the sender of `message` cannot build it, and returns the piece that it lacks.
Term ab_report_missing(AbProtocol *protocol, const AbMessage *message);
