/* The paper's naive encoding: a date is (year, month, day), and days are added one at a time. */
#include "lower/encoding/rules.h"

enum { MOST_STEPS = 10000 };

static Rep from_fields(Encoder *e, Fields date) {
  (void)e;
  return (Rep){{date.year, date.month, date.day}};
}

static Fields fields(Encoder *e, Rep date) {
  (void)e;
  return (Fields){date.part[0], date.part[1], date.part[2]};
}

static Rep variable(Encoder *e, Term key, Range numbers) {
  return from_fields(e, fields_variable(e, key, numbers));
}

static Rep from_number(Encoder *e, Term number) {
  return from_fields(e, fields_from_days(e, t_plus(e->terms, number, -EPOCH_DAY)));
}

static Term number(Encoder *e, Rep date) {
  return t_plus(e->terms, fields_to_days(e, fields(e, date)), EPOCH_DAY);
}

static Rep add_months(Encoder *e, Rep date, Term months) {
  return from_fields(e, fields_add_months(e, fields(e, date), months));
}

/* While stepping, the year is a count of the years crossed since the start. That count has two or
 * three possible values, so the steps share the start's leap tests and need no division. */
static Term length_while_stepping(Encoder *e, Term start_year, Fields date) {
  Terms *t = e->terms;
  const Range crossed = date.year->range;
  Term leap = is_leap(e, t_plus(t, start_year, crossed.hi));
  for (int64_t years = crossed.hi - 1; years >= crossed.lo; years--) {
    Term is_leap_then = is_leap(e, t_plus(t, start_year, years));
    leap = t_ite(t, t_at_most(t, date.year, years), is_leap_then, leap);
  }
  return month_length_given(e, date.month, leap);
}

static Fields next_day(Encoder *e, Term start_year, Fields date, Range crossed) {
  Terms *t = e->terms;
  Term last = t_le(t, length_while_stepping(e, start_year, date), date.day);
  Term december = t_at_least(t, date.month, 12);
  Term year = t_add(t, date.year, t_pick(t, t_and(t, last, december), 1, 0));
  Term one = term_int(t, 1);
  Term month = t_ite(t, last, t_ite(t, december, one, t_plus(t, date.month, 1)), date.month);
  date.day = named(e, "day", t_ite(t, last, one, t_plus(t, date.day, 1)), (Range){1, 31});
  date.month = named(e, "month", month, (Range){1, 12});
  date.year = named(e, "years", year, crossed);
  return date;
}

static Fields previous_day(Encoder *e, Term start_year, Fields date, Range crossed) {
  Terms *t = e->terms;
  Term first = t_at_most(t, date.day, 1);
  Term january = t_at_most(t, date.month, 1);
  Term year = t_sub(t, date.year, t_pick(t, t_and(t, first, january), 1, 0));
  Term earlier = t_plus(t, date.month, -1);
  Term month = t_ite(t, first, t_ite(t, january, term_int(t, 12), earlier), date.month);
  date.year = named(e, "years", year, crossed);
  date.month = named(e, "month", month, (Range){1, 12});
  Term length = length_while_stepping(e, start_year, date);
  date.day = named(e, "day", t_ite(t, first, length, t_plus(t, date.day, -1)), (Range){1, 31});
  return date;
}

static Rep add_days(Encoder *e, Rep start, Term days) {
  Terms *t = e->terms;
  if (!range_contains((Range){-MOST_STEPS, MOST_STEPS}, days->range))
    fail(t->env, NOWHERE,
         "the naive encoding unrolls at most 10,000 days in one addition; use march or epoch");
  const int64_t count = small_value(days);
  Fields date = fields(e, start);
  Term start_year = date.year;
  date.year = term_int(t, 0);
  for (int64_t step = 1; step <= max64(count, -count); step++) {
    terms_keep_time(t);
    const Range crossed = {step / 366, (step + 364) / 365};
    date = count > 0 ? next_day(e, start_year, date, crossed)
                     : previous_day(e, start_year, date, range_negate(crossed));
  }
  date.year = named(e, "year", t_add(t, start_year, date.year), EVERYTHING);
  return from_fields(e, date);
}

static Term at_most(Encoder *e, Rep a, Rep b) { return fields_at_most(e, a.part, b.part); }

const Encoding NAIVE = {
    .name = "naive",
    .variable = variable,
    .from_fields = from_fields,
    .fields = fields,
    .from_number = from_number,
    .number = number,
    .add_months = add_months,
    .add_days = add_days,
    .at_most = at_most,
};
