#include "lower/encoding/helpers.h"

bool is_inline(const Encoder *e, Term term) {
  return e->no_helpers || term->free || (term->flags & HAS_RECURSION);
}

Term helper(Encoder *e, const char *role, Term key, Range range) {
  Terms *t = e->terms;
  if (range.lo == range.hi)
    return term_int(t, range.lo);
  return term_make(t, (Shape){OP_HELPER, t->int_sort, role, range}, ARGS(key));
}

Term equal(const Encoder *e, Term a, Term b) {
  Terms *t = e->terms;
  const Range shared = range_meet(a->range, b->range);
  /* Z3 loses a recursive function from its model when it solves an equation away. */
  const bool as_equation = e->prefers_size && !((a->flags | b->flags) & HAS_RECURSION);
  if (as_equation && a != b && shared.lo <= shared.hi && !(is_numeral(a) && is_numeral(b)))
    return term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(a, b));
  return t_eq(t, a, b);
}

Term has_value(const Encoder *e, Term a, int64_t k) { return equal(e, a, term_int(e->terms, k)); }

/* The tags of Encoder.definitions. */
enum { DEFINITION, ANCHOR, RESIDUE /* plus the divisor */ };

/* Unless a range is wider than this, its own quotients are bounded well enough. */
enum { NARROW = 1000, MOST_LISTED_MULTIPLES = 3 };

/* Facts are joined one at a time, so they lie along the left edge. */
static bool has_fact(Term definition, Term fact) {
  for (; definition != fact && definition->op == OP_AND; definition = definition->args[0])
    if (definition->args[1] == fact)
      return true;
  return definition == fact;
}

void define(Encoder *e, Term constant, Term fact) {
  Term known = map_get(&e->definitions, constant, DEFINITION);
  if (constant->op == OP_HELPER && (!known || !has_fact(known, fact)))
    map_put(&e->definitions, constant, DEFINITION, known ? t_and(e->terms, known, fact) : fact);
}

void define_distance(Encoder *e, Term constant, Term other, Range range) {
  Terms *t = e->terms;
  if (e->prefers_size)
    return;
  Term not_less = t_le(t, t_plus(t, other, range.lo), constant);
  define(e, constant, t_and(t, not_less, t_le(t, constant, t_plus(t, other, range.hi))));
}

void define_offset(Encoder *e, Term constant, Term earlier, Range amount) {
  Terms *t = e->terms;
  int64_t offset = 0;
  Term root = t_split_offset(t, earlier, &offset);
  if (constant->op != OP_HELPER || constant == root || map_get(&e->definitions, constant, ANCHOR))
    return;
  Term anchor = map_get(&e->definitions, root, ANCHOR);
  define_distance(e, constant, earlier, amount);
  if (range_narrower_than(constant->range, NARROW) || is_numeral(root))
    return;
  amount = range_add(amount, (Range){offset, offset});
  if (anchor) {
    root = anchor->args[0];
    amount = range_add(amount, anchor->args[1]->range);
  }
  Term distance = helper(e, "off", constant, amount);
  define(e, distance, equal(e, constant, t_add(t, root, distance)));
  map_put(&e->definitions, constant, ANCHOR, term_tuple(t, ARGS(root, distance)));
}

void define_rep(Encoder *e, Rep date, Term fact) {
  for (size_t i = 0; i < REP_PARTS; i++)
    if (date.part[i])
      define(e, date.part[i], fact);
}

Term named(Encoder *e, const char *role, Term value, Range range) {
  Terms *t = e->terms;
  int64_t offset = 0;
  if (is_inline(e, value) || is_numeral(value) ||
      (is_leaf(t_split_offset(t, value, &offset)) && range_contains(range, value->range)))
    return value;
  Term constant = helper(e, role, value, range_meet(range, value->range));
  define(e, constant, equal(e, constant, value));
  return constant;
}

Term clamped(Terms *t, Term value, Range range) {
  Term capped = t_min(t, value, term_int(t, range.hi));
  return t_ite(t, t_at_least(t, value, range.lo), capped, term_int(t, range.lo));
}

Term confined(Encoder *e, Term value, Range range) {
  Terms *t = e->terms;
  const Range shared = range_meet(range, value->range);
  if (range_contains(range, value->range))
    return value;
  if (is_inline(e, value) || shared.lo > shared.hi)
    return clamped(t, value, range);
  Term constant = helper(e, "within", value, shared);
  define(e, constant, t_implies(t, t_within(t, value, range), equal(e, constant, value)));
  return constant;
}

static bool divides_natively(const Encoder *e, Term a, int64_t n) {
  const Range quotients = range_divide(a->range, n);
  return !e->encoding->tuned || is_inline(e, a) || is_numeral(a) || quotients.lo == quotients.hi;
}

/* base + offset = n * quotient + remainder + offset, so all offsets of a base share two helpers. */
typedef struct {
  Term quotient, remainder;
  int64_t offset;
} Division;

static Division divide(Encoder *e, Term a, int64_t n) {
  Terms *t = e->terms;
  Division d;
  Term base = t_split_offset(t, a, &d.offset);
  Term divisor = term_int(t, n);
  if (divides_natively(e, base, n))
    return (Division){t_div(t, base, divisor), t_mod(t, base, divisor), d.offset};
  /* Solvers wander among unbounded quotients, so the three of a year come from one. */
  const bool is_by_cycles = (n == 4 || n == 100) && !range_narrower_than(base->range, NARROW);
  Term anchor = map_get(&e->definitions, base, ANCHOR);
  if (anchor || is_by_cycles) {
    const int64_t size = anchor ? n : 400;
    const Division whole = divide(e, anchor ? anchor->args[0] : base, size);
    Term rest = anchor ? t_add(t, whole.remainder, anchor->args[1]) : whole.remainder;
    d.quotient = t_add(t, t_times(t, size / n, whole.quotient), quotient(e, rest, n));
    d.remainder = residue(e, rest, n);
    return d;
  }
  Term key = term_tuple(t, ARGS(base, divisor));
  d.quotient = helper(e, "div", key, range_divide(base->range, n));
  d.remainder = helper(e, "mod", key, (Range){0, n - 1});
  define_rep(e, (Rep){{d.quotient, d.remainder}},
             equal(e, base, t_add(t, t_times(t, n, d.quotient), d.remainder)));
  return d;
}

static Term carries(Terms *t, Division d, int64_t n) {
  return t_at_least(t, d.remainder, n - floor_mod(d.offset, n));
}

Term quotient(Encoder *e, Term a, int64_t n) {
  Terms *t = e->terms;
  if (n == 1 || divides_natively(e, a, n))
    return n == 1 ? a : t_div(t, a, term_int(t, n));
  const Division d = divide(e, a, n);
  return t_plus(t, t_add(t, d.quotient, t_pick(t, carries(t, d, n), 1, 0)), floor_div(d.offset, n));
}

/* The same remainder from smaller coefficients: 365 years' worth of weekdays is one's. */
static Term with_reduced_coefficients(Terms *t, Term a, int64_t n) {
  const size_t base = t->operands.count;
  const size_t count = a->op == OP_ADD ? a->count : 1;
  for (size_t i = 0; i < count; i++) {
    int64_t coefficient = 0;
    Term variable = split_coefficient(a->op == OP_ADD ? a->args[i] : a, &coefficient);
    push_operand(t, t_times(t, coefficient % n, variable));
  }
  t->operands.count = base;
  return t_sum(t, t->operands.at + base, count);
}

Term residue(Encoder *e, Term a, int64_t n) {
  Terms *t = e->terms;
  if (!divides_natively(e, a, n))
    a = with_reduced_coefficients(t, a, n);
  if (divides_natively(e, a, n))
    return t_mod(t, a, term_int(t, n));
  const Division d = divide(e, a, n);
  Term shifted = t_plus(t, d.remainder, floor_mod(d.offset, n));
  return t_ite(t, carries(t, d, n), t_plus(t, shifted, -n), shifted);
}

/* Every date in a line asks for the same few of these. */
static Term root_residue(Encoder *e, Term root, int64_t n) {
  const uint32_t tag = RESIDUE + (uint32_t)n;
  if (!map_get(&e->definitions, root, tag))
    map_put(&e->definitions, root, tag, residue(e, root, n));
  return map_get(&e->definitions, root, tag);
}

Congruence congruence(Encoder *e, Term a, int64_t n, int64_t wanted) {
  Terms *t = e->terms;
  int64_t offset = 0;
  Term base = t_split_offset(t, a, &offset);
  Term anchor = map_get(&e->definitions, base, ANCHOR);
  wanted = floor_mod(wanted - offset, n);
  if (!anchor || !range_narrower_than(anchor->args[1]->range, (MOST_LISTED_MULTIPLES - 1) * n))
    return (Congruence){residue(e, base, n), NULL, wanted, 1};
  Term remainder = root_residue(e, anchor->args[0], n);
  const Range sums = range_add(remainder->range, anchor->args[1]->range);
  const int64_t first = sums.lo + floor_mod(wanted - sums.lo, n);
  return (Congruence){remainder, anchor->args[1], first, floor_div(sums.hi - first, n) + 1};
}

Term has_residue(Encoder *e, Term a, int64_t n, int64_t wanted) {
  Terms *t = e->terms;
  const Congruence c = congruence(e, a, n, wanted);
  Term sum = c.distance ? t_add(t, c.remainder, c.distance) : c.remainder;
  const size_t base = t->operands.count;
  for (int64_t i = 0; i < c.count; i++)
    push_operand(t, has_value(e, sum, c.first + i * n));
  return t_any_since(t, base);
}

/* Nested so that a <= b implies a bound on the first parts without a case split. */
Term lexicographic(Terms *t, const Term *a, const Term *b, size_t count) {
  Term rest = t->truth;
  while (count--) {
    Term decided = t_or(t, t_lt(t, a[count], b[count]), rest);
    rest = t_and(t, t_le(t, a[count], b[count]), decided);
  }
  return rest;
}

Term rep_key(Terms *t, Rep date, Term more) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < REP_PARTS; i++)
    push_operand(t, date.part[i] ? date.part[i] : t->falsity);
  push_operand(t, more);
  return term_tuple_since(t, base);
}
