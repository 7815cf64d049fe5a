/* The sort rules of SMT-LIB's Core, arithmetic and arrays. */
#include "front/apply.h"
#include "front/times.h"

Sort common_sort(const Terms *t, Sort a, Sort b) {
  if (!a || (a == t->int_sort && b == t->real_sort))
    return b;
  /* Next to an Int, a term of unknown sort may still be a Real. */
  if (a == t->unknown_sort)
    return b == t->int_sort ? a : b;
  return a == t->int_sort && b == t->unknown_sort ? b : a;
}

static Term build(const Application *a, Op op, Sort sort) {
  return term_apply(a->front->terms, op, sort, NULL, a->args, a->count);
}

static void expect_all(Application *a, size_t first, Sort sort) {
  for (size_t i = first; i < a->count; i++)
    expect_sort(a, i, sort);
}

static Sort sort_of_all(const Application *a, size_t first) {
  Sort sort = NULL;
  for (size_t i = first; i < a->count; i++)
    sort = common_sort(a->front->terms, sort, a->args[i]->sort);
  return sort;
}

static Term connective(Application *a, Op op) {
  Terms *t = a->front->terms;
  if (op == OP_NOT)
    expect_count(a, 1);
  expect_at_least(a, op == OP_IMPLIES ? 2 : op == OP_XOR);
  expect_all(a, 0, t->bool_sort);
  if (!a->count)
    return term_bool(t, op == OP_AND);
  return a->count == 1 && op != OP_NOT ? a->args[0] : build(a, op, t->bool_sort);
}

static Term equality(Application *a, Op op) {
  Terms *t = a->front->terms;
  expect_at_least(a, op == OP_EQ ? 2 : 1);
  Sort sort = sort_of_all(a, 0);
  if (sort == t->unknown_sort)
    return leave_to_solver(a, t->bool_sort);
  expect_all(a, 0, sort);
  /* One term is distinct from no other, but must still be defined. */
  return a->count == 1 ? term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a->args[0], a->args[0]))
                       : build(a, op, t->bool_sort);
}

static Term choice(Application *a) {
  Terms *t = a->front->terms;
  expect_count(a, 3);
  expect_sort(a, 0, t->bool_sort);
  Sort sort = sort_of_all(a, 1);
  for (size_t i = 1; i < 3; i++)
    if (sort == t->unknown_sort && a->args[i]->sort != sort)
      a->args[i] = term_apply(t, OP_ASCRIBE, sort, NULL, ARGS(a->args[i]));
  expect_all(a, 1, sort);
  return build(a, OP_ITE, sort);
}

static bool has_date_argument(const Application *a) {
  const Terms *t = a->front->terms;
  for (size_t i = 0; i < a->count; i++)
    if (a->args[i]->sort == t->date_sort || a->args[i]->sort == t->period_sort)
      return true;
  return false;
}

static Term arithmetic(Application *a, Op op) {
  Terms *t = a->front->terms;
  const bool compares = op >= OP_LE && op <= OP_GT;
  if (op == OP_ABS || op == OP_MOD)
    expect_count(a, op == OP_ABS ? 1 : 2);
  expect_at_least(a, compares || op == OP_DIV || op == OP_REAL_DIV ? 2 : 1);
  if ((compares || op <= OP_MUL) && has_time_argument(a))
    return apply_time_operator(a, op);
  if ((compares || op <= OP_MUL) && has_date_argument(a))
    return apply_overloaded(a, op);
  Sort sort = op == OP_DIV || op == OP_MOD ? t->int_sort
              : op == OP_REAL_DIV          ? t->real_sort
                                           : sort_of_all(a, 0);
  if (sort == t->unknown_sort)
    return leave_to_solver(a, compares ? t->bool_sort : sort);
  sort = sort == t->real_sort ? sort : t->int_sort;
  expect_all(a, 0, sort);
  if (a->count == 1 && (op == OP_ADD || op == OP_MUL))
    return a->args[0];
  if (a->count == 1 && op == OP_SUB && is_numeral(a->args[0])) {
    NumeralView view;
    mpz_neg(t->scratch[0], numeral_value(a->args[0], &view));
    return term_numeral(t, t->scratch[0]);
  }
  return build(a, op, compares ? t->bool_sort : sort);
}

static Term array_access(Application *a, Op op) {
  Terms *t = a->front->terms;
  expect_at_least(a, op == OP_SELECT ? 2 : 3);
  Sort array = a->args[0]->sort;
  if (!is_array_sort(array) && (array->flags & HAS_FOREIGN))
    return leave_to_solver(a, op == OP_STORE ? array : t->unknown_sort);
  if (!is_array_sort(array))
    fail(t->env, argument_syntax(a, 0)->at, "argument 1 of '%s' must be an array, not %.200s",
         name_of(a), sort_name(t, array));
  expect_count(a, array->count + (op == OP_STORE));
  for (size_t i = 1; i < a->count; i++)
    expect_sort(a, i, array->args[i - 1]);
  return build(a, op, op == OP_STORE ? array : array->args[array->count - 1]);
}

Term apply_standard(Application *a, Op op) {
  switch (op) {
  case OP_TRUE:
  case OP_FALSE: expect_count(a, 0); return term_bool(a->front->terms, op == OP_TRUE);
  case OP_NOT:
  case OP_AND:
  case OP_OR:
  case OP_XOR:
  case OP_IMPLIES: return connective(a, op);
  case OP_EQ:
  case OP_DISTINCT: return equality(a, op);
  case OP_ITE: return choice(a);
  case OP_SELECT:
  case OP_STORE: return array_access(a, op);
  default: return arithmetic(a, op);
  }
}

Sort expect_one_sort(Application *a) {
  Sort sort = NULL;
  for (size_t i = 0; i < a->count; i++)
    sort = common_sort(a->front->terms, sort, a->args[i]->sort);
  for (size_t i = 0; i < a->count; i++)
    expect_sort(a, i, sort);
  return sort;
}
