/* Decides a flat formula over times, run by run.
 *
 * The cost depends on the events in it, such as midnights and changes of offset, and not on how
 * fine the times are. runs/cover.c has the argument. */
#pragma once

#include "flat/flat.h"

typedef enum {
  RUNS_MODEL,
  RUNS_NO_MODEL,
  RUNS_TIRED,    /* more work may do */
  RUNS_DECLINED, /* no work will */
} RunsResult;

typedef struct {
  TableStore *store;
  double work_left;      /* in gates; it takes what it spends from that */
  void (*watch)(void *); /* optional; called now and then while the work is long */
  void *watcher;

  /* With a goal. A model may have been found even if the result is RUNS_TIRED. */
  bool has_model, is_endless;
} Runner;

/* These keep to the domains of the variables. */

/* The point takes the numerals of a model. With a goal, which is an Int term or NULL, that is the
 * model where the goal is greatest, unless it has no greatest value. */
RunsResult runs_decide(Runner *r, Term formula, Term goal, Map *point);

/* Moves `value` to the first from there on, in the direction 1 or -1, at which the formula of that
 * one variable holds. */
RunsResult runs_first(Runner *r, Term formula, Term variable, int direction, Wide *value);

typedef VEC(Interval) Intervals;

/* Lists in order, in scratch memory, the values that the variable has in some model. Its domain
 * must be finite. RUNS_NO_MODEL says that there are no others. RUNS_MODEL says that it has stopped
 * since there are more than so many ranges. */
RunsResult runs_list(Runner *r, Term formula, Term variable, size_t most, Intervals *ranges);
