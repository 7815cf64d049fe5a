/* Constructors over Bool and Int that fold constants and decide what the ranges decide. */
#pragma once

#include "term/term.h"

Term t_not(Terms *t, Term a);
Term t_all(Terms *t, const Term *args, size_t count);
Term t_any(Terms *t, const Term *args, size_t count);
Term t_and(Terms *t, Term a, Term b);
Term t_or(Terms *t, Term a, Term b);
Term t_implies(Terms *t, Term a, Term b);
Term t_iff(Terms *t, Term a, Term b);

/* For any sort. */
Term t_ite(Terms *t, Term condition, Term then, Term otherwise);

/* The conjunction or disjunction of the operands pushed since base, which it pops. */
Term t_all_since(Terms *t, size_t base);
Term t_any_since(Terms *t, size_t base);

Term t_sum(Terms *t, const Term *args, size_t count);
Term t_add(Terms *t, Term a, Term b);
Term t_sub(Terms *t, Term a, Term b);
Term t_plus(Terms *t, Term a, int64_t k);
Term t_times(Terms *t, int64_t k, Term a);
Term t_mul(Terms *t, Term a, Term b);
Term t_div(Terms *t, Term a, Term divisor);
Term t_mod(Terms *t, Term a, Term divisor);

/* The condition's choice between two numbers. */
Term t_pick(Terms *t, Term condition, int64_t then, int64_t otherwise);
Term t_min(Terms *t, Term a, Term b);

Term t_le(Terms *t, Term a, Term b);
Term t_lt(Terms *t, Term a, Term b);
Term t_at_most(Terms *t, Term a, int64_t k);
Term t_at_least(Terms *t, Term a, int64_t k);
Term t_within(Terms *t, Term a, Range range);

/* Equality as two bounds: bounds propagate, where a solver would split an equality. */
Term t_eq(Terms *t, Term a, Term b);
Term t_is(Terms *t, Term a, int64_t k);

/* values[index] for an index in 0..count-1. */
Term t_lookup(Terms *t, Term index, const int64_t *values, size_t count);

/* Splits a term into what remains, which is returned, and a small constant summand. */
Term t_split_offset(Terms *t, Term a, int64_t *offset);

/* Splits a summand into its variable part, which is returned, and a small coefficient. */
Term split_coefficient(Term summand, int64_t *coefficient);

/* The term with new arguments, simplified where it is an operator over Bool and Int. */
Term t_rebuild(Terms *t, Term like, const Term *args);

/* The product of two numerals; fails past the limit on computed numbers. */
Term numeral_product(Terms *t, Term a, Term b);
