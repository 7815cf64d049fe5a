#include "lower/times.h"

#include "lower/encoding/cycle.h"
#include "lower/functions.h"
#include "lower/kernel.h"
#include "lower/units.h"
#include "lower/zones.h"
#include "term/times.h"

#define NANOS_A_MINUTE (60 * NANOS_A_SECOND)
#define NANOS_AN_HOUR (3600 * NANOS_A_SECOND)

Term is_valid_time(Terms *t, const Term *fields) {
  Term hour = t_within(t, fields[0], (Range){0, 23});
  Term minute = t_within(t, fields[1], (Range){0, 59});
  return t_all(t, ARGS(hour, minute, t_within(t, fields[2], (Range){0, 59})));
}

/* For a solver, all coarser units come from the seconds, so that only one division has large
 * numbers. */
static Units in_units(const Lowering *l, Term nanos, int64_t size) {
  Terms *t = l->terms;
  if (is_for_draft(l) || size <= NANOS_A_SECOND)
    return split_units(t, nanos, term_int(t, size));
  const Units seconds = split_units(t, nanos, term_int(t, NANOS_A_SECOND));
  const Units coarse = split_units(t, seconds.whole, term_int(t, size / NANOS_A_SECOND));
  return (Units){coarse.whole, t_add(t, t_times(t, NANOS_A_SECOND, coarse.rest), seconds.rest)};
}

static Term midnight_of(Lowering *l, Term date) {
  return t_times(l->terms, NANOS_A_DAY, k_to_days(l, date));
}

/* The days that a period moves a date by. Their range shows that the two times are near each other.
 */
static Term with_range(Lowering *l, Term days, Op op, Term period) {
  Terms *t = l->terms;
  Term months = t_add(t, t_times(t, 12, period->args[0]), period->args[1]);
  const Range amounts[] = {months->range, period->args[2]->range};
  const Range moved =
      range_add(days_in_month_range(op == OP_DATE_ADD ? amounts[0] : range_negate(amounts[0])),
                op == OP_DATE_ADD ? amounts[1] : range_negate(amounts[1]));
  return range_contains(MODERATE, moved) ? k_within(l, days, moved) : days;
}

static Term moved_on_clock(Lowering *l, Op op, Term local, Term period) {
  Terms *t = l->terms;
  Term day = in_units(l, local, NANOS_A_DAY).whole;
  Term date = reduce_function(l, op, (const Term[]){k_from_days(l, day), period});
  Term days = t_sub(t, k_to_days(l, date), day);
  return t_add(t, local, t_times(t, NANOS_A_DAY, with_range(l, days, op, period)));
}

static Term offset_in(Lowering *l, ZoneView view, Term zone, Term time) {
  return t_times(l->terms, NANOS_A_SECOND, reduce_zone_view(l, view, zone, time));
}

static Term resolved(Lowering *l, ZoneView view, Term zone, Term local) {
  return t_sub(l->terms, local, offset_in(l, view, zone, local));
}

static Term added_in_zone(Lowering *l, Term instant, Term period, Term zone) {
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < period->count; i++)
    push_operand(t, t_is(t, period->args[i], 0));
  Term stays = t_all_since(t, base);
  Term local = t_add(t, instant, offset_in(l, VIEW_OFFSET, zone, instant));
  return t_ite(t, stays, instant,
               resolved(l, VIEW_COMPATIBLE, zone, moved_on_clock(l, OP_DATE_ADD, local, period)));
}

static Term made_of_fields(Lowering *l, const Term *args) {
  Terms *t = l->terms;
  Term sum = midnight_of(l, args[0]);
  sum = t_add(t, sum, t_times(t, NANOS_AN_HOUR, args[1]));
  sum = t_add(t, sum, t_times(t, NANOS_A_MINUTE, args[2]));
  return t_add(t, sum, t_times(t, NANOS_A_SECOND, args[3]));
}

/* How many of the smaller unit have passed in the larger one. */
static Term field_of(const Lowering *l, Term local, int64_t smaller, int64_t larger) {
  Terms *t = l->terms;
  if (is_for_draft(l))
    return split_units(t, in_units(l, local, smaller).whole, term_int(t, larger / smaller)).rest;
  return split_units(t, in_units(l, local, larger).rest, term_int(t, smaller)).whole;
}

static Term rounded_down(Lowering *l, Term local, Term unit) {
  Terms *t = l->terms;
  require_floor_unit(t, unit, l->at);
  const bool is_in_seconds = is_small(unit) && small_value(unit) % NANOS_A_SECOND == 0;
  const Units units =
      is_in_seconds ? in_units(l, local, small_value(unit)) : split_units(t, local, unit);
  return t_mul(t, unit, units.whole);
}

static Term in_zone(Lowering *l, Op op, Term time, Term zone) {
  switch (op) {
  case OP_INSTANT_LOCAL: return t_add(l->terms, time, offset_in(l, VIEW_OFFSET, zone, time));
  case OP_INSTANT_OFFSET: return offset_in(l, VIEW_OFFSET, zone, time);
  case OP_DATETIME_OCCURRENCES: return reduce_zone_view(l, VIEW_OCCURRENCES, zone, time);
  case OP_DATETIME_EARLIER: return resolved(l, VIEW_EARLIER, zone, time);
  case OP_DATETIME_LATER: return resolved(l, VIEW_LATER, zone, time);
  case OP_DATETIME_INSTANT: return resolved(l, VIEW_COMPATIBLE, zone, time);
  default: return resolved(l, VIEW_DAY_START, zone, midnight_of(l, time));
  }
}

Term reduce_time_function(Lowering *l, Term term, const Term *args) {
  Terms *t = l->terms;
  const Op op = term->op;
  if (unit_of(op))
    return term->sort == t->int_sort ? in_units(l, args[0], unit_of(op)).whole
                                     : t_times(t, unit_of(op), args[0]);
  if (plain_order(op) != OP_COUNT)
    return t_rebuild(t, term_apply(t, plain_order(op), t->bool_sort, NULL, args, 2), args);
  switch (op) {
  case OP_INSTANT_PLUS:
  case OP_DATETIME_PLUS:
  case OP_DURATION_ADD: return t_add(t, args[0], args[1]);
  case OP_INSTANT_MINUS:
  case OP_DATETIME_MINUS:
  case OP_DURATION_SUB:
  case OP_INSTANT_DIFF:
  case OP_DATETIME_DIFF: return t_sub(t, args[0], args[1]);
  case OP_DURATION_NEG: return t_times(t, -1, args[0]);
  case OP_DURATION_MUL: return t_mul(t, args[0], args[1]);
  case OP_DATETIME_ADD: return moved_on_clock(l, OP_DATE_ADD, args[0], args[1]);
  case OP_DATETIME_SUB: return moved_on_clock(l, OP_DATE_SUB, args[0], args[1]);
  case OP_DATETIME_MK: return made_of_fields(l, args);
  case OP_DATETIME_DATE: return k_from_days(l, in_units(l, args[0], NANOS_A_DAY).whole);
  case OP_DATETIME_TIME: return in_units(l, args[0], NANOS_A_DAY).rest;
  case OP_DATETIME_HOUR: return field_of(l, args[0], NANOS_AN_HOUR, NANOS_A_DAY);
  case OP_DATETIME_MINUTE: return field_of(l, args[0], NANOS_A_MINUTE, NANOS_AN_HOUR);
  case OP_DATETIME_SECOND: return field_of(l, args[0], NANOS_A_SECOND, NANOS_A_MINUTE);
  case OP_DATETIME_FLOOR: return rounded_down(l, args[0], args[1]);
  case OP_INSTANT_ADD: return added_in_zone(l, args[0], args[1], args[2]);
  case OP_TIME_VALID: return is_valid_time(t, args);
  case OP_TIME_OF:
  case OP_NUMBER_OF: return args[0];
  default: return in_zone(l, op, args[0], args[1]);
  }
}
