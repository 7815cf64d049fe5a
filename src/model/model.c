#include "model/model.h"

#include "lower/defined.h"
#include "lower/lower.h"
#include "term/times.h"
#include "term/value.h"

void models_init(Models *m, const Problem *problem, Pool *pool) {
  *m = (Models){problem, pool, .kept = {.first_uses.pool = pool, .stride_places.pool = pool}};
  evaluator_init(&m->kept.values, problem->terms, pool);
  evaluator_init(&m->accepted, problem->terms, pool);
  evaluator_init(&m->trial, problem->terms, pool);
}

void models_destroy(Models *m) {
  evaluator_destroy(&m->accepted);
  evaluator_destroy(&m->trial);
  evaluator_destroy(&m->kept.values);
}

void trial_begin(Models *m) {
  evaluator_clear(&m->trial);
  m->trial.bounds = problem_bounds(m->problem);
  m->trial.rule = problem_undefined(m->problem);
  m->trial.fills_gaps = true;
}

static Recollection recollection_of(Terms *t, Term value) {
  Recollection kept;
  const bool is_time = value->op == OP_TIME_OF;
  value = number_of_value(t, value);
  if (is_time) {
    Term day = term_int(t, NANOS_A_DAY);
    value = term_tuple(t, ARGS(t_div(t, value, day), t_mod(t, value, day), day));
  }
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
    if (!constant || !is_evaluable(constant))
      continue;
    const Recollection last = i < m->remembered.count ? m->remembered.at[i] : (Recollection){0};
    Term value = term_int(t, last.parts[0]);
    if (constant->sort == t->bool_sort)
      value = term_bool(t, last.parts[0]);
    if (constant->sort == t->date_sort)
      value = value_from_days(t, term_int(t, range_nearest(m->trial.bounds, last.parts[0])));
    if (is_time_sort(t, constant->sort))
      value =
          numbered_value(t, constant->sort,
                         nearest_within(t, t_plus(t, t_times(t, NANOS_A_DAY, value), last.parts[1]),
                                        limits_of_sort(t, constant->sort, m->trial.bounds)));
    if (constant->sort == t->period_sort)
      value = value_of_period(t, value, term_int(t, last.parts[1]), term_int(t, last.parts[2]));
    evaluator_assign(&m->trial, constant, value);
  }
}

Term evaluate_fully(Evaluator *e, Term term, size_t *work_left) {
  Terms *t = e->terms;
  Term value = evaluate(e, term);
  if (value != t->unknown || term->sort != t->bool_sort || !(term->flags & HAS_QUANTIFIERS))
    return value;
  Lowering conditions;
  lowering_init(&conditions, t, &t->env->scratch, &MARCH, e->bounds, e->rule);
  const Defined defined = defined_term(&conditions, term);
  map_release(&conditions.memo);
  RELEASE(&conditions.choices);
  Term is_defined = evaluate_by_enumeration(e, defined.condition, work_left);
  if (is_defined != t->truth)
    return is_defined == t->falsity ? t->undefined : t->unknown;
  return evaluate_by_enumeration(e, defined.term, work_left);
}

/* Newest first, since that is where an old model fails. */
static Judgement judge_within(Models *m, const TermVec *assumed, size_t *work) {
  const Problem *p = m->problem;
  Judgement judgement = {0};
  for (size_t i = p->items.count + assumed->count; i-- > 0 && !judgement.violated;) {
    Term formula = i < p->items.count ? p->items.at[i].formula : assumed->at[i - p->items.count];
    Term value = !formula ? p->terms->truth
                 : *work  ? evaluate_fully(&m->trial, formula, work)
                          : evaluate(&m->trial, formula);
    if (value == p->terms->unknown)
      judgement.is_open = true;
    else if (value != p->terms->truth)
      judgement.violated = formula;
  }
  return judgement;
}

/* Quantifiers come last, since they take longest. A script without dates is Z3's to judge. */
Judgement trial_judge(Models *m, const TermVec *assumed) {
  Judgement judgement = judge_within(m, assumed, &(size_t){0});
  if (judgement.violated || !judgement.is_open || m->has_given_up || !problem_has_dates(m->problem))
    return judgement;
  size_t work = USUAL_ENUMERATION_WORK;
  judgement = judge_within(m, assumed, &work);
  m->has_given_up = !work;
  judgement.fails_quantifier = judgement.violated;
  return judgement;
}

void trial_accept(Models *m) {
  const Evaluator previous = m->accepted;
  m->accepted = m->trial;
  m->trial = previous;
  m->accepted_items = m->problem->items.count;
  m->kept.is_accepted = false;
  remember_values(m);
}
