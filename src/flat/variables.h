/* The variables of flat terms: which ones a term depends on, and values to try for them. */
#pragma once

#include "base/dice.h"
#include "flat/flat.h"

typedef struct {
  Terms *terms;
  Map memo;
} Support;

/* The one variable of the term; or NULL if it has none, or several. */
Term sole_variable(Support *s, Term term);

/* Adds the summands of an Int term, through nested sums and constant factors, with like ones
 * joined.
 */
void add_summands(Terms *t, Pool *pool, Term sum, TermVec *summands);

/* Writes an Int term as summands: at most one for each variable that has summands to itself, and
 * the others as they are. */
void group_by_variable(Support *s, Term sum, TermVec *groups);

/* Adds the conjuncts of a formula, seeing through the negation of a disjunction. */
void add_conjuncts(Terms *t, Pool *pool, Term formula, TermVec *conjuncts);

/* Gives each term the index of the first that is linked to it by shared variables. */
void find_components(Terms *t, const Term *terms, size_t count, size_t *leaders);

/* For self-checks: a value in the interval, which is not empty. Sample 0 is its low edge and sample
 * 1 its high one, where it has them. The others favour the edges too, and the ends of months. */
Wide sample_value(Dice *dice, Term variable, Interval values, size_t sample);

/* The same for a date or a moment: at an edge of one of the zone's changes, of which it has some.
 */
Wide sample_change(Dice *dice, Term variable, const Zone *zone);
