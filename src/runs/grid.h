/* The variables of a circuit as numbers with digits, such as cycles, weeks, days and nanoseconds.
 *
 * A variable is ratio * anchor + origin + n, or else ratio * anchor + origin - 1 - n, for an n that
 * is not negative and is the sum of its digits times their weights. Its first digit has no end, so
 * every grid reaches every point. The choice only decides how soon a formula is seen to repeat. */
#pragma once

#include "runs/envelope.h"

enum { MOST_DIGITS = 24, NO_ANCHOR = MOST_VARIABLES };

typedef struct {
  size_t variable; /* of the circuit */
  size_t anchor;   /* an earlier axis */
  Wide ratio, origin;
  size_t first_digit;
} Axis;

typedef struct {
  size_t axis;
  Wide weight;
  Wide base; /* how many values it has; 0 for no end */
} Digit;

/* Both lists start with the outermost. */
typedef struct {
  Axis axes[MOST_VARIABLES];
  Digit digits[MOST_DIGITS];
  size_t axis_count, digit_count;
} Grid;

/* A parameter gets no axis. The first axis is that variable's, unless it is MOST_VARIABLES. */
void grid_init(Grid *grid, const Circuit *c, const Envelope *envelopes, const Box *box,
               const bool *is_parameter, size_t first_variable);
