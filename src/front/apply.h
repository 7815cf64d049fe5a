/* The sort rules of applications. */
#pragma once

#include "front/application.h"

/* An identifier with its arguments, which may be none. */
Term apply_identifier(Front *front, const Sexp *syntax, const Sexp *identifier, Term *args,
                      size_t count);

Term apply_standard(Application *a, Op op);   /* Core, arithmetic and arrays */
Term apply_theory(Application *a, Op op);     /* dates and periods */
Term apply_overloaded(Application *a, Op op); /* + - * < <= > >= with a Date or Period */
Term apply_foreign(Application *a);           /* what the checker does not know */
Term apply_infix(Application *a);             /* an operator or function of the DateSAT language */

/* These return the term. The first warns of a literal that the bounds exclude. The second fails on
 * one that is no date or time at all, or warns if the rule makes it arbitrary. */
Term warn_if_outside(const Application *a, Term literal);
Term invalid_literal(Front *front, Term term, const char *kind, const char *cause, Position at);

/* Whether the last argument of an infix call is the name of a calendar, and so no term. */
bool is_calendar_argument(const Front *front, const Sexp *call, const Sexp *argument);

/* The user's definition that an infix call means; NULL if it can only mean a built-in. */
const Decl *called_definition(const Application *a);

/* The application as it stands, for the solver to judge. */
Term leave_to_solver(Application *a, Sort sort);

/* The sort that two terms can both take, if they can; NULL stands for no term yet. */
Sort common_sort(const Terms *t, Sort a, Sort b);

/* Brings all the arguments to their common sort, and returns that. */
Sort expect_one_sort(Application *a);
