#include "flat/words.h"

#include "term/bits.h"

typedef struct {
  Terms *terms;
  unsigned width;
} Bits;

static Term constant(Terms *t, uint64_t pattern) { return term_int(t, (int64_t)pattern); }
static Term power_of_two(Terms *t, unsigned exponent) {
  return wide_numeral(t, (Wide)1 << exponent);
}
static bool is_full(Bits w) { return w.width == WIDEST_BITS; }

Term is_word_of_width(Terms *t, Term word, unsigned width) {
  const bool has_sign = width == WIDEST_BITS;
  Term not_low = t_le(t, term_int(t, has_sign ? INT64_MIN : 0), word);
  return t_and(t, not_low, t_lt(t, word, power_of_two(t, width - has_sign)));
}

static Term truncated(Bits w, Term word) {
  return is_full(w) ? word
                    : flat_word(w.terms, WORD_AND, word, constant(w.terms, bits_mask(w.width)));
}

static Term wrapping(Bits w, WordOp op, Term a, Term b) {
  return truncated(w, flat_word(w.terms, op, a, b));
}
static Term inverted(Bits w, Term a) {
  return flat_word(w.terms, WORD_XOR, a, constant(w.terms, bits_mask(w.width)));
}
static Term minus(Terms *t, Term a) { return flat_word(t, WORD_MUL, a, term_int(t, -1)); }
static Term negated(Bits w, Term a) { return truncated(w, minus(w.terms, a)); }

static Term has_sign_bit(Bits w, Term a) {
  return is_full(w) ? t_at_most(w.terms, a, -1)
                    : t_le(w.terms, power_of_two(w.terms, w.width - 1), a);
}

static Term as_signed(Bits w, Term a) {
  Terms *t = w.terms;
  return is_full(w) ? a : t_ite(t, has_sign_bit(w, a), t_sub(t, a, power_of_two(t, w.width)), a);
}

static Term unsigned_at_most(Bits w, Term a, Term b) {
  Terms *t = w.terms;
  if (!is_full(w))
    return t_le(t, a, b);
  Term in_order = t_le(t, a, b);
  Term is_high = has_sign_bit(w, a);
  return t_ite(t, has_sign_bit(w, b), t_or(t, t_not(t, is_high), in_order),
               t_and(t, t_not(t, is_high), in_order));
}

/* A constant shift or divisor becomes arithmetic, which has ranges and fast forms. */
static Term shifted_left(Terms *t, Term a, Term amount) {
  const bool is_known =
      is_small(amount) && small_value(amount) >= 0 && small_value(amount) < WIDEST_BITS;
  return is_known ? flat_word(t, WORD_MUL, a, constant(t, (uint64_t)1 << small_value(amount)))
                  : flat_word(t, WORD_SHL, a, amount);
}

static Term shifted_right(Bits w, Term a, Term amount) {
  const bool is_known = is_small(amount) && small_value(amount) >= 0 && small_value(amount) < 48;
  return is_known && !is_full(w)
             ? t_div(w.terms, a, power_of_two(w.terms, (unsigned)small_value(amount)))
             : flat_word(w.terms, WORD_LSHR, a, amount);
}

static bool divides_plainly(Bits w, Term b) {
  return !is_full(w) && is_small(b) && small_value(b) > 0;
}

static Term quotient(Bits w, Term a, Term b) {
  return divides_plainly(w, b) ? t_div(w.terms, a, b) : wrapping(w, WORD_UDIV, a, b);
}

static Term remainder_of(Bits w, Term a, Term b) {
  Terms *t = w.terms;
  if (divides_plainly(w, b))
    return t_mod(t, a, b);
  return wrapping(w, WORD_ADD, a, minus(t, flat_word(t, WORD_MUL, quotient(w, a, b), b)));
}

/* SMT-LIB defines these by the magnitudes. */
static Term signed_division(Bits w, BitsKind kind, Term a, Term b) {
  Terms *t = w.terms;
  Term a_is_negative = has_sign_bit(w, a);
  Term b_is_negative = has_sign_bit(w, b);
  Term same_sign = t_iff(t, a_is_negative, b_is_negative);
  Term x = t_ite(t, a_is_negative, negated(w, a), a);
  Term y = t_ite(t, b_is_negative, negated(w, b), b);
  if (kind == BITS_SDIV) {
    Term size = quotient(w, x, y);
    return t_ite(t, same_sign, size, negated(w, size));
  }
  Term size = remainder_of(w, x, y);
  Term rest = t_ite(t, a_is_negative, negated(w, size), size);
  if (kind == BITS_SREM)
    return rest;
  Term stays = t_or(t, same_sign, t_is(t, size, 0));
  return t_ite(t, stays, rest, wrapping(w, WORD_ADD, rest, b));
}

static Term comparison(Bits w, BitsKind kind, Term a, Term b) {
  const unsigned relation = (kind - BITS_ULT) % 4; /* <, <=, >, >= */
  const bool is_swapped = relation == 0 || relation == 3;
  Term x = is_swapped ? b : a;
  Term y = is_swapped ? a : b;
  if (kind >= BITS_SLT) {
    x = as_signed(w, x);
    y = as_signed(w, y);
  }
  Term at_most = kind >= BITS_SLT ? t_le(w.terms, x, y) : unsigned_at_most(w, x, y);
  return relation % 2 ? at_most : t_not(w.terms, at_most);
}

static Term binary(Bits w, Term term, Term a, Term b) {
  Terms *t = w.terms;
  const BitsKind kind = bits_op(term)->kind;
  switch (kind) {
  case BITS_ADD: return wrapping(w, WORD_ADD, a, b);
  case BITS_SUB: return wrapping(w, WORD_ADD, a, minus(t, b));
  case BITS_MUL: return wrapping(w, WORD_MUL, a, b);
  case BITS_AND: return flat_word(t, WORD_AND, a, b);
  case BITS_OR: return flat_word(t, WORD_OR, a, b);
  case BITS_XOR: return flat_word(t, WORD_XOR, a, b);
  case BITS_NAND: return inverted(w, flat_word(t, WORD_AND, a, b));
  case BITS_NOR: return inverted(w, flat_word(t, WORD_OR, a, b));
  case BITS_XNOR: return inverted(w, flat_word(t, WORD_XOR, a, b));
  case BITS_UDIV: return quotient(w, a, b);
  case BITS_UREM: return remainder_of(w, a, b);
  case BITS_SDIV:
  case BITS_SREM:
  case BITS_SMOD: return signed_division(w, kind, a, b);
  case BITS_SHL: return truncated(w, shifted_left(t, a, b));
  case BITS_LSHR: return shifted_right(w, a, b);
  case BITS_ASHR: {
    Term filled = inverted(w, shifted_right(w, inverted(w, a), b));
    return t_ite(t, has_sign_bit(w, a), filled, shifted_right(w, a, b));
  }
  case BITS_COMP: return t_pick(t, t_eq(t, a, b), 1, 0);
  case BITS_CONCAT:
    return flat_word(t, WORD_ADD, shifted_left(t, a, term_int(t, bits_width(term->args[1]->sort))),
                     b);
  default: return comparison(w, kind, a, b);
  }
}

static Term rotated_left(Bits w, Term a, uint64_t turn) {
  Term high = truncated(w, shifted_left(w.terms, a, constant(w.terms, turn)));
  return flat_word(w.terms, WORD_OR, high, shifted_right(w, a, constant(w.terms, w.width - turn)));
}

static Term unary(Bits w, Term term, Term a) {
  Terms *t = w.terms;
  const Bits result = {t, bits_width(term->sort)};
  const uint64_t *indices = bits_op(term)->indices;
  switch (bits_op(term)->kind) {
  case BITS_NOT: return inverted(w, a);
  case BITS_NEG: return negated(w, a);
  case BITS_TO_NATURAL:
    return is_full(w) ? t_ite(t, has_sign_bit(w, a), t_add(t, a, power_of_two(t, w.width)), a) : a;
  case BITS_TO_SIGNED: return as_signed(w, a);
  case BITS_SIGN_EXTEND: return truncated(result, as_signed(w, a));
  case BITS_EXTRACT: return truncated(result, shifted_right(w, a, constant(t, indices[1])));
  case BITS_ROTATE_LEFT: return rotated_left(w, a, indices[0] % w.width);
  case BITS_ROTATE_RIGHT: return rotated_left(w, a, (w.width - indices[0] % w.width) % w.width);
  case BITS_REPEAT:
    return flat_word(t, WORD_MUL, a, constant(t, bits_mask(result.width) / bits_mask(w.width)));
  default: return a;
  }
}

/* A word operator takes only what fits a word, so an integer that may not is reduced first. */
static Term from_integer(Bits w, Term a) {
  enum { WIDEST_SMALL = 47 };
  return w.width <= WIDEST_SMALL
             ? t_mod(w.terms, a, power_of_two(w.terms, w.width))
             : flat_word(w.terms, WORD_AND, a, constant(w.terms, bits_mask(w.width)));
}

Term flatten_bits(Terms *t, Term term, const Term *args) {
  if (is_bits_literal(term))
    return constant(t, bits_op(term)->indices[0]);
  if (bits_op(term)->kind == BITS_FROM_INT)
    return from_integer((Bits){t, bits_width(term->sort)}, args[0]);
  const Bits w = {t, bits_width(term->args[0]->sort)};
  return term->count == 2 ? binary(w, term, args[0], args[1]) : unary(w, term, args[0]);
}
