// Goals: their names, their parties, and whether the roles learn what the goals speak of.
#include "hlpsl/alicebob/algebra.h"
#include "hlpsl/alicebob/knowledge.h"
#include "hlpsl/alicebob/stages.h"

#include <assert.h>

static const char *party_text(const AbProtocol *protocol, AbParty party) {
  return arena_printf(protocol->unit->arena, party.pseudonymous ? "[%s]" : "%s",
                      party.role->name->name);
}

static const char *secret_name(const AbProtocol *protocol, const AbGoal *goal, const char *value) {
  const char *quality = goal->kind == AB_GOAL_FORWARD_SECRECY ? "forward "
                        : goal->kind == AB_GOAL_GUESSING      ? "guessable "
                        : goal->kind == AB_GOAL_SHORT_TERM    ? "short-term "
                                                              : "";
  Text name = {.arena = protocol->unit->arena};
  if (protocol->notation != NOTATION_ANB) {
    text_printf(&name, "%ssecrecy of %s", quality, value);
    return text_string(&name);
  }
  text_printf(&name, "%s %ssecret between", value, quality);
  for (size_t i = 0; i < goal->parties.count; i++)
    text_printf(&name, "%c%s", i ? ',' : ' ', party_text(protocol, goal->parties.items[i]));
  return text_string(&name);
}

static const char *goal_name(const AbProtocol *protocol, const AbGoal *goal, Term written) {
  Arena *arena = protocol->unit->arena;
  const char *value = written ? term_string(protocol->terms, written, protocol->notation) : "";
  if (ab_is_about_a_secret(goal))
    return secret_name(protocol, goal, value);
  assert(goal->parties.count == 2 && goal->parties.items);
  const char *first = party_text(protocol, goal->parties.items[0]);
  const char *second = party_text(protocol, goal->parties.items[1]);
  switch (goal->kind) {
  case AB_GOAL_CORRESPONDENCE:
    return arena_printf(arena, "correspondence between %s and %s", first, second);
  case AB_GOAL_AWARENESS:
    return arena_printf(arena, "%s confirms %s knows %s", second, first, value);
  case AB_GOAL_CHANNEL:
    return arena_printf(arena, "%s %s %s: %s", first, ab_arrow_text(goal->arrow), second, value);
  default:
    return arena_printf(arena, "%s %sauthenticates %s on %s", second,
                        goal->kind == AB_GOAL_WEAK_AUTHENTICATION ? "weakly " : "", first, value);
  }
}

// `Secret: k` names a value of an instance, and the goal remembers whose value that is.
static Term resolve_value_secret(AbProtocol *protocol, AbGoal *goal) {
  const AbNode *node = goal->syntax->term;
  goal->constant = (Term)map_get(&protocol->values, symbol_key(ab_symbol(protocol, node->span)));
  if (!goal->constant) {
    goal->kind = AB_GOAL_SECRECY;
    return goal->value = ab_resolve_term(protocol, node, false);
  }
  VEC_EACH (instance, protocol->instances)
    VEC_EACH (binding, instance->syntax->entries) {
      const AbName *name = ab_find_name(protocol, ab_symbol(protocol, binding->name));
      if (name && map_get(&instance->values, name->term) == goal->constant) {
        goal->value = name->term;
        return goal->constant;
      }
    }
  return goal->constant;
}

static void report_empty_claim(AbProtocol *protocol, const AbGoal *goal) {
  Diagnostic *warning = AB_REPORT(protocol, WARNING, "empty-goal", goal->syntax->span,
                                  "a plain `->` claims nothing, so this goal is left out");
  warning->help = "write `*->` for authentication, `->*` for secrecy, or `*->*` for both";
}

// `Secrecy_of N[A]` parses as a lookup, but lists who may know N unless N is a table.
static const AbClaim *with_audience(AbProtocol *protocol, const AbClaim *claim) {
  const AbNode *node = claim->term;
  if (claim->kind > AB_GOAL_SHORT_TERM || node->kind != AB_NODE_LOOKUP || claim->peers.list.count ||
      node->first->next->kind != AB_NODE_NAME)
    return claim;
  const AbName *head = ab_find_name(protocol, ab_symbol(protocol, node->first->span));
  if (!head || head->type == AB_TABLE || head->type == AB_FUNCTION)
    return claim;
  AbClaim *split = arena_copy(protocol->unit->arena, claim, 1, sizeof *claim);
  split->term = node->first;
  VEC_PUSH(protocol->unit->arena, split->peers.list,
           ab_peer((Token){.span = node->first->next->span}));
  return split;
}

static void resolve_goal(AbProtocol *protocol, const AbClaim *claim) {
  AbGoal goal = {.kind = claim->kind, .arrow = claim->arrow, .syntax = claim};
  bool resolved = true;
  VEC_EACH (peer, claim->peers.list) {
    VEC_PUSH(protocol->unit->arena, goal.parties, ab_resolve_party(protocol, *peer));
    resolved &= VEC_LAST(goal.parties).role != NULL;
  }
  Term written = NO_TERM;
  if (claim->kind == AB_GOAL_VALUE_SECRECY) {
    written = resolve_value_secret(protocol, &goal);
  } else if (claim->term) {
    written = ab_resolve_term(protocol, claim->term, false);
    goal.value = ab_normal(protocol, written);
  }
  if (claim->kind == AB_GOAL_CHANNEL && !claim->arrow.authentic && !claim->arrow.confidential) {
    report_empty_claim(protocol, &goal);
  } else if (resolved) {
    goal.name = goal_name(protocol, &goal, written);
    VEC_PUSH(protocol->unit->arena, protocol->goals, goal);
  }
}

void ab_resolve_goals(AbProtocol *protocol, const AbTree *tree) {
  VEC_EACH (claim, tree->goals)
    if (ab_within_means(protocol, claim->span, 0))
      resolve_goal(protocol, with_audience(protocol, claim));
}

bool ab_is_about_a_secret(const AbGoal *goal) {
  return goal->kind <= AB_GOAL_SHORT_TERM;
}

static bool learns(const AbRole *role, Term term) {
  return role->steps.count && ab_knows(role->knowledge, term, ab_last_step(role));
}

// OFMC refuses such goals, while SPAN takes them.
static void report_never_learnt(AbProtocol *protocol, const AbGoal *goal, const char *who,
                                const char *outcome, bool hopeless) {
  const char *value = ab_show(protocol, goal->value);
  bool refused = hopeless && protocol->notation == NOTATION_ANB;
  Diagnostic *report = diagnose(
      protocol->unit->diagnostics, refused ? SEVERITY_ERROR : SEVERITY_WARNING, "never-learnt",
      goal->syntax->term->span, "%s never learns `%s`, so %s", who, value, outcome);
  AB_HELP(protocol, report,
          "send `%s` to %s in a form that it can open, or state the goal on a term that %s knows",
          value, who, who);
}

static void list_learners(AbProtocol *protocol, AbGoal *goal) {
  VEC_EACH (role, protocol->roles)
    if (learns(*role, goal->value))
      VEC_PUSH(protocol->unit->arena, goal->parties,
               (AbParty){.role = *role, .term = (*role)->name->term});
  if (goal->parties.count || goal->kind == AB_GOAL_VALUE_SECRECY)
    return;
  Diagnostic *warning = AB_REPORT(protocol, WARNING, "never-learnt", goal->syntax->term->span,
                                  "no role ever knows `%s`, so this goal claims nothing",
                                  ab_show(protocol, goal->value));
  warning->help = "state the goal on a term that some role creates, receives or can compute";
}

static void check_secret(AbProtocol *protocol, AbGoal *goal) {
  if (!goal->parties.count) {
    list_learners(protocol, goal);
    return;
  }
  bool claimed = false;
  VEC_EACH (party, goal->parties)
    claimed |= learns(party->role, goal->value);
  VEC_EACH (party, goal->parties)
    if (!learns(party->role, goal->value) && (goal->syntax->peers.between || !claimed))
      report_never_learnt(protocol, goal, party->role->name->name, "it claims nothing here",
                          !claimed);
}

static void check_agreement(AbProtocol *protocol, const AbGoal *goal) {
  const AbRole *voucher = goal->parties.items[0].role, *checker = goal->parties.items[1].role;
  bool accepts = goal->kind != AB_GOAL_CHANNEL || goal->arrow.authentic;
  if (!learns(voucher, goal->value))
    report_never_learnt(protocol, goal, voucher->name->name, "it cannot vouch for it", true);
  if (accepts && !learns(checker, goal->value))
    report_never_learnt(protocol, goal, checker->name->name, "it has nothing to accept", true);
}

static void check_pseudonyms(AbProtocol *protocol, const AbGoal *goal) {
  VEC_EACH (hidden, goal->parties) {
    if (!hidden->pseudonymous)
      continue;
    VEC_EACH (party, goal->parties) {
      if (!party->role->steps.count || learns(party->role, hidden->term))
        continue;
      const char *owner = hidden->role->name->name, *other = party->role->name->name;
      Diagnostic *error = AB_REPORT(protocol, ERROR, "never-learnt", hidden->span,
                                    "%s never learns the pseudonym of %s", other, owner);
      AB_HELP(protocol, error, "let %s use it first, as in `[%s] *-> %s`, or drop the brackets",
              owner, owner, other);
    }
  }
}

void ab_check_goals(AbProtocol *protocol) {
  VEC_EACH (goal, protocol->goals) {
    if (!ab_within_means(protocol, goal->syntax->span, 0))
      return;
    check_pseudonyms(protocol, goal);
    if (ab_is_about_a_secret(goal))
      check_secret(protocol, goal);
    else if (goal->value)
      check_agreement(protocol, goal);
  }
}
