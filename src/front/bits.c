#include "front/bits.h"

#include "term/bits.h"

#include <errno.h>
#include <stdlib.h>

static const char *const NAMES[BITS_KINDS] = {
    [BITS_LITERAL] = "",
    [BITS_NOT] = "bvnot",
    [BITS_NEG] = "bvneg",
    [BITS_ADD] = "bvadd",
    [BITS_SUB] = "bvsub",
    [BITS_MUL] = "bvmul",
    [BITS_AND] = "bvand",
    [BITS_OR] = "bvor",
    [BITS_XOR] = "bvxor",
    [BITS_NAND] = "bvnand",
    [BITS_NOR] = "bvnor",
    [BITS_XNOR] = "bvxnor",
    [BITS_UDIV] = "bvudiv",
    [BITS_UREM] = "bvurem",
    [BITS_SDIV] = "bvsdiv",
    [BITS_SREM] = "bvsrem",
    [BITS_SMOD] = "bvsmod",
    [BITS_SHL] = "bvshl",
    [BITS_LSHR] = "bvlshr",
    [BITS_ASHR] = "bvashr",
    [BITS_ULT] = "bvult",
    [BITS_ULE] = "bvule",
    [BITS_UGT] = "bvugt",
    [BITS_UGE] = "bvuge",
    [BITS_SLT] = "bvslt",
    [BITS_SLE] = "bvsle",
    [BITS_SGT] = "bvsgt",
    [BITS_SGE] = "bvsge",
    [BITS_COMP] = "bvcomp",
    [BITS_CONCAT] = "concat",
    [BITS_TO_NATURAL] = "bv2nat bv2int ubv_to_int",
    [BITS_TO_SIGNED] = "sbv_to_int",
    [BITS_FROM_INT] = "int2bv int_to_bv",
    [BITS_ZERO_EXTEND] = "zero_extend",
    [BITS_SIGN_EXTEND] = "sign_extend",
    [BITS_REPEAT] = "repeat",
    [BITS_ROTATE_LEFT] = "rotate_left",
    [BITS_ROTATE_RIGHT] = "rotate_right",
    [BITS_EXTRACT] = "extract",
};

static bool read_unsigned(const char *digits, int base, uint64_t *value) {
  errno = 0;
  *value = strtoull(digits, NULL, base);
  return !errno;
}

Term read_bits(Terms *t, const char *text) {
  const size_t width = strlen(text + 2) * (text[1] == 'x' ? 4 : 1);
  uint64_t value = 0;
  return width <= WIDEST_BITS && read_unsigned(text + 2, text[1] == 'x' ? 16 : 2, &value)
             ? bits_literal(t, value, (unsigned)width)
             : NULL;
}

/* (_ bv5 32). */
static Term indexed_literal(Terms *t, const char *name, uint64_t width) {
  uint64_t value = 0;
  const bool is_literal =
      starts_with(name, "bv") && name[2] && !name[2 + strspn(name + 2, "0123456789")];
  return is_literal && width && width <= WIDEST_BITS && read_unsigned(name + 2, 10, &value) &&
                 value <= bits_mask((unsigned)width)
             ? bits_literal(t, value, (unsigned)width)
             : NULL;
}

static Sort sort_of_width(Terms *t, uint64_t width) {
  return width && width <= WIDEST_BITS ? bits_sort(t, (unsigned)width) : NULL;
}

static Sort unary_sort(Terms *t, const BitsOp *op, Sort operand) {
  const uint64_t width = bits_width(operand);
  const uint64_t index = op->indices[0];
  if (op->kind == BITS_FROM_INT)
    return operand == t->int_sort ? sort_of_width(t, index) : NULL;
  if (!width || index > UINT32_MAX)
    return NULL;
  switch (op->kind) {
  case BITS_NOT:
  case BITS_NEG:
  case BITS_ROTATE_LEFT:
  case BITS_ROTATE_RIGHT: return operand;
  case BITS_TO_NATURAL:
  case BITS_TO_SIGNED: return t->int_sort;
  case BITS_ZERO_EXTEND:
  case BITS_SIGN_EXTEND: return sort_of_width(t, width + index);
  case BITS_REPEAT: return sort_of_width(t, width * index);
  case BITS_EXTRACT:
    return index < width && op->indices[1] <= index ? sort_of_width(t, index - op->indices[1] + 1)
                                                    : NULL;
  default: return NULL;
  }
}

static Sort binary_sort(Terms *t, BitsKind kind, Sort a, Sort b) {
  if (!bits_width(a) || !bits_width(b) || kind < BITS_ADD || kind > BITS_CONCAT)
    return NULL;
  if (kind == BITS_CONCAT)
    return sort_of_width(t, bits_width(a) + bits_width(b));
  return a != b ? NULL : kind == BITS_COMP ? bits_sort(t, 1) : kind >= BITS_ULT ? t->bool_sort : a;
}

/* The conversions of SMT-LIB 2.7 in the older words, which every solver with conversions reads. */
static Term older_name(Terms *t, const BitsOp *op) {
  Text name = scratch_text(t->env);
  text_format(&name, "(_ int2bv %llu)", (unsigned long long)op->indices[0]);
  return term_text(t, op->kind == BITS_FROM_INT ? text_string(&name) : "bv2nat");
}

static Term signed_value(Terms *t, BitsOp natural, Term a) {
  const unsigned width = bits_width(a->sort);
  natural.kind = BITS_TO_NATURAL;
  Term value = bits_apply(t, natural, t->int_sort, ARGS(a));
  Term is_negative = bits_apply(t, (BitsOp){BITS_SLT, .text = term_text(t, "bvslt")}, t->bool_sort,
                                ARGS(a, bits_literal(t, 0, width)));
  mpz_ui_pow_ui(t->scratch[0], 2, width);
  Term below =
      term_apply(t, OP_SUB, t->int_sort, NULL, ARGS(value, term_numeral(t, t->scratch[0])));
  return term_apply(t, OP_ITE, t->int_sort, NULL, ARGS(is_negative, below, value));
}

static Term apply_operator(const Application *a, BitsOp op) {
  Terms *t = a->front->terms;
  if (a->count == 1) {
    Sort sort = unary_sort(t, &op, a->args[0]->sort);
    if (sort && op.kind == BITS_TO_SIGNED)
      return signed_value(t, op, a->args[0]);
    return sort ? bits_apply(t, op, sort, a->args, 1) : NULL;
  }
  const bool associates = op.kind <= BITS_XOR || op.kind == BITS_CONCAT;
  Term term = a->count == 2 || associates ? a->args[0] : NULL;
  for (size_t i = 1; i < a->count && term; i++) {
    Sort sort = binary_sort(t, op.kind, term->sort, a->args[i]->sort);
    term = sort ? bits_apply(t, op, sort, ARGS(term, a->args[i])) : NULL;
  }
  return term;
}

Term apply_bits(const Application *a) {
  Terms *t = a->front->terms;
  const Sexp *name = is_list(a->name) ? sexp_at(a->name, 1) : a->name;
  const size_t index_count = is_list(a->name) ? a->name->count - 2 : 0;
  BitsOp op = {.kind = BITS_NOT};
  if (is_list(name) || index_count > COUNT_OF(op.indices))
    return NULL;
  for (size_t i = 0; i < index_count; i++) {
    const Sexp *index = sexp_at(a->name, 2 + i);
    if (index->kind != SEXP_NUMERAL || !read_unsigned(index->text, 10, &op.indices[i]))
      return NULL;
  }
  if (!a->count)
    return index_count == 1 ? indexed_literal(t, name->text, op.indices[0]) : NULL;
  while (op.kind < BITS_KINDS && !is_listed(name->text, NAMES[op.kind]))
    op.kind++;
  if (op.kind == BITS_KINDS ||
      index_count != (size_t)(op.kind >= BITS_FROM_INT) + (op.kind == BITS_EXTRACT))
    return NULL;
  op.text = is_listed(name->text, "ubv_to_int sbv_to_int int_to_bv")
                ? older_name(t, &op)
                : term_text(t, sexp_text(t->env, a->name));
  return apply_operator(a, op);
}
