/* The table of built-in symbols. */
#pragma once

#include "term/op.h"

#include <stdbool.h>

typedef enum { FIXED_ARITY, CHAINABLE, LEFT_ASSOCIATIVE } Arity;

typedef struct {
  const char *name;
  /* Argument sorts, a colon, the result: Bool, Int, Date, Period, or S for a string literal.
   * NULL for the symbols of SMT-LIB itself, whose rules are in front/standard.c. */
  const char *signature;
  Arity arity;
  Flags flags;
} Symbol;

/* The name is NULL for an operator that scripts cannot write. */
const Symbol *symbol_of(Op op);

static inline bool is_theory_op(Op op) { return op >= OP_DATE_MK && op < OP_DEFINED; }
