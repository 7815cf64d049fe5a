/* Which variables flat terms depend on. */
#pragma once

#include "flat/flat.h"

typedef struct {
  Terms *terms;
  Map memo;
} Support;

/* The one variable of the term; or NULL if it has none, or several. */
Term sole_variable(Support *s, Term term);

/* Writes an Int term as summands: at most one for each variable that has summands to itself, and
 * the others as they are. */
void group_by_variable(Support *s, Term sum, TermVec *groups);

/* Adds the conjuncts of a formula, seeing through the negation of a disjunction. */
void add_conjuncts(Terms *t, Pool *pool, Term formula, TermVec *conjuncts);

/* Gives each term the index of the first that is linked to it by shared variables. */
void find_components(Terms *t, const Term *terms, size_t count, size_t *leaders);
