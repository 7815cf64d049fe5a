/* The default encoding. A date is (Y, m, d), with the year starting on 1 March so that the leap day
 * comes last. Solvers are slow at division and large coefficients, and fast at differences, small
 * ranges and Boolean choice; every shape here follows from that. */
#include "lower/encoding/named_rule.h"
#include "lower/encoding/rules.h"

enum { YEAR, MONTH, DAY };

/* Up to this many years, leap days are counted one by one, without quotients. */
enum { MOST_COUNTED_YEARS = 4 };

/* Days are added by cases while they can reach about this many months. */
enum { MOST_CASES = 100 };

static const Range MONTHS = {0, 11};
static const Range DAYS = {1, 31};

static Term month_length(Encoder *e, Rep date) {
  return shifted_month_length(e, date.part[YEAR], date.part[MONTH]);
}

static const RuleParameter DAY_OF_MONTH[] = {{"d", {1, 31}}, {"m", {0, 11}}, {"leap", ANY_VALUE}};
static const RuleParameter MONTH_OF_YEAR[] = {{"m", {0, 11}}, {"leap", ANY_VALUE}};

/* Bounds alone, where a comparison with the month's length would need a variable for it. */
static Term fits_month(Encoder *e, const NamedRule *rule, const Term *args) {
  Terms *t = e->terms;
  (void)rule;
  Term day = args[0];
  Term month = args[1];
  Term is_leap_day = t_and(t, t_at_most(t, day, 29), args[2]);
  Term fits_february = t_any(t, ARGS(t_at_most(t, month, 10), t_at_most(t, day, 28), is_leap_day));
  Term is_long = t_not(t, has_thirty_days(e, month));
  return t_and(t, fits_february, t_or(t, t_at_most(t, day, 30), is_long));
}

static const NamedRule FITS = {"t!fits", "month m has a day d; March is 0", fits_month,
                               RULE_PARAMETERS_OF(DAY_OF_MONTH)};

static Term day_fits(Encoder *e, Term day, Rep date) {
  if (day->range.hi <= 28)
    return e->terms->truth;
  return apply_rule(e, &FITS, ARGS(day, date.part[MONTH], has_leap_day(e, date.part[YEAR])));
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

static Term month_start(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  int64_t starts[12];
  for (int64_t month = 0; month < 12; month++)
    starts[month] = common_days_before(month);
  return t_lookup(e->terms, args[0], starts, 12);
}

static Term number(Encoder *e, Rep date) {
  static const NamedRule rule = {"t!start", "the days from 1 March to the start of month m",
                                 month_start, RULE_PARAMETERS_OF(MONTH_OF_YEAR)};
  Terms *t = e->terms;
  Term months = named(e, "start", apply_rule(e, &rule, ARGS(date.part[MONTH])), EVERYTHING);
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

static Term lowered_day(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  Term fits = apply_rule(e, &FITS, args, 3);
  return t_ite(e->terms, fits, args[0], shifted_length_given(e, args[1], args[2]));
}

static Rep add_months(Encoder *e, Rep date, Term j) {
  static const NamedRule rule = {"t!clamp", "day d, or the last of month m if that is earlier",
                                 lowered_day, RULE_PARAMETERS_OF(DAY_OF_MONTH)};
  Term day = date.part[DAY];
  Rep sum = target_month(e, date, j);
  if (day->range.hi <= 28)
    return sum;
  Term lowered = apply_rule(e, &rule, ARGS(day, sum.part[MONTH], has_leap_day(e, sum.part[YEAR])));
  if (lowered == day)
    return sum;
  sum.part[DAY] = named(e, "d", lowered, DAYS);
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
    count = t_add(t, count, t_pick(t, is_leap_after(e, year, i + 1), years > 0 ? 1 : -1, 0));
  return count;
}

/* Without the leap days of whole years. */
static Term common_span(Encoder *e, const NamedRule *rule, const Term *args) {
  Terms *t = e->terms;
  const int64_t j = rule->variant->lo;
  const int64_t months = j % 12;
  int64_t common[12];
  for (int64_t month = 0; month < 12; month++)
    common[month] = common_days_before(month + j) - common_days_before(month);
  Term crosses =
      months >= 0 ? t_at_least(t, args[0], 12 - months) : t_at_most(t, args[0], -months - 1);
  Term last = t_pick(t, t_and(t, crosses, args[1]), months >= 0 ? 1 : -1, 0);
  return t_add(t, t_lookup(t, args[0], common, 12), last);
}

/* Days from the start of the date's month to the start of the month j later. */
static Term span(Encoder *e, Rep date, int64_t j) {
  Terms *t = e->terms;
  if (j == 1)
    return named(e, "span", month_length(e, date), EVERYTHING);
  const NamedRule rule = {
      "t!span", "the days in that many months from month m, less the leap days of whole years",
      common_span, RULE_PARAMETERS_OF(MONTH_OF_YEAR), .variant = &(Range){j, j}};
  /* The nearer whole number of years, so that a short step back counts no year at all. */
  const int64_t years = j / 12;
  const int64_t months = j % 12;
  Term leap = months ? is_leap_after(e, date.part[YEAR], years + (months > 0)) : t->falsity;
  Term common = apply_rule(e, &rule, ARGS(date.part[MONTH], leap));
  Term days = t_add(t, common, leap_days_in(e, date.part[YEAR], years));
  return named(e, "span", days, days_in_months(j));
}

/* The arguments are a sum; the year and month of its start; its day, counted from the start of that
 * month; and the span to each month that it may be in. */
enum { START = 3, COUNTED_DAY = 5, SPANS };

static Term lands_in_some_month(Encoder *e, const NamedRule *rule, const Term *args) {
  Terms *t = e->terms;
  const Range offsets = *rule->variant;
  const size_t base = t->operands.count;
  for (int64_t j = offsets.lo; j <= offsets.hi; j++) {
    const Rep target = shift(t, (Rep){{args[START + YEAR], args[START + MONTH]}}, j);
    Term in_year = equal(e, args[YEAR], target.part[YEAR]);
    Term in_month = equal(e, args[MONTH], target.part[MONTH]);
    Term on_day = equal(e, t_add(t, args[DAY], args[SPANS + j - offsets.lo]), args[COUNTED_DAY]);
    push_operand(t, t_all(t, ARGS(in_year, in_month, on_day)));
  }
  return t_any_since(t, base);
}

static Term lands(Encoder *e, Rep sum, Rep date, Term k, Range offsets) {
  static const RuleParameter parameters[] = {
      {"Y2", ANY_VALUE}, {"m2", {0, 11}},   {"d2", {1, 31}},   {"Y", ANY_VALUE},
      {"m", {0, 11}},    {"d", ANY_VALUE},  {"s1", ANY_VALUE}, {"s2", ANY_VALUE},
      {"s3", ANY_VALUE}, {"s4", ANY_VALUE}, {"s5", ANY_VALUE}, {"s6", ANY_VALUE}};
  const NamedRule rule = {
      "t!lands", "Y2 m2 d2 is day d counted from Y m; each month in that range starts s days on",
      lands_in_some_month, RULE_PARAMETERS_OF(parameters), .variant = &offsets};
  Term args[SPANS + MOST_CASES + 2] = {sum.part[YEAR],   sum.part[MONTH],
                                       sum.part[DAY],    date.part[YEAR],
                                       date.part[MONTH], t_add(e->terms, date.part[DAY], k)};
  size_t count = SPANS;
  for (int64_t j = offsets.lo; j <= offsets.hi; j++)
    args[count++] = span(e, date, j);
  return apply_rule(e, &rule, args, count);
}

/* The result is one of the few months that k days can reach, however large k is. */
static Rep add_days(Encoder *e, Rep date, Term k) {
  Terms *t = e->terms;
  const Range reach = range_add(k->range, (Range){-30, 30});
  Range offsets = months_of_numbers(range_add(reach, (Range){EPOCH_DAY, EPOCH_DAY}));
  if (!range_narrower_than(offsets, MOST_CASES))
    return from_number(e, t_add(t, number(e, date), k));
  offsets = range_add(offsets, (Range){-1, 1});
  while (days_in_months(offsets.lo).hi < reach.lo || (offsets.lo < 0 && k->range.lo >= 0))
    offsets.lo++;
  while (days_in_months(offsets.hi).lo > reach.hi || (offsets.hi > 0 && k->range.hi <= 0))
    offsets.hi--;
  const Range years = years_of_offsets(offsets);
  const Rep sum = any_date(e, rep_key(t, date, k), range_add(date.part[YEAR]->range, years));
  define_offset(e, sum.part[YEAR], date.part[YEAR], years);
  Term cases = lands(e, sum, date, k, offsets);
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

static Term at_most(Encoder *e, Rep a, Rep b) { return fields_at_most(e, a.part, b.part); }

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
