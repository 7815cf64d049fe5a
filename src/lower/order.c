/* The comparisons of lower/kernel.h, and the shortcuts that decide or shorten them. */
#include "lower/kernel.h"

#include "lower/encoding/cycle.h"

/* A shortcut looks no further along a chain of additions, which keeps lowering linear. */
enum { LONGEST_LOOK = 32 };

static bool is_constant_step(Term date) {
  return (date->op == OP_PLUS_DAYS || date->op == OP_PLUS_MONTHS) && is_small(date->args[1]) &&
         range_contains(MODERATE, date->args[1]->range);
}

/* The last day that the step takes to `limit` or before. Adding keeps order, so a sum is at most
 * the limit exactly when its start is at most this. */
static int64_t last_start(Term step, int64_t limit) {
  const int64_t amount = small_value(step->args[1]);
  if (step->op == OP_PLUS_DAYS)
    return limit - amount;
  const int64_t day = limit - EPOCH_DAY;
  const int64_t month = month_of_day(day);
  const int64_t month_end = first_day_of(month - amount + 1) - 1;
  /* Every later day of the starting month is lowered to the limit if the limit ends its month. */
  if (day + 1 == first_day_of(month + 1))
    return EPOCH_DAY + month_end;
  return EPOCH_DAY + min64(month_end, first_day_of(month - amount) + day - first_day_of(month));
}

static Term comparison(Terms *t, Op op, Term a, Term b) {
  return term_apply(t, op, t->bool_sort, NULL, ARGS(a, b));
}

static Term at_most_day(Lowering *l, Term date, int64_t limit) {
  if (date->range.hi <= limit || date->range.lo > limit)
    return term_bool(l->terms, date->range.hi <= limit);
  return comparison(l->terms, OP_DATE_LE, date, k_from_days(l, term_int(l->terms, limit)));
}

Term k_in_range(Lowering *l, Term date, Range numbers) {
  Terms *t = l->terms;
  for (size_t i = 0; i < LONGEST_LOOK && l->encoder.encoding->tuned && is_constant_step(date);
       i++) {
    numbers.lo = has_lo(numbers) ? last_start(date, numbers.lo - 1) + 1 : numbers.lo;
    numbers.hi = has_hi(numbers) ? last_start(date, numbers.hi) : numbers.hi;
    date = date->args[0];
    if (!range_contains(
            MODERATE, (Range){has_lo(numbers) ? numbers.lo : 0, has_hi(numbers) ? numbers.hi : 0}))
      break;
  }
  const Range possible = range_meet(numbers, date->range);
  if (possible.lo > possible.hi || range_contains(numbers, date->range))
    return term_bool(t, possible.lo <= possible.hi);
  if (numbers.lo == numbers.hi)
    return comparison(t, OP_EQ, date, k_from_days(l, term_int(t, numbers.lo)));
  Term not_early = has_lo(numbers) ? t_not(t, at_most_day(l, date, numbers.lo - 1)) : t->truth;
  return t_and(t, not_early, has_hi(numbers) ? at_most_day(l, date, numbers.hi) : t->truth);
}

static bool is_moderate_literal(Term date) {
  return is_literal_date(date) && range_contains(MODERATE, date->range);
}

/* The date that a chain of constant steps starts from, and how far the chain can take it. */
static Term origin(Term date, Range *moved) {
  *moved = (Range){0, 0};
  for (size_t i = 0; i < LONGEST_LOOK && is_constant_step(date); i++, date = date->args[0]) {
    const Range amount = date->args[1]->range;
    *moved = range_add(*moved, date->op == OP_PLUS_DAYS ? amount : days_in_months(amount.lo));
  }
  return date;
}

/* What the days from a to b can be. */
static Range distance(const Lowering *l, Term a, Term b) {
  Range moved[2];
  if (l->encoder.encoding->tuned && origin(a, &moved[0]) == origin(b, &moved[1]))
    return range_add(moved[1], range_negate(moved[0]));
  return range_add(b->range, range_negate(a->range));
}

/* Moving both sides by the same days keeps their order, and saves one of two additions. */
static void cancel_days(Lowering *l, Term *a, Term *b) {
  if (!l->encoder.encoding->tuned || (*a)->op != OP_PLUS_DAYS || (*b)->op != OP_PLUS_DAYS)
    return;
  *b = k_plus_days(l, *b, t_times(l->terms, -1, (*a)->args[1]));
  *a = (*a)->args[0];
}

Term k_at_most(Lowering *l, Term a, Term b) {
  Terms *t = l->terms;
  cancel_days(l, &a, &b);
  if (is_literal_date(a) && is_literal_date(b))
    return t_le(t, a->args[0], b->args[0]);
  if (is_moderate_literal(a))
    return k_in_range(l, b, (Range){a->range.lo, UNBOUNDED});
  if (is_moderate_literal(b))
    return k_in_range(l, a, (Range){-UNBOUNDED, b->range.hi});
  const Range days = distance(l, a, b);
  if (a == b || days.lo >= 0 || days.hi < 0)
    return term_bool(t, a == b || days.lo >= 0);
  Term ordered = comparison(t, OP_DATE_LE, a, b);
  /* Adding the same months keeps order, so the first case adds no model. It saves a proof. */
  if (l->encoder.encoding->tuned && a->op == OP_PLUS_MONTHS && b->op == OP_PLUS_MONTHS &&
      a->args[1] == b->args[1] && a->chain < LONGEST_LOOK)
    return t_or(t, k_at_most(l, a->args[0], b->args[0]), ordered);
  return ordered;
}

Term k_same(Lowering *l, Term a, Term b) {
  Terms *t = l->terms;
  cancel_days(l, &a, &b);
  if (a == b || (is_literal_date(a) && is_literal_date(b)))
    return term_bool(t, a == b);
  if (is_moderate_literal(a) || is_moderate_literal(b))
    return is_moderate_literal(a) ? k_in_range(l, b, a->range) : k_in_range(l, a, b->range);
  const Range days = distance(l, a, b);
  if (days.lo > 0 || days.hi < 0 || days.lo == days.hi)
    return term_bool(t, !days.lo && !days.hi);
  return a->id < b->id ? comparison(t, OP_EQ, a, b) : comparison(t, OP_EQ, b, a);
}
