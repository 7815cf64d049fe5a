#include "term/value.h"

#include "calendar/iso.h"
#include "term/bits.h"
#include "term/real.h"
#include "term/strings.h"
#include "term/theory.h"
#include "term/times.h"

Term value_of_date(Terms *t, const Date *date) {
  const Term parts[] = {term_numeral(t, date->year), term_int(t, date->month),
                        term_int(t, date->day)};
  return term_apply(t, OP_DATE_MK, t->date_sort, NULL, parts, 3);
}

Term value_of_period(Terms *t, Term years, Term months, Term days) {
  return term_apply(t, OP_PERIOD_MK, t->period_sort, NULL, ARGS(years, months, days));
}

void value_read_date(Date *date, Term value) {
  NumeralView view;
  mpz_set(date->year, numeral_value(value->args[0], &view));
  date->month = (int)small_value(value->args[1]);
  date->day = (int)small_value(value->args[2]);
}

/* A date that borrows its year, and so must not be changed. */
static Date borrowed_date(mpz_srcptr year, int64_t month, int64_t day) {
  return (Date){{*year}, (int)month, (int)day};
}

static Date view_date(Term value, NumeralView *view) {
  return borrowed_date(numeral_value(value->args[0], view), small_value(value->args[1]),
                       small_value(value->args[2]));
}

/* Frees the date first, so that nothing leaks should building the term fail. */
static Term value_consuming(Terms *t, Date *date) {
  mpz_swap(date->year, t->scratch[0]);
  mpz_clear(date->year);
  const Date borrowed = borrowed_date(t->scratch[0], date->month, date->day);
  return value_of_date(t, &borrowed);
}

Term value_from_days(Terms *t, Term days) {
  NumeralView view;
  Date date;
  mpz_init(date.year);
  date_from_days(&date, numeral_value(days, &view));
  return value_consuming(t, &date);
}

static int shown_size(size_t size) { return size < 80 ? (int)size : 80; }

Term date_from_iso(Terms *t, const char *text, size_t size, Position at) {
  Date date = {0};
  mpz_init(date.year);
  const IsoResult result = iso_read_date(&date, text, size);
  Term value = value_consuming(t, &date);
  if (result == ISO_MALFORMED)
    fail(t->env, at, "\"%.*s\" is not a date in the form YYYY-MM-DD", shown_size(size), text);
  return value;
}

Term value_from_iso(Terms *t, const char *text, size_t size, Position at) {
  Term date = date_from_iso(t, text, size, at);
  if (!is_date_literal(date))
    fail(t->env, at, "invalid date: the calendar has no %.*s", shown_size(size), text);
  return date;
}

void bounds_write(Text *out, Terms *t, Range bounds) {
  if (!has_lo(bounds)) {
    text_add(out, "none");
    return;
  }
  value_write_plain(out, value_from_days(t, term_int(t, bounds.lo)));
  text_add(out, "..");
  value_write_plain(out, value_from_days(t, term_int(t, bounds.hi)));
}

Term value_to_days(Terms *t, Term date) {
  NumeralView view;
  const Date viewed = view_date(date, &view);
  date_to_days(t->scratch[0], &viewed);
  return term_numeral(t, t->scratch[0]);
}

bool is_calendar_date(Term year, Term month, Term day) {
  NumeralView view;
  if (!range_contains((Range){1, 12}, month->range))
    return false;
  const int last = days_in_month(numeral_value(year, &view), (int)small_value(month));
  return range_contains((Range){1, last}, day->range);
}

bool is_date_literal(Term term) {
  const Term *parts = term->args;
  return term->op == OP_DATE_MK && is_numeral(parts[0]) && is_numeral(parts[1]) &&
         is_numeral(parts[2]) && is_calendar_date(parts[0], parts[1], parts[2]);
}

static void write_numeral(Text *out, Term numeral) {
  const bool negative = numeral->range.lo < 0;
  if (negative)
    text_add(out, "(- ");
  if (is_small(numeral)) {
    text_unsigned(out, (uint64_t)(negative ? -small_value(numeral) : small_value(numeral)));
  } else {
    mpz_srcptr value = numeral->data;
    mpz_t magnitude;
    text_integer(out, mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)mpz_size(value)));
  }
  if (negative)
    text_char(out, ')');
}

void value_write(Text *out, Term value) {
  if (is_numeral(value)) {
    write_numeral(out, value);
    return;
  }
  if (is_real_value(value)) {
    real_write(out, value);
    return;
  }
  if (is_bits_literal(value)) {
    text_add(out, text_of(bits_op(value)->text));
    return;
  }
  if (value->op == OP_STRING_VALUE) {
    string_write(out, value);
    return;
  }
  if (value->op == OP_TIME_OF) {
    text_format(out, "(%s \"", symbol_of(time_reader(value->sort))->name);
    time_write(out, value);
    text_add(out, "\")");
    return;
  }
  text_format(out, "%s%s", value->count ? "(" : "", symbol_of(value->op)->name);
  for (size_t i = 0; i < value->count; i++) {
    text_char(out, ' ');
    value_write(out, value->args[i]);
  }
  text_add(out, value->count ? ")" : "");
}

void value_write_plain(Text *out, Term value) {
  NumeralView view;
  if (is_numeral(value)) {
    text_integer(out, numeral_value(value, &view));
  } else if (value->op == OP_DATE_MK) {
    const Date date = view_date(value, &view);
    iso_write_date(out, &date);
  } else if (value->op == OP_TIME_OF) {
    time_write(out, value);
  } else if (value->op == OP_PERIOD_MK) {
    text_char(out, 'P');
    for (size_t i = 0; i < 3; i++) {
      text_integer(out, numeral_value(value->args[i], &view));
      text_char(out, "YMD"[i]);
    }
  } else {
    value_write(out, value);
  }
}
