#include "series/separate.h"

#include "lower/units.h"
#include "sweep/tabulate.h"
#include "term/times.h"
#include "term/walk.h"

/* The tags of the memo. */
enum { KIND, SEPARABLE, UNCLAIMED };

enum { MOST_PRODUCTS = 64, DEEPEST_SEPARABLE = 200 };

static Term kind_from_arguments(void *context, Term term, const Term *kinds) {
  const Separator *s = context;
  int64_t kind = !is_flat_variable(term)       ? CONSTANT_PART
                 : term == s->series->variable ? OWN_PART
                                               : OUTER_PART;
  for (size_t i = 0; i < term->count && !is_leaf(term); i++)
    kind |= small_value(kinds[i]);
  return term_int(s->terms, kind);
}

PartKind part_kind(Separator *s, Term term) {
  return (PartKind)small_value(
      rewrite(&(Rewrite){s->terms, &s->memo, KIND, s, NULL, kind_from_arguments}, term));
}

static Term unless_mixed(void *context, Term term) {
  return part_kind(context, term) == MIXED_PART ? NULL : term;
}

static Term drop_claim(void *context, Term term, const Term *args) {
  return term->op == OP_NEAR ? args[0] : flat_rebuild(((Separator *)context)->terms, term, args);
}

Term without_mixed_claims(Separator *s, Term term) {
  return rewrite(&(Rewrite){s->terms, &s->memo, UNCLAIMED, s, unless_mixed, drop_claim}, term);
}

typedef struct {
  Separator *separator;
  Term part, replacement;
} Replacing;

static Term evident_replacement(void *context, Term term) {
  const Replacing *r = context;
  const PartKind kind = part_kind(r->separator, term);
  const bool is_plain = term->op == OP_ADD || term->op == OP_MUL || term->op == OP_NOT;
  return term == r->part                                          ? r->replacement
         : kind == MIXED_PART || (kind == OUTER_PART && is_plain) ? NULL
                                                                  : term;
}

/* A divisor is never 0 as a whole, which need not last when a piece of it is replaced. */
static Term rebuild_replaced(void *context, Term term, const Term *args) {
  Separator *s = ((Replacing *)context)->separator;
  if ((term->op == OP_DIV || term->op == OP_MOD) && args[1] != term->args[1] &&
      !is_numeral(args[1]))
    s->has_failed = true;
  return flat_rebuild(s->terms, term, args);
}

Term with_part(Separator *s, Term term, Term part, Term replacement) {
  Map memo = {.pool = s->memo.pool};
  Term result = rewrite(&(Rewrite){s->terms, &memo, 0, &(Replacing){s, part, replacement},
                                   evident_replacement, rebuild_replaced},
                        term);
  map_release(&memo);
  return result;
}

static Term evidently_separable(void *context, Term term) {
  Separator *s = context;
  if (part_kind(s, term) != MIXED_PART)
    return s->terms->truth;
  const bool is_own_choice = term->op == OP_ITE && term->sort == s->terms->int_sort &&
                             part_kind(s, term->args[0]) == OWN_PART;
  return term->op == OP_ADD || term->op == OP_MUL || is_own_choice ? NULL : s->terms->falsity;
}

static Term all_separable(void *context, Term term, const Term *args) {
  const Terms *t = ((Separator *)context)->terms;
  bool are_all = true;
  for (size_t i = 0; i < term->count; i++)
    are_all &= args[i] == t->truth;
  return term_bool(t, are_all);
}

static bool is_separable(Separator *s, Term term) {
  return rewrite(&(Rewrite){s->terms, &s->memo, SEPARABLE, s, evidently_separable, all_separable},
                 term) == s->terms->truth;
}

static void add_product(Separator *s, Products *products, Term own, Term outer) {
  Terms *t = s->terms;
  int64_t coefficient = 1;
  own = split_coefficient(own, &coefficient);
  outer = t_times(t, coefficient, is_numeral(own) ? t_mul(t, own, outer) : outer);
  own = is_numeral(own) ? term_int(t, 1) : own;
  for (size_t i = 0; i < products->count; i++)
    if (products->at[i].own == own) {
      products->at[i].outer = t_add(t, products->at[i].outer, outer);
      return;
    }
  PUSH(s->memo.pool, products, (Product){own, outer});
  s->has_failed |= products->count > MOST_PRODUCTS;
}

/* A mask of 0 or 1 becomes a choice, which keeps its few values in sight. */
static Term own_product(Terms *t, Term a, Term b) {
  const bool is_mask = a->op == OP_ITE && is_int(a->args[1], 1) && is_int(a->args[2], 0);
  const bool is_denied_mask = a->op == OP_ITE && is_int(a->args[1], 0) && is_int(a->args[2], 1);
  Term zero = term_int(t, 0);
  return is_mask          ? t_ite(t, a->args[0], b, zero)
         : is_denied_mask ? t_ite(t, a->args[0], zero, b)
                          : t_mul(t, a, b);
}

/* Adds the products of the term times the factor. */
static void add_products(Separator *s, Products *products, Term term, Product factor,
                         size_t depth) {
  Terms *t = s->terms;
  const PartKind kind = part_kind(s, term);
  s->has_failed |= depth > DEEPEST_SEPARABLE;
  if (s->has_failed)
    return;
  if (kind != MIXED_PART) {
    add_product(s, products, kind == OWN_PART ? own_product(t, factor.own, term) : factor.own,
                kind == OWN_PART ? factor.outer : t_mul(t, factor.outer, term));
  } else if (term->op == OP_ADD) {
    for (size_t i = 0; i < term->count; i++)
      add_products(s, products, term->args[i], factor, depth + 1);
  } else if (term->op == OP_ITE) {
    Term mask = own_product(t, t_pick(t, term->args[0], 1, 0), factor.own);
    add_products(s, products, term->args[2], factor, 2 * depth + 1);
    add_products(s, products, t_sub(t, term->args[1], term->args[2]), (Product){mask, factor.outer},
                 2 * depth + 1);
  } else {
    Products left = {0};
    add_products(s, &left, term->args[0], factor, 2 * depth + 1);
    for (size_t i = 0; i < left.count; i++)
      add_products(s, products, term->args[1], left.at[i], 2 * depth + 1);
    RELEASE(&left);
  }
}

Products separated(Separator *s, Term term) {
  Products products = {0};
  add_products(s, &products, term, (Product){term_int(s->terms, 1), term_int(s->terms, 1)}, 0);
  return products;
}

/* A separable term as own + outer + the product, if it has a true one. Any further ones are in
 * `rest`.
 */
typedef struct {
  Term own, outer, rest;
  Product product;
} Sides;

static Sides sides_of(Separator *s, Term term) {
  Terms *t = s->terms;
  Sides sides = {term_int(t, 0), term_int(t, 0), term_int(t, 0), {0}};
  Products products = separated(s, term);
  for (size_t i = 0; i < products.count; i++) {
    const Product p = products.at[i];
    Term *sum = is_numeral(p.own)     ? &sides.outer
                : is_numeral(p.outer) ? &sides.own
                : sides.product.own   ? &sides.rest
                                      : NULL;
    if (sum)
      *sum = t_add(t, *sum, t_mul(t, p.outer, p.own));
    else
      sides.product = p;
  }
  RELEASE(&products);
  return sides;
}

/* The part with that in the place of its first argument; for a comparison, of both its sides. */
static Term part_on(Terms *t, Term part, Term argument) {
  return part->op == OP_LE
             ? t_at_most(t, argument, 0)
             : flat_rebuild(t, part, (const Term[]){argument, part->args[part->count - 1]});
}

static Step cases_of_outer(Separator *s, Term outer) {
  int64_t values[MOST_CASES];
  TermVec summands = {0};
  Step step = {.kind = STEP_STUCK};
  add_summands(s->terms, s->memo.pool, outer, &summands);
  for (size_t i = 0; i < summands.count; i++) {
    int64_t coefficient = 0;
    Term part = split_coefficient(summands.at[i], &coefficient);
    if (is_numeral(part))
      continue;
    step = few_values(part, values) ? (Step){STEP_CASES, part, NULL} : (Step){.kind = STEP_STUCK};
    if (step.kind == STEP_STUCK)
      break;
  }
  RELEASE(&summands);
  return step;
}

/* The part, whose argument is rest + own * outer, as a choice by the own factor's values. */
static Step cases_of_own(Separator *s, Term part, Term rest, Product product) {
  Terms *t = s->terms;
  int64_t values[MOST_CASES];
  Term results[MOST_CASES];
  const size_t count = few_values(product.own, values);
  for (size_t i = 0; i < count; i++)
    results[i] = part_on(t, part, t_add(t, rest, t_times(t, values[i], product.outer)));
  return count ? (Step){STEP_REWRITE, part, by_cases(t, product.own, values, results, count)}
               : (Step){.kind = STEP_STUCK};
}

/* The last value of the variable at which the own term is at most the limit; NULL unless the own
 * term rises without end and never falls. */
static Term last_within(Separator *s, Term own, Term limit) {
  Terms *t = s->terms;
  int64_t coefficient = 0;
  if (split_coefficient(own, &coefficient) == s->series->variable)
    return coefficient < 0    ? NULL
           : coefficient == 1 ? limit
                              : t_div(t, limit, term_int(t, coefficient));
  const Table *table = tabulate(s->series->store, own, s->series->variable);
  const Table *inverse = table && table->growth > 0 && table->step.lo >= 0
                             ? inverse_table(s->series->store, table)
                             : NULL;
  return inverse ? flat_table(t, inverse, limit) : NULL;
}

/* For own + outer <= 0. */
static Step threshold_step(Separator *s, Term part, Term own, Term outer) {
  Terms *t = s->terms;
  if (has_lo(own->range) && has_hi(own->range))
    return (Step){.kind = STEP_STUCK};
  Term last = last_within(s, own, t_times(t, -1, outer));
  if (last)
    return (Step){STEP_UP_TO, part, last};
  last = last_within(s, t_times(t, -1, own), t_plus(t, outer, -1));
  return (Step){last ? STEP_FROM : STEP_STUCK, part, last};
}

/* Only the outer term's remainder matters to a remainder, and its quotient adds to a quotient. */
static Step remainder_step(Terms *t, Term part, Sides sides) {
  Term divisor = part->args[1];
  Term small = part_on(t, part, t_add(t, sides.own, t_mod(t, sides.outer, divisor)));
  return (Step){STEP_REWRITE, part,
                part->op == OP_MOD ? small : t_add(t, small, t_div(t, sides.outer, divisor))};
}

/* For a part whose argument is an own term plus an outer one. */
static Step sum_step(Separator *s, Term part, Sides sides, bool may_shift) {
  Terms *t = s->terms;
  int64_t sign = 0;
  const bool is_short_division = (part->op == OP_DIV || part->op == OP_MOD) &&
                                 range_contains((Range){1, MOST_CASES}, part->args[1]->range);
  const bool can_shift = may_shift && part->op != OP_LE &&
                         split_coefficient(sides.own, &sign) == s->series->variable &&
                         sign * sign == 1;
  const Step shift = {STEP_SHIFT, part, t_times(t, sign, sides.outer)};
  Step step = part->op == OP_LE ? threshold_step(s, part, sides.own, sides.outer)
              : can_shift       ? shift
                                : (Step){.kind = STEP_STUCK};
  if (step.kind == STEP_STUCK)
    step = cases_of_outer(s, sides.outer);
  if (step.kind == STEP_STUCK && is_short_division)
    step = remainder_step(t, part, sides);
  return step.kind == STEP_STUCK
             ? cases_of_own(s, part, sides.outer, (Product){sides.own, term_int(t, 1)})
             : step;
}

/* For a division by a term that is no numeral. */
static Step divisor_step(Separator *s, Term part) {
  Terms *t = s->terms;
  Term divisor = part->args[1];
  int64_t values[MOST_CASES];
  Term results[MOST_CASES];
  const size_t count = part_kind(s, divisor) == MIXED_PART ? 0 : few_values(divisor, values);
  for (size_t i = 0; i < count; i++)
    results[i] = flat_rebuild(t, part, (const Term[]){part->args[0], term_int(t, values[i])});
  return count ? (Step){STEP_REWRITE, part, by_cases(t, divisor, values, results, count)}
               : (Step){.kind = STEP_STUCK};
}

/* For a zone's view. A variable that counts its days takes in the whole days of the outer term. */
static Step view_step(Separator *s, Term part, bool may_shift) {
  Terms *t = s->terms;
  const Sides sides = sides_of(s, part->args[1]);
  int64_t unit = 0;
  Term days = split_units(t, sides.outer, term_int(t, NANOS_A_DAY)).whole;
  if (may_shift && !is_numeral(days) &&
      split_coefficient(sides.own, &unit) == s->series->variable &&
      (unit == NANOS_A_DAY || unit == -NANOS_A_DAY))
    return (Step){STEP_SHIFT, part, t_times(t, unit / NANOS_A_DAY, days)};
  return cases_of_outer(s, sides.outer);
}

/* For a mixed part that is not separable, though its arguments are. */
static Step step_for(Separator *s, Term part, bool may_shift) {
  Terms *t = s->terms;
  for (size_t i = 0; i < part->count; i++)
    if (part->args[i]->sort == t->bool_sort && part_kind(s, part->args[i]) == OUTER_PART)
      return (Step){STEP_CASES, part->args[i], NULL};
  const bool divides = part->op == OP_DIV || part->op == OP_MOD;
  if (divides && !is_numeral(part->args[1]))
    return divisor_step(s, part);
  if (part->op == OP_ZONE_VIEW)
    return view_step(s, part, may_shift);
  if (!divides && part->op != OP_LE && part->op != OP_TABLE)
    return (Step){.kind = STEP_STUCK};
  Term argument = part->op == OP_LE ? t_sub(t, part->args[0], part->args[1]) : part->args[0];
  const Sides sides = sides_of(s, argument);
  Term linear = t_add(t, sides.own, sides.outer);
  if (sides.product.own) {
    const Step step = cases_of_own(s, part, t_add(t, linear, sides.rest), sides.product);
    return step.kind == STEP_STUCK ? cases_of_outer(s, sides.product.outer) : step;
  }
  if (is_numeral(sides.own) || is_numeral(sides.outer))
    return (Step){STEP_REWRITE, part, part_on(t, part, linear)};
  return sum_step(s, part, sides, may_shift);
}

Step next_step(Separator *s, Term term, bool may_shift) {
  if (is_separable(s, term))
    return (Step){.kind = STEP_NONE};
  for (size_t i = 0; i < term->count;)
    if (is_separable(s, term->args[i])) {
      i++;
    } else {
      term = term->args[i];
      i = 0;
    }
  const Step step = step_for(s, term, may_shift);
  return s->has_failed ? (Step){.kind = STEP_STUCK} : step;
}
