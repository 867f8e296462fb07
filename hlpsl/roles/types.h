// The types of role-based HLPSL, as terms (see base/term.h).
//
// Three kinds exist only here, and lowering removes them: channels, set(Element) with its element
// type, and map(From,To). The type of an expression is its shape, so it may hold `exp` and `xor`,
// which no declaration can.
#pragma once

#include "hlpsl/roles/tree.h"

// The type that a declaration writes. Reports what is no type, and yields `message` for it.
Term type_read(Spec *spec, const Node *written);

bool type_is(const Spec *spec, Term type, const char *name);
bool type_is_channel(const Spec *spec, Term type);

// The element type of a set, or the result of a map; TYPE_ANY for other types.
Term type_element(const Spec *spec, Term type);
Term type_result(const Spec *spec, Term type);

// TERM_CRYPT for public and private keys, else TERM_SCRYPT.
TermKind type_cipher(const Spec *spec, Term key_type);

// False only when no value of shape `actual` is of type `declared`.
bool type_may_fit(const Spec *spec, Term declared, Term actual);

// As a declaration would write it, with `message` for what none can.
const char *type_string(const Spec *spec, Term type);
