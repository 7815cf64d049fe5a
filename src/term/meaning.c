#include "term/meaning.h"

#include "term/bits.h"
#include "term/build.h"
#include "term/business.h"
#include "term/real.h"
#include "term/strings.h"
#include "term/theory.h"
#include "term/time_meaning.h"
#include "term/value.h"

void calculator_init(Calculator *c, Terms *terms) {
  c->terms = terms;
  c->work = 0;
  c->longest_walk = LONGEST_BUSINESS_WALK;
  mpz_inits(c->dates[0].year, c->dates[1].year, c->numbers[0], c->numbers[1], NULL);
}

void calculator_destroy(Calculator *c) {
  if (c->terms)
    mpz_clears(c->dates[0].year, c->dates[1].year, c->numbers[0], c->numbers[1], NULL);
  c->terms = NULL;
}

static int compare_numerals(Term a, Term b) {
  NumeralView views[2];
  return mpz_cmp(numeral_value(a, &views[0]), numeral_value(b, &views[1]));
}

static bool order_holds(Op op, int order) {
  switch (op) {
  case OP_LT:
  case OP_DATE_LT: return order < 0;
  case OP_LE:
  case OP_DATE_LE: return order <= 0;
  case OP_GT:
  case OP_DATE_GT: return order > 0;
  default: return order >= 0;
  }
}

static bool all_distinct(Calculator *c, const Term *args, size_t count) {
  Map seen = {.pool = &c->terms->env->scratch};
  while (map_count(&seen) < count && !map_get(&seen, args[map_count(&seen)], 0))
    map_put(&seen, args[map_count(&seen)], 0, args);
  const bool distinct = map_count(&seen) == count;
  map_release(&seen);
  return distinct;
}

static bool predicate_holds(Calculator *c, Op op, const Term *args, size_t count) {
  size_t truths = 0;
  for (size_t i = 0; i < count; i++)
    truths += args[i] == c->terms->truth;
  switch (op) {
  case OP_NOT: return !truths;
  case OP_AND: return truths == count;
  case OP_OR: return truths;
  case OP_XOR: return truths % 2;
  case OP_IMPLIES: return args[count - 1] == c->terms->truth || truths < count - 1;
  case OP_DISTINCT: return all_distinct(c, args, count);
  default: break;
  }
  for (size_t i = 1; i < count; i++)
    if (op == OP_EQ ? args[i - 1] != args[i]
                    : !order_holds(op, compare_numerals(args[i - 1], args[i])))
      return false;
  return true;
}

static Term combine_numerals(Calculator *c, Op op, Term a, Term b) {
  NumeralView views[2];
  mpz_srcptr x = numeral_value(a, &views[0]);
  mpz_srcptr y = numeral_value(b, &views[1]);
  mpz_ptr result = c->numbers[0];
  if (op == OP_MUL)
    return numeral_product(c->terms, a, b);
  if (op == OP_ADD || op == OP_SUB) {
    (op == OP_ADD ? mpz_add : mpz_sub)(result, x, y);
    return term_numeral(c->terms, result);
  }
  if (!mpz_sgn(y))
    return c->terms->unknown;
  mpz_mod(result, x, y);
  if (op == OP_DIV) {
    mpz_sub(result, x, result);
    mpz_divexact(result, result, y);
  }
  return term_numeral(c->terms, result);
}

static Term arithmetic(Calculator *c, Op op, const Term *args, size_t count) {
  if ((op == OP_SUB && count == 1) || (op == OP_ABS && args[0]->range.lo < 0))
    return combine_numerals(c, OP_SUB, term_int(c->terms, 0), args[0]);
  Term result = args[0];
  for (size_t i = 1; i < count && result != c->terms->unknown; i++)
    result = combine_numerals(c, op, result, args[i]);
  return result;
}

static Term period_arithmetic(Calculator *c, Op op, const Term *args) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    if (op == OP_PERIOD_NEG)
      parts[i] = arithmetic(c, OP_SUB, &args[0]->args[i], 1);
    else if (op == OP_PERIOD_MUL)
      parts[i] = combine_numerals(c, OP_MUL, args[0], args[1]->args[i]);
    else
      parts[i] = combine_numerals(c, op == OP_PERIOD_ADD ? OP_ADD : OP_SUB, args[0]->args[i],
                                  args[1]->args[i]);
  return value_of_period(c->terms, parts[0], parts[1], parts[2]);
}

/* Moves the first date, and returns whether its day was rounded. */
static bool add_period(Calculator *c, Term period, Rounding rounding) {
  NumeralView view;
  mpz_mul_ui(c->numbers[0], numeral_value(period->args[0], &view), 12);
  mpz_add(c->numbers[0], c->numbers[0], numeral_value(period->args[1], &view));
  const bool rounded = date_add_months(&c->dates[0], c->numbers[0], rounding);
  date_add_days(&c->dates[0], numeral_value(period->args[2], &view));
  return rounded;
}

static Term moved_date(Calculator *c, Op op, const Term *args) {
  Date *date = &c->dates[0];
  NumeralView view;
  switch (op) {
  case OP_DATE_ADD: add_period(c, args[1], ROUND_DOWN); break;
  case OP_DATE_SUB: add_period(c, period_arithmetic(c, OP_PERIOD_NEG, args + 1), ROUND_DOWN); break;
  case OP_DATE_ADD_UP: add_period(c, args[1], ROUND_UP); break;
  case OP_DATE_ADD_OVER: add_period(c, args[1], ROUND_OVER); break;
  case OP_DATE_ADD_WORKDAYS: date_add_workdays(date, numeral_value(args[1], &view)); break;
  case OP_DATE_MONTH_START: date->day = 1; break;
  default: date->day = days_in_month(date->year, date->month); break;
  }
  return value_of_date(c->terms, date);
}

/* Any 7 days hold 5 working days, and the rest are walked. */
static Term workdays_between(Calculator *c, Term end, Term start) {
  Terms *t = c->terms;
  NumeralView view;
  Term days = combine_numerals(c, OP_SUB, value_to_days(t, end), value_to_days(t, start));
  const int rest = (int)mpz_fdiv_q_ui(c->numbers[0], numeral_value(days, &view), 7);
  mpz_mul_ui(c->numbers[0], c->numbers[0], 5);
  for (int weekday = date_weekday(&c->dates[1]), i = 0; i < rest; i++)
    mpz_add_ui(c->numbers[0], c->numbers[0], (weekday + i) % 7 < 5);
  return term_numeral(t, c->numbers[0]);
}

static Term business_function(Calculator *c, Term term, const Term *args) {
  Terms *t = c->terms;
  Term value = business_value(t, term, args, c->longest_walk, &c->work);
  if (!value || term->op != OP_OPEN_DATE)
    return value ? value : t->unknown;
  return value == t->undefined ? value : value_from_days(t, value);
}

/* A function whose first argument is a date. */
static Term date_function(Calculator *c, Op op, const Term *args, size_t count) {
  Terms *t = c->terms;
  const Date *date = &c->dates[0];
  mpz_ptr number = c->numbers[0];
  for (size_t i = 0; i < count; i++)
    if (args[i]->sort == t->date_sort)
      value_read_date(&c->dates[i], args[i]);
  switch (op) {
  case OP_DATE_LT:
  case OP_DATE_LE:
  case OP_DATE_GT:
  case OP_DATE_GE: return term_bool(t, order_holds(op, date_compare(date, &c->dates[1])));
  case OP_DATE_TO_DAYS: return value_to_days(t, args[0]);
  case OP_DATE_DIFF:
    return combine_numerals(c, OP_SUB, value_to_days(t, args[0]), value_to_days(t, args[1]));
  case OP_DATE_DIFF_WORKDAYS: return workdays_between(c, args[0], args[1]);
  case OP_DATE_DIFF_MONTHS:
  case OP_DATE_DIFF_YEARS:
    date_diff_months(number, date, &c->dates[1]);
    mpz_tdiv_q_ui(number, number, op == OP_DATE_DIFF_YEARS ? 12 : 1);
    return term_numeral(t, number);
  case OP_DATE_WEEKDAY: return term_int(t, date_weekday(date));
  case OP_DATE_DAY_OF_YEAR: return term_int(t, date_day_of_year(date));
  case OP_DATE_QUARTER: return term_int(t, (date->month - 1) / 3 + 1);
  case OP_DATE_ISO_WEEK: return term_int(t, date_iso_week(number, date));
  case OP_DATE_ISO_YEAR: date_iso_week(number, date); return term_numeral(t, number);
  case OP_DATE_DAYS_IN_MONTH: return term_int(t, days_in_month(date->year, date->month));
  case OP_DATE_IN_LEAP_YEAR: return term_bool(t, is_leap_year(date->year));
  case OP_DATE_ROUNDS: return term_bool(t, add_period(c, args[1], ROUND_DOWN));
  default: return moved_date(c, op, args);
  }
}

static Term theory_function(Calculator *c, Term term, const Term *args) {
  Terms *t = c->terms;
  switch (term->op) {
  case OP_DATE_MK:
    return is_calendar_date(args[0], args[1], args[2]) ? term_rebuild(t, term, args)
                                                       : c->terms->undefined;
  case OP_DATE_VALID: return term_bool(t, is_calendar_date(args[0], args[1], args[2]));
  case OP_DATE_ISO: return date_of_iso_text(t, args[0]);
  case OP_DATE_IS_ISO: return term_bool(t, date_of_iso_text(t, args[0]) != t->undefined);
  case OP_DATE_TO_ISO: return iso_text_of_date(t, args[0]);
  case OP_DATE_FROM_DAYS: return value_from_days(t, args[0]);
  case OP_PERIOD_MK: return term_rebuild(t, term, args);
  case OP_DATE_YEAR:
  case OP_PERIOD_YEARS: return args[0]->args[0];
  case OP_DATE_MONTH:
  case OP_PERIOD_MONTHS: return args[0]->args[1];
  case OP_DATE_DAY:
  case OP_PERIOD_DAYS: return args[0]->args[2];
  case OP_PERIOD_ADD:
  case OP_PERIOD_SUB:
  case OP_PERIOD_NEG:
  case OP_PERIOD_MUL: return period_arithmetic(c, term->op, args);
  default: return date_function(c, term->op, args, term->count);
  }
}

bool has_meaning(Term term) {
  return (term->op >= OP_NOT && term->op <= OP_GT) || is_theory_op(term->op) ||
         term->op == OP_BITS || term->op == OP_STRING || real_kind(term);
}

Term calculate(Calculator *c, Term term, const Term *args) {
  if (is_business_op(term->op))
    return business_function(c, term, args);
  if (is_time_op(term->op))
    return time_calculate(c, term, args);
  if (is_theory_op(term->op))
    return theory_function(c, term, args);
  if (real_kind(term))
    return real_calculate(c, term, args);
  if (term->op == OP_BITS)
    return bits_calculate(c->terms, term, args);
  if (term->op == OP_STRING)
    return string_calculate(c->terms, term, args);
  return term->sort == c->terms->int_sort
             ? arithmetic(c, term->op, args, term->count)
             : term_bool(c->terms, predicate_holds(c, term->op, args, term->count));
}
