/* From the theory, with its conditions, to the kernel. */
#pragma once

#include "lower/lowering.h"

Term reduce(Lowering *l, Term term);

/* The plain variables that stand for a tuple of bound ones. */
Term reduce_variables(Lowering *l, Term variables);

static inline bool is_date_constant(const Terms *t, Term term) {
  return is_declared_constant(term) && term->sort == t->date_sort;
}
