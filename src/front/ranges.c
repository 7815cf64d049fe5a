#include "front/ranges.h"

#include "front/numbers.h"
#include "front/sum.h"
#include "term/substitute.h"

Term range_bind(Front *front, const Sexp *form, const Term *parts) {
  Terms *t = front->terms;
  Sort sort = parts[RANGE_FIRST]->sort;
  if (sort == t->string_sort)
    require_sort(front, parts[RANGE_FIRST], t->date_sort, sexp_at(form, 2)->at,
                 "the start of this range");
  if (sort != t->date_sort && sort != t->int_sort)
    fail(front->env, sexp_at(form, 2)->at, "the start of a range must be Date or Int, not %s",
         sort_name(t, sort));
  require_sort(front, parts[RANGE_LAST], sort, sexp_at(form, 3)->at,
               "like its start, the end of this range");
  Term names = term_tuple(t, ARGS(term_text(t, sexp_at(form, 1)->text)));
  Term variable = term_variable(t, term_named_binder(t, ++t->serial, names), 0, sort);
  scope_bind(front, sexp_at(form, 1), NAME_FUNCTION, variable, map_count(&front->locals));
  return variable;
}

static Term at_most(Terms *t, Term a, Term b) {
  return term_apply(t, a->sort == t->date_sort ? OP_DATE_LE : OP_LE, t->bool_sort, NULL,
                    ARGS(a, b));
}

static Term quantified(Terms *t, Op op, const Term *parts) {
  Term variable = parts[RANGE_VARIABLE];
  Term from_first = at_most(t, parts[RANGE_FIRST], variable);
  Term is_inside = term_apply(t, OP_AND, t->bool_sort, NULL,
                              ARGS(from_first, at_most(t, variable, parts[RANGE_LAST])));
  Term body = term_apply(t, op == OP_FORALL ? OP_IMPLIES : OP_AND, t->bool_sort, NULL,
                         ARGS(is_inside, parts[RANGE_BODY]));
  return term_apply(t, op, t->bool_sort, NULL, ARGS(term_tuple(t, ARGS(variable)), body));
}

static void check_body(Front *front, const Sexp *form, Term body) {
  Terms *t = front->terms;
  const bool adds = sexp_starts(form, "sum");
  if (adds ? is_number(t, body) : body->sort == t->bool_sort)
    return;
  const char *hint = body->sort == t->bool_sort                         ? "; count takes a test"
                     : is_number(t, body) && sexp_starts(form, "count") ? "; sum adds numbers"
                                                                        : "";
  fail(front->env, sexp_at(form, 4)->at, "the body of '%s' must be %s, not %s%s", form->first->text,
       adds ? "Int or Real" : "Bool", sort_name(t, body->sort), hint);
}

Term range_build(Front *front, const Sexp *form, const Term *parts) {
  check_body(front, form, parts[RANGE_BODY]);
  if (sexp_starts(form, "forall") || sexp_starts(form, "exists"))
    return quantified(front->terms, sexp_starts(form, "forall") ? OP_FORALL : OP_EXISTS, parts);
  return sum_over(front, parts[RANGE_VARIABLE], parts[RANGE_BODY], parts[RANGE_FIRST],
                  parts[RANGE_LAST], form->at);
}

Term apply_sum_of_lambda(Application *a) {
  Terms *t = a->front->terms;
  if (a->count != 3 || a->args[0]->op != OP_LAMBDA)
    fail(t->env, a->syntax->at,
         "'date.sum' takes a function as its index, as in ((_ date.sum f) first last)");
  Term variables = a->args[0]->args[0];
  Term body = a->args[0]->args[1];
  Sort sort = variables->args[0]->sort;
  if (variables->count != 1 || (sort != t->date_sort && sort != t->int_sort) ||
      (!is_number(t, body) && body->sort != t->bool_sort))
    fail(t->env, argument_syntax(a, 0)->at,
         "the lambda of 'date.sum' must take one Date or Int, and give an Int, a Real or a Bool");
  expect_sort(a, 1, sort);
  expect_sort(a, 2, sort);
  /* A let may have brought the lambda under binders that are newer than its own. */
  Term variable = term_variable(t, term_fresh_binder(t), 0, sort);
  return sum_over(a->front, variable, substitute(t, body, variables, &variable), a->args[1],
                  a->args[2], a->syntax->at);
}
