/* Constants in the place of quantified variables that only ask for a witness. */
#pragma once

#include "problem/problem.h"

/* The term with a new constant of the problem for each of the variables. */
Term with_new_constants(Problem *p, Term term, Term variables);

/* Adds formulas, in scratch memory, that together say what this one says, with new constants for
 * the variables of each `exists` that it asserts outright. Such a quantifier's conditions hold with
 * its body, so the models are the same. */
void name_witnesses(Problem *p, Term formula, TermVec *parts);
