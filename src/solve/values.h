/* The values of terms and functions in a search's model. */
#pragma once

#include "problem/outcome.h"
#include "solve/search.h"

/* Fails with FAILURE_QUERY when no solver can work it out by the deadline (0 for none). */
Value model_value(Search *search, Term term, double deadline);

/* Every declared constant, and each declared function that the model interprets. A constant whose
 * value cannot be worked out has the text "?". */
Interpretation model_interpretation(Search *search, double deadline);
