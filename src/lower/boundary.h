/* Dates inside other theories. There a Date is its day number and a Period is three integers.
 *
 * A function takes and gives those three one by one. An array or a datatype has room for one value,
 * and holds their record; see term/plain_sorts.h.
 *
 * Without bounds every integer is one date. With bounds, each date that is read from a function,
 * an array or a datatype is clamped into them, so the stored integers need no axiom. The same goes
 * for an Instant or a DateTime, and always for a Zone, since few integers are zones. */
#pragma once

#include "lower/lowering.h"

/* A variable, or an operator of another theory, on arguments that are already reduced. */
Term reduce_at_boundary(Lowering *l, Term term, const Term *args);

/* The tuple of the plain terms that stand for reduced ones. */
Term plain_arguments(Lowering *l, const Term *args, size_t count);

/* The sort that stands for a function's result, or for each part of it. */
Sort plain_sort(const Terms *t, Sort sort);
