/* Proves that an objective has no maximum. */
#pragma once

#include "solve/host.h"

/* True only if the Int term can exceed any bound. For problems of dates, integers and Booleans the
 * converse holds too, when the solver answers in time. */
bool is_unbounded(Host *host, const Problem *p, Term goal, const TermVec *assumed, Budget budget);
