/* The kernels for one width of lane and one processor.
 *
 * kernels.c includes this once for each, with LANE, its unsigned twin BITS, NAME and TARGET set. */

#define EACH_LANE(value)                                                                           \
  for (size_t i = 0; i < lanes; i++)                                                               \
    result[i] = (BITS)(value);                                                                     \
  break
#define X ((BITS)(a[i] + a_plus))
#define Y ((BITS)(b[i] + b_plus))
#define TRUTH(test) ((test) ? ~(BITS)0 : 0)

TARGET static void NAME(run_table)(const Table *table, int64_t first, BITS *restrict result,
                                   size_t lanes) {
  BITS plus = (BITS)floor_div(first, table->period) * (BITS)table->growth;
  size_t place = (size_t)floor_mod(first, table->period);
  for (; lanes; place = 0, plus += (BITS)table->growth) {
    const int32_t *restrict values = table->values + place;
    const size_t count =
        lanes < (size_t)table->period - place ? lanes : (size_t)table->period - place;
    for (size_t i = 0; i < count; i++)
      result[i] = (BITS)(LANE)values[i] + plus;
    result += count;
    lanes -= count;
  }
}

static inline BITS NAME(divide)(LANE x, LANE y) {
  return y == -1 ? 0 - (BITS)x : (BITS)(x / y - (x % y >= 0 ? 0 : y > 0 ? 1 : -1));
}

TARGET static inline void NAME(execute)(const Instruction *in, BITS *restrict result,
                                        const BITS *restrict a, const BITS *restrict b,
                                        const BITS *restrict c, size_t lanes,
                                        const int64_t *point) {
  const BITS a_plus = (BITS)in->a_plus;
  const BITS b_plus = (BITS)in->b_plus;
  const BITS k = (BITS)(in->operation <= DO_COUNT ? point[in->k] : in->k);
  const BITS flip = (BITS)(LANE)in->shift;
  const int shift = in->shift;
  const double inverse = in->operation == DO_DIVIDE_REAL ? 1.0 / (double)in->k : 0;
  const int32_t *restrict values = in->table ? in->table->values : NULL;
  /* Without a sign, by moving both sides: a processor compares only with one. */
  const BITS top = (BITS)1 << (8 * sizeof(BITS) - 1);
  switch (in->operation) {
  case DO_FILL: EACH_LANE(k);
  case DO_COUNT: EACH_LANE(k + (BITS)i);
  case DO_ADD: EACH_LANE(a[i] + b[i]);
  case DO_SUBTRACT: EACH_LANE(a[i] - b[i]);
  case DO_ADD_SCALED: EACH_LANE(a[i] + b[i] * k);
  case DO_MULTIPLY: EACH_LANE(X * Y);
  case DO_HALVE: EACH_LANE((LANE)X >> shift);
  case DO_DIVIDE_SMALL: EACH_LANE((uint32_t)X * (uint32_t)k >> shift);
  /* Half more keeps the exact quotient 1/2k from any integer, far beyond the rounding. */
  case DO_DIVIDE_REAL: EACH_LANE((int32_t)(((double)(int32_t)X + 0.5) * inverse));
  case DO_DIVIDE: EACH_LANE(NAME(divide)((LANE)X, (LANE)Y));
  case DO_AT_MOST: EACH_LANE(TRUTH((LANE)X <= (LANE)Y));
  case DO_WITHIN: EACH_LANE(TRUTH((LANE)(a[i] + (a_plus + top)) < (LANE)(k + top + 1)));
  case DO_WITHIN_AND:
    EACH_LANE((TRUTH((LANE)(a[i] + (a_plus + top)) < (LANE)(k + top + 1)) ^ flip) &
              (b[i] ^ b_plus));
  case DO_BOTH: EACH_LANE((a[i] ^ a_plus) & (b[i] ^ b_plus));
  case DO_SELECT: EACH_LANE((c[i] & X) | (~c[i] & Y));
  case DO_AND: EACH_LANE(X & Y);
  case DO_OR: EACH_LANE(X | Y);
  case DO_XOR: EACH_LANE(X ^ Y);
  case DO_SHIFT_LEFT: EACH_LANE(Y < 64 ? (uint64_t)X << Y : 0);
  case DO_SHIFT_RIGHT: EACH_LANE(Y < 64 ? (uint64_t)X >> Y : 0);
  case DO_DIVIDE_WORDS: EACH_LANE(Y ? X / Y : ~(BITS)0);
  case DO_GATHER: EACH_LANE((LANE)values[(LANE)X]);
  case DO_RUN: NAME(run_table)(in->table, (LANE)(a[0] + a_plus), result, lanes); break;
  }
}

TARGET static void NAME(run)(const Instruction *first, size_t count, char *registers, size_t lanes,
                             const int64_t *point) {
  enum { STRIDE = REGISTER_BYTES / sizeof(BITS) };
  BITS *base = __builtin_assume_aligned(registers, 64);
  for (const Instruction *in = first; in < first + count; in++)
    NAME(execute)
  (in, base + (size_t)in->result * STRIDE, base + (size_t)in->a * STRIDE,
   base + (size_t)in->b * STRIDE, base + (size_t)in->c * STRIDE, lanes, point);
}

TARGET static bool NAME(has_true)(const void *truths, int64_t flip, size_t lanes) {
  const BITS *a = truths;
  BITS any = 0;
  for (size_t i = 0; i < lanes; i++)
    any |= a[i] ^ (BITS)flip;
  return any;
}

TARGET static int64_t NAME(greatest)(const void *truths, int64_t flip, const void *values,
                                     int64_t plus, size_t lanes) {
  const BITS *a = truths;
  const BITS *b = values;
  const BITS least = (BITS)1 << (8 * sizeof(BITS) - 1);
  LANE best = (LANE)least;
  for (size_t i = 0; i < lanes; i++) {
    const BITS holds = a[i] ^ (BITS)flip;
    const LANE value = (LANE)((holds & (b[i] + (BITS)plus)) | (~holds & least));
    best = value > best ? value : best;
  }
  return best;
}

static const Kernels NAME(kernels) = {sizeof(LANE), NAME(run), NAME(has_true), NAME(greatest)};

#undef EACH_LANE
#undef X
#undef Y
#undef TRUTH
#undef LANE
#undef BITS
#undef NAME
#undef TARGET
