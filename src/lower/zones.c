#include "lower/zones.h"

#include "lower/functions.h"
#include "lower/kernel.h"
#include "lower/times.h"
#include "lower/units.h"
#include "term/times.h"

typedef struct {
  Lowering *lowering;
  Terms *terms;
  ZoneView view;
  Term seconds;
} Reading;

/* Whether the date is that day of its year, or a later one. */
static Term has_reached(Lowering *l, const RuleDay *rule_day, Term date) {
  Terms *t = l->terms;
  if (rule_day->kind == DAY_OF_YEAR)
    return t_at_least(t, reduce_function(l, OP_DATE_DAY_OF_YEAR, &date), rule_day->day + 1);
  const Fields fields = k_fields(l, date);
  Term is_late = t_at_least(t, fields.day, rule_day->day);
  if (rule_day->kind == NTH_WEEKDAY) {
    /* 1970-01-01 was a Thursday. */
    Term since = t_mod(t, t_plus(t, k_to_days(l, date), 4 - rule_day->day), term_int(t, 7));
    Term earliest = rule_day->week == 5 ? t_plus(t, k_month_length(l, date), -6)
                                        : term_int(t, 7 * rule_day->week - 6);
    is_late = t_le(t, earliest, t_sub(t, fields.day, since));
  }
  const int64_t month = rule_day->month;
  return t_and(t, t_at_least(t, fields.month, month),
               t_or(t, t_at_least(t, fields.month, month + 1), is_late));
}

/* The step of the change that ends that turn, as if the change came at time 0. */
static ZoneStep step_of_turn(ZoneView view, const ClosingRule *rule, size_t turn) {
  const ZoneChange change = rule->cycle[rule->starts_year ? turn : !turn];
  ZoneStep step = zone_step(view, change);
  step.from -= change.at;
  step.until -= change.at;
  return step;
}

/* Whether the second offset has its turn, if each change counts from so many seconds after it.
 * Each year has one change of each kind, so those that have come can be counted. */
static Term is_second_turn(const Reading *r, const ClosingRule *rule, const int64_t delays[2]) {
  Terms *t = r->terms;
  Term counts[2];
  for (size_t turn = 0; turn < 2; turn++) {
    const int64_t from_midnight = rule->ends[turn].time - rule->offsets[turn] + delays[turn];
    Term shifted = t_plus(t, r->seconds, -from_midnight);
    Term date = k_from_days(r->lowering, split_units(t, shifted, term_int(t, SECONDS_A_DAY)).whole);
    Term this_year = t_pick(t, has_reached(r->lowering, &rule->ends[turn], date), 1, 0);
    counts[turn] = t_add(t, k_fields(r->lowering, date).year, this_year);
  }
  return (rule->starts_year ? t_lt : t_le)(t, counts[1], counts[0]);
}

static Term by_rule(const Reading *r, const ClosingRule *rule) {
  Terms *t = r->terms;
  const ZoneStep steps[] = {step_of_turn(r->view, rule, 0), step_of_turn(r->view, rule, 1)};
  Term begun = is_second_turn(r, rule, (const int64_t[]){steps[0].from, steps[1].from});
  Term ended = is_second_turn(r, rule, (const int64_t[]){steps[0].until, steps[1].until});
  if (begun == ended)
    return t_pick(t, begun, steps[0].after, steps[0].before);
  Term in_second = t_pick(t, begun, steps[0].after, steps[1].during);
  return t_ite(t, ended, in_second, t_pick(t, begun, steps[0].during, steps[0].before));
}

/* For times from the change before `first` on, and before the one at `end`. */
static Term by_changes(const Reading *r, const Zone *zone, size_t first, size_t end) {
  Terms *t = r->terms;
  if (first < end) {
    const size_t middle = first + (end - first) / 2;
    Term is_before =
        t_at_most(t, r->seconds, zone_step(r->view, zone->changes.at[middle]).from - 1);
    Term before = by_changes(r, zone, first, middle);
    return t_ite(t, is_before, before, by_changes(r, zone, middle + 1, end));
  }
  if (!first)
    return term_int(t, zone_piece(zone, r->view, -BEYOND_CHANGES).value);
  if (zone->rule && first == zone->changes.count)
    return by_rule(r, zone->rule);
  const ZoneStep step = zone_step(r->view, zone->changes.at[first - 1]);
  return step.from == step.until
             ? term_int(t, step.after)
             : t_pick(t, t_at_most(t, r->seconds, step.until - 1), step.during, step.after);
}

static Term by_zones(const Reading *r, Term zone, Range numbers) {
  Terms *t = r->terms;
  terms_keep_time(t);
  if (numbers.lo == numbers.hi) {
    const Zone *known = nearest_zone(&t->zones, numbers.lo);
    return by_changes(r, known, 0, known->changes.count);
  }
  const int64_t middle = numbers.lo + (numbers.hi - numbers.lo) / 2;
  Term lower = by_zones(r, zone, (Range){numbers.lo, middle});
  return t_ite(t, t_at_most(t, zone, middle), lower,
               by_zones(r, zone, (Range){middle + 1, numbers.hi}));
}

static Term spelt_out(Lowering *l, ZoneView view, Term zone, Term nanos) {
  Terms *t = l->terms;
  const Reading r = {l, t, view, split_units(t, nanos, term_int(t, NANOS_A_SECOND)).whole};
  return by_zones(&r, zone, is_small(zone) ? zone->range : all_zones(&t->zones));
}

/* A choice keeps its few zones in sight. Its first branches are seldom choices too. */
static Term view_of_choice(Lowering *l, ZoneView view, Term zone, Term nanos, size_t depth) {
  if (zone->op == OP_ITE && depth) {
    Term then = view_of_choice(l, view, zone->args[1], nanos, depth / 8);
    return t_ite(l->terms, zone->args[0], then,
                 view_of_choice(l, view, zone->args[2], nanos, depth - 1));
  }
  Term term = zone_view(l->terms, view, zone, nanos);
  return is_for_draft(l) || is_numeral(term) ? term : spelt_out(l, view, zone, nanos);
}

enum { LONGEST_CHOICE = 64 };

Term reduce_zone_view(Lowering *l, ZoneView view, Term zone, Term nanos) {
  return view_of_choice(l, view, zone, nanos, LONGEST_CHOICE);
}

/* The number in an equation between the constant and a literal; else NULL. */
static Term equated_zone(Term equation, Term *constant) {
  if (equation->op != OP_EQ || equation->count != 2)
    return NULL;
  const bool is_reversed = equation->args[0]->op == OP_TIME_OF;
  Term literal = equation->args[!is_reversed];
  *constant = *constant ? *constant : equation->args[is_reversed];
  const bool fits = literal->op == OP_TIME_OF && is_small(literal->args[0]) &&
                    equation->args[is_reversed] == *constant;
  return fits ? literal->args[0] : NULL;
}

void narrow_zone(Lowering *l, Term formula) {
  Terms *t = l->terms;
  const size_t count = formula->op == OP_OR ? formula->count : 1;
  const Term *equations = formula->op == OP_OR ? formula->args : &formula;
  Term constant = NULL;
  for (size_t i = 0; i < count; i++)
    if (count > LONGEST_CHOICE || !equated_zone(equations[i], &constant))
      return;
  if (constant->sort != t->zone_sort || !is_declared_constant(constant) ||
      map_get(&l->memo, constant, MEMO_REDUCED))
    return;
  Term choice = NULL;
  Term is_listed = t->falsity;
  for (size_t i = count; i-- > 0;) {
    Term number = equated_zone(equations[i], &constant);
    Term is_this = t_eq(t, plain_constant(t, constant), number);
    choice = choice ? t_ite(t, is_this, number, choice) : number;
    is_listed = t_or(t, is_this, is_listed);
  }
  map_put(&l->memo, constant, MEMO_REDUCED, choice);
  map_put(&l->memo, formula, MEMO_REDUCED, is_listed);
}
