#include "term/bits.h"

#include "term/sort.h"

#include <stdio.h>
#include <stdlib.h>

static const char SORT_PREFIX[] = "(_ BitVec ";

unsigned bits_width(Sort sort) {
  if (!sort || sort->op != OP_SORT || !starts_with(text_of(sort->data), SORT_PREFIX))
    return 0;
  const char *digits = text_of(sort->data) + strlen(SORT_PREFIX);
  char *end = NULL;
  const unsigned long width = strtoul(digits, &end, 10);
  return *digits != '0' && !strcmp(end, ")") && width <= WIDEST_BITS ? (unsigned)width : 0;
}

Sort bits_sort(Terms *t, unsigned width) {
  char name[32];
  (void)snprintf(name, sizeof name, "%s%u)", SORT_PREFIX, width);
  return sort_builtin(t, name, NULL, 0);
}

Term bits_apply(Terms *t, BitsOp op, Sort sort, const Term *args, size_t count) {
  if (!map_get(&t->notes, op.text, NOTE_BITS))
    map_put(&t->notes, op.text, NOTE_BITS, arena_copy(&t->arena, &op, sizeof op));
  return term_apply(t, OP_BITS, sort, map_get(&t->notes, op.text, NOTE_BITS), args, count);
}

/* Each value has one spelling, so that equal values are one term. */
Term bits_literal(Terms *t, uint64_t value, unsigned width) {
  const unsigned digit_bits = width % 4 ? 1 : 4;
  char text[WIDEST_BITS + 3] = {'#', digit_bits == 1 ? 'b' : 'x'};
  value &= bits_mask(width);
  for (unsigned i = 0; i < width / digit_bits; i++)
    text[2 + i] =
        "0123456789abcdef"[value >> (width - (i + 1) * digit_bits) & bits_mask(digit_bits)];
  const BitsOp literal = {BITS_LITERAL, term_text(t, text), {value, 0}};
  return bits_apply(t, literal, bits_sort(t, width), NULL, 0);
}

/* Wide enough for every product and shift, signed or not. */
typedef __int128 Number;

static Number unsigned_value(Term literal) { return bits_op(literal)->indices[0]; }

static Number signed_value(Term literal) {
  const unsigned width = bits_width(literal->sort);
  const Number value = unsigned_value(literal);
  return value >> (width - 1) ? value - ((Number)1 << width) : value;
}

static Number signed_division(BitsKind kind, Number a, Number b) {
  if (!b)
    return kind != BITS_SDIV ? a : a < 0 ? 1 : -1;
  if (kind == BITS_SDIV)
    return a / b;
  return kind == BITS_SMOD && a % b && (a < 0) != (b < 0) ? a % b + b : a % b;
}

/* Only the low bits of the result count. */
static Number combine(BitsKind kind, Term first, Term second) {
  const uint64_t a = bits_op(first)->indices[0];
  const uint64_t b = bits_op(second)->indices[0];
  switch (kind) {
  case BITS_ADD: return a + b;
  case BITS_SUB: return a - b;
  case BITS_MUL: return (uint64_t)(a * b);
  case BITS_AND: return a & b;
  case BITS_OR: return a | b;
  case BITS_XOR: return a ^ b;
  case BITS_NAND: return ~(a & b);
  case BITS_NOR: return ~(a | b);
  case BITS_XNOR: return ~(a ^ b);
  case BITS_UDIV: return b ? a / b : UINT64_MAX;
  case BITS_UREM: return b ? a % b : a;
  case BITS_SHL: return b < WIDEST_BITS ? a << b : 0;
  case BITS_LSHR: return b < WIDEST_BITS ? a >> b : 0;
  case BITS_ASHR: return signed_value(first) >> (b < WIDEST_BITS ? b : WIDEST_BITS);
  case BITS_COMP: return a == b;
  case BITS_CONCAT: return a << bits_width(second->sort) | b;
  default: return signed_division(kind, signed_value(first), signed_value(second));
  }
}

static Number rearrange(const BitsOp *op, Term operand) {
  const unsigned width = bits_width(operand->sort);
  const uint64_t a = bits_op(operand)->indices[0];
  const unsigned turn = width ? (unsigned)(op->indices[0] % width) : 0;
  Number repeated = 0;
  switch (op->kind) {
  case BITS_NOT: return ~a;
  case BITS_NEG: return 0 - a;
  case BITS_SIGN_EXTEND: return signed_value(operand);
  case BITS_EXTRACT: return a >> op->indices[1];
  case BITS_ROTATE_LEFT: return turn ? a << turn | a >> (width - turn) : a;
  case BITS_ROTATE_RIGHT: return turn ? a >> turn | a << (width - turn) : a;
  case BITS_REPEAT:
    for (uint64_t i = 0; i < op->indices[0]; i++)
      repeated = repeated << width | a;
    return repeated;
  default: return a;
  }
}

static bool compares(BitsKind kind, Term first, Term second) {
  Number (*const value)(Term) = kind >= BITS_SLT ? signed_value : unsigned_value;
  switch (kind >= BITS_SLT ? kind - BITS_SLT + BITS_ULT : kind) {
  case BITS_ULT: return value(first) < value(second);
  case BITS_ULE: return value(first) <= value(second);
  case BITS_UGT: return value(first) > value(second);
  default: return value(first) >= value(second);
  }
}

Term bits_calculate(Terms *t, Term term, const Term *args) {
  const BitsOp *op = bits_op(term);
  const unsigned width = bits_width(term->sort);
  NumeralView view;
  if (term->sort == t->bool_sort)
    return term_bool(t, compares(op->kind, args[0], args[1]));
  if (op->kind == BITS_TO_NATURAL) {
    mpz_set_ui(t->scratch[0], bits_op(args[0])->indices[0]);
    return term_numeral(t, t->scratch[0]);
  }
  if (op->kind == BITS_FROM_INT) {
    mpz_fdiv_r_2exp(t->scratch[0], numeral_value(args[0], &view), width);
    return bits_literal(t, mpz_get_ui(t->scratch[0]), width);
  }
  const Number value =
      term->count == 2 ? combine(op->kind, args[0], args[1]) : rearrange(op, args[0]);
  return bits_literal(t, (uint64_t)value, width);
}
