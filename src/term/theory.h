/* The table of built-in symbols. */
#pragma once

#include "term/term.h"

typedef enum { FIXED_ARITY, CHAINABLE, LEFT_ASSOCIATIVE } Arity;

typedef struct {
  const char *name;
  /* Argument sorts, a colon, the result: Bool, Int, Date, Period, String, iNstant, Wall clock
   * (DateTime), dUration or Zone. NULL for the symbols of SMT-LIB itself, whose rules are in
   * front/standard.c. */
  const char *signature;
  Arity arity;
  Flags flags;
} Symbol;

/* The name is NULL for an operator that scripts cannot write. */
const Symbol *symbol_of(Op op);

static inline bool is_theory_op(Op op) { return op >= OP_DATE_MK && op < OP_DEFINED; }

static inline bool is_time_op(Op op) { return op >= OP_INSTANT_ISO && op < OP_DEFINED; }

#define TIME_SORTS "Instant DateTime Duration Zone"
#define THEORY_SORTS "Date Period " TIME_SORTS

/* The sort for a letter of a signature. */
Sort sort_of_letter(const Terms *t, char letter);

/* What an undefined Date, DateTime or Instant term means. */
typedef enum {
  UNDEFINED_EXCLUDED,     /* its assertion is false */
  UNDEFINED_ARBITRARY,    /* some date, the same for the same function and arguments */
  UNDEFINED_ARBITRARY_MK, /* that where there is no date, and excluded outside the bounds */
} UndefinedRule;

/* False only if a term with those flags has a value in every model. */
static inline bool can_be_undefined(Flags flags, UndefinedRule rule, Range bounds) {
  if (has_lo(bounds))
    return rule != UNDEFINED_ARBITRARY && (flags & HAS_NEW_DATES);
  return rule == UNDEFINED_EXCLUDED && (flags & HAS_PARTIAL);
}
