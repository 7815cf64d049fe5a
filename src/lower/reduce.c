#include "lower/reduce.h"

#include "lower/boundary.h"
#include "lower/business.h"
#include "lower/encoding/rules.h"
#include "lower/functions.h"
#include "lower/kernel.h"
#include "lower/times.h"
#include "term/theory.h"
#include "term/times.h"
#include "term/value.h"

/* Past this many dates, `distinct` goes to the solver whole, on day numbers. */
enum { MOST_PAIRED_DATES = 8, MOST_PAIRED_PERIODS = 500 };

static Term free_date(Lowering *l, Term constant) {
  Term proved = map_get(&l->narrowed, constant, 0);
  PUSH(l->pool, &l->constants, constant);
  return k_free(l, constant, proved ? proved->range : l->window);
}

/* A date's own text reads back as that date, which no solver could work out for all years. */
static bool reads_own_text(Term term) {
  return (term->op == OP_DATE_ISO || term->op == OP_DATE_IS_ISO) &&
         term->args[0]->op == OP_DATE_TO_ISO;
}

/* For the same reason, texts of dates are equal just where the dates are. NULL for other terms. */
static Term equality_of_dates(Terms *t, Term term) {
  if (term->op != OP_EQ && term->op != OP_DISTINCT)
    return NULL;
  for (size_t i = 0; i < term->count; i++)
    if (term->args[i]->op != OP_DATE_TO_ISO)
      return NULL;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++)
    push_operand(t, term->args[i]->args[0]);
  return term_rebuild(t, term, term_tuple_since(t, base)->args);
}

static Term time_condition(Lowering *l, Term time, Term reduced) {
  Terms *t = l->terms;
  Term in_bounds = within_limits(t, reduced, limits_of_sort(t, time->sort, l->bounds));
  if (time->op != OP_DATETIME_MK)
    return in_bounds;
  Term fields[3];
  for (size_t i = 0; i < 3; i++)
    fields[i] = reduce(l, time->args[i + 1]);
  return t_and(t, is_valid_time(t, fields), in_bounds);
}

static Term condition(Lowering *l, Term date, Term reduced) {
  Terms *t = l->terms;
  if (date->sort != t->date_sort)
    return time_condition(l, date, reduced);
  Term in_bounds = k_in_range(l, reduced, l->bounds);
  if (date->op == OP_OPEN_DATE && business_of(date)->runs_out)
    return t_and(t, reduce(l, existence_of(t, date)), in_bounds);
  if (date->op == OP_DATE_ISO && !reads_own_text(date))
    return t_and(t, is_iso_text(l, reduce(l, date->args[0]), l->years), in_bounds);
  if (date->op != OP_DATE_MK)
    return in_bounds;
  Fields fields;
  fields.year = reduce(l, date->args[0]);
  fields.month = reduce(l, date->args[1]);
  fields.day = reduce(l, date->args[2]);
  return t_and(t, is_valid_date(l, fields, l->years), in_bounds);
}

static Term same_value(Lowering *l, Term a, Term b) {
  Terms *t = l->terms;
  if (a->sort == t->date_sort)
    return k_same(l, a, b);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < 3; i++)
    push_operand(t, t_eq(t, a->args[i], b->args[i]));
  return t_all_since(t, base);
}

static Term equality(Lowering *l, Term term, const Term *args) {
  Terms *t = l->terms;
  if (term->op == OP_DISTINCT && args[0]->sort == t->date_sort && term->count > MOST_PAIRED_DATES)
    return reduce_at_boundary(l, term, args);
  if (term->op == OP_DISTINCT && term->count > MOST_PAIRED_PERIODS)
    fail(t->env, NOWHERE, "'distinct' is past the limit of %d periods", MOST_PAIRED_PERIODS);
  const size_t base = t->operands.count;
  for (size_t i = 1; i < term->count; i++)
    if (term->op == OP_EQ)
      push_operand(t, same_value(l, args[i - 1], args[i]));
    else
      for (size_t j = 0; j < i; j++)
        push_operand(t, t_not(t, same_value(l, args[j], args[i])));
  return t_all_since(t, base);
}

static Term choose_period(Terms *t, const Term *args) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    parts[i] = t_ite(t, args[0], args[1]->args[i], args[2]->args[i]);
  return value_of_period(t, parts[0], parts[1], parts[2]);
}

/* A bound on a date's year is a bound on the date, which the other shortcuts can use. NULL for any
 * other pair. */
static Term year_comparison(Lowering *l, Op op, const Term *args) {
  const bool flipped = args[1]->op == OP_DATE_YEAR;
  Term year = args[flipped];
  Term bound = args[!flipped];
  if (year->op != OP_DATE_YEAR || !is_small(bound) ||
      !range_contains((Range){-999999, 999999}, bound->range))
    return NULL;
  const int64_t january = 12 * (small_value(bound) - EPOCH_YEAR) - 2;
  Range days = {EPOCH_DAY + first_day_of(january), EPOCH_DAY + first_day_of(january + 12) - 1};
  const bool strict = op == OP_LT || op == OP_GT;
  if (op != OP_EQ && op != OP_DISTINCT)
    days = (op == OP_LE || op == OP_LT) != flipped
               ? (Range){-UNBOUNDED, strict ? days.lo - 1 : days.hi}
               : (Range){strict ? days.hi + 1 : days.lo, UNBOUNDED};
  Term holds = k_in_range(l, year->args[0], days);
  return op == OP_DISTINCT ? t_not(l->terms, holds) : holds;
}

static Term integer_comparison(Lowering *l, Op op, const Term *args, size_t count) {
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  for (const Term *pair = args; pair + 1 < args + count; pair++) {
    Term on_dates = year_comparison(l, op, pair);
    push_operand(t, on_dates ? on_dates
                             : t_rebuild(t, term_apply(t, op, t->bool_sort, NULL, pair, 2), pair));
  }
  return t_all_since(t, base);
}

static bool has_dated_sort(Term term) { return term->sort && (term->sort->flags & HAS_DATES); }

static Term reduce_standard(Lowering *l, Term term, const Term *args) {
  Terms *t = l->terms;
  if (term->op == OP_ITE && term->sort == t->period_sort)
    return choose_period(t, args);
  if ((term->op == OP_EQ || term->op == OP_DISTINCT) && has_dated_sort(args[0]))
    return plain_sort(t, args[0]->sort) == t->int_sort ? equality(l, term, args)
                                                       : reduce_at_boundary(l, term, args);
  const bool is_chain = term->op == OP_EQ || (term->op >= OP_LE && term->op <= OP_GT) ||
                        (term->op == OP_DISTINCT && term->count == 2);
  for (size_t i = 0; i < term->count && is_chain && l->encoder.encoding->tuned; i++)
    if (args[i]->op == OP_DATE_YEAR)
      return integer_comparison(l, term->op, args, term->count);
  return t_rebuild(t, term, args);
}

Term reduce_variables(Lowering *l, Term variables) {
  /* As stored, not as read: reading may rebuild a value. */
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  l->reads_as_stored = true;
  for (size_t i = 0; i < variables->count; i++)
    push_operand(t, reduce_at_boundary(l, variables->args[i], NULL));
  l->reads_as_stored = false;
  Term reduced = term_tuple_since(t, base);
  return plain_arguments(l, reduced->args, reduced->count);
}

static Term needs_no_look(void *context, Term term) {
  Lowering *l = context;
  if (term->flags & HAS_DATES)
    return term->op == OP_TUPLE ? reduce_variables(l, term) : NULL;
  if (is_constant(term) && map_get(&l->narrowed, term, 0))
    return map_get(&l->narrowed, term, 0);
  return is_leaf(term) || (term->flags & NOT_PURE) ? term : NULL;
}

static Term reduce_from_arguments(void *context, Term term, const Term *args) {
  Lowering *l = context;
  Terms *t = l->terms;
  l->has_open_zone |= (term->flags & HAS_ZONES) && term->op != OP_TIME_OF && term->op != OP_ITE &&
                      (term->sort->flags & HAS_ZONES);
  if (term->op == OP_OPEN_DATE)
    return k_from_days(l, reduce_business(l, term, args));
  if (is_business_op(term->op))
    return reduce_business(l, term, args);
  if (reads_own_text(term))
    return term->op == OP_DATE_ISO ? reduce(l, term->args[0]->args[0]) : t->truth;
  if (equality_of_dates(t, term))
    return reduce(l, equality_of_dates(t, term));
  if (is_time_op(term->op))
    return reduce_time_function(l, term, args);
  if (is_theory_op(term->op))
    return reduce_function(l, term->op, args);
  if (is_date_constant(t, term))
    return free_date(l, term);
  switch (term->op) {
  case OP_DEFINED: return condition(l, term->args[0], args[0]);
  case OP_TOTAL: return args[0];
  case OP_DEFINED_ALL: return t_all(t, args, term->count);
  case OP_DEFINED_WHEN: return t_ite(t, args[0], args[1], t->truth);
  case OP_VARIABLE:
  case OP_APPLY:
  case OP_SELECT:
  case OP_STORE:
  case OP_CONST_ARRAY:
  case OP_LAMBDA:
  case OP_ATTRIBUTE: return reduce_at_boundary(l, term, args);
  default: return reduce_standard(l, term, args);
  }
}

Term reduce(Lowering *l, Term term) {
  const Rewrite how = {l->terms, &l->memo, MEMO_REDUCED, l, needs_no_look, reduce_from_arguments};
  return rewrite(&how, term);
}
