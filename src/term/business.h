/* A function of a date, and what adding it up over days comes to.
 *
 * A business calendar is one that says whether a date is open, and so counts 1 or 0. Any other
 * gives a number. A date at which the function is undefined counts 0, and bounds play no part in
 * it.
 *
 * It is the data of four operators. Each takes two integers, and then the function's parameters.
 *
 * OP_OPEN_DATE    the n-th open date after a day number, or before it; one last argument only tells
 *                 apart the functions that a script may have written
 * OP_OPEN_EXISTS  whether there is that date
 * OP_OPEN_COUNT   the open days after the second day number, up to the first; negated if the first
 *                 is the earlier. Only for a fixed calendar
 * OP_OPEN_SUM     the sum over the same days, but 0 if the first is the earlier. Only for a series
 *
 * A fixed calendar depends on the date alone, so its tables are made once. Anything else is a
 * series, for which a draft works out a closed form at each use. */
#pragma once

#include "term/term.h"

/* One for each operator, over Business.variables. That for a date is its day number, and may be
 * anything where there is none. */
typedef struct {
  Term date, exists, count; /* the last is for OP_OPEN_SUM too */
} BusinessForms;

enum { MOST_WRITTEN_STEPS = 8, LONGEST_WRITTEN_WAIT = 16 };

struct TableStore;

typedef struct Business {
  const char *name;
  Term day, body; /* a Date variable, and the function of it and the parameters */
  Term variables; /* two Ints, and then the parameters, none of which has dates in its sort */
  Term arguments; /* what the parameters stand for */
  size_t size;    /* of the body, in terms */
  bool is_series;
  Flags flags;     /* what each use adds to its term */
  bool repeats;    /* beyond some date on each side */
  Range open_days; /* if it does not repeat: it is closed outside these */
  bool is_studied; /* its body or its plain forms rest on what tables have shown */
  bool runs_out;   /* on some side, or may do */

  BusinessForms plain;  /* for any solver; closed, or calls of recursive functions */
  BusinessForms tabled; /* of flat terms, if it repeats */
  /* If it does not: tables while it stays among those days, and else the plain forms. */
  const BusinessForms *(*tabled_within)(struct TableStore *store, const struct Business *b,
                                        Range days);
  Term (*rebuild)(Terms *t, Term like, const Term *args); /* which can read those tables */

  /* Where the plain forms recurse: the body on the first variable as a day number, and the most
   * days that each small number of steps takes, or 0 if that is too many. */
  Term plain_body;
  int64_t longest_waits[MOST_WRITTEN_STEPS + 1];
} Business;

static inline bool is_business_op(Op op) { return op >= OP_OPEN_DATE && op <= OP_OPEN_SUM; }
static inline const Business *business_of(Term term) { return term->data; }

static inline Sort sum_sort(const Terms *t, const Business *b) {
  return b->body->sort == t->bool_sort ? t->int_sort : b->body->sort;
}

/* For an OP_OPEN_DATE. */
static inline Term existence_of(Terms *t, Term date) {
  return term_apply(t, OP_OPEN_EXISTS, t->bool_sort, date->data, date->args, date->count - 1);
}

/* The operator's form on those arguments. */
Term business_form(Terms *t, Term use, const BusinessForms *forms, const Term *args);

enum { LONGEST_BUSINESS_WALK = 200000 };

/* The same on values. A date is its day number, or Terms.undefined. NULL where it cannot be worked
 * out: it goes through at most that many days one by one, and past them it needs a calendar's
 * tables. Adds the terms that it evaluates to the work. */
Term business_value(Terms *t, Term use, const Term *args, int64_t longest_walk, size_t *work);

/* Whether it is a fixed calendar that has tables only for some days. */
static inline bool is_irregular(const Business *b) { return !b->repeats && !b->is_series; }

/* Some function in the term whose plain forms recurse: if possible an irregular calendar, or else a
 * series. Without any, the one that was found before, which may be NULL. */
const Business *hardest_business(Terms *t, Term term, const Business *found);
