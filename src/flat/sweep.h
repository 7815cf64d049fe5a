/* Decides a flat formula of a few variables for all their values, by trying finitely many. */
#pragma once

#include "flat/flat.h"

typedef enum {
  SWEPT_NONE, /* there is no model */
  SWEPT_FOUND,
  SWEPT_TOO_DEAR, /* a larger allowance may do */
  SWEPT_DECLINED,
} Swept;

typedef struct {
  Atlas *atlas;
  double allowance; /* in the units of machine_cost; a sweep takes what it spends from it */
  bool explores;    /* where it cannot try all values, it looks for a model among some */
  bool is_hasty;    /* it makes no plan for more than two variables with many values */
  Map *point;       /* takes the numeral of each variable, after SWEPT_FOUND */

  /* After SWEPT_FOUND with a goal. */
  bool is_optimal, is_endless;
} Sweeper;

/* The goal is an Int term to maximise, or NULL. */
Swept sweep(Sweeper *s, Term formula, Term goal);

/* Marks each value that the Int term has in some model, which the formula keeps within the window.
 * False, with nothing marked, if that is out of reach. */
bool sweep_values(Sweeper *s, Term formula, Term term, Range window, bool *marks);

/* Like `sweep` for a conjunction, whose parts that share no variable are swept one by one. After
 * SWEPT_NONE, `blamed` marks the conjuncts of the part that has no model. It may be NULL. */
Swept sweep_conjuncts(Sweeper *s, const TermVec *conjuncts, Term goal, bool *blamed);
