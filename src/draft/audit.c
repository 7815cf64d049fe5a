/* Each part is compared, and not only the whole formula: at a random point nearly any formula is
 * false in both forms, while a wrong number shows at once. */
#include "draft/audit.h"

#include "draft/strings.h"
#include "flat/variables.h"
#include "lower/reduce.h"
#include "term/bits.h"
#include "term/eval.h"
#include "term/real.h"
#include "term/value.h"
#include "term/walk.h"

enum {
  SAMPLES = 6,
  FEWEST_SAMPLES = 3, /* for a large draft, which has many chances to show a fault at each */
  LARGE = 1000,       /* parts */
  LONGEST_UNFOLDING = 20000,
  MOST_ELIMINATIONS = 8, /* to check by a sweep */
  LONGEST_WALK = 200,    /* days that the evaluator goes through for a business calendar */
};

/* A part of a total form, and where its flat terms start in Audit.flat. A formula has `must` and
 * `may` there, and each number of any other sort has its value, where that is known, and
 * any denominator. */
typedef struct {
  Term source;
  size_t first;
} Part;

typedef struct {
  Draft *draft;
  Terms *terms;
  Pool *pool;
  Term impossible, lemma; /* either may be NULL */
  VEC(Part) parts;
  Term flat; /* a tuple */
  TermVec variables, views;
  Evaluator evaluator;
  Map *point;
  Term root, result;
} Audit;

static void push_quantity(Audit *a, Term kernel) {
  const Quantity quantity = flatten_value(&a->draft->flattener, kernel);
  push_operand(a->terms, quantity.value);
  push_operand(a->terms, quantity.is_known);
  if (quantity.denominator)
    push_operand(a->terms, quantity.denominator);
}

static bool add_part(void *context, Term term) {
  Audit *a = context;
  Terms *t = a->terms;
  const bool is_period = term->sort == t->period_sort;
  if (is_binding(term) || (!term->count && !is_unknown_of_problem(term)))
    return false;
  const bool is_flat =
      is_flat_sort(t, term->sort) || term->sort == t->real_sort || term->sort == t->string_sort;
  if (!(is_period ? is_unknown_of_problem(term) : is_flat))
    return true;
  Term kernel = reduce(&a->draft->lowering, term);
  PUSH(a->pool, &a->parts, (Part){term, t->operands.count});
  if (term->sort == t->bool_sort) {
    const Truth truth = flatten_formula(&a->draft->flattener, kernel);
    push_operand(t, truth.must);
    push_operand(t, truth.may);
    return true;
  }
  for (size_t i = 0; i < (is_period ? 3 : 1); i++)
    push_quantity(a, is_period ? kernel->args[i] : kernel);
  return true;
}

static bool add_variable(void *context, Term term) {
  Audit *a = context;
  if (is_flat_variable(term))
    PUSH(a->pool, &a->variables, term);
  if (term->op == OP_ZONE_VIEW)
    PUSH(a->pool, &a->views, term);
  return term->flags & HAS_SYMBOLS;
}

static void gather_parts(Audit *a, const Term *roots, size_t count) {
  Terms *t = a->terms;
  Map seen = {.pool = a->pool};
  const size_t base = t->operands.count;
  for (size_t i = 0; i < count; i++)
    walk_once(t, roots[i], &seen, add_part, a);
  for (size_t i = 0; i < a->parts.count; i++)
    a->parts.at[i].first -= base;
  a->flat = term_tuple_since(t, base);
  walk_once(t, a->flat, NULL, add_variable, a);
  map_release(&seen);
}

/* What the flat terms say that the part is, given their values; NULL where they do not know. */
static Term flat_meaning(Terms *t, Part part, const Term *values) {
  Sort sort = part.source->sort;
  const Term *own = values + part.first;
  if (sort == t->bool_sort)
    return own[0] == t->truth ? t->truth : own[1] == t->falsity ? t->falsity : NULL;
  if (sort == t->string_sort)
    return string_of_text(t, own[0]);
  for (size_t i = 0; i < (sort == t->period_sort ? 3 : 1); i++)
    if (!is_numeral(own[2 * i]) || own[2 * i + 1] != t->truth)
      return NULL;
  if (sort == t->period_sort)
    return value_of_period(t, own[0], own[2], own[4]);
  if (sort == t->real_sort && !is_numeral(own[2]))
    return NULL;
  if (sort == t->real_sort) {
    verify(t->env, own[2]->range.lo > 0, "a denominator is not positive");
    return real_value(t, own[0], own[2]);
  }
  if (bits_width(sort))
    verify(t->env, in_interval(t, own[0], signed_words(bits_width(sort))) == t->truth,
           "a bit-vector's flat form is outside its width");
  const Range zones = {0, (int64_t)t->zones.zones.count - 1};
  const bool is_no_zone = sort == t->zone_sort && !range_contains(zones, own[0]->range);
  return is_no_zone ? NULL : value_of_number(t, sort, own[0]);
}

/* Returns whether each date is one of its sort, as it is in a model. */
static bool assign_unknowns(Audit *a, const Term *values) {
  Terms *t = a->terms;
  bool are_in_bounds = true;
  for (size_t i = 0; i < a->parts.count; i++) {
    const Part part = a->parts.at[i];
    Term value = is_unknown_of_problem(part.source) ? flat_meaning(t, part, values) : NULL;
    if (value)
      evaluator_assign(&a->evaluator, part.source, value);
    are_in_bounds &= !value || is_in_bounds(&a->evaluator, value);
  }
  return are_in_bounds;
}

static bool is_true(Audit *a, Term total) {
  return evaluate_total(&a->evaluator, total) == a->terms->truth;
}

static bool is_impossible_model(Audit *a) {
  const Draft *d = a->draft;
  bool holds = a->impossible && is_true(a, a->impossible);
  for (size_t i = 0; i < d->premises.count && holds; i++)
    holds = is_true(a, d->premises.at[i].term);
  return holds;
}

static void compare_at_point(void *audit) {
  Audit *a = audit;
  Terms *t = a->terms;
  const Term *values = flat_value_at(t, a->flat, a->point)->args;
  const bool may_be_model = assign_unknowns(a, values);
  for (size_t i = 0; i < a->parts.count; i++) {
    Term claimed = flat_meaning(t, a->parts.at[i], values);
    Term value = claimed ? evaluate_total(&a->evaluator, a->parts.at[i].source) : t->unknown;
    verify(t->env, value == claimed || !is_value(t, value),
           "a term's flat form differs from its value");
  }
  verify(t->env, !may_be_model || !is_impossible_model(a), "the search has missed a model");
  verify(t->env,
         !may_be_model || !a->lemma || evaluate_total(&a->evaluator, a->lemma) != t->falsity,
         "a term is outside the range that was proved for it");
  if (a->root)
    a->result = evaluate_total(&a->evaluator, a->root);
}

/* A point at which some product is past the limit on numbers shows nothing. */
static void try_point(Audit *a) {
  Terms *t = a->terms;
  evaluator_init(&a->evaluator, t, a->pool);
  a->evaluator.bounds = a->draft->lowering.bounds;
  a->evaluator.calculator.longest_walk = a->parts.count > LARGE ? LONGEST_WALK / 8 : LONGEST_WALK;
  a->evaluator.most_unfolding = LONGEST_UNFOLDING;
  const bool is_done = terms_try(t, compare_at_point, a);
  evaluator_destroy(&a->evaluator);
  if (!is_done && t->env->failure.kind != FAILURE_INPUT)
    fail_again(t->env);
}

static void end_audit(Audit *a) {
  RELEASE(&a->parts);
  RELEASE(&a->variables);
  RELEASE(&a->views);
}

/* The variables' domains, narrowed by each clause that is a plain bound on one. */
static Interval *stated_ranges(const Audit *a) {
  const TermVec *clauses = &a->draft->clauses;
  Interval *ranges = pool_alloc(a->pool, a->variables.count * sizeof *ranges);
  Map places = {.pool = a->pool};
  for (size_t v = 0; v < a->variables.count; v++) {
    ranges[v] = domain_of(a->variables.at[v]);
    map_put(&places, a->variables.at[v], 0, &ranges[v]);
  }
  for (size_t i = 0; i < clauses->count; i++) {
    const bool is_denied = clauses->at[i]->op == OP_NOT;
    Term atom = is_denied ? clauses->at[i]->args[0] : clauses->at[i];
    Interval *range = atom->op == OP_LE ? (Interval *)map_get(&places, atom->args[0], 0) : NULL;
    if (!range || !is_small(atom->args[1]))
      continue;
    const Wide limit = small_value(atom->args[1]);
    const Interval narrowed = interval_meet(*range, is_denied ? (Interval){limit + 1, ENDLESS}
                                                              : (Interval){-ENDLESS, limit});
    *range = narrowed.lo <= narrowed.hi ? narrowed : *range;
  }
  map_release(&places);
  return ranges;
}

/* In every other sample the dates lie close together, so that sums between them are short enough
 * for the evaluator. */
static void choose_point(Audit *a, Dice *dice, const Interval *ranges, size_t sample) {
  enum { NEARBY = 30 };
  Interval near = ALL_INTEGERS;
  for (size_t v = 0; v < a->variables.count; v++) {
    Term variable = a->variables.at[v];
    const Interval close = interval_meet(ranges[v], near);
    const bool is_gathered = stands_for_date(variable) && sample >= 2 && sample % 2 == 0;
    const Wide value = sample_value(
        dice, variable, is_gathered && close.lo <= close.hi ? close : ranges[v], sample);
    near = is_gathered && !is_finite(near) ? (Interval){value - NEARBY, value + NEARBY} : near;
    map_put(a->point, variable, 0, wide_numeral(a->terms, value));
  }
}

/* Far from its changes, every view of a zone gives the same. */
static void move_to_change(Audit *a, Dice *dice, const Interval *ranges) {
  Terms *t = a->terms;
  Term view = a->views.at[roll(dice, (int64_t)a->views.count)];
  const Zone *zone = nearest_zone(&t->zones, flat_value_at(t, view->args[0], a->point)->range.lo);
  roll(dice, 2);
  for (size_t v = 0; v < a->variables.count && zone->changes.count; v++) {
    Term variable = a->variables.at[v];
    const Wide value = sample_change(&(Dice){dice->state}, variable, zone);
    if ((stands_for_date(variable) || role_of(variable) == STANDS_FOR_MOMENT) &&
        lies_within((Interval){value, value}, ranges[v]))
      map_put(a->point, variable, 0, wide_numeral(t, value));
  }
}

void verify_eliminations(Draft *d, Map *point) {
  const size_t count = d->findings.eliminations.count;
  for (size_t i = count > MOST_ELIMINATIONS ? count - MOST_ELIMINATIONS : 0; i < count; i++) {
    const Elimination *e = &d->findings.eliminations.at[i];
    verify_exists(&(Series){.store = d->flattener.store, .variable = e->variable}, e->formula,
                  e->result, point);
  }
}

static void audit_at_samples(Draft *d, Term impossible, Term lemma) {
  Terms *t = d->lowering.terms;
  Map point = {.pool = &t->env->scratch};
  Audit a = {d, t, point.pool, impossible, lemma, .point = &point};
  gather_parts(&a, d->unaudited.at, d->unaudited.count);
  d->unaudited.count = 0;
  Interval *ranges = stated_ranges(&a);
  Dice dice = {0};
  const size_t samples = !a.variables.count ? 1 : a.parts.count > LARGE ? FEWEST_SAMPLES : SAMPLES;
  for (size_t sample = 0; sample < samples; sample++) {
    const TermsMark mark = terms_mark(t);
    choose_point(&a, &dice, ranges, sample);
    if (a.views.count && sample >= 2)
      move_to_change(&a, &dice, ranges);
    try_point(&a);
    if (sample + 2 >= samples)
      verify_eliminations(d, &point);
    map_truncate(&point, 0);
    terms_rewind(t, mark);
  }
  pool_free(ranges);
  map_release(&point);
  end_audit(&a);
}

void audit_draft(Draft *d, Term impossible) {
  for (size_t i = 0; i < d->premises.count && impossible; i++)
    PUSH(d->lowering.pool, &d->unaudited, d->premises.at[i].term);
  if (impossible)
    PUSH(d->lowering.pool, &d->unaudited, impossible);
  audit_at_samples(d, impossible, NULL);
}

void audit_lemma(Draft *d, Term lemma) {
  PUSH(d->lowering.pool, &d->unaudited, lemma);
  audit_at_samples(d, NULL, lemma);
}

Term audit_at(Draft *d, Term total, Map *point) {
  Terms *t = d->lowering.terms;
  Audit a = {d, t, &t->env->scratch, .point = point, .root = total, .result = t->unknown};
  gather_parts(&a, &total, 1);
  bool is_in_domains = true;
  for (size_t v = 0; v < a.variables.count; v++) {
    Term value = map_get(point, a.variables.at[v], 0);
    is_in_domains &= !value || in_interval(t, value, domain_of(a.variables.at[v])) == t->truth;
  }
  if (is_in_domains)
    try_point(&a);
  end_audit(&a);
  return a.result;
}
