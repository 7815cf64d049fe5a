#include "engine/values.h"

#include "backend/dialogue.h"
#include "engine/lift.h"
#include "engine/session.h"
#include "engine/stack.h"
#include "term/value.h"

void require_model(Engine *e) {
  const Result *result = &e->result;
  if (result->has_model)
    return;
  fail_as(&e->env, FAILURE_QUERY, "no model is available: %s",
          !result->exists ? "there has been no check-sat since the assertions changed"
          : result->answer == ANSWER_UNSAT ? "the last check was unsat"
                                           : "the last check was unknown");
}

static Term unless_symbolic(void *context, Term term) {
  Engine *e = context;
  if (!(term->flags & HAS_SYMBOLS) || term->op == OP_VARIABLE)
    return term;
  return is_constant(term) && is_evaluable(term) ? evaluate(&e->model, term) : NULL;
}

static Term rebuild(void *context, Term term, const Term *args) {
  return term_rebuild(&((Engine *)context)->terms, term, args);
}

/* The solver that holds the model. After a problem that the evaluator judges whole, the term has
 * values for all its constants, and any solver will do. */
static Backend *solver_for_values(Engine *e) {
  if (!(e->needs & NOT_PURE)) {
    session_close(&e->side_session);
    Session *s = session_open(e, &e->side_session, &HYBRID, engine_bounds(e));
    session_connect_by_text(e, s);
    if (session_check(e, s, term_tuple(&e->terms, NULL, 0), (Budget){0, 0}) == ANSWER_SAT)
      return s->backend;
  } else if (!e->result.stale) {
    return e->search.decider->backend;
  }
  fail_as(&e->env, FAILURE_QUERY, "the solver was stopped, and its model is gone");
}

/* A solver leaves a term as it is when its model does not interpret it. */
static Term ask_for_number(Engine *e, Backend *backend, Term plain) {
  Terms *t = &e->terms;
  const Sexp *pair = dialogue_values(backend, term_tuple(t, ARGS(plain)))->first;
  Term value = read_plain_value(t, pair->first->next);
  if (!value || value->sort != plain->sort)
    fail_as(&e->env, FAILURE_QUERY, "the solver's model leaves this term without a value");
  return value;
}

/* The solver has never heard of the script's Date constants, and can be told nothing new now. So
 * the term gets their values, and is lowered without helpers. */
static Value ask_solver(Engine *e, Term term) {
  Terms *t = &e->terms;
  Backend *backend = solver_for_values(e);
  Lowering l;
  lowering_init(&l, t, &e->env.scratch, &HYBRID, engine_bounds(e));
  l.encoder.no_helpers = true;
  l.verbatim = !(term->flags & (HAS_DATES | HAS_PARTIAL)) || !e->front.saw_dates;
  Map memo = {.pool = &e->env.scratch};
  if (!l.verbatim || !(e->needs & NOT_PURE))
    term = rewrite(&(Rewrite){t, &memo, 0, e, unless_symbolic, rebuild}, term);
  Term condition = lower_condition(&l, term);
  if (condition != t->truth && ask_for_number(e, backend, condition) != t->truth)
    return (Value){0};
  Term plain = lower_value(&l, term);
  if (term->sort == t->date_sort || term->sort == t->period_sort) {
    Term parts[3] = {0};
    for (size_t i = 0; i < plain->count; i++)
      parts[i] = ask_for_number(e, backend, plain->args[i]);
    return (Value){term->sort == t->date_sort ? value_from_days(t, parts[0])
                                              : value_of_period(t, parts[0], parts[1], parts[2]),
                   NULL};
  }
  const Sexp *reply = sexp_at(dialogue_values(backend, plain)->first, 1);
  Term simple = term->sort != t->real_sort ? read_plain_value(t, reply) : NULL;
  return simple ? (Value){simple, NULL} : (Value){NULL, lift_value(e, backend, reply, term->sort)};
}

/* Z3 often leaves recursive functions out of its models, so their calls are unfolded here, along
 * the branches that the model takes. NULL when a guard is undefined. */
static Term unfold(Engine *e, Map *memo, Term term, size_t depth) {
  enum { DEEPEST_UNFOLDING = 10000 };
  Terms *t = &e->terms;
  if (!(term->flags & HAS_RECURSION) || is_binding(term))
    return term;
  if (map_get(memo, term, 0))
    return map_get(memo, term, 0);
  if (depth > DEEPEST_UNFOLDING)
    fail_as(&e->env, FAILURE_QUERY, "a recursive call is past the limit of %d levels",
            DEEPEST_UNFOLDING);
  Term result = NULL;
  if (is_recursive_call(term)) {
    result =
        unfold(e, memo, substitute_parameters(t, decl_of(term), decl_of(term)->body, term->args),
               depth + 1);
  } else if (term->op == OP_ITE) {
    Term guard = unfold(e, memo, term->args[0], depth + 1);
    guard = guard ? model_value(e, guard).term : NULL;
    result = guard ? unfold(e, memo, term->args[guard == t->truth ? 1 : 2], depth + 1) : NULL;
  } else {
    Term *args = pool_alloc(memo->pool, term->count * sizeof(Term));
    size_t count = 0;
    while (count < term->count && (args[count] = unfold(e, memo, term->args[count], depth + 1)))
      count++;
    result = count == term->count ? term_rebuild(t, term, args) : NULL;
  }
  map_put(memo, term, 0, result);
  return result;
}

Value model_value(Engine *e, Term term) {
  if ((term->flags & HAS_QUANTIFIERS) && is_asserted(e, term))
    return (Value){e->terms.truth, NULL};
  term = unfold(e, &(Map){.pool = &e->env.scratch}, term, 0);
  Term value = term ? evaluate(&e->model, term) : e->model.undefined;
  if (term && value == e->model.unknown)
    return ask_solver(e, term);
  return (Value){value == e->model.undefined ? NULL : value, NULL};
}

void model_write_value(Text *out, Value value) {
  if (value.term)
    value_write(out, value.term);
  else
    text_add(out, value.text);
}
