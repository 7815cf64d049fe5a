/* Removes quantifiers: by witnesses, and by writing out the instances of a short range. */
#pragma once

#include "draft/draft.h"
#include "problem/problem.h"

/* What a way allows the expansion of one formula. */
enum { MOST_EXPANDED_TERMS = 400000 };

/* The term with a new constant of the problem for each of the variables. */
Term with_new_constants(Problem *p, Term term, Term variables);

/* Adds formulas, in scratch memory, that together say what this one says, with new constants for
 * the variables of each `exists` that it asserts outright. Such a quantifier's conditions hold with
 * its body, so the models are the same. */
void name_witnesses(Problem *p, Term formula, TermVec *parts);

/* For a total form: an equal one, wherever the draft's clauses hold. Other quantifiers stay, as do
 * those that would take the terms made past that many. */
Term expand_quantifiers(Draft *context, Term term, size_t most_terms);

/* A term of an ordered sort, moved by that many days or units. */
Term moved_by(Terms *t, Term term, Term amount);

/* An equal total form, wherever the draft's clauses hold, with as few quantifiers and recursive
 * calls as a fixed effort leaves. */
Term write_out_binders(Draft *context, Term total);
