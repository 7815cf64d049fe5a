/* Reduces assertions together, using what holds at their top level. */
#pragma once

#include "lower/lower.h"

typedef struct {
  Term source, kernel;
  Position at;
  Term heading;
} Conjunct;

typedef VEC(Conjunct) Batch;

/* Fills the batch, in scratch memory, with the conjuncts of the assertions without a label. */
void batch_reduce(Lowering *l, Batch *batch, const Assertion *assertions, size_t count);
