// Normal forms, so that terms which the equations make equal have one handle.
//
// In a normal form no `inv` is doubled. The exponents of a power are sorted, and nest to the left
// over a base that is no power. The operands of a sum are sorted, nest to the left, and are
// distinct; none is a sum or zero.
#pragma once

#include "hlpsl/alicebob/protocol.h"

// Also turns each format into a pair that starts with its tag.
Term ab_normal(const AbProtocol *protocol, Term term);

Term ab_inverse(Terms *terms, Term key);

// The key that opens `term`, or NO_TERM if it is no encryption.
Term ab_opening_key(Terms *terms, Term term);

// Splits a normal form into its base, which it returns, and its sorted exponents.
Term ab_exponents(const Terms *terms, Arena *arena, Term power, TermVec *exponents);

// The sorted operands of a normal form: none for zero, and itself for what is no sum.
TermVec ab_operands(const Terms *terms, Arena *arena, Term sum);

// Nests to the left. `first` may be NO_TERM; with nothing to fold, the result is zero.
Term ab_fold(Terms *terms, TermKind kind, Term first, const TermVec *rest);

// The terms that are in just one of two sorted sets.
TermVec ab_cancel(Arena *arena, const TermVec *left, const TermVec *right);
