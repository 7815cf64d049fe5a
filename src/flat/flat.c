#include "flat/flat.h"

#include "term/times.h"
#include "term/walk.h"

static const char WORD_MARKS[WORD_OPS] = {0};
static const char *const ROLES[] = {[STANDS_FOR_NUMBER] = "number",
                                    [STANDS_FOR_DATE] = "day",
                                    [STANDS_FOR_MOMENT] = "moment",
                                    [STANDS_FOR_ZONE] = "zone"};

WordOp word_op(Term term) { return (WordOp)((const char *)term->data - WORD_MARKS); }

int64_t word_apply(WordOp op, int64_t a, int64_t b) {
  const uint64_t x = (uint64_t)a;
  const uint64_t y = (uint64_t)b;
  switch (op) {
  case WORD_ADD: return (int64_t)(x + y);
  case WORD_MUL: return (int64_t)(x * y);
  case WORD_AND: return a & b;
  case WORD_OR: return a | b;
  case WORD_XOR: return a ^ b;
  case WORD_SHL: return y < 64 ? (int64_t)(x << y) : 0;
  case WORD_LSHR: return y < 64 ? (int64_t)(x >> y) : 0;
  case WORD_WRAP: return (int64_t)(x << (64 - y)) >> (64 - y);
  default: return y ? (int64_t)(x / y) : -1;
  }
}

bool read_wide(Term numeral, Wide *value) {
  *value = small_value(numeral);
  if (is_small(numeral))
    return true;
  mpz_srcptr number = numeral->data;
  if (mpz_sizeinbase(number, 2) > 90)
    return false;
  *value = mpz_sgn(number) * ((Wide)mpz_getlimbn(number, 1) << 64 | mpz_getlimbn(number, 0));
  return true;
}

Term wide_numeral(Terms *t, Wide value) {
  mpz_set_si(t->scratch[0], (int64_t)(value >> 64));
  mpz_mul_2exp(t->scratch[0], t->scratch[0], 64);
  mpz_add_ui(t->scratch[0], t->scratch[0], (uint64_t)value);
  return term_numeral(t, t->scratch[0]);
}

static Range table_range(const Table *table, Range places) {
  if (!table->growth)
    return (Range){(int64_t)(table->drift.lo / table->period),
                   (int64_t)(table->drift.hi / table->period)};
  const Range near = {-((int64_t)1 << 36), (int64_t)1 << 36};
  return table->step.lo >= 0 && table->step.hi < 1 << 10 && range_contains(near, places)
             ? (Range){(int64_t)table_at(table, places.lo), (int64_t)table_at(table, places.hi)}
             : EVERYTHING;
}

Term flat_table(Terms *t, const Table *table, Term a) {
  if (is_small(a))
    return wide_numeral(t, table_at(table, small_value(a)));
  const Range range = table_range(table, a->range);
  return range.lo == range.hi ? term_int(t, range.lo)
                              : term_make(t, (Shape){OP_TABLE, t->int_sort, table, range}, ARGS(a));
}

Term flat_near(Terms *t, Term value, Term base, Range distance) {
  if (is_numeral(value) || !has_lo(distance) || !has_hi(distance))
    return value;
  const Term args[] = {value, base, term_int(t, distance.lo), term_int(t, distance.hi)};
  const Range range = range_meet(value->range, range_add(base->range, distance));
  return term_make(t, (Shape){OP_NEAR, t->int_sort, NULL, range}, args, COUNT_OF(args));
}

static int64_t low_bits(Term numeral) {
  if (is_small(numeral))
    return small_value(numeral);
  mpz_srcptr number = numeral->data;
  return word_apply(WORD_MUL, (int64_t)mpz_getlimbn(number, 0), mpz_sgn(number));
}

static Range word_range(WordOp op, Term b) {
  enum { WIDEST_RANGED = 40 };
  const int64_t k = is_small(b) ? small_value(b) : -1;
  if (op == WORD_WRAP && k > 0 && k <= WIDEST_RANGED)
    return (Range){(int64_t)signed_words(k).lo, (int64_t)signed_words(k).hi};
  return op == WORD_AND && k >= 0 ? (Range){0, k} : EVERYTHING;
}

Term flat_word(Terms *t, WordOp op, Term a, Term b) {
  if (is_numeral(a) && is_numeral(b))
    return term_int(t, word_apply(op, low_bits(a), low_bits(b)));
  return term_make(t, (Shape){OP_WORD, t->int_sort, &WORD_MARKS[op], word_range(op, b)},
                   ARGS(a, b));
}

/* A far time is brought nearer by whole cycles, and its piece taken back there. */
ViewPiece view_piece(const Zone *zone, ZoneView view, Wide nanos) {
  const Wide seconds = wide_floor(nanos, NANOS_A_SECOND);
  const Wide excess =
      seconds - interval_nearest((Interval){-BEYOND_CHANGES, BEYOND_CHANGES}, seconds);
  const Wide shift = excess ? excess / RULE_CYCLE * RULE_CYCLE : 0;
  const ZonePiece piece = zone_piece(zone, view, (int64_t)(seconds - shift));
  const Wide back = piece.repeats ? shift : 0;
  return (ViewPiece){
      {has_lo(piece.times) ? (piece.times.lo + back) * NANOS_A_SECOND : -ENDLESS,
       has_hi(piece.times) ? (piece.times.hi + back + 1) * NANOS_A_SECOND - 1 : ENDLESS},
      piece.value,
      piece.repeats};
}

Term in_interval(Terms *t, Term term, Interval interval) {
  Term not_low = interval.lo > -ENDLESS ? t_le(t, wide_numeral(t, interval.lo), term) : t->truth;
  return t_and(t, not_low,
               interval.hi < ENDLESS ? t_le(t, term, wide_numeral(t, interval.hi)) : t->truth);
}

/* The arguments are the key and the two ends of the domain, with `true` for none. */
Term flat_variable(Terms *t, VariableRole role, Term key, Interval domain) {
  Term least = domain.lo > -ENDLESS ? wide_numeral(t, domain.lo) : t->truth;
  Term greatest = domain.hi < ENDLESS ? wide_numeral(t, domain.hi) : t->truth;
  return term_apply(t, OP_HELPER, t->int_sort, ROLES[role], ARGS(key, least, greatest));
}

Interval domain_of(Term variable) {
  Interval domain = ALL_INTEGERS;
  if (is_numeral(variable->args[1]))
    read_wide(variable->args[1], &domain.lo);
  if (is_numeral(variable->args[2]))
    read_wide(variable->args[2], &domain.hi);
  return domain;
}

Term ranged_constant(Terms *t, Term variable) {
  const Shape shape = {OP_HELPER, t->int_sort, variable->data,
                       range_of_interval(domain_of(variable))};
  return term_make(t, shape, ARGS(variable));
}

VariableRole role_of(Term variable) {
  for (VariableRole role = 0; role < COUNT_OF(ROLES); role++)
    if (variable->data == ROLES[role])
      return role;
  return STANDS_FOR_NUMBER;
}

int64_t preferred_value(Term variable) {
  enum { JANUARY_2000 = 10957 };
  if (role_of(variable) == STANDS_FOR_MOMENT)
    return RECENT_DAY * NANOS_A_DAY;
  return stands_for_date(variable) ? JANUARY_2000 : 0;
}

Term flat_rebuild(Terms *t, Term like, const Term *args) {
  switch (like->op) {
  case OP_TABLE: return flat_table(t, table_of(like), args[0]);
  case OP_WORD: return flat_word(t, word_op(like), args[0], args[1]);
  case OP_ZONE_VIEW: return zone_view(t, view_of_term(like), args[0], args[1]);
  case OP_NEAR: return flat_near(t, args[0], args[1], range_hull(args[2]->range, args[3]->range));
  case OP_DIV:
  case OP_MOD:
    return t_rebuild(t, like, is_int(args[1], 0) ? (Term[]){args[0], term_int(t, 1)} : args);
  default: return t_rebuild(t, like, args);
  }
}

Term flat_rule(void *terms, Term like, const Term *args) { return flat_rebuild(terms, like, args); }

Term flat_replace(Terms *t, Term term, Term variable, Term replacement) {
  Map memo = {.pool = &t->env->scratch};
  map_put(&memo, variable, 0, replacement);
  Term result = rewrite(&(Rewrite){t, &memo, 0, t, NULL, flat_rule}, term);
  map_release(&memo);
  return result;
}

typedef struct {
  Terms *terms;
  Map *point;
} Placing;

/* What the term says of itself, given the values of its arguments. */
static bool keeps_claims(Terms *t, Term term, const Term *args, Term value) {
  const bool is_near =
      term->op != OP_NEAR || !is_small(value) || !is_small(args[1]) ||
      t_within(t, t_sub(t, value, args[1]), range_hull(args[2]->range, args[3]->range)) == t->truth;
  return is_near && (!is_small(value) || range_contains(term->range, value->range));
}

static Term rebuild_at(void *context, Term term, const Term *args) {
  const Placing *placing = context;
  if (!is_flat_variable(term)) {
    Term value = flat_rebuild(placing->terms, term, args);
    verify(placing->terms->env, keeps_claims(placing->terms, term, args, value),
           "a flat term is outside its own range");
    return value;
  }
  if (!map_get(placing->point, term, 0))
    map_put(placing->point, term, 0,
            wide_numeral(placing->terms, interval_nearest(domain_of(term), preferred_value(term))));
  return map_get(placing->point, term, 0);
}

Term flat_value_at(Terms *t, Term term, Map *point) {
  Map memo = {.pool = &t->env->scratch};
  Term value = rewrite(&(Rewrite){t, &memo, 0, &(Placing){t, point}, NULL, rebuild_at}, term);
  map_release(&memo);
  return value;
}
