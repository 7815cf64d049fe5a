/* The plane that each gate of a circuit stays near, throughout a box and in exact integers.
 *
 * The analysis has such planes too, but rounds them, and gives up on a slope as small as that of a
 * year in nanoseconds. */
#pragma once

#include "analysis/analysis.h"

/* scale * value, less the sum of coefficient * variable, lies in the error. The scale is positive.
 * Where the error has no end, the coefficients are a guess. */
typedef struct {
  Wide scale;
  Wide coefficients[MOST_VARIABLES];
  Interval error;
} Envelope;

/* Fills in one for each gate. That of a comparison is for its left side less its right. Only a view
 * reads its zone from the second box, so no envelope rests on which zone that is in any other way.
 */
void find_envelopes(const Circuit *c, const Box *box, const Box *zones, Envelope *all);

/* What the value can be within the box. */
Interval envelope_range(const Envelope *e, const Box *box);

/* What a conjunct of the first root implies: sign * (its sum of coefficient * variable) <= most. */
typedef struct {
  const Envelope *envelope; /* NULL if it implies nothing of the kind */
  int sign;
  Wide most;
} HalfSpace;

size_t count_conjuncts(const Circuit *c);
HalfSpace half_space_of(const Circuit *c, const Envelope *all, size_t conjunct);

/* The values of x for which rate * x <= most, for a rate other than 0. */
static inline Interval values_up_to(Wide rate, Wide most) {
  return rate > 0 ? (Interval){-ENDLESS, wide_floor(most, rate)}
                  : (Interval){-wide_floor(most, -rate), ENDLESS};
}

/* Narrows a box that holds every model of the first root, and for which those are the envelopes. It
 * never becomes empty. */
void narrow_by_envelopes(const Circuit *c, const Envelope *all, Box *box);
