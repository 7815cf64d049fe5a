#include "lower/stepping.h"

#include "lower/business.h"
#include "lower/defined.h"
#include "lower/encode.h"
#include "lower/lower.h"
#include "lower/reduce.h"
#include "term/build.h"
#include "term/substitute.h"

/* Bounds play no part in which days are open, so the predicate has a lowering of its own. Under a
 * binder that needs no helpers. */
static Term plain_predicate(Terms *t, const Business *b) {
  Lowering l;
  lowering_init(&l, t, &t->env->scratch, &MARCH, EVERYTHING, UNDEFINED_EXCLUDED);
  Term date = term_apply(t, OP_DATE_FROM_DAYS, t->date_sort, NULL, b->variables->args, 1);
  const Defined is_open =
      defined_term(&l, substitute(t, b->is_open, term_tuple(t, ARGS(b->day)), &date));
  Term condition = reduce(&l, is_open.condition);
  return encode(&l, t_and(t, condition, reduce(&l, is_open.term)));
}

static Decl *new_function(Terms *t) {
  Decl *function = decl_new(t, DECL_RECURSIVE, NULL, 2);
  Term binder = term_fresh_binder(t);
  Term first = term_variable(t, binder, 0, t->int_sort);
  function->variables = term_tuple(t, ARGS(first, term_variable(t, binder, 1, t->int_sort)));
  function->parameters[0] = function->parameters[1] = function->result = t->int_sort;
  function->group = function;
  decl_complete(t, function);
  return function;
}

static Term step_once(Terms *t, const Business *b, const Decl *step, int64_t direction) {
  Term next = t_plus(t, step->variables->args[0], direction);
  Term n = step->variables->args[1];
  Term after_open = decl_apply(t, step, ARGS(next, t_plus(t, n, -direction)));
  Term after_closed = decl_apply(t, step, ARGS(next, n));
  return t_ite(t, plain_is_open_on(t, b, next), after_open, after_closed);
}

static const Decl *stepping_function(Terms *t, const Business *b, Range days) {
  Decl *step = new_function(t);
  Term n = step->variables->args[1];
  Term onward = step_once(t, b, step, 1);
  Term back = step_once(t, b, step, -1);
  Term day = step->variables->args[0];
  Term has_earlier = t_within(t, day, (Range){days.lo, UNBOUNDED});
  Term has_later = t_within(t, day, (Range){-UNBOUNDED, days.hi});
  back = t_ite(t, t_and(t, t_at_most(t, n, -1), has_earlier), back, day);
  step->body = t_ite(t, t_and(t, t_at_least(t, n, 1), has_later), onward, back);
  return step;
}

/* 0 unless the first day is the later one. */
static const Decl *counting_function(Terms *t, const Business *b) {
  Decl *count = new_function(t);
  Term last = count->variables->args[0];
  Term start = count->variables->args[1];
  Term rest = decl_apply(t, count, ARGS(t_plus(t, last, -1), start));
  Term sum = t_ite(t, plain_is_open_on(t, b, last), t_plus(t, rest, 1), rest);
  count->body = t_ite(t, t_le(t, last, start), term_int(t, 0), sum);
  return count;
}

/* Of a calendar that does not repeat, only the end of the recursion shows that a date exists. So
 * its form says something that is then true, and that a solver has to unfold the call for. */
void define_business(Terms *t, Business *b, Range days) {
  Term day = b->variables->args[0];
  Term other = b->variables->args[1];
  b->flags = HAS_NONLINEAR;
  b->plain_is_open = plain_predicate(t, b);
  const Decl *count = counting_function(t, b);
  Term onward = decl_apply(t, count, ARGS(day, other));
  b->plain.count = t_sub(t, onward, decl_apply(t, count, ARGS(other, day)));
  b->plain.date = decl_apply(t, stepping_function(t, b, days), ARGS(day, other));
  Term has_moved = t_iff(t, t_at_least(t, other, 1), t_lt(t, day, b->plain.date));
  b->plain.exists =
      t_or(t, t_is(t, other, 0), t_and(t, has_moved, t_within(t, b->plain.date, days)));
}
