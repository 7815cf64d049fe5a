/* From the kernel to integers.
 *
 * A date stays a node here, and its two views, the encoding's representation and the day number,
 * are made only when an operation asks for them. */
#pragma once

#include "lower/lowering.h"

Term encode(Lowering *l, Term kernel);

/* For a free date that has been encoded: the parts that a model gives values to. */
Rep encoded_unknowns(Lowering *l, Term free_date);

/* The day number of that date, given numerals in place of those parts. */
Term decoded_number(Lowering *l, Term free_date, Rep values);

/* Adds to l->compared the pairs of constants whose day numbers the solver has, if they are few. */
void compare_numbered_constants(Lowering *l);

/* States a comparison in l->compared again on day numbers, if the solver has those already. Else
 * true. Solvers cannot find the link between the two views by themselves. */
Term comparison_link(Lowering *l, const Term *compared);
