/* A circuit's value at one point, and a region around it throughout which that value stays linear.
 *
 * Only what decides the value bounds the region: one false part of a conjunction, the branch that
 * is taken, or a comparison's envelope where that settles it. A formula's value is 0 or 1. */
#pragma once

#include "runs/gradient.h"
#include "runs/piece.h"

typedef struct {
  Wide value;
  Gradient gradient;
} Linear;

typedef struct {
  const Circuit *circuit;
  const Envelope *envelopes;
  TableStore *store;
  Pool *pool;
  Gradients gradients;
  struct Node *nodes; /* by gate */
  uint32_t *args;     /* like the circuit's, but those of a junction are in the order of trying */
  uint32_t stamp;

  /* The caller sets these, for each of the circuit's variables, and then calls trace_anew. */
  Wide point[MOST_VARIABLES];
  Gradient moves[MOST_VARIABLES];

  /* These only grow, until the caller resets them. */
  size_t work;   /* in gates */
  unsigned used; /* a bit for each variable that a region rests on, but as the zone of a view */
} Tracer;

/* For zeroed memory. False if the circuit is too deep. tracer_release is due either way. */
bool tracer_init(Tracer *x, const Circuit *c, const Envelope *envelopes, const Grid *grid,
                 TableStore *store);
void tracer_release(Tracer *x);

void trace_anew(Tracer *x);

/* Neither it nor its region can be used if gradients.has_overflowed is set. */
Linear trace_value(Tracer *x, uint32_t gate);

/* After that, adds the gate's sides to the region. Those of one point must all go to one. */
void trace_region(Tracer *x, uint32_t gate, Region *region);

/* Adds the sides that keep the variable among those values, as it is now. */
void trace_variable(Tracer *x, size_t variable, Interval values, Region *region);
