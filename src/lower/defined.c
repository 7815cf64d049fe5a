#include "lower/defined.h"

#include "term/theory.h"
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
  Terms *terms;
  uint32_t serial;
  bool inside;
} Split;

/* A companion's call stands for all the conditions of an unfolding, and cannot be divided. They all
 * belong to the quantifier when the body is one ite whose guard mentions its variables. */
static void require_one_owner(Terms *t, Term call, uint32_t serial) {
  const Decl *function = decl_of(call)->subject;
  Term body = function->body;
  if (body->op == OP_ITE && !(body->args[0]->flags & (HAS_CALENDAR | HAS_RECURSION)) &&
      term_mentions(substitute_parameters(t, function, body->args[0], call->args), serial))
    return;
  fail(t->env, NOWHERE,
       "under a quantifier, a call of '%.80s' whose dates may be undefined is unsupported, unless "
       "its body is an ite that tests the quantified variable",
       text_of(function->name));
}

static Term evident_part(void *context, Term condition) {
  const Split *split = context;

  const bool is_inside = term_mentions(condition, split->serial);
  if (is_inside && condition->op == OP_APPLY)
    require_one_owner(split->terms, condition, split->serial);
  const bool divides =
      condition->op == OP_DEFINED_ALL ||
      (condition->op == OP_DEFINED_WHEN && !term_mentions(condition->args[0], split->serial));
  if (is_inside && divides)
    return NULL;
  return is_inside == split->inside ? condition : split->terms->truth;
}

static Term divided_part(void *context, Term condition, const Term *parts) {
  Terms *t = ((const Split *)context)->terms;
  if (condition->op == OP_DEFINED_WHEN)
    return when(t, condition->args[0], parts[1]);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < condition->count; i++)
    push_operand(t, parts[i]);
  return all_since(t, base);
}

static Term part_of(Terms *t, Term condition, uint32_t serial, bool inside) {
  Map memo = {.pool = &t->env->scratch};
  Split split = {.terms = t, .serial = serial, .inside = inside};
  Term part = rewrite(&(Rewrite){t, &memo, 0, &split, evident_part, divided_part}, condition);
  map_release(&memo);
  return part;
}

/* A solver would match a pattern against lowered terms, where date functions are arithmetic. */
static bool survives_lowering(const Lowering *l, Term attribute) {
  return !(attribute->flags & (has_lo(l->bounds) ? HAS_DATES : HAS_CALENDAR));
}

static Term limit_binding(Lowering *l, Term binding, Defined body) {
  Terms *t = l->terms;
  Term variables = binding->args[0];
  const size_t base = t->operands.count;
  push_operand(t, part_of(t, body.condition, bound_serial(binding), true));
  for (size_t i = 0; i < variables->count && has_lo(l->bounds) && binding->op != OP_LAMBDA; i++)
    if (variables->args[i]->sort == t->date_sort)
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
  return pack(t, limited, part_of(t, body.condition, bound_serial(binding), false));
}

static bool may_be_undefined(const Lowering *l, Term term) {
  if (term->sort != l->terms->date_sort || !is_theory_op(term->op))
    return false;
  const Term *parts = term->args;
  if (has_lo(l->bounds) || term->op != OP_DATE_MK)
    return has_lo(l->bounds);
  return !is_numeral(parts[0]) || !is_numeral(parts[1]) || !is_numeral(parts[2]) ||
         !is_calendar_date(parts[0], parts[1], parts[2]);
}

typedef struct {
  const Lowering *lowering;
  Map seen;
  VEC(const Decl *) groups;
  bool found;
} Survey;

static bool look_for_partial_term(void *context, Term term) {
  Survey *survey = context;
  if (survey->found || map_get(&survey->seen, term, 0))
    return false;
  map_put(&survey->seen, term, 0, term);
  survey->found = may_be_undefined(survey->lowering, term);
  const Decl *group = is_recursive_call(term) ? decl_of(term)->group : NULL;
  if (group && !map_get(&survey->seen, group, 0)) {
    map_put(&survey->seen, group, 0, group);
    PUSH(survey->seen.pool, &survey->groups, group);
  }
  return true;
}

/* Whether the call may be undefined even on arguments that are defined. */
static bool is_partial(Lowering *l, const Decl *function) {
  Term known = map_get(&l->memo, function->group, MEMO_PARTIAL);
  if (known)
    return known == l->terms->truth;
  Survey survey = {l, .seen.pool = &l->terms->env->scratch};
  PUSH(survey.seen.pool, &survey.groups, function->group);
  for (size_t i = 0; i < survey.groups.count; i++)
    for (const Decl *f = survey.groups.at[i]; f && (f->flags & HAS_DATES); f = f->next)
      walk(l->terms, f->body, look_for_partial_term, NULL, &survey);
  map_release(&survey.seen);
  map_put(&l->memo, function->group, MEMO_PARTIAL, term_bool(l->terms, survey.found));
  return survey.found;
}

/* An argument that the unfolding never uses may be undefined, so the companion decides. */
static Term call_condition(Lowering *l, Term call, const Term *results) {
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
  if (all_defined && !is_partial(l, decl_of(call)))
    return t->truth;
  return decl_apply(t, decl_of(call)->definedness, t->operands.at + base, 2 * (size_t)call->count);
}

static Term condition_of(Lowering *l, Term term, const Term *results) {
  Terms *t = l->terms;
  if (is_recursive_call(term))
    return call_condition(l, term, results);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < term->count; i++) {
    Term condition = unpack(t, results[i]).condition;
    if (term->op == OP_ITE && i > 0 && condition != t->truth)
      condition = when(t, i == 1 ? term->args[0] : t_not(t, term->args[0]), condition);
    push_operand(t, condition);
  }
  if (may_be_undefined(l, term))
    push_operand(t, is_defined(t, term));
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
  if (term->op == OP_ATTRIBUTE || term->op == OP_TUPLE)
    return term;
  if (mentions_parameter(pass, term))
    return term->op == OP_VARIABLE ? pack(t, term, argument_flag(t, pass->companion_of, term))
                                   : NULL;
  const bool bounded = has_lo(pass->lowering->bounds) && (term->flags & HAS_DATES);
  const bool may_have_patterns = (term->flags & HAS_QUANTIFIERS) && (term->flags & HAS_CALENDAR);
  return term->op != OP_VARIABLE && (bounded || may_have_patterns || (term->flags & HAS_PARTIAL))
             ? NULL
             : term;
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
  term = term_rebuild(t, term, t->operands.at + base);
  return pack(t, term, condition_of(l, term, results));
}

static Defined run(Pass pass, Map *memo, Term term) {
  Terms *t = pass.lowering->terms;
  const Rewrite how = {t, memo, MEMO_DEFINED, &pass, always_defined, defined_from_arguments};
  return unpack(t, rewrite(&how, term));
}

Defined defined_term(Lowering *l, Term term) { return run((Pass){l, NULL}, &l->memo, term); }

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
