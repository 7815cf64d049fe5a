/* Each function of times, written once in the kernel, where a time or a zone is its number. */
#pragma once

#include "lower/lowering.h"

/* The arguments are already reduced. */
Term reduce_time_function(Lowering *l, Term term, const Term *args);

/* Whether three Int terms make an hour, a minute and a second. */
Term is_valid_time(Terms *t, const Term *fields);

/* The Int constant that stands for a declared one of a time sort. It has the same declaration. */
static inline Term plain_constant(Terms *t, Term constant) {
  return term_apply(t, OP_APPLY, t->int_sort, constant->data, NULL, 0);
}
