/* The expansion of macros.
 *
 * A call inside another macro's body waits until that macro is used, so a tower of definitions
 * costs only what its uses expand to. */
#pragma once

#include "term/decl.h"

enum { EXPANSION_LIMIT = 20000000 };

/* Prepares a macro whose body is set. */
void macro_compile(Terms *t, Decl *macro);

Term macro_call(Terms *t, const Decl *macro, const Term *args);
