/* An analysed circuit as instructions, in which each result has a register of its own. */
#pragma once

#include "analysis/analysis.h"
#include "sweep/kernels.h"

/* Register 0 is all zeros, and instruction i writes register i + 1. */
enum { ZERO_REGISTER = 0 };

typedef struct {
  VEC(Instruction) instructions;
  Operand roots[MOST_ROOTS];
  bool is_wide;
} Program;

/* The lanes count through the values of one variable. False unless the analysis's ranges show that
 * every value fits 64 bits, and no zone is read. */
bool program_compile(Program *p, TableStore *store, Pool *pool, const Analysis *s,
                     size_t lane_variable);
