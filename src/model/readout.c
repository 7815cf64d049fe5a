/* From a solver's integers back to values under the script's names. */
#include "model/model.h"

#include "backend/dialogue.h"
#include "lower/times.h"
#include "model/strings.h"
#include "term/times.h"
#include "term/value.h"

/* The constants whose values the solver is asked for. */
static Term collect_unknowns(const Problem *p, Lowering *l) {
  Terms *t = p->terms;
  const size_t base = t->operands.count;
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    const bool is_real = constant && constant->sort == t->real_sort && problem_has_dates(p);
    if (!constant || !(is_evaluable(constant) || is_real) || constant->sort == t->date_sort)
      continue;
    for (size_t part = 0; part < 3 && constant->sort == t->period_sort; part++)
      push_operand(t, decl_apply(t, decl_of(constant)->parts[part], NULL, 0));
    if (constant->sort != t->period_sort)
      push_operand(t, is_time_sort(t, constant->sort) ? plain_constant(t, constant) : constant);
  }
  for (size_t i = 0; i < l->constants.count; i++) {
    const Readout readout = lower_readout(l, l->constants.at[i]);
    for (size_t part = 0; part < REP_PARTS; part++)
      if (readout.unknowns.part[part] && lower_has_reached(l, readout.unknowns.part[part]))
        push_operand(t, readout.unknowns.part[part]);
  }
  for (size_t i = 0; i < l->choices.count; i++)
    if (lower_chosen_number(l, l->choices.at[i]))
      push_operand(t, lower_chosen_number(l, l->choices.at[i]));
  return term_tuple_since(t, base);
}

_Noreturn void fail_on_model(Env *env, Position at, const char *fault) {
  failure_set(&env->failure, FAILURE_SOLVER, at,
              "the solver's model %s, so its answer cannot be trusted", fault);
  fail_again(env);
}

static Term read_date(Evaluator *trial, Lowering *l, Term constant) {
  Terms *t = l->terms;
  Readout readout = lower_readout(l, constant);
  if (readout.solution)
    return evaluate_total(trial, readout.solution);
  bool is_constrained = false;
  for (size_t i = 0; i < REP_PARTS; i++) {
    Term *part = &readout.unknowns.part[i];
    if (!*part || is_numeral(*part))
      continue;
    Term value = assigned_value(trial, *part);
    if (value == t->unknown)
      return value;
    if (value && !range_contains((*part)->range, value->range))
      fail_on_model(t->env, NOWHERE, "has a date that is none");
    is_constrained |= value != NULL;
    *part = value ? value : term_int(t, range_nearest((*part)->range, 0));
  }
  if (!is_constrained)
    return any_date(t, readout.numbers);
  Term number = lower_read_number(l, constant, readout.unknowns);
  if (!range_contains(readout.numbers, number->range))
    fail_on_model(t->env, NOWHERE, "has a date outside its bounds");
  return value_from_days(t, number);
}

static Term read_period(Evaluator *trial, Term constant) {
  Term parts[3];
  for (size_t i = 0; i < 3; i++) {
    parts[i] = evaluate(trial, decl_apply(trial->terms, decl_of(constant)->parts[i], NULL, 0));
    if (!is_value(trial->terms, parts[i]))
      return parts[i];
  }
  return value_of_period(trial->terms, parts[0], parts[1], parts[2]);
}

static Term read_time(Evaluator *trial, Term constant) {
  Terms *t = trial->terms;
  Term number = evaluate(trial, plain_constant(t, constant));
  if (!is_value(t, number))
    return number;
  if (within_limits(t, number, limits_of_sort(t, constant->sort, trial->bounds)) != t->truth)
    fail_on_model(t->env, NOWHERE, "has a time outside its bounds, or a zone that is none");
  return numbered_value(t, constant->sort, number);
}

static void read_choice(Evaluator *trial, Lowering *l, Choice choice) {
  Terms *t = l->terms;
  Term plain = lower_chosen_number(l, choice);
  Term number = plain ? assigned_value(trial, plain) : t->unknown;
  Term value = number == t->unknown ? number : numbered_value(t, choice.written->sort, number);
  bool is_known = value != t->unknown && is_in_bounds(trial, value);
  const size_t base = t->operands.count;
  for (size_t i = 0; i < choice.written->count && is_known; i++) {
    push_operand(t, evaluate(trial, choice.written->args[i]));
    is_known = is_value(t, LAST(&t->operands));
  }
  Term args = term_tuple_since(t, base);
  Term key = is_known ? term_rebuild(t, choice.written, args->args) : NULL;
  if (key && !map_get(&trial->choices, key, 0) && needs_choice(trial, key))
    map_put(&trial->choices, key, 0, value);
}

void trial_read(Models *m, Lowering *l, Backend *backend) {
  const Problem *p = m->problem;
  Terms *t = p->terms;
  Evaluator *trial = &m->trial;
  trial_begin(m);
  /* Where the evaluator cannot see every term, the solver may have made other choices. */
  trial->fills_gaps = !is_dialogue(backend);
  Term unknowns = collect_unknowns(p, l);
  Term values = backend_values(backend, unknowns);
  for (size_t i = 0; i < unknowns->count; i++)
    evaluator_assign(trial, unknowns->args[i], values->args[i]);
  trial_read_strings(m, backend);
  /* The lowered dates come last, since one may be solved by any other constant. */
  for (size_t i = 0; i < p->items.count; i++) {
    Term constant = declared_constant(t, &p->items.at[i]);
    if (constant && constant->sort == t->period_sort)
      evaluator_assign(trial, constant, read_period(trial, constant));
    else if (constant && is_time_sort(t, constant->sort))
      evaluator_assign(trial, constant, read_time(trial, constant));
    else if (constant && constant->sort == t->date_sort)
      evaluator_assign(trial, constant, any_date(t, trial->bounds));
  }
  for (size_t i = 0; i < l->constants.count; i++)
    evaluator_assign(trial, l->constants.at[i], read_date(trial, l, l->constants.at[i]));
  for (size_t i = 0; i < l->choices.count; i++)
    read_choice(trial, l, l->choices.at[i]);
}
