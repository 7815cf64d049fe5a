#include "front/numbers.h"

#include "front/apply.h"
#include "term/real.h"

static Term negation(Terms *t, Term number) {
  return term_apply(t, OP_SUB, number->sort, NULL, ARGS(number));
}

Term apply_rounding(Application *a, bool is_upward) {
  Terms *t = a->front->terms;
  expect_count(a, 1);
  if (a->args[0]->sort == t->int_sort)
    return a->args[0];
  expect_sort(a, 0, t->real_sort);
  Term real = is_upward ? negation(t, a->args[0]) : a->args[0];
  Term whole = real_floor(t, real);
  return is_upward ? negation(t, whole) : whole;
}

Term apply_extreme(Application *a, Op order) {
  Terms *t = a->front->terms;
  expect_at_least(a, 2);
  Sort sort = expect_one_sort(a);
  Term best = a->args[0];
  for (size_t i = 1; i < a->count; i++) {
    Application pair = {a->front, a->syntax, a->name, NULL, (Term[]){best, a->args[i]}, 2};
    Term stays = apply_standard(&pair, order);
    best = term_apply(t, OP_ITE, sort, NULL, ARGS(stays, best, a->args[i]));
  }
  return best;
}

/* Standard SMT-LIB has abs only for Int. */
Term apply_magnitude(Application *a) {
  Terms *t = a->front->terms;
  if (a->count != 1 || (a->args[0]->sort != t->real_sort && a->args[0]->sort != t->duration_sort))
    return apply_standard(a, OP_ABS);
  Term both[] = {a->args[0], apply_standard(a, OP_SUB)};
  return apply_extreme(&(Application){a->front, a->syntax, a->name, NULL, both, 2}, OP_GE);
}

static bool is_written_zero(const Sexp *syntax) {
  return (syntax->kind == SEXP_NUMERAL || syntax->kind == SEXP_DECIMAL) &&
         !syntax->text[strspn(syntax->text, "0.")];
}

Term apply_quotient(Application *a) {
  const Sexp *divisor = argument_syntax(a, 1);
  if (is_int(a->args[1], 0) || is_written_zero(divisor))
    fail(a->front->env, divisor->at, "this divisor is zero");
  return apply_standard(a, OP_REAL_DIV);
}
