/* A lowering that follows the assertion stack. Its commands collect in lowering.out. */
#pragma once

#include "lower/lower.h"
#include "preprocess/preprocess.h"

/* What has been spent, for the statistics. */
typedef struct {
  double lowering_seconds, solving_seconds;
  size_t solver_calls, helpers, plain_assertions;
  char deciders[160]; /* the ways that answered some question of the latest check */
} Work;

typedef struct {
  const Problem *problem;
  Work *work;
  Pool pool;
  Lowering lowering;
  Preprocessor preprocessor;
  size_t synced;          /* items */
  bool keeps_labels;      /* for a solver that will be asked for a core by name */
  bool states_objectives; /* for a solver that optimises by itself */
} Follower;

void follower_init(Follower *f, const Problem *problem, const Encoding *encoding, Work *work);

void follower_destroy(Follower *f);

/* Lowers the items that are new to it. */
void follower_sync(Follower *f);

/* Follows the pop of the level that starts at that item. */
void follower_pop(Follower *f, size_t item);

/* The tuple of literals that stand for the formulas. */
Term follower_assume(Follower *f, const TermVec *formulas);

void count_command(Work *work, Plain command);
