// The input notations, and terms written as their users write them.
#pragma once

#include "base/term.h"
#include "base/text.h"

typedef enum Notation { NOTATION_ALICEBOB, NOTATION_ANB, NOTATION_ROLES, NOTATION_IF } Notation;

// "alicebob", "anb", "roles" or "if".
const char *notation_name(Notation notation);

// Writes `{Na1,a}kb`, `{|Na1,a|}k`, `{Na1.a}_kb` or `crypt(kb,pair(Na1,a))`.
void term_write(Text *out, const Terms *terms, Term term, Notation notation);
const char *term_string(const Terms *terms, Term term, Notation notation);
