#include "analysis/analysis.h"

#include <string.h>

/* Past these a slope is given up. The first is just over a day in nanoseconds. */
static const Wide LONGEST_PERIOD = (Wide)1 << 47, LARGEST_GROWTH = (Wide)1 << 48;

static const Slope STILL = {0, 1, true}, IRREGULAR = {0, 1, false};

static size_t width(const Analysis *s) { return s->circuit->variable_count; }

static const Abstraction *arg_abstraction(const Analysis *s, const Gate *gate, size_t index) {
  return &s->abstractions[gate_arg(s->circuit, gate, index)];
}

static bool fits_slope(Wide growth, Wide period) {
  return period <= LONGEST_PERIOD && -LARGEST_GROWTH <= growth && growth <= LARGEST_GROWTH;
}

/* A slope whose numbers are too large keeps its ratio in lowest terms, and no longer repeats. False
 * if even that does not fit. */
static bool make_slope(Wide growth, Wide period, bool repeats, Slope *slope) {
  const bool is_exact = is_finite((Interval){growth, growth}) && period < ENDLESS;
  const bool is_reduced = is_exact && !fits_slope(growth, period);
  const Wide divisor = is_reduced ? common_divisor(growth, period) : 1;
  if (is_reduced) {
    growth /= divisor;
    period /= divisor;
  }
  if (!fits_slope(growth, period))
    return false;
  *slope = (Slope){(int64_t)growth, (int64_t)period, repeats && !is_reduced};
  return true;
}

/* The error was measured from the line that is given up, so nothing is known of it either. */
static void give_up_line(Abstraction *abstraction, size_t v) {
  abstraction->slopes[v] = IRREGULAR;
  abstraction->error = ALL_REALS;
}

/* Adds factor times b to the abstraction's slope, over a period that both repeat in. */
static void add_slope(Abstraction *sum, size_t v, Slope b, Wide factor) {
  const Slope a = sum->slopes[v];
  if (b.period == 1 && b.repeats && !b.growth)
    return;
  const int64_t shared = a.period == b.period ? a.period
                         : a.period == 1 || b.period == 1
                             ? 1
                             : (int64_t)common_divisor(a.period, b.period);
  const Wide added = wide_product((Wide)b.growth * (a.period / shared), factor);
  const Wide growth =
      is_finite((Interval){added, added}) ? added + (Wide)a.growth * (b.period / shared) : ENDLESS;
  if (!make_slope(growth, (Wide)a.period * (b.period / shared), a.repeats && b.repeats,
                  &sum->slopes[v]))
    give_up_line(sum, v);
}

/* Lengthens the abstraction's period until the other slope repeats in it too. */
static void join_period(Abstraction *abstraction, size_t v, Slope other) {
  add_slope(abstraction, v, (Slope){0, other.period, other.repeats}, 1);
}

static void set_range(const Analysis *s, Abstraction *abstraction, Interval range) {
  abstraction->range = range;
  abstraction->error = span_of(range);
  for (size_t v = 0; v < width(s); v++)
    abstraction->slopes[v] = STILL;
}

static void set_constant(const Analysis *s, Abstraction *abstraction, Wide value) {
  set_range(s, abstraction, (Interval){value, value});
}

static void add_scaled(const Analysis *s, Abstraction *sum, const Abstraction *b, Wide factor) {
  sum->range = interval_add(
      sum->range, factor == 1 ? b->range : interval_multiply(b->range, (Interval){factor, factor}));
  sum->error = span_add(sum->error, span_scale(b->error, (double)factor));
  for (size_t v = 0; v < width(s); v++)
    add_slope(sum, v, b->slopes[v], factor);
}

static RealInterval share_of(const Analysis *s, Slope slope, size_t v) {
  return slope.growth ? span_scale(span_of(s->box.at[v]), ratio_of(slope)) : (RealInterval){0, 0};
}

/* The error, with the share of every variable but one. */
static RealInterval span_without(const Analysis *s, const Abstraction *abstraction,
                                 size_t left_out) {
  RealInterval span = abstraction->error;
  for (size_t v = 0; v < width(s); v++)
    if (v != left_out && abstraction->slopes[v].growth)
      span = span_add(span, share_of(s, abstraction->slopes[v], v));
  return span;
}

/* Lets the range and the error improve each other. */
static void tighten(const Analysis *s, Abstraction *abstraction) {
  abstraction->range =
      interval_meet(abstraction->range, integers_in(span_without(s, abstraction, MOST_VARIABLES)));
  if (is_point(abstraction->range)) {
    set_constant(s, abstraction, abstraction->range.lo);
    return;
  }
  const bool is_lost =
      is_finite(abstraction->range) && isinf(abstraction->error.hi - abstraction->error.lo);
  bool is_level = true;
  for (size_t v = 0; v < width(s); v++) {
    if (is_lost && abstraction->slopes[v].growth)
      abstraction->slopes[v] = IRREGULAR;
    is_level &= !abstraction->slopes[v].growth;
  }
  if (is_level)
    abstraction->error = span_of(abstraction->range);
}

/* Any function of a term repeats where that term does without growing. */
static void depend_on(const Analysis *s, Abstraction *abstraction, const Abstraction *arg) {
  for (size_t v = 0; v < width(s); v++) {
    const Slope slope = arg->slopes[v];
    join_period(abstraction, v, slope.growth ? IRREGULAR : slope);
  }
}

static void set_function(const Analysis *s, Abstraction *abstraction, const Gate *gate,
                         Interval range) {
  set_range(s, abstraction, range);
  for (size_t i = 0; i < gate->count; i++)
    depend_on(s, abstraction, arg_abstraction(s, gate, i));
}

/* For f with f(n + period) = f(n) + growth. Its argument must move by a multiple of that period, so
 * the argument's own period is lengthened until it does. */
static void set_staircase(const Analysis *s, Abstraction *abstraction, const Abstraction *arg,
                          Wide period, Wide growth, RealInterval error) {
  abstraction->range = ALL_INTEGERS;
  abstraction->error = span_add(span_scale(arg->error, (double)growth / (double)period), error);
  for (size_t v = 0; v < width(s); v++) {
    const Slope slope = arg->slopes[v];
    const Wide shared = slope.growth ? common_divisor(slope.growth, period) : period;
    const Wide longer = wide_product(slope.period, period / shared);
    if (!growth && longer > LONGEST_PERIOD)
      abstraction->slopes[v] = IRREGULAR;
    else if (!make_slope(slope.growth / shared * growth, longer, slope.repeats,
                         &abstraction->slopes[v]))
      give_up_line(abstraction, v);
  }
}

static void set_division(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Abstraction *a = arg_abstraction(s, gate, 0);
  const Interval divisor = arg_abstraction(s, gate, 1)->range;
  const bool is_quotient = gate->term->op == OP_DIV;
  const Wide n = divisor.lo;
  if (!is_point(divisor) || n <= 0) {
    const Interval sized = is_quotient ? a->range : divisor;
    const Wide size = wide_max(-sized.lo, sized.hi);
    set_function(s, abstraction, gate, interval_of(is_quotient ? -size : 0, size));
    return;
  }
  const Interval quotient = interval_divide(a->range, n);
  if (is_quotient) {
    set_staircase(s, abstraction, a, n, 1, span_widened(-(double)(n - 1) / (double)n, 0));
    abstraction->range = quotient;
  } else if (is_point(quotient)) {
    set_constant(s, abstraction, -quotient.lo * n);
    add_scaled(s, abstraction, a, 1);
  } else {
    set_staircase(s, abstraction, a, n, 0, span_of((Interval){0, n - 1}));
  }
}

static void set_product(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Abstraction *a = arg_abstraction(s, gate, 0);
  const Abstraction *b = arg_abstraction(s, gate, 1);
  if (!is_point(a->range) && !is_point(b->range)) {
    set_function(s, abstraction, gate, interval_multiply(a->range, b->range));
    return;
  }
  set_constant(s, abstraction, 0);
  add_scaled(s, abstraction, is_point(a->range) ? b : a,
             is_point(a->range) ? a->range.lo : b->range.lo);
}

static void set_sum(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  *abstraction = *arg_abstraction(s, gate, 0);
  for (size_t i = 1; i < gate->count; i++)
    add_scaled(s, abstraction, arg_abstraction(s, gate, i), 1);
}

static bool have_one_slope(Slope a, Slope b) {
  return (Wide)a.growth * b.period == (Wide)b.growth * a.period;
}

/* Where the branches' slopes differ, their shares count as error. */
static void set_choice(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Abstraction *test = arg_abstraction(s, gate, 0);
  *abstraction = *arg_abstraction(s, gate, test->range.hi ? 1 : 2);
  if (is_point(test->range))
    return;
  const Abstraction *other = arg_abstraction(s, gate, 2);
  RealInterval error = other->error;
  for (size_t v = 0; v < width(s); v++) {
    if (have_one_slope(abstraction->slopes[v], other->slopes[v])) {
      join_period(abstraction, v, other->slopes[v]);
      continue;
    }
    abstraction->error = span_add(abstraction->error, share_of(s, abstraction->slopes[v], v));
    error = span_add(error, share_of(s, other->slopes[v], v));
    abstraction->slopes[v] = IRREGULAR;
  }
  abstraction->range = interval_hull(abstraction->range, other->range);
  abstraction->error.lo = error.lo < abstraction->error.lo ? error.lo : abstraction->error.lo;
  abstraction->error.hi = error.hi > abstraction->error.hi ? error.hi : abstraction->error.hi;
  depend_on(s, abstraction, test);
}

static void set_near(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Abstraction *base = arg_abstraction(s, gate, 1);
  const Interval distance = {arg_abstraction(s, gate, 2)->range.lo,
                             arg_abstraction(s, gate, 3)->range.lo};
  *abstraction = *arg_abstraction(s, gate, 0);
  abstraction->range = interval_meet(abstraction->range, interval_add(base->range, distance));
  for (size_t v = 0; v < width(s); v++)
    if (!have_one_slope(abstraction->slopes[v], base->slopes[v]))
      return;
  const RealInterval error = span_add(base->error, span_of(distance));
  abstraction->error.lo = error.lo > abstraction->error.lo ? error.lo : abstraction->error.lo;
  abstraction->error.hi = error.hi < abstraction->error.hi ? error.hi : abstraction->error.hi;
}

Abstraction comparison_abstraction(const Analysis *s, const Gate *comparison) {
  Abstraction difference = *arg_abstraction(s, comparison, 0);
  add_scaled(s, &difference, arg_abstraction(s, comparison, 1), -1);
  tighten(s, &difference);
  return difference;
}

static void set_comparison(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Abstraction difference = comparison_abstraction(s, gate);
  set_range(s, abstraction, (Interval){difference.range.hi <= 0, difference.range.lo <= 0});
  depend_on(s, abstraction, &difference);
}

static Interval connective_range(const Analysis *s, const Gate *gate) {
  Interval range = arg_abstraction(s, gate, 0)->range;
  if (gate->term->op == OP_NOT)
    return (Interval){!range.hi, !range.lo};
  for (size_t i = 1; i < gate->count; i++) {
    const Interval next = arg_abstraction(s, gate, i)->range;
    if (gate->term->op == OP_AND)
      range = (Interval){range.lo && next.lo, range.hi && next.hi};
    else if (gate->term->op == OP_OR)
      range = (Interval){range.lo || next.lo, range.hi || next.hi};
    else
      range = is_point(range) && is_point(next)
                  ? (Interval){range.lo == next.lo, range.lo == next.lo}
                  : (Interval){0, 1};
  }
  return range;
}

static Wide all_ones_up_to(Wide value) {
  Wide ones = 0;
  while (ones < value)
    ones = 2 * ones + 1;
  return ones;
}

static Interval word_range(WordOp op, Interval a, Interval b) {
  if (is_point(a) && is_point(b)) {
    const Wide value = word_apply(op, (int64_t)a.lo, (int64_t)b.lo);
    return (Interval){value, value};
  }
  if (op == WORD_AND && (a.lo >= 0 || b.lo >= 0))
    return (Interval){0, wide_min(a.lo >= 0 ? a.hi : ENDLESS, b.lo >= 0 ? b.hi : ENDLESS)};
  if (op == WORD_WRAP)
    return signed_words(b.lo);
  if (a.lo < 0 || b.lo < 0) {
    const Interval both = interval_hull(a, b);
    const Wide ones = all_ones_up_to(wide_max(~both.lo, both.hi));
    return op == WORD_AND || op == WORD_OR || op == WORD_XOR ? (Interval){~ones, ones} : ALL_WORDS;
  }
  if (op == WORD_OR || op == WORD_XOR)
    return (Interval){0, all_ones_up_to(wide_max(a.hi, b.hi))};
  if (op == WORD_LSHR && b.hi < 64)
    return (Interval){a.lo >> b.hi, a.hi >> b.lo};
  return op == WORD_LSHR || (op == WORD_UDIV && b.lo) ? (Interval){0, a.hi} : ALL_WORDS;
}

bool keeps_word(WordOp op, Interval a, Interval b) {
  if (op == WORD_WRAP)
    return lies_within(a, signed_words(b.lo));
  return op == WORD_AND && is_point(b) && !(b.lo & (b.lo + 1)) &&
         lies_within(a, b.lo < 0 ? ALL_WORDS : (Interval){0, b.lo});
}

static void set_wrap(const Analysis *s, Abstraction *abstraction, const Abstraction *a,
                     Wide width) {
  set_staircase(s, abstraction, a, (Wide)1 << width, 0, span_of(signed_words(width)));
  abstraction->range = signed_words(width);
}

/* A word operator that cannot wrap is plain arithmetic. An argument that may not fit a word stands
 * for its low bits. */
static void set_word(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const WordOp op = word_op(gate->term);
  const Abstraction *a = arg_abstraction(s, gate, 0);
  const Interval b = arg_abstraction(s, gate, 1)->range;
  if (op == WORD_ADD || op == WORD_MUL) {
    (op == WORD_ADD ? set_sum : set_product)(s, abstraction, gate);
    if (lies_within(abstraction->range, ALL_WORDS))
      return;
  }
  if (keeps_word(op, a->range, b))
    *abstraction = *a;
  else if (op == WORD_WRAP && !is_point(a->range))
    set_wrap(s, abstraction, a, b.lo);
  else
    set_function(s, abstraction, gate,
                 word_range(op, lies_within(a->range, ALL_WORDS) ? a->range : ALL_WORDS, b));
}

static void abstract_gate(const Analysis *s, Abstraction *abstraction, const Gate *gate) {
  const Table *table = table_of(gate->term);
  switch (gate->term->op) {
  case OP_HELPER:
    set_range(s, abstraction, s->box.at[gate->value]);
    abstraction->error = (RealInterval){0, 0};
    abstraction->slopes[gate->value].growth = 1;
    break;
  case OP_ADD: set_sum(s, abstraction, gate); break;
  case OP_MUL: set_product(s, abstraction, gate); break;
  case OP_DIV:
  case OP_MOD: set_division(s, abstraction, gate); break;
  case OP_ITE: set_choice(s, abstraction, gate); break;
  case OP_LE: set_comparison(s, abstraction, gate); break;
  case OP_NEAR: set_near(s, abstraction, gate); break;
  case OP_WORD: set_word(s, abstraction, gate); break;
  case OP_ZONE_VIEW:
    set_function(s, abstraction, gate, interval_of_range(gate->term->range));
    break;
  case OP_TABLE:
    if (is_point(arg_abstraction(s, gate, 0)->range) &&
        lies_within(arg_abstraction(s, gate, 0)->range, ALL_WORDS))
      set_constant(s, abstraction, table_at(table, arg_abstraction(s, gate, 0)->range.lo));
    else
      set_staircase(s, abstraction, arg_abstraction(s, gate, 0), table->period, table->growth,
                    table_error(table));
    break;
  default:
    if (gate->count)
      set_function(s, abstraction, gate, connective_range(s, gate));
    else
      set_constant(s, abstraction, gate->value);
  }
}

static void mark_live(Analysis *s, uint32_t gate) {
  s->is_live[gate] = !is_point(s->abstractions[gate].range);
}

static void find_live_gates(Analysis *s) {
  const Circuit *c = s->circuit;
  memset(s->is_live, 0, c->gates.count * sizeof(bool));
  for (size_t i = 0; i < c->root_count; i++)
    mark_live(s, c->roots[i]);
  for (size_t g = c->gates.count; g-- > 0;) {
    const Gate *gate = &c->gates.at[g];
    if (!s->is_live[g] || !gate->count)
      continue;
    const Interval first = arg_abstraction(s, gate, 0)->range;
    if (gate->term->op == OP_ITE && is_point(first))
      mark_live(s, gate_arg(c, gate, first.lo ? 1 : 2));
    else
      for (size_t i = 0; i < (gate->term->op == OP_NEAR ? 1 : gate->count); i++)
        mark_live(s, gate_arg(c, gate, i));
  }
}

void analyse_box(Analysis *s, const Box *box) {
  enum { GATE_COST = 700, SLOPE_COST = 250 };
  s->cost += (double)(s->circuit->gates.count * (GATE_COST + SLOPE_COST * width(s)));
  s->box = *box;
  for (size_t g = 0; g < s->circuit->gates.count; g++) {
    abstract_gate(s, &s->abstractions[g], &s->circuit->gates.at[g]);
    tighten(s, &s->abstractions[g]);
  }
  find_live_gates(s);
  spot_check_analysis(s);
}

Interval crossing_zone(const Analysis *s, const Abstraction *abstraction, size_t variable,
                       int level) {
  const RealInterval rest =
      span_add(span_without(s, abstraction, variable), (RealInterval){-level, -level});
  return integers_in(span_scale(rest, -1 / ratio_of(abstraction->slopes[variable])));
}

void analysis_init(Analysis *s, const Circuit *circuit, Pool *pool) {
  *s = (Analysis){circuit, .abstractions =
                               pool_resize(pool, NULL, circuit->gates.count * sizeof(Abstraction))};
  s->is_live = pool_alloc(pool, circuit->gates.count * sizeof(bool));
  s->values = pool_alloc(pool, circuit->gates.count * sizeof(int64_t));
}

void analysis_release(Analysis *s) {
  pool_free(s->abstractions);
  pool_free(s->is_live);
  pool_free(s->values);
}

Box whole_box(const Circuit *c) {
  Box box = {0};
  for (size_t v = 0; v < c->variable_count; v++)
    box.at[v] = domain_of(c->variables[v]);
  return box;
}
