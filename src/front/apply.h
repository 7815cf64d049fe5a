/* The sort rules of applications. */
#pragma once

#include "front/scope.h"

typedef struct {
  Front *front;
  const Sexp *syntax; /* the whole term */
  const Sexp *name;   /* its identifier */
  Sort wanted;        /* from (as name sort), else NULL */
  Term *args;         /* rules may replace them with their coercions */
  size_t count;
} Application;

/* An identifier with its arguments, which may be none. */
Term apply_identifier(Front *front, const Sexp *syntax, const Sexp *identifier, Term *args,
                      size_t count);

Term apply_standard(Application *a, Op op);   /* Core, arithmetic and arrays */
Term apply_theory(Application *a, Op op);     /* dates and periods */
Term apply_overloaded(Application *a, Op op); /* + - * < <= > >= with a Date or Period */
Term apply_foreign(Application *a);           /* what the checker does not know */
Term apply_infix(Application *a);             /* an operator or function of the DateSAT language */

/* The application as it stands, for the solver to judge. */
Term leave_to_solver(Application *a, Sort sort);

const char *name_of(const Application *a);
const Sexp *argument_syntax(const Application *a, size_t index);
void expect_count(const Application *a, size_t count);
void expect_at_least(const Application *a, size_t count);
void expect_sort(Application *a, size_t index, Sort sort);

/* The sort that two terms can both take, if they can; NULL stands for no term yet. */
Sort common_sort(const Terms *t, Sort a, Sort b);

/* Reads 5, -5 or (- 5); false for anything else. */
bool is_signed_literal(const Sexp *syntax);
Term read_numeral(Terms *t, const char *digits);
