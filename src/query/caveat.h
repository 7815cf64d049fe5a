/* Whether an answer rests on something that the user may not have meant. */
#pragma once

#include "problem/outcome.h"
#include "search/search.h"

/* After unsat. Spends a small fixed effort, and none where there is nothing to suspect. */
Caveats find_caveats(Host *host, const Problem *p, const Causes *assumed, double deadline);

/* The same after sat. Only a model that has an arbitrary date under default bounds is suspect. */
Caveats find_model_caveats(Search *search, const Causes *assumed, double deadline);
