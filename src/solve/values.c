#include "solve/values.h"

#include "backend/dialogue.h"
#include "solve/lift.h"
#include "term/value.h"

static Term unless_symbolic(void *context, Term term) {
  Search *search = context;
  if (!(term->flags & HAS_SYMBOLS) || term->op == OP_VARIABLE)
    return term;
  return is_constant(term) && is_evaluable(term) ? evaluate(&search->models.accepted, term) : NULL;
}

static Term rebuild(void *context, Term term, const Term *args) {
  return term_rebuild(((Search *)context)->problem->terms, term, args);
}

/* The solver that holds the model. After a problem that the evaluator judges whole, the term has
 * values for all its constants, and any solver will do. */
static Backend *solver_for_values(Search *search) {
  if (!(search_needs(search) & NOT_PURE)) {
    Problem *empty = NULL;
    Search *side = search_open_derived(search->host, search->problem, &empty);
    side->route.by_text = true;
    Session *s = search_session(side, NULL, &HYBRID);
    if (session_check(s, term_tuple(empty->terms, NULL, 0), (Budget){0, 0}) == ANSWER_SAT)
      return s->backend;
  } else if (search->verdict.answer == ANSWER_SAT) {
    return search->verdict.session->backend;
  }
  fail_as(search->pool.env, FAILURE_QUERY, "the solver was stopped, and its model is gone");
}

/* A solver leaves a term as it is when its model does not interpret it. */
static Term ask_for_number(Backend *backend, Term plain) {
  Terms *t = backend->terms;
  const Sexp *pair = dialogue_values(backend, term_tuple(t, ARGS(plain)))->first;
  Term value = read_plain_value(t, pair->first->next);
  if (!value || value->sort != plain->sort)
    fail_as(t->env, FAILURE_QUERY, "the solver's model leaves this term without a value");
  return value;
}

/* The solver has never heard of the script's Date constants, and can be told nothing new now. So
 * the term gets their values, and is lowered without helpers. */
static Value ask_solver(Search *search, Term term) {
  Terms *t = search->problem->terms;
  Backend *backend = solver_for_values(search);
  Lowering l;
  lowering_init(&l, t, &t->env->scratch, &HYBRID, problem_bounds(search->problem));
  l.encoder.no_helpers = true;
  l.verbatim = !(term->flags & (HAS_DATES | HAS_PARTIAL)) || !problem_has_dates(search->problem);
  Map memo = {.pool = &t->env->scratch};
  if (!l.verbatim || !(search_needs(search) & NOT_PURE))
    term = rewrite(&(Rewrite){t, &memo, 0, search, unless_symbolic, rebuild}, term);
  Term condition = lower_condition(&l, term);
  if (condition != t->truth && ask_for_number(backend, condition) != t->truth)
    return (Value){0};
  Term plain = lower_value(&l, term);
  if (term->sort == t->date_sort || term->sort == t->period_sort) {
    Term parts[3] = {0};
    for (size_t i = 0; i < plain->count; i++)
      parts[i] = ask_for_number(backend, plain->args[i]);
    return (Value){term->sort == t->date_sort ? value_from_days(t, parts[0])
                                              : value_of_period(t, parts[0], parts[1], parts[2]),
                   NULL};
  }
  const Sexp *reply = sexp_at(dialogue_values(backend, plain)->first, 1);
  Term simple = term->sort != t->real_sort ? read_plain_value(t, reply) : NULL;
  return simple ? (Value){simple, NULL}
                : (Value){NULL, lift_value(search->problem, backend, reply, term->sort)};
}

/* Z3 often leaves recursive functions out of its models, so their calls are unfolded here, along
 * the branches that the model takes. NULL when a guard is undefined. */
static Term unfold(Search *search, Map *memo, Term term, size_t depth) {
  enum { DEEPEST_UNFOLDING = 10000 };
  Terms *t = search->problem->terms;
  if (!(term->flags & HAS_RECURSION) || is_binding(term))
    return term;
  if (map_get(memo, term, 0))
    return map_get(memo, term, 0);
  if (depth > DEEPEST_UNFOLDING)
    fail_as(t->env, FAILURE_QUERY, "a recursive call is past the limit of %d levels",
            DEEPEST_UNFOLDING);
  Term result = NULL;
  if (is_recursive_call(term)) {
    result =
        unfold(search, memo,
               substitute_parameters(t, decl_of(term), decl_of(term)->body, term->args), depth + 1);
  } else if (term->op == OP_ITE) {
    Term guard = unfold(search, memo, term->args[0], depth + 1);
    guard = guard ? model_value(search, guard).term : NULL;
    result = guard ? unfold(search, memo, term->args[guard == t->truth ? 1 : 2], depth + 1) : NULL;
  } else {
    Term *args = pool_alloc(memo->pool, term->count * sizeof(Term));
    size_t count = 0;
    while (count < term->count &&
           (args[count] = unfold(search, memo, term->args[count], depth + 1)))
      count++;
    result = count == term->count ? term_rebuild(t, term, args) : NULL;
  }
  map_put(memo, term, 0, result);
  return result;
}

Value model_value(Search *search, Term term) {
  Terms *t = search->problem->terms;
  if ((term->flags & HAS_QUANTIFIERS) && is_asserted(search->problem, term))
    return (Value){t->truth, NULL};
  term = unfold(search, &(Map){.pool = &t->env->scratch}, term, 0);
  Term value = term ? evaluate(&search->models.accepted, term) : t->undefined;
  if (term && value == t->unknown)
    return ask_solver(search, term);
  return (Value){value == t->undefined ? NULL : value, NULL};
}

Interpretation model_interpretation(Search *search) {
  const Problem *p = search->problem;
  Env *env = p->terms->env;
  const Session *holder = search->verdict.answer == ANSWER_SAT ? search->verdict.session : NULL;
  SolverModel solver = {.problem = p, .backend = holder ? holder->backend : NULL};
  Interpretation model = {0};
  for (size_t i = 0; i < p->items.count; i++) {
    const Item *item = &p->items.at[i];
    Term constant = declared_constant(p->terms, item);
    Text text = scratch_text(env);
    if (constant)
      PUSH(&env->scratch, &model.assignments,
           (Assignment){item->decl, model_value(search, constant)});
    else if (item->kind == ITEM_DECLARATION && item->decl->kind == DECL_FUNCTION && holder &&
             lift_function(&solver, &text, item->decl))
      PUSH(&env->scratch, &model.assignments, (Assignment){item->decl, {NULL, text_string(&text)}});
  }
  Text extras = scratch_text(env);
  lift_extras(&solver, &extras);
  model.extras = text_string(&extras);
  return model;
}
