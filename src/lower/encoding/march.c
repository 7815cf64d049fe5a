/* The default encoding. A date is (Y, m, d), with the year starting on 1 March so that the leap day
 * comes last. Solvers are slow at division and large coefficients, and fast at differences, small
 * ranges and Boolean choice; every shape here follows from that. */
#include "lower/encoding/rules.h"

enum { YEAR, MONTH, DAY };

/* Up to this many years, leap days are counted one by one, without quotients. */
enum { MOST_COUNTED_YEARS = 4 };

static const Range MONTHS = {0, 11};
static const Range DAYS = {1, 31};

static Term month_length(Encoder *e, Rep date) {
  return shifted_month_length(e, date.part[YEAR], date.part[MONTH]);
}

/* Bounds alone, where a comparison with the month's length would need a variable for it. */
static Term day_fits(Encoder *e, Term day, Rep date) {
  Terms *t = e->terms;
  Term early = t_at_most(t, day, 28);
  if (early == t->truth)
    return early;
  Term month = date.part[MONTH];
  Term is_leap_day = t_at_most(t, day, 29);
  is_leap_day = t_and(t, is_leap_day, is_leap(e, t_plus(t, date.part[YEAR], 1)));
  Term fits_february = t_any(t, ARGS(t_at_most(t, month, 10), early, is_leap_day));
  Term is_long = t_not(t, has_thirty_days(e, month));
  return t_and(t, fits_february, t_or(t, t_at_most(t, day, 30), is_long));
}

static Rep any_date(Encoder *e, Term key, Range years) {
  Rep date = {0};
  date.part[YEAR] = helper(e, "Y", key, years);
  date.part[MONTH] = helper(e, "m", key, MONTHS);
  date.part[DAY] = helper(e, "d", key, DAYS);
  return date;
}

static Rep variable(Encoder *e, Term key, Range numbers) {
  const Rep date = any_date(e, key, range_divide(months_of_numbers(numbers), 12));
  define_rep(e, date, day_fits(e, date.part[DAY], date));
  return date;
}

static Rep from_fields(Encoder *e, Fields fields) {
  const Shifted date = shifted_from_fields(e, fields);
  return (Rep){{date.year, date.month, named(e, "d", date.day, DAYS)}};
}

static Fields fields(Encoder *e, Rep date) {
  return shifted_to_fields(e->terms, (Shifted){date.part[YEAR], date.part[MONTH], date.part[DAY]});
}

static Term number(Encoder *e, Rep date) {
  Terms *t = e->terms;
  int64_t starts[12];
  for (int64_t month = 0; month < 12; month++)
    starts[month] = common_days_before(month);
  Term months = named(e, "start", t_lookup(t, date.part[MONTH], starts, 12), EVERYTHING);
  Term years = t_times(t, 365, date.part[YEAR]);
  Term leap_days = leap_days_before(e, date.part[YEAR]);
  return t_plus(t, t_sum(t, ARGS(years, leap_days, months, date.part[DAY])), EPOCH_DAY - 1);
}

static Rep from_number(Encoder *e, Term days) {
  if (is_numeral(days))
    return from_fields(e, literal_fields(e->terms, days));
  const Rep date = variable(e, term_tuple(e->terms, ARGS(days)), days->range);
  define_rep(e, date, equal(e, number(e, date), days));
  return date;
}

/* The year and month j months on: a constant shift with one carry. */
static Rep shift(Terms *t, Rep date, int64_t j) {
  const int64_t years = floor_div(j, 12);
  const int64_t months = floor_mod(j, 12);
  Term carry = t_at_least(t, date.part[MONTH], 12 - months);
  date.part[YEAR] = t_add(t, date.part[YEAR], t_pick(t, carry, years + 1, years));
  date.part[MONTH] = t_add(t, date.part[MONTH], t_pick(t, carry, months - 12, months));
  return date;
}

static Range years_of_offsets(Range months) { return range_divide(range_add(months, MONTHS), 12); }

/* The years that a count of months is, if its coefficients show that it is whole years. */
static Term as_years(Terms *t, Term months) {
  Term years = term_int(t, 0);
  for (size_t i = 0; i < (months->op == OP_ADD ? months->count : 1); i++) {
    Term summand = months->op == OP_ADD ? months->args[i] : months;
    int64_t coefficient = small_value(summand);
    Term unit = is_small(summand) ? term_int(t, 1) : split_coefficient(summand, &coefficient);
    if (coefficient % 12)
      return NULL;
    years = t_add(t, years, t_times(t, coefficient / 12, unit));
  }
  return years;
}

static Rep target_month(Encoder *e, Rep date, Term j) {
  Terms *t = e->terms;
  Term year = date.part[YEAR];

  Rep target = date;
  if (is_small(j)) {
    target = shift(t, date, small_value(j));
    target.part[YEAR] = named(e, "Y", target.part[YEAR], EVERYTHING);
    target.part[MONTH] = named(e, "m", target.part[MONTH], MONTHS);
  } else if (as_years(t, j)) {
    target.part[YEAR] = named(e, "Y", t_add(t, year, as_years(t, j)), EVERYTHING);
  } else {
    Term total = named(e, "months", t_add(t, date.part[MONTH], j), EVERYTHING);
    target.part[YEAR] = named(e, "Y", t_add(t, year, quotient(e, total, 12)), EVERYTHING);
    target.part[MONTH] = named(e, "m", residue(e, total, 12), MONTHS);
  }
  if (is_small(j))
    define_offset(e, target.part[YEAR], year, years_of_offsets(j->range));
  return target;
}

static Rep add_months(Encoder *e, Rep date, Term j) {
  Terms *t = e->terms;
  Term day = date.part[DAY];
  Rep sum = target_month(e, date, j);
  Term fits = day_fits(e, day, sum);
  if (fits == t->truth)
    return sum;
  sum.part[DAY] = named(e, "d", t_ite(t, fits, day, month_length(e, sum)), DAYS);
  define_distance(e, sum.part[DAY], day, (Range){-3, 0});
  return sum;
}

static Term leap_days_in(Encoder *e, Term year, int64_t years) {
  Terms *t = e->terms;
  if (years < -MOST_COUNTED_YEARS || years > MOST_COUNTED_YEARS) {
    Term until = leap_days_before(e, t_plus(t, year, years));
    return t_sub(t, until, leap_days_before(e, year));
  }
  Term count = term_int(t, 0);
  for (int64_t i = min64(years, 0); i < max64(years, 0); i++)
    count = t_add(t, count, t_pick(t, is_leap(e, t_plus(t, year, i + 1)), years > 0 ? 1 : -1, 0));
  return count;
}

/* Days from the start of the date's month to the start of the month j later. */
static Term span(Encoder *e, Rep date, int64_t j) {
  Terms *t = e->terms;
  if (j == 1)
    return named(e, "span", month_length(e, date), EVERYTHING);
  int64_t common[12];
  for (int64_t month = 0; month < 12; month++)
    common[month] = common_days_before(month + j) - common_days_before(month);
  /* The nearer whole number of years, so that a short step back counts no year at all. */
  const int64_t years = j / 12;
  const int64_t months = j % 12;
  Term crosses = months >= 0 ? t_at_least(t, date.part[MONTH], 12 - months)
                             : t_at_most(t, date.part[MONTH], -months - 1);
  Term leap = is_leap(e, t_plus(t, date.part[YEAR], years + (months >= 0)));
  Term last = t_pick(t, t_and(t, crosses, leap), months >= 0 ? 1 : -1, 0);
  Term whole_years = leap_days_in(e, date.part[YEAR], years);
  Term days = t_sum(t, ARGS(t_lookup(t, date.part[MONTH], common, 12), whole_years, last));
  return named(e, "span", days, days_in_months(j));
}

/* The result is one of the few months that k days can reach, however large k is. */
static Rep add_days(Encoder *e, Rep date, Term k) {
  Terms *t = e->terms;
  const Range reach = range_add(k->range, (Range){-30, 30});
  Range offsets = months_of_numbers(range_add(reach, (Range){EPOCH_DAY, EPOCH_DAY}));
  if (!range_narrower_than(offsets, 100))
    return from_number(e, t_add(t, number(e, date), k));
  offsets = range_add(offsets, (Range){-1, 1});
  while (days_in_months(offsets.lo).hi < reach.lo || (offsets.lo < 0 && k->range.lo >= 0))
    offsets.lo++;
  while (days_in_months(offsets.hi).lo > reach.hi || (offsets.hi > 0 && k->range.hi <= 0))
    offsets.hi--;
  const Range years = years_of_offsets(offsets);
  const Rep sum = any_date(e, rep_key(t, date, k), range_add(date.part[YEAR]->range, years));
  define_offset(e, sum.part[YEAR], date.part[YEAR], years);
  Term day = t_add(t, date.part[DAY], k);
  const size_t base = t->operands.count;
  for (int64_t j = offsets.lo; j <= offsets.hi; j++) {
    const Rep target = shift(t, date, j);
    Term in_year = equal(e, sum.part[YEAR], target.part[YEAR]);
    Term in_month = equal(e, sum.part[MONTH], target.part[MONTH]);
    Term on_day = equal(e, t_add(t, sum.part[DAY], span(e, date, j)), day);
    push_operand(t, t_all(t, ARGS(in_year, in_month, on_day)));
  }
  Term cases = t_any_since(t, base);
  define_rep(e, sum, t_and(t, day_fits(e, sum.part[DAY], sum), cases));
  return sum;
}

/* That `count` units, of at least and at most that many days, moved a date so far. Solvers cannot
 * find this by themselves. The units may fall short by `slack` days in all. */
static Term has_pace(Terms *t, Term moved, Term count, Range unit, int64_t slack) {
  Term slow = t_times(t, unit.lo, count);
  Term fast = t_times(t, unit.hi, count);
  Term onward = t_le(t, t_plus(t, slow, -slack), moved);
  onward = t_and(t, onward, t_le(t, moved, fast));
  Term back = t_le(t, fast, moved);
  back = t_and(t, back, t_le(t, moved, t_plus(t, slow, slack)));
  return t_ite(t, t_at_least(t, count, 0), onward, back);
}

static Term days_moved(Encoder *e, Rep date, Term j) {
  Terms *t = e->terms;
  const Rep sum = add_months(e, date, j);
  const Range range = days_in_month_range(j->range);
  if (is_small(j)) {
    Term lowered = t_sub(t, sum.part[DAY], date.part[DAY]);
    return named(e, "moved", t_add(t, span(e, date, small_value(j)), lowered), range);
  }
  Term until = number(e, sum);
  Term moved = named(e, "moved", t_sub(t, until, number(e, date)), range);
  define(e, moved, has_pace(t, moved, j, (Range){28, 31}, 0));
  define(e, moved, has_pace(t, moved, j, (Range){30, 31}, 2));
  if (as_years(t, j))
    define(e, moved, has_pace(t, moved, as_years(t, j), (Range){365, 366}, 0));
  return moved;
}

static Term at_most(Encoder *e, Rep a, Rep b) { return lexicographic(e->terms, a.part, b.part, 3); }

const Encoding MARCH = {
    .name = "march",
    .tuned = true,
    .variable = variable,
    .from_fields = from_fields,
    .fields = fields,
    .from_number = from_number,
    .number = number,
    .add_months = add_months,
    .add_days = add_days,
    .at_most = at_most,
    .month_length = month_length,
    .days_moved = days_moved,
};
