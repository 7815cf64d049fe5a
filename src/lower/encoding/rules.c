#include "lower/encoding/rules.h"

enum { MOST_LISTED_CENTURIES = 5 };

static Term is_common_century(Encoder *e, Term year) {
  Terms *t = e->terms;
  const Range centuries = range_divide(year->range, 100);
  const size_t base = t->operands.count;
  if (range_narrower_than(centuries, MOST_LISTED_CENTURIES)) {
    for (int64_t century = centuries.lo; century <= centuries.hi; century++)
      if (century % 4)
        push_operand(t, has_value(e, year, 100 * century));
  } else if (e->encoding->tuned) {
    for (int64_t century = 1; century < 4; century++)
      push_operand(t, has_residue(e, year, 400, 100 * century));
  } else {
    return t_and(t, has_residue(e, year, 100, 0), t_not(t, has_residue(e, year, 400, 0)));
  }
  return t_any_since(t, base);
}

Term is_leap(Encoder *e, Term year) {
  Term fourth = has_residue(e, year, 4, 0);
  return t_and(e->terms, fourth, t_not(e->terms, is_common_century(e, year)));
}

static int64_t century_start(int64_t century, Unit unit) {
  return unit == IN_YEARS    ? 100 * century
         : unit == IN_MONTHS ? 1200 * century
                             : first_day_of(1200 * century);
}

static int64_t skipped_before(int64_t century) { return century - floor_div(century, 4); }

Term skipped_leap_days(Encoder *e, Term time, Unit unit) {
  Terms *t = e->terms;
  Term scaled = unit == IN_DAYS ? t_plus(t, t_times(t, 4, time), 3) : time;
  const int64_t size = unit == IN_DAYS ? CYCLE_DAYS : century_start(1, unit);
  const Range centuries = range_divide(scaled->range, size);
  if (!range_narrower_than(centuries, MOST_LISTED_CENTURIES) || is_numeral(time)) {
    Term century = quotient(e, scaled, size);
    return t_sub(t, century, quotient(e, scaled, 4 * size));
  }
  Term skipped = term_int(t, skipped_before(centuries.hi));
  for (int64_t century = centuries.hi; century > centuries.lo; century--)
    if (century % 4)
      skipped = t_ite(t, t_at_least(t, time, century_start(century, unit)), skipped,
                      term_int(t, skipped_before(century - 1)));
  return skipped;
}

Term leap_days_before(Encoder *e, Term year) {
  Term fourths = quotient(e, year, 4);
  return t_sub(e->terms, fourths, skipped_leap_days(e, year, IN_YEARS));
}

static Term is_one_of(Encoder *e, Term month, const int64_t months[4]) {
  Terms *t = e->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < 4; i++)
    push_operand(t, has_value(e, month, months[i]));
  return t_any_since(t, base);
}

static Term length_of(Terms *t, Term is_february, Term is_leap_year, Term is_short) {
  Term other = t_pick(t, is_short, 30, 31);
  return t_ite(t, is_february, t_pick(t, is_leap_year, 29, 28), other);
}

Term has_thirty_days(Encoder *e, Term shifted_month) {
  return is_one_of(e, shifted_month, (const int64_t[]){1, 3, 6, 8});
}

Term shifted_month_length(Encoder *e, Term year, Term month) {
  Terms *t = e->terms;
  Term is_short = has_thirty_days(e, month);
  Term is_february = t_at_least(t, month, 11);
  return length_of(t, is_february, is_leap(e, t_plus(t, year, 1)), is_short);
}

Term months_since_epoch(Terms *t, Term year, Term month) {
  return t_plus(t, t_add(t, t_times(t, 12, year), month), -12 * EPOCH_YEAR - 3);
}

Term month_length_given(Encoder *e, Term month, Term is_leap_year) {
  Term is_short = is_one_of(e, month, (const int64_t[]){4, 6, 9, 11});
  return length_of(e->terms, has_value(e, month, 2), is_leap_year, is_short);
}

Term fields_month_length(Encoder *e, Term year, Term month) {
  return month_length_given(e, month, is_leap(e, year));
}

Shifted shifted_from_fields(Encoder *e, Fields date) {
  Terms *t = e->terms;
  Term early = t_at_most(t, date.month, 2);
  Term year = t_plus(t, t_sub(t, date.year, t_pick(t, early, 1, 0)), -EPOCH_YEAR);
  Term late_month = t_plus(t, date.month, -3);
  Term month = t_ite(t, early, t_plus(t, date.month, 9), late_month);
  year = named(e, "Y", year, EVERYTHING);
  return (Shifted){year, named(e, "m", month, (Range){0, 11}), date.day};
}

Fields shifted_to_fields(Terms *t, Shifted date) {
  Term early = t_at_least(t, date.month, 10);
  Term year = t_plus(t, t_add(t, date.year, t_pick(t, early, 1, 0)), EPOCH_YEAR);
  Term late_month = t_plus(t, date.month, 3);
  return (Fields){year, t_ite(t, early, t_plus(t, date.month, -9), late_month), date.day};
}

static Term days_before_month(Encoder *e, Term month) {
  return quotient(e, t_plus(e->terms, t_times(e->terms, 153, month), 2), 5);
}

Term shifted_to_days(Encoder *e, Shifted date) {
  Terms *t = e->terms;
  Term years = t_times(t, 365, date.year);
  Term leap_days = leap_days_before(e, date.year);
  Term months = days_before_month(e, date.month);
  return t_plus(t, t_sum(t, ARGS(years, leap_days, months, date.day)), -1);
}

/* With the skipped leap days put back, every four years have 1461 days. */
Shifted shifted_from_days(Encoder *e, Term days) {
  Terms *t = e->terms;
  Term regular = t_add(t, days, skipped_leap_days(e, days, IN_DAYS));
  Term quarters = t_plus(t, t_times(t, 4, regular), 3);
  Term year = named(e, "Y", quotient(e, quarters, 1461), EVERYTHING);
  Term day_of_year = named(e, "doy", quotient(e, residue(e, quarters, 1461), 4), (Range){0, 365});
  Term month =
      named(e, "m", quotient(e, t_plus(t, t_times(t, 5, day_of_year), 2), 153), (Range){0, 11});
  Term day = t_plus(t, t_sub(t, day_of_year, days_before_month(e, month)), 1);
  return (Shifted){year, month, named(e, "day", day, (Range){1, 31})};
}

Range years_of_numbers(Range numbers) {
  const int64_t epoch_month = 12 * EPOCH_YEAR + 2;
  return range_divide(range_add(months_of_numbers(numbers), (Range){epoch_month, epoch_month}), 12);
}

Fields fields_variable(Encoder *e, Term key, Range numbers) {
  Fields date;
  date.year = helper(e, "year", key, years_of_numbers(numbers));
  date.month = helper(e, "month", key, (Range){1, 12});
  date.day = helper(e, "day", key, (Range){1, 31});
  define_rep(e, (Rep){{date.year, date.month, date.day}},
             t_le(e->terms, date.day, fields_month_length(e, date.year, date.month)));
  return date;
}

Fields fields_add_months(Encoder *e, Fields date, Term months) {
  Terms *t = e->terms;
  Term total = t_plus(t, t_add(t, date.month, months), -1);
  Term year = named(e, "year", t_add(t, date.year, quotient(e, total, 12)), EVERYTHING);
  Term month = named(e, "month", t_plus(t, residue(e, total, 12), 1), (Range){1, 12});
  Term day = t_min(t, date.day, fields_month_length(e, year, month));
  return (Fields){year, month, named(e, "day", day, (Range){1, 31})};
}

Term fields_to_days(Encoder *e, Fields date) {
  return shifted_to_days(e, shifted_from_fields(e, date));
}

Fields fields_from_days(Encoder *e, Term days) {
  Fields date = shifted_to_fields(e->terms, shifted_from_days(e, days));
  date.month = named(e, "month", date.month, (Range){1, 12});
  return date;
}

Fields literal_fields(Terms *t, Term number) {
  Term days = t_plus(t, number, -EPOCH_DAY);
  Term cycle_days = term_int(t, CYCLE_DAYS);
  const int64_t day = small_value(t_mod(t, days, cycle_days));
  const int64_t month = month_of_day(day);
  Term cycles = t_div(t, days, cycle_days);
  Term year = t_plus(t, t_times(t, 400, cycles), EPOCH_YEAR + (month + 2) / 12);
  Term calendar_month = term_int(t, (month + 2) % 12 + 1);
  return (Fields){year, calendar_month, term_int(t, day - first_day_of(month) + 1)};
}

Term literal_number(Terms *t, Term months, int64_t day) {
  Term cycle_months = term_int(t, CYCLE_MONTHS);
  const int64_t start = first_day_of(small_value(t_mod(t, months, cycle_months)));
  return t_plus(t, t_times(t, CYCLE_DAYS, t_div(t, months, cycle_months)),
                EPOCH_DAY + start + day - 1);
}
