/* Lowers declarations and terms with dates to plain commands, which collect in l->out. */
#pragma once

#include "lower/lowering.h"

/* An assertion with a label keeps its conditions to itself, as an unsat core needs. */
typedef struct {
  Term term;
  const Decl *label;
  Position at;
  Term heading; /* in a dump */
} Assertion;

void lowering_init(Lowering *l, Terms *terms, Pool *pool, const Encoding *encoding, Range bounds,
                   UndefinedRule undefined);

void lower_push(Lowering *l);
void lower_pop(Lowering *l);
void lower_declaration(Lowering *l, const Decl *decl);

/* Assertions that will be popped together. The more at once, the more shortcuts apply. */
void lower_assertions(Lowering *l, const Assertion *assertions, size_t count);

/* A Bool constant, or its negation, that holds where the formula is defined and true. */
Term lower_assumption(Lowering *l, Term formula);

/* The tuple of the plain terms for a value: a Date's day number, a Period's three parts. */
Term lower_value(Lowering *l, Term term);

/* Where the term is defined. */
Term lower_condition(Lowering *l, Term term);

/* How a model gives a value to one of l->constants. */
typedef struct {
  Term solution; /* a term over earlier constants, or NULL */
  Rep unknowns;  /* otherwise these; a part that lower_has_reached denies can be any in its range */
  Range numbers; /* that it is confined to */
} Readout;

Readout lower_readout(Lowering *l, Term constant);

/* The plain term for the day number of one of l->choices, or NULL if the solver does not have it.
 */
Term lower_chosen_number(Lowering *l, Choice choice);

bool lower_has_reached(const Lowering *l, Term term);

/* The constant's day number, given numerals in place of its unknowns. */
Term lower_read_number(Lowering *l, Term constant, Rep values);
