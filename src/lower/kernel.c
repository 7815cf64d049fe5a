#include "lower/kernel.h"

#include "lower/encoding/rules.h"

static Term date_node(Terms *t, Op op, Range numbers, const Term *args, size_t count) {
  return term_make(t, (Shape){op, t->date_sort, NULL, numbers}, args, count);
}

static Term int_node(Terms *t, Op op, Range range, Term arg) {
  if (range.lo == range.hi)
    return term_int(t, range.lo);
  return term_make(t, (Shape){op, t->int_sort, NULL, range}, ARGS(arg));
}

/* The key keeps the constant out of sight of later passes. */
Term k_free(Lowering *l, Term constant, Range numbers) {
  Terms *t = l->terms;
  Term key = term_apply(t, OP_HELPER, t->date_sort, "date", ARGS(constant));
  return numbers.lo == numbers.hi ? k_from_days(l, term_int(t, numbers.lo))
                                  : date_node(t, OP_DATE_FREE, numbers, ARGS(key));
}

Term k_from_days(Lowering *l, Term number) {
  if (number->op == OP_DATE_TO_DAYS)
    return number->args[0];
  return date_node(l->terms, OP_DATE_FROM_DAYS, number->range, ARGS(number));
}

static int64_t literal_month_length(Terms *t, Term months) {
  const int64_t month = small_value(t_mod(t, months, term_int(t, CYCLE_MONTHS)));
  return first_day_of(month + 1) - first_day_of(month);
}

Term k_make(Lowering *l, Fields date) {
  Terms *t = l->terms;
  Term months = months_since_epoch(t, date.year, date.month);
  if (is_numeral(months) && is_numeral(date.day))
    return k_from_days(l, literal_number(t, months, small_value(date.day)));
  const Range numbers = numbers_of_months(months->range);
  return date_node(t, OP_DATE_MK, numbers, ARGS(date.year, date.month, date.day));
}

Term k_plus_months(Lowering *l, Term date, Term months) {
  Terms *t = l->terms;
  if (is_int(months, 0))
    return date;
  if (is_literal_date(date) && is_numeral(months)) {
    const Fields start = literal_fields(t, date->args[0]);
    Term target = t_add(t, months_since_epoch(t, start.year, start.month), months);
    const int64_t day = min64(small_value(start.day), literal_month_length(t, target));
    return k_from_days(l, literal_number(t, target, day));
  }
  const Range numbers = range_add(date->range, days_in_month_range(months->range));
  return date_node(t, OP_PLUS_MONTHS, numbers, ARGS(date, months));
}

Term k_plus_days(Lowering *l, Term date, Term days) {
  Terms *t = l->terms;
  /* Days never round, so consecutive additions are one. */
  if (date->op == OP_PLUS_DAYS && l->encoder.encoding->tuned) {
    days = t_add(t, date->args[1], days);
    date = date->args[0];
  }
  if (is_int(days, 0))
    return date;
  if (is_literal_date(date) && is_numeral(days))
    return k_from_days(l, t_add(t, date->args[0], days));
  return date_node(t, OP_PLUS_DAYS, range_add(date->range, days->range), ARGS(date, days));
}

Fields k_fields(Lowering *l, Term date) {
  Terms *t = l->terms;
  if (is_literal_date(date))
    return literal_fields(t, date->args[0]);
  if (date->op == OP_DATE_MK)
    return (Fields){date->args[0], date->args[1], date->args[2]};
  Term year = int_node(t, OP_DATE_YEAR, years_of_numbers(date->range), date);
  Term month = int_node(t, OP_DATE_MONTH, (Range){1, 12}, date);
  return (Fields){year, month, int_node(t, OP_DATE_DAY, (Range){1, 31}, date)};
}

Term k_to_days(Lowering *l, Term date) {
  Term days = date->op == OP_PLUS_DAYS ? date->args[1] : NULL;
  if (days && date->args[0]->op != OP_PLUS_DAYS && l->encoder.encoding->tuned)
    return t_add(l->terms, k_to_days(l, date->args[0]), days);
  if (date->op == OP_DATE_FROM_DAYS)
    return date->args[0];
  return int_node(l->terms, OP_DATE_TO_DAYS, date->range, date);
}

Term k_month_length(Lowering *l, Term date) {
  Terms *t = l->terms;
  const Fields fields = k_fields(l, date);
  if (is_numeral(fields.month) && (is_numeral(fields.year) || !is_int(fields.month, 2))) {
    Term year = is_numeral(fields.year) ? fields.year : term_int(t, EPOCH_YEAR);
    return term_int(t, literal_month_length(t, months_since_epoch(t, year, fields.month)));
  }
  return int_node(t, OP_MONTH_LENGTH, (Range){28, 31}, date);
}

Term k_within(Lowering *l, Term value, Range range) {
  if (range_contains(range, value->range))
    return value;
  if (is_numeral(value))
    return term_int(l->terms, range.lo);
  return int_node(l->terms, OP_WITHIN, range, value);
}
