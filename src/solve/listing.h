/* Every value that a Date constant takes in some model. */
#pragma once

#include "problem/outcome.h"
#include "solve/host.h"

/* For a problem that has a model under the assumptions. Objectives play no part. The list is in
 * scratch memory. */
Listing list_values(Host *host, const Problem *p, const Causes *assumed, Term date, Budget budget);
