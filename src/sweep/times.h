/* A formula over times has too many points for the lanes, and is swept run by run. */
#pragma once

#include "sweep/sweep.h"

/* Like `sweep`. */
SweepResult sweep_by_runs(Sweeper *s, Term formula, Term goal);
