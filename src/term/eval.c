#include "term/eval.h"

#include "term/build.h"
#include "term/theory.h"
#include "term/value.h"
#include "term/walk.h"

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool) {
  *e = (Evaluator){terms, EVERYTHING, .values.pool = pool};
  mpz_inits(e->dates[0].year, e->dates[1].year, e->numbers[0], e->numbers[1], NULL);
}

void evaluator_destroy(Evaluator *e) {
  if (e->terms)
    mpz_clears(e->dates[0].year, e->dates[1].year, e->numbers[0], e->numbers[1], NULL);
  e->terms = NULL;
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

static bool all_distinct(Evaluator *e, const Term *args, size_t count) {
  Map seen = {.pool = &e->terms->env->scratch};
  while (map_count(&seen) < count && !map_get(&seen, args[map_count(&seen)], 0))
    map_put(&seen, args[map_count(&seen)], 0, args);
  const bool distinct = map_count(&seen) == count;
  map_release(&seen);
  return distinct;
}

static bool predicate_holds(Evaluator *e, Op op, const Term *args, size_t count) {
  size_t truths = 0;
  for (size_t i = 0; i < count; i++)
    truths += args[i] == e->terms->truth;
  switch (op) {
  case OP_NOT: return !truths;
  case OP_AND: return truths == count;
  case OP_OR: return truths;
  case OP_XOR: return truths % 2;
  case OP_IMPLIES: return args[count - 1] == e->terms->truth || truths < count - 1;
  case OP_DISTINCT: return all_distinct(e, args, count);
  default: break;
  }
  for (size_t i = 1; i < count; i++)
    if (op == OP_EQ ? args[i - 1] != args[i]
                    : !order_holds(op, compare_numerals(args[i - 1], args[i])))
      return false;
  return true;
}

static Term combine_numerals(Evaluator *e, Op op, Term a, Term b) {
  NumeralView views[2];
  mpz_srcptr x = numeral_value(a, &views[0]);
  mpz_srcptr y = numeral_value(b, &views[1]);
  mpz_ptr result = e->numbers[0];
  if (op == OP_MUL)
    return numeral_product(e->terms, a, b);
  if (op == OP_ADD || op == OP_SUB) {
    (op == OP_ADD ? mpz_add : mpz_sub)(result, x, y);
    return term_numeral(e->terms, result);
  }
  if (!mpz_sgn(y))
    return e->terms->unknown;
  mpz_mod(result, x, y);
  if (op == OP_DIV) {
    mpz_sub(result, x, result);
    mpz_divexact(result, result, y);
  }
  return term_numeral(e->terms, result);
}

static Term arithmetic(Evaluator *e, Op op, const Term *args, size_t count) {
  if ((op == OP_SUB && count == 1) || (op == OP_ABS && args[0]->range.lo < 0))
    return combine_numerals(e, OP_SUB, term_int(e->terms, 0), args[0]);
  Term result = args[0];
  for (size_t i = 1; i < count && result != e->terms->unknown; i++)
    result = combine_numerals(e, op, result, args[i]);
  return result;
}

static Term period_arithmetic(Evaluator *e, Op op, const Term *args) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    if (op == OP_PERIOD_NEG)
      parts[i] = arithmetic(e, OP_SUB, &args[0]->args[i], 1);
    else if (op == OP_PERIOD_MUL)
      parts[i] = combine_numerals(e, OP_MUL, args[0], args[1]->args[i]);
    else
      parts[i] = combine_numerals(e, op == OP_PERIOD_ADD ? OP_ADD : OP_SUB, args[0]->args[i],
                                  args[1]->args[i]);
  return value_of_period(e->terms, parts[0], parts[1], parts[2]);
}

/* Moves the first date, and returns whether its day was rounded. */
static bool add_period(Evaluator *e, Term period, Rounding rounding) {
  NumeralView view;
  mpz_mul_ui(e->numbers[0], numeral_value(period->args[0], &view), 12);
  mpz_add(e->numbers[0], e->numbers[0], numeral_value(period->args[1], &view));
  const bool rounded = date_add_months(&e->dates[0], e->numbers[0], rounding);
  date_add_days(&e->dates[0], numeral_value(period->args[2], &view));
  return rounded;
}

static Term moved_date(Evaluator *e, Op op, const Term *args) {
  Date *date = &e->dates[0];
  NumeralView view;
  switch (op) {
  case OP_DATE_ADD: add_period(e, args[1], ROUND_DOWN); break;
  case OP_DATE_SUB: add_period(e, period_arithmetic(e, OP_PERIOD_NEG, args + 1), ROUND_DOWN); break;
  case OP_DATE_ADD_UP: add_period(e, args[1], ROUND_UP); break;
  case OP_DATE_ADD_OVER: add_period(e, args[1], ROUND_OVER); break;
  case OP_DATE_ADD_WORKDAYS: date_add_workdays(date, numeral_value(args[1], &view)); break;
  case OP_DATE_MONTH_START: date->day = 1; break;
  default: date->day = days_in_month(date->year, date->month); break;
  }
  return value_of_date(e->terms, date);
}

/* A function whose first argument is a date. */
static Term date_function(Evaluator *e, Op op, const Term *args, size_t count) {
  Terms *t = e->terms;
  const Date *date = &e->dates[0];
  mpz_ptr number = e->numbers[0];
  for (size_t i = 0; i < count; i++)
    if (args[i]->sort == t->date_sort)
      value_read_date(&e->dates[i], args[i]);
  switch (op) {
  case OP_DATE_LT:
  case OP_DATE_LE:
  case OP_DATE_GT:
  case OP_DATE_GE: return term_bool(t, order_holds(op, date_compare(date, &e->dates[1])));
  case OP_DATE_TO_DAYS: return value_to_days(t, args[0]);
  case OP_DATE_DIFF:
    return combine_numerals(e, OP_SUB, value_to_days(t, args[0]), value_to_days(t, args[1]));
  case OP_DATE_DIFF_MONTHS:
  case OP_DATE_DIFF_YEARS:
    date_diff_months(number, date, &e->dates[1]);
    mpz_tdiv_q_ui(number, number, op == OP_DATE_DIFF_YEARS ? 12 : 1);
    return term_numeral(t, number);
  case OP_DATE_WEEKDAY: return term_int(t, date_weekday(date));
  case OP_DATE_DAY_OF_YEAR: return term_int(t, date_day_of_year(date));
  case OP_DATE_ISO_WEEK: return term_int(t, date_iso_week(number, date));
  case OP_DATE_ISO_YEAR: date_iso_week(number, date); return term_numeral(t, number);
  case OP_DATE_DAYS_IN_MONTH: return term_int(t, days_in_month(date->year, date->month));
  case OP_DATE_IN_LEAP_YEAR: return term_bool(t, is_leap_year(date->year));
  case OP_DATE_ROUNDS: return term_bool(t, add_period(e, args[1], ROUND_DOWN));
  default: return moved_date(e, op, args);
  }
}

static Term theory_function(Evaluator *e, Term term, const Term *args) {
  Terms *t = e->terms;
  switch (term->op) {
  case OP_DATE_MK:
    return is_calendar_date(args[0], args[1], args[2]) ? term_rebuild(t, term, args)
                                                       : e->terms->undefined;
  case OP_DATE_VALID: return term_bool(t, is_calendar_date(args[0], args[1], args[2]));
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
  case OP_PERIOD_MUL: return period_arithmetic(e, term->op, args);
  default: return date_function(e, term->op, args, term->count);
  }
}

static Term evident_value(void *context, Term term) {
  const Evaluator *e = context;
  if (term->flags & NOT_EVALUABLE)
    return e->terms->unknown;
  return is_numeral(term) || term->op == OP_TRUE || term->op == OP_FALSE ? term : NULL;
}

static Term value_from_arguments(void *context, Term term, const Term *args) {
  Evaluator *e = context;
  Terms *t = e->terms;
  if (term->op == OP_APPLY)
    return e->terms->unknown;
  if (term->op == OP_ITE && args[0]->sort == t->bool_sort)
    return args[args[0] == t->truth ? 1 : 2];
  bool is_undefined = false;
  bool is_unknown = false;
  for (size_t i = 0; i < (term->op == OP_ITE ? 1 : term->count); i++) {
    is_undefined |= args[i] == e->terms->undefined;
    is_unknown |= args[i] == e->terms->unknown;
  }
  if (is_undefined || is_unknown)
    return is_undefined ? e->terms->undefined : e->terms->unknown;
  if (!is_theory_op(term->op))
    return term->sort == t->int_sort
               ? arithmetic(e, term->op, args, term->count)
               : term_bool(t, predicate_holds(e, term->op, args, term->count));
  Term value = theory_function(e, term, args);
  const bool outside = value->sort == t->date_sort && has_lo(e->bounds) &&
                       !range_contains(e->bounds, value_to_days(t, value)->range);
  return outside ? e->terms->undefined : value;
}

Term evaluate(Evaluator *e, Term term) {
  const Rewrite how = {e->terms, &e->values, 0, e, evident_value, value_from_arguments};
  return rewrite(&how, term);
}
