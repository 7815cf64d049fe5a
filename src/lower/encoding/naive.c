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

/* `years` holds the year of every step, which keeps the leap rule cheap under bounds. */
static Fields next_day(Encoder *e, Fields date, Range years) {
  Terms *t = e->terms;
  Term last = t_le(t, fields_month_length(e, date.year, date.month), date.day);
  Term december = t_at_least(t, date.month, 12);
  Term year = t_add(t, date.year, t_pick(t, t_and(t, last, december), 1, 0));
  Term one = term_int(t, 1);
  Term month = t_ite(t, last, t_ite(t, december, one, t_plus(t, date.month, 1)), date.month);
  date.day = named(e, "day", t_ite(t, last, one, t_plus(t, date.day, 1)), (Range){1, 31});
  date.month = named(e, "month", month, (Range){1, 12});
  date.year = named(e, "year", year, years);
  return date;
}

static Fields previous_day(Encoder *e, Fields date, Range years) {
  Terms *t = e->terms;
  Term first = t_at_most(t, date.day, 1);
  Term january = t_at_most(t, date.month, 1);
  Term year = t_sub(t, date.year, t_pick(t, t_and(t, first, january), 1, 0));
  Term earlier = t_plus(t, date.month, -1);
  Term month = t_ite(t, first, t_ite(t, january, term_int(t, 12), earlier), date.month);
  date.year = named(e, "year", year, years);
  date.month = named(e, "month", month, (Range){1, 12});
  Term length = fields_month_length(e, date.year, date.month);
  date.day = named(e, "day", t_ite(t, first, length, t_plus(t, date.day, -1)), (Range){1, 31});
  return date;
}

static Rep add_days(Encoder *e, Rep start, Term days) {
  if (!range_contains((Range){-MOST_STEPS, MOST_STEPS}, days->range))
    fail(e->terms->env, NOWHERE,
         "the naive encoding unrolls at most 10,000 days in one addition; use march or epoch");
  const int64_t count = small_value(days);
  const Range crossed = {floor_div(min64(count, 0), 365), (max64(count, 0) + 364) / 365};
  Fields date = fields(e, start);
  const Range years = range_add(date.year->range, crossed);
  for (int64_t step = 0; step < max64(count, -count); step++)
    date = count > 0 ? next_day(e, date, years) : previous_day(e, date, years);
  return from_fields(e, date);
}

static Term at_most(Encoder *e, Rep a, Rep b) { return lexicographic(e->terms, a.part, b.part, 3); }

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
