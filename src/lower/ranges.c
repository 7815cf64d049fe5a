/* Interval propagation over the comparisons that are asserted outright. Each step only concludes
 * what holds in every model, so stopping early is safe. */
#include "lower/ranges.h"

#include "lower/encoding/cycle.h"
#include "lower/encoding/rules.h"
#include "lower/kernel.h"
#include "lower/remarks.h"
#include "term/decl.h"

enum { MOST_PASSES = 16, STEPS_FOR_FACT = 200 };

typedef struct {
  Term leaf;    /* a free date or an Int constant */
  Range range;  /* by all the facts */
  Range stated; /* by comparisons with literals alone */
} Known;

typedef struct {
  Terms *terms;
  TermVec facts; /* comparisons of two terms, and their negations */
  VEC(Known) known;
  Map places; /* in that list, plus 1; with tag 1, the constants that are in years */
  size_t steps_left;
  bool has_new_end;
} Ranges;

static bool note_fact(void *context, Term term) {
  Ranges *r = context;
  Term atom = term->op == OP_NOT ? term->args[0] : term;
  const bool is_order = atom->op == OP_DATE_LE || atom->op == OP_LE;
  const bool is_equation = term->op == OP_EQ && term->args[0]->sort == r->terms->date_sort;
  if ((is_order || is_equation) && atom->count == 2)
    PUSH(r->places.pool, &r->facts, term);
  return term->op == OP_AND;
}

static bool can_narrow(const Ranges *r, Term term) {
  return term->op == OP_DATE_FREE ||
         (is_declared_constant(term) && term->sort == r->terms->int_sort);
}

static Known *known_of(Ranges *r, Term leaf) {
  if (!map_get(&r->places, leaf, 0)) {
    PUSH(r->places.pool, &r->known, (Known){leaf, leaf->range, leaf->range});
    map_put_number(&r->places, leaf, 0, r->known.count);
  }
  return &r->known.at[map_get_number(&r->places, leaf, 0) - 1];
}

static Range days_of_years(Range years) {
  const int64_t january = -12 * EPOCH_YEAR - 2;
  return numbers_of_months(range_add(range_scale(years, 12), (Range){january, january + 11}));
}

static Range difference(Range a, Range b) { return range_add(a, range_negate(b)); }

static bool is_multiple(Term term) {
  return term->op == OP_MUL && term->count == 2 && is_small(term->args[0]) &&
         small_value(term->args[0]);
}

static Range quotients(Range products, int64_t factor) {
  return factor < 0 ? range_divide(range_negate(products), -factor)
                    : range_divide(products, factor);
}

/* Nothing but Ints and dates has a range, and a Real may have an Int in it. */
static bool may_enter(Ranges *r, Term term) {
  if (!r->steps_left || (term->sort != r->terms->int_sort && term->sort != r->terms->date_sort))
    return false;
  r->steps_left--;
  return true;
}

static Range range_now(Ranges *r, Term term);

/* Of the arguments of a sum, but for that one. */
static Range sum_without(Ranges *r, Term sum, size_t skipped) {
  Range total = {0, 0};
  for (size_t i = 0; i < sum->count && (has_lo(total) || has_hi(total)); i++)
    total = i == skipped ? total : range_add(total, range_now(r, sum->args[i]));
  return total;
}

static Range range_from_parts(Ranges *r, Term term) {
  const Term *args = term->args;
  switch (term->op) {
  case OP_DATE_FROM_DAYS:
  case OP_DATE_TO_DAYS: return range_now(r, args[0]);
  case OP_DATE_YEAR: return years_of_numbers(range_now(r, args[0]));
  case OP_DATE_MK: return days_of_years(range_now(r, args[0]));
  case OP_PLUS_DAYS:
  case OP_ADD: return sum_without(r, term, SIZE_MAX);
  case OP_PLUS_MONTHS:
    return range_add(range_now(r, args[0]), days_in_month_range(range_now(r, args[1])));
  default:
    return is_multiple(term) ? range_scale(range_now(r, args[1]), small_value(args[0]))
                             : EVERYTHING;
  }
}

static Range range_now(Ranges *r, Term term) {
  if (!may_enter(r, term))
    return EVERYTHING;
  const Range range = can_narrow(r, term) ? known_of(r, term)->range
                                          : range_meet(term->range, range_from_parts(r, term));
  return range.lo <= range.hi ? range : term->range;
}

/* Were it left empty, the facts that emptied it would still stand, and have no model. */
static void narrow(Range *range, Range by) {
  const Range both = range_meet(*range, by);
  *range = both.lo <= both.hi ? both : *range;
}

/* Takes in that the term is in the range. */
static void confine(Ranges *r, Term term, Range range) {
  if ((!has_lo(range) && !has_hi(range)) || !may_enter(r, term))
    return;
  const Term *args = term->args;
  if (can_narrow(r, term)) {
    Range *known = &known_of(r, term)->range;
    const Range before = *known;
    narrow(known, range);
    r->has_new_end |= has_lo(before) != has_lo(*known) || has_hi(before) != has_hi(*known);
  } else if (term->op == OP_DATE_FROM_DAYS || term->op == OP_DATE_TO_DAYS) {
    confine(r, args[0], range);
  } else if (term->op == OP_DATE_YEAR || term->op == OP_DATE_MK) {
    confine(r, args[0], term->op == OP_DATE_MK ? years_of_numbers(range) : days_of_years(range));
  } else if (term->op == OP_PLUS_MONTHS) {
    confine(r, args[0], difference(range, days_in_month_range(range_now(r, args[1]))));
  } else if (is_multiple(term)) {
    confine(r, args[1], quotients(range, small_value(args[0])));
  } else if (term->op == OP_PLUS_DAYS || term->op == OP_ADD) {
    for (size_t i = 0; i < term->count && r->steps_left; i++)
      confine(r, args[i], difference(range, sum_without(r, term, i)));
  }
}

/* What the fact allows for its second term less its first. */
static Range gap_of(Term fact) {
  return fact->op == OP_NOT  ? (Range){-UNBOUNDED, -1}
         : fact->op == OP_EQ ? (Range){0, 0}
                             : (Range){0, UNBOUNDED};
}

static void take_fact(Ranges *r, Term fact) {
  const Term *sides = (fact->op == OP_NOT ? fact->args[0] : fact)->args;
  r->steps_left = STEPS_FOR_FACT;
  const Range for_first = difference(range_now(r, sides[1]), gap_of(fact));
  if (sides[0]->op == OP_DATE_FREE && is_literal_date(sides[1]) && is_small(sides[1]->args[0]))
    narrow(&known_of(r, sides[0])->stated, for_first);
  confine(r, sides[0], for_first);
  confine(r, sides[1], range_add(range_now(r, sides[0]), gap_of(fact)));
}

/* Both ways in turn, so that a chain that is written in order takes two passes. */
static void take_facts(Ranges *r) {
  r->has_new_end = true;
  for (size_t pass = 0; pass < MOST_PASSES && r->has_new_end; pass++) {
    r->has_new_end = false;
    for (size_t i = 0; i < r->facts.count; i++)
      take_fact(r, r->facts.at[pass % 2 ? r->facts.count - 1 - i : i]);
  }
}

static bool note_year(void *context, Term term) {
  Ranges *r = context;
  Term year = term->op == OP_DATE_MK ? term->args[0] : NULL;
  for (size_t i = 0; year && year->op == OP_ADD && i < year->count; i++)
    map_put(&r->places, year->args[i], 1, year);
  if (year)
    map_put(&r->places, year, 1, year);
  return term->flags & HAS_DATES;
}

/* A range that is only implied costs assertions, and pays only if it gives the missing ends. */
static Range useful_range(const Known *known) {
  return range_contains(MODERATE, known->range) && !range_contains(MODERATE, known->stated)
             ? known->range
             : known->stated;
}

static const char *name_of(Term term) {
  return is_constant(term) && decl_of(term)->name ? text_of(decl_of(term)->name) : "a date";
}

static void narrow_constant(Ranges *r, Lowering *l, const Known *known, size_t memo_before) {
  Term leaf = known->leaf;
  const Range range = l->keeps_stated_ranges ? known->stated : useful_range(known);
  const size_t narrowed = map_count(&l->narrowed);
  if (range_contains(range, leaf->range))
    return;
  if (leaf->op != OP_DATE_FREE && map_get(&r->places, leaf, 1))
    map_put(&l->narrowed, leaf, 0, k_within(l, leaf, range));
  Term date = leaf->op == OP_DATE_FREE ? leaf->args[0]->args[0] : NULL;
  if (date && map_has_since(&l->memo, date, MEMO_REDUCED, memo_before))
    map_put(&l->narrowed, date, 0, k_free(l, date, range));
  if (map_count(&l->narrowed) > narrowed && !range_contains(range, known->stated))
    remark_proved(l, "bounds, from comparisons with other terms, on", name_of(date ? date : leaf));
}

void find_ranges(Lowering *l, const Batch *batch, size_t memo_before) {
  start_part(l, NULL);
  Ranges r = {l->terms, .places.pool = &l->terms->env->scratch};
  Map seen = {.pool = r.places.pool};
  bool has_bounded_number = false;
  for (size_t i = 0; i < batch->count; i++)
    walk_once(l->terms, batch->at[i].kernel, &seen, note_fact, &r);
  take_facts(&r);
  for (size_t i = 0; i < r.known.count; i++)
    has_bounded_number |=
        r.known.at[i].leaf->op != OP_DATE_FREE && range_contains(MODERATE, r.known.at[i].range);
  map_truncate(&seen, 0);
  for (size_t i = 0; i < batch->count && has_bounded_number; i++)
    walk_once(l->terms, batch->at[i].kernel, &seen, note_year, &r);
  for (size_t i = 0; i < r.known.count; i++)
    narrow_constant(&r, l, &r.known.at[i], memo_before);
  map_release(&seen);
  map_release(&r.places);
  RELEASE(&r.facts);
  RELEASE(&r.known);
}
