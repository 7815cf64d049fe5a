/* Plain terms over integers and Booleans as Z3's. */
#pragma once

#include "backend/z3_job.h"

typedef struct {
  Z3_ast ast;
  uint32_t depth;
} Translated;

typedef struct {
  Terms *terms;
  Pool *pool;
  Z3_context context;
  VEC(Z3Step) steps;    /* for the next check, with the definitions of deep terms */
  bool may_cut;         /* false while a model is being read */
  VEC(Translated) asts; /* by the id of the term */
  VEC(uint32_t) held;   /* the ids whose asts hold a reference, oldest first */
  VEC(Z3_ast) args;
} Translation;

Z3_ast translate(Translation *x, Term term);

void add_step(Translation *x, PlainKind kind, Z3_ast formula);

/* NULL when the term has not been translated. */
Z3_ast ast_of(const Translation *x, Term term);

/* Valid until the next call. */
const Z3_ast *asts_of_arguments(Translation *x, Term term);

/* Forgets all but that many of the oldest. The context may be NULL if it is gone. */
void release_asts(Translation *x, size_t kept);
