#include "lower/encoding/rules.h"

#include "lower/encoding/named_rule.h"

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

static Term leap_test(Encoder *e, Term year) {
  Term fourth = has_residue(e, year, 4, 0);
  return t_and(e->terms, fourth, t_not(e->terms, is_common_century(e, year)));
}

static Term leap_by_division(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  return leap_test(e, args[0]);
}

static Term leap_by_remainders(Encoder *e, const NamedRule *rule, const Term *args) {
  enum { MOD_4, MOD_400, LATER, MULTIPLE };
  Terms *t = e->terms;
  Term by_four = t_sub(t, t_add(t, args[MOD_4], args[LATER]), args[MULTIPLE]);
  Term by_cycle = t_add(t, args[MOD_400], args[LATER]);
  Term fourth = t->falsity;
  for (int64_t i = 0; i < (rule->variant ? rule->variant->lo : 1); i++)
    fourth = t_or(t, fourth, has_value(e, by_four, 4 * i));
  const size_t base = t->operands.count;
  for (int64_t century = 1; century < 4; century++)
    push_operand(t, has_value(e, by_cycle, 100 * century));
  return t_and(t, fourth, t_not(t, t_any_since(t, base)));
}

/* The atoms of leap_test, with their constants as arguments. NULL unless both remainders are those
 * of one year, and the sum can reach no common century outside its own cycle. */
static Term leap_call_on_remainders(Encoder *e, Term year, int64_t years) {
  static const RuleParameter parameters[] = {
      {"mod4", ANY_VALUE}, {"mod400", ANY_VALUE}, {"n", ANY_VALUE}, {"k", ANY_VALUE}};
  Terms *t = e->terms;
  const Congruence fourth = congruence(e, year, 4, -years);
  const Congruence century = congruence(e, year, 400, 100 - years);
  const int64_t shift = 100 - century.first;
  Term later = century.distance ? t_plus(t, century.distance, shift) : term_int(t, shift);
  if (fourth.distance != century.distance || is_numeral(fourth.remainder) ||
      !range_contains((Range){-99, 499}, range_add(century.remainder->range, later->range)))
    return NULL;
  const NamedRule rule = {
      "t!leap", "a leap year comes n years after one with these remainders; 4 divides k",
      leap_by_remainders, RULE_PARAMETERS_OF(parameters),
      .variant = fourth.count != 1 ? &(Range){fourth.count, fourth.count} : NULL};
  return apply_rule(
      e, &rule,
      ARGS(fourth.remainder, century.remainder, later, term_int(t, fourth.first + shift)));
}

/* NULL where a call would give solvers more to do: a narrow range needs no rule for centuries, and
 * years a constant apart share their divisions. */
static Term leap_call(Encoder *e, Term year, int64_t years) {
  static const RuleParameter parameters[] = {{"year", ANY_VALUE}};
  static const NamedRule rule = {"t!is_leap", "a leap year", leap_by_division,
                                 RULE_PARAMETERS_OF(parameters)};
  const Range centuries = range_divide(range_add(year->range, (Range){years, years}), 100);
  if (range_narrower_than(centuries, MOST_LISTED_CENTURIES))
    return NULL;
  if (e->encoding->tuned)
    return leap_call_on_remainders(e, year, years);
  int64_t offset = 0;
  t_split_offset(e->terms, year, &offset);
  return offset || years ? NULL : apply_rule(e, &rule, &year, 1);
}

Term is_leap_after(Encoder *e, Term year, int64_t years) {
  Term call = e->is_for_dump ? leap_call(e, year, years) : NULL;
  return call ? call : leap_test(e, t_plus(e->terms, year, years));
}

Term is_leap(Encoder *e, Term year) { return is_leap_after(e, year, 0); }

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

static Term thirty_days(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  return is_one_of(e, args[0], (const int64_t[]){1, 3, 6, 8});
}

static const RuleParameter SHIFTED_MONTH[] = {{"m", {0, 11}}, {"leap", ANY_VALUE}};

Term has_thirty_days(Encoder *e, Term shifted_month) {
  static const NamedRule rule = {"t!has_30_days", "April, June, September or November; March is 0",
                                 thirty_days, RULE_PARAMETERS_OF(SHIFTED_MONTH)};
  return apply_rule(e, &rule, &shifted_month, 1);
}

static Term shifted_length(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  Term is_short = has_thirty_days(e, args[0]);
  return length_of(e->terms, t_at_least(e->terms, args[0], 11), args[1], is_short);
}

Term shifted_length_given(Encoder *e, Term month, Term ends_in_leap_day) {
  static const NamedRule rule = {"t!length", "the days in month m; March is 0", shifted_length,
                                 RULE_PARAMETERS_OF(SHIFTED_MONTH)};
  return apply_rule(e, &rule, ARGS(month, ends_in_leap_day));
}

Term has_leap_day(Encoder *e, Term shifted_year) { return is_leap_after(e, shifted_year, 1); }

Term shifted_month_length(Encoder *e, Term year, Term month) {
  return shifted_length_given(e, month, has_leap_day(e, year));
}

Term months_since_epoch(Terms *t, Term year, Term month) {
  return t_plus(t, t_add(t, t_times(t, 12, year), month), -12 * EPOCH_YEAR - 3);
}

static Term calendar_length(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  Term is_short = is_one_of(e, args[0], (const int64_t[]){4, 6, 9, 11});
  return length_of(e->terms, has_value(e, args[0], 2), args[1], is_short);
}

Term month_length_given(Encoder *e, Term month, Term is_leap_year) {
  static const RuleParameter parameters[] = {{"month", {1, 12}}, {"leap", ANY_VALUE}};
  static const NamedRule rule = {"t!days_in_month", "the days in the month; January is 1",
                                 calendar_length, RULE_PARAMETERS_OF(parameters)};
  return apply_rule(e, &rule, ARGS(month, is_leap_year));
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

static Term in_order(Encoder *e, const NamedRule *rule, const Term *args) {
  (void)rule;
  return lexicographic(e->terms, args, args + 3, 3);
}

/* Whether t_le can simplify neither order of the two. */
static bool is_open_comparison(Terms *t, Term a, Term b) {
  int64_t offset = 0;
  return !is_numeral(a) && !is_numeral(b) && a->range.lo < b->range.hi &&
         b->range.lo < a->range.hi &&
         t_split_offset(t, a, &offset) != t_split_offset(t, b, &offset);
}

Term fields_at_most(Encoder *e, const Term a[3], const Term b[3]) {
  static const RuleParameter parameters[] = {{"y1", ANY_VALUE}, {"m1", ANY_VALUE},
                                             {"d1", ANY_VALUE}, {"y2", ANY_VALUE},
                                             {"m2", ANY_VALUE}, {"d2", ANY_VALUE}};
  static const NamedRule rule = {"t!le", "the first date is not after the second", in_order,
                                 RULE_PARAMETERS_OF(parameters)};
  for (size_t i = 0; i < 3; i++)
    if (!e->is_for_dump || !is_open_comparison(e->terms, a[i], b[i]))
      return lexicographic(e->terms, a, b, 3);
  return apply_rule(e, &rule, ARGS(a[0], a[1], a[2], b[0], b[1], b[2]));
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
