/* Commands without dates: what the lowering makes and the back ends take.
 *
 * Where a Date is left in a declaration or a sort, it stands for Int, and a Period for three. */
#pragma once

#include "term/decl.h"

typedef enum {
  PLAIN_DECLARE,   /* decl: a sort, a group of datatypes or a function */
  PLAIN_HELPER,    /* term; in a dump this also asserts its range */
  PLAIN_RECURSIVE, /* term: a tuple of calls on their parameters, each followed by its body */
  PLAIN_DEFINE,    /* decl names the term */
  PLAIN_ASSERT,    /* term; decl may name it */
  PLAIN_PUSH,
  PLAIN_POP,
  PLAIN_COMMAND, /* term: the text of any other command, or plain_command of one with terms */
  /* Only in a dump. */
  PLAIN_COMMENT, /* term: its text */
  PLAIN_REMARK,  /* the same, on what the program has worked out; see lower/remarks.h */
} PlainKind;

typedef struct {
  PlainKind kind;
  Term term;
  const Decl *decl;
} Plain;

typedef VEC(Plain) Plains;

/* An argument is a term, a tuple of terms, or text. */
static inline Term plain_command(Terms *t, const char *name, const Term *args, size_t count) {
  return term_apply(t, OP_OPAQUE, NULL, term_text(t, name), args, count);
}
