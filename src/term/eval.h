/* The meaning of terms over dates, integers and Booleans.
 *
 * It checks every model, so it uses neither the lowering nor the simplifying constructors. */
#pragma once

#include "calendar/calendar.h"
#include "term/term.h"

typedef struct {
  Terms *terms;
  Range bounds; /* in day numbers */
  Map values;   /* of the constants, which the caller puts here, and of terms evaluated since */
  Date dates[2];
  mpz_t numbers[2];
} Evaluator;

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool);
void evaluator_destroy(Evaluator *e);

/* A value; or Terms.undefined for a term with an undefined date in it; or Terms.unknown for a term
 * of another theory, or a division by zero. */
Term evaluate(Evaluator *e, Term term);

static inline bool is_evaluable(Term term) { return !(term->flags & NOT_EVALUABLE); }
