/* Why the latest check was unsat. The check itself tracked nothing, so that it could take every
 * shortcut; these solve the problem again with a literal for each suspect. */
#pragma once

#include "engine/engine.h"

typedef struct {
  const Item *item; /* NULL for an assumption of check-sat-assuming */
  Term formula;
  const char *text;
} Cause;

typedef struct {
  VEC(Cause) causes; /* in scratch memory */
  bool needs_bounds; /* also when that could not be settled in time */
} Conflict;

/* Tracked assertions and assumptions that are unsat together with the other assertions. */
Conflict find_core(Engine *e, Tracking tracking);

/* A conflict among all the assertions from which, effort allowing, none can be left out. */
Conflict explain_conflict(Engine *e);
