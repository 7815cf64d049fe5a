#include "script/stack.h"

#include "term/times.h"

void stack_add(Script *s, Item item) {
  const bool keeps_model = item.kind == ITEM_DECLARATION && has_model(&s->solver);
  if (!keeps_model)
    solver_forget(&s->solver);
  const Problems *json = s->reporter.problems;
  if (json && item.at.line > json->declarations)
    item.constraint = item.at.line - (uint32_t)json->declarations;
  problem_add(&s->problem, item);
  if (keeps_model)
    solver_extend_model(&s->solver, &item);
  else if (!is_dumping(s))
    solver_vet(&s->solver, &item);
}

void stack_assert(Script *s, Term formula, const Decl *label, const char *text, Position at) {
  s->counts.assertions++;
  stack_add(s, (Item){ITEM_ASSERTION, label, formula, .text = text, .at = at});
}

void stack_add_objective(Script *s, Item item) {
  Terms *t = &s->terms;
  Problem *p = &s->problem;
  Sort sort = item.objective->sort;
  if (item.kind != ITEM_SOFT &&
      (sort == t->period_sort || sort == t->bool_sort || sort == t->zone_sort))
    fail(&s->env, item.at, "an objective must have an order, and %s has none", sort_name(t, sort));
  const bool is_in_process = !p->given.solver && !is_dumping(s);
  p->wants_native_objectives |=
      !is_ordered_sort(t, sort) && !(sort == t->real_sort && is_in_process);
  if (p->wants_native_objectives && is_in_process)
    fail(&s->env, item.at,
         "in process, only dates, times, Int and Real objectives are supported; for soft "
         "assertions and "
         "other sorts use --solver=z3");
  item.formula = term_apply(t, OP_EQ, t->bool_sort, NULL, ARGS(item.objective, item.objective));
  stack_add(s, item);
}

void stack_push(Script *s, uint64_t count) {
  if (!count)
    return;
  solver_before_push(&s->solver);
  problem_push(&s->problem, count);
}

void stack_pop(Script *s, uint64_t count) {
  Problem *p = &s->problem;
  if (count > p->depth)
    fail(&s->env, NOWHERE, "cannot pop %llu levels; %llu are pushed", (unsigned long long)count,
         (unsigned long long)p->depth);
  const uint64_t target = p->depth - count;
  while (p->depth > target) {
    if (is_dumping(s))
      dump_before_pop(&s->dump);
    solver_before_pop(&s->solver);
    problem_pop(p);
  }
  stack_push(s, target - p->depth);
}

void stack_clear(Script *s, bool keep_declarations) {
  if (is_dumping(s))
    dump_end_segment(&s->dump, keep_declarations);
  script_stop_followers(s);
  problem_clear(&s->problem, keep_declarations);
}
