/* The plane that each gate of a circuit stays near, at every point and in exact integers.
 *
 * The analysis has such planes too, but rounds them, and gives up on a slope as small as that of a
 * year in nanoseconds. */
#pragma once

#include "analysis/circuit.h"

/* scale * value, less the sum of coefficient * variable, lies in the error. The scale is positive.
 * Where the error has no end, the coefficients are a guess. */
typedef struct {
  Wide scale;
  Wide coefficients[MOST_VARIABLES];
  Interval error;
} Envelope;

/* One for each gate. That of a comparison is for its left side less its right. */
Envelope *find_envelopes(const Circuit *c, Pool *pool);
