/* Where terms are defined.
 *
 * A condition is a tree of OP_DEFINED (one term has a value of its sort, within the bounds, given
 * that its arguments are defined), OP_DEFINED_ALL and OP_DEFINED_WHEN (a guard, then a condition).
 * It is built on the terms as written, since folding would lose the `t` of (or true t).
 *
 * Where a date is undefined, each encoding and the draft give it whatever value suits them. A term
 * together with its condition never depends on that value, but a part of it may. So a pass that
 * uses a part in a new place must first give it one meaning, by with_fixed_undefined. */
#pragma once

#include "lower/lowering.h"

typedef struct {
  Term term; /* with each quantifier limited by the conditions that belong to it */
  Term condition;
} Defined;

Defined defined_term(Lowering *l, Term term);

/* The term with its conditions spelt out, as the argument of OP_TOTAL: for a formula, it is true
 * just where the formula is defined and true. */
Term total_form(Lowering *l, Term term);

/* For an operator that may give no date or time at all: whether it does, whatever the bounds. */
Term has_any_value(Terms *t, Term term);

Term as_total(Terms *t, Term total);

/* Whether a total form holds just where all its arguments do. */
static inline bool is_conjunction(Term total) {
  return total->op == OP_AND || total->op == OP_DEFINED_ALL || total->op == OP_TOTAL;
}

/* The definition of a recursive function's `definedness`: its call, then its body. It takes the
 * function's arguments, then for each whether it is defined. */
Defined defined_companion(Lowering *l, const Decl *function);

/* For a part of a total form: an equal term where its dates are defined, which has the same value
 * in every lowering elsewhere too. The map's keys, with tag 0, are conditions known to hold. */
Term with_fixed_undefined(Lowering *l, Term part, const Map *known);
