/* Quantifiers over a short range, written out as their instances.
 *
 * All terms here are total forms. */
#pragma once

#include "flat/draft.h"

/* An equal term, wherever the draft's clauses hold. Other quantifiers stay, as do those that would
 * take the terms made past that many. */
Term expand_quantifiers(Draft *context, Term term, size_t most_terms);

/* A Date or Int term, moved by that many days or units. */
Term moved_by(Terms *t, Term term, Term amount);
