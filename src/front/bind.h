/* Declarations of the theory's own names, from clients that declare all that they use. */
#pragma once

#include "front/front.h"

/* Whether the declaration means the built-in, and so adds nothing. Under `binds` another signature
 * is an error. Without it, the first declaration that matches draws a warning. */
bool binds_function(Front *front, const Decl *function, Position at);
bool binds_sort(Front *front, const Decl *sort, Position at);

/* For a check of those formulas. A script that binds a sort of times, and uses no symbol of times,
 * may have meant a sort of its own. */
void warn_of_unused_binding(Front *front, Term formulas);
