#include "lower/zones.h"

#include "lower/encoding/helpers.h"
#include "lower/encoding/named_rule.h"
#include "lower/times.h"
#include "lower/units.h"
#include "term/times.h"

/* How far a place in the cycle may lie outside it, in seconds: some four years. */
enum { MARGIN = 1 << 27 };

/* The time in seconds, and a time that is whole cycles of the rules away from that. */
typedef struct {
  Encoder *encoder;
  ZoneView view;
  Term seconds, place;
} Reading;

/* What a named rule of a dump is about. */
typedef struct {
  int64_t number;
  ZoneView view;
} Subject;

static const struct {
  const char *name, *meaning;
} VIEWS[ZONE_VIEWS] = {
    [VIEW_OFFSET] = {"offset", "the offset at an instant"},
    [VIEW_EARLIER] = {"earlier", "the offset for datetime.earlier"},
    [VIEW_LATER] = {"later", "the offset for datetime.later"},
    [VIEW_COMPATIBLE] = {"instant", "the offset for datetime.instant"},
    [VIEW_DAY_START] = {"start", "the offset for date.start"},
    [VIEW_OCCURRENCES] = {"occurrences", "how often a local time occurs"},
};

typedef VEC(ZonePiece) Pieces;

static size_t count_with_value(const Pieces *pieces, int32_t value) {
  size_t count = 0;
  for (size_t i = 0; i < pieces->count; i++)
    count += pieces->at[i].value == value;
  return count;
}

/* One choice for each value, among lists of intervals. Solvers do far better on those bounds than
 * on a choice for each piece, or on the rule's own months and weekdays. It uses the pieces up. */
static Term by_pieces(Terms *t, Pieces *pieces, Term time) {
  const int32_t first = pieces->at[0].value;
  const int32_t last = LAST(pieces).value;
  const int32_t usual =
      count_with_value(pieces, first) > count_with_value(pieces, last) ? first : last;
  Term choice = term_int(t, usual);
  while (pieces->count) {
    const int32_t value = LAST(pieces).value;
    const size_t base = t->operands.count;
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++)
      if (pieces->at[i].value != value)
        pieces->at[kept++] = pieces->at[i];
      else if (value != usual)
        push_operand(t, t_within(t, time, pieces->at[i].times));
    pieces->count = kept;
    choice = t_ite(t, t_any_since(t, base), term_int(t, value), choice);
  }
  return choice;
}

/* The view for a time among those, moved back by the shift. */
static Term view_among(Terms *t, const Subject *s, Term time, Range times, int64_t shift) {
  Pieces pieces = {0};
  for (int64_t next = times.lo; next <= times.hi;) {
    ZonePiece piece = zone_piece(nearest_zone(&t->zones, s->number), s->view, next + shift);
    next = piece.times.hi - shift + 1;
    piece.times = (Range){pieces.count ? piece.times.lo - shift : -UNBOUNDED,
                          next <= times.hi ? next - 1 : UNBOUNDED};
    PUSH(&t->env->scratch, &pieces, piece);
  }
  Term value = by_pieces(t, &pieces, time);
  RELEASE(&pieces);
  return value;
}

/* The rule has only its formula, its parameters and its subject so far. */
static Term apply_zone_rule(Encoder *e, NamedRule rule, const char *ending, const char *where,
                            const Term *args) {
  const Subject *s = rule.data;
  const char *zone = nearest_zone(&e->terms->zones, s->number)->name;
  if (!e->is_for_dump)
    return rule.formula(e, &rule, args);
  Text name = scratch_text(e->terms->env);
  Text meaning = scratch_text(e->terms->env);
  text_format(&name, "%s!%s%s", zone, VIEWS[s->view].name, ending);
  text_format(&meaning, "%s, %s %s", VIEWS[s->view].meaning, where, zone);
  rule.name = text_string(&name);
  rule.meaning = text_string(&meaning);
  Term value = apply_rule(e, &rule, args, rule.most_parameters);
  RELEASE(&name);
  RELEASE(&meaning);
  return value;
}

static Term within_cycle(Encoder *e, const NamedRule *rule, const Term *place) {
  return view_among(e->terms, rule->data, *place, (Range){-MARGIN, RULE_CYCLE + MARGIN},
                    BEYOND_CHANGES);
}

/* Zones with the same closing rule share the first one's. */
static Term by_closing_rule(Encoder *e, const Subject *s, Term place) {
  static const RuleParameter PARAMETERS[] = {{"in_cycle", ANY_VALUE}};
  const Zones *zones = &e->terms->zones;
  Subject first = {0, s->view};
  while (zone_at(zones, first.number)->rule != nearest_zone(zones, s->number)->rule)
    first.number++;
  const NamedRule rule = {.formula = within_cycle, RULE_PARAMETERS_OF(PARAMETERS), .data = &first};
  return apply_zone_rule(e, rule, "_cycle", "by the closing rule of", &place);
}

static Term throughout_history(Encoder *e, const NamedRule *rule, const Term *args) {
  Terms *t = e->terms;
  const Subject *s = rule->data;
  const Zone *zone = nearest_zone(&t->zones, s->number);
  const int64_t end = zone->rule ? repeats_from(zone, s->view) : BEYOND_CHANGES;
  Term listed = view_among(t, s, args[0], (Range){-BEYOND_CHANGES, end - 1}, 0);
  if (!zone->rule)
    return listed;
  return t_ite(t, t_at_most(t, args[0], end - 1), listed, by_closing_rule(e, s, args[1]));
}

/* A time with a range leaves out some pieces, which a call would not. */
static Term by_history(const Reading *r, int64_t number) {
  static const RuleParameter PARAMETERS[] = {{"second", ANY_VALUE}, {"in_cycle", ANY_VALUE}};
  Encoder *e = r->encoder;
  const Term args[] = {r->seconds, r->place};
  NamedRule rule = {.formula = throughout_history,
                    RULE_PARAMETERS_OF(PARAMETERS),
                    .data = &(Subject){number, r->view}};
  rule.most_parameters -= !nearest_zone(&e->terms->zones, number)->rule;
  return has_lo(r->seconds->range) && has_hi(r->seconds->range)
             ? throughout_history(e, &rule, args)
             : apply_zone_rule(e, rule, "", "in", args);
}

static Term by_zones(const Reading *r, Term zone, Range numbers) {
  Terms *t = r->encoder->terms;
  terms_keep_time(t);
  if (numbers.lo == numbers.hi)
    return by_history(r, numbers.lo);
  const int64_t middle = numbers.lo + (numbers.hi - numbers.lo) / 2;
  Term lower = by_zones(r, zone, (Range){numbers.lo, middle});
  return t_ite(t, t_at_most(t, zone, middle), lower,
               by_zones(r, zone, (Range){middle + 1, numbers.hi}));
}

/* Writes each k * (a div k) in the sum as a - a mod k. */
static Term with_dividends(Terms *t, Term sum, size_t depth) {
  Term result = sum;
  for (size_t i = 0; i < (sum->op == OP_ADD ? sum->count : 1) && depth; i++) {
    int64_t factor = 0;
    Term summand = sum->op == OP_ADD ? sum->args[i] : sum;
    Term part = split_coefficient(summand, &factor);
    if (part->op != OP_DIV || part->count != 2 || factor <= 1 || !is_int(part->args[1], factor))
      continue;
    Term rest = t_mod(t, part->args[0], part->args[1]);
    result = t_add(t, t_sub(t, result, summand),
                   t_sub(t, with_dividends(t, part->args[0], depth - 1), rest));
  }
  return result;
}

/* Small summands stay outside the remainder, so that times which are near each other share it. A
 * solver would otherwise have to find that they lie in the same cycle. */
static Term place_in_cycle(Terms *t, Term seconds) {
  enum { DEEPEST_DIVIDEND = 4 };
  Term sum = with_dividends(t, seconds, DEEPEST_DIVIDEND);
  Term small = term_int(t, 0);
  for (size_t i = 0; i < sum->count && sum->op == OP_ADD; i++)
    if (range_contains((Range){-MARGIN, MARGIN}, range_add(small->range, sum->args[i]->range)))
      small = t_add(t, small, sum->args[i]);
  if (!range_contains((Range){-MARGIN, MARGIN}, small->range))
    small = term_int(t, 0);
  return t_add(t, split_units(t, t_sub(t, sum, small), term_int(t, RULE_CYCLE)).rest, small);
}

static Term spelt_out(Lowering *l, ZoneView view, Term zone, Term nanos) {
  Terms *t = l->terms;
  Term seconds = split_units(t, nanos, term_int(t, NANOS_A_SECOND)).whole;
  const Reading r = {&l->encoder, view, seconds, place_in_cycle(t, seconds)};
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
  if (is_for_draft(l) || is_numeral(term))
    return term;
  if (l->skips_zones) /* any term will do that has the view's arguments and range */
    return clamped(l->terms, t_add(l->terms, zone, nanos), term->range);
  return spelt_out(l, view, zone, nanos);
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
  if (!constant || constant->sort != t->zone_sort || !is_declared_constant(constant) ||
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
