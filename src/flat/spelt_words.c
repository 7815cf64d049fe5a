/* Operators on words, spelt out in integers. Every result is wrapped to its width; ranges drop that
 * where they show no overflow. */
#include "flat/flat.h"

#include "term/bits.h"
#include "term/walk.h"

/* Of an operand that is a choice among constants. */
enum { DEEPEST_CHOICE = 3 };

typedef struct {
  Terms *terms;
  bool has_failed;
} Spelling;

static Term low_bits(Terms *t, Term a, unsigned count) {
  return count ? t_mod(t, a, power_of_two(t, count)) : term_int(t, 0);
}

static Term wrapped(Terms *t, Term a, unsigned width) {
  if (width == WIDEST_BITS && has_lo(a->range) && has_hi(a->range))
    return a;
  Term half = power_of_two(t, width - 1);
  return t_sub(t, low_bits(t, t_add(t, a, half), width), half);
}

/* Each run of ones takes the bits below its end, less those below its start. */
static Term masked(Terms *t, Term a, int64_t mask) {
  Term sum = mask < 0 ? a : term_int(t, 0);
  const uint64_t edges = (uint64_t)mask ^ (uint64_t)mask << 1;
  for (unsigned bit = 0; bit < WIDEST_BITS; bit++)
    if (edges >> bit & 1)
      sum = ((uint64_t)mask >> bit & 1 ? t_sub : t_add)(t, sum, low_bits(t, a, bit));
  return sum;
}

static Term with_constant(Terms *t, WordOp op, Term a, int64_t k) {
  const uint64_t size = (uint64_t)k;
  Term b = term_int(t, k);
  if (op >= WORD_AND && op <= WORD_XOR) {
    Term both = masked(t, a, k);
    return op == WORD_AND ? both
                          : t_sub(t, t_add(t, a, b), t_times(t, op == WORD_OR ? 1 : 2, both));
  }
  if (op == WORD_MUL)
    return wrapped(t, t_mul(t, b, a), WIDEST_BITS);
  if (op == WORD_UDIV ? !size : size >= WIDEST_BITS)
    return term_int(t, word_apply(op, 0, k));
  b = op == WORD_UDIV ? wide_numeral(t, size) : power_of_two(t, (unsigned)size);
  Term natural = a->range.lo >= 0 ? a : low_bits(t, a, WIDEST_BITS);
  return wrapped(t, op == WORD_SHL ? t_mul(t, b, a) : t_div(t, natural, b), WIDEST_BITS);
}

/* NULL unless the second operand is a constant, or a choice among constants. */
static Term by_choices(Terms *t, WordOp op, Term a, Term b, size_t depth) {
  Wide k = 0;
  if (is_numeral(b) && read_wide(b, &k))
    return with_constant(t, op, a, (int64_t)k);
  Term then = b->op == OP_ITE && depth ? by_choices(t, op, a, b->args[1], depth - 1) : NULL;
  Term otherwise = then ? by_choices(t, op, a, b->args[2], depth - 1) : NULL;
  return otherwise ? t_ite(t, b->args[0], then, otherwise) : NULL;
}

static Term spell_word(void *context, Term term, const Term *args) {
  Spelling *s = context;
  Terms *t = s->terms;
  if (term->op != OP_WORD)
    return is_leaf(term) ? term : term_rebuild(t, term, args);
  const WordOp op = word_op(term);
  if (op == WORD_WRAP)
    return wrapped(t, args[0], (unsigned)small_value(args[1]));
  if (op == WORD_ADD)
    return wrapped(t, t_add(t, args[0], args[1]), WIDEST_BITS);
  Term result = by_choices(t, op, args[0], args[1], DEEPEST_CHOICE);
  if (!result && op <= WORD_XOR)
    result = by_choices(t, op, args[1], args[0], DEEPEST_CHOICE);
  s->has_failed |= !result;
  return result ? result : args[0];
}

Term without_words(Terms *t, Term term) {
  Spelling s = {t, false};
  Map memo = {.pool = &t->env->scratch};
  Term spelt = rewrite(&(Rewrite){t, &memo, 0, &s, NULL, spell_word}, term);
  map_release(&memo);
  return s.has_failed ? NULL : spelt;
}
