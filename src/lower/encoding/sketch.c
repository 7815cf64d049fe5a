#include "lower/encoding/sketch.h"

#include "lower/encoding/rules.h"

static void add_tie(Encoder *e, Term constant, Term number, Term months, TieKind kind, Term value) {
  Term tie = term_tuple(e->terms, ARGS(constant, number, months, term_int(e->terms, kind), value));
  if (map_get(&e->definitions, tie, 0))
    return;
  map_put(&e->definitions, tie, 0, tie);
  PUSH(e->definitions.pool, &e->ties, tie);
}

/* Each tie is in play with the constant, or else with its own field. */
static void tie_fields(Encoder *e, Term number, Fields date, Term constant) {
  const Term values[] = {[TIE_YEAR] = date.year, [TIE_MONTH] = date.month, [TIE_DAY] = date.day};
  for (TieKind kind = TIE_YEAR; kind <= TIE_DAY; kind++)
    add_tie(e, constant ? constant : values[kind], number, term_int(e->terms, 0), kind,
            values[kind]);
}

static Term drift(Terms *t, Term days, Term months) {
  Term scaled = t_times(t, CYCLE_MONTHS, days);
  return t_sub(t, scaled, t_times(t, CYCLE_DAYS, months));
}

static Term loose_link(Terms *t, Term number, Fields date) {
  Term month_start = t_plus(t, t_sub(t, number, date.day), 1 - EPOCH_DAY);
  return t_within(t, drift(t, month_start, months_since_epoch(t, date.year, date.month)),
                  MONTH_START_DRIFT);
}

static Rep variable(Encoder *e, Term key, Range numbers) {
  return (Rep){{helper(e, "days", key, numbers)}};
}

static Rep from_fields(Encoder *e, Fields date) {
  Terms *t = e->terms;
  Term months = months_since_epoch(t, date.year, date.month);
  if (is_numeral(months) && is_numeral(date.day))
    return (Rep){{literal_number(t, months, small_value(date.day))}};
  Term number =
      helper(e, "days", term_tuple(t, ARGS(months, date.day)), numbers_of_months(months->range));
  define(e, number, loose_link(t, number, date));
  tie_fields(e, number, date, number);
  return (Rep){{number}};
}

static Fields fields(Encoder *e, Rep rep) {
  Terms *t = e->terms;
  Term number = rep.part[0];
  if (is_numeral(number))
    return literal_fields(t, number);
  Fields date;
  date.year = helper(e, "year", number, years_of_numbers(number->range));
  date.month = helper(e, "month", number, (Range){1, 12});
  date.day = helper(e, "day", number, (Range){1, 31});
  /* Large coefficients are slow, so only a year, which may be anywhere, gets the link. */
  define(e, date.year, loose_link(t, number, date));
  /* Says nothing, but brings the number to the solver along with its fields. */
  define_rep(e, (Rep){{date.month, date.day}},
             term_apply(t, OP_LE, t->bool_sort, NULL, ARGS(number, number)));
  tie_fields(e, number, date, NULL);
  return date;
}

static Rep from_number(Encoder *e, Term number) {
  (void)e;
  return (Rep){{number}};
}

static Term number(Encoder *e, Rep date) {
  (void)e;
  return date.part[0];
}

static Rep add_months(Encoder *e, Rep date, Term months) {
  Terms *t = e->terms;
  Term start = date.part[0];
  const Range days = days_in_month_range(months->range);
  Term sum = helper(e, "days", term_tuple(t, ARGS(start, months, t->truth)),
                    range_add(start->range, days));
  Term moved = t_sub(t, sum, start);
  /* The date moves as far as one month's start is from another's. */
  const Range slack = range_add(MONTH_START_DRIFT, range_negate(MONTH_START_DRIFT));
  define(e, sum,
         is_small(months) ? t_within(t, moved, days) : t_within(t, drift(t, moved, months), slack));
  add_tie(e, sum, start, months, TIE_SUM, sum);
  return (Rep){{sum}};
}

static Rep add_days(Encoder *e, Rep date, Term days) {
  return (Rep){{t_add(e->terms, date.part[0], days)}};
}

static Term at_most(Encoder *e, Rep a, Rep b) { return t_le(e->terms, a.part[0], b.part[0]); }

static Range days_of_month(int64_t month) {
  return (Range){EPOCH_DAY + first_day_of(month), EPOCH_DAY + first_day_of(month + 1) - 1};
}

static void push_case(Terms *t, Term number, Range days, Term fact) {
  Term early = t_at_most(t, number, days.lo - 1);
  Term late = t_at_least(t, number, days.hi + 1);
  push_operand(t, t_any(t, ARGS(early, late, fact)));
}

static void push_sum_in_month(Terms *t, Term tie, int64_t month, int64_t months) {
  Term start = tie->args[TIE_NUMBER];
  Term sum = tie->args[TIE_VALUE];
  const Range from = days_of_month(month);
  const Range to = days_of_month(month + months);
  const int64_t last_kept = min64(from.hi, from.lo + to.hi - to.lo);
  push_case(t, start, (Range){from.lo, last_kept}, t_is(t, t_sub(t, sum, start), to.lo - from.lo));
  if (last_kept < from.hi)
    push_case(t, start, (Range){last_kept + 1, from.hi}, t_is(t, sum, to.hi));
}

static void push_field_in_month(Terms *t, Term tie, int64_t month) {
  Term days = tie->args[TIE_NUMBER];
  Term value = tie->args[TIE_VALUE];
  const Range range = days_of_month(month);
  if (tie_kind(tie) == TIE_DAY)
    push_case(t, days, range, t_is(t, t_sub(t, days, value), range.lo - 1));
  else if (tie_kind(tie) == TIE_MONTH)
    push_case(t, days, range, t_is(t, value, floor_mod(month + 2, 12) + 1));
  else
    push_case(t, days, range, t_is(t, value, EPOCH_YEAR + floor_div(month + 2, 12)));
}

Sharpening sharpen(Terms *t, Term tie, Term number_value, Term months, int64_t radius) {
  if (!range_contains(MODERATE, number_value->range) || !range_contains(MODERATE, months->range))
    return (Sharpening){0};
  const int64_t middle = month_of_day(small_value(number_value) - EPOCH_DAY);
  const size_t base = t->operands.count;
  for (int64_t month = middle - radius; month <= middle + radius; month++)
    if (tie_kind(tie) != TIE_SUM)
      push_field_in_month(t, tie, month);
    else
      push_sum_in_month(t, tie, month, small_value(months));
  Term cases = t_all_since(t, base);
  Term same_months = t_eq(t, tie->args[TIE_MONTHS], months);
  const Range near = {days_of_month(middle - radius).lo, days_of_month(middle + radius).hi};
  Term stay = t_and(t, same_months, t_within(t, tie->args[TIE_NUMBER], near));
  return (Sharpening){t_implies(t, same_months, cases), stay};
}

const Encoding SKETCH = {
    .name = "sketch",
    .tuned = true,
    .variable = variable,
    .from_fields = from_fields,
    .fields = fields,
    .from_number = from_number,
    .number = number,
    .add_months = add_months,
    .add_days = add_days,
    .at_most = at_most,
};
