/* `match`, which becomes a chain of ite over testers and selectors. */
#pragma once

#include "front/scope.h"

/* Binds the names of a case's pattern. */
void match_bind(Front *front, const Sexp *pattern, Term subject);

/* The whole match, given the subject and then the term of each case. */
Term match_build(Front *front, const Sexp *syntax, const Term *terms);
