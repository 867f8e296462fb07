// Unification in the free algebra with types and inv(inv(K)) = K, where it has one answer. An
// equation between powers or sums may have several, so it is left in `store->deferred`.
#pragma once

#include "checker/lazy/store.h"

#define GAP_ALGEBRA "the model mixes XOR or exponents in a way that the solver does not cover"

// After a failure the caller undoes the bindings.
bool unify(Store *store, Ref a, Ref b);

// A quick test that binds nothing. False means that no instance makes the terms equal.
bool may_unify(Store *store, Ref a, Ref b);

// The same, but a power also gives those with more exponents.
bool may_give(Store *store, Ref term, Ref wanted);

// Whether some values of the universal variables make the terms equal, whatever the other variables
// become. While this is false, distinct invented values for those others keep the terms apart.
bool must_match(Store *store, Ref a, Ref b);

// Whether each occurrence of the variable lies inside a sum, where it might cancel.
bool occurs_only_in_sums(Store *store, Ref variable, Ref term);
