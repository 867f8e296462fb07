// What an editor needs to know about a source file, in one form for every notation. A front end
// fills in as much as it understood, errors or not.
#pragma once

#include "base/source.h"
#include "base/symbol.h"

typedef enum NameKind {
  NAME_ROLE, // a role, or an agent
  NAME_KEY,
  NAME_NONCE,
  NAME_FUNCTION,
  NAME_VARIABLE,
  NAME_CONSTANT,
  NAME_GOAL,
} NameKind;

typedef struct OutlineName {
  Symbol name;
  NameKind kind;
  const char *type; // as the user would write it
  Span declaration; // the identifier; its first use where it is never declared
  Span scope;       // where it is visible
  VEC(Span) uses;   // every other occurrence, without primes
} OutlineName;

// A message, transition, role definition or goal.
typedef struct OutlineItem {
  const char *title;
  const char *hover; // Markdown, or NULL: what the receiver checks, learns and cannot open
  Span span;
} OutlineItem;

typedef struct Outline {
  VEC(OutlineName) names;
  VEC(OutlineItem) items;
} Outline;
