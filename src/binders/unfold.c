#include "binders/unfold.h"

#include "draft/audit.h"
#include "flat/variables.h"
#include "lower/reduce.h"
#include "term/bits.h"
#include "term/substitute.h"
#include "term/times.h"
#include "term/value.h"

/* Unfolding recurses on the C stack, once for each call and each settled guard around it. */
enum { DEEPEST_NESTING = 2500, DEEPEST_UNROLLING = 1024 };

typedef struct {
  Lowering *lowering;
  Map memo, definitions;
  size_t depth_left, nesting, last_term;
  bool is_too_large;
} Unfolding;

static Term unfold_term(Unfolding *u, Term term);

/* The call on the function's parameters, then its body. */
static Term definition_of(Unfolding *u, const Decl *function) {
  Lowering *l = u->lowering;
  if (!map_get(&u->definitions, function, 0)) {
    const Defined made = function->subject
                             ? defined_companion(l, function->subject)
                             : (Defined){function->variables, defined_term(l, function->body).term};
    map_put(&u->definitions, function, 0, term_tuple(l->terms, ARGS(made.term, made.condition)));
  }
  return map_get(&u->definitions, function, 0);
}

/* A branch that a settled guard rules out is not unfolded, so a call on literals ends by itself. */
static Term without_dead_branch(void *context, Term term) {
  Unfolding *u = context;
  Terms *t = u->lowering->terms;
  if (!(term->flags & HAS_RECURSION) || u->is_too_large)
    return term;
  if ((term->op != OP_ITE && term->op != OP_DEFINED_WHEN) ||
      (term->args[0]->flags & HAS_RECURSION) || u->nesting >= DEEPEST_NESTING)
    return NULL;
  Term guard = reduce(u->lowering, term->args[0]);
  if (guard == t->falsity)
    return term->op == OP_ITE ? unfold_term(u, term->args[2]) : t->truth;
  return guard == t->truth ? unfold_term(u, term->args[1]) : NULL;
}

/* A result maps to itself, so that an argument is not unfolded again inside the body. */
static Term unfold_from_arguments(void *context, Term term, const Term *args) {
  Unfolding *u = context;
  Terms *t = u->lowering->terms;
  Term result = is_leaf(term) ? term : term_rebuild(t, term, args);
  u->is_too_large |= t->all.count > u->last_term;
  if (is_recursive_call(term) && u->depth_left && u->nesting < DEEPEST_NESTING &&
      !u->is_too_large) {
    Term definition = definition_of(u, decl_of(term));
    u->depth_left--;
    result = unfold_term(u, substitute(t, definition->args[1], definition->args[0], result->args));
    u->depth_left++;
  }
  map_put(&u->memo, result, 0, result);
  return result;
}

static Term unfold_term(Unfolding *u, Term term) {
  u->nesting++;
  Term result = rewrite(
      &(Rewrite){u->lowering->terms, &u->memo, 0, u, without_dead_branch, unfold_from_arguments},
      term);
  u->nesting--;
  return result;
}

Term unfold_calls(Draft *d, Term term, size_t depth, size_t most_terms) {
  Terms *t = d->lowering.terms;
  Pool *scratch = &t->env->scratch;
  Unfolding u = {&d->lowering,
                 {.pool = scratch},
                 {.pool = scratch},
                 depth,
                 .last_term = t->all.count + most_terms};
  Term result = unfold_term(&u, term);
  map_release(&u.memo);
  map_release(&u.definitions);
  return u.is_too_large ? NULL : result;
}

static Term evident_reach(void *context, Term term) {
  const Terms *t = context;
  return !(term->flags & HAS_RECURSION) ? t->falsity : is_recursive_call(term) ? t->truth : NULL;
}

/* Connectives are read from the left, as far as the argument that settles them. */
static Term reach_from_arguments(void *context, Term term, const Term *reaches) {
  Terms *t = context;
  const Op op = term->op;
  if (op == OP_ITE)
    return t_or(t, reaches[0],
                t_or(t, t_and(t, term->args[0], reaches[1]),
                     t_and(t, t_not(t, term->args[0]), reaches[2])));
  const bool goes_on_if_true =
      op == OP_AND || op == OP_DEFINED_ALL || op == OP_IMPLIES || op == OP_DEFINED_WHEN;
  Term rest = t->falsity;
  for (size_t i = term->count; i-- > 0;) {
    if ((goes_on_if_true || op == OP_OR) && !(term->args[i]->flags & HAS_RECURSION))
      rest = t_and(t, goes_on_if_true ? term->args[i] : t_not(t, term->args[i]), rest);
    rest = t_or(t, reaches[i], rest);
  }
  return rest;
}

Term reaches_call(Terms *t, Term term) {
  Map memo = {.pool = &t->env->scratch};
  Term result = rewrite(&(Rewrite){t, &memo, 0, t, evident_reach, reach_from_arguments}, term);
  map_release(&memo);
  return result;
}

typedef struct {
  Terms *terms;
  bool is_unreached;
} Cutting;

/* NULL for a sort that has no literal. */
static Term any_value(Terms *t, Sort sort) {
  Term zero = term_int(t, 0);
  if (sort == t->zone_sort)
    all_zones(&t->zones);
  if (is_numbered_sort(t, sort))
    return numbered_term(t, sort, zero);
  if (sort == t->period_sort)
    return value_of_period(t, zero, zero, zero);
  return sort == t->bool_sort ? t->truth
         : bits_width(sort)   ? bits_literal(t, 0, bits_width(sort))
                              : NULL;
}

static Term evident_cut(void *context, Term term) {
  const Cutting *cutting = context;
  if (!(term->flags & HAS_RECURSION))
    return term;
  return is_recursive_call(term) && cutting->is_unreached ? any_value(cutting->terms, term->sort)
                                                          : NULL;
}

/* An unreached branch goes altogether, which keeps the other's slope. */
static Term cut_from_arguments(void *context, Term term, const Term *args) {
  const Cutting *cutting = context;
  Terms *t = cutting->terms;
  for (size_t i = 1; i < 3 && term->op == OP_ITE && cutting->is_unreached; i++)
    if (reaches_call(t, term->args[i]) == t->truth)
      return args[3 - i];
  if (!is_recursive_call(term))
    return term_rebuild(t, term, args);
  return decl_apply(t, unspecified_function(t, term), args, term->count);
}

Term cut_calls(Terms *t, Term term, bool is_unreached) {
  Map memo = {.pool = &t->env->scratch};
  Term result = rewrite(
      &(Rewrite){t, &memo, 0, &(Cutting){t, is_unreached}, evident_cut, cut_from_arguments}, term);
  map_release(&memo);
  return result;
}

/* Each alternative is tried alone first, since the context may have too many variables.
 */
static SweepResult find_reach(Draft *context, Term unfolded, Unrolling *how) {
  Terms *t = context->lowering.terms;
  Map point = {.pool = &t->env->scratch};
  Sweeper sweeper = {context->flattener.store, how->allowance, .point = &point};
  TermVec denials = {0};
  add_conjuncts(t, point.pool, t_not(t, draft_truth(context, reaches_call(t, unfolded)).may),
                &denials);
  SweepResult swept = SWEEP_NO_MODEL;
  for (size_t i = 0; i < denials.count && swept == SWEEP_NO_MODEL; i++) {
    Term reach = t_not(t, denials.at[i]);
    swept = sweep(&sweeper, reach, NULL);
    Term confined = swept == SWEEP_NO_MODEL ? reach : in_context(context, reach, reach);
    const SweepResult within = confined == reach ? swept : sweep(&sweeper, confined, NULL);
    swept = within == SWEEP_NO_MODEL || swept != SWEEP_MODEL ? within : swept;
  }
  how->allowance = sweeper.allowance;
  map_release(&point);
  RELEASE(&denials);
  return swept;
}

Term unroll(Draft *context, Term term, Unrolling *how) {
  Term enough = NULL;
  size_t too_shallow = how->depth / 2;
  while (!enough) {
    how->is_hopeless = how->depth > DEEPEST_UNROLLING;
    Term unfolded =
        how->is_hopeless ? NULL : unfold_calls(context, term, how->depth, how->most_terms);
    const SweepResult swept = unfolded ? find_reach(context, unfolded, how) : SWEEP_TOO_COSTLY;
    how->is_hopeless |= swept == SWEEP_DECLINED;
    if (swept == SWEEP_TOO_COSTLY || swept == SWEEP_DECLINED)
      return NULL;
    enough = swept == SWEEP_NO_MODEL ? unfolded : NULL;
    too_shallow = enough ? too_shallow : how->depth;
    how->depth *= enough ? 1 : 2;
  }
  for (size_t deep = how->depth; how->wants_least && deep > too_shallow + 1;) {
    const size_t middle = (too_shallow + deep) / 2;
    Term unfolded = unfold_calls(context, term, middle, how->most_terms);
    const bool is_enough = unfolded && find_reach(context, unfolded, how) == SWEEP_NO_MODEL;
    *(is_enough ? &deep : &too_shallow) = middle;
    enough = is_enough ? unfolded : enough;
  }
  audit_draft(context, NULL);
  return cut_calls(context->lowering.terms, enough, true);
}
