// Off-line guessing, as a question of what the intruder can derive.
//
// He knows one constant, his guess. He can verify it when he has a part of a message that depends
// on the password, and can build the same part from the guess. For an encryption it is enough to
// build the key: as in OFMC, a wrong key shows when decrypting.
#pragma once

#include "ifgen/alicebob/lowering.h"

// Appends the terms that would let the intruder verify a guess, had he derived any one of them.
void ab_find_guess_proofs(AbLowering *lowering, Term sent, Term password, TermVec *proofs);
