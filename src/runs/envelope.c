#include "runs/envelope.h"

#include "term/times.h"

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

/* The sum of the variables' shares, but for the one that is left out. */
static Interval plane_within(const Envelope *e, const Box *box, size_t left_out) {
  Interval plane = {0, 0};
  for (size_t v = 0; v < MOST_VARIABLES; v++)
    if (e->coefficients[v] && v != left_out)
      plane = interval_add(
          plane, interval_multiply(box->at[v], (Interval){e->coefficients[v], e->coefficients[v]}));
  return plane;
}

Interval envelope_range(const Envelope *e, const Box *box) {
  return interval_divide(interval_add(plane_within(e, box, MOST_VARIABLES), e->error), e->scale);
}

/* Gives up the variable's coefficient, and counts its share as error. */
static void absorb(Envelope *e, const Box *box, size_t v) {
  const Interval coefficient = {e->coefficients[v], e->coefficients[v]};
  e->error = interval_add(e->error, interval_multiply(box->at[v], coefficient));
  e->coefficients[v] = 0;
}

static Envelope either(Envelope a, Envelope b, const Box *box) {
  enum { FEW_VALUES = 1 << 12 }; /* with more, the guess at the slope is worth more than a range */
  const Envelope guess = is_level(&a) ? b : a;
  if (!share_scale(&a, &b))
    return level_within(ALL_INTEGERS);
  bool are_few = true;
  for (size_t v = 0; v < MOST_VARIABLES; v++)
    if (a.coefficients[v] != b.coefficients[v]) {
      are_few &= interval_size(box->at[v]) <= FEW_VALUES;
      absorb(&a, box, v);
      absorb(&b, box, v);
    }
  a.error = interval_hull(a.error, b.error);
  if (are_few)
    return a;
  a = guess;
  a.error = ALL_INTEGERS;
  return a;
}

/* The truth values that a formula can have within the box, as far as a short look tells. */
static Interval truths_of(const Circuit *c, const Box *box, const Envelope *all, uint32_t index,
                          size_t depth) {
  enum { MOST_PARTS = 4 };
  const Gate *gate = &c->gates.at[index];
  const Op op = gate->term->op;
  if (op == OP_LE) {
    const Interval difference = envelope_range(&all[index], box);
    return (Interval){difference.hi <= 0, difference.lo <= 0};
  }
  if (!depth || gate->count > MOST_PARTS || (op != OP_NOT && op != OP_AND && op != OP_OR))
    return (Interval){0, 1};
  Interval whole = truths_of(c, box, all, gate_arg(c, gate, 0), depth - 1);
  for (size_t i = 1; i < gate->count; i++) {
    const Interval part = truths_of(c, box, all, gate_arg(c, gate, i), depth - 1);
    whole = op == OP_AND ? (Interval){whole.lo && part.lo, whole.hi && part.hi}
                         : (Interval){whole.lo || part.lo, whole.hi || part.hi};
  }
  return op == OP_NOT ? (Interval){!whole.hi, !whole.lo} : whole;
}

static Envelope of_choice(const Circuit *c, const Box *box, const Gate *gate, const Envelope *all) {
  enum { DEEPEST_TEST = 3 };
  if (gate->term->sort != c->terms->int_sort)
    return level_within(ALL_INTEGERS);
  const Interval test = truths_of(c, box, all, gate_arg(c, gate, 0), DEEPEST_TEST);
  const Envelope *then = &all[gate_arg(c, gate, 1)];
  const Envelope *otherwise = &all[gate_arg(c, gate, 2)];
  return test.lo ? *then : !test.hi ? *otherwise : either(*then, *otherwise, box);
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

/* A remainder keeps the slope if it never wraps, or wraps once as a machine word does. */
static Envelope of_division(Op op, const Envelope *a, const Envelope *divisor, const Box *box) {
  const Wide n = divisor->error.lo;
  if (!is_level(divisor) || !is_point(divisor->error) || n <= 0)
    return level_within(ALL_INTEGERS);
  if (op == OP_DIV)
    return staircase(a, n, 1, (Interval){1 - n, 0});
  const Interval quotient = interval_divide(envelope_range(a, box), n);
  const bool is_word_wrap = n > UINT16_MAX && !(n & (n - 1)) && interval_size(quotient) <= 2;
  return interval_size(quotient) == 1 || is_word_wrap
             ? sum_of(*a, level_within(interval_multiply(quotient, (Interval){-n, -n})))
             : level_within((Interval){0, n - 1});
}

static Envelope narrower(Envelope a, Envelope b) {
  return interval_size(a.error) / (double)a.scale <= interval_size(b.error) / (double)b.scale ? a
                                                                                              : b;
}

static Envelope of_view(const Circuit *c, Term view, Interval zone, Interval nanos) {
  if (!is_point(zone) || !lies_within(zone, ALL_WORDS))
    return level_within(ALL_INTEGERS);
  const Interval far = {-BEYOND_CHANGES, BEYOND_CHANGES};
  const Interval seconds = interval_divide(nanos, NANOS_A_SECOND);
  const Range times = {(int64_t)interval_nearest(far, seconds.lo),
                       (int64_t)interval_nearest(far, seconds.hi)};
  const Range offsets = offsets_during(nearest_zone(c->zones, (int64_t)zone.lo), times);
  return level_within(interval_of_range(view_range(view_of_term(view), offsets)));
}

static Envelope of_gate(const Circuit *c, const Box *box, const Box *zones, const Gate *gate,
                        const Envelope *all) {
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
  case OP_MOD: return of_division(gate->term->op, a, b, box);
  case OP_TABLE: return staircase(a, table->period, table->growth, table->drift);
  case OP_ZONE_VIEW:
    return of_view(c, gate->term,
                   envelope_range(a, is_flat_variable(gate->term->args[0]) ? zones : box),
                   envelope_range(b, box));
  case OP_NEAR:
    return narrower(*a, sum_of(*b, level_within((Interval){all[gate_arg(c, gate, 2)].error.lo,
                                                           all[gate_arg(c, gate, 3)].error.hi})));
  case OP_ITE: return of_choice(c, box, gate, all);
  default: return level_within(ALL_INTEGERS);
  }
}

void find_envelopes(const Circuit *c, const Box *box, const Box *zones, Envelope *all) {
  for (size_t g = 0; g < c->gates.count; g++) {
    const Gate *gate = &c->gates.at[g];
    const bool is_variable = is_flat_variable(gate->term);
    const Wide literal = is_variable ? 0 : gate->value;
    Envelope e = gate->count ? in_lowest_terms(of_gate(c, box, zones, gate, all))
                             : level_within((Interval){literal, literal});
    if (is_variable)
      e.coefficients[gate->value] = 1;
    const Interval range = interval_of_range(gate->term->range);
    if (gate->count && is_level(&e))
      e.error = interval_meet(e.error, range);
    all[g] = is_finite(range) && !is_finite(e.error) ? level_within(range) : e;
  }
}

size_t count_conjuncts(const Circuit *c) {
  const Gate *root = &c->gates.at[c->roots[0]];
  return root->term->op == OP_AND ? root->count : 1;
}

HalfSpace half_space_of(const Circuit *c, const Envelope *all, size_t conjunct) {
  const Gate *root = &c->gates.at[c->roots[0]];
  const uint32_t literal = root->term->op == OP_AND ? gate_arg(c, root, conjunct) : c->roots[0];
  const bool is_denied = c->gates.at[literal].term->op == OP_NOT;
  const uint32_t atom = is_denied ? gate_arg(c, &c->gates.at[literal], 0) : literal;
  const Envelope *e = &all[atom];
  if (c->gates.at[atom].term->op != OP_LE || !is_finite(e->error))
    return (HalfSpace){0};
  return is_denied ? (HalfSpace){e, -1, e->error.hi - e->scale} : (HalfSpace){e, 1, -e->error.lo};
}

static void narrow_variable(HalfSpace half, size_t v, Box *box) {
  const Interval others = plane_within(half.envelope, box, v);
  const Wide least = half.sign > 0 ? others.lo : -others.hi;
  const Interval allowed =
      values_up_to(half.sign * half.envelope->coefficients[v], half.most - least);
  const Interval both = interval_meet(box->at[v], interval_of(allowed.lo, allowed.hi));
  if (least > -ENDLESS && both.lo <= both.hi)
    box->at[v] = both;
}

/* A bound passes along one conjunct in each pass, at least. */
void narrow_by_envelopes(const Circuit *c, const Envelope *all, Box *box) {
  for (size_t i = 0; i < c->variable_count * count_conjuncts(c); i++) {
    const HalfSpace half = half_space_of(c, all, i % count_conjuncts(c));
    for (size_t v = 0; v < c->variable_count && half.envelope; v++)
      if (half.envelope->coefficients[v])
        narrow_variable(half, v, box);
  }
}
