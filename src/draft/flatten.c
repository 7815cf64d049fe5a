#include "draft/flatten.h"

#include "draft/members.h"
#include "draft/reading.h"
#include "draft/reals.h"
#include "draft/strings.h"
#include "flat/flat.h"
#include "lower/encoding/rules.h"
#include "lower/reduce.h"
#include "term/bits.h"
#include "term/real.h"
#include "term/times.h"
#include "term/value.h"
#include "term/walk.h"

enum { MOST_PAIRED = 24 };

/* The tags of the memo. */
enum { FLATTENED, WITH_RANGES };

/* A result is one flat term if that is known everywhere. Otherwise it is a tuple: must and may; or
 * a value and where it is known; and for a date, always, those two and its month and day. */
enum { VALUE, IS_KNOWN, MONTH, DAY };

/* That of a Real is always a tuple too. */
enum { DENOMINATOR = 2, REAL_PARTS };

typedef struct {
  Term number, month, day;
} Day;

Truth truth_of(Term result) {
  return result->op == OP_TUPLE ? (Truth){result->args[0], result->args[1]}
                                : (Truth){result, result};
}

Quantity quantity_of(const Terms *t, Term result) {
  if (result->op != OP_TUPLE)
    return (Quantity){result, t->truth, NULL};
  return (Quantity){result->args[VALUE], result->args[IS_KNOWN],
                    result->count == REAL_PARTS ? result->args[DENOMINATOR] : NULL};
}

static Day day_of(Term result) {
  return (Day){result->args[VALUE], result->args[MONTH], result->args[DAY]};
}

static Term pack_truth(Terms *t, Term must, Term may) {
  return must == may ? must : term_tuple(t, ARGS(must, may));
}

/* A formula or a value that is right only where it is known. */
static Term pack(Terms *t, Term value, Term is_known) {
  if (is_known == t->truth)
    return value;
  if (value->sort != t->bool_sort)
    return term_tuple(t, ARGS(value, is_known));
  Term must = t_and(t, is_known, value);
  return pack_truth(t, must, t_implies(t, is_known, value));
}

static Term pack_day(Terms *t, Day day, Term is_known) {
  return term_tuple(t, ARGS(day.number, is_known, day.month, day.day));
}

Term result_of_truth(Terms *t, Truth truth) { return pack_truth(t, truth.must, truth.may); }

Term result_of_quantity(Terms *t, Quantity q) {
  return q.denominator ? term_tuple(t, ARGS(q.value, q.is_known, q.denominator))
                       : pack(t, q.value, q.is_known);
}

Term not_known(Terms *t, Sort sort) {
  Term zero = term_int(t, 0);
  if (sort == t->real_sort)
    return result_of_quantity(t, (Quantity){zero, t->falsity, term_int(t, 1)});
  if (sort == t->date_sort)
    return pack_day(t, (Day){zero, zero, zero}, t->falsity);
  return pack(t, sort == t->bool_sort ? t->truth : zero, t->falsity);
}

static Term look_up(const Flattener *f, CalendarTable table, Term a) {
  return flat_table(f->store->terms, &f->store->calendar[table], a);
}

static Day day_numbered(const Flattener *f, Term number) {
  Term month = look_up(f, MONTH_OF_DAY, number);
  return (Day){number, month, look_up(f, DAY_OF_MONTH, number)};
}

static Day day_in_month(const Flattener *f, Term month, Term day) {
  Terms *t = f->store->terms;
  return (Day){t_plus(t, t_add(t, look_up(f, FIRST_DAY, month), day), -1), month, day};
}

/* Sees through the year and month of one date, as in the end of its month. */
static Term month_index(Terms *t, Term year, Term month) {
  int64_t years = 0;
  int64_t months = 0;
  Term whole = t_split_offset(t, year, &years);
  Term rest = t_split_offset(t, month, &months);
  if (whole->op != OP_DIV || rest->op != OP_MOD || whole->args[0] != rest->args[0] ||
      !is_int(whole->args[1], 12) || !is_int(rest->args[1], 12))
    return months_since_epoch(t, year, month);
  Term constant_year = term_int(t, years);
  return months_since_epoch(t, constant_year, t_plus(t, whole->args[0], months));
}

static Day months_later(const Flattener *f, Day start, Term months) {
  Terms *t = f->store->terms;
  Term month = t_add(t, start.month, months);
  Day sum = day_in_month(f, month, t_min(t, start.day, look_up(f, MONTH_LENGTH, month)));
  if (is_small(months))
    sum.number = flat_near(t, sum.number, start.number, days_in_month_range(months->range));
  return sum;
}

static Day flatten_date(const Flattener *f, Term term, const Term *results, const Term *values) {
  Terms *t = f->store->terms;
  switch (term->op) {
  case OP_DATE_MK: return day_in_month(f, month_index(t, values[0], values[1]), values[2]);
  case OP_PLUS_MONTHS: return months_later(f, day_of(results[0]), values[1]);
  case OP_PLUS_DAYS: return day_numbered(f, t_add(t, values[0], values[1]));
  default: return day_numbered(f, values[0]);
  }
}

static Term flatten_field(const Flattener *f, Op op, Day date) {
  Terms *t = f->store->terms;
  Term twelve = term_int(t, 12);
  switch (op) {
  case OP_DATE_YEAR: return t_plus(t, t_div(t, t_plus(t, date.month, 2), twelve), EPOCH_YEAR);
  case OP_DATE_MONTH: return t_plus(t, t_mod(t, t_plus(t, date.month, 2), twelve), 1);
  case OP_DATE_DAY: return date.day;
  case OP_MONTH_LENGTH: return look_up(f, MONTH_LENGTH, date.month);
  default: return date.number;
  }
}

/* A quotient by 0 is unspecified, and so not known. */
static Term flatten_division(Terms *t, Op op, Term a, Term divisor, Term is_known) {
  Term is_zero = t_is(t, divisor, 0);
  const bool is_negative = is_numeral(divisor) && divisor->range.hi < 0;
  divisor = is_negative ? t_times(t, -1, divisor) : t_ite(t, is_zero, term_int(t, 1), divisor);
  Term value =
      op == OP_MOD ? t_mod(t, a, divisor) : t_times(t, is_negative ? -1 : 1, t_div(t, a, divisor));
  return pack(t, value, t_and(t, is_known, t_not(t, is_zero)));
}

static Term flatten_equality(Terms *t, Term term, const Term *values) {
  const size_t base = t->operands.count;
  for (size_t i = 1; i < term->count; i++)
    for (size_t j = term->op == OP_EQ ? i - 1 : 0; j < i; j++) {
      Term same = t_eq(t, values[j], values[i]);
      push_operand(t, term->op == OP_EQ ? same : t_not(t, same));
    }
  return t_all_since(t, base);
}

/* An operator that is known where all its arguments are. */
static Term flatten_strict(const Flattener *f, Term term, const Term *results) {
  Terms *t = f->store->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++)
    push_operand(t, quantity_of(t, results[i]).is_known);
  Term is_known = t_all_since(t, base);
  if (is_known == t->falsity)
    return not_known(t, term->sort);
  for (size_t i = 0; i < term->count; i++)
    push_operand(t, quantity_of(t, results[i]).value);
  const Term *values = term_tuple_since(t, base)->args;
  if (term->sort == t->date_sort)
    return pack_day(t, flatten_date(f, term, results, values), is_known);
  switch (term->op) {
  case OP_EQ:
  case OP_DISTINCT: return pack(t, flatten_equality(t, term, values), is_known);
  case OP_DATE_LE: return pack(t, t_le(t, values[0], values[1]), is_known);
  case OP_BITS: return pack(t, flatten_bits(t, term, values), is_known);
  case OP_DIV:
  case OP_MOD: return flatten_division(t, term->op, values[0], values[1], is_known);
  case OP_WITHIN:
    return pack(t, flat_near(t, clamped(t, values[0], term->range), term_int(t, 0), term->range),
                is_known);
  default:
    return pack(t,
                term->args[0]->sort == t->date_sort ? flatten_field(f, term->op, day_of(results[0]))
                                                    : flat_rebuild(t, term, values),
                is_known);
  }
}

static Truth negation(Terms *t, Truth a) {
  Term must = t_not(t, a.may);
  return (Truth){must, t_not(t, a.must)};
}

static Truth choice(Terms *t, Truth test, Truth then, Truth otherwise) {
  if (test.must == test.may) {
    Term must = t_ite(t, test.must, then.must, otherwise.must);
    return (Truth){must, t_ite(t, test.must, then.may, otherwise.may)};
  }
  Term both = t_and(t, then.must, otherwise.must);
  Term must = t_ite(t, test.must, then.must, t_ite(t, test.may, both, otherwise.must));
  Term either = t_or(t, then.may, otherwise.may);
  return (Truth){must, t_ite(t, test.must, then.may, t_ite(t, test.may, either, otherwise.may))};
}

static Truth equivalence(Terms *t, Truth a, Truth b) {
  if (a.must != a.may || b.must != b.may)
    return choice(t, a, b, negation(t, b));
  Term same = t_iff(t, a.must, b.must);
  return (Truth){same, same};
}

/* One side of a connective that is monotone in each argument. */
static Term connect(Terms *t, Term term, const Term *results, bool is_may) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++) {
    const bool is_denied = term->op == OP_NOT || (term->op == OP_IMPLIES && i + 1 < term->count);
    const Truth arg = is_denied ? negation(t, truth_of(results[i])) : truth_of(results[i]);
    push_operand(t, is_may ? arg.may : arg.must);
  }
  return term->op == OP_AND ? t_all_since(t, base) : t_any_since(t, base);
}

static Truth flatten_connective(Terms *t, Term term, const Term *results) {
  if (term->op == OP_ITE)
    return choice(t, truth_of(results[0]), truth_of(results[1]), truth_of(results[2]));
  if (term->op == OP_EQ || term->op == OP_XOR || term->op == OP_DISTINCT) {
    const Truth same = equivalence(t, truth_of(results[0]), truth_of(results[1]));
    return term->op == OP_EQ ? same : negation(t, same);
  }
  Term must = connect(t, term, results, false);
  return (Truth){must, connect(t, term, results, true)};
}

/* Where only one branch is ever known, the value is that branch's. */
static Term flatten_choice(const Flattener *f, Term term, const Term *results) {
  Terms *t = f->store->terms;
  const Truth test = truth_of(results[0]);
  const Quantity a = quantity_of(t, results[1]);
  const Quantity b = quantity_of(t, results[2]);
  Term else_is_known =
      test.must == test.may ? b.is_known : t_and(t, t_not(t, test.may), b.is_known);
  Term is_known = t_ite(t, test.must, a.is_known, else_is_known);
  if (term->sort == t->real_sort)
    return result_of_quantity(t, real_choice(t, test.must, a, b, is_known));
  Term value = a.is_known == t->falsity   ? b.value
               : b.is_known == t->falsity ? a.value
                                          : t_ite(t, test.must, a.value, b.value);
  if (term->sort != t->date_sort)
    return pack(t, value, is_known);
  const bool is_branch = value == a.value || value == b.value;
  return pack_day(t,
                  is_branch ? day_of(results[value == b.value && b.is_known != t->falsity ? 2 : 1])
                            : day_numbered(f, value),
                  is_known);
}

bool is_flat_sort(const Terms *t, Sort sort) {
  return sort == t->bool_sort || is_numbered_sort(t, sort) || bits_width(sort);
}

Term value_of_number(Terms *t, Sort sort, Term number) {
  Wide word = 0;
  if (is_numbered_sort(t, sort))
    return numbered_value(t, sort, number);
  if (sort == t->bool_sort)
    return term_bool(t, !is_int(number, 0));
  return read_wide(number, &word) ? bits_literal(t, (uint64_t)word, bits_width(sort)) : NULL;
}

static Term time_variable(const Flattener *f, Term constant) {
  Terms *t = f->store->terms;
  Sort sort = decl_of(constant)->result;
  const Limits limits = limits_of_sort(t, sort, f->bounds);
  Interval domain = ALL_INTEGERS;
  if (limits.least) {
    read_wide(limits.least, &domain.lo);
    read_wide(limits.greatest, &domain.hi);
  }
  const VariableRole role = is_moment_sort(t, sort) ? STANDS_FOR_MOMENT
                            : sort == t->zone_sort  ? STANDS_FOR_ZONE
                                                    : STANDS_FOR_NUMBER;
  return flat_variable(t, role, constant, domain);
}

Term flattened_variable(const Flattener *f, Term kernel) {
  Terms *t = f->store->terms;
  if (kernel->op == OP_DATE_FREE)
    return flat_variable(t, STANDS_FOR_DATE, kernel->args[0]->args[0],
                         interval_of_range(f->bounds));
  if (!is_unknown_of_problem(kernel) || !is_flat_sort(t, kernel->sort))
    return NULL;
  if (kernel->op == OP_APPLY && is_time_sort(t, decl_of(kernel)->result))
    return time_variable(f, kernel);
  const unsigned width = bits_width(kernel->sort);
  return flat_variable(t, STANDS_FOR_NUMBER, kernel,
                       kernel->sort == t->bool_sort ? (Interval){0, 1}
                       : width                      ? signed_words(width)
                                                    : ALL_INTEGERS);
}

static Term flatten_unknown(Flattener *f, Term term) {
  Terms *t = f->store->terms;
  Term variable = flattened_variable(f, term);
  variable = map_get(&f->confined, variable, 0) ? map_get(&f->confined, variable, 0) : variable;
  if (term->sort == t->date_sort)
    return pack_day(t, day_numbered(f, variable), t->truth);
  return term->sort == t->bool_sort ? t_at_least(t, variable, 1) : variable;
}

static Term with_ranges(void *terms, Term term, const Term *args) {
  return is_flat_variable(term) ? ranged_constant(terms, term) : flat_rebuild(terms, term, args);
}

Term settled_by_domains(Flattener *f, Term formula) {
  Terms *t = f->store->terms;
  Term ranged = rewrite(&(Rewrite){t, &f->memo, WITH_RANGES, t, NULL, with_ranges}, formula);
  return ranged == t->truth || ranged == t->falsity ? ranged : formula;
}

static bool is_known_everywhere(const Terms *t, Term result) {
  return result->op != OP_TUPLE || (result->count > MONTH && result->args[IS_KNOWN] == t->truth);
}

/* A calendar has tables for some days, and recursion for the others. Where the domains rule out the
 * branch that is not known, the choice is its other branch; otherwise NULL. */
static Term branch_within_domains(Flattener *f, const Term *results) {
  Terms *t = f->store->terms;
  if (!is_known_everywhere(t, results[0]) ||
      (is_known_everywhere(t, results[1]) && is_known_everywhere(t, results[2])))
    return NULL;
  Term test = settled_by_domains(f, results[0]);
  return test == t->truth ? results[1] : test == t->falsity ? results[2] : NULL;
}

static Term flatten_text(Flattener *f, Term term, const Term *results) {
  Terms *t = f->store->terms;
  Quantity *args = pool_alloc(&t->env->scratch, (term->count + 1) * sizeof *args);
  for (size_t i = 0; i < term->count; i++)
    args[i] = quantity_of(t, results[i]);
  if (term->op == OP_ITE && results[0]->op == OP_TUPLE) {
    const Truth test = truth_of(results[0]);
    args[0] = (Quantity){test.must, t_implies(t, test.may, test.must), NULL};
  }
  const Quantity form = text_form(f, term, args);
  pool_free(args);
  return form.value ? pack(t, form.value, form.is_known) : not_known(t, term->sort);
}

static bool has_flat_operator(const Terms *t, Term term) {
  const Op op = term->op;
  const bool is_logical = term->count && term->args[0]->sort == t->bool_sort;
  if (op == OP_DIV || (is_logical && (op == OP_EQ || op == OP_XOR || op == OP_DISTINCT)))
    return term->count == 2;
  if (op == OP_DISTINCT)
    return term->count <= MOST_PAIRED;
  return (op >= OP_NOT && op <= OP_GT && op != OP_REAL_DIV) || real_kind(term) || op == OP_BITS ||
         op == OP_DATE_FREE || (op >= OP_DATE_MK && op < OP_DEFINED) ||
         (op >= OP_PLUS_MONTHS && op <= OP_WITHIN) || op == OP_TABLE || op == OP_ZONE_VIEW;
}

static bool is_removable_binder(const Flattener *f, Term term) {
  return f->removes_binders &&
         (term->op == OP_FORALL || term->op == OP_EXISTS || is_recursive_call(term));
}

static Term flatten(Flattener *f, Term kernel);

/* A constant may have been solved away, so a function's body must not make a variable for it. NULL
 * for any other term. */
static Term constant_at_root(Flattener *root, Term term) {
  Term constant = term->op == OP_DATE_FREE ? term->args[0]->args[0] : term;
  if (is_declared_constant(constant) && constant->sort == term->sort)
    return flatten(root, constant == term ? term : reduce(root->lowering, constant));
  return term->op == OP_DATE_FREE && !constant->free ? flatten(root, term) : NULL;
}

/* A quantifier's first argument is no term, so its parts are left to the closed form. */
static Term needs_no_look(void *context, Term term) {
  Flattener *f = context;
  Terms *t = f->store->terms;
  if (is_numeral(term) || term == t->truth || term == t->falsity)
    return term;
  Term constant = f->root ? constant_at_root(f->root, term) : NULL;
  if (constant || has_text_form(t, term))
    return constant;
  const bool has_flat_form =
      (is_flat_sort(t, term->sort) || term->sort == t->real_sort) &&
      (is_unknown_of_problem(term) || has_flat_operator(t, term) || is_removable_binder(f, term));
  if (has_flat_form && !is_binding(term))
    return NULL;
  Term known = map_get(&f->memo, term, FLATTENED);
  if (known || !has_flat_form) {
    f->findings->has_unknown_binder |= !known && (term->flags & (HAS_QUANTIFIERS | HAS_RECURSION));
    return known ? known : not_known(t, term->sort);
  }
  flatten_bind(f, term, f->closed_form(f, term, NULL));
  return map_get(&f->memo, term, FLATTENED);
}

static Term flatten_reals(Terms *t, Term term, const Term *results) {
  Quantity *args = pool_alloc(&t->env->scratch, term->count * sizeof *args);
  for (size_t i = 0; i < term->count; i++)
    args[i] = quantity_of(t, results[i]);
  const Quantity result = real_operation(t, term, args);
  pool_free(args);
  return result.is_known == t->falsity ? not_known(t, term->sort) : result_of_quantity(t, result);
}

static Term flatten_from_arguments(void *context, Term term, const Term *results) {
  Flattener *f = context;
  Terms *t = f->store->terms;
  if (has_text_form(t, term))
    return flatten_text(f, term, results);
  if (is_unknown_of_problem(term) || term->op == OP_DATE_FREE)
    return term->sort == t->real_sort ? not_known(t, term->sort) : flatten_unknown(f, term);
  if (is_business_op(term->op) || is_recursive_call(term))
    return f->closed_form(f, term, results);
  if (real_kind(term) || (term->count && term->args[0]->sort == t->real_sort))
    return flatten_reals(t, term, results);
  Term branch = term->op == OP_ITE ? branch_within_domains(f, results) : NULL;
  if (branch)
    return branch;
  if (term->sort == t->bool_sort && term->args[0]->sort == t->bool_sort) {
    const Truth truth = flatten_connective(t, term, results);
    return pack_truth(t, truth.must, truth.may);
  }
  return term->op == OP_ITE ? flatten_choice(f, term, results)
                            : flatten_strict(f, term, with_capped_lengths(f, term, results));
}

void flatten_bind(Flattener *f, Term kernel, Term result) {
  map_put(&f->memo, kernel, FLATTENED, result);
}

static Term flatten(Flattener *f, Term kernel) {
  const size_t before = map_count(&f->memo);
  Term result = rewrite(
      &(Rewrite){f->store->terms, &f->memo, FLATTENED, f, needs_no_look, flatten_from_arguments},
      kernel);
  if (map_count(&f->memo) - before < SHORTEST_LIST)
    return result;
  result = with_member_tables(f->store, result);
  flatten_bind(f, kernel, result);
  return result;
}

Truth flatten_formula(Flattener *f, Term kernel) { return truth_of(flatten(f, kernel)); }

Quantity flatten_value(Flattener *f, Term kernel) {
  return quantity_of(f->store->terms, flatten(f, kernel));
}

void flatten_instead(Flattener *f, Term constant, Term definition) {
  map_put(&f->memo, constant, FLATTENED, flatten(f, definition));
}

bool flatten_as(Flattener *f, Term constant, Term definition) {
  Terms *t = f->store->terms;
  const bool is_period = constant->sort == t->period_sort;
  const size_t count = is_period ? 3 : 1;
  const Term *unknowns = is_period ? constant->args : &constant;
  Term results[3];
  for (size_t i = 0; i < count; i++)
    results[i] = flatten(f, is_period ? definition->args[i] : definition);
  for (size_t i = 0; i < count; i++)
    if (results[i] == not_known(t, unknowns[i]->sort) ||
        map_get(&f->memo, unknowns[i], FLATTENED) ||
        !(flattened_variable(f, unknowns[i]) || unknowns[i]->sort == t->real_sort ||
          has_text_form(t, unknowns[i])))
      return false;
  for (size_t i = 0; i < count; i++)
    flatten_bind(f, unknowns[i], results[i]);
  return true;
}
