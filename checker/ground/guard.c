#include "checker/ground/guard.h"

#include "checker/ground/excerpt.h"

#include <string.h>

static bool may_be_equal(Matcher *matcher, Match match, Term left, Term right) {
  bool was_incomplete = matcher->incomplete;
  matcher->incomplete = false;
  Matches partial = {0}, complete = {0};
  match_equation(matcher, (Match){.bindings = match.bindings}, left, right, &partial);
  VEC_EACH (next, partial)
    match_finish(matcher, *next, &complete);
  bool undecided = matcher->incomplete && !complete.count;
  matcher->incomplete = was_incomplete || undecided;
  return complete.count || undecided;
}

// The digits of a number without leading zeros, or NULL for any other term.
static const char *digits_of(const Terms *terms, Term term) {
  const TermNode *node = term_node(terms, term);
  if (node->kind != TERM_CONSTANT || node->name[strspn(node->name, "0123456789")])
    return NULL;
  return node->name + strspn(node->name, "0");
}

bool condition_holds(Matcher *matcher, Match match, const IfCondition *condition) {
  if (condition->relation == IF_UNEQUAL)
    return !may_be_equal(matcher, match, condition->left, condition->right);
  Term left = match_apply(matcher, match, condition->left);
  Term right = match_apply(matcher, match, condition->right);
  if (condition->relation == IF_EQUAL)
    return left == right;
  const char *a = digits_of(matcher->algebra->terms, left);
  const char *b = digits_of(matcher->algebra->terms, right);
  if (!a || !b)
    return false;
  bool at_most = strlen(a) != strlen(b) ? strlen(a) < strlen(b) : strcmp(a, b) <= 0;
  return at_most == (condition->relation == IF_AT_MOST);
}

const IfCondition *failed_condition(Matcher *matcher, Match match, const IfConditions *conditions) {
  VEC_EACH (condition, *conditions)
    if (!condition_holds(matcher, match, condition))
      return condition;
  return NULL;
}

Term forbidden_fact(Matcher *matcher, Match match, const TermVec *absent, const TermVec *facts) {
  const Terms *terms = matcher->algebra->terms;
  VEC_EACH (pattern, *absent) {
    Term instance = match_apply(matcher, match, *pattern);
    const TermNode *node = term_node(terms, instance);
    VEC_EACH (fact, *facts)
      if (node->ground ? *fact == instance
                       : term_node(terms, *fact)->name == node->name &&
                             may_be_equal(matcher, match, instance, *fact))
        return *fact;
  }
  return NO_TERM;
}

const char *condition_string(Matcher *matcher, Match match, const IfCondition *condition,
                             Notation style) {
  static const char *const signs[] = {
      [IF_EQUAL] = "=", [IF_UNEQUAL] = "/=", [IF_AT_MOST] = "<=", [IF_GREATER] = ">"};
  Terms *terms = matcher->algebra->terms;
  return arena_printf(terms->arena, "%s %s %s",
                      term_excerpt(terms, match_apply(matcher, match, condition->left), style),
                      signs[condition->relation],
                      term_excerpt(terms, match_apply(matcher, match, condition->right), style));
}
