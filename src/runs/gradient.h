/* Linear forms in the digits of a grid, each kept once, and the regions that they bound. */
#pragma once

#include "runs/grid.h"

/* How much a value moves with each digit. FLAT moves with none. */
typedef uint32_t Gradient;
enum { FLAT = 0 };

/* A gradient is divisor * whole + rest, where each digit goes to one of the two. */
typedef struct {
  Gradient whole, rest;
} Split;

typedef struct {
  Wide along[MOST_DIGITS];
  uint32_t digits; /* up to and with the last that it moves with */
  uint32_t next;   /* in its bucket */
  Gradient outer;  /* itself without that digit */
} Form;

enum { REMEMBERED_RESULTS = 256 };

typedef struct {
  Pool *pool;
  VEC(Form) forms;
  Gradient buckets[REMEMBERED_RESULTS];
  struct {
    Wide factor;
    Gradient a, b;
    Split result;
  } results[REMEMBERED_RESULTS];
  bool has_overflowed; /* so that nothing computed since can be used */
} Gradients;

/* For zeroed memory. */
void gradients_init(Gradients *all, Pool *pool);

Gradient gradient_of_digit(Gradients *all, size_t digit);

/* a + factor * b. */
Gradient gradient_sum(Gradients *all, Gradient a, Wide factor, Gradient b);

/* By a positive divisor. */
Split gradient_split(Gradients *all, Gradient a, Wide divisor);

static inline const Form *form_of(const Gradients *all, Gradient a) { return &all->forms.at[a]; }

/* Like wide_product, but quick for the usual sizes. */
static inline Wide quick_product(Wide a, Wide b) {
  return a == (int64_t)a && b == (int64_t)b
             ? interval_nearest(ALL_INTEGERS, (Wide)(int64_t)a * (int64_t)b)
             : wide_product(a, b);
}

/* The moves from the point in hand for which slack + gradient * move is not negative. The slack
 * never is, so the point itself is on that side. */
typedef struct {
  Wide slack;
  Gradient gradient;
} Side;

/* The moves that keep to all its sides. */
typedef VEC(Side) Region;

static inline void add_side(Pool *pool, Region *region, Gradient gradient, Wide slack) {
  if (gradient == FLAT)
    return;
  for (size_t i = 0; i < region->count; i++)
    if (region->at[i].gradient == gradient) {
      region->at[i].slack = wide_min(region->at[i].slack, slack);
      return;
    }
  PUSH(pool, region, (Side){slack, gradient});
}
