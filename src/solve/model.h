/* Values for a problem's constants, and the evaluator's judgement of them. */
#pragma once

#include "problem/problem.h"
#include "term/eval.h"

/* A constant's value in machine integers, which outlive the terms that a pop frees. */
typedef struct {
  int64_t parts[3];
} Recollection;

typedef struct {
  const Problem *problem;
  Pool *pool;
  Evaluator accepted;           /* the latest that passed */
  Evaluator trial;              /* the candidate in hand */
  VEC(Recollection) remembered; /* by item, from the latest that passed */
} Models;

void models_init(Models *m, const Problem *problem, Pool *pool);
void models_destroy(Models *m);

/* Forgets the values, whose terms may be about to go. */
void models_forget(Models *m);

/* Starts a trial with no values. */
void trial_begin(Models *m);

/* Starts one with the remembered values. */
void trial_recall(Models *m);

/* A formula of the problem, or an assumption, that the trial does not satisfy; else NULL. */
Term trial_violation(Models *m, const TermVec *assumed);

/* Makes the trial the model, if it has no violation. */
bool trial_passes(Models *m, const TermVec *assumed);

/* For a date that nothing constrains. */
Term any_date(Terms *t, Range numbers);
