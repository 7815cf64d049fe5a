/* Where terms are defined.
 *
 * A condition is a tree of OP_DEFINED (one Date term is a date within the bounds, given that its
 * arguments are defined), OP_DEFINED_ALL and OP_DEFINED_WHEN (a guard, then a condition). It is
 * built on the terms as written, since folding would lose the `t` of (or true t). */
#pragma once

#include "lower/lowering.h"

typedef struct {
  Term term; /* with each quantifier limited by the conditions that belong to it */
  Term condition;
} Defined;

Defined defined_term(Lowering *l, Term term);

/* The definition of a recursive function's `definedness`: its call, then its body. It takes the
 * function's arguments, then for each whether it is defined. */
Defined defined_companion(Lowering *l, const Decl *function);
