#include "lower/boundary.h"

#include "lower/encoding/helpers.h"
#include "lower/kernel.h"
#include "term/plain_sorts.h"
#include "term/times.h"
#include "term/value.h"

/* A datatype value is rebuilt with its dates clamped, if that takes at most this many fields. */
enum { MOST_REBUILT_FIELDS = 500 };

/* Tell the three variables of a Period apart. */
static const char PERIOD_PARTS[3][sizeof "months"] = {"years", "months", "days"};

Sort plain_sort(const Terms *t, Sort sort) {
  return is_numbered_sort(t, sort) || sort == t->period_sort ? t->int_sort : sort;
}

/* Of an element or a field. */
static Sort stored_sort(Terms *t, Sort sort) {
  return sort == t->period_sort ? period_record_sort(t) : plain_sort(t, sort);
}

static Term lowered_arguments(Lowering *l, const Term *args, size_t count, bool are_stored) {
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < count; i++)
    if (args[i]->sort != t->period_sort)
      push_operand(t, args[i]->sort == t->date_sort ? k_to_days(l, args[i]) : args[i]);
    else if (are_stored)
      push_operand(t, period_record(t, args[i]->args));
    else
      for (size_t part = 0; part < 3; part++)
        push_operand(t, args[i]->args[part]);
  return term_tuple_since(t, base);
}

Term plain_arguments(Lowering *l, const Term *args, size_t count) {
  return lowered_arguments(l, args, count, false);
}

/* Only these can hold an integer that is outside the bounds, or is no zone's. */
static bool is_container(const Lowering *l, Sort sort) {
  return sort && (sort->flags & limited_flags(l)) && !is_numbered_sort(l->terms, sort) &&
         stores_dates(l->terms, sort);
}

static bool fits_rebuilding(const Lowering *l, Sort sort, size_t *budget) {
  Terms *t = l->terms;
  if (!is_container(l, sort))
    return true;
  if (!is_datatype_sort(sort))
    return false;
  for (const Decl *c = decl_of(sort)->constructors; c; c = c->next)
    for (size_t i = 0; i < c->arity; i++)
      if (!--*budget ||
          !fits_rebuilding(l, sort_instantiate(t, c->parameters[i], sort->args), budget))
        return false;
  return true;
}

/* False for arrays of dates and for recursive datatypes, which use up any budget. */
static bool can_rebuild(const Lowering *l, Sort sort) {
  size_t budget = MOST_REBUILT_FIELDS;
  return fits_rebuilding(l, sort, &budget);
}

static Term rebuilt(Lowering *l, Term value, Sort sort) {
  Terms *t = l->terms;
  if (is_numbered_sort(t, sort))
    return nearest_within(t, value, limits_of_sort(t, sort, l->bounds));
  if (!is_container(l, sort))
    return value;
  Term result = NULL;
  for (const Decl *c = decl_of(sort)->constructors; c; c = c->next) {
    const size_t base = t->operands.count;
    for (size_t i = 0; i < c->arity; i++) {
      Sort field = sort_instantiate(t, c->parameters[i], sort->args);
      Term stored = term_apply(t, OP_APPLY, stored_sort(t, field), c->selectors[i], ARGS(value));
      push_operand(t, rebuilt(l, stored, field));
    }
    t->operands.count = base;
    Term made = term_apply(t, OP_APPLY, sort, c, t->operands.at + base, c->arity);
    result = result ? t_ite(t, datatype_test(t, c, value), made, result) : made;
  }
  return result;
}

static bool is_use_of(Term term, DeclKind kind) {
  return term->op == OP_APPLY && decl_of(term)->kind == kind;
}

/* What the stored value stands for. */
static Term read_value(Lowering *l, Term term, Term stored) {
  Terms *t = l->terms;
  /* A variable is limited by its quantifier, a constant by its declaration, and a recursive call by
   * its conditions. */
  const bool is_trusted =
      l->reads_as_stored || !term->sort || !(term->sort->flags & limited_flags(l)) ||
      is_use_of(term, DECL_RECURSIVE) ||
      ((term->op == OP_VARIABLE || is_declared_constant(term)) && is_numbered_sort(t, term->sort));
  if (term->sort == t->date_sort && !is_trusted)
    return term_make(t, (Shape){OP_DATE_FROM_DAYS, term->sort, NULL, l->bounds},
                     ARGS(rebuilt(l, stored, term->sort)));
  if (term->sort == t->date_sort)
    return k_from_days(l, stored);
  if (is_trusted || is_use_of(term, DECL_CONSTRUCTOR) || !can_rebuild(l, term->sort))
    return stored;
  return rebuilt(l, stored, term->sort);
}

/* On another constructor's value a selector is an arbitrary function of the whole value. */
static bool may_misselect_dates(Terms *t, Term selection) {
  Sort sort = selection->args[0]->sort;
  for (const Decl *c = decl_of(sort)->constructors; c; c = c->next)
    for (size_t i = 0; i < c->arity && c != decl_of(selection)->constructor; i++)
      if (stores_dates(t, sort_instantiate(t, c->parameters[i], sort->args)))
        return true;
  return false;
}

/* Whether the operator can tell apart two values of that argument that stand for the same one. */
static bool compares_argument(Terms *t, Term term, size_t index) {
  if (term->op == OP_SELECT || term->op == OP_STORE)
    return index > 0 && index < term->args[0]->sort->count;
  if (is_use_of(term, DECL_SELECTOR))
    return may_misselect_dates(t, term);
  return term->op == OP_EQ || term->op == OP_DISTINCT || is_use_of(term, DECL_FUNCTION);
}

static void require_exactness(const Lowering *l, Term term) {
  Terms *t = l->terms;
  for (size_t i = 0; i < term->count; i++) {
    Sort sort = term->args[i]->sort;
    if (is_container(l, sort) && compares_argument(t, term, i) && !can_rebuild(l, sort))
      fail(t->env, NOWHERE,
           sort->flags & HAS_ZONES ? "comparing whole values of sort %.200s is unsupported; "
                                     "compare the zones in them, or at each index"
                                   : "under bounds, comparing whole values of sort %.200s is "
                                     "unsupported; compare the dates "
                                     "in them, or set no bounds",
           sort_name(t, sort));
  }
}

/* (Opt Date) and (Opt Int) become one sort, and their selectors one function. What a selector gives
 * on another constructor's value is unrelated between them, so each with dates gets its own. */
static Term kept_apart(Terms *t, Term selection, Term stored) {
  Sort sort = selection->args[0]->sort;
  bool has_dated_parameter = false;
  for (size_t i = 0; i < sort->count; i++)
    has_dated_parameter |= (sort->args[i]->flags & HAS_DATES) != 0;
  if (!has_dated_parameter || !decl_of(sort)->constructors->next)
    return stored;
  const Decl *function = unspecified_function(t, selection);
  Term parts[3] = {0};
  for (size_t i = 0; i < 3 && function->parts[i]; i++)
    parts[i] = decl_apply(t, function->parts[i], stored->args, 1);
  Term other = function->parts[0]
                   ? period_record(t, parts)
                   : term_apply(t, OP_APPLY, stored->sort, function, stored->args, 1);
  return t_ite(t, datatype_test(t, decl_of(selection)->constructor, stored->args[0]), stored,
               other);
}

/* A variable or a function's result, of sort Period. */
static Term period_in_parts(Terms *t, Term term, Term plain) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++) {
    const void *data =
        term->op == OP_VARIABLE ? &PERIOD_PARTS[i] : (const void *)decl_of(term)->parts[i];
    parts[i] = term_apply(t, term->op, t->int_sort, data, plain->args, plain->count);
  }
  return value_of_period(t, parts[0], parts[1], parts[2]);
}

static Term record_variable(Terms *t, Term variable) {
  return term_apply(t, OP_VARIABLE, period_record_sort(t), NULL, variable->args, variable->count);
}

typedef struct {
  Terms *terms;
  uint32_t serial; /* of the lambda's binder */
} Indexing;

static Term read_from_record(void *context, Term term) {
  const Indexing *indexing = context;
  Terms *t = indexing->terms;
  if (!term_mentions(term, indexing->serial))
    return term;
  for (size_t i = 0; i < 3 && term->op == OP_VARIABLE; i++)
    if (term->data == &PERIOD_PARTS[i])
      return period_record_part(t, record_variable(t, term), i);
  return is_leaf(term) ? term : NULL;
}

static Term rebuild_around(void *indexing, Term term, const Term *args) {
  return term_rebuild(((Indexing *)indexing)->terms, term, args);
}

/* A lambda's variables are indices, so each Period among them is one record, not three integers. */
static Term with_record_variables(Terms *t, Term lambda) {
  Term variables = lambda->args[0];
  const size_t base = t->operands.count;
  for (size_t i = 0; i < variables->count; i++) {
    const bool is_period = variables->args[i]->data == PERIOD_PARTS;
    push_operand(t, is_period ? record_variable(t, variables->args[i]) : variables->args[i]);
    i += is_period ? 2 : 0;
  }
  Term indices = term_tuple_since(t, base);
  if (indices->count == variables->count)
    return lambda;
  Map memo = {.pool = &t->env->scratch};
  Indexing indexing = {t, bound_serial(lambda)};
  Term body = rewrite(&(Rewrite){t, &memo, 0, &indexing, read_from_record, rebuild_around},
                      lambda->args[1]);
  map_release(&memo);
  return term_apply(t, OP_LAMBDA, lambda->sort, NULL, ARGS(indices, body));
}

static bool stores_or_reads(Term term) {
  return term->op == OP_SELECT || term->op == OP_STORE || term->op == OP_CONST_ARRAY ||
         term->op == OP_LAMBDA || is_use_of(term, DECL_CONSTRUCTOR) ||
         is_use_of(term, DECL_SELECTOR);
}

Term reduce_at_boundary(Lowering *l, Term term, const Term *args) {
  Terms *t = l->terms;
  const bool is_variable = term->op == OP_VARIABLE;
  if (!is_variable)
    require_exactness(l, term);
  Term plain = is_variable ? term : lowered_arguments(l, args, term->count, stores_or_reads(term));
  if (term->sort == t->period_sort && !stores_or_reads(term))
    return period_in_parts(t, term, plain);
  Term stored =
      term_apply(t, term->op, stored_sort(t, term->sort), term->data, plain->args, plain->count);
  if (term->op == OP_LAMBDA)
    stored = with_record_variables(t, stored);
  if (is_use_of(term, DECL_SELECTOR))
    stored = kept_apart(t, term, stored);
  if (term->sort != t->period_sort)
    return read_value(l, term, stored);
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    parts[i] = period_record_part(t, stored, i);
  return value_of_period(t, parts[0], parts[1], parts[2]);
}
