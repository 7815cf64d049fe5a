#include "lower/stepping.h"

#include "lower/business.h"
#include "lower/defined.h"
#include "lower/encode.h"
#include "lower/lower.h"
#include "lower/reduce.h"
#include "term/build.h"
#include "term/substitute.h"

static Term zero_of(Terms *t, Sort sort) {
  return sort == t->int_sort ? term_int(t, 0)
                             : term_apply(t, OP_OPAQUE, sort, term_text(t, "0.0"), NULL, 0);
}

Term business_kernel(Lowering *l, const Business *b) {
  Terms *t = l->terms;
  Term date = term_apply(t, OP_DATE_FROM_DAYS, t->date_sort, NULL, b->variables->args, 1);
  const Defined body = defined_term(l, substitute(t, b->body, term_tuple(t, ARGS(b->day)), &date));
  Term condition = reduce(l, body.condition);
  Term value = reduce(l, body.term);
  return value->sort == t->bool_sort ? t_and(t, condition, value)
                                     : t_ite(t, condition, value, zero_of(t, value->sort));
}

/* Bounds play no part in it, so the body has a lowering of its own. Under a binder that needs no
 * helpers. */
static Term plain_body(Terms *t, Business *b) {
  Lowering l;
  lowering_init(&l, t, &t->env->scratch, &MARCH, EVERYTHING, UNDEFINED_EXCLUDED);
  Term body = encode(&l, business_kernel(&l, b));
  b->is_studied |= l.has_studied_calendar;
  return body;
}

static Term parameter_names(Terms *t, const Business *b, const char *first, const char *second) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < b->variables->count; i++)
    push_operand(t, term_text(t, i == 0 ? first : i == 1 ? second : b->name));
  return term_tuple_since(t, base);
}

/* It takes what the operators take. */
static Decl *new_function(Terms *t, const Business *b, Sort result, const char *role, Term names) {
  Decl *function = decl_new(t, DECL_RECURSIVE, NULL, b->variables->count);
  function->origin = b->name;
  function->role = role;
  Term binder = term_named_binder(t, ++t->serial, names);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < function->arity; i++) {
    function->parameters[i] = b->variables->args[i]->sort;
    push_operand(t, term_variable(t, binder, i, function->parameters[i]));
  }
  function->variables = term_tuple_since(t, base);
  function->result = result;
  function->group = function;
  decl_complete(t, function);
  return function;
}

/* On two integers, and the parameters among those variables. */
static Term call(Terms *t, const Decl *function, Term first, Term second, Term variables) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < variables->count; i++)
    push_operand(t, i == 0 ? first : i == 1 ? second : variables->args[i]);
  return decl_apply(t, function, term_tuple_since(t, base)->args, variables->count);
}

static Term step_once(Terms *t, const Business *b, const Decl *step, int64_t direction) {
  Term next = t_plus(t, step->variables->args[0], direction);
  Term n = step->variables->args[1];
  Term after_open = call(t, step, next, t_plus(t, n, -direction), step->variables);
  Term after_closed = call(t, step, next, n, step->variables);
  return t_ite(t, plain_body_on(t, b, next, step->variables), after_open, after_closed);
}

static const Decl *stepping_function(Terms *t, const Business *b, Range days) {
  Decl *step = new_function(t, b, t->int_sort, "add", parameter_names(t, b, "day", "steps"));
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
static const Decl *summing_function(Terms *t, const Business *b) {
  Decl *sum = new_function(t, b, sum_sort(t, b), "sum", parameter_names(t, b, "last", "start"));
  Term last = sum->variables->args[0];
  Term start = sum->variables->args[1];
  Term rest = call(t, sum, t_plus(t, last, -1), start, sum->variables);
  Term body = plain_body_on(t, b, last, sum->variables);
  Term whole = body->sort == t->bool_sort
                   ? t_ite(t, body, t_plus(t, rest, 1), rest)
                   : term_apply(t, OP_ADD, rest->sort, NULL, ARGS(body, rest));
  sum->body = t_ite(t, t_le(t, last, start), zero_of(t, rest->sort), whole);
  return sum;
}

/* Of a calendar that does not repeat, only the end of the recursion shows that a date exists. So
 * its form says something that is then true, and that a solver has to unfold the call for. */
void define_business(Terms *t, Business *b, Range days) {
  Term day = b->variables->args[0];
  Term other = b->variables->args[1];
  b->flags |= HAS_NONLINEAR;
  b->plain_body = plain_body(t, b);
  const Decl *sum = summing_function(t, b);
  b->plain.count = call(t, sum, day, other, b->variables);
  if (!b->is_series)
    b->plain.count = t_sub(t, b->plain.count, call(t, sum, other, day, b->variables));
  if (b->body->sort != t->bool_sort)
    return;
  b->plain.date = call(t, stepping_function(t, b, days), day, other, b->variables);
  Term has_moved = t_iff(t, t_at_least(t, other, 1), t_lt(t, day, b->plain.date));
  b->plain.exists =
      t_or(t, t_is(t, other, 0), t_and(t, has_moved, t_within(t, b->plain.date, days)));
}
