/* The sort rules of the theory, and its literals. Every term leaves here with the arity of its
 * signature. */
#include "front/apply.h"

#include "calendar/iso.h"
#include "front/remedies.h"
#include "term/eval.h"
#include "term/sort.h"
#include "term/theory.h"
#include "term/times.h"
#include "term/value.h"

#include <string.h>

Term warn_if_outside(const Application *a, Term date) {
  Front *front = a->front;
  if (!has_lo(front->bounds) || !is_bounded_sort(front->terms, date->sort) ||
      range_contains(front->bounds, day_of_value(front->terms, date)->range))
    return date;
  Text message = {.pool = &front->env->scratch};
  value_write_plain(&message, date);
  text_add(&message, " is outside the bounds ");
  bounds_write(&message, front->terms, front->bounds);
  text_add(&message, front->is_arbitrary ? ", so it stands for an unknown date"
                                         : ", so an assertion that needs it is false");
  front->warn(front->listener, a->syntax->at, text_string(&message));
  return date;
}

Term invalid_literal(Front *front, Term date, const char *kind, const char *cause, Position at) {
  if (!front->is_arbitrary)
    fail(front->env, at, "invalid %s: %s", kind, cause);
  Text message = scratch_text(front->env);
  text_format(&message, "invalid %s, which stands for an unknown one: %s", kind, cause);
  front->warn(front->listener, at, text_string(&message));
  term_set_place(front->terms, date, at);
  return date;
}

static Term check_literal(const Application *a, Term date) {
  Env *env = a->front->env;
  if (date->flags & HAS_PARTIAL)
    term_set_place(a->front->terms, date, a->syntax->at);
  for (size_t i = 0; i < 3; i++)
    if (!is_signed_literal(argument_syntax(a, i)) || !is_numeral(date->args[i]))
      return date;
  if (is_calendar_date(date->args[0], date->args[1], date->args[2]))
    return warn_if_outside(a, date);
  Text parts[3];
  for (size_t i = 0; i < 3; i++) {
    parts[i] = (Text){.pool = &env->scratch};
    value_write_plain(&parts[i], date->args[i]);
  }
  Text cause = scratch_text(env);
  if (range_contains((Range){1, 12}, date->args[1]->range))
    text_format(&cause, "month %s of %.40s has no day %.40s", text_string(&parts[1]),
                text_string(&parts[0]), text_string(&parts[2]));
  else
    text_format(&cause, "there is no month %.40s; the order is year, month, day",
                text_string(&parts[1]));
  return invalid_literal(a->front, date, "date", text_string(&cause), a->syntax->at);
}

static Term iso_date(const Application *a, const Sexp *string) {
  const char *hint = literal_hint(a->front, OP_DATE_ISO, string->text);
  if (*hint)
    fail(a->front->env, string->at, "\"%.80s\" is not a date in the form YYYY-MM-DD%s",
         string->text, hint);
  Term date = date_from_iso(a->front->terms, string->text, strlen(string->text), string->at);
  if (is_date_literal(date))
    return warn_if_outside(a, date);
  Text cause = scratch_text(a->front->env);
  text_format(&cause, "the calendar has no %.80s", string->text);
  return invalid_literal(a->front, date, "date", text_string(&cause), string->at);
}

static Term iso_literal(const Application *a, Op op) {
  Terms *t = a->front->terms;
  const Sexp *string = argument_syntax(a, 0);
  if (string->kind != SEXP_STRING)
    fail(t->env, string->at, "'%s' takes a string literal", name_of(a));
  if (op == OP_DATE_ISO)
    return iso_date(a, string);
  if (!iso_read_period(t->scratch, string->text))
    fail(t->env, string->at,
         "\"%.80s\" is not a period such as \"P1Y2M15D\", \"P2W\" or \"-P1M\"%s", string->text,
         literal_hint(a->front, op, string->text));
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    parts[i] = term_numeral(t, t->scratch[i]);
  return value_of_period(t, parts[0], parts[1], parts[2]);
}

static Term chain_of(const Application *a, Op op) {
  Terms *t = a->front->terms;
  const size_t base = t->operands.count;
  for (size_t i = 1; i < a->count; i++)
    push_operand(t, term_apply(t, op, t->bool_sort, NULL, a->args + i - 1, 2));
  t->operands.count = base;
  return a->count == 2
             ? t->operands.at[base]
             : term_apply(t, OP_AND, t->bool_sort, NULL, t->operands.at + base, a->count - 1);
}

/* (* 2 p 3): the period may stand anywhere among the factors. */
static Term scaled_period(Application *a) {
  Terms *t = a->front->terms;
  size_t period = 0;
  while (period + 1 < a->count && a->args[period]->sort != t->period_sort)
    period++;
  for (size_t i = 0; i < a->count; i++)
    expect_sort(a, i, i == period ? t->period_sort : t->int_sort);
  Term product = a->args[period];
  for (size_t i = 0; i < a->count; i++)
    if (i != period)
      product = term_apply(t, OP_PERIOD_MUL, t->period_sort, NULL, ARGS(a->args[i], product));
  return product;
}

static Term extreme_date(const Application *a, Op order) {
  Terms *t = a->front->terms;
  Term best = a->args[0];
  for (size_t i = 1; i < a->count; i++) {
    Term stays = term_apply(t, order, t->bool_sort, NULL, ARGS(best, a->args[i]));
    best = term_apply(t, OP_ITE, t->date_sort, NULL, ARGS(stays, best, a->args[i]));
  }
  return best;
}

/* Fails if that argument is a Date, an Instant or a DateTime, and another of the three is wanted.
 * A function, unlike an operator, leaves only one way to mend that. */
static void refuse_other_time(const Application *a, size_t index, Sort wanted) {
  Terms *t = a->front->terms;
  const struct {
    Sort given, wanted;
    const char *smtlib, *infix;
  } ways[] = {
      {t->datetime_sort, t->date_sort, "(datetime.date w)", "w.date"},
      {t->instant_sort, t->date_sort, "(datetime.date (instant.local t zone))",
       "t.local(zone).date"},
      {t->date_sort, t->datetime_sort, "(datetime.mk d 0 0 0)", "DateTime(d, 0, 0, 0)"},
      {t->instant_sort, t->datetime_sort, "(instant.local t zone)", "t.local(zone)"},
      {t->date_sort, t->instant_sort, "(date.start d zone)", "d.start(zone)"},
      {t->datetime_sort, t->instant_sort, "(datetime.instant w zone)", "w.instant(zone)"},
  };
  for (size_t i = 0; i < COUNT_OF(ways); i++) {
    if (ways[i].given != a->args[index]->sort || ways[i].wanted != wanted)
      continue;
    Text way = scratch_text(t->env);
    if (a->count > 1)
      text_add(&way, a->front->infix ? ways[i].infix : ways[i].smtlib);
    else if (a->front->infix)
      text_format(&way, "%s.%.80s", ways[i].infix, name_of(a));
    else
      text_format(&way, "(%.80s %s)", name_of(a), ways[i].smtlib);
    fail(t->env, argument_syntax(a, index)->at,
         "argument %zu of '%.80s' must be %s, not %s; write %s", index + 1, name_of(a),
         sort_name(t, wanted), sort_name(t, ways[i].given), text_string(&way));
  }
}

Term apply_theory(Application *a, Op op) {
  Terms *t = a->front->terms;
  const Symbol *symbol = symbol_of(op);
  const size_t arity = strlen(symbol->signature) - 2;
  Sort result = sort_of_letter(t, symbol->signature[arity + 1]);
  (symbol->arity == FIXED_ARITY ? expect_count : expect_at_least)(a, arity);
  if (op == OP_PERIOD_MUL)
    return scaled_period(a);
  if (op == OP_PERIOD_ISO ||
      (op == OP_DATE_ISO && (a->front->infix || argument_syntax(a, 0)->kind == SEXP_STRING)))
    return iso_literal(a, op);
  for (size_t i = 0; i < a->count; i++) {
    Sort wanted = sort_of_letter(t, symbol->signature[i < arity ? i : arity - 1]);
    if (symbol->arity == FIXED_ARITY)
      refuse_other_time(a, i, wanted);
    expect_sort(a, i, wanted);
  }
  if (op == OP_DATE_MIN || op == OP_DATE_MAX)
    return extreme_date(a, op == OP_DATE_MIN ? OP_DATE_LE : OP_DATE_GE);
  if (symbol->arity == CHAINABLE)
    return chain_of(a, op);
  Term term = term_apply(t, op, result, NULL, a->args, arity);
  for (size_t i = arity; i < a->count; i++)
    term = term_apply(t, op, result, NULL, ARGS(term, a->args[i]));
  if (op == OP_DATE_ISO)
    term_set_place(t, term, a->syntax->at);
  return op == OP_DATE_MK ? check_literal(a, term) : term;
}

static Term overloaded_order(Application *a, Op op) {
  const Terms *t = a->front->terms;
  if (a->args[0]->sort == t->period_sort || a->args[1]->sort == t->period_sort)
    fail(t->env, a->syntax->at,
         "periods have no order, since a month may be more or less than 30 days; add each to a "
         "date and compare the dates");
  return apply_theory(a, op == OP_LE   ? OP_DATE_LE
                         : op == OP_LT ? OP_DATE_LT
                         : op == OP_GE ? OP_DATE_GE
                                       : OP_DATE_GT);
}

static Term moved_date(Application *a, Op op) {
  const Terms *t = a->front->terms;
  expect_at_least(a, 2);
  if (a->args[1]->sort == t->int_sort && !a->front->infix)
    fail(t->env, a->syntax->at,
         "a Date moves by a Period, not an Int; for days write (%s %.80s (period.mk 0 0 %.80s))",
         name_of(a), sexp_text(t->env, argument_syntax(a, 0)),
         sexp_text(t->env, argument_syntax(a, 1)));
  if (op == OP_ADD || a->args[1]->sort != t->date_sort)
    return apply_theory(a, op == OP_ADD ? OP_DATE_ADD : OP_DATE_SUB);
  if (!a->front->infix)
    fail(t->env, a->syntax->at,
         "a Date cannot be subtracted from a Date; the days between are (date.diff %.80s %.80s)",
         sexp_text(t->env, argument_syntax(a, 0)), sexp_text(t->env, argument_syntax(a, 1)));
  return apply_theory(a, OP_DATE_DIFF);
}

Term apply_overloaded(Application *a, Op op) {
  const Terms *t = a->front->terms;
  if (op == OP_MUL)
    return scaled_period(a);
  if (op != OP_ADD && op != OP_SUB)
    return overloaded_order(a, op);
  if (a->args[0]->sort == t->date_sort)
    return moved_date(a, op);
  if (a->count == 1)
    return op == OP_SUB ? apply_theory(a, OP_PERIOD_NEG) : a->args[0];
  if (a->args[1]->sort == t->date_sort)
    fail(t->env, a->syntax->at, "in '%s' the Date comes first, then the Period that moves it",
         name_of(a));
  return apply_theory(a, op == OP_ADD ? OP_PERIOD_ADD : OP_PERIOD_SUB);
}
