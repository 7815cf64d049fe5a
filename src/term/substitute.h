/* Puts terms in the place of bound variables. */
#pragma once

#include "term/decl.h"

/* The term with args[i] for variables->args[i]. Each quantifier in it that mentions one of them
 * gets a binder of its own, newer than any that the arguments mention. */
Term substitute(Terms *t, Term term, Term variables, const Term *args);

/* The body of a recursive function, for those arguments. */
Term unfolded_call(Terms *t, const Decl *function, const Term *args);
