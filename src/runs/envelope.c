#include "runs/envelope.h"

static Envelope level_within(Interval range) { return (Envelope){1, .error = range}; }

static bool is_number(Wide a) { return is_finite((Interval){a, a}); }

static bool is_level(const Envelope *e) {
  bool are_zero = true;
  for (size_t v = 0; v < MOST_VARIABLES; v++)
    are_zero &= !e->coefficients[v];
  return are_zero;
}

/* Multiplies the scale by one factor, and all the rest by another. */
static Envelope stretched(Envelope e, Wide of_scale, Wide of_rest) {
  e.scale = wide_product(e.scale, of_scale);
  bool fits = is_number(e.scale);
  for (size_t v = 0; v < MOST_VARIABLES; v++) {
    e.coefficients[v] = e.coefficients[v] ? wide_product(e.coefficients[v], of_rest) : 0;
    fits &= is_number(e.coefficients[v]);
  }
  e.error = interval_multiply(e.error, (Interval){of_rest, of_rest});
  return fits ? e : level_within(ALL_INTEGERS);
}

/* What is divided is a whole multiple of the divisor, so the error may round inward. */
static Envelope in_lowest_terms(Envelope e) {
  Wide divisor = e.scale;
  for (size_t v = 0; v < MOST_VARIABLES && divisor > 1; v++)
    divisor = common_divisor(divisor, e.coefficients[v]);
  if (divisor == 1)
    return e;
  e.scale /= divisor;
  for (size_t v = 0; v < MOST_VARIABLES; v++)
    e.coefficients[v] /= divisor;
  e.error.lo += e.error.lo > -ENDLESS ? divisor - 1 : 0;
  e.error = interval_divide(e.error, divisor);
  return e;
}

/* False if that takes too large a scale. */
static bool share_scale(Envelope *a, Envelope *b) {
  if (a->scale == b->scale)
    return true;
  const Wide shared = common_divisor(a->scale, b->scale);
  const Wide for_b = a->scale / shared;
  *a = stretched(*a, b->scale / shared, b->scale / shared);
  *b = stretched(*b, for_b, for_b);
  return a->scale == b->scale;
}

static Envelope sum_of(Envelope a, Envelope b) {
  bool fits = share_scale(&a, &b);
  for (size_t v = 0; v < MOST_VARIABLES; v++) {
    a.coefficients[v] += b.coefficients[v];
    fits &= is_number(a.coefficients[v]);
  }
  a.error = interval_add(a.error, b.error);
  return fits ? a : level_within(ALL_INTEGERS);
}

static Envelope either(Envelope a, Envelope b) {
  bool are_parallel = share_scale(&a, &b);
  for (size_t v = 0; v < MOST_VARIABLES; v++)
    are_parallel &= a.coefficients[v] == b.coefficients[v];
  Envelope hull = is_level(&a) ? b : a;
  hull.error = are_parallel ? interval_hull(a.error, b.error) : ALL_INTEGERS;
  return hull;
}

/* For f with period * f(n) - growth * n in the drift. */
static Envelope staircase(const Envelope *argument, Wide period, Wide growth, Interval drift) {
  Envelope e = stretched(*argument, period, growth);
  const Interval scale = {argument->scale, argument->scale};
  e.error = interval_add(e.error, interval_multiply(drift, scale));
  return e;
}

static Envelope of_product(const Envelope *a, const Envelope *b) {
  if (is_level(a) && is_point(a->error))
    return stretched(*b, 1, a->error.lo);
  return level_within(is_level(a) && is_level(b) ? interval_multiply(a->error, b->error)
                                                 : ALL_INTEGERS);
}

static Envelope of_division(Op op, const Envelope *a, const Envelope *divisor) {
  const Wide n = divisor->error.lo;
  if (!is_level(divisor) || !is_point(divisor->error) || n <= 0)
    return level_within(ALL_INTEGERS);
  return op == OP_DIV ? staircase(a, n, 1, (Interval){1 - n, 0})
                      : level_within((Interval){0, n - 1});
}

static Envelope narrower(Envelope a, Envelope b) {
  return interval_size(a.error) / (double)a.scale <= interval_size(b.error) / (double)b.scale ? a
                                                                                              : b;
}

static Envelope of_gate(const Circuit *c, const Gate *gate, const Envelope *all) {
  const Envelope *a = &all[gate_arg(c, gate, 0)];
  const Envelope *b = &all[gate_arg(c, gate, gate->count > 1)];
  const Table *table = table_of(gate->term);
  Envelope sum = *a;
  switch (gate->term->op) {
  case OP_ADD:
    for (size_t i = 1; i < gate->count; i++)
      sum = sum_of(sum, all[gate_arg(c, gate, i)]);
    return sum;
  case OP_LE: return sum_of(*a, stretched(*b, 1, -1));
  case OP_MUL: return of_product(a, b);
  case OP_DIV:
  case OP_MOD: return of_division(gate->term->op, a, b);
  case OP_TABLE: return staircase(a, table->period, table->growth, table->drift);
  case OP_NEAR:
    return narrower(*a, sum_of(*b, level_within((Interval){all[gate_arg(c, gate, 2)].error.lo,
                                                           all[gate_arg(c, gate, 3)].error.hi})));
  case OP_ITE:
    return gate->term->sort == c->terms->int_sort ? either(*b, all[gate_arg(c, gate, 2)])
                                                  : level_within(ALL_INTEGERS);
  default: return level_within(ALL_INTEGERS);
  }
}

Envelope *find_envelopes(const Circuit *c, Pool *pool) {
  Envelope *all = pool_resize(pool, NULL, c->gates.count * sizeof *all);
  for (size_t g = 0; g < c->gates.count; g++) {
    const Gate *gate = &c->gates.at[g];
    const bool is_variable = is_flat_variable(gate->term);
    const Wide literal = is_variable ? 0 : gate->value;
    Envelope e = gate->count ? in_lowest_terms(of_gate(c, gate, all))
                             : level_within((Interval){literal, literal});
    if (is_variable)
      e.coefficients[gate->value] = 1;
    const Interval range = interval_of_range(gate->term->range);
    if (gate->count && is_level(&e))
      e.error = interval_meet(e.error, range);
    all[g] = is_finite(range) && !is_finite(e.error) ? level_within(range) : e;
  }
  return all;
}
