/* Writes one term, with a let for each part that it has twice, so that the text stays linear. */
#pragma once

#include "backend/naming.h"
#include "term/walk.h"

enum { MARK_PRINTED = 1, MARK_DEFINED = 2, MARK_RULES_DEFINED = 4 };

typedef struct {
  const char *text; /* or else a term */
  Term term;
  uint8_t mode;
} PrintStep;

typedef struct {
  Naming naming;
  Pool *pool;
  Text *out;
  Marks marks;
  Text spare; /* for break_lines */

  /* For the term in hand. */
  VEC(uint8_t) uses; /* by id, up to 2 */
  TermVec compound;  /* arguments first */
  Map lets;          /* by binder serial, and from each to the one before */
  VEC(PrintStep) steps;
} Printer;

static inline bool is_for_people(const Printer *p) { return p->naming.legible; }

/* Whether the term is as short as a name for it would be. */
bool is_short(Term term);

/* The body of a function may mention its parameters, whose binder has that serial; else 0. */
void print_term(Printer *p, Term term, uint32_t serial);

/* ((name sort) ...) for the arguments of the term. */
void print_variables(Printer *p, Term term);
