#include "lower/units.h"

static Term coefficient_of(Terms *t, Term summand) {
  const bool is_scaled =
      summand->op == OP_MUL && summand->count == 2 && is_numeral(summand->args[0]);
  return is_scaled ? summand->args[0] : term_int(t, 1);
}

/* For a divisor of its coefficient. */
static Term divided_summand(Terms *t, Term summand, Term divisor) {
  return is_int(divisor, 1) ? summand
                            : t_mul(t, t_div(t, summand->args[0], divisor), summand->args[1]);
}

static Term common_factor(Terms *t, Term a, Term b) {
  NumeralView views[2];
  mpz_gcd(t->scratch[0], numeral_value(a, &views[0]), numeral_value(b, &views[1]));
  return term_numeral(t, t->scratch[0]);
}

/* The sum is size * whole + factor * inner + a constant below the factor, where the factor divides
 * the size. So only `inner` is left to divide, and by a smaller number. */
Units split_units(Terms *t, Term sum, Term size) {
  const size_t count = sum->op == OP_ADD ? sum->count : 1;
  const Term *summands = sum->op == OP_ADD ? sum->args : &sum;
  Term factor = size;
  for (size_t i = 0; i < count; i++)
    if (!is_numeral(summands[i]))
      factor = common_factor(t, factor, coefficient_of(t, summands[i]));
  Term whole = term_int(t, 0);
  Term inner = whole;
  Term constant = whole;
  for (size_t i = 0; i < count; i++)
    if (is_numeral(summands[i]))
      constant = t_add(t, constant, summands[i]);
    else if (is_int(t_mod(t, coefficient_of(t, summands[i]), size), 0))
      whole = t_add(t, whole, divided_summand(t, summands[i], size));
    else
      inner = t_add(t, inner, divided_summand(t, summands[i], factor));
  whole = t_add(t, whole, t_div(t, constant, size));
  inner = t_add(t, inner, t_div(t, t_mod(t, constant, size), factor));
  Term smaller = t_div(t, size, factor);
  Term rest = t_mul(t, factor, t_mod(t, inner, smaller));
  return (Units){t_add(t, whole, t_div(t, inner, smaller)),
                 t_add(t, rest, t_mod(t, constant, factor))};
}
