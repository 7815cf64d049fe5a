/* What there is to say about a problem after a check. The lists are in scratch memory. */
#pragma once

#include "backend/backend.h"
#include "problem/problem.h"

/* A value term, or where another theory has a say, the solver's text lifted to dates. Both are NULL
 * for a term that is undefined. */
typedef struct {
  Term term;
  const char *text;
} Value;

/* The text of a function is what follows its name in a define-fun. */
typedef struct {
  const Decl *decl;
  Value value;
} Assignment;

typedef struct {
  VEC(Assignment) assignments;
  const char *extras; /* lines that define the solver's own symbols, which the texts mention */
} Interpretation;

typedef struct {
  const char *name;
  bool is_maximum;
  Value value; /* empty for an objective without end */
} Optimum;

typedef VEC(Optimum) Optima;

typedef struct {
  const Item *item; /* NULL for an assumption of check-sat-assuming */
  Term formula;
  const char *text;
} Cause;

typedef VEC(Cause) Causes;

/* The problem's formulas, and then the assumptions. */
static inline TermVec formulas_under(const Problem *p, const Causes *assumed) {
  Pool *scratch = &p->terms->env->scratch;
  TermVec formulas = {0};
  for (size_t i = 0; i < p->items.count; i++)
    if (p->items.at[i].formula)
      PUSH(scratch, &formulas, p->items.at[i].formula);
  for (size_t i = 0; i < assumed->count; i++)
    PUSH(scratch, &formulas, assumed->at[i].formula);
  return formulas;
}

typedef struct {
  Causes causes;
  bool needs_bounds; /* also when that could not be settled in time */
} Conflict;

/* What an answer rests on that the user may not have meant. */
typedef struct {
  Term undefined; /* an operator on values that gives no date; or NULL */
  Position undefined_at;
  bool rests_on_default_bounds;
} Caveats;

/* The values of one constant, from the least on. */
typedef struct {
  const char *name;
  Sort sort;
  VEC(Range) ranges; /* of integers, or of day numbers; for a time, of the days that it is on */
  int64_t count;     /* of those */
  TermVec times;     /* the first and the last value of each range of a time */
  VEC(const char *) zones; /* in alphabetical order */
  const char *incomplete;  /* why, if there may be more */
  bool is_endless;
} Listing;

typedef struct {
  Answer answer;
  Range bounds;
  const char *reason;       /* after unknown */
  Interpretation model;     /* after sat, where the form of the answer shows it */
  Optima optima;            /* likewise */
  const Conflict *conflict; /* after unsat, if it was asked for */
  const Listing *listing;   /* after sat, if it was asked for */
  Caveats caveats;
  const char *tzdata; /* see problem_tzdata */
} Outcome;
