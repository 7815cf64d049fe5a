/* Short quantifiers and shallow recursion, written out together. */
#pragma once

#include "flat/draft.h"

/* An equal total form, wherever the draft's clauses hold, with as few binders as a fixed effort
 * leaves. */
Term write_out_binders(Draft *context, Term total);
