#include "term/time_meaning.h"

#include "term/times.h"
#include "term/value.h"
#include "zone/clock.h"

/* An operator of SMT-LIB on two numerals, or one of the calendar on a date and a period. */
static Term compute(Calculator *c, Op op, Term a, Term b) {
  Terms *t = c->terms;
  Sort sort = op >= OP_LE && op <= OP_GT ? t->bool_sort : a->sort;
  Term term = term_apply(t, op, sort, NULL, ARGS(a, b));
  return calculate(c, term, term->args);
}

static Term with_constant(Calculator *c, Op op, Term a, int64_t k) {
  return compute(c, op, a, term_int(c->terms, k));
}

static Term date_of(Calculator *c, Term local) {
  return value_from_days(c->terms, with_constant(c, OP_DIV, local, NANOS_A_DAY));
}

static Term midnight_of(Calculator *c, Term date) {
  return with_constant(c, OP_MUL, value_to_days(c->terms, date), NANOS_A_DAY);
}

static Term moved_on_clock(Calculator *c, Op op, Term local, Term period) {
  Term midnight = midnight_of(c, compute(c, op, date_of(c, local), period));
  return compute(c, OP_ADD, midnight, with_constant(c, OP_MOD, local, NANOS_A_DAY));
}

/* Whole seconds at which every zone is as it is at that time. */
static int64_t like_seconds(Calculator *c, Term nanos) {
  Term seconds = with_constant(c, OP_DIV, nanos, NANOS_A_SECOND);
  if (is_small(seconds))
    return small_value(seconds);
  const int64_t place = small_value(with_constant(c, OP_MOD, seconds, RULE_CYCLE));
  return place + (seconds->range.lo < 0 ? -BEYOND_CHANGES : BEYOND_CHANGES);
}

static const Zone *zone_of(const Calculator *c, Term value) {
  return zone_at(&c->terms->zones, small_value(value->args[0]));
}

static Term offset_of(Calculator *c, Term instant, const Zone *zone) {
  return term_int(c->terms, NANOS_A_SECOND * offset_at(zone, like_seconds(c, instant)));
}

/* The offset before the change is the smaller one in a gap, and the larger in an overlap. */
static Term resolved(Calculator *c, Op op, Term local, const Zone *zone) {
  const LocalReading reading = read_local(zone, like_seconds(c, local));
  if (op == OP_DATETIME_OCCURRENCES)
    return term_int(c->terms, reading.occurrences);
  const bool takes_larger =
      op == OP_DATETIME_EARLIER || (op == OP_DATETIME_INSTANT && reading.occurrences);
  return with_constant(c, OP_SUB, local,
                       NANOS_A_SECOND * (takes_larger ? reading.larger : reading.smaller));
}

static Term start_of(Calculator *c, Term date, const Zone *zone) {
  Term midnight = midnight_of(c, date);
  const int64_t seconds = like_seconds(c, midnight);
  return with_constant(c, OP_ADD, midnight,
                       NANOS_A_SECOND * (first_instant_from(zone, seconds) - seconds));
}

static Term added_in_zone(Calculator *c, Term instant, Term period, const Zone *zone) {
  if (is_int(period->args[0], 0) && is_int(period->args[1], 0) && is_int(period->args[2], 0))
    return instant;
  Term local = compute(c, OP_ADD, instant, offset_of(c, instant, zone));
  return resolved(c, OP_DATETIME_INSTANT, moved_on_clock(c, OP_DATE_ADD, local, period), zone);
}

static Term made_of_fields(Calculator *c, const Term *args) {
  const int64_t seconds =
      3600 * small_value(args[1]) + 60 * small_value(args[2]) + small_value(args[3]);
  return with_constant(c, OP_ADD, midnight_of(c, args[0]), NANOS_A_SECOND * seconds);
}

static Term field_of(Calculator *c, Op op, Term local) {
  const int64_t nanos = small_value(with_constant(c, OP_MOD, local, NANOS_A_DAY));
  const int64_t seconds = nanos / NANOS_A_SECOND;
  return term_int(c->terms, op == OP_DATETIME_TIME     ? nanos
                            : op == OP_DATETIME_HOUR   ? seconds / 3600
                            : op == OP_DATETIME_MINUTE ? seconds / 60 % 60
                                                       : seconds % 60);
}

/* The number of the result, given those of the first and the last argument. */
static Term number_for(Calculator *c, Op op, const Term *args, Term a, Term b) {
  switch (op) {
  case OP_INSTANT_PLUS:
  case OP_DATETIME_PLUS:
  case OP_DURATION_ADD: return compute(c, OP_ADD, a, b);
  case OP_INSTANT_MINUS:
  case OP_DATETIME_MINUS:
  case OP_DURATION_SUB:
  case OP_INSTANT_DIFF:
  case OP_DATETIME_DIFF: return compute(c, OP_SUB, a, b);
  case OP_DURATION_NEG: return with_constant(c, OP_MUL, a, -1);
  case OP_DURATION_MUL: return compute(c, OP_MUL, a, b);
  case OP_DATETIME_ADD: return moved_on_clock(c, OP_DATE_ADD, a, args[1]);
  case OP_DATETIME_SUB: return moved_on_clock(c, OP_DATE_SUB, a, args[1]);
  case OP_DATETIME_MK: return made_of_fields(c, args);
  case OP_DATETIME_DATE: return with_constant(c, OP_DIV, a, NANOS_A_DAY);
  case OP_DATETIME_TIME:
  case OP_DATETIME_HOUR:
  case OP_DATETIME_MINUTE:
  case OP_DATETIME_SECOND: return field_of(c, op, a);
  case OP_DATETIME_FLOOR:
    require_floor_unit(c->terms, b, NOWHERE);
    return compute(c, OP_SUB, a, compute(c, OP_MOD, a, b));
  case OP_INSTANT_LOCAL: return compute(c, OP_ADD, a, offset_of(c, a, zone_of(c, args[1])));
  case OP_INSTANT_OFFSET: return offset_of(c, a, zone_of(c, args[1]));
  case OP_DATE_START: return start_of(c, args[0], zone_of(c, args[1]));
  case OP_INSTANT_ADD: return added_in_zone(c, a, args[1], zone_of(c, args[2]));
  case OP_TIME_OF:
  case OP_NUMBER_OF: return a;
  default: return resolved(c, op, a, zone_of(c, args[1]));
  }
}

Term time_calculate(Calculator *c, Term term, const Term *args) {
  Terms *t = c->terms;
  const Op op = term->op;
  if (op == OP_TIME_VALID)
    return term_bool(t, is_time_of_day(args));
  if (op == OP_DATETIME_MK && !is_time_of_day(args + 1))
    return t->undefined;
  Term a = number_of_value(t, args[0]);
  Term b = number_of_value(t, args[term->count - 1]);
  if (plain_order(op) != OP_COUNT)
    return compute(c, plain_order(op), a, b);
  Term number = unit_of(op)
                    ? with_constant(c, term->sort == t->int_sort ? OP_DIV : OP_MUL, a, unit_of(op))
                    : number_for(c, op, args, a, b);
  return numbered_value(t, term->sort, number);
}
