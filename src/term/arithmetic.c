/* The integer constructors of term/build.h. A sum is a list of summands (* k x) in the order of
 * their terms' ids, then its constant. */
#include "term/build.h"

#include <string.h>

/* Longer sums are not flattened, which keeps building linear. */
enum { LONGEST_SUM = 16 };

/* Repeated squaring would otherwise fill the memory from a few lines. */
enum { LARGEST_PRODUCT_BITS = 1 << 24 };

Term numeral_product(Terms *t, Term a, Term b) {
  NumeralView views[2];
  mpz_srcptr x = numeral_value(a, &views[0]);
  mpz_srcptr y = numeral_value(b, &views[1]);
  if (mpz_sizeinbase(x, 2) + mpz_sizeinbase(y, 2) > LARGEST_PRODUCT_BITS)
    fail(t->env, NOWHERE, "a product is past the limit of %d bits", LARGEST_PRODUCT_BITS);
  mpz_mul(t->scratch[0], x, y);
  return term_numeral(t, t->scratch[0]);
}

static Term numeral_sum(Terms *t, Term a, Term b) {
  if (is_small(a) && is_small(b))
    return term_int(t, small_value(a) + small_value(b));
  NumeralView views[2];
  mpz_add(t->scratch[0], numeral_value(a, &views[0]), numeral_value(b, &views[1]));
  return term_numeral(t, t->scratch[0]);
}

Term split_coefficient(Term summand, int64_t *coefficient) {
  const bool scaled = summand->op == OP_MUL && summand->count == 2 && is_small(summand->args[0]);
  *coefficient = scaled ? small_value(summand->args[0]) : 1;
  return scaled ? summand->args[1] : summand;
}

static Term product(Terms *t, Term a, Term b) {
  const Range range = is_small(a) ? range_scale(b->range, small_value(a)) : EVERYTHING;
  return term_make(t, (Shape){OP_MUL, t->int_sort, NULL, range}, ARGS(a, b));
}

static Term plain_sum(Terms *t, const Term *args, size_t count) {
  if (count <= 1)
    return count ? args[0] : term_int(t, 0);
  Range range = args[0]->range;
  for (size_t i = 1; i < count; i++)
    range = range_add(range, args[i]->range);
  return term_make(t, (Shape){OP_ADD, t->int_sort, NULL, range}, args, count);
}

typedef struct {
  Term variables[LONGEST_SUM];
  int64_t coefficients[LONGEST_SUM];
  size_t count;
  Term constant;
} Linear;

/* False when the sum has grown too long. */
static bool add_summand(Terms *t, Linear *sum, Term summand) {
  if (is_numeral(summand)) {
    sum->constant = sum->constant ? numeral_sum(t, sum->constant, summand) : summand;
    return true;
  }
  int64_t coefficient = 0;
  Term variable = split_coefficient(summand, &coefficient);
  size_t place = 0;
  while (place < sum->count && sum->variables[place]->id < variable->id)
    place++;
  if (place < sum->count && sum->variables[place] == variable) {
    sum->coefficients[place] += coefficient;
    return sum->coefficients[place] > -UNBOUNDED && sum->coefficients[place] < UNBOUNDED;
  }
  if (sum->count == LONGEST_SUM)
    return false;
  for (size_t i = sum->count++; i > place; i--) {
    sum->variables[i] = sum->variables[i - 1];
    sum->coefficients[i] = sum->coefficients[i - 1];
  }
  sum->variables[place] = variable;
  sum->coefficients[place] = coefficient;
  return true;
}

static bool is_short_sum(Term term) { return term->op == OP_ADD && term->count <= LONGEST_SUM + 1; }

Term t_sum(Terms *t, const Term *args, size_t count) {
  Linear sum;
  sum.count = 0;
  sum.constant = NULL;
  for (size_t i = 0; i < count; i++) {
    const bool nested = is_short_sum(args[i]);
    for (size_t j = 0; j < (nested ? args[i]->count : 1); j++)
      if (!add_summand(t, &sum, nested ? args[i]->args[j] : args[i]))
        return plain_sum(t, args, count);
  }
  Term summands[LONGEST_SUM + 1];
  size_t kept = 0;
  for (size_t i = 0; i < sum.count; i++)
    if (sum.coefficients[i] == 1)
      summands[kept++] = sum.variables[i];
    else if (sum.coefficients[i])
      summands[kept++] = product(t, term_int(t, sum.coefficients[i]), sum.variables[i]);
  if (sum.constant && !is_int(sum.constant, 0))
    summands[kept++] = sum.constant;
  return plain_sum(t, summands, kept);
}

Term t_add(Terms *t, Term a, Term b) { return t_sum(t, ARGS(a, b)); }
Term t_sub(Terms *t, Term a, Term b) { return t_add(t, a, t_times(t, -1, b)); }
Term t_plus(Terms *t, Term a, int64_t k) { return k ? t_add(t, a, term_int(t, k)) : a; }
Term t_times(Terms *t, int64_t k, Term a) { return t_mul(t, term_int(t, k), a); }

static Term scale_summand(Terms *t, Term factor, Term summand) {
  if (is_numeral(summand))
    return numeral_product(t, factor, summand);
  if (summand->op == OP_MUL && summand->count == 2 && is_numeral(summand->args[0])) {
    factor = numeral_product(t, factor, summand->args[0]);
    summand = summand->args[1];
  }
  return is_int(factor, 1) ? summand : product(t, factor, summand);
}

Term t_mul(Terms *t, Term a, Term b) {
  if (!is_numeral(a))
    return is_numeral(b) ? t_mul(t, b, a) : product(t, a, b);
  if (is_int(a, 0) || is_int(a, 1))
    return is_int(a, 0) ? a : b;
  if (!is_short_sum(b))
    return scale_summand(t, a, b);
  Term summands[LONGEST_SUM + 1];
  for (size_t i = 0; i < b->count; i++)
    summands[i] = scale_summand(t, a, b->args[i]);
  return plain_sum(t, summands, b->count);
}

static Term divide(Terms *t, Op op, Term a, Term divisor) {
  if (is_numeral(a) && is_numeral(divisor) && !is_int(divisor, 0)) {
    NumeralView views[2];
    mpz_srcptr x = numeral_value(a, &views[0]);
    mpz_srcptr n = numeral_value(divisor, &views[1]);
    /* The remainder is never negative. */
    (mpz_sgn(n) > 0 ? mpz_fdiv_qr : mpz_cdiv_qr)(t->scratch[0], t->scratch[1], x, n);
    return term_numeral(t, t->scratch[op == OP_MOD]);
  }
  Range range = EVERYTHING;
  if (is_small(divisor) && small_value(divisor) > 0) {
    const int64_t n = small_value(divisor);
    const Range quotient = range_divide(a->range, n);
    if (quotient.lo == quotient.hi)
      return op == OP_DIV ? term_int(t, quotient.lo) : t_plus(t, a, -n * quotient.lo);
    range = op == OP_DIV ? quotient : (Range){0, n - 1};
  }
  return term_make(t, (Shape){op, t->int_sort, NULL, range}, ARGS(a, divisor));
}

Term t_div(Terms *t, Term a, Term divisor) { return divide(t, OP_DIV, a, divisor); }
Term t_mod(Terms *t, Term a, Term divisor) { return divide(t, OP_MOD, a, divisor); }

Term t_pick(Terms *t, Term condition, int64_t then, int64_t otherwise) {
  return t_ite(t, condition, term_int(t, then), term_int(t, otherwise));
}

Term t_min(Terms *t, Term a, Term b) { return t_ite(t, t_le(t, a, b), a, b); }

Term t_split_offset(Terms *t, Term a, int64_t *offset) {
  Term last = is_short_sum(a) ? a->args[a->count - 1] : a;
  *offset = is_small(last) ? small_value(last) : 0;
  if (!is_small(last))
    return a;
  return plain_sum(t, a->args, last == a ? 0 : a->count - 1);
}

static Term atom(Terms *t, Term a, Term b) {
  return term_apply(t, OP_LE, t->bool_sort, NULL, ARGS(a, b));
}

static bool is_shifted_leaf(Term a) {
  return is_leaf(a) ||
         (a->op == OP_ADD && a->count == 2 && is_leaf(a->args[0]) && is_small(a->args[1]));
}

/* A bound on a choice between plain terms is a choice of bounds, and the choice then needs no
 * variable in the solver. */
static Term upper_bound(Terms *t, Term a, int64_t k) {
  if (a->op == OP_ITE && is_shifted_leaf(a->args[1]) && is_shifted_leaf(a->args[2]))
    return t_ite(t, a->args[0], t_at_most(t, a->args[1], k), t_at_most(t, a->args[2], k));
  return atom(t, a, term_int(t, k));
}

Term t_le(Terms *t, Term a, Term b) {
  if (a == b || a->range.hi <= b->range.lo || a->range.lo > b->range.hi)
    return term_bool(t, a == b || a->range.hi <= b->range.lo);
  if (is_numeral(a) && is_numeral(b)) {
    NumeralView views[2];
    return term_bool(t, mpz_cmp(numeral_value(a, &views[0]), numeral_value(b, &views[1])) <= 0);
  }
  int64_t a_offset = 0;
  int64_t b_offset = 0;
  Term x = t_split_offset(t, a, &a_offset);
  Term y = t_split_offset(t, b, &b_offset);
  const int64_t slack = b_offset - a_offset;
  if (x == y)
    return term_bool(t, slack >= 0);
  /* One spelling for each bound, so that it and its negation share an atom. */
  if (is_int(y, 0))
    return upper_bound(t, x, slack);
  if (is_int(x, 0))
    return t_not(t, upper_bound(t, y, -slack - 1));
  return atom(t, x, t_plus(t, y, slack));
}

Term t_lt(Terms *t, Term a, Term b) { return t_not(t, t_le(t, b, a)); }
Term t_at_most(Terms *t, Term a, int64_t k) { return t_le(t, a, term_int(t, k)); }
Term t_at_least(Terms *t, Term a, int64_t k) { return t_le(t, term_int(t, k), a); }

Term t_within(Terms *t, Term a, Range range) {
  return t_and(t, has_lo(range) ? t_at_least(t, a, range.lo) : t->truth,
               has_hi(range) ? t_at_most(t, a, range.hi) : t->truth);
}

Term t_eq(Terms *t, Term a, Term b) {
  Term at_most = t_le(t, a, b);
  return t_and(t, at_most, t_le(t, b, a));
}

Term t_is(Terms *t, Term a, int64_t k) { return t_eq(t, a, term_int(t, k)); }

Term t_lookup(Terms *t, Term index, const int64_t *values, size_t count) {
  Term chosen = term_int(t, values[count - 1]);
  for (size_t i = count - 1; i-- > 0;)
    if (values[i] != values[i + 1])
      chosen = t_ite(t, t_at_most(t, index, (int64_t)i), term_int(t, values[i]), chosen);
  return chosen;
}
