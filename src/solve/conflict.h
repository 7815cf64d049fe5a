/* Why a problem is unsat under some assumptions.
 *
 * The check itself tracked nothing, so that it could take every shortcut; these solve the problem
 * again with a literal for each suspect. */
#pragma once

#include "problem/outcome.h"
#include "solve/host.h"

/* Which assertions are suspects, beside the assumptions. */
typedef enum { SUSPECT_NONE, SUSPECT_NAMED, SUSPECT_ALL } Suspects;

/* Suspects that are unsat together with the other assertions. */
Causes find_core(Host *host, const Problem *p, const Causes *assumed, Suspects suspects,
                 Budget budget);

/* A conflict among all the assertions from which, effort allowing, none can be left out. */
Conflict explain_conflict(Host *host, const Problem *p, const Causes *assumed, Budget budget);
