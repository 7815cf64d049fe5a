/* The value of a term in a model.
 *
 * It checks every model, so it uses neither the lowering nor the simplifying constructors.
 *
 * A result follows from the assignment and the choices alone. Those two are the whole model, so a
 * formula that is true here is true for any solver that is given them. A value that a solver has
 * worked out for a larger term must therefore never be assigned. */
#pragma once

#include "term/meaning.h"
#include "term/theory.h"

typedef struct Evaluator {
  Calculator calculator;
  Terms *terms;
  Range bounds; /* in day numbers */
  UndefinedRule rule;
  size_t most_unfolding;        /* calls and the terms made for them, in one evaluation */
  Map assignment;               /* see evaluator_assign */
  Map results;                  /* of the terms evaluated so far */
  size_t losses;                /* how often an assignment has emptied those */
  const struct Evaluator *base; /* whose assignment and choices hold too; may be NULL */

  /* Where the rule makes undefined terms arbitrary. */
  Map choices;       /* an operator on values, to the date that it stands for */
  bool fills_gaps;   /* a choice that is missing is made up, and not unknown */
  Term first_chosen; /* the first term that needed a choice, and the same on values */
  Term first_choice;
} Evaluator;

void evaluator_init(Evaluator *e, Terms *terms, Pool *pool);

/* One that starts with the base's model, and never changes the base. It makes up no choices. */
void evaluator_init_over(Evaluator *e, const Evaluator *base, Pool *pool);

/* Due before the pool is emptied. */
void evaluator_destroy(Evaluator *e);

/* Forgets the assignment and the choices. */
void evaluator_clear(Evaluator *e);

/* Gives a value to a constant, a helper or a bound variable. If a result so far has read it,
 * they are all forgotten. */
void evaluator_assign(Evaluator *e, Term constant, Term value);

/* NULL if it has none. */
static inline Term assigned_value(const Evaluator *e, Term constant) {
  Term value = map_get(&e->assignment, constant, 0);
  return value || !e->base ? value : map_get(&e->base->assignment, constant, 0);
}

/* The day number of a Date or a DateTime, or of an Instant in UTC. */
Term day_of_value(Terms *t, Term value);

/* True for a value of any other sort. */
bool is_in_bounds(const Evaluator *e, Term value);

/* Whether an operator on values gives no date within the bounds, and so stands for a choice. */
bool needs_choice(Evaluator *e, Term operation);

/* A value; or Terms.undefined for a term with an undefined date in it; or Terms.unknown where that
 * takes another theory, a quantifier, a division by zero or too long a recursion. */
Term evaluate(Evaluator *e, Term term);

/* The same for a part of a total form, in which an undefined date makes only its own users unknown.
 */
Term evaluate_total(Evaluator *e, Term part);

static inline bool is_value(const Terms *t, Term result) {
  return result != t->undefined && result != t->unknown;
}

static inline bool is_evaluable(Term term) { return !(term->flags & NOT_EVALUABLE); }

/* For a date that nothing constrains. */
Term any_date(Terms *t, Range numbers);

/* The same for a sort of the theory, an Int, a Real or a Bool; NULL for any other sort. */
Term plain_value_of(Terms *t, Sort sort, Range bounds);
