/* Covers the points of a grid with regions in which a formula does not have the truth sought. */
#pragma once

#include "base/dice.h"
#include "runs/runs.h"
#include "runs/trace.h"

typedef struct Cover {
  Runner *runner;
  Circuit circuit;     /* the formula, and then the goal if there is one */
  Box box;             /* holds every model */
  Box zones;           /* has the value of each parameter that is a zone */
  Envelope *envelopes; /* for that box, outside which nothing is traced */
  Grid grid;
  Tracer tracer; /* whose point has the values of the parameters */

  bool has_new_zone, sought;
  size_t axes; /* that are walked; the others keep their distance from their anchors */
  size_t best; /* the parameter that the formula holds the goal above; MOST_VARIABLES if none */
  Wide model[MOST_VARIABLES];

  int signs[MOST_VARIABLES]; /* by axis */
  Gradient own_moves[MOST_VARIABLES];
  Wide digits[MOST_DIGITS];
  Region regions[MOST_DIGITS + 1];
  size_t steps;
  Dice dice;
  Wide *values; /* by gate, for the self-checks */
} Cover;

/* Stands for no best value yet. */
#define NO_BEST (-((Wide)1 << 89))

/* Makes the grid and the tracer for the circuit; see grid_init. False if it is too large.
 * cover_release is due either way. */
bool cover_init(Cover *c, const bool *is_parameter, size_t first_variable);

/* Gives a parameter that is a zone its value. The envelopes follow at the next cover_side. */
void cover_set_zone(Cover *c, size_t variable, int64_t number);
void cover_release(Cover *c);

/* Goes through the points on one side of the first axis's origin, nearest first. Without a goal it
 * stops with RUNS_MODEL at the first that has the truth sought, and leaves the digits there. With
 * one, it raises the best value at each such point, and stops only for a goal without end. */
RunsResult cover_side(Cover *c, int sign);
