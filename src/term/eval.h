/* The value of a term in a model.
 *
 * It checks every model, so it uses neither the lowering nor the simplifying constructors. */
#pragma once

#include "term/meaning.h"
#include "term/theory.h"

typedef struct {
  Calculator calculator;
  Terms *terms;
  Range bounds; /* in day numbers */
  UndefinedRule rule;
  Map values; /* of the constants, which the caller puts here, and of terms evaluated since */

  /* Where the rule makes undefined terms arbitrary. */
  Map choices;       /* an operator on values, to the date that it stands for */
  bool fills_gaps;   /* a choice that is missing is made up, and not unknown */
  Term first_chosen; /* the first term that needed a choice, and the same on values */
  Term first_choice;
} Evaluator;

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool);
void evaluator_destroy(Evaluator *e);

/* Forgets the values and the choices. */
void evaluator_clear(Evaluator *e);

/* A value; or Terms.undefined for a term with an undefined date in it; or Terms.unknown where that
 * takes another theory, a quantifier, a division by zero or too long a recursion. */
Term evaluate(Evaluator *e, Term term);

static inline bool is_value(const Terms *t, Term result) {
  return result != t->undefined && result != t->unknown;
}

static inline bool is_evaluable(Term term) { return !(term->flags & NOT_EVALUABLE); }

/* For a date that nothing constrains. */
Term any_date(Terms *t, Range numbers);

/* The same for a Date, Period, Int or Bool; NULL for any other sort. */
Term plain_value_of(Terms *t, Sort sort, Range bounds);
