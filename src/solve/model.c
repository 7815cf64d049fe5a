#include "solve/model.h"

#include "term/value.h"

void models_init(Models *m, const Problem *problem, Pool *pool) {
  *m = (Models){problem, .pool = pool};
  evaluator_init(&m->accepted, problem->terms, pool);
  evaluator_init(&m->trial, problem->terms, pool);
}

void models_destroy(Models *m) {
  evaluator_destroy(&m->accepted);
  evaluator_destroy(&m->trial);
}

void models_forget(Models *m) {
  map_truncate(&m->accepted.values, 0);
  map_truncate(&m->trial.values, 0);
}

Term any_date(Terms *t, Range numbers) {
  enum { JANUARY_2000 = 10957 };
  return value_from_days(t, term_int(t, range_nearest(numbers, JANUARY_2000)));
}

void trial_begin(Models *m) {
  map_truncate(&m->trial.values, 0);
  m->trial.bounds = problem_bounds(m->problem);
}

static Recollection recollection_of(Terms *t, Term value) {
  Recollection kept;
  value = value->sort == t->date_sort ? value_to_days(t, value) : value;
  for (size_t part = 0; part < 3; part++) {
    Term number = value->count ? value->args[part] : value;
    kept.parts[part] = is_small(number) ? small_value(number) : number == t->truth;
  }
  return kept;
}

static void remember_values(Models *m) {
  const Problem *p = m->problem;
  m->remembered.count = 0;
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(p->terms, &p->items.at[i]);
    PUSH(m->pool, &m->remembered,
         constant && is_evaluable(constant)
             ? recollection_of(p->terms, evaluate(&m->accepted, constant))
             : (Recollection){0});
  }
}

void trial_recall(Models *m) {
  const Problem *p = m->problem;
  Terms *t = p->terms;
  trial_begin(m);
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    if (!constant)
      continue;
    const Recollection last = i < m->remembered.count ? m->remembered.at[i] : (Recollection){0};
    Term value = term_int(t, last.parts[0]);
    if (constant->sort == t->bool_sort)
      value = term_bool(t, last.parts[0]);
    if (constant->sort == t->date_sort)
      value = value_from_days(t, term_int(t, range_nearest(m->trial.bounds, last.parts[0])));
    if (constant->sort == t->period_sort)
      value = value_of_period(t, value, term_int(t, last.parts[1]), term_int(t, last.parts[2]));
    map_put(&m->trial.values, constant, 0, value);
  }
}

static bool is_violated(Evaluator *trial, Term formula) {
  Term value = evaluate(trial, formula);
  return value != trial->terms->truth && value != trial->terms->unknown;
}

/* Newest first, since that is where an old model fails. */
Term trial_violation(Models *m, const TermVec *assumed) {
  for (size_t i = assumed->count; i-- > 0;)
    if (is_violated(&m->trial, assumed->at[i]))
      return assumed->at[i];
  for (size_t i = m->problem->items.count; i-- > 0;) {
    Term formula = m->problem->items.at[i].formula;
    if (formula && is_violated(&m->trial, formula))
      return formula;
  }
  return NULL;
}

bool trial_passes(Models *m, const TermVec *assumed) {
  if (trial_violation(m, assumed))
    return false;
  const Evaluator previous = m->accepted;
  m->accepted = m->trial;
  m->trial = previous;
  remember_values(m);
  return true;
}
