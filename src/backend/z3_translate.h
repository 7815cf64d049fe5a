/* Plain terms over integers and Booleans as Z3's. */
#pragma once

#include "term/term.h"

#include <z3.h>

typedef struct {
  Z3_ast ast;
  uint32_t depth;
} Translated;

typedef struct {
  Terms *terms;
  Pool *pool;
  Z3_context context;
  Z3_solver solver;     /* takes the definitions of deep terms; NULL while a model is being read */
  VEC(Translated) asts; /* by the id of the term */
  VEC(uint32_t) held;   /* the ids whose asts hold a reference, oldest first */
  VEC(Z3_ast) args;
} Translation;

Z3_ast translate(Translation *x, Term term);

/* NULL when the term has not been translated. */
Z3_ast ast_of(const Translation *x, Term term);

/* Valid until the next call. */
const Z3_ast *asts_of_arguments(Translation *x, Term term);

/* Forgets all but that many of the oldest. */
void release_asts(Translation *x, size_t kept);
