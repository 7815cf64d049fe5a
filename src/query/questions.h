/* What can be asked after a check. Each may search again, and so works with any solver. */
#pragma once

#include "problem/outcome.h"
#include "search/search.h"

/* Fails with FAILURE_QUERY when no solver can work it out by the deadline (0 for none). */
Value model_value(Search *search, Term term, double deadline);

/* Every declared constant, and each declared function that the model interprets. A constant whose
 * value cannot be worked out has the text "?". */
Interpretation model_interpretation(Search *search, double deadline);

/* Like model_value. In a borrowed model the parts of the term get their values first, so that its
 * solver is asked for all that it can work out. */
Value stepwise_value(Search *search, Term term, double deadline);

/* The values of Result.optima under their objectives' names. */
Optima name_optima(const Problem *p, const TermVec *values);

/* The optima of a solver that found them by itself. */
Optima native_optima(Search *search);

/* Which assertions are suspects, beside the assumptions. */
typedef enum { SUSPECT_NONE, SUSPECT_NAMED, SUSPECT_ALL } Suspects;

/* Suspects that are unsat together with the other assertions. */
Causes find_core(Host *host, const Problem *p, const Causes *assumed, Suspects suspects,
                 Budget budget);

/* A conflict among all the assertions from which, effort allowing, none can be left out. */
Conflict explain_conflict(Host *host, const Problem *p, const Causes *assumed, Budget budget);

/* Every value that a constant of a numbered sort takes in some model, for a problem that has one
 * under the assumptions. Objectives play no part. The list is in scratch memory. */
Listing list_values(Host *host, const Problem *p, const Causes *assumed, Term constant,
                    Budget budget);
