#include "engine/model.h"

#include "engine/stack.h"
#include "term/value.h"

static Term nearest(Terms *t, Range range, int64_t wanted) {
  return term_int(t, max64(range.lo, min64(range.hi, wanted)));
}

/* For a date that nothing constrains. */
static Term any_date(Terms *t, Range numbers) {
  enum { JANUARY_2000 = 10957 };
  return value_from_days(t, nearest(t, numbers, JANUARY_2000));
}

/* The constants whose values the solver is asked for. */
static Term collect_unknowns(Engine *e, Lowering *l) {
  Terms *t = &e->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < e->items.count; i++) {
    Term constant = declared_constant(e, &e->items.at[i]);
    if (!constant || !is_evaluable(constant) || constant->sort == t->date_sort)
      continue;
    for (size_t part = 0; part < 3 && constant->sort == t->period_sort; part++)
      push_operand(t, decl_apply(t, decl_of(constant)->parts[part], NULL, 0));
    if (constant->sort != t->period_sort)
      push_operand(t, constant);
  }
  for (size_t i = 0; i < l->constants.count; i++) {
    const Readout readout = lower_readout(l, l->constants.at[i]);
    for (size_t part = 0; part < REP_PARTS; part++)
      if (readout.unknowns.part[part] && lower_has_reached(l, readout.unknowns.part[part]))
        push_operand(t, readout.unknowns.part[part]);
  }
  return term_tuple_since(t, base);
}

static _Noreturn void fail_on_model(Engine *e, Position at, const char *fault) {
  failure_set(&e->env.failure, FAILURE_SOLVER, at,
              "the solver's model %s, so its answer cannot be trusted", fault);
  fail_again(&e->env);
}

static Term read_date(Engine *e, Lowering *l, Term constant) {
  Terms *t = &e->terms;
  Readout readout = lower_readout(l, constant);
  if (readout.solution)
    return evaluate(&e->trial, readout.solution);
  bool is_constrained = false;
  for (size_t i = 0; i < REP_PARTS; i++) {
    Term *part = &readout.unknowns.part[i];
    if (!*part || is_numeral(*part))
      continue;
    Term value = map_get(&e->trial.values, *part, 0);
    if (value && !range_contains((*part)->range, value->range))
      fail_on_model(e, NOWHERE, "has a date that is none");
    is_constrained |= value != NULL;
    *part = value ? value : nearest(t, (*part)->range, 0);
  }
  if (!is_constrained)
    return any_date(t, readout.numbers);
  Term number = lower_read_number(l, constant, readout.unknowns);
  if (!range_contains(readout.numbers, number->range))
    fail_on_model(e, NOWHERE, "has a date outside its bounds");
  return value_from_days(t, number);
}

static Term read_period(Engine *e, Term constant) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++)
    parts[i] = evaluate(&e->trial, decl_apply(&e->terms, decl_of(constant)->parts[i], NULL, 0));
  return value_of_period(&e->terms, parts[0], parts[1], parts[2]);
}

void model_read(Engine *e, const Search *search) {
  Terms *t = &e->terms;
  Lowering *l = &search->decider->lowering;
  Map *known = &e->trial.values;
  map_truncate(known, 0);
  e->trial.bounds = search->bounds;
  Term unknowns = collect_unknowns(e, l);
  Term values = backend_values(search->decider->backend, unknowns);
  for (size_t i = 0; i < unknowns->count; i++)
    map_put(known, unknowns->args[i], 0, values->args[i]);
  /* The lowered dates come last, since one may be solved by any other constant. */
  for (size_t i = 0; i < e->items.count; i++) {
    Term constant = declared_constant(e, &e->items.at[i]);
    if (constant && constant->sort == t->period_sort)
      map_put(known, constant, 0, read_period(e, constant));
    else if (constant && constant->sort == t->date_sort)
      map_put(known, constant, 0, any_date(t, search->bounds));
  }
  for (size_t i = 0; i < l->constants.count; i++)
    map_put(known, l->constants.at[i], 0, read_date(e, l, l->constants.at[i]));
}

/* The values are machine integers, so that they outlive the terms that a pop frees. */
static void remember_values(Engine *e) {
  Terms *t = &e->terms;
  for (size_t i = 0; i < e->items.count; i++) {
    Term constant = declared_constant(e, &e->items.at[i]);
    if (!constant || !is_evaluable(constant))
      continue;
    Term value = evaluate(&e->model, constant);
    value = value->sort == t->date_sort ? value_to_days(t, value) : value;
    for (size_t part = 0; part < 3; part++) {
      Term number = value->count ? value->args[part] : value;
      e->items.at[i].last_value[part] = is_small(number) ? small_value(number) : number == t->truth;
    }
  }
}

void model_recall(Engine *e, const Search *search) {
  Terms *t = &e->terms;
  map_truncate(&e->trial.values, 0);
  e->trial.bounds = search->bounds;
  for (size_t i = 0; i < e->items.count; i++) {
    Term constant = declared_constant(e, &e->items.at[i]);
    const int64_t *last = e->items.at[i].last_value;
    if (!constant)
      continue;
    Term value = constant->sort == t->bool_sort ? term_bool(t, last[0]) : term_int(t, last[0]);
    if (constant->sort == t->date_sort)
      value = value_from_days(t, nearest(t, search->bounds, last[0]));
    if (constant->sort == t->period_sort)
      value = value_of_period(t, value, term_int(t, last[1]), term_int(t, last[2]));
    map_put(&e->trial.values, constant, 0, value);
  }
}

static bool is_violated(Engine *e, Term formula) {
  Term value = evaluate(&e->trial, formula);
  return value != e->terms.truth && value != e->trial.unknown;
}

/* Newest first, since that is where an old model fails. */
static Term find_violation(Engine *e, const Search *search, const TermVec *assumed) {
  for (size_t i = assumed->count; i-- > 0;)
    if (is_violated(e, assumed->at[i]))
      return assumed->at[i];
  for (size_t i = e->items.count; i-- > 0;) {
    const Item *item = &e->items.at[i];
    if (item->formula && !is_tracked(item, search->tracking) && is_violated(e, item->formula))
      return item->formula;
  }
  return NULL;
}

bool model_try(Engine *e, const Search *search, const TermVec *assumed) {
  if (find_violation(e, search, assumed))
    return false;
  if (search->temporary)
    return true;
  const Map previous = e->model.values;
  e->model.values = e->trial.values;
  e->model.bounds = e->trial.bounds;
  e->trial.values = previous;
  e->result.has_model = true;
  remember_values(e);
  return true;
}

void model_accept(Engine *e, const Search *search, const TermVec *assumed) {
  model_read(e, search);
  if (model_try(e, search, assumed))
    return;
  Term violated = find_violation(e, search, assumed);
  for (size_t i = 0; i < e->items.count; i++)
    if (e->items.at[i].formula == violated)
      fail_on_model(e, e->items.at[i].at, "does not satisfy this assertion");
  fail_on_model(e, NOWHERE, "does not satisfy an assumption");
}
