/* The values of terms and functions in a search's model. */
#pragma once

#include "problem/outcome.h"
#include "solve/search.h"

Value model_value(Search *search, Term term);

/* Every declared constant, and each declared function that the model interprets. */
Interpretation model_interpretation(Search *search);
