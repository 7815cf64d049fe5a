#include "lower/defined.h"

#include "term/substitute.h"
#include "term/theory.h"
#include "term/times.h"
#include "term/value.h"

typedef struct {
  Lowering *lowering;
  const Decl *companion_of; /* whose parameters may be undefined */
} Pass;

/* The pass's result for a term is the term itself when that is always defined, else a tuple that
 * is marked with this. */
static const char PAIR = 0;

static Defined unpack(const Terms *t, Term result) {
  if (result->data == &PAIR)
    return (Defined){result->args[0], result->args[1]};
  return (Defined){result, t->truth};
}

static Term pack(Terms *t, Term term, Term condition) {
  return condition == t->truth ? term : term_apply(t, OP_TUPLE, NULL, &PAIR, ARGS(term, condition));
}

static Term all_since(Terms *t, size_t base) {
  Term *conditions = t->operands.at + base;
  size_t kept = 0;
  for (size_t i = 0; base + i < t->operands.count; i++)
    if (conditions[i] != t->truth && (!kept || conditions[i] != conditions[kept - 1]))
      conditions[kept++] = conditions[i];
  t->operands.count = base;
  if (kept <= 1)
    return kept ? conditions[0] : t->truth;
  return term_apply(t, OP_DEFINED_ALL, t->bool_sort, NULL, conditions, kept);
}

static Term when(Terms *t, Term guard, Term condition) {
  if (condition == t->truth)
    return condition;
  return term_apply(t, OP_DEFINED_WHEN, t->bool_sort, NULL, ARGS(guard, condition));
}

static Term is_defined(Terms *t, Term date) {
  return term_apply(t, OP_DEFINED, t->bool_sort, NULL, ARGS(date));
}

/* One side of a quantifier: the conditions that mention its variables, or the others. */
typedef struct {
  Lowering *lowering;
  uint32_t serial;
  bool inside;
  size_t unfoldings; /* of companions, around the condition in hand */
} Split;

enum { MOST_UNFOLDINGS = 3 };

static Term part_of(Split split, Term condition);

/* A companion's call stands for all the conditions of an unfolding, and cannot be divided. So it is
 * unfolded until every such call is under a guard that belongs to the quantifier. */
static Term part_of_call(Split split, Term call) {
  Terms *t = split.lowering->terms;
  const Decl *function = decl_of(call)->subject;
  if (split.unfoldings++ == MOST_UNFOLDINGS)
    fail(
        t->env, NOWHERE,
        "under a quantifier, a call of '%.80s' whose dates may be undefined is unsupported, unless "
        "it recurses under an ite that tests the quantified variable",
        text_of(function->name));
  const Defined companion = defined_companion(split.lowering, function);
  return part_of(split, substitute(t, companion.condition, companion.term, call->args));
}

static Term evident_part(void *context, Term condition) {
  const Split *split = context;
  const bool is_inside = term_mentions(condition, split->serial);
  if (is_inside && condition->op == OP_APPLY)
    return part_of_call(*split, condition);
  const bool divides =
      condition->op == OP_DEFINED_ALL ||
      (condition->op == OP_DEFINED_WHEN && !term_mentions(condition->args[0], split->serial));
  if (is_inside && divides)
    return NULL;
  return is_inside == split->inside ? condition : split->lowering->terms->truth;
}

static Term divided_part(void *context, Term condition, const Term *parts) {
  Terms *t = ((const Split *)context)->lowering->terms;
  if (condition->op == OP_DEFINED_WHEN)
    return when(t, condition->args[0], parts[1]);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < condition->count; i++)
    push_operand(t, parts[i]);
  return all_since(t, base);
}

static Term part_of(Split split, Term condition) {
  Terms *t = split.lowering->terms;
  Map memo = {.pool = &t->env->scratch};
  Term part = rewrite(&(Rewrite){t, &memo, 0, &split, evident_part, divided_part}, condition);
  map_release(&memo);
  return part;
}

/* A solver would match a pattern against lowered terms, where date functions are arithmetic. */
static bool survives_lowering(const Lowering *l, Term attribute) {
  return !(attribute->flags & (limited_flags(l) | HAS_CALENDAR));
}

static Term limit_binding(Lowering *l, Term binding, Defined body) {
  Terms *t = l->terms;
  Term variables = binding->args[0];
  const size_t base = t->operands.count;
  push_operand(t, part_of((Split){l, bound_serial(binding), true, 0}, body.condition));
  for (size_t i = 0; i < variables->count && binding->op != OP_LAMBDA; i++)
    if (limits_of_sort(t, variables->args[i]->sort, l->bounds).least)
      push_operand(t, is_defined(t, variables->args[i]));
  Term range = all_since(t, base);
  if (range != t->truth && binding->op == OP_LAMBDA)
    fail(t->env, NOWHERE, "a lambda whose dates may be undefined is unsupported");
  if (range != t->truth)
    body.term = term_apply(t, binding->op == OP_FORALL ? OP_IMPLIES : OP_AND, t->bool_sort, NULL,
                           ARGS(range, body.term));
  push_operand(t, variables);
  push_operand(t, body.term);
  for (size_t i = 2; i < binding->count; i++)
    if (survives_lowering(l, binding->args[i]))
      push_operand(t, binding->args[i]);
  Term parts = term_tuple_since(t, base);
  Term limited = term_apply(t, binding->op, binding->sort, NULL, parts->args, parts->count);
  return pack(t, limited, part_of((Split){l, bound_serial(binding), false, 0}, body.condition));
}

static bool may_be_no_date(Term term) {
  if (term->op == OP_DATE_ISO || term->op == OP_DATETIME_MK)
    return term->op == OP_DATE_ISO || !is_time_of_day(term->args + 1);
  return term->op == OP_DATE_MK ? !is_date_literal(term)
                                : term->op == OP_OPEN_DATE && business_of(term)->runs_out;
}

static bool may_be_undefined(const Lowering *l, Term term) {
  if (!is_bounded_sort(l->terms, term->sort) || !is_theory_op(term->op))
    return false;
  return has_lo(l->bounds) || may_be_no_date(term);
}

/* An argument that the unfolding never uses may be undefined, so the companion decides. */
static Term call_condition(const Pass *pass, Term call, const Term *results) {
  const Lowering *l = pass->lowering;
  Terms *t = l->terms;
  const size_t base = t->operands.count;
  bool all_defined = true;
  for (size_t i = 0; i < call->count; i++)
    push_operand(t, call->args[i]);
  for (size_t i = 0; i < call->count; i++) {
    push_operand(t, unpack(t, results[i]).condition);
    all_defined &= LAST(&t->operands) == t->truth;
  }
  t->operands.count = base;
  if (all_defined && !can_be_undefined(decl_of(call)->flags, l->undefined, l->bounds))
    return t->truth;
  /* The argument's conditions would belong to the quantifier, and so change the call's value. */
  if (!all_defined && !pass->companion_of && decl_of(call)->guards_by_quantifier)
    fail(t->env, NOWHERE,
         "an argument of '%.80s' that may be undefined is unsupported, since a quantified "
         "variable in its body decides where the argument is used",
         text_of(decl_of(call)->name));
  return decl_apply(t, decl_of(call)->definedness, t->operands.at + base, 2 * (size_t)call->count);
}

/* The conditions of the arguments, and then the term's own. */
static Term condition_of(Terms *t, Term term, const Term *results, Term own) {
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++) {
    Term condition = unpack(t, results[i]).condition;
    if (term->op == OP_ITE && i > 0 && condition != t->truth)
      condition = when(t, i == 1 ? term->args[0] : t_not(t, term->args[0]), condition);
    push_operand(t, condition);
  }
  push_operand(t, own);
  return all_since(t, base);
}

static Term argument_flag(Terms *t, const Decl *function, Term parameter) {
  return term_variable(t, parameter->args[0], function->arity + variable_index(parameter),
                       t->bool_sort);
}

static bool mentions_parameter(const Pass *pass, Term term) {
  const Decl *function = pass->companion_of;
  return function && function->arity &&
         term_mentions(term, binder_serial(function->variables->args[0]->args[0]));
}

static Term always_defined(void *context, Term term) {
  const Pass *pass = context;
  Terms *t = pass->lowering->terms;
  if (term->op == OP_ATTRIBUTE || term->op == OP_TUPLE || term->op == OP_TOTAL)
    return term;
  if (mentions_parameter(pass, term))
    return term->op == OP_VARIABLE ? pack(t, term, argument_flag(t, pass->companion_of, term))
                                   : NULL;
  const bool bounded = has_lo(pass->lowering->bounds) && (term->flags & HAS_DATES);
  const bool may_change_binding =
      (term->flags & HAS_QUANTIFIERS) && (term->flags & (HAS_CALENDAR | HAS_ZONES));
  return term->op != OP_VARIABLE && (bounded || may_change_binding || (term->flags & HAS_PARTIAL))
             ? NULL
             : term;
}

Term has_any_value(Terms *t, Term term) {
  switch (term->op) {
  case OP_DATE_MK: return term_apply(t, OP_DATE_VALID, t->bool_sort, NULL, term->args, 3);
  case OP_DATE_ISO: return term_apply(t, OP_DATE_IS_ISO, t->bool_sort, NULL, term->args, 1);
  case OP_DATETIME_MK: return term_apply(t, OP_TIME_VALID, t->bool_sort, NULL, term->args + 1, 3);
  default: return existence_of(t, term);
  }
}

/* The term where it is a date, and otherwise what its operator's unspecified function gives. */
static Defined or_arbitrary(Lowering *l, Term written, Term term) {
  Terms *t = l->terms;
  Term other = decl_apply(t, unspecified_function(t, term), term->args, term->count);
  const bool excludes_outside = l->undefined == UNDEFINED_ARBITRARY_MK;
  Term test = excludes_outside ? has_any_value(t, term) : is_defined(t, term);
  if (!written->free)
    PUSH(l->pool, &l->choices, (Choice){written, other});
  return (Defined){term_apply(t, OP_ITE, term->sort, NULL, ARGS(test, term, other)),
                   excludes_outside && has_lo(l->bounds) ? when(t, test, is_defined(t, term))
                                                         : t->truth};
}

static Defined with_own_condition(Lowering *l, Term written, Term term) {
  if (!may_be_undefined(l, term))
    return (Defined){term, l->terms->truth};
  if (l->undefined == UNDEFINED_ARBITRARY ||
      (l->undefined == UNDEFINED_ARBITRARY_MK && may_be_no_date(term)))
    return or_arbitrary(l, written, term);
  return (Defined){term, is_defined(l->terms, term)};
}

static Term defined_from_arguments(void *context, Term term, const Term *results) {
  Lowering *l = ((const Pass *)context)->lowering;
  Terms *t = l->terms;
  if (is_binding(term))
    return limit_binding(l, term, unpack(t, results[1]));
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++)
    push_operand(t, unpack(t, results[i]).term);
  t->operands.count = base;
  Term rebuilt = term_rebuild(t, term, t->operands.at + base);
  if (is_recursive_call(term))
    return pack(t, rebuilt, call_condition(context, rebuilt, results));
  const Defined own = with_own_condition(l, term, rebuilt);
  return pack(t, own.term, condition_of(t, rebuilt, results, own.condition));
}

static Defined run(Pass pass, Map *memo, Term term) {
  Terms *t = pass.lowering->terms;
  const Rewrite how = {t, memo, MEMO_DEFINED, &pass, always_defined, defined_from_arguments};
  return unpack(t, rewrite(&how, term));
}

Defined defined_term(Lowering *l, Term term) { return run((Pass){l, NULL}, &l->memo, term); }

Term total_form(Lowering *l, Term term) {
  Terms *t = l->terms;
  const Defined defined = defined_term(l, term);
  Term total = defined.term->op == OP_TOTAL ? defined.term->args[0] : defined.term;
  if (term->sort != t->bool_sort || defined.condition == t->truth)
    return total;
  return term_apply(t, OP_AND, t->bool_sort, NULL, ARGS(defined.condition, total));
}

Term as_total(Terms *t, Term total) {
  return term_apply(t, OP_TOTAL, total->sort, NULL, ARGS(total));
}

Defined defined_companion(Lowering *l, const Decl *function) {
  Terms *t = l->terms;
  Map memo = {.pool = &t->env->scratch};
  Term body = run((Pass){l, function}, &memo, function->body).condition;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < function->arity; i++)
    push_operand(t, function->variables->args[i]);
  for (size_t i = 0; i < function->arity; i++)
    push_operand(t, argument_flag(t, function, function->variables->args[i]));
  t->operands.count = base;
  return (Defined){decl_apply(t, function->definedness, t->operands.at + base, 2 * function->arity),
                   body};
}

typedef struct {
  Lowering *lowering;
  const Map *known;
} Fixing;

/* Of the dates outside the bounds, only a date.mk may get a value that is not its own. */
static Term fix_if_undefined(void *context, Term term, const Term *args) {
  const Fixing *fixing = context;
  Lowering *l = fixing->lowering;
  Terms *t = l->terms;
  Term rebuilt = is_leaf(term) ? term : term_rebuild(t, term, args);
  const bool may_vary = may_be_no_date(term) || (term->op == OP_DATE_MK && has_lo(l->bounds));
  if (!may_vary || map_get(fixing->known, is_defined(t, term), 0))
    return rebuilt;
  Term epoch = numbered_term(t, term->sort, term_int(t, 0));
  return term_apply(t, OP_ITE, term->sort, NULL, ARGS(is_defined(t, rebuilt), rebuilt, epoch));
}

Term with_fixed_undefined(Lowering *l, Term part, const Map *known) {
  Map memo = {.pool = &l->terms->env->scratch};
  Term fixed =
      rewrite(&(Rewrite){l->terms, &memo, 0, &(Fixing){l, known}, NULL, fix_if_undefined}, part);
  map_release(&memo);
  return fixed;
}
