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

typedef struct {
  Term violated; /* a formula that is false or undefined, or NULL */
  bool is_open;  /* the evaluator could not judge them all */
} Judgement;

void models_init(Models *m, const Problem *problem, Pool *pool);
void models_destroy(Models *m);

/* Forgets the values, whose terms may be about to go. */
void models_forget(Models *m);

/* Starts a trial with no values. */
void trial_begin(Models *m);

/* Starts one with the remembered values. */
void trial_recall(Models *m);

/* Evaluates the problem's formulas and the assumptions. */
Judgement trial_judge(Models *m, const TermVec *assumed);

/* Makes the trial the model. */
void trial_accept(Models *m);

/* Does so if every formula evaluates to true. */
bool trial_passes(Models *m, const TermVec *assumed);
