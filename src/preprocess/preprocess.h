/* Preprocessing: the same models, in formulas that are easier for a solver without our ways.
 *
 * Short quantifiers, shallow recursion and bit-vector arithmetic are written out, and proven ranges
 * are stated. */
#pragma once

#include "draft/draft.h"
#include "problem/problem.h"

typedef VEC(size_t) ItemNumbers;

/* What lasts from one batch of formulas to the next. */
typedef struct {
  TableStore *store; /* NULL leaves everything as it is */
  size_t tables_left;
  ItemNumbers lemma_items; /* what each lemma of the latest batch is about; in scratch memory */
  Pool pool;               /* holds nothing between batches, unless one failed */
} Preprocessor;

/* Switches it on, if the problem's settings allow it. */
void preprocessor_start(Preprocessor *e, const Problem *problem, TableStore *store);

/* Replaces the formulas, and adds lemmas after them. Both may rest on any unnamed assertion below
 * `end` on the stack. The items from `first` are the new ones; if there are none, the formulas are
 * not asserted, and get no lemmas. The list is in the scratch pool. */
void preprocess(Preprocessor *e, const Problem *problem, size_t first, size_t end,
                TermVec *formulas);
