/* Decides a flat formula of a few variables for all their values, by trying finitely many. */
#pragma once

#include "flat/flat.h"

typedef enum {
  SWEEP_MODEL,
  SWEEP_NO_MODEL,
  SWEEP_TOO_COSTLY, /* a larger allowance may do */
  SWEEP_DECLINED,   /* no allowance will */
} SweepResult;

typedef struct {
  TableStore *store;
  double allowance; /* in the units of machine_cost; a sweep takes what it spends from it */
  bool explores;    /* where it cannot try all values, it looks for a model among some */
  bool is_hasty;    /* it makes no plan for more than two variables with many values */
  bool has_times;   /* in the problem, so that the runs may take what the lanes cannot */
  Map *point;       /* takes the numeral of each variable, after SWEEP_MODEL */

  /* Optional. Once a sweep that will try all values has taken long, this hears again and again of
   * its seconds so far, and of an estimate of those that are left. */
  void (*watch)(void *watcher, double spent, double left);
  void *watcher;

  /* After SWEEP_MODEL with a goal. */
  bool is_optimal, is_endless;
} Sweeper;

/* The goal is an Int term to maximise, or NULL. */
SweepResult sweep(Sweeper *s, Term formula, Term goal);

/* Marks each value that the Int term has in some model, which the formula keeps within the window.
 * False, with nothing marked, if that is out of reach. */
bool sweep_values(Sweeper *s, Term formula, Term term, Range window, bool *marks);

/* Like `sweep` for a conjunction, whose parts that share no variable are swept one by one. After
 * SWEEP_NO_MODEL, `blamed` marks the conjuncts of the part that has no model. It may be NULL. */
SweepResult sweep_conjuncts(Sweeper *s, const TermVec *conjuncts, Term goal, bool *blamed);

/* Conjuncts that have a model if these do, and in which fewer wide variables meet. None if there is
 * nothing to separate. */
TermVec weakened_conjuncts(Terms *t, Pool *pool, const TermVec *conjuncts);
