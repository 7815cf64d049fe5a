/* Bit-vectors of up to 64 bits: the operators that are sort-checked and evaluated here. */
#pragma once

#include "term/term.h"

enum { WIDEST_BITS = 64 };

typedef enum {
  BITS_LITERAL,
  /* Of one width throughout. */
  BITS_NOT,
  BITS_NEG,
  BITS_ADD,
  BITS_SUB,
  BITS_MUL,
  BITS_AND,
  BITS_OR,
  BITS_XOR,
  BITS_NAND,
  BITS_NOR,
  BITS_XNOR,
  BITS_UDIV,
  BITS_UREM,
  BITS_SDIV,
  BITS_SREM,
  BITS_SMOD,
  BITS_SHL,
  BITS_LSHR,
  BITS_ASHR,
  /* Comparisons. */
  BITS_ULT,
  BITS_ULE,
  BITS_UGT,
  BITS_UGE,
  BITS_SLT,
  BITS_SLE,
  BITS_SGT,
  BITS_SGE,
  BITS_COMP,
  /* Between widths and sorts. */
  BITS_CONCAT,
  BITS_TO_NATURAL,
  BITS_TO_SIGNED, /* only read: no term has it */
  /* With indices. */
  BITS_FROM_INT,
  BITS_ZERO_EXTEND,
  BITS_SIGN_EXTEND,
  BITS_REPEAT,
  BITS_ROTATE_LEFT,
  BITS_ROTATE_RIGHT,
  BITS_EXTRACT,
  BITS_KINDS
} BitsKind;

/* The data of OP_BITS. */
typedef struct {
  BitsKind kind;
  Term text;           /* as a solver reads it */
  uint64_t indices[2]; /* a literal has its value first */
} BitsOp;

static inline const BitsOp *bits_op(Term term) { return term->data; }

static inline bool is_bits_literal(Term term) {
  return term->op == OP_BITS && bits_op(term)->kind == BITS_LITERAL;
}

static inline uint64_t bits_mask(unsigned width) {
  return width ? UINT64_MAX >> (WIDEST_BITS - width) : 0;
}

/* 0 for any other sort, and for a wider bit-vector. */
unsigned bits_width(Sort sort);
Sort bits_sort(Terms *t, unsigned width);

/* Takes the low bits of the value. */
Term bits_literal(Terms *t, uint64_t value, unsigned width);

Term bits_apply(Terms *t, BitsOp op, Sort sort, const Term *args, size_t count);

/* The term's operator on those values. */
Term bits_calculate(Terms *t, Term term, const Term *args);
