/* The kernel: the few operations that the whole theory reduces to. All are total.
 *
 * Dates     OP_DATE_FREE, OP_DATE_MK of a calendar date, OP_DATE_FROM_DAYS (literals too),
 *           OP_PLUS_MONTHS, OP_PLUS_DAYS, OP_ITE. The range of each holds its day number.
 * Integers  OP_DATE_YEAR, OP_DATE_MONTH, OP_DATE_DAY, OP_DATE_TO_DAYS, OP_MONTH_LENGTH, OP_WITHIN.
 * Booleans  OP_DATE_LE, OP_EQ.
 *
 * These constructors fold constants. For a tuned encoding they also take exact shortcuts. */
#pragma once

#include "lower/lowering.h"

static inline bool is_literal_date(Term date) {
  return date->op == OP_DATE_FROM_DAYS && is_numeral(date->args[0]);
}

Term k_free(Lowering *l, Term constant, Range numbers);
Term k_make(Lowering *l, Fields date);
Term k_from_days(Lowering *l, Term number);
Term k_plus_months(Lowering *l, Term date, Term months);
Term k_plus_days(Lowering *l, Term date, Term days);

Fields k_fields(Lowering *l, Term date);
Term k_to_days(Lowering *l, Term date);
Term k_month_length(Lowering *l, Term date);

/* An Int in the range, equal to the value whenever the value is in it. */
Term k_within(Lowering *l, Term value, Range range);

/* In lower/order.c. */
Term k_at_most(Lowering *l, Term a, Term b);
Term k_same(Lowering *l, Term a, Term b);
Term k_in_range(Lowering *l, Term date, Range numbers);
